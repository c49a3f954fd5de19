//! YODA histogram files.

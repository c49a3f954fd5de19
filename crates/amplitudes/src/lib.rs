//! Tree-level QCD matrix elements with full colour.

//! The tests of this crate are one program, because each program takes seconds to compile.

mod coupling;
mod crossed;
mod functions;

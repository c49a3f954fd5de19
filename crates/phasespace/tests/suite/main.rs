//! The tests of this crate are one program, because each program takes seconds to compile.

mod crossed_maps;
mod maps;
mod regions;

//! The tests of this crate are one program, because each program takes seconds to compile.

mod given;
mod nll;
mod one_loop;
mod running;

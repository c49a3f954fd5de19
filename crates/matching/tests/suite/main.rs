//! The tests of this crate are one program, because each program takes seconds to compile.

mod collisions;
mod first_jet;
mod nll_hooks;
mod one_loop;
mod terms;
mod unitary;

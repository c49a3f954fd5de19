//! The tests of this crate are one program, because each program takes seconds to compile.

mod groups;
mod hadron_collider;
mod measuring;

//! The tests of this crate are one program, because each program takes seconds to compile.

mod common;
mod events;
mod finite_terms;
mod hooks;
mod in_step;
mod incoming;
mod multiplicities;
mod nll;
mod nll_collisions;
mod pairs;
mod photons;
mod resonances;
mod sector;
mod statistics;
mod vanishing_densities;

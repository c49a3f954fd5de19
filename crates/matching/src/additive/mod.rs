//! The paper's additive matching: each order adds events for what the shower lacks of it.

mod expansion;
mod moments;
mod real;
mod sampler;
mod sobol;
mod subtraction;

pub use expansion::Expansion;
pub(crate) use real::{RealEvents, largest};
pub(crate) use subtraction::Subtraction;

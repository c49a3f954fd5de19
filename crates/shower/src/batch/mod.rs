//! The driver, which runs the chain for up to 32 events at once. Nothing here is physics.
//!
//! One event keeps a processor waiting: for divisions and logarithms that need each other's results,
//! and for a veto that cannot be predicted. So each event has a *lane*, and every step of the chain
//! serves a set of lanes. A family's pure formulas then become vector code, and a veto is a bit in
//! a set. An event's result does not depend on the events beside it.

mod buffer;
mod columns;
mod couplings;
pub(crate) mod driver;
pub(crate) mod family;
mod hooks;
mod in_columns;
pub(crate) mod lane;
pub(crate) mod lane_set;
mod layouts;
mod random;
pub(crate) mod rows;
pub(crate) mod single;
pub(crate) mod steps;
mod weights;

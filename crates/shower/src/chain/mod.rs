//! The Markov chain, and what it asks of families and hooks. Start with `evolution.rs`.
//!
//! A *scale* is ln Q² here, and equation numbers are those of arXiv:0707.3652.

pub(crate) mod accept;
pub(crate) mod correction;
pub(crate) mod coupling;
pub(crate) mod evolution;
pub(crate) mod family;
pub(crate) mod hook;
pub(crate) mod race;
pub(crate) mod reach;
pub(crate) mod trial;
pub(crate) mod trial_coupling;
pub(crate) mod variation;

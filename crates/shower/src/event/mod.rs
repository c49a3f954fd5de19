//! An event, the systems that it is taken apart into, and their partons.

pub(crate) mod branching;
pub(crate) mod configuration;
pub(crate) mod job;
pub(crate) mod outcome;
mod record;
pub(crate) mod start;
pub(crate) mod system;

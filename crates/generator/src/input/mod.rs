//! Events in: hard events from other programs.

mod colour;
mod estimates;
mod file;
mod momentum;
mod prepare;
mod run_card;
mod sequence;
mod showers;
mod source;
mod tally;

pub(crate) use prepare::{is_coloured, prepare};
pub(crate) use sequence::{Entry, Input, with_share};
pub(crate) use showers::Showers;
pub(crate) use source::{Convention, Fingerprint, Reading, Source, average};
pub(crate) use tally::Tally;

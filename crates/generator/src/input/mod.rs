//! Events in: hard events from other programs.

mod colour;
mod contents;
mod estimates;
mod file;
pub(crate) mod leptons;
mod momentum;
mod prepare;
pub(crate) mod run_card;
mod samples;
mod sequence;
mod showers;
mod source;
mod survey;
mod tally;

pub(crate) use contents::listed;
pub(crate) use file::{File, is_regular};
pub(crate) use prepare::{is_coloured, prepare};
pub(crate) use samples::{Files, Input, complete_from_powheg};
pub(crate) use sequence::{Entry, with_share};
pub(crate) use showers::Showers;
pub(crate) use source::{Convention, Fingerprint, Reading, Source, average};
pub(crate) use survey::{Survey, check_mergeable, complete_from_cut};
pub(crate) use tally::Tally;

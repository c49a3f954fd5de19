//! Parallel runs, their event files, their results and the merging of those, for the Yagi parton
//! shower.
//!
//! ```
//! use generator::{Card, Options, Run};
//! use observables::Observable;
//!
//! let card = Card::parse("process.kind = 'ee-qq'", &["matching.tree=1"])?;
//! let mut options = Options::default();
//! options.events = Some(2000);
//!
//! let finished = Run::new(&card, &options)?.execute(&Default::default())?;
//! let central = finished.results.central();
//! let thrust = central.histogram(Observable::OneMinusThrust).unwrap();
//! assert!((thrust.mean().unwrap().value - 0.05).abs() < 0.01);
//! # Ok::<(), generator::Error>(())
//! ```
//!
//! Each event has its own random stream, from the seed and its index, so nothing depends on the
//! number of threads or shards.

mod choices;
mod error;
mod input;
mod output;
mod results;
mod run;
mod run_card;
mod slice;

pub use card::CardError;
pub use error::Error;
pub use output::{Handover, OutputFolder};
pub use results::{Method, Multiplicity, Prediction, Results, TermIntegral};
pub use run::{Control, EventShower, EventStream, Finished, Options, Run};
pub use run_card::Card;
pub use slice::Shard;

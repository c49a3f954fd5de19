//! The run card of the Yagi parton shower, as typed values.
//!
//! ```
//! let card = card::Card::parse("process.kind = 'ee-qq'", &["shower.ordering=mass"])?;
//! let values = card.central();
//! assert_eq!(values.process.energy, 91.1876);
//! assert_eq!(values.shower.ordering, phasespace::Variable::Mass);
//!
//! let shower = shower::Shower::new(values.settings()?);
//! assert!(shower.is_ok());
//! # Ok::<(), card::CardError>(())
//! ```
//!
//! A key is declared once, in [`keys`], with its type, default, range and comment. The printed
//! card, the checks and the messages follow from that. This crate opens no file.

mod accuracy;
mod bands;
mod card;
mod declare;
mod error;
mod following;
mod hadrons;
pub mod keys;
mod meaning;
mod merge;
mod printed;
mod refusals;
mod shipped;
mod text;
mod types;
mod values;
mod variation;
mod words;

pub use card::Card;
pub use error::CardError;
pub use keys::Values;
pub use printed::DEFAULT_TEXT;
pub use shipped::{shipped, shipped_names};
pub use text::{MAX_BYTES, parse_bytes};
pub use variation::Variation;
pub use words::{MatchingMethod, Measured, ProcessKind, RegulatorKind, StartAt};

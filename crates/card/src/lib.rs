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
//! This crate opens no file.
//!
//! # Adding to the card
//!
//! A key is declared once, in [`keys`], with its type, default, range and comment. With no more
//! than that it is printed, checked, stored and compared: varying it gives separate events, and
//! runs that differ in it do not merge. Code reads it as a field, and names it in messages with
//! `key!(shower.ordering)`, so that a misspelling does not compile.
//!
//! | to add | edit |
//! | --- | --- |
//! | a key or a table, under its one-line comment | `keys.rs` |
//! | a word, or an enum of words | `words.rs` |
//! | a type of value | `types.rs` |
//! | a default that follows other keys | `following.rs` |
//! | a combination that is refused | `refusals.rs` |
//! | what a key means to the physics | `meaning.rs`, `hadrons.rs` |
//! | a key that weights can vary, or that nothing can | `variation.rs` |
//! | a key in which merged runs may differ | `merge.rs` |
//! | a standard variation | `bands.rs` |
//! | a shipped card | `shipped.rs` |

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
pub use variation::Variation;
pub use words::{
    MatchingMethod, Measured, MergingMethod, PhotonsFrom, ProcessKind, RegulatorKind, StartAt,
};

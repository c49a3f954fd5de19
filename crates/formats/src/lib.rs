//! Les Houches, HepMC3 and YODA files.
//!
//! ```
//! use formats::lhe::Reader;
//!
//! let file = "<LesHouchesEvents version='1.0'>
//! <init>
//! 11 -11 45.6 45.6 0 0 0 0 4 1
//! 1.5D3 2.0 1.5D3 1
//! </init>
//! <event>
//! 2 1 1.5D3 91.2 -1 -1
//!  1 1 0 0 501 0 0 0  45.6 45.6 0 0 9
//! -1 1 0 0 0 501 0 0 -45.6 45.6 0 0 9
//! </event>
//! </LesHouchesEvents>";
//! let mut reader = Reader::new(file.as_bytes())?;
//! while let Some(record) = reader.next_event()? {
//!     assert_eq!((record.event.weight, record.event.particles.len()), (1500.0, 2));
//! }
//! # Ok::<(), formats::ReadError>(())
//! ```
//!
//! Readers stream plain or gzip input. Writers append text to a buffer, so that threads can format
//! events side by side.

mod decode;
pub mod hepmc3;
pub mod lhe;
mod lines;
mod names;
mod text;
pub mod yoda;

pub use lines::{MAX_LINE_BYTES, ReadError};
pub use names::{weight_name, weight_names};
pub use text::escape_xml;

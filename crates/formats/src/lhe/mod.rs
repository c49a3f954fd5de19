//! Les Houches event files, versions 1 to 3.

mod beams;
mod fields;
mod grammar;
mod header;
mod notes;
mod plain;
mod preamble;
mod reader;
mod record;
mod scanner;
mod weights;
mod writer;
mod xml;

pub use beams::without_beams;
pub use header::{Beam, Header, Subprocess};
pub use preamble::Preamble;
pub use reader::Reader;
pub use record::{Group, Record, Start};
pub use writer::Writer;

/// The most bytes before the first event, or between two events.
pub const MAX_HEADER_BYTES: u64 = 64 << 20;
/// The most particles in an event that is read.
pub const MAX_PARTICLES: usize = 2000;
/// The most named weights in an event, and the most processes in a file.
pub const MAX_WEIGHTS: usize = 10_000;

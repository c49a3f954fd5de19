//! Events and results out, as files.

mod draft;
mod events;
mod folder;
mod format;
mod handover;
mod huffman;
mod taus;

pub(crate) use draft::target;
pub(crate) use events::{EventFile, Frame, is_stream};
pub use folder::OutputFolder;
pub(crate) use format::{Block, Format};
pub use handover::Handover;

//! Events and results out, as files.

mod draft;
mod events;
mod folder;
mod format;

pub(crate) use draft::target;
pub(crate) use events::{EventFile, Frame, is_stream};
pub use folder::OutputFolder;
pub(crate) use format::{Block, Format};

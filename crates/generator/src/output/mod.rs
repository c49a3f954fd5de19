//! Events and results out, as files.

mod draft;
mod events;
mod folder;

pub(crate) use events::{Block, EventFile, Format};
pub use folder::OutputFolder;

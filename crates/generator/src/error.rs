use std::path::{Path, PathBuf};

use card::CardError;
use thiserror::Error;

/// Why a run, a merge or a file failed.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Error {
    /// The card is wrong.
    #[error(transparent)]
    Card(#[from] CardError),
    /// An option of the run is wrong.
    #[error("{0}")]
    Option(String),
    /// A file or folder cannot be read or written.
    #[error("{}: {cause}", path.display())]
    Io {
        /// Which one.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// The content of a file is wrong.
    #[error("{}: {problem}", path.display())]
    File {
        /// Which one.
        path: PathBuf,
        /// What is wrong, and where.
        problem: String,
    },
    /// An event cannot be showered.
    #[error("event {number}: {problem}")]
    Event {
        /// Which one, counted from 1.
        number: u64,
        /// Why not.
        problem: String,
    },
    /// Runs do not fit together.
    #[error("cannot merge: {0}")]
    Merge(String),
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn file(path: &Path, problem: impl std::fmt::Display) -> Self {
        Self::File { path: path.into(), problem: problem.to_string() }
    }
}

//! What can be wrong with a set.

use std::io;
use std::path::PathBuf;

use thiserror::Error;

const ELSEWHERE: &str = "LHAPDF_DATA_PATH or LHAPATH can add folders, \
    and the built-in sets are \"les-houches\" and \"mstw2008lo\"";

/// Why a set's text was refused.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The `.info` text is at fault.
    #[error("line {line}: {reason}")]
    Info {
        /// Counted from 1.
        line: usize,
        /// What is wrong there.
        reason: String,
    },
    /// The member's text is at fault.
    #[error("line {line}: {reason}")]
    Grid {
        /// Counted from 1.
        line: usize,
        /// What is wrong there.
        reason: String,
    },
}

/// Why a set could not be loaded.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum LoadError {
    /// No set has this name or path.
    #[error(
        "no parton densities {set:?}: looked for a folder with an .info file at {}. {ELSEWHERE}",
        list(.searched)
    )]
    NotFound {
        /// The name or path.
        set: String,
        /// The folders that would have been the set.
        searched: Vec<PathBuf>,
    },
    /// No installed set has a member with this number.
    #[error(
        "no installed parton densities have the number {number}{}: looked in {}. {ELSEWHERE}",
        .listed.as_ref().map(|name| format!(", which is that of {name}")).unwrap_or_default(),
        if .searched.is_empty() { "no folder".into() } else { list(.searched) }
    )]
    #[non_exhaustive]
    NoSuchNumber {
        /// The LHAPDF number.
        number: u32,
        /// The set that `pdfsets.index` has under it.
        listed: Option<String>,
        /// The folders of installed sets.
        searched: Vec<PathBuf>,
    },
    /// The name or the number means another member than the one asked for.
    #[error("{set} is member {} of its set, but member {} was asked for too", .members[0], .members[1])]
    #[non_exhaustive]
    TwoMembers {
        /// The name or the number.
        set: String,
        /// Its member, and the other one.
        members: [usize; 2],
    },
    /// The set has fewer members.
    #[error("{set} has no member {member}: its last one is {}", .members.saturating_sub(1))]
    NoSuchMember {
        /// A built-in set's name, or the `.info` file.
        set: String,
        /// The member asked for.
        member: usize,
        /// How many there are.
        members: usize,
    },
    /// A file is missing or cannot be read.
    #[error("cannot read the parton densities in {}: {cause}", .path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file is larger than any real set's.
    #[error("{} is too large for parton densities: the limit is {} MiB", .path.display(), .limit >> 20)]
    TooLarge {
        /// The file.
        path: PathBuf,
        /// In bytes.
        limit: u64,
    },
    /// A file is not what LHAPDF 6 writes.
    #[error("broken parton densities in {}, {cause}", .path.display())]
    Broken {
        /// The file.
        path: PathBuf,
        /// Where and how.
        cause: ParseError,
    },
}

fn list(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ")
}

/// A fault at a line of either text.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) line: usize,
    pub(crate) reason: String,
}

impl Fault {
    pub(crate) fn in_info(self) -> ParseError {
        ParseError::Info { line: self.line, reason: self.reason }
    }

    pub(crate) fn in_grid(self) -> ParseError {
        ParseError::Grid { line: self.line, reason: self.reason }
    }
}

/// The start of a piece of input, quoted and safe to print.
pub(crate) fn excerpt(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}

//! Other people's files, which lie beside the checkout if they are there at all.

use std::path::{Path, PathBuf};

use crate::tools;

/// The set that the reference figures were made with.
pub(crate) const SET: &str = "NNPDF23_lo_as_0130_qed";

pub(crate) fn grid(needed_for: &str) -> Option<PathBuf> {
    find(&format!("hadron/pdf/{SET}"), needed_for)
}

/// The file of that set's central member, as Pythia takes it.
pub(crate) fn member(grid: &Path) -> PathBuf {
    grid.join(format!("{SET}_0000.dat"))
}

pub(crate) fn hard_events(file: &str, needed_for: &str) -> Option<PathBuf> {
    find(&format!("hadron/hard/{file}"), needed_for)
}

/// A sample or the data of the merging.
pub(crate) fn merging(file: &str) -> Option<PathBuf> {
    find(&format!("merging/{file}"), "merging")
}

fn find(name: &str, needed_for: &str) -> Option<PathBuf> {
    let path = tools::root().join("../shared").join(name);
    if !path.exists() {
        println!("\n{needed_for}: SKIPPED, for there is no {}", path.display());
        return None;
    }
    Some(path)
}

//! The folder that takes a run's results.

use std::path::{Path, PathBuf};

use super::draft::{beside, commit, draft, draft_with};
use crate::results::RESULTS_FILE;
use crate::{Error, Results};

/// A folder for results.
#[derive(Clone, Debug)]
pub struct OutputFolder(PathBuf);

impl OutputFolder {
    /// Creates the folder if need be, and checks that it can be written.
    ///
    /// # Errors
    /// If it cannot.
    pub fn new(path: &Path) -> Result<Self, Error> {
        for name in [RESULTS_FILE, "histograms.yoda", "report.html"] {
            draft(&path.join(name))?;
        }
        Ok(Self(path.into()))
    }

    /// Writes `results.json`, `histograms.yoda` and `report.html`, and gives the folder that they
    /// are in. Incomplete results do not replace earlier ones, but go to a folder inside.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn save(&self, results: &Results, report: &str) -> Result<PathBuf, Error> {
        let would_destroy = !results.is_complete() && self.0.join(RESULTS_FILE).exists();
        let folder =
            if would_destroy { beside(|label| self.0.join(label)) } else { self.0.clone() };
        let files = [
            ("report.html", report),
            ("histograms.yoda", &results.to_yoda()),
            (RESULTS_FILE, &results.to_json()),
        ];
        let drafts = files.map(|(name, text)| {
            draft_with(&folder.join(name), text).map(|file| (file, folder.join(name)))
        });
        for (file, path) in drafts.into_iter().collect::<Result<Vec<_>, _>>()? {
            commit(file, &path)?;
        }
        Ok(folder)
    }

    /// Writes one more file, whole or not at all.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn write(path: &Path, text: &str) -> Result<(), Error> {
        commit(draft_with(path, text)?, path)
    }
}

//! Files that appear under their final names only when they are whole.

mod events;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

pub(crate) use events::{Block, EventFile, Format};
use tempfile::NamedTempFile;

use crate::{Error, Results};

pub(crate) const RESULTS_FILE: &str = "results.json";

/// A hidden file beside `path`, which vanishes unless it is [committed](commit).
fn draft(path: &Path) -> Result<NamedTempFile, Error> {
    if path.is_dir() {
        return Err(Error::file(path, "it is a folder, so no file can be written there"));
    }
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let create =
        |name: &Path| fs::File::options().read(true).write(true).create_new(true).open(name);
    fs::create_dir_all(folder)
        .and_then(|()| {
            tempfile::Builder::new().prefix(".yagi-").suffix(".tmp").make_in(folder, create)
        })
        .map_err(|cause| Error::Io {
            path: path.into(),
            cause: std::io::Error::new(
                cause.kind(),
                format!("cannot write there: {}", cause.kind()),
            ),
        })
}

fn draft_with(path: &Path, text: &str) -> Result<NamedTempFile, Error> {
    let mut file = draft(path)?;
    file.write_all(text.as_bytes())
        .and_then(|()| file.as_file().sync_all())
        .map_err(Error::io(path))?;
    Ok(file)
}

fn commit(file: NamedTempFile, path: &Path) -> Result<(), Error> {
    file.persist(path).map(drop).map_err(|failure| Error::io(path)(failure.error))
}

/// The first of `path` with `incomplete`, `incomplete-2`, … put in that does not exist.
fn beside(path: impl Fn(&str) -> PathBuf) -> PathBuf {
    let labels = (2..u32::MAX).map(|number| format!("incomplete-{number}"));
    let mut candidates =
        ["incomplete".to_owned()].into_iter().chain(labels).map(|label| path(&label));
    candidates.find(|candidate| !candidate.exists()).unwrap_or_default()
}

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

//! Files that appear under their final names only when they are whole.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

/// The most links in a row that are followed, as in Linux.
const MAX_LINKS: usize = 40;

/// Where a path leads through symbolic links, even if nothing is there yet.
pub(crate) fn target(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

/// A hidden file beside the target of `path`, which vanishes unless it is [committed](commit).
pub(super) fn draft(path: &Path) -> Result<NamedTempFile, Error> {
    if path.is_dir() {
        return Err(Error::file(path, "it is a folder, so no file can be written there"));
    }
    let target = target(path);
    if target.is_symlink() {
        return Err(Error::file(path, "its links go round in a circle"));
    }
    let folder =
        target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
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

pub(super) fn draft_with(path: &Path, text: &str) -> Result<NamedTempFile, Error> {
    let mut file = draft(path)?;
    file.write_all(text.as_bytes())
        .and_then(|()| file.as_file().sync_all())
        .map_err(Error::io(path))?;
    Ok(file)
}

pub(super) fn commit(file: NamedTempFile, path: &Path) -> Result<(), Error> {
    file.persist(target(path)).map(drop).map_err(|failure| Error::io(path)(failure.error))
}

/// The first of `path` with `incomplete`, `incomplete-2`, … put in that does not exist.
pub(super) fn beside(path: impl Fn(&str) -> PathBuf) -> PathBuf {
    let labels = (2..u32::MAX).map(|number| format!("incomplete-{number}"));
    let mut candidates =
        ["incomplete".to_owned()].into_iter().chain(labels).map(|label| path(&label));
    candidates.find(|candidate| !candidate.exists()).unwrap_or_default()
}

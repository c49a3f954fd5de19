//! A release, as its folder in `xtask/releases` describes it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::tools::{self, run};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Release {
    #[serde(skip)]
    pub(super) commit: String,
    #[serde(rename = "run")]
    pub(super) runs: Vec<StoredRun>,
    #[serde(default, rename = "exception")]
    pub(super) exceptions: Vec<Exception>,
    #[serde(default)]
    pub(super) hidden: Vec<HiddenUse>,
}

/// A run of the release whose results are stored, and a run of today's that must merge with it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredRun {
    pub(super) name: String,
    /// The arguments of both runs, and the further ones of each.
    pub(super) both: String,
    pub(super) released: String,
    pub(super) today: String,
}

/// A place in a released test that asserts a wrong result, or a refusal that has been lifted.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Exception {
    pub(super) test: String,
    pub(super) reason: String,
    file: PathBuf,
    text: String,
    #[serde(default)]
    becomes: String,
}

/// A place where a release used its own `#[doc(hidden)]` items, which were no promise.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct HiddenUse {
    pub(super) items: String,
    pub(super) left_out: String,
    pub(super) file: PathBuf,
    /// Without it, the whole file is replaced.
    text: Option<String>,
    #[serde(default)]
    becomes: String,
}

fn releases() -> PathBuf {
    tools::root().join("xtask/releases")
}

impl Release {
    pub(super) fn all() -> Result<Vec<Self>> {
        let folders = tools::entries(&releases())?.into_iter().filter(|path| path.is_dir());
        folders.map(|folder| Self::read(&tools::stem(&folder))).collect()
    }

    pub(super) fn read(commit: &str) -> Result<Self> {
        let path = releases().join(commit).join("release.toml");
        Ok(Self { commit: commit.into(), ..tools::read_toml(&path)? })
    }

    pub(super) fn stored(&self, run: &StoredRun) -> PathBuf {
        releases().join(&self.commit).join(format!("{}.json", run.name))
    }

    /// Writes the commit's files to a folder.
    pub(super) fn extract(&self, tree: &Path) -> Result<()> {
        let archive = tempfile::NamedTempFile::new()?;
        let mut git = Command::new("git");
        git.current_dir(tools::root()).args(["archive", &self.commit, "--output"]);
        run(git.arg(archive.path()))
            .context("the commit must be in the history: try `git fetch --unshallow`")?;
        fs::create_dir_all(tree)?;
        // With the commit's date, cargo would take a file that has changed back for an old one.
        run(Command::new("tar").arg("-xmf").arg(archive.path()).current_dir(tree))
    }
}

impl Exception {
    pub(super) fn apply(&self, tree: &Path) -> Result<()> {
        let path = tree.join(&self.file);
        ensure!(read(&path)?.contains(&self.test), "{} lacks {}", path.display(), self.test);
        replace(&path, &self.text, &self.becomes)
    }
}

impl HiddenUse {
    pub(super) fn remove(&self, tree: &Path) -> Result<()> {
        let path = tree.join(&self.file);
        replace(&path, &self.text.clone().map_or_else(|| read(&path), Ok)?, &self.becomes)
    }
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| path.display().to_string())
}

fn replace(path: &Path, text: &str, becomes: &str) -> Result<()> {
    let source = read(path)?;
    ensure!(source.matches(text).count() == 1, "{} must have exactly once: {text}", path.display());
    Ok(fs::write(path, source.replace(text, becomes))?)
}

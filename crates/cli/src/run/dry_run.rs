//! `yagi run --dry-run`.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use generator::{Card, Control, Options, OutputFolder, Run, Shard};

/// Enough to meet a fault that most events have.
const EVENTS: u64 = 100;

/// Prepares the run and showers its first events, and leaves no file or folder behind.
pub(super) fn try_out(card: &Card, options: &Options, out: &Path) -> anyhow::Result<()> {
    for input in &card.central().process.file {
        ensure!(
            input.is_file() || input.is_dir() || !input.exists(),
            "{} cannot be tried, since a pipe can be read only once",
            input.display()
        );
    }
    let folders = options.write.iter().filter_map(|file| file.parent()).chain([out]);
    let mut new: Vec<PathBuf> =
        folders.flat_map(Path::ancestors).filter(|its| !its.exists()).map(Into::into).collect();
    let prepared = Run::new(card, options).and_then(|_| OutputFolder::new(out));
    new.sort();
    for folder in new.iter().rev() {
        // It may never have been made.
        let _ = std::fs::remove_dir(folder);
    }
    prepared?;

    let mut few = options.clone();
    few.events = Some(options.events.map_or(EVENTS, |events| events.min(EVENTS)));
    (few.shard, few.threads, few.write) = (Shard::default(), Some(1), Vec::new());
    let finished = Run::new(card, &few)?.execute(&Control::default())?;
    finished.failure.map_or(Ok(()), |failure| Err(failure.into()))
}

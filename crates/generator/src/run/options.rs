//! What a run takes besides its card.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use crate::output::target;
use crate::slice::Slice;
use crate::{Card, Error, Shard};

const DEFAULT_EVENTS: u64 = 100_000;
const MAX_THREADS: usize = 4096;

/// How to run a card. Start from the default, and assign to the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The events of all shards together. `None` is 100,000, or all those of a file.
    pub events: Option<u64>,
    /// The seed. The default is 1.
    pub seed: u64,
    /// The threads. `None` is one for each core.
    pub threads: Option<usize>,
    /// The part of the events to make.
    pub shard: Shard,
    /// Event files, named `.lhe` or `.hepmc3`, with or without `.gz`. Links are followed, and a
    /// named pipe gets the events as they come.
    pub write: Vec<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self { events: None, seed: 1, threads: None, shard: Shard::default(), write: Vec::new() }
    }
}

impl Options {
    pub(crate) fn slice(&self, card: &Card) -> Result<Slice, Error> {
        let total = self.events.or((!card.central().reads_file()).then_some(DEFAULT_EVENTS));
        if total.is_some_and(|total| total < self.shard.count) {
            return Err(Error::Option(format!(
                "--events must be at least {}, one for each shard",
                self.shard.count
            )));
        }
        Ok(Slice { shard: self.shard, total })
    }

    pub(crate) fn threads(&self) -> Result<usize, Error> {
        match self.threads {
            None => Ok(std::thread::available_parallelism().map_or(1, NonZero::get)),
            Some(threads @ 1..=MAX_THREADS) => Ok(threads),
            Some(threads) => Err(Error::Option(format!(
                "--threads must be from 1 to {MAX_THREADS}, not {threads}"
            ))),
        }
    }

    /// Refuses to write one file twice, or over an input.
    pub(crate) fn check_files(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        let real = |path: &Path| {
            let path = std::path::absolute(target(path)).unwrap_or_default();
            let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
            folder
                .zip(path.file_name())
                .map_or_else(|| path.clone(), |(folder, name)| folder.join(name))
        };
        let mut taken: Vec<PathBuf> = inputs.iter().map(|path| real(path)).collect();
        for path in &self.write {
            if taken.contains(&real(path)) {
                return Err(Error::file(path, "the run already reads or writes this file"));
            }
            taken.push(real(path));
        }
        Ok(())
    }
}

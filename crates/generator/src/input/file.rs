//! One path, which holds a Les Houches file, or several that `cat` has joined.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use formats::ReadError;
use formats::lhe::{Group, Reader};

use super::source::{Digest, Source};
use crate::Error;

/// For each process, a number.
type ByProcess = BTreeMap<i32, f64>;

pub(crate) struct File {
    pub(super) name: Arc<Path>,
    pub(crate) reader: Reader<'static>,
    /// How many joined files came before the one that is being read.
    part: usize,
    /// Whether it can be read a second time, unlike a pipe.
    is_regular: bool,
    digest: Digest,
    /// The sums of the weights in each joined file, once they have been needed.
    sums: Vec<ByProcess>,
}

pub(crate) fn is_regular(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

impl File {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let (input, name): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
            (Box::new(std::io::stdin()), Path::new("standard input"))
        } else {
            (Box::new(std::fs::File::open(path).map_err(Error::io(path))?), path)
        };
        let reader = Reader::new(input).map_err(|problem| Error::file(name, problem))?;
        let (digest, sums) = Default::default();
        Ok(Self { name: name.into(), reader, part: 0, is_regular: is_regular(path), digest, sums })
    }

    /// What the file is, at its start.
    pub(crate) fn source(&self) -> Source {
        let path = match self.part {
            0 => self.name.display().to_string(),
            part => format!("part {} of {}", part + 1, self.name.display()),
        };
        Source::new(path, &self.reader)
    }

    pub(super) fn next_group(&mut self) -> Result<Option<Result<Group, ReadError>>, Error> {
        let next = self.reader.next_group().map_err(|problem| Error::file(&self.name, problem))?;
        if let Some(Ok(group)) = &next {
            self.digest.add(group);
        }
        Ok(next)
    }

    /// The digest of the events so far.
    pub(super) fn digest(&self) -> Digest {
        self.digest
    }

    /// Goes on to the next of the joined files, if there is one.
    pub(super) fn next_part(&mut self) -> Result<bool, Error> {
        (self.part, self.digest) = (self.part + 1, Digest::default());
        self.reader.next_file().map_err(|problem| Error::file(&self.name, problem))
    }

    /// Reads to the end of this part, or to what spoils it, and sums the weights.
    pub(super) fn sum_weights(&mut self) -> ByProcess {
        let mut sums = ByProcess::new();
        while let Ok(Some(group)) = self.next_group() {
            if let Ok(group) = group {
                *sums.entry(group.records[0].event.process).or_default() += group.weight();
            }
        }
        sums
    }

    /// The factors that give each process its XSECUP's share of all weights. They take a second
    /// reading of the file, so there are none for a pipe.
    pub(super) fn shares(&mut self) -> Result<Option<ByProcess>, Error> {
        if self.is_regular && self.sums.is_empty() {
            let mut again = Self::open(&self.name)?;
            self.sums.push(again.sum_weights());
            while again.next_part().unwrap_or_default() {
                self.sums.push(again.sum_weights());
            }
        }
        let Some(sums) = self.sums.get(self.part) else { return Ok(None) };
        let declared = |id: &i32| -> f64 {
            let lines = self.reader.header().processes.iter().filter(|process| process.id == *id);
            lines.map(|process| process.cross_section).sum()
        };
        let scale = sums.values().sum::<f64>() / sums.keys().map(declared).sum::<f64>();
        let shares: ByProcess =
            sums.iter().map(|(id, sum)| (*id, scale * declared(id) / sum)).collect();
        Ok(shares.values().all(|share| share.is_finite() && *share > 0.0).then_some(shares))
    }
}

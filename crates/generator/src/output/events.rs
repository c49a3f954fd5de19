//! Event files. Threads format and compress blocks of events, and one at a time appends them.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use flate2::Compression;
use flate2::write::GzEncoder;
use formats::lhe::Header;
use formats::{hepmc3, lhe};
use kinematics::Event;
use observables::Estimate;
use tempfile::NamedTempFile;

use super::draft::{beside, commit, draft};
use crate::Error;

#[derive(Clone)]
enum Writer {
    Lhe(lhe::Writer),
    HepMc(hepmc3::Writer),
}

/// How events become the bytes of one file.
#[derive(Clone)]
pub(crate) struct Format {
    writer: Writer,
    is_gzip: bool,
    /// The cross section as far as it is known before the run.
    expected: Estimate,
    /// Buffers that have been written out. Fresh ones would cost page faults, which threads queue for.
    spare: Arc<Mutex<Vec<Vec<u8>>>>,
}

/// Some events in a file's format, but for the last: a file's last event carries the final cross
/// section, and no block knows whether it will be the last.
pub(crate) struct Block {
    text: String,
    bytes: Vec<u8>,
    last: Option<(u64, Event)>,
}

impl Format {
    /// The format's ending in a file's name, and whether `.gz` follows it.
    fn ending(path: &Path) -> Option<(&'static str, bool)> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let plain = name.strip_suffix(".gz");
        let ending = [".lhe", ".hepmc3", ".hepmc"]
            .into_iter()
            .find(|ending| plain.unwrap_or(&name).ends_with(ending))?;
        Some((ending, plain.is_some()))
    }

    pub(crate) fn needs_history(path: &Path) -> bool {
        Self::ending(path).is_some_and(|(ending, _)| ending != ".lhe")
    }

    fn append(
        &self,
        number: u64,
        event: &Event,
        cross_section: Estimate,
        remark: Option<&str>,
        out: &mut String,
    ) {
        match &self.writer {
            Writer::Lhe(writer) => writer.event(event, out),
            Writer::HepMc(writer) => writer.event(event, number, cross_section, remark, out),
        }
    }

    pub(crate) fn block(&self) -> Block {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
        Block {
            text: String::from_utf8(spare.unwrap_or_default()).unwrap_or_default(),
            bytes: Vec::new(),
            last: None,
        }
    }

    #[inline]
    pub(crate) fn push(&self, block: &mut Block, number: u64, event: &Event) {
        let Some((last_number, last)) = &mut block.last else {
            block.last = Some((number, event.clone()));
            return;
        };
        self.append(*last_number, last, self.expected, None, &mut block.text);
        *last_number = number;
        last.clone_from(event);
    }

    pub(crate) fn seal(&self, block: &mut Block) {
        block.bytes = self.encode(std::mem::take(&mut block.text), Compression::fast());
    }

    /// Gzip members can follow each other, so each piece is compressed on its own.
    fn encode(&self, text: String, level: Compression) -> Vec<u8> {
        if !self.is_gzip || text.is_empty() {
            return text.into_bytes();
        }
        let mut encoder = GzEncoder::new(Vec::new(), level);
        encoder
            .write_all(text.as_bytes())
            .and_then(|()| encoder.finish())
            .expect("writing to memory cannot fail")
    }
}

/// An event file that is being written.
pub(crate) struct EventFile {
    pub(crate) format: Format,
    path: PathBuf,
    file: NamedTempFile,
    description: String,
    last: Option<(u64, Event)>,
}

impl EventFile {
    pub(crate) fn create(
        path: &Path,
        header: &Header,
        description: &str,
        expected: Estimate,
    ) -> Result<Self, Error> {
        let (ending, is_gzip) = Format::ending(path).ok_or_else(|| {
            Error::file(
                path,
                "the name of an event file must end in .lhe or .hepmc3, with or without .gz",
            )
        })?;
        let writer = if ending == ".lhe" {
            Writer::Lhe(lhe::Writer::new(header))
        } else {
            Writer::HepMc(hepmc3::Writer::new(header))
        };
        let format = Format { writer, is_gzip, expected, spare: Arc::default() };
        let mut file = Self {
            format,
            path: path.into(),
            file: draft(path)?,
            description: description.into(),
            last: None,
        };
        file.write_header(header)?;
        Ok(file)
    }

    /// Uncompressed, the header has the same length when it is written again with final numbers.
    fn write_header(&mut self, header: &Header) -> Result<(), Error> {
        let text = match self.format.writer {
            Writer::Lhe(_) => lhe::Writer::header(header, &self.description),
            Writer::HepMc(_) => hepmc3::Writer::header(header),
        };
        self.write(&self.format.encode(text, Compression::none()))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.as_file().write_all(bytes).map_err(Error::io(&self.path))
    }

    fn write_last(
        &mut self,
        cross_section: Estimate,
        remark: Option<&str>,
        after: &str,
    ) -> Result<(), Error> {
        let mut text = String::new();
        if let Some((number, event)) = self.last.take() {
            self.format.append(number, &event, cross_section, remark, &mut text);
        }
        self.write(&self.format.encode(text + after, Compression::fast()))
    }

    pub(crate) fn append(&mut self, mut block: Block) -> Result<(), Error> {
        if block.last.is_some() {
            self.write_last(self.format.expected, None, "")?;
            self.last = block.last;
        }
        self.write(&block.bytes)?;
        block.bytes.clear();
        if let Ok(mut spare) = self.format.spare.lock() {
            spare.push(block.bytes);
        }
        Ok(())
    }

    /// Closes the file and gives it its name. With a `remark` that it is incomplete, it takes
    /// another name rather than replace an earlier file.
    pub(crate) fn finish(
        mut self,
        header: &Header,
        cross_section: Estimate,
        remark: Option<&str>,
    ) -> Result<PathBuf, Error> {
        let footer = match self.format.writer {
            Writer::Lhe(_) => lhe::Writer::footer(remark),
            Writer::HepMc(_) => hepmc3::Writer::footer(),
        };
        self.write_last(cross_section, remark, &footer)?;
        self.file.rewind().map_err(Error::io(&self.path))?;
        self.write_header(header)?;

        let mut path = self.path.clone();
        if remark.is_some() && path.exists() {
            let name = self.path.file_name().unwrap_or_default().to_string_lossy();
            path = beside(|label| self.path.with_file_name(format!("{label}.{name}")));
        }
        commit(self.file, &path).map(|()| path)
    }
}

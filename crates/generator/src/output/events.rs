//! An event file, to which one thread at a time appends blocks.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use flate2::Compression;
use formats::lhe::{Header, Preamble};
use formats::{hepmc3, lhe};
use kinematics::Event;
use observables::Estimate;
use tempfile::NamedTempFile;

use super::draft::{beside, commit, draft, target};
use super::format::{Block, Format, Writer};
use super::{Handover, taus};
use crate::Error;

const POLL: Duration = Duration::from_millis(50);

/// What a file says besides its events. A run knows some of it only at its end.
pub(crate) struct Frame {
    pub(crate) header: Header,
    pub(crate) preamble: Preamble,
    pub(crate) description: String,
    /// Of the central weight, and then of each named one.
    pub(crate) cross_sections: Vec<Estimate>,
    pub(crate) events: Option<u64>,
    pub(crate) trailer: String,
    /// That the run is incomplete, and why.
    pub(crate) remark: Option<String>,
}

enum Sink {
    /// It gets its name when it is whole.
    Draft(NamedTempFile),
    /// A named pipe or a device, which takes the bytes as they come.
    Stream(File),
    /// A stream that waits for its reader.
    Opening(Receiver<io::Result<File>>),
    /// A stream that has failed.
    Closed,
}

pub(crate) struct EventFile {
    pub(crate) format: Format,
    path: PathBuf,
    sink: Sink,
    last: Option<(u64, Event)>,
    handover: Handover,
    has_misread_taus: bool,
}

/// Whether a path leads to a named pipe or a device.
pub(crate) fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

impl EventFile {
    pub(crate) fn create(path: &Path, frame: &Frame, handover: Handover) -> Result<Self, Error> {
        let format = Format::new(path, &frame.header, &frame.cross_sections, handover.clone())?;
        let sink = if is_stream(path) {
            // Opening a pipe blocks. On a thread of its own that holds up no other pipe, and no stop.
            let ((sender, receiver), own) = (mpsc::channel(), path.to_owned());
            std::thread::Builder::new()
                .spawn(move || sender.send(File::options().write(true).open(own)))
                .map_err(Error::io(path))?;
            Sink::Opening(receiver)
        } else {
            Sink::Draft(draft(path)?)
        };
        Ok(Self { format, path: path.into(), sink, last: None, handover, has_misread_taus: false })
    }

    /// Writes the header, once a pipe has its reader. Gives `false` if the run `is_stopped` first.
    pub(crate) fn begin(
        &mut self,
        frame: &Frame,
        is_stopped: impl Fn() -> bool,
    ) -> Result<bool, Error> {
        while let Sink::Opening(receiver) = &self.sink {
            match receiver.recv_timeout(POLL) {
                Ok(file) => self.sink = Sink::Stream(file.map_err(Error::io(&self.path))?),
                Err(RecvTimeoutError::Timeout) if !is_stopped() => {}
                Err(_) => return Ok(false),
            }
        }
        self.write_header(frame).map(|()| true)
    }

    /// Whether it is a stream that has failed. Unlike a draft, it keeps what it got.
    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.sink, Sink::Closed)
    }

    pub(crate) fn is_hepmc(&self) -> bool {
        matches!(self.format.writer, Writer::HepMc(..))
    }

    /// Whether it is a Les Houches stream, whose header cannot get the final numbers.
    pub(crate) fn keeps_first_header(&self) -> bool {
        matches!(self.sink, Sink::Stream(_)) && !self.is_hepmc()
    }

    /// What Pythia will get wrong in the events so far, or leave unshowered.
    pub(crate) fn notes(&self) -> impl Iterator<Item = String> {
        let taus = self.has_misread_taus.then(|| taus::NOTE.into());
        self.handover.warnings().into_iter().chain(taus)
    }

    /// Uncompressed, the header has the same length when it is written again with final numbers.
    fn write_header(&mut self, frame: &Frame) -> Result<(), Error> {
        let totals = frame.events.map(|events| (events, frame.cross_sections[0].value));
        let text = match self.format.writer {
            Writer::Lhe(_) => {
                lhe::Writer::header_with(&frame.preamble, &frame.header, &frame.description, totals)
            }
            Writer::HepMc(..) => hepmc3::Writer::header(&frame.header),
        };
        self.write(&self.format.encode(text, Compression::none()))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match &mut self.sink {
            Sink::Draft(file) => file.as_file().write_all(bytes),
            Sink::Stream(file) => file.write_all(bytes).inspect_err(|_| self.sink = Sink::Closed),
            Sink::Opening(_) | Sink::Closed => Ok(()),
        }
        .map_err(Error::io(&self.path))
    }

    pub(crate) fn append(&mut self, block: Block) -> Result<(), Error> {
        if let (Some(next), Writer::HepMc(writer, expected)) = (block.last, &self.format.writer)
            && let Some((number, event)) = self.last.replace(next)
        {
            let mut text = String::new();
            writer.event(&event, number, *expected, None, &mut text);
            self.write(&self.format.encode(text, Compression::fast()))?;
        }
        self.handover.add(block.handover);
        self.has_misread_taus |= block.has_misread_taus;
        self.write(&block.bytes)?;
        self.format.recycle(block.bytes);
        Ok(())
    }

    /// Writes the end of the file, and the final header.
    pub(crate) fn end(&mut self, frame: &Frame) -> Result<(), Error> {
        let remark = frame.remark.as_deref();
        let text = match &self.format.writer {
            Writer::Lhe(_) => lhe::Writer::footer_with(&frame.trailer, remark),
            Writer::HepMc(writer, _) => {
                let mut text = String::new();
                if let Some((number, event)) = &self.last {
                    let writer = writer
                        .clone()
                        .with_cross_sections(frame.cross_sections[1..].iter().copied());
                    writer.event(event, *number, frame.cross_sections[0], remark, &mut text);
                }
                text + &hepmc3::Writer::footer()
            }
        };
        self.write(&self.format.encode(text, Compression::fast()))?;
        if let Sink::Draft(file) = &mut self.sink {
            file.rewind().map_err(Error::io(&self.path))?;
            self.write_header(frame)?;
        }
        Ok(())
    }

    /// Gives the file its name. One that is incomplete takes another rather than replace an earlier
    /// file.
    pub(crate) fn commit(self, is_complete: bool) -> Result<PathBuf, Error> {
        let Sink::Draft(file) = self.sink else { return Ok(self.path) };
        let mut path = self.path;
        if !is_complete && path.exists() {
            // The draft lies beside what a link leads to, which may be on another disk.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            path = beside(|label| target(&path).with_file_name(format!("{label}.{name}")));
        }
        commit(file, &path).map(|()| path)
    }
}

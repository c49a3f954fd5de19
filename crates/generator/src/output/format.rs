//! Events as bytes. Threads format and compress blocks of them side by side.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex};

use flate2::Compression;
use flate2::write::GzEncoder;
use formats::lhe::{Beam, Group, Header};
use formats::{hepmc3, lhe};
use kinematics::{Event, Particle};
use observables::Estimate;

use super::draft::target;
use super::{Handover, huffman, taus};
use crate::Error;
use crate::input::with_share;

/// Every HepMC3 event repeats a cross section for each weight. With more, it pays to search for repetitions.
const FEW_WEIGHTS: usize = 20;

#[derive(Clone)]
pub(super) enum Writer {
    Lhe(lhe::Writer),
    /// With the central cross section as far as it is known before the run.
    HepMc(hepmc3::Writer, Estimate),
}

/// How events become the bytes of one file.
#[derive(Clone)]
pub(crate) struct Format {
    pub(super) writer: Writer,
    beams: [Beam; 2],
    /// Each block starts from a copy.
    handover: Handover,
    is_gzip: bool,
    is_mostly_digits: bool,
    /// Buffers that have been written out. Fresh ones would cost page faults, which threads queue for.
    spare: Arc<Mutex<Vec<Vec<u8>>>>,
}

/// Some events in a file's format.
pub(crate) struct Block {
    text: String,
    pub(super) bytes: Vec<u8>,
    /// For HepMC3 the last is held back with its number: a file's last event carries the final cross
    /// sections, and no block knows whether it will be the last.
    pub(super) last: Option<(u64, Event)>,
    /// For Les Houches, what Pythia will not get right.
    pub(super) handover: Handover,
    pub(super) has_misread_taus: bool,
}

impl Format {
    /// The format for a file's name. `expected` has the cross section of the central weight, and
    /// then those of the named ones.
    pub(super) fn new(
        path: &Path,
        header: &Header,
        expected: &[Estimate],
        handover: Handover,
    ) -> Result<Self, Error> {
        let (ending, is_gzip) = Self::ending(path).ok_or_else(|| {
            Error::file(
                path,
                "the name of an event file must end in .lhe or .hepmc3, with or without .gz",
            )
        })?;
        let writer = if ending == ".lhe" {
            Writer::Lhe(lhe::Writer::new(header))
        } else {
            // More than HepMC3 reads would cost a warning in every event.
            let named =
                expected.iter().skip(1).filter(|_| expected.len() < hepmc3::MAX_CROSS_SECTIONS);
            // Every event repeats these estimates, so they get no more digits than they deserve.
            let round = |number: f64, digits: usize| {
                format!("{number:.digits$e}").parse().unwrap_or(number)
            };
            let named = named
                .map(|its| Estimate { value: round(its.value, 6), error: round(its.error, 1) });
            Writer::HepMc(hepmc3::Writer::new(header).with_cross_sections(named), expected[0])
        };
        let is_mostly_digits = matches!(writer, Writer::HepMc(..)) && expected.len() <= FEW_WEIGHTS;
        let (beams, spare) = (header.beams, Arc::default());
        Ok(Self { writer, beams, handover, is_gzip, is_mostly_digits, spare })
    }

    /// The format's ending in the name of a file, or of what it links to, and whether `.gz` follows.
    fn ending(path: &Path) -> Option<(&'static str, bool)> {
        [path, &target(path)].into_iter().find_map(|path| {
            let name = path.file_name()?.to_string_lossy().to_lowercase();
            let plain = name.strip_suffix(".gz");
            let ending = [".lhe", ".hepmc3", ".hepmc"]
                .into_iter()
                .find(|ending| plain.unwrap_or(&name).ends_with(ending))?;
            Some((ending, plain.is_some()))
        })
    }

    pub(crate) fn needs_history(path: &Path) -> bool {
        Self::ending(path).is_some_and(|(ending, _)| ending != ".lhe")
    }

    pub(crate) fn block(&self) -> Block {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
        Block {
            text: String::from_utf8(spare.unwrap_or_default()).unwrap_or_default(),
            bytes: Vec::new(),
            last: None,
            handover: self.handover.clone(),
            has_misread_taus: false,
        }
    }

    /// Adds an event, or those that the `given` group has become. In HepMC3 they share a number, by
    /// which Rivet knows them for one, and their weights have their process's `share`.
    #[inline]
    pub(crate) fn push(
        &self,
        block: &mut Block,
        number: u64,
        events: &[Event],
        given: Option<&Group>,
        share: f64,
    ) {
        let mut events = Cow::Borrowed(events);
        let hard = given.iter().flat_map(|group| &group.records).map(|record| &record.event);
        for (place, hard) in hard.enumerate().filter(|_| self.handover.has_initial_state) {
            let polarised = taus::with_helicities(&events[place], hard, number);
            block.has_misread_taus |=
                polarised.is_some() || taus::are_misread(&events[place], hard);
            if let Some(event) = polarised {
                events.to_mut()[place] = event;
            }
        }
        match &self.writer {
            Writer::Lhe(writer) => {
                let starts = |particles: &[Particle], hard_scale| {
                    block.handover.starts_in_file(particles, hard_scale, &self.beams)
                };
                writer.partly_showered(&events, given, starts, &mut block.text);
            }
            Writer::HepMc(writer, expected) => {
                for event in events.iter() {
                    if let Some((number, last)) =
                        block.last.replace((number, with_share(event, share)))
                    {
                        writer.event(&last, number, *expected, None, &mut block.text);
                    }
                }
            }
        }
    }

    pub(crate) fn seal(&self, block: &mut Block) {
        let text = std::mem::take(&mut block.text);
        block.bytes = if self.is_gzip && self.is_mostly_digits && !text.is_empty() {
            huffman::gzip(text.as_bytes())
        } else {
            self.encode(text, Compression::fast())
        };
    }

    pub(super) fn recycle(&self, mut bytes: Vec<u8>) {
        bytes.clear();
        if let Ok(mut spare) = self.spare.lock() {
            spare.push(bytes);
        }
    }

    /// Gzip members can follow each other, so each piece is compressed on its own.
    pub(super) fn encode(&self, text: String, level: Compression) -> Vec<u8> {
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

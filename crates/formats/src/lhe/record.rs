//! Events as they stood in their file.

use kinematics::Event;

/// An event, and where it stood in its file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The event, with its named weights in the order of the [`Header`](super::Header).
    pub event: Event,
    /// The line of its `<event>` tag.
    pub line: u64,
    /// How many tries the generator needed for it: the `trials` attribute, or else 1.
    pub trials: f64,
    /// Where its `<scales>` tag lets a shower start, if it says.
    pub start: Option<Start>,
    /// The `muf` of its `<scales>` tag, if it has one.
    pub factorisation: Option<f64>,
    /// The places of the named weights that were missing or no numbers. They have the event's weight.
    pub stand_ins: Vec<usize>,
    /// Named weights that the file's first events did not have.
    pub late_weights: Vec<(String, f64)>,
    pub(super) notes: Notes,
}

/// The start of a shower, as a `<scales>` tag names it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// The highest transverse momentum that it names, in GeV.
    pub pt: f64,
    /// Whether it is named for the daughters of a resonance too.
    pub holds_in_decays: bool,
    /// Whether it is the same for all partons.
    pub is_uniform: bool,
}

/// The text around an event's numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Notes {
    /// What stood between it and the event before.
    pub(super) before: String,
    pub(super) attributes: String,
    /// Its comments and tags, but for the named weights.
    pub(super) text: String,
    /// Its `<weights>`, unless they are the named weights.
    pub(super) other_list: Vec<f64>,
    /// How many of the named weights come as a list in `<weights>`.
    pub(super) listed: usize,
}

/// What counts as one event: an `<event>`, or the events and counter-events of an `<eventgroup>`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// Its events. There is at least one.
    pub records: Vec<Record>,
    /// Its number in the file, counted from 1.
    pub number: u64,
    /// How many tries the generator needed for it.
    pub trials: f64,
    /// The text of its `<eventgroup>`, if it has one.
    pub(super) notes: Option<Box<Notes>>,
}

impl Group {
    /// The sum of its weights.
    pub fn weight(&self) -> f64 {
        self.records.iter().map(|record| record.event.weight).sum()
    }
}

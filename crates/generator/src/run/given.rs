//! The shower for events that a program has made itself.

use std::io::Read;
use std::path::Path;

use card::Values;
use formats::lhe::Reader;
use kinematics::{Event, Flavour};

use super::matched::Matching;
use super::pass::{Given, Pass};
use super::plan;
use super::stream::pass_warnings;
use crate::input::{Showers, Source};
use crate::{Card, Error};

/// After this many events, a sector or NLL shower that has taken none of their systems refuses the rest.
const EVENTS_TO_TAKE_ONE: u64 = 100;

/// Showers events that the caller supplies, as a run showers those of a Les Houches file.
pub struct EventShower {
    pass: Pass,
    matching: Option<Matching>,
    weight_names: Vec<String>,
    notes: Vec<String>,
    was_matched: Option<bool>,
    done: u64,
    overshoots: u64,
    /// The showers that systems have got, and in how many events.
    showers: Showers,
    counted: u64,
}

impl EventShower {
    /// The shower of a card. Its process and its matching are not used, but for the beams of `pp-z`
    /// and `pp-h`: they serve events that have incoming partons and list no beams of their own.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn new(card: &Card, seed: u64) -> Result<Self, Error> {
        Ok(Self {
            pass: plan::given_pass(card, seed)?,
            matching: None,
            weight_names: plan::reweighted_names(card).collect(),
            notes: notes(card),
            was_matched: None,
            done: 0,
            overshoots: 0,
            showers: Showers::default(),
            counted: 0,
        })
    }

    /// Like [`new`](Self::new), with the card's tree-level matching for those events that are its
    /// Born process. It corrects the shower's branchings, and leaves the weights as they are.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn matched(card: &Card, seed: u64) -> Result<Self, Error> {
        let mut shower = Self::new(card, seed)?;
        shower.matching = Matching::new(card, shower.pass.settings(), seed, &mut shower.notes)?;
        Ok(shower)
    }

    /// The names of the weights that showering adds to an event's own.
    pub fn weight_names(&self) -> &[String] {
        &self.weight_names
    }

    /// What of the card is doubtful, or does not apply to all given events, in sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What is doubtful about its parton densities and its weights so far, in the sentences of a run.
    pub fn warnings(&self) -> Vec<String> {
        [
            pass_warnings(&self.pass, self.overshoots, std::iter::empty()),
            self.showers.warnings(false),
        ]
        .concat()
    }

    /// Which systems of the last event got the global shower in place of the card's, in the sentences
    /// of a run.
    pub fn fallbacks(&self) -> Vec<String> {
        let mut showers = Showers::default();
        showers.count(&self.pass.assignments);
        showers.warnings(false)
    }

    /// What is doubtful about giving it the events of a Les Houches file, in the sentences of a run.
    /// Only the start of the file is read. Its parton densities are compared once ours are loaded.
    ///
    /// # Errors
    /// If the file's header is broken.
    pub fn file_warnings(&self, name: &str, file: impl Read + Send) -> Result<Vec<String>, Error> {
        let reader = Reader::new(file).map_err(|problem| Error::file(Path::new(name), problem))?;
        let (source, known) = (Source::new(name.into(), &reader), self.warnings());
        let matching = self.matching.is_some().then(|| format!(
            "matching.tree ignores the scale of the Born events in {name}, which is right only at leading order"
        ));
        let densities = pass_warnings(&self.pass, self.overshoots, std::iter::once(&source));
        let densities = densities.into_iter().filter(|warning| !known.contains(warning));
        Ok(source.double_counting().into_iter().chain(matching).chain(densities).collect())
    }

    /// The particle that its parton densities are for, if it has loaded any.
    pub fn hadron(&self) -> Option<Flavour> {
        Some(self.pass.pdf()?.particle())
    }

    /// x f(x, q) of a parton in its densities, if it has loaded any.
    pub fn density(&self, parton: Flavour, x: f64, q: f64) -> Option<f64> {
        Some(self.pass.pdf()?.xf(parton, x, q))
    }

    /// Whether the last event was matched, or `None` if no event can be.
    pub fn was_matched(&self) -> Option<bool> {
        self.was_matched
    }

    /// Loads the parton densities, which otherwise waits for the first event with incoming partons.
    ///
    /// # Errors
    /// If this shower would refuse such events.
    pub fn load_densities(&mut self) -> Result<(), Error> {
        self.pass.load_densities().map_err(Error::Option)
    }

    /// How many events it has been given, which with the seed sets the next one's random numbers.
    pub fn position(&self) -> u64 {
        self.done
    }

    /// Goes on as if it had been given this many events.
    pub fn seek(&mut self, position: u64) {
        self.done = position;
    }

    /// Showers the next event, and says how many of its antennae could not radiate.
    ///
    /// # Errors
    /// If it cannot be showered, or if the card names a shower that could take no system of the first
    /// hundred events.
    pub fn shower(&mut self, event: &Event) -> Result<(&Event, usize), Error> {
        self.done = self.done.saturating_add(1);
        if self.counted >= EVENTS_TO_TAKE_ONE {
            plan::refuse_unused(&self.showers)?;
        }
        let (number, pass) = (self.done, &mut self.pass);
        let failure = |problem| Error::Event { number, problem };
        let matched = self.matching.as_mut().map(|it| it.shower(pass, number - 1, event));
        self.was_matched = matched.transpose().map_err(failure)?;
        if self.was_matched != Some(true) {
            pass.generate(number - 1, Some(Given { event, start: None })).map_err(failure)?;
        }
        self.overshoots += pass.outcome.overshoots as u64;
        self.showers.count(&pass.assignments);
        self.counted += u64::from(!pass.assignments.is_empty());
        Ok((&pass.event, pass.outcome.silent_antennae))
    }
}

fn notes(card: &Card) -> Vec<String> {
    let values @ Values { process, shower, .. } = card.central();
    let absences = [
        (shower.split_flavours == 0, "gluons do not split into quarks: shower.split_flavours is 0"),
        (
            process.final_state_only,
            "this shower leaves incoming partons alone: process.final_state_only is set",
        ),
    ];
    let mut notes = values.accuracy_warnings();
    notes.extend(absences.iter().filter(|absence| absence.0).map(|absence| absence.1.into()));
    notes.extend(card.variations().iter().filter(|variation| variation.separate).map(|it| {
        format!("the variation {} needs events of its own, and gets no weight", it.name)
    }));
    notes
}

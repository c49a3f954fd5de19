//! The shower for events that a program has made itself.

use std::io::Read;
use std::path::Path;

use card::{StartAt, Values};
use formats::lhe::Reader;
use kinematics::{Event, Flavour};

use super::hard_event::Jets;
use super::matched::{self, Matching};
use super::pass::Pass;
use super::plan;
use super::stream::pass_warnings;
use crate::input::{self, Showers, Source, Survey, run_card};
use crate::{Card, Error};

/// After this many events, a sector or NLL shower that has taken none of their systems refuses the rest.
const EVENTS_TO_TAKE_ONE: u64 = 100;

/// Showers events that the caller supplies, as a run showers those of a Les Houches file.
pub struct EventShower {
    /// The card's values, and those with the keys that the events' file has given.
    stated: Values,
    values: Values,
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
    /// The shower of a card. Its own process and the matching of that are not used. But protons serve
    /// as the beams of events that have incoming partons and list no beams of their own.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn new(card: &Card, seed: u64) -> Result<Self, Error> {
        Ok(Self {
            stated: plan::given_values(card),
            values: plan::given_values(card),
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
    /// Born process or that of a boson. It corrects the shower's branchings, and leaves the weights as they are.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn matched(card: &Card, seed: u64) -> Result<Self, Error> {
        let mut shower = Self::new(card, seed)?;
        if matched::applies(card.central(), &mut shower.notes) {
            shower.matching = Matching::new(card, shower.pass.settings(), seed, &mut shower.notes)?;
            (shower.stated.matching.tree, shower.values.matching.tree) = (1, 1);
            shower.pass.set_given_values(shower.values.clone());
        }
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

    /// Tells it that the events to come are those of a Les Houches file. It takes from that what a run
    /// would: POWHEG's veto, and the keys of a merging that the card leaves out.
    ///
    /// # Errors
    /// If the file cannot be read, or as a [card's error](Error::Card) if it does not suit the card.
    pub fn expect_file(&mut self, path: &Path) -> Result<(), Error> {
        let mut values = self.stated.clone();
        if values.merges() {
            Survey::new(&[path.into()], &values)?.complete(&mut values)?;
        }
        let file = std::fs::File::open(path).map_err(Error::io(path))?;
        self.expect(values, &path.to_string_lossy(), file)
    }

    /// Likewise for the start of such a file, which cannot give `merging.partons`.
    ///
    /// # Errors
    /// Likewise.
    pub fn expect_header(&mut self, name: &str, file: impl Read + Send) -> Result<(), Error> {
        self.expect(self.stated.clone(), name, file)
    }

    fn expect(
        &mut self,
        mut values: Values,
        name: &str,
        file: impl Read + Send,
    ) -> Result<(), Error> {
        let reader = Reader::new(file).map_err(|problem| Error::file(Path::new(name), problem))?;
        if values.merges() {
            let is_powheg = run_card::powheg(reader.preamble()).is_some();
            input::check_mergeable(&Source::new(name.into(), &reader), is_powheg)?;
            input::complete_from_cut(run_card::cut(reader.preamble()), &mut values)?;
            values.merging()?;
        }
        input::complete_from_powheg(reader.preamble(), &mut values);
        self.pass.set_given_values(values.clone());
        self.values = values;
        Ok(())
    }

    /// Whether it merges, and so changes the weights and the cross section of its events.
    pub fn merges(&self) -> bool {
        self.values.merges()
    }

    /// Whether it radiates the photons of this species, so that no other shower may.
    pub fn has_photons_of(&self, flavour: Flavour) -> bool {
        self.values.photons().is_some_and(|photons| photons.showers(flavour))
    }

    /// Whether a trial of the last event was likelier than its bound, which its weight makes up for.
    pub fn has_overshot(&self) -> bool {
        self.pass.outcome.overshoots > 0
    }

    /// The card's matching, unless a merging or POWHEG makes the hard jets.
    fn has_matching(&self) -> bool {
        self.values.matching.tree > 0
            && !self.merges()
            && self.values.process.start != StartAt::Powheg
    }

    /// What is doubtful about giving it the events of a Les Houches file, in the sentences of a run.
    /// Only the start of the file is read. Its parton densities are compared once ours are loaded.
    ///
    /// # Errors
    /// If the file's header is broken.
    pub fn file_warnings(&self, name: &str, file: impl Read + Send) -> Result<Vec<String>, Error> {
        let reader = Reader::new(file).map_err(|problem| Error::file(Path::new(name), problem))?;
        let (source, known) = (Source::new(name.into(), &reader), self.warnings());
        let matching = self.has_matching().then(|| format!(
            "matching.tree ignores the scale of the Born events in {name}, which is right only at leading order"
        ));
        let densities = pass_warnings(&self.pass, self.overshoots, std::iter::once(&source));
        let densities = densities.into_iter().filter(|warning| !known.contains(warning));
        Ok(source
            .double_counting(&self.values)
            .into_iter()
            .chain(matching)
            .chain(densities)
            .collect())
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

    /// Showers the next event, and says how many of its antennae could not radiate. One that a
    /// merging vetoes comes back with the weight 0: leave it out, but count it in the cross section.
    ///
    /// # Errors
    /// If it cannot be showered. The error is the card's if that lacks a key of its merging, or names a shower that could take no system of the first
    /// hundred events.
    pub fn shower(&mut self, event: &Event) -> Result<(&Event, usize), Error> {
        self.done = self.done.saturating_add(1);
        if self.counted >= EVENTS_TO_TAKE_ONE {
            plan::refuse_unused(&self.showers)?;
        }
        self.values.merging()?;
        let (has_matching, number) = (self.has_matching(), self.done);
        let pass = &mut self.pass;
        let failure = |problem| Error::Event { number, problem };
        let matched = self
            .matching
            .as_mut()
            .filter(|_| has_matching)
            .map(|it| it.shower(pass, number - 1, event));
        let has_decay = matched.transpose().map_err(failure)? == Some(true);
        if !has_decay {
            pass.generate(number - 1, Some(event.into())).map_err(failure)?;
        }
        self.was_matched =
            has_matching.then_some(has_decay || matches!(pass.jets, Jets::Matched(true)));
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

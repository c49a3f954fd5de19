//! Events one at a time, for programs that analyse them themselves.

use formats::lhe::Header;
use kinematics::Event;

use super::pass::Pass;
use super::{Options, plan};
use crate::input::Input;
use crate::slice::Slice;
use crate::{Card, Error};

/// The events that a [`Run`](crate::Run) with the same card and seed makes.
pub struct EventStream {
    pass: Pass,
    input: Option<Input>,
    header: Header,
    slice: Slice,
    done: u64,
}

impl EventStream {
    /// The stream for a card. Of the options it uses the events, the seed and the shard.
    ///
    /// # Errors
    /// If the card or its file cannot be used.
    pub fn new(card: &Card, options: &Options) -> Result<Self, Error> {
        let (input, pass) =
            (plan::open_input(card)?, plan::central_pass(card, options.seed, false)?);
        let header = plan::header(card, input.as_ref(), &pass);
        Ok(Self { pass, input, header, slice: options.slice(card)?, done: 0 })
    }

    /// The names of the events' named weights. Variations with events of their own have none.
    pub fn weight_names(&self) -> &[String] {
        &self.header.weight_names
    }

    /// The beams, processes and weights of the events. Only a file's has a cross section.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The next event, or `None` after the last.
    ///
    /// # Errors
    /// If an event cannot be read or showered.
    pub fn next_event(&mut self) -> Result<Option<&Event>, Error> {
        if self.slice.len().is_some_and(|len| self.done >= len) {
            return Ok(None);
        }
        let index = self.slice.index(self.done);
        self.done += 1;
        let record = match &mut self.input {
            Some(input) => match input.event(index)? {
                Some(record) => Some(record),
                None => return Ok(None),
            },
            None => None,
        };
        let origin = self.input.as_ref().map(|input| input.path.as_path());
        self.pass.generate_or_locate(index, origin.zip(record.as_ref()))?;
        Ok(Some(&self.pass.event))
    }
}

/// Showers events that the caller supplies, as a run showers those of a Les Houches file.
pub struct EventShower {
    pass: Pass,
    weight_names: Vec<String>,
    done: u64,
}

impl EventShower {
    /// The shower of a card. Its process and its matching are not used.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn new(card: &Card, seed: u64) -> Result<Self, Error> {
        let card = Card(card.0.clone().for_given_events());
        let pass = plan::central_pass(&card, seed, false)?;
        Ok(Self { pass, weight_names: plan::reweighted_names(&card).collect(), done: 0 })
    }

    /// The names of the weights that showering adds to an event's own.
    pub fn weight_names(&self) -> &[String] {
        &self.weight_names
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
    /// If it cannot be showered.
    pub fn shower(&mut self, event: &Event) -> Result<(&Event, usize), Error> {
        self.done = self.done.saturating_add(1);
        let number = self.done;
        self.pass
            .generate(number - 1, Some(event))
            .map_err(|problem| Error::Event { number, problem })?;
        Ok((&self.pass.event, self.pass.outcome.silent_antennae))
    }
}

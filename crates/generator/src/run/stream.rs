//! Events one at a time, for programs that analyse them themselves.

use std::collections::VecDeque;

use formats::lhe::{Header, Preamble};
use kinematics::Event;

use super::pass::{Given, Pass};
use super::{Options, plan};
use crate::input::{Entry, Input, Source, Tally, with_share};
use crate::results::{Densities, overshoot_warning};
use crate::slice::Slice;
use crate::{Card, Error};

/// The events that a [`Run`](crate::Run) with the same card and seed makes.
pub struct EventStream {
    pass: Pass,
    input: Option<Input>,
    header: Header,
    slice: Slice,
    done: u64,
    max_bad_events: u64,
    tally: Tally,
    usable: u64,
    overshoots: u64,
    /// The last event of a file, and the rest of its group.
    group: VecDeque<Event>,
}

impl EventStream {
    /// The stream for a card. Of the options it uses the events, the seed and the shard.
    ///
    /// # Errors
    /// If the card or its file cannot be used.
    pub fn new(card: &Card, options: &Options) -> Result<Self, Error> {
        let input = plan::open_input(card)?;
        let pass = plan::central_pass(card, input.as_ref(), options.seed, false)?;
        let header = plan::header(card, input.as_ref(), &pass);
        let (slice, max_bad_events) = (options.slice(card)?, card.central().process.max_bad_events);
        let (done, tally, usable, overshoots, group) = Default::default();
        Ok(Self {
            pass,
            input,
            header,
            slice,
            done,
            max_bad_events,
            tally,
            usable,
            overshoots,
            group,
        })
    }

    /// The names of the events' named weights. Variations with events of their own have none.
    pub fn weight_names(&self) -> &[String] {
        &self.header.weight_names
    }

    /// The beams, processes and weights of the events. Only a file's has a cross section.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The text before the events of the first file that is read, with its SLHA blocks.
    pub fn preamble(&self) -> Option<&Preamble> {
        self.input.as_ref().map(|input| &input.preamble)
    }

    /// The last event's index in the sequence of all shards. The events of a group share theirs.
    pub fn index(&self) -> u64 {
        self.slice.index(self.done.saturating_sub(1))
    }

    /// What is doubtful about the events so far, in the sentences of a run.
    pub fn warnings(&self) -> Vec<String> {
        let files = || self.input.iter().flat_map(Input::sources);
        let mut warnings = pass_warnings(&self.pass, self.overshoots, files());
        warnings.extend(files().find_map(Source::double_counting));
        warnings.extend(self.tally.warnings(self.usable));
        warnings
    }

    /// The next event, or `None` after the last. An event group comes one event at a time.
    ///
    /// # Errors
    /// If an event cannot be read or showered, and no more may be skipped.
    pub fn next_event(&mut self) -> Result<Option<&Event>, Error> {
        self.group.pop_front();
        while self.group.is_empty() && self.slice.len().is_none_or(|len| self.done < len) {
            let index = self.slice.index(self.done);
            let Some(input) = &mut self.input else {
                self.done += 1;
                self.pass
                    .generate(index, None)
                    .map_err(|problem| Error::Event { number: index + 1, problem })?;
                self.overshoots += self.pass.outcome.overshoots as u64;
                return Ok(Some(&self.pass.event));
            };
            let Some(entry) = input.entry(index)? else { break };
            self.done += 1;
            if let Err(problem) = self.shower_group(&entry) {
                self.group.clear();
                self.tally.skip(&entry.path, &problem, self.max_bad_events)?;
            }
        }
        Ok(self.group.front())
    }

    fn shower_group(&mut self, entry: &Entry) -> Result<(), String> {
        let (group, mut silent_antennae) = (entry.group.as_ref()?, 0);
        for record in &group.records {
            let showered = self.pass.generate(entry.stream, Some(record.into()));
            showered.map_err(|problem| entry.locate(record, &problem))?;
            silent_antennae += self.pass.outcome.silent_antennae as u64;
            self.overshoots += self.pass.outcome.overshoots as u64;
            self.group.push_back(with_share(&self.pass.event, entry.share));
        }
        self.tally.count(group, &self.header.weight_names, silent_antennae);
        self.usable += 1;
        Ok(())
    }
}

fn pass_warnings<'a>(
    pass: &Pass,
    overshoots: u64,
    files: impl Iterator<Item = &'a Source>,
) -> Vec<String> {
    let densities = pass.pdf().map(|pdf| Densities::of(pdf).warnings(files));
    densities.into_iter().flatten().chain(overshoot_warning(overshoots)).collect()
}

/// Showers events that the caller supplies, as a run showers those of a Les Houches file.
pub struct EventShower {
    pass: Pass,
    weight_names: Vec<String>,
    done: u64,
    overshoots: u64,
}

impl EventShower {
    /// The shower of a card. Its process and its matching are not used, but for the beams of `pp-z`
    /// and `pp-h`: they serve events that have incoming partons and list no beams of their own.
    ///
    /// # Errors
    /// If the card cannot be used.
    pub fn new(card: &Card, seed: u64) -> Result<Self, Error> {
        let pass = plan::given_pass(card, seed)?;
        Ok(Self {
            pass,
            weight_names: plan::reweighted_names(card).collect(),
            done: 0,
            overshoots: 0,
        })
    }

    /// The names of the weights that showering adds to an event's own.
    pub fn weight_names(&self) -> &[String] {
        &self.weight_names
    }

    /// What is doubtful about its parton densities and its weights so far, in the sentences of a run.
    pub fn warnings(&self) -> Vec<String> {
        pass_warnings(&self.pass, self.overshoots, std::iter::empty())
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
            .generate(number - 1, Some(Given { event, start: None }))
            .map_err(|problem| Error::Event { number, problem })?;
        self.overshoots += self.pass.outcome.overshoots as u64;
        Ok((&self.pass.event, self.pass.outcome.silent_antennae))
    }
}

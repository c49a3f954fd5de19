//! Events one at a time, for programs that analyse them themselves.

use std::collections::VecDeque;

use formats::lhe::{Header, Preamble};
use kinematics::{Event, Flavour};
use observables::{Estimate, Weights};

use super::pass::Pass;
use super::survivors::{self, Survivors};
use super::{Options, plan};
use crate::input::{Entry, Input, Source, Tally, with_share};
use crate::results::{Densities, InputSummary, Sample, overshoot_warning};
use crate::slice::Slice;
use crate::{Card, Error};

/// The events that a [`Run`](crate::Run) with the same card and seed writes.
pub struct EventStream {
    card: Card,
    pass: Pass,
    input: Option<Input>,
    header: Header,
    slice: Slice,
    done: u64,
    max_bad_events: u64,
    tally: Tally,
    /// The central and the named weights so far, for each of the samples that add.
    sums: Vec<(Sample, Vec<Weights>)>,
    /// For each sample of a merging, the factor on the weights that are given out.
    factors: Vec<f64>,
    /// The samples and indices of the unusable events.
    skipped: Vec<(usize, u64)>,
    overshoots: u64,
    /// The last event of a file, and the rest of its group, each with its [`changed_flavours`](Self::changed_flavours).
    group: VecDeque<(Event, Vec<Flavour>)>,
}

impl EventStream {
    /// The stream for a card. Of the options it uses the events, the seed and the shard.
    ///
    /// # Errors
    /// If the card or its file cannot be used.
    pub fn new(card: &Card, options: &Options) -> Result<Self, Error> {
        let (slice, max_bad_events) = (options.slice(card)?, card.central().process.max_bad_events);
        let (card, opened) = plan::open(card, slice)?;
        let (files, input) = opened.unzip();
        let pass = plan::central_pass(&card, input.as_ref(), options.seed, false)?;
        let (mut header, mut factors) = (plan::header(&card, input.as_ref(), &pass), Vec::new());
        let named_weights = header.weight_names.len();
        if let Some(files) = files {
            plan::check_showers(&card, &files, std::slice::from_ref(&pass))?;
            if card.central().merges() {
                let survivors =
                    Survivors::count(files.open(slice)?, &pass, named_weights, options.threads()?);
                survivors.describe(&mut header);
                factors = survivors.factors();
            }
        }
        let sample = Sample::new(card.central(), pass.mixture().map(|(shares, _)| shares));
        let sums = vec![(sample, vec![Weights::default(); named_weights]); factors.len().max(1)];
        let (done, tally, skipped, overshoots, group) = Default::default();
        Ok(Self {
            card,
            pass,
            input,
            header,
            slice,
            done,
            max_bad_events,
            tally,
            sums,
            factors,
            skipped,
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
        self.input.as_ref().map(Input::preamble)
    }

    /// The last event's index in the sequence of all shards. The events of a group share theirs.
    pub fn index(&self) -> u64 {
        self.slice.index(self.done.saturating_sub(1))
    }

    /// The flavours that entered the hard process of a file's last event, or none if its incoming
    /// particles still have them.
    pub fn changed_flavours(&self) -> &[Flavour] {
        self.group.front().map_or(&[], |(_, flavours)| flavours)
    }

    /// What is doubtful about the events so far, in the sentences of a run.
    pub fn warnings(&self) -> Vec<String> {
        let files = || self.input.iter().flat_map(Input::sources);
        let mut warnings = pass_warnings(&self.pass, self.overshoots, files());
        warnings.extend(files().find_map(|source| source.double_counting(self.card.central())));
        warnings.extend(self.tally.warnings(self.events().iter().sum()));
        warnings
    }

    /// The cross section of the events so far, as a run of those would give it.
    pub fn cross_section(&self) -> Estimate {
        let given = self.summary().and_then(|files| files.given_cross_section());
        let means = self.sums.iter().map(|(sample, _)| sample.mean_weight());
        given.unwrap_or_else(|| self.scaling()(survivors::sum(means)))
    }

    /// Likewise for each named weight.
    pub fn named_cross_sections(&self) -> Vec<Estimate> {
        let mean =
            |place: usize| survivors::sum(self.sums.iter().map(|(_, named)| named[place].mean()));
        (0..self.weight_names().len()).map(mean).map(self.scaling()).collect()
    }

    /// How many events of each sample have been used.
    fn events(&self) -> Vec<u64> {
        self.sums.iter().map(|(sample, _)| sample.events()).collect()
    }

    fn summary(&self) -> Option<InputSummary> {
        let readings = self.input.as_ref()?.readings(&self.events(), &self.skipped);
        Some(InputSummary { readings, tally: self.tally.clone() })
    }

    /// From a mean weight to its cross section.
    fn scaling(&self) -> impl Fn(Estimate) -> Estimate {
        let (factor, factor_error) =
            self.summary().map_or((1.0, 0.0), |files| files.factor(&self.sums[0].0.weights()));
        move |Estimate { value, error }| Estimate {
            value: factor * value,
            error: factor.abs() * error.hypot(factor_error * value),
        }
    }

    /// The next event, or `None` after the last. An event group comes one event at a time.
    ///
    /// # Errors
    /// If an event cannot be read or showered, and no more may be skipped.
    pub fn next_event(&mut self) -> Result<Option<&Event>, Error> {
        self.group.pop_front();
        let len = self.input.as_ref().map_or(self.slice.len(), Input::len);
        while self.group.is_empty() && len.is_none_or(|len| self.done < len) {
            let Some(input) = &mut self.input else {
                let (index, (sample, named)) = (self.slice.index(self.done), &mut self.sums[0]);
                let coming = self.done..self.slice.len().unwrap_or(u64::MAX);
                self.pass.look_ahead(coming.map(|place| (self.slice.index(place), None)));
                self.done += 1;
                self.pass
                    .generate(index, None)
                    .map_err(|problem| Error::Event { number: index + 1, problem })?;
                self.overshoots += self.pass.outcome.overshoots as u64;
                sample.terms[self.pass.term].weights.fill(self.pass.event.weight);
                for (sums, &weight) in named.iter_mut().zip(&self.pass.event.named_weights) {
                    sums.fill(weight);
                }
                return Ok(Some(&self.pass.event));
            };
            let Some(entry) = input.next_entry()? else {
                let showers = Some(&self.tally.showers).filter(|_| plan::reads_pipe(&self.card));
                return showers.map_or(Ok(()), plan::refuse_unused).map(|()| None);
            };
            self.done += 1;
            if let Err(problem) = self.shower_group(&entry) {
                self.group.clear();
                self.skipped.push((entry.sample, entry.index));
                self.tally.skip(&entry.path, &problem, self.max_bad_events)?;
            }
        }
        Ok(self.group.front().map(|(event, _)| event))
    }

    fn shower_group(&mut self, entry: &Entry) -> Result<(), String> {
        let (group, mut silent_antennae) = (entry.group.as_ref()?, 0);
        entry.check_mergeable(self.card.central().merges())?;
        for record in &group.records {
            let showered = self.pass.generate(entry.stream, Some(record.into()));
            showered.map_err(|problem| entry.locate(record, &problem))?;
            silent_antennae += self.pass.outcome.silent_antennae as u64;
            self.overshoots += self.pass.outcome.overshoots as u64;
            self.pass.add_to(&mut self.tally);
            let is_changed = incoming(&record.event).ne(incoming(&self.pass.event));
            let flavours = incoming(&record.event).filter(|_| is_changed).collect();
            self.group.push_back((with_share(&self.pass.event, entry.share), flavours));
        }
        self.tally.count(group, &self.header.weight_names, silent_antennae);
        let (sample, named) = &mut self.sums[entry.sample];
        sample.terms[0].weights.fill(self.group.iter().map(|(event, _)| event.weight).sum());
        for (place, sums) in named.iter_mut().enumerate() {
            sums.fill(self.group.iter().filter_map(|(its, _)| its.named_weights.get(place)).sum());
        }
        if self.pass.is_vetoed() {
            self.group.clear();
        }
        if let Some(((event, _), &factor)) =
            self.group.front_mut().zip(self.factors.get(entry.sample))
        {
            *event = with_share(event, factor);
        }
        Ok(())
    }
}

fn incoming(event: &Event) -> impl Iterator<Item = Flavour> {
    event.incoming().map(|its| its.flavour)
}

pub(super) fn pass_warnings<'a>(
    pass: &Pass,
    overshoots: u64,
    files: impl Iterator<Item = &'a Source>,
) -> Vec<String> {
    let densities = pass.pdf().map(|pdf| Densities::of(pdf).warnings(files));
    densities.into_iter().flatten().chain(overshoot_warning(overshoots)).collect()
}

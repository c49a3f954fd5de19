//! The files of a run as samples whose cross sections add. Only a merging has more than one.

use std::path::PathBuf;

use card::{CardError, StartAt, Values};
use formats::lhe::{Header, Preamble};
use observables::{Estimate, Weights};

use super::run_card;
use super::sequence::{Entry, Sequence};
use super::source::{Convention, Reading, Source};
use super::survey::Survey;
use super::tally::Tally;
use crate::results::InputSummary;
use crate::slice::Slice;
use crate::{Card, Error};

/// The events that a run takes from its files. The samples take turns, so that any part of the run is a
/// fair mix.
pub(crate) struct Input {
    samples: Vec<SampleFiles>,
}

/// Files that are averaged.
struct SampleFiles {
    sequence: Sequence,
    /// How many events they have, which sets their turns.
    size: u64,
    /// The factor that makes the mean weight their cross section, in a merging.
    unit: f64,
    slice: Slice,
    /// The places of that slice that have been given out, and whether any are left.
    taken: u64,
    has_more: bool,
}

/// The files of a card, once it is known which of them add.
pub(crate) struct Files {
    paths: Vec<PathBuf>,
    survey: Option<Survey>,
}

impl Files {
    /// The files that a card reads, and that card with the keys of a merging that they give.
    pub(crate) fn of(card: &Card) -> Result<(Self, Card), Error> {
        let paths = card.central().process.file.clone();
        if paths.is_empty() {
            let problem = "is needed with process.kind = \"lhe\"";
            return Err(CardError::value("process.file", problem).into());
        }
        let survey =
            card.central().merges().then(|| Survey::new(&paths, card.central())).transpose()?;
        let card =
            survey.as_ref().map_or(Ok(card.clone()), |it| card.changed(|its| it.complete(its)))?;
        Ok((Self { paths, survey }, card))
    }

    /// Opens them for a run that takes this slice of their events.
    pub(crate) fn open(&self, slice: Slice) -> Result<Input, Error> {
        let Some(survey) = &self.survey else {
            let sequence = Sequence::open(&self.paths, None, None)?;
            return Ok(Input { samples: vec![SampleFiles::new(sequence, 1, slice)] });
        };
        let all = survey.samples();
        let size: u64 = all.iter().flatten().map(|file| file.events).sum();
        let (mut samples, mut before) = (Vec::<SampleFiles>::new(), 0);
        for files in all {
            let paths: Vec<PathBuf> = files.iter().map(|file| file.path.clone()).collect();
            let first = samples.first().map(|first| &first.sequence);
            let open = || Sequence::open(&paths, Some(&files[0].contents), first);
            let own: u64 = files.iter().map(|file| file.events).sum();
            let part = |total: u64, events| {
                (u128::from(total) * u128::from(events) / u128::from(size)) as u64
            };
            let total =
                slice.total.map(|total| (part(total, before + own) - part(total, before)).max(1));
            let sample = SampleFiles::new(open()?, own, Slice { total, ..slice });
            let has_pb = sample.sequence.first().convention() == Convention::MeanWeight;
            let unit = if has_pb { 1.0 } else { unit(open()?) };
            samples.push(SampleFiles { unit, ..sample });
            before += own;
        }
        Ok(Input { samples })
    }
}

/// The factor that makes the mean weight of a whole sequence its cross section.
fn unit(mut sequence: Sequence) -> f64 {
    let (mut weights, mut tally, mut count) = (Weights::default(), Tally::default(), 0);
    // The run itself reports a broken file.
    while let Ok(Some(entry)) = sequence.entry(count) {
        if let Ok(group) = &entry.group {
            weights.fill(entry.share * group.weight());
            tally.trials += group.trials;
        }
        count += 1;
    }
    let readings = sequence.readings(Slice::default(), count, &[]);
    InputSummary { readings, tally }.factor_to_pb(&weights).0
}

impl SampleFiles {
    fn new(sequence: Sequence, size: u64, slice: Slice) -> Self {
        Self { sequence, size, unit: 1.0, slice, taken: 0, has_more: slice.len() != Some(0) }
    }

    /// How far through its events it is, halfway through the next one.
    fn progress(&self) -> f64 {
        (self.taken as f64 + 0.5) / self.size as f64
    }
}

impl Input {
    /// Those of the first file.
    pub(crate) fn header(&self) -> &Header {
        &self.samples[0].sequence.header
    }

    pub(crate) fn preamble(&self) -> &Preamble {
        &self.samples[0].sequence.preamble
    }

    /// The first file of each sample, and the slice that the run takes of that sample.
    pub(crate) fn samples(&self) -> impl Iterator<Item = (&Source, Slice)> {
        self.samples.iter().map(|sample| (sample.sequence.first(), sample.slice))
    }

    /// The files that have been reached.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        self.samples.iter().flat_map(|sample| sample.sequence.sources())
    }

    /// The one sequence of a run that merges nothing.
    pub(crate) fn unmerged(&self) -> Option<&Sequence> {
        Some(&self.samples[0].sequence).filter(|sequence| sequence.first().contents.is_none())
    }

    /// How many events it gives, unless it reads its files to their ends.
    pub(crate) fn len(&self) -> Option<u64> {
        self.samples.iter().map(|sample| sample.slice.len()).sum()
    }

    /// The next event, or `None` after the last.
    pub(crate) fn next_entry(&mut self) -> Result<Option<Entry>, Error> {
        loop {
            let left = self.samples.iter_mut().enumerate().filter(|(_, sample)| sample.has_more);
            let Some((place, sample)) =
                left.min_by(|(_, a), (_, b)| a.progress().total_cmp(&b.progress()))
            else {
                return Ok(None);
            };
            let entry = sample.sequence.entry(sample.slice.index(sample.taken))?;
            sample.taken += 1;
            sample.has_more = entry.is_some() && sample.slice.len() != Some(sample.taken);
            if let Some(entry) = entry {
                return Ok(Some(Entry {
                    sample: place,
                    share: sample.unit * entry.share,
                    ..entry
                }));
            }
        }
    }

    /// What a run took from each file, if it has used so many `events` of each sample, and has `skipped`
    /// those of these samples and indices.
    pub(crate) fn readings(&self, events: &[u64], skipped: &[(usize, u64)]) -> Vec<Reading> {
        let of_sample = |(place, (sample, events)): (usize, (&SampleFiles, &u64))| {
            let own: Vec<u64> =
                skipped.iter().filter(|its| its.0 == place).map(|its| its.1).collect();
            sample.sequence.readings(sample.slice, events + own.len() as u64, &own)
        };
        self.samples.iter().zip(events).enumerate().flat_map(of_sample).collect()
    }

    /// A first cross section for the central weight, and for each named one.
    pub(crate) fn first_estimates(&self) -> Vec<Estimate> {
        self.samples[0].sequence.first_estimates()
    }
}

/// Gives the keys of POWHEG's veto what a file's header says.
pub(crate) fn complete_from_powheg(preamble: &Preamble, values: &mut Values) {
    if values.process.start == StartAt::Auto
        && !values.merges()
        && run_card::powheg(preamble).is_some()
    {
        values.process.start = StartAt::Powheg;
    }
    if values.process.start == StartAt::Powheg {
        values.process.powheg_decays.get_or_insert(run_card::powheg_decays(preamble));
    }
}

//! What a thread does with a chunk: it showers, measures and formats each event.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use card::Values;
use formats::lhe::Record;
use kinematics::{Event, Particle};
use observables::{Analyser, Measurement};

use super::chunk::Chunk;
use super::hard_event::Given;
use super::pass::Pass;
use super::plan::Column;
use crate::Error;
use crate::input::{Entry, Tally, with_share};
use crate::output::{Block, Format};
use crate::results::{Densities, Sample};
use crate::slice::Slice;

/// What became of a chunk.
pub(crate) struct Product {
    /// For each of the samples that add, and in it for each prediction.
    pub(crate) samples: Vec<Vec<Sample>>,
    /// For each event file.
    pub(crate) blocks: Vec<Block>,
    /// Of the usable events that came in.
    pub(crate) tally: Tally,
    pub(crate) unusable: Vec<Unusable>,
    pub(crate) overshoots: u64,
    /// Whether a written event has a charm or bottom quark without a mass.
    pub(crate) has_massless_heavy_quark: bool,
    /// What ended the chunk early. The rest holds the events before it.
    pub(crate) failure: Option<Error>,
}

/// An event of a file that cannot be read or showered.
pub(crate) struct Unusable {
    /// Its sample, and its index there.
    pub(crate) place: (usize, u64),
    pub(crate) path: Arc<Path>,
    pub(crate) problem: String,
}

/// All that a thread needs to turn chunks into products.
#[derive(Clone)]
pub(crate) struct Worker<'a> {
    pub(crate) passes: Vec<Pass>,
    pub(crate) analyser: Option<Analyser>,
    pub(crate) columns: &'a [Column],
    pub(crate) empty: &'a [Vec<Sample>],
    /// For each sample of a merging, the factor on the weights that are written.
    pub(crate) written_factors: &'a [f64],
    pub(crate) formats: &'a [Format],
    pub(crate) weight_names: &'a [String],
    pub(crate) slice: Slice,
    pub(crate) max_bad_events: u64,
}

/// The analyser for a card's observables, if it has any.
pub(crate) fn analyser(values: &Values) -> Option<Analyser> {
    let (observables, has_jet_rates) = (values.observables(), values.y_cuts().is_some());
    let analyser = Analyser::new(&observables);
    if has_jet_rates {
        Some(analyser.with_jet_rates())
    } else {
        (!observables.is_empty()).then_some(analyser)
    }
}

/// The random streams and events of some entries, up to a group or an event that cannot be read.
#[inline]
pub(super) fn single_events(entries: &[Entry]) -> impl Iterator<Item = (u64, Option<Given<'_>>)> {
    entries.iter().map_while(|entry| {
        let [record] = &entry.group.as_ref().ok()?.records[..] else { return None };
        Some((entry.stream, Some(record.into())))
    })
}

fn is_massless_heavy_quark(particle: &Particle) -> bool {
    particle.mass == 0.0 && matches!(particle.flavour.pdg().unsigned_abs(), 4 | 5)
}

impl Worker<'_> {
    pub(crate) fn process(&mut self, chunk: Chunk) -> Product {
        let mut product = Product {
            samples: self.empty.to_vec(),
            blocks: self.formats.iter().map(Format::block).collect(),
            tally: Tally::default(),
            unusable: Vec::new(),
            overshoots: 0,
            has_massless_heavy_quark: false,
            failure: chunk.failure,
        };
        let mut measurements = vec![Measurement::default(); self.passes.len()];
        let mut entries = chunk.entries.iter();
        for place in chunk.places.clone() {
            let index = self.slice.index(place);
            self.look_ahead(place..chunk.places.end, entries.as_slice());
            let Some(entry) = entries.next() else {
                if let Err(problem) = self.make(index, None, &mut measurements, &mut product) {
                    product.failure = Some(Error::Event { number: index + 1, problem });
                    break;
                }
                self.keep(index, None, &measurements, &mut product);
                continue;
            };
            if let Err(problem) = self.given(index, entry, &mut measurements, &mut product) {
                let place = (entry.sample, entry.index);
                product.unusable.push(Unusable { place, path: entry.path.clone(), problem });
                if product.unusable.len() as u64 > self.max_bad_events {
                    break;
                }
            }
        }
        for (format, block) in self.formats.iter().zip(&mut product.blocks) {
            format.seal(block);
        }
        // A pass may load its densities only when an event needs them.
        for (sample, column) in
            product.samples.iter_mut().flat_map(|its| its.iter_mut().zip(self.columns))
        {
            let pdf = self.passes[column.pass].pdf().filter(|_| column.named_weight.is_none());
            sample.densities = pdf.map(Densities::of);
        }
        product
    }

    /// Tells the passes what is left of a chunk.
    #[inline]
    fn look_ahead(&mut self, places: Range<u64>, entries: &[Entry]) {
        for pass in &mut self.passes {
            if entries.is_empty() {
                pass.look_ahead(places.clone().map(|place| (self.slice.index(place), None)));
            } else {
                pass.look_ahead(single_events(entries));
            }
        }
    }

    /// Makes and measures an event in every pass.
    #[inline]
    fn make(
        &mut self,
        stream: u64,
        given: Option<&Record>,
        measurements: &mut [Measurement],
        product: &mut Product,
    ) -> Result<(), String> {
        for (pass, measurement) in self.passes.iter_mut().zip(measurements) {
            pass.generate(stream, given.map(Into::into))?;
            product.overshoots += pass.outcome.overshoots as u64;
            if let Some(analyser) = &mut self.analyser {
                *measurement = if pass.is_vetoed() {
                    Measurement::default()
                } else {
                    analyser.measure(&pass.event)
                };
            }
        }
        Ok(())
    }

    /// A prediction's weight in the last event, and the factor that the shower gave it.
    #[inline]
    fn weight(&self, column: &Column) -> (f64, Option<f64>) {
        let pass = &self.passes[column.pass];
        let weight =
            column.named_weight.map_or(pass.event.weight, |place| pass.event.named_weights[place]);
        (weight, column.variation.map(|place| pass.variation_factors()[place]))
    }

    /// Adds the last event to the samples and the files.
    #[inline]
    fn keep(
        &self,
        index: u64,
        entry: Option<&Entry>,
        measurements: &[Measurement],
        product: &mut Product,
    ) {
        let (place, share) = entry.map_or((0, 1.0), |entry| (entry.sample, entry.share));
        let samples = &mut product.samples[place];
        for (sample, column) in samples.iter_mut().zip(self.columns) {
            let (pass, (weight, factor)) = (&self.passes[column.pass], self.weight(column));
            sample.fill(pass.term, share * weight, factor, &measurements[column.pass]);
            if let Some(merged) = pass.merged() {
                sample.note_multiplicity(merged.extra_partons, share * weight, merged.is_vetoed);
            }
        }
        if self.analyser.is_some() {
            let weighted = |its: &Column| (&measurements[its.pass], share * self.weight(its).0);
            for (sample, column) in samples.iter_mut().zip(self.columns).skip(1) {
                sample.pair(weighted(&self.columns[0]), weighted(column));
            }
        }
        let central = &self.passes[0];
        if self.formats.is_empty() || central.is_vetoed() {
            return;
        }
        if let Some(factor) = self.written_factors.get(place) {
            self.write(index, &[with_share(&central.event, factor * share)], entry, 1.0, product);
        } else {
            self.write(index, std::slice::from_ref(&central.event), entry, share, product);
        }
    }

    fn write(
        &self,
        index: u64,
        events: &[Event],
        entry: Option<&Entry>,
        share: f64,
        product: &mut Product,
    ) {
        let given = entry.and_then(|entry| entry.group.as_ref().ok());
        for (format, block) in self.formats.iter().zip(&mut product.blocks) {
            format.push(block, index, events, given, share);
            product.has_massless_heavy_quark |=
                events.iter().flat_map(Event::final_state).any(is_massless_heavy_quark);
        }
    }

    /// Showers an event of a file. A group is kept whole or not at all, and its events have the same
    /// random numbers, so that they go on cancelling.
    fn given(
        &mut self,
        index: u64,
        entry: &Entry,
        measurements: &mut [Measurement],
        product: &mut Product,
    ) -> Result<(), String> {
        let group = entry.group.as_ref()?;
        let merges = !self.empty[0][0].multiplicities.is_empty();
        entry.check_mergeable(merges)?;
        let (mut silent_antennae, mut events, mut fills) = (0, Vec::new(), Vec::new());
        for record in &group.records {
            self.make(entry.stream, Some(record), measurements, product)
                .map_err(|problem| entry.locate(record, &problem))?;
            silent_antennae += self.passes[0].outcome.silent_antennae as u64;
            self.passes[0].add_to(&mut product.tally);
            if group.records.len() == 1 {
                self.keep(index, Some(entry), measurements, product);
            } else {
                events.push(self.passes[0].event.clone());
                fills.resize(self.columns.len(), (Vec::new(), None));
                for ((fills, factor), column) in fills.iter_mut().zip(self.columns) {
                    let (weight, its_factor) = self.weight(column);
                    fills.push((measurements[column.pass], entry.share * weight));
                    *factor = factor.or(its_factor);
                }
            }
        }
        if !events.is_empty() {
            for (sample, (fills, factor)) in product.samples[entry.sample].iter_mut().zip(&fills) {
                sample.fill_group(fills, *factor);
            }
            self.write(index, &events, Some(entry), entry.share, product);
        }
        product.tally.count(group, self.weight_names, silent_antennae);
        Ok(())
    }
}

//! What a thread does with a chunk: it showers, measures and formats each event.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use card::Values;
use formats::lhe::{Group, Record};
use kinematics::{Event, Particle};
use observables::{Analyser, Measurement};

use super::chunk::Chunk;
use super::pass::Pass;
use super::plan::Column;
use crate::Error;
use crate::input::{Entry, Tally};
use crate::output::{Block, Format};
use crate::results::{Densities, Sample};
use crate::slice::Slice;

/// What became of a chunk.
pub(crate) struct Product {
    /// For each prediction.
    pub(crate) samples: Vec<Sample>,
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
    pub(crate) index: u64,
    pub(crate) path: Arc<Path>,
    pub(crate) problem: String,
}

/// All that a thread needs to turn chunks into products.
#[derive(Clone)]
pub(crate) struct Worker<'a> {
    pub(crate) passes: Vec<Pass>,
    pub(crate) analyser: Option<Analyser>,
    pub(crate) columns: &'a [Column],
    pub(crate) empty: &'a [Sample],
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
                self.keep(index, None, 1.0, &measurements, &mut product);
                continue;
            };
            if let Err(problem) = self.given(index, entry, &mut measurements, &mut product) {
                product.unusable.push(Unusable { index, path: entry.path.clone(), problem });
                if product.unusable.len() as u64 > self.max_bad_events {
                    break;
                }
            }
        }
        for (format, block) in self.formats.iter().zip(&mut product.blocks) {
            format.seal(block);
        }
        // A pass may load its densities only when an event needs them.
        for (sample, column) in product.samples.iter_mut().zip(self.columns) {
            let pdf = self.passes[column.pass].pdf().filter(|_| column.named_weight.is_none());
            sample.densities = pdf.map(Densities::of);
        }
        product
    }

    /// Tells the passes what is left of a chunk, up to a group or an event that cannot be read.
    #[inline]
    fn look_ahead(&mut self, places: Range<u64>, entries: &[Entry]) {
        for pass in &mut self.passes {
            if entries.is_empty() {
                pass.look_ahead(places.clone().map(|place| (self.slice.index(place), None)));
            } else {
                pass.look_ahead(entries.iter().map_while(|entry| {
                    let [record] = &entry.group.as_ref().ok()?.records[..] else { return None };
                    Some((entry.stream, Some(record.into())))
                }));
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
                *measurement = analyser.measure(&pass.event);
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
        given: Option<&Group>,
        share: f64,
        measurements: &[Measurement],
        product: &mut Product,
    ) {
        for (sample, column) in product.samples.iter_mut().zip(self.columns) {
            let (weight, factor) = self.weight(column);
            sample.fill(
                self.passes[column.pass].term,
                share * weight,
                factor,
                &measurements[column.pass],
            );
        }
        if self.analyser.is_some() {
            let entry = |its: &Column| (&measurements[its.pass], share * self.weight(its).0);
            for (sample, column) in product.samples.iter_mut().zip(self.columns).skip(1) {
                sample.pair(entry(&self.columns[0]), entry(column));
            }
        }
        self.write(index, std::slice::from_ref(&self.passes[0].event), given, share, product);
    }

    #[inline]
    fn write(
        &self,
        index: u64,
        events: &[Event],
        given: Option<&Group>,
        share: f64,
        product: &mut Product,
    ) {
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
        let (mut silent_antennae, mut events, mut fills) = (0, Vec::new(), Vec::new());
        for record in &group.records {
            self.make(entry.stream, Some(record), measurements, product)
                .map_err(|problem| entry.locate(record, &problem))?;
            silent_antennae += self.passes[0].outcome.silent_antennae as u64;
            product.tally.showers.count(&self.passes[0].assignments);
            if group.records.len() == 1 {
                self.keep(index, Some(group), entry.share, measurements, product);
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
            for (sample, (fills, factor)) in product.samples.iter_mut().zip(&fills) {
                sample.fill_group(fills, *factor);
            }
            self.write(index, &events, Some(group), entry.share, product);
        }
        product.tally.count(group, self.weight_names, silent_antennae);
        Ok(())
    }
}

//! The unit of work: consecutive events of a run.

use std::ops::Range;
use std::path::Path;

use card::Values;
use formats::lhe::Record;
use kinematics::Particle;
use observables::{Analyser, Measurement};

use super::Control;
use super::pass::Pass;
use super::plan::Column;
use crate::Error;
use crate::input::Input;
use crate::output::{Block, Format};
use crate::results::Sample;
use crate::slice::Slice;

/// It is fixed, so that sums are taken in the same order on any number of threads.
const EVENTS_PER_CHUNK: u64 = 256;

/// Events to make.
pub(crate) struct Chunk {
    /// Their places in the slice.
    places: Range<u64>,
    /// What they start from, if the run reads a file.
    records: Vec<Record>,
    /// What kept the file from giving more.
    failure: Option<Error>,
}

/// The chunks of a run, until its events or its file end, or it is stopped.
pub(crate) struct Chunks<'a> {
    slice: Slice,
    input: Option<&'a mut Input>,
    control: &'a Control,
    next: u64,
    end: u64,
}

impl<'a> Chunks<'a> {
    pub(crate) fn new(slice: Slice, input: Option<&'a mut Input>, control: &'a Control) -> Self {
        Self { slice, input, control, next: 0, end: slice.len().unwrap_or(u64::MAX) }
    }

    pub(crate) fn was_stopped(&self) -> bool {
        self.control.is_stopped() && self.next < self.end
    }
}

impl Iterator for Chunks<'_> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        if self.next >= self.end || self.control.is_stopped() {
            return None;
        }
        let places = self.next..self.end.min(self.next.saturating_add(EVENTS_PER_CHUNK));
        let mut chunk = Chunk { places: places.clone(), records: Vec::new(), failure: None };
        if let Some(input) = &mut self.input {
            for place in places {
                match input.event(self.slice.index(place)) {
                    Ok(Some(record)) => chunk.records.push(record),
                    ending => {
                        (chunk.failure, chunk.places.end, self.end) = (ending.err(), place, place);
                        break;
                    }
                }
            }
        }
        self.next = chunk.places.end;
        Some(chunk)
    }
}

/// What became of a chunk.
pub(crate) struct Product {
    /// For each prediction.
    pub(crate) samples: Vec<Sample>,
    /// For each event file.
    pub(crate) blocks: Vec<Block>,
    pub(crate) trials: f64,
    pub(crate) silent_antennae: u64,
    /// Whether a written event has a charm or bottom quark without a mass.
    pub(crate) has_massless_heavy_quark: bool,
    /// What ended the chunk early. The rest holds the events before it.
    pub(crate) failure: Option<Error>,
}

/// All that a thread needs to turn chunks into products.
#[derive(Clone)]
pub(crate) struct Worker<'a> {
    pub(crate) passes: Vec<Pass>,
    pub(crate) analyser: Option<Analyser>,
    pub(crate) columns: &'a [Column],
    pub(crate) empty: &'a [Sample],
    pub(crate) formats: &'a [Format],
    pub(crate) slice: Slice,
    pub(crate) origin: Option<&'a Path>,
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
        let blocks = self.formats.iter().map(Format::block).collect();
        let mut product = Product {
            samples: self.empty.to_vec(),
            blocks,
            trials: 0.0,
            silent_antennae: 0,
            has_massless_heavy_quark: false,
            failure: chunk.failure,
        };
        let mut measurements = vec![Measurement::default(); self.passes.len()];
        let mut records = chunk.records.iter();
        for place in chunk.places {
            let (index, record) = (self.slice.index(place), records.next());
            let given = self.origin.zip(record);
            if let Err(failure) =
                self.passes.iter_mut().try_for_each(|pass| pass.generate_or_locate(index, given))
            {
                product.failure = Some(failure);
                break;
            }
            if let Some(analyser) = &mut self.analyser {
                for (measurement, pass) in measurements.iter_mut().zip(&self.passes) {
                    *measurement = analyser.measure(&pass.event);
                }
            }
            for (sample, column) in product.samples.iter_mut().zip(self.columns) {
                let pass = &self.passes[column.pass];
                let weight = column
                    .named_weight
                    .map_or(pass.event.weight, |place| pass.event.named_weights[place]);
                let factor = column.variation.map(|place| pass.variation_factors()[place]);
                sample.fill(pass.term, weight, factor, &measurements[column.pass]);
            }
            let central = &self.passes[0];
            for (format, block) in self.formats.iter().zip(&mut product.blocks) {
                format.push(block, index, &central.event);
                product.has_massless_heavy_quark |=
                    central.event.final_state().any(is_massless_heavy_quark);
            }
            product.trials += record.map_or(1.0, |record| record.trials);
            product.silent_antennae += central.outcome.silent_antennae as u64;
        }
        for (format, block) in self.formats.iter().zip(&mut product.blocks) {
            format.seal(block);
        }
        product
    }
}

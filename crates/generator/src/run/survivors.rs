//! A first pass through a merging, which counts the events that it keeps.
//!
//! Whoever reads those events takes their mean weight for the cross section. That must hold although
//! the vetoed ones are left out, and although the samples have any sizes.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use formats::lhe::{Header, Subprocess};
use observables::{Estimate, Weights};

use super::chunk::{Chunk, Chunks};
use super::pass::Pass;
use super::{Control, pipeline, worker};
use crate::input::Input;

/// What the events of a merging come to.
pub(super) struct Survivors {
    /// How many are kept.
    pub(super) count: u64,
    samples: Vec<Sums>,
}

/// The sums of one sample.
#[derive(Clone, Default)]
struct Sums {
    /// Of the central weight, and of each named one.
    weights: Vec<Weights>,
    /// For each process, the central weights and the largest of them.
    processes: BTreeMap<i32, (Weights, f64)>,
}

/// An event's sample and process, whether it is kept, and its weights.
struct Weighed(usize, i32, bool, Vec<f64>);

impl Survivors {
    /// Takes all the events of an `input` through a pass that gives them so many named weights.
    pub(super) fn count(
        mut input: Input,
        pass: &Pass,
        named_weights: usize,
        threads: usize,
    ) -> Self {
        let empty =
            Sums { weights: vec![Weights::default(); 1 + named_weights], ..Sums::default() };
        let mut survivors = Self { count: 0, samples: vec![empty; input.samples().count()] };
        let (mut pass, control) = (pass.clone(), Control::default());
        let weigh = move |Chunk { entries, .. }| {
            let mut weighed = Vec::with_capacity(entries.len());
            for (place, entry) in entries.iter().enumerate() {
                pass.look_ahead(worker::single_events(&entries[place..]));
                // The run itself reports the events that cannot be used.
                if let Some((stream, given)) = worker::single_events(&entries[place..=place]).next()
                    && pass.generate(stream, given).is_ok()
                {
                    let weights = [&pass.event.weight].into_iter().chain(&pass.event.named_weights);
                    let weights = weights.map(|weight| entry.share * weight).collect();
                    weighed.push(Weighed(
                        entry.sample,
                        pass.event.process,
                        !pass.is_vetoed(),
                        weights,
                    ));
                }
            }
            weighed
        };
        let chunks = Chunks::new(input.len(), Some(&mut input), &control);
        pipeline::in_order(threads, chunks, weigh, |weighed: Vec<Weighed>| {
            for event in weighed {
                survivors.add(event);
            }
            ControlFlow::Continue(())
        });
        survivors
    }

    fn add(&mut self, Weighed(sample, process, is_kept, weights): Weighed) {
        let sums = &mut self.samples[sample];
        sums.weights.iter_mut().zip(&weights).for_each(|(sum, &weight)| sum.fill(weight));
        let (sum, largest) = sums.processes.entry(process).or_default();
        sum.fill(weights[0]);
        *largest = largest.max(weights[0].abs());
        self.count += u64::from(is_kept);
    }

    /// For each sample, the factor on its weights that makes the mean of all kept events the cross section.
    pub(super) fn factors(&self) -> Vec<f64> {
        self.samples.iter().map(|sums| self.count as f64 / sums.events()).collect()
    }

    /// Those of the central weight, and of each named one.
    pub(super) fn cross_sections(&self) -> Vec<Estimate> {
        let of = |place| sum(self.samples.iter().map(|sums| Weights::mean(&sums.weights[place])));
        (0..self.samples[0].weights.len()).map(of).collect()
    }

    /// Makes a header describe the kept events.
    pub(super) fn describe(&self, header: &mut Header) {
        let mut processes = BTreeMap::<i32, Subprocess>::new();
        for (sums, factor) in self.samples.iter().zip(self.factors()) {
            for (&id, (weights, largest)) in &sums.processes {
                let empty = Subprocess { cross_section: 0.0, error: 0.0, max_weight: 0.0, id };
                let process = processes.entry(id).or_insert(empty);
                let Estimate { value, error } = weights.contribution(sums.weights[0].entries());
                process.cross_section += value;
                process.error = process.error.hypot(error);
                process.max_weight = process.max_weight.max(factor * largest);
            }
        }
        if !processes.is_empty() {
            header.processes = processes.into_values().collect();
        }
        header.weighting = -4;
    }
}

impl Sums {
    fn events(&self) -> f64 {
        self.weights[0].entries().max(1) as f64
    }
}

/// The sum of independent estimates.
pub(super) fn sum(parts: impl Iterator<Item = Estimate>) -> Estimate {
    parts.fold(Estimate::default(), |sum, part| Estimate {
        value: sum.value + part.value,
        error: sum.error.hypot(part.error),
    })
}

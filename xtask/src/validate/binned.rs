//! Histograms as χ² compares them.

use anyhow::{Context, Result};
use generator::Prediction;
use observables::{Estimate, Histogram, Observable, Weights};

/// Neighbouring bins are pooled until each has this many effective entries, as χ² needs.
const MIN_ENTRIES: f64 = 100.0;
/// A rest with less than this part of Σw² is rounding, which would pass for a bin without an error.
const ROUNDING: f64 = 1e-12;

/// Σw and Σw² of each bin over the number of events and its square, and then of the rest.
pub(super) struct Binned(Vec<[f64; 2]>);

impl Binned {
    pub(super) fn new(mut bins: Vec<[f64; 2]>, total: [f64; 2], events: f64) -> Self {
        let rest = [0, 1].map(|i| total[i] - bins.iter().map(|bin| bin[i]).sum::<f64>());
        bins.push(if rest[1] > ROUNDING * total[1] { rest } else { [0.0; 2] });
        Self(
            bins.iter().map(|[sum, squares]| [sum / events, squares / (events * events)]).collect(),
        )
    }

    pub(super) fn of(prediction: &Prediction, observable: Observable) -> Result<Self> {
        let histogram = prediction.histogram(observable).context("a histogram is missing")?;
        Ok(Self::of_histogram(histogram, prediction.weights()))
    }

    /// `total` has the weights of all events, also those that the histogram lacks.
    pub(super) fn of_histogram(histogram: &Histogram, total: &Weights) -> Self {
        let bins = histogram.bins().iter().map(|bin| [bin.sumw(), bin.sumw2()]).collect();
        Self::new(bins, [total.sumw(), total.sumw2()], total.entries() as f64)
    }

    /// The pooled bins of both histograms, if they have the same number of bins.
    pub(super) fn pooled(&self, other: &Self) -> Option<Vec<[Estimate; 2]>> {
        let is_enough = |[sum, squares]: [f64; 2]| sum * sum > MIN_ENTRIES * squares;
        let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let (mut pooled, mut open) = (Vec::new(), [[0.0; 2]; 2]);
        for (&ours, &theirs) in self.0.iter().zip(&other.0) {
            open = [add(open[0], ours), add(open[1], theirs)];
            if open.into_iter().all(is_enough) {
                pooled.push(std::mem::take(&mut open));
            }
        }
        let last = pooled.pop().unwrap_or_default();
        pooled.push([add(last[0], open[0]), add(last[1], open[1])]);
        let estimate = |[value, squares]: [f64; 2]| Estimate { value, error: squares.sqrt() };
        (self.0.len() == other.0.len())
            .then(|| pooled.into_iter().map(|pair| pair.map(estimate)).collect())
    }
}

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::sum::Sum;
use crate::{Estimate, Weights};

const MAX_BINS: usize = 1_000_000;

/// Why histograms could not be made or merged.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum BinningError {
    /// The edges or the number of bins make no sense.
    #[error("a binning needs finite, rising edges, and from 1 to {MAX_BINS} bins")]
    Invalid,
    /// Two binnings differ.
    #[error("the binnings differ")]
    Mismatch,
}

/// The entries of one bin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    weights: Weights,
    sumwx: Sum,
    sumwx2: Sum,
}

impl Bin {
    /// The weights.
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// Σw.
    pub fn sumw(&self) -> f64 {
        self.weights.sumw()
    }

    /// Σw², the variance of Σw.
    pub fn sumw2(&self) -> f64 {
        self.weights.sumw2()
    }

    /// Σwx.
    pub fn sumwx(&self) -> f64 {
        self.sumwx.value()
    }

    /// Σwx².
    pub fn sumwx2(&self) -> f64 {
        self.sumwx2.value()
    }

    fn merge(&mut self, other: &Self, factor: f64) {
        self.weights.merge(&other.weights, factor);
        self.sumwx += other.sumwx.scaled(factor);
        self.sumwx2 += other.sumwx2.scaled(factor);
    }
}

/// A weighted histogram with equal bins.
///
/// Merging the histograms of some events gives the same numbers as filling one with all of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    low: f64,
    high: f64,
    underflow: Bin,
    bins: Vec<Bin>,
    overflow: Bin,
    /// Σw²x and Σw²x², for the error of the mean.
    squared_moments: [Sum; 2],
    /// What Σw² of whole event groups has beyond that of the bins.
    #[serde(default, skip_serializing_if = "Sum::is_zero")]
    across_bins: Sum,
}

impl Histogram {
    /// An empty histogram.
    ///
    /// # Errors
    /// If the binning makes no sense.
    pub fn new(low: f64, high: f64, bins: usize) -> Result<Self, BinningError> {
        let is_valid = low < high && (high - low).is_finite() && (1..=MAX_BINS).contains(&bins);
        is_valid.then(|| Self::unchecked(low, high, bins)).ok_or(BinningError::Invalid)
    }

    pub(crate) fn unchecked(low: f64, high: f64, bins: usize) -> Self {
        let (underflow, overflow, squared_moments, across_bins) = Default::default();
        let bins = vec![Bin::default(); bins];
        Self { low, high, underflow, bins, overflow, squared_moments, across_bins }
    }

    /// Adds an entry. One that is not a number goes to the overflow, and spoils the mean.
    #[inline]
    pub fn fill(&mut self, x: f64, weight: f64) {
        let bin = self.bin(self.slot(x));
        let moment = weight * x;
        bin.weights.fill(weight);
        bin.sumwx += moment;
        bin.sumwx2 += moment * x;
        self.squared_moments[0] += weight * moment;
        self.squared_moments[1] += moment * moment;
    }

    /// Adds the values and weights of an event and its counter-events, which count as one entry in
    /// each bin that they reach.
    pub fn fill_group(&mut self, entries: &[(f64, f64)]) {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|&(x, _)| self.slot(x));
        let slots: Vec<_> = entries.iter().map(|&(x, weight)| (self.slot(x), x, weight)).collect();
        let (mut total, mut moment) = (0.0, 0.0);
        for same in slots.chunk_by(|a, b| a.0 == b.0) {
            let (bin, mut sum) = (self.bin(same[0].0), 0.0);
            for &(_, x, weight) in same {
                bin.sumwx += weight * x;
                bin.sumwx2 += weight * x * x;
                (sum, moment) = (sum + weight, moment + weight * x);
            }
            bin.weights.fill(sum);
            self.across_bins += 2.0 * total * sum;
            total += sum;
        }
        self.squared_moments[0] += total * moment;
        self.squared_moments[1] += moment * moment;
    }

    /// The place among the [`bins`](Self::bins) of this value, unless it is outside their range.
    #[inline]
    pub fn place(&self, x: f64) -> Option<usize> {
        self.slot(x).checked_sub(1).filter(|&place| place < self.bins.len())
    }

    /// 0 for the underflow, then the bins, then the overflow.
    #[inline]
    fn slot(&self, x: f64) -> usize {
        let count = self.bins.len();
        let place = (x - self.low) / (self.high - self.low) * count as f64;
        match place {
            _ if place < 0.0 => 0,
            _ if place >= 0.0 => 1 + (place as usize).min(count),
            _ => 1 + count,
        }
    }

    #[inline]
    fn bin(&mut self, slot: usize) -> &mut Bin {
        match slot.checked_sub(1) {
            Some(index) => self.bins.get_mut(index).unwrap_or(&mut self.overflow),
            None => &mut self.underflow,
        }
    }

    /// Adds the entries of `other`, with their weights times `factor`.
    ///
    /// # Errors
    /// If the binnings differ.
    pub fn merge(&mut self, other: &Self, factor: f64) -> Result<(), BinningError> {
        if (self.low, self.high, self.bins.len()) != (other.low, other.high, other.bins.len()) {
            return Err(BinningError::Mismatch);
        }
        self.underflow.merge(&other.underflow, factor);
        self.overflow.merge(&other.overflow, factor);
        for (bin, its) in self.bins.iter_mut().zip(&other.bins) {
            bin.merge(its, factor);
        }
        for (moment, its) in self.squared_moments.iter_mut().zip(other.squared_moments) {
            *moment += its.scaled(factor * factor);
        }
        self.across_bins += other.across_bins.scaled(factor * factor);
        Ok(())
    }

    /// The lowest and the highest edge.
    pub fn range(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    /// Every edge, from the lowest.
    pub fn edges(&self) -> Vec<f64> {
        let count = self.bins.len();
        (0..=count).map(|i| self.low + (self.high - self.low) * i as f64 / count as f64).collect()
    }

    /// The bins between the edges.
    pub fn bins(&self) -> &[Bin] {
        &self.bins
    }

    /// The entries below the range, and those above it.
    pub fn outside(&self) -> [&Bin; 2] {
        [&self.underflow, &self.overflow]
    }

    /// All entries, inside the range or not.
    pub fn total(&self) -> Bin {
        let mut total = Bin::default();
        self.bins.iter().chain(self.outside()).for_each(|bin| total.merge(bin, 1.0));
        total
    }

    /// The weighted mean of all entries, unless their weights sum to zero.
    pub fn mean(&self) -> Option<Estimate> {
        let total = self.total();
        let value = total.sumwx() / total.sumw();
        let [first, second] = self.squared_moments.map(Sum::value);
        let spread = second - 2.0 * value * first
            + value * value * (total.sumw2() + self.across_bins.value());
        value
            .is_finite()
            .then(|| Estimate { value, error: spread.max(0.0).sqrt() / total.sumw().abs() })
    }
}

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
        let (underflow, overflow, squared_moments) = Default::default();
        Self { low, high, underflow, bins: vec![Bin::default(); bins], overflow, squared_moments }
    }

    /// Adds an entry. One that is not a number goes to the overflow, and spoils the mean.
    #[inline]
    pub fn fill(&mut self, x: f64, weight: f64) {
        let place = (x - self.low) / (self.high - self.low) * self.bins.len() as f64;
        let bin = match self.bins.get_mut(place as usize) {
            _ if place < 0.0 => &mut self.underflow,
            Some(bin) if place >= 0.0 => bin,
            _ => &mut self.overflow,
        };
        let moment = weight * x;
        bin.weights.fill(weight);
        bin.sumwx += moment;
        bin.sumwx2 += moment * x;
        self.squared_moments[0] += weight * moment;
        self.squared_moments[1] += moment * moment;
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
        let spread = second - 2.0 * value * first + value * value * total.sumw2();
        value
            .is_finite()
            .then(|| Estimate { value, error: spread.max(0.0).sqrt() / total.sumw().abs() })
    }
}

//! Sums that do not depend on how the events were divided.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

/// A sum carried to about 32 digits, so that it rounds to the same number in any order of adding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sum(f64, f64);

impl Sum {
    pub(crate) fn value(self) -> f64 {
        self.0 + self.1
    }

    pub(crate) fn is_zero(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        // Any other factor would round the two parts in a way that depends on the order of adding.
        if factor.abs() == 1.0 {
            Self(self.0 * factor, self.1 * factor)
        } else {
            Self(self.value() * factor, 0.0)
        }
    }
}

impl AddAssign<f64> for Sum {
    /// Knuth's two-sum recovers exactly what the addition rounds away.
    #[inline]
    fn add_assign(&mut self, term: f64) {
        let sum = self.0 + term;
        let absorbed = sum - self.0;
        self.1 += (self.0 - (sum - absorbed)) + (term - absorbed);
        self.0 = sum;
    }
}

impl AddAssign for Sum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self += other.0;
        self.1 += other.1;
    }
}

/// A value with its standard deviation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The value.
    pub value: f64,
    /// One standard deviation.
    pub error: f64,
}

/// The count, the sum and the sum of squares of some weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Weights {
    entries: u64,
    sumw: Sum,
    sumw2: Sum,
}

impl Weights {
    /// Adds one weight.
    #[inline]
    pub fn fill(&mut self, weight: f64) {
        self.entries += 1;
        self.sumw += weight;
        self.sumw2 += weight * weight;
    }

    /// Adds all of `other`'s weights, each times `factor`.
    #[inline]
    pub fn merge(&mut self, other: &Self, factor: f64) {
        self.entries = self.entries.saturating_add(other.entries);
        self.sumw += other.sumw.scaled(factor);
        self.sumw2 += other.sumw2.scaled(factor * factor);
    }

    /// These weights without `part`, which must be some of them.
    pub(crate) fn without(mut self, part: &Self) -> Self {
        self.entries = self.entries.saturating_sub(part.entries);
        self.sumw += part.sumw.scaled(-1.0);
        self.sumw2 += part.sumw2.scaled(-1.0);
        if self.entries == 0 { Self::default() } else { self }
    }

    /// How many there are.
    pub fn entries(&self) -> u64 {
        self.entries
    }

    /// Σw.
    pub fn sumw(&self) -> f64 {
        self.sumw.value()
    }

    /// Σw².
    pub fn sumw2(&self) -> f64 {
        self.sumw2.value()
    }

    /// The mean weight, or zero if there is none.
    pub fn mean(&self) -> Estimate {
        let count = self.entries.max(1) as f64;
        let value = self.sumw() / count;
        let variance = self.sumw2() / count - value * value;
        // Equal weights leave a variance that is only rounding.
        let variance = if variance < 1e-15 * value * value { 0.0 } else { variance };
        Estimate { value, error: (variance / (count - 1.0).max(1.0)).sqrt() }
    }

    /// What these weights add to the mean of so many `events`, among which they are.
    pub fn contribution(&self, events: u64) -> Estimate {
        let events = events.max(1) as f64;
        let spread = (self.sumw2() - self.sumw().powi(2) / events).max(0.0).sqrt();
        Estimate { value: self.sumw() / events, error: spread / events }
    }

    /// (Σw)²/Σw²: how many events of equal weight would give the same relative error.
    pub fn effective_entries(&self) -> f64 {
        if self.sumw2() > 0.0 { self.sumw().powi(2) / self.sumw2() } else { 0.0 }
    }

    /// The part of `total`'s weight that these weights, which are among its own, make up.
    pub fn fraction_of(&self, total: &Self) -> Estimate {
        let value = self.sumw() / total.sumw();
        let variance = (1.0 - 2.0 * value) * self.sumw2() + value * value * total.sumw2();
        Estimate { value, error: variance.max(0.0).sqrt() / total.sumw().abs() }
    }
}

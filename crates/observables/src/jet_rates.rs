use serde::{Deserialize, Serialize};

use crate::{BinningError, Measurement, Weights};

/// The weight of the events with each number of Durham jets, at several values of y_cut.
///
/// Jets are exclusive: pairs merge until all are farther apart than y_cut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JetRates {
    y_cuts: Vec<f64>,
    /// Entry k holds, for 2 to 5 jets, the events that have more jets than that at exactly k cuts.
    resolved_at: Vec<[Weights; 4]>,
    /// For each cut and number of jets, the event groups. Empty until there is one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    groups: Vec<[Weights; 5]>,
}

impl JetRates {
    /// The numbers of jets that are told apart. The first includes fewer jets, and the last more.
    pub const JETS: [usize; 5] = [2, 3, 4, 5, 6];

    /// Empty rates at these cuts.
    ///
    /// # Errors
    /// Unless the cuts are finite and rise.
    pub fn new(y_cuts: Vec<f64>) -> Result<Self, BinningError> {
        if !(y_cuts.is_sorted_by(|a, b| a < b) && y_cuts.iter().all(|cut| cut.is_finite())) {
            return Err(BinningError::Invalid);
        }
        Ok(Self {
            resolved_at: vec![Default::default(); y_cuts.len() + 1],
            groups: Vec::new(),
            y_cuts,
        })
    }

    /// The cuts.
    pub fn y_cuts(&self) -> &[f64] {
        &self.y_cuts
    }

    /// Adds an event.
    #[inline]
    pub fn fill(&mut self, measurement: &Measurement, weight: f64) {
        for (jets, threshold) in measurement.jet_thresholds.into_iter().enumerate() {
            let cuts = self.y_cuts.iter().filter(|&&cut| cut < threshold).count();
            if let Some(entry) = self.resolved_at.get_mut(cuts) {
                entry[jets].fill(weight);
            }
        }
    }

    /// Adds an event and its counter-events with their weights, which count as one entry in each rate
    /// that they reach.
    pub fn fill_group(&mut self, events: &[(Measurement, f64)]) {
        self.groups.resize(self.y_cuts.len(), Default::default());
        for (rates, &cut) in self.groups.iter_mut().zip(&self.y_cuts) {
            let mut sums = [None; 5];
            for (measurement, weight) in events {
                *sums[measurement.jet_class(cut)].get_or_insert(0.0) += weight;
            }
            for (rate, sum) in rates.iter_mut().zip(sums) {
                if let Some(sum) = sum {
                    rate.fill(sum);
                }
            }
        }
    }

    /// Adds the events of `other`, with their weights times `factor`.
    ///
    /// # Errors
    /// If the cuts differ.
    pub fn merge(&mut self, other: &Self, factor: f64) -> Result<(), BinningError> {
        if self.y_cuts != other.y_cuts || self.resolved_at.len() != other.resolved_at.len() {
            return Err(BinningError::Mismatch);
        }
        for (entry, its) in
            self.resolved_at.as_flattened_mut().iter_mut().zip(other.resolved_at.as_flattened())
        {
            entry.merge(its, factor);
        }
        if !other.groups.is_empty() {
            self.groups.resize(self.y_cuts.len(), Default::default());
            for (entry, its) in
                self.groups.as_flattened_mut().iter_mut().zip(other.groups.as_flattened())
            {
                entry.merge(its, factor);
            }
        }
        Ok(())
    }

    /// The events with this number of jets, at each cut.
    pub fn with_jets(&self, jets: usize) -> Vec<Weights> {
        let sum = |column: usize, skipped: usize| {
            let mut sum = Weights::default();
            self.resolved_at.iter().skip(skipped).for_each(|entry| sum.merge(&entry[column], 1.0));
            sum
        };
        let at_least = |jets: usize, cut: usize| match jets {
            0..=2 => sum(0, 0),
            3..=6 => sum(jets - 3, cut + 1),
            _ => Weights::default(),
        };
        let exactly = |cut: usize| {
            let mut sum = at_least(jets, cut).without(&at_least(jets.saturating_add(1), cut));
            if let Some(groups) =
                self.groups.get(cut).and_then(|rates| rates.get(jets.checked_sub(2)?))
            {
                sum.merge(groups, 1.0);
            }
            sum
        };
        (0..self.y_cuts.len()).map(exactly).collect()
    }
}

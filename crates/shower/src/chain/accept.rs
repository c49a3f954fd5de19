//! The one step that accepts or vetoes a trial, and the weights that follow from it.

use super::trial::Trial;
use crate::ShowerError;

/// How far rounding may take a probability outside 0 to 1.
const ROUNDING: f64 = 1e-6;

/// The weights of one event.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// The factor on the central weight, which is 1 unless a trial overshot.
    pub(crate) central: f64,
    pub(crate) overshoots: usize,
    /// Each variation's weight over the central one.
    pub(crate) varied: Vec<f64>,
}

impl Weights {
    pub(crate) fn new(variations: usize) -> Self {
        Self { central: 1.0, overshoots: 0, varied: vec![1.0; variations] }
    }

    pub(crate) fn reset(&mut self) {
        (self.central, self.overshoots) = (1.0, 0);
        self.varied.fill(1.0);
    }

    /// Accepts a trial with the probability of eq. (58): its true `rate`, which is αs times its
    /// density, over its overestimate.
    #[inline(always)]
    pub(crate) fn accept(&mut self, trial: &Trial, rate: f64) -> Result<bool, ShowerError> {
        if rate >= -ROUNDING * trial.overestimate && rate <= (1.0 + ROUNDING) * trial.overestimate {
            Ok(trial.threshold < rate)
        } else {
            self.overshoot(trial, rate / trial.overestimate)
        }
    }

    /// Accepts with q = p/(2p − 1) in place of p > 1. The weights p/q and (1 − p)/(1 − q) keep the
    /// result exact, and this q gives them the same size.
    #[cold]
    fn overshoot(&mut self, trial: &Trial, probability: f64) -> Result<bool, ShowerError> {
        if trial.is_bound || !(1.0..f64::INFINITY).contains(&probability) {
            return Err(ShowerError::Acceptance { probability, place: trial.point });
        }
        let size = 2.0 * probability - 1.0;
        let is_accepted = trial.threshold * size < probability * trial.overestimate;
        self.central *= if is_accepted { size } else { -size };
        self.overshoots += 1;
        Ok(is_accepted)
    }

    /// Gives each variation the weight of a decision, from the rate that the trial has in it.
    #[inline(always)]
    pub(crate) fn vary(&mut self, decision: Decision, rates: impl Iterator<Item = f64>) {
        for (weight, rate) in self.varied.iter_mut().zip(rates) {
            *weight *= decision.weight(rate);
        }
    }
}

/// A trial that has been accepted or vetoed, as its variations need it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    /// The overestimate if it was vetoed, and 0 if it was accepted.
    pub(crate) offset: f64,
    /// One over the central rate less that offset.
    pub(crate) inverse: f64,
}

impl Decision {
    #[inline(always)]
    pub(crate) fn new(trial: &Trial, rate: f64, is_accepted: bool) -> Self {
        let offset = f64::from(!is_accepted) * trial.overestimate;
        Self { offset, inverse: 1.0 / (rate - offset) }
    }

    /// How much likelier the decision is at a varied `rate`: p′/p for an accepted trial, and
    /// (1 − p′)/(1 − p) for a vetoed one. Every variation weight is a product of these.
    #[inline(always)]
    pub(crate) fn weight(self, rate: f64) -> f64 {
        (rate - self.offset) * self.inverse
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_probability_above_a_proven_bound_is_an_error() {
        let error = Weights::new(0).accept(&Trial::default(), 1.5);
        assert!(matches!(error, Err(ShowerError::Acceptance { probability: 1.5, .. })));
    }

    #[test]
    fn weights_make_both_outcomes_exact_on_either_side_of_the_overestimate() {
        for rate in [0.4, 1.5] {
            let (mut weights, mut sums) = (Weights::new(1), [[0.0; 2]; 2]);
            for threshold in (0..10_000).map(|step| (f64::from(step) + 0.5) / 1e4) {
                weights.reset();
                let trial = Trial { threshold, is_bound: false, ..Trial::default() };
                let is_accepted = weights.accept(&trial, rate).unwrap();
                weights.vary(Decision::new(&trial, rate, is_accepted), [0.5 * rate].into_iter());
                let sum = &mut sums[usize::from(is_accepted)];
                sum[0] += weights.central / 1e4;
                sum[1] += weights.central * weights.varied[0] / 1e4;
                assert_eq!(weights.overshoots, usize::from(rate > 1.0));
            }
            for (place, probability) in [rate, 0.5 * rate].into_iter().enumerate() {
                assert!((sums[1][place] - probability).abs() < 1e-9);
                assert!((sums[0][place] - (1.0 - probability)).abs() < 1e-9);
            }
        }
    }
}

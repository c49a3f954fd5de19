//! The one step that accepts or rejects a trial, and the weights that follow from it.

use phasespace::Invariants;
use rand::{Rng, RngExt};

use crate::ShowerError;
use crate::correction::Direct;
use crate::coupling::BranchingCoupling;
use crate::variation::{Radiations, Variation};

/// How far rounding may take a probability outside 0 to 1.
const ROUNDING: f64 = 1e-6;

/// How likely a trial is to be a branching: the coupling times `density`, over `ceiling`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Odds {
    /// The ln Q² and the ln s that the coupling depends on.
    pub(crate) scale: f64,
    pub(crate) log_s: f64,
    /// The true density of this one channel, without the coupling.
    pub(crate) density: f64,
    /// The density from which the trial was drawn, with its coupling.
    pub(crate) ceiling: f64,
    /// A uniform number below the ceiling.
    pub(crate) level: f64,
    /// Whether the ceiling is a proven bound, so that passing it is an error. Otherwise it is an
    /// estimate, and a weight makes up for it.
    pub(crate) is_bound: bool,
    pub(crate) point: Invariants,
}

/// The weights of one event.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    radiations: Radiations,
    /// The factor on the central weight, which is 1 unless a trial overshot.
    central: f64,
    overshoots: usize,
    /// Each variation's weight over the central one.
    varied: Vec<f64>,
}

impl Weights {
    pub(crate) fn new(radiations: Radiations) -> Self {
        Self {
            central: 1.0,
            overshoots: 0,
            varied: vec![1.0; radiations.variations.len()],
            radiations,
        }
    }

    pub(crate) fn reset(&mut self) {
        (self.central, self.overshoots) = (1.0, 0);
        self.varied.fill(1.0);
    }

    pub(crate) fn central(&self) -> f64 {
        self.central
    }

    pub(crate) fn overshoots(&self) -> usize {
        self.overshoots
    }

    pub(crate) fn varied(&self) -> &[f64] {
        &self.varied
    }

    /// Whether a trial is a branching. Either way, the weights take on how much likelier each
    /// variation finds the outcome. `varied_density` gets a variation and its place.
    #[inline(always)]
    pub(crate) fn accept(
        &mut self,
        odds: &Odds,
        varied_density: impl Fn(usize, &Variation) -> f64,
    ) -> Result<bool, ShowerError> {
        self.accept_at_order(odds, 1, varied_density)
    }

    /// The same for a direct branching, which has a coupling for each of its steps.
    pub(crate) fn accept_direct(
        &mut self,
        direct: &Direct,
        rng: &mut impl Rng,
    ) -> Result<bool, ShowerError> {
        let Some(last) = direct.steps.last() else { return Ok(false) };
        let odds = Odds {
            scale: direct.scale2.ln(),
            log_s: direct.s.ln(),
            density: direct.probability,
            ceiling: 1.0,
            level: rng.random(),
            is_bound: false,
            point: last.point,
        };
        self.accept_at_order(&odds, direct.steps.len(), |_, _| direct.probability)
    }

    #[inline(always)]
    fn accept_at_order(
        &mut self,
        odds: &Odds,
        order: usize,
        varied_density: impl Fn(usize, &Variation) -> f64,
    ) -> Result<bool, ShowerError> {
        let Odds { scale, log_s, density, ceiling, level, .. } = *odds;
        let power = |coupling: &BranchingCoupling| {
            let alpha_s = coupling.at(scale, log_s);
            (1..order).fold(alpha_s, |product, _| product * alpha_s)
        };
        let coupling = power(&self.radiations.coupling);
        let rate = coupling * density;
        let is_accepted = if rate >= -ROUNDING * ceiling && rate <= (1.0 + ROUNDING) * ceiling {
            level < rate
        } else {
            self.overshoot(odds, rate / ceiling)?
        };

        if !self.varied.is_empty() {
            let (constant, slope) = if is_accepted {
                (0.0, 1.0 / rate)
            } else {
                (ceiling / (ceiling - rate), -1.0 / (ceiling - rate))
            };
            let variations = self.radiations.variations.iter().enumerate();
            for (weight, (place, varied)) in self.varied.iter_mut().zip(variations) {
                let its = varied.coupling.as_ref().map_or(coupling, power);
                *weight *= constant + slope * its * varied_density(place, varied);
            }
        }
        Ok(is_accepted)
    }

    /// Accepts with q = p/(2p − 1) in place of p > 1. The weights p/q and (1 − p)/(1 − q) keep the
    /// result exact, and this q gives them the same size.
    #[cold]
    fn overshoot(&mut self, odds: &Odds, probability: f64) -> Result<bool, ShowerError> {
        if odds.is_bound || !(1.0..f64::INFINITY).contains(&probability) {
            return Err(ShowerError::Acceptance { probability, place: odds.point });
        }
        let size = 2.0 * probability - 1.0;
        let is_accepted = odds.level * size < probability * odds.ceiling;
        self.central *= if is_accepted { size } else { -size };
        self.overshoots += 1;
        Ok(is_accepted)
    }
}

#[cfg(test)]
mod tests {
    use antenna::{Coupling, Running};

    use super::*;
    use crate::Settings;

    /// Weights at αs = 0.1, with a variation at 0.05.
    fn weights() -> Weights {
        let mut settings = Settings::default();
        settings.radiation.coupling = Coupling::new(Running::Fixed, 0.05).unwrap();
        settings.variations.push(settings.radiation);
        settings.radiation.coupling = Coupling::new(Running::Fixed, 0.1).unwrap();
        Weights::new(Radiations::new(&settings))
    }

    fn odds(density: f64, level: f64, is_bound: bool) -> Odds {
        let point = Invariants::new(0.1, 0.1);
        Odds { scale: 5.0, log_s: 9.0, density, ceiling: 1.0, level, is_bound, point }
    }

    #[test]
    fn a_probability_above_a_proven_bound_is_an_error() {
        let error = weights().accept(&odds(15.0, 0.5, true), |_, _| 15.0);
        assert!(matches!(error, Err(ShowerError::Acceptance { probability: 1.5, .. })));
    }

    #[test]
    fn weights_make_both_outcomes_exact_on_either_side_of_the_ceiling() {
        for density in [4.0, 15.0] {
            let (mut weights, mut sums) = (weights(), [[0.0; 2]; 2]);
            for level in (0..10_000).map(|step| (f64::from(step) + 0.5) / 1e4) {
                weights.reset();
                let is_accepted = weights.accept(&odds(density, level, false), |_, _| density);
                let sum = &mut sums[usize::from(is_accepted.unwrap())];
                sum[0] += weights.central() / 1e4;
                sum[1] += weights.central() * weights.varied()[0] / 1e4;
                assert_eq!(weights.overshoots(), usize::from(density > 10.0));
            }
            for (place, probability) in [0.1 * density, 0.05 * density].into_iter().enumerate() {
                assert!((sums[1][place] - probability).abs() < 1e-9);
                assert!((sums[0][place] - (1.0 - probability)).abs() < 1e-9);
            }
        }
    }
}

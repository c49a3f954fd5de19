//! The one step that accepts or rejects a trial, and the weights that follow from it.

use rand::{Rng, RngExt};

use crate::ShowerError;
use crate::correction::Direct;
use crate::ledger::{Ledger, Likelihood};
use crate::odds::Odds;
use crate::variation::{Radiations, Variation};

/// How far rounding may take a probability outside 0 to 1.
const ROUNDING: f64 = 1e-6;

/// The weights of one event.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// The factor on the central weight, which is 1 unless a trial overshot.
    central: f64,
    overshoots: usize,
    /// Each variation's weight over the central one, but for the trials in the ledger.
    varied: Vec<f64>,
    ledger: Box<Ledger>,
}

impl Weights {
    pub(crate) fn new(variations: usize) -> Self {
        let ledger = Box::new(Ledger::new(variations));
        Self { central: 1.0, overshoots: 0, varied: vec![1.0; variations], ledger }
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

    /// Each variation's weight over the central one. This must end each event, to empty the ledger.
    pub(crate) fn varied(&mut self, radiations: &Radiations) -> &[f64] {
        if !self.varied.is_empty() {
            self.ledger.settle(radiations, &mut self.varied);
        }
        &self.varied
    }

    /// Whether a trial is a branching. Either way, the weights take on how much likelier each
    /// variation finds the outcome. `varied_density` gets a variation and its place.
    #[inline(always)]
    pub(crate) fn accept(
        &mut self,
        radiations: &Radiations,
        odds: &Odds,
        varied_density: impl Fn(usize, &Variation) -> f64,
    ) -> Result<bool, ShowerError> {
        self.accept_at_order(radiations, odds, 1, varied_density)
    }

    /// The same for a trial that variations change only through the coupling and the finite terms.
    /// Its weights wait in the ledger, where they cost less.
    #[inline(always)]
    pub(crate) fn accept_and_defer(
        &mut self,
        radiations: &Radiations,
        odds: &Odds,
    ) -> Result<bool, ShowerError> {
        let is_accepted = self.verdict(odds, odds.alpha_s * odds.density)?;
        if !self.varied.is_empty() {
            self.ledger.note(radiations, odds, f64::from(!is_accepted) * odds.ceiling);
        }
        Ok(is_accepted)
    }

    /// The same for a direct branching, which has a coupling for each of its steps.
    pub(crate) fn accept_direct(
        &mut self,
        radiations: &Radiations,
        direct: &Direct,
        rng: &mut impl Rng,
    ) -> Result<bool, ShowerError> {
        let Some(last) = direct.steps.last() else { return Ok(false) };
        let (scale, log_s) = (direct.scale2.ln(), direct.s.ln());
        let odds = Odds {
            scale,
            log_s,
            alpha_s: radiations.coupling.at(scale, log_s),
            density: direct.probability,
            ceiling: 1.0,
            level: rng.random(),
            is_bound: false,
            point: last.point,
            finite_terms: None,
        };
        self.accept_at_order(radiations, &odds, direct.steps.len(), |_, _| direct.probability)
    }

    #[inline(always)]
    fn accept_at_order(
        &mut self,
        radiations: &Radiations,
        odds: &Odds,
        order: usize,
        varied_density: impl Fn(usize, &Variation) -> f64,
    ) -> Result<bool, ShowerError> {
        let power = |alpha_s: f64| (1..order).fold(alpha_s, |product, _| product * alpha_s);
        let rate = power(odds.alpha_s) * odds.density;
        let is_accepted = self.verdict(odds, rate)?;

        if !self.varied.is_empty() {
            let likelihood = Likelihood::new(rate, f64::from(!is_accepted) * odds.ceiling);
            let variations = radiations.variations.iter().enumerate();
            for (weight, (place, varied)) in self.varied.iter_mut().zip(variations) {
                let its = varied
                    .coupling
                    .as_ref()
                    .map_or(odds.alpha_s, |its| its.at(odds.scale, odds.log_s));
                *weight *= likelihood.at(power(its) * varied_density(place, varied));
            }
        }
        Ok(is_accepted)
    }

    /// Accepts with the probability `rate` over the ceiling, which it checks.
    #[inline(always)]
    fn verdict(&mut self, odds: &Odds, rate: f64) -> Result<bool, ShowerError> {
        if rate >= -ROUNDING * odds.ceiling && rate <= (1.0 + ROUNDING) * odds.ceiling {
            Ok(odds.level < rate)
        } else {
            self.overshoot(odds, rate / odds.ceiling)
        }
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
    use phasespace::Invariants;

    use super::*;
    use crate::Settings;

    /// αs = 0.1, with a variation at 0.05.
    fn radiations() -> Radiations {
        let mut settings = Settings::default();
        settings.radiation.coupling = Coupling::new(Running::Fixed, 0.05).unwrap();
        settings.variations.push(settings.radiation);
        settings.radiation.coupling = Coupling::new(Running::Fixed, 0.1).unwrap();
        Radiations::new(&settings)
    }

    fn odds(density: f64, level: f64, is_bound: bool) -> Odds {
        let point = Invariants::new(0.1, 0.1);
        Odds {
            scale: 5.0,
            log_s: 9.0,
            alpha_s: 0.1,
            density,
            ceiling: 1.0,
            level,
            is_bound,
            point,
            finite_terms: None,
        }
    }

    #[test]
    fn a_probability_above_a_proven_bound_is_an_error() {
        let error = Weights::new(1).accept(&radiations(), &odds(15.0, 0.5, true), |_, _| 15.0);
        assert!(matches!(error, Err(ShowerError::Acceptance { probability: 1.5, .. })));
    }

    #[test]
    fn weights_make_both_outcomes_exact_on_either_side_of_the_ceiling() {
        let radiations = radiations();
        for (density, is_deferred) in [(4.0, false), (15.0, false), (4.0, true), (15.0, true)] {
            let (mut weights, mut sums) = (Weights::new(1), [[0.0; 2]; 2]);
            for level in (0..10_000).map(|step| (f64::from(step) + 0.5) / 1e4) {
                weights.reset();
                let odds = odds(density, level, false);
                let is_accepted = if is_deferred {
                    weights.accept_and_defer(&radiations, &odds)
                } else {
                    weights.accept(&radiations, &odds, |_, _| density)
                };
                let sum = &mut sums[usize::from(is_accepted.unwrap())];
                sum[0] += weights.central() / 1e4;
                sum[1] += weights.central() * weights.varied(&radiations)[0] / 1e4;
                assert_eq!(weights.overshoots(), usize::from(density > 10.0));
            }
            for (place, probability) in [0.1 * density, 0.05 * density].into_iter().enumerate() {
                assert!((sums[1][place] - probability).abs() < 1e-9);
                assert!((sums[0][place] - (1.0 - probability)).abs() < 1e-9);
            }
        }
    }
}

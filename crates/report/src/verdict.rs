//! Whether a variation differs from the central prediction by more than noise.

use std::f64::consts::FRAC_2_PI;

use generator::{Prediction, Results};
use observables::Estimate;

use crate::quantity::Quantity;

/// The most often that a variation which changes nothing is taken for real.
pub(crate) const FALSE_ALARMS: f64 = 0.01;

/// How many standard deviations a variation is from the central prediction, in one plot.
pub(crate) struct Deviations {
    quantity: Quantity,
    /// At each point, unless both predictions are certain there, as in an empty bin.
    pub(crate) points: Vec<Option<f64>>,
    /// A mean shows a drift that is too small for any one bin.
    mean: Option<f64>,
}

impl Deviations {
    pub(crate) fn new(results: &Results, variation: &Prediction, quantity: Quantity) -> Self {
        let [central, varied] = [results.central(), variation].map(Prediction::weights);
        // Without the Born term the weights cancel by design, and have no effective number.
        let events = match quantity {
            Quantity::Density(_) => varied.entries() as f64,
            _ => central.effective_entries().min(varied.effective_entries()),
        };
        // The variance is taken about zero, not about the shift itself, so that a few events cannot
        // look certain: n of them give √n at most.
        let deviations = |Estimate { value, error }| {
            Some(value.abs() / error.hypot(value / events.sqrt())).filter(|z| z.is_finite())
        };
        let mean = match quantity {
            Quantity::Shape(observable) => results.mean_shift(variation, observable),
            _ => None,
        };
        let points = quantity.shifts(results, variation).into_iter().map(deviations).collect();
        Self { quantity, points, mean: mean.and_then(deviations) }
    }
}

/// The most significant shift of a variation, among the points and means of some plots.
pub(crate) struct Verdict {
    deviations: f64,
    /// Where it is, unless nothing was measured.
    place: Option<String>,
    /// Among how many it is the largest.
    comparisons: usize,
}

impl Verdict {
    /// For all plots.
    pub(crate) fn new(results: &Results, variation: &Prediction, is_normalised: bool) -> Self {
        let of = |quantity| Deviations::new(results, variation, quantity);
        Self::among(&Quantity::all(is_normalised).map(of).collect::<Vec<_>>())
    }

    pub(crate) fn among(plots: &[Deviations]) -> Self {
        let mut verdict = Self { deviations: 0.0, place: None, comparisons: 0 };
        for plot in plots.iter().filter(|plot| !plot.points.is_empty()) {
            verdict.place.get_or_insert_default();
            let points = plot.points.iter().flatten().map(|&z| (z, ""));
            for (z, prefix) in points.chain(plot.mean.map(|z| (z, "mean "))) {
                verdict.comparisons += 1;
                if z > verdict.deviations {
                    verdict.deviations = z;
                    verdict.place = Some(format!("{prefix}{}", plot.quantity.label()));
                }
            }
        }
        verdict
    }

    /// Whether noise is unlikely to reach so far in any of the comparisons. Their chances are
    /// added (Bonferroni), which holds however they are correlated.
    pub(crate) fn is_real(&self) -> bool {
        let z = self.deviations;
        // A bound on both tails of a Gaussian, which is 6% too high at 4σ.
        let chance = FRAC_2_PI.sqrt() * (-0.5 * z * z).exp() / z;
        z > 0.0 && self.comparisons as f64 * chance < FALSE_ALARMS
    }

    pub(crate) fn brief(&self) -> String {
        match self.deviations {
            _ if self.place.is_none() => "not measured".into(),
            0.0 => "none".into(),
            z if !self.is_real() => format!("within noise, {z:.1}σ"),
            z if z < 10.0 => format!("real, {z:.1}σ"),
            z => format!("real, {z:.0}σ"),
        }
    }

    /// Likewise, and where a real shift is plainest.
    pub(crate) fn located(&self) -> String {
        match self.place.as_ref().filter(|_| self.is_real()) {
            Some(place) => format!("{} in {place}", self.brief()),
            None => self.brief(),
        }
    }
}

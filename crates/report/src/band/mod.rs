//! The envelope of a run's variations, and the part of it that is not noise.

#[cfg(test)]
mod tests;

use generator::{Method, Prediction, Results};
use observables::Observable;

use crate::curve::{Curve, Style};
use crate::quantity::Quantity;
use crate::verdict::{Deviations, Verdict};

/// The standard deviations beyond which a variation counts in a bin, if it is real in that plot.
pub(crate) const THRESHOLD: f64 = 3.0;

/// Whether a variation counts for the band. A file's own weights vary what a merging divides out.
pub(crate) fn is_in_band(results: &Results, variation: &Prediction) -> bool {
    variation.method() != Method::Input || !results.card().central().merges()
}

/// Some results, with a verdict on each variation.
pub(crate) struct Band<'a> {
    pub(crate) results: &'a Results,
    pub(crate) verdicts: Vec<Verdict>,
}

/// A variation's value at one point.
struct Varied {
    variation: usize,
    point: usize,
    value: f64,
    is_real: bool,
}

impl<'a> Band<'a> {
    pub(crate) fn new(results: &'a Results, is_normalised: bool) -> Self {
        let verdict = |variation| Verdict::new(results, variation, is_normalised);
        Self { results, verdicts: results.variations().iter().map(verdict).collect() }
    }

    /// The central curve with its band, if the results have this quantity.
    pub(crate) fn curve(&self, label: &str, quantity: Quantity) -> Option<Curve> {
        let style = if quantity.observable().is_some() { Style::Steps } else { Style::Line };
        let mut curve = Curve::new(label, style, quantity.points(self.results.central())?);
        if !self.verdicts.is_empty() {
            curve.band = curve.points.iter().map(|point| [point.value; 2]).collect();
            curve.real_band.clone_from(&curve.band);
        }
        for Varied { point, value, is_real, .. } in self.varied(quantity) {
            let widen =
                |[low, high]: &mut [f64; 2]| (*low, *high) = (low.min(value), high.max(value));
            widen(&mut curve.band[point]);
            if is_real {
                widen(&mut curve.real_band[point]);
            }
        }
        Some(curve)
    }

    /// The edges of each bin with a real shift, and the place of the variation that moves it most.
    pub(crate) fn dominant(&self, quantity: Quantity) -> Vec<([f64; 2], usize)> {
        let central = quantity.points(self.results.central()).unwrap_or_default();
        let mut largest = vec![(0.0, None); central.len()];
        for varied in self.varied(quantity).filter(|varied| varied.is_real) {
            let shift = (varied.value - central[varied.point].value).abs();
            if shift > largest[varied.point].0 {
                largest[varied.point] = (shift, Some(varied.variation));
            }
        }
        central.iter().zip(largest).filter_map(|(bin, (_, its))| Some((bin.edges, its?))).collect()
    }

    fn varied(&self, quantity: Quantity) -> impl Iterator<Item = Varied> {
        let judged = self.results.variations().iter().zip(&self.verdicts).enumerate();
        let judged = judged.filter(|(_, (variation, _))| is_in_band(self.results, variation));
        judged.flat_map(move |(place, (variation, verdict))| {
            let deviations = [Deviations::new(self.results, variation, quantity)];
            // Of hundreds of bins some pass the threshold by chance, so the plot must be real too.
            let counts = verdict.is_real() && Verdict::among(&deviations).is_real();
            let [Deviations { points: deviations, .. }] = deviations;
            let points = quantity.points(variation).unwrap_or_default().into_iter();
            points.zip(deviations).enumerate().map(move |(point, (its, deviations))| Varied {
                variation: place,
                point,
                value: its.value,
                is_real: counts && deviations > Some(THRESHOLD),
            })
        })
    }
}

/// 1/σ dσ/dx of an observable with the envelope of the variations, if the results have it. A plot
/// draws in grey the part of the envelope that is within their statistical noise.
pub fn distribution(label: &str, results: &Results, observable: Observable) -> Option<Curve> {
    Band::new(results, true).curve(label, Quantity::Shape(observable))
}

/// The rate of events with this number of jets against y_cut, likewise.
pub fn jet_rate(label: &str, results: &Results, jets: usize) -> Option<Curve> {
    Band::new(results, true).curve(label, Quantity::JetRate(jets))
}

//! Results as curves, with the envelope of their variations.

use formats::yoda::Point;
use generator::{Method, Prediction, Results};
use observables::Observable;

use crate::{Curve, Style};

/// Whether the results hold the Born term, without which their total may vanish.
pub(crate) fn has_born(results: &Results) -> bool {
    results.central().terms().iter().any(|term| term.term.to_string() == "born")
}

/// The points of one prediction, if it has them.
pub(crate) type Source<'a> = &'a dyn Fn(&Prediction) -> Option<Vec<Point>>;

/// dσ/dx, over σ if it `is_normalised`.
pub(crate) fn densities(
    prediction: &Prediction,
    observable: Observable,
    is_normalised: bool,
) -> Option<Vec<Point>> {
    let (histogram, total) = (prediction.histogram(observable)?, prediction.weights());
    let point = |(edges, bin): (&[f64], &observables::Bin)| {
        let (fraction, events) = (bin.weights().fraction_of(total), total.entries() as f64);
        let (value, error) = if is_normalised {
            (fraction.value, fraction.error)
        } else {
            (bin.sumw() / events, bin.sumw2().sqrt() / events)
        };
        let width = edges[1] - edges[0];
        Point { edges: [edges[0], edges[1]], value: value / width, errors: [error / width; 2] }
    };
    Some(histogram.edges().windows(2).zip(histogram.bins()).map(point).collect())
}

pub(crate) fn with_envelope(
    label: &str,
    style: Style,
    results: &Results,
    source: Source,
) -> Option<Curve> {
    let mut curve = Curve::new(label, style, source(results.central())?);
    for varied in results.variations().iter().filter_map(source) {
        if curve.band.is_empty() {
            curve.band = curve.points.iter().map(|point| [point.value; 2]).collect();
        }
        for (band, point) in curve.band.iter_mut().zip(varied) {
            *band = [band[0].min(point.value), band[1].max(point.value)];
        }
    }
    Some(curve)
}

/// 1/σ dσ/dx of an observable with the envelope of the variations, if the results have it.
pub fn distribution(label: &str, results: &Results, observable: Observable) -> Option<Curve> {
    with_envelope(label, Style::Steps, results, &|prediction| {
        densities(prediction, observable, true)
    })
}

/// The rate of events with this number of jets against y_cut, likewise.
pub fn jet_rate(label: &str, results: &Results, jets: usize) -> Option<Curve> {
    with_envelope(label, Style::Line, results, &|prediction| prediction.jet_rate(jets))
}

/// The edges of each bin, and the place of the variation that moves it most. A variation with events
/// of its own counts only where it is two standard deviations away.
pub(crate) fn dominant(results: &Results, source: Source) -> Vec<([f64; 2], usize)> {
    let varied: Vec<_> = results
        .variations()
        .iter()
        .map(|variation| (variation.method(), source(variation).unwrap_or_default()))
        .collect();
    let largest = |(bin, central): (usize, Point)| {
        let shifts = varied.iter().enumerate().filter_map(|(place, (method, points))| {
            let point = points.get(bin)?;
            let noise = if *method == Method::Separate {
                2.0 * point.errors[0].hypot(central.errors[0])
            } else {
                0.0
            };
            Some((place, (point.value - central.value).abs()))
                .filter(|&(_, shift)| shift > noise + 1e-9 * central.value.abs())
        });
        shifts.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| (central.edges, place))
    };
    source(results.central()).into_iter().flatten().enumerate().filter_map(largest).collect()
}

//! What a plot shows of a prediction.

use formats::yoda::Point;
use generator::{Prediction, Results};
use observables::{Bin, Estimate, JetRates, Observable};

/// Whether the results hold the Born term, without which their total may vanish.
pub(crate) fn has_born(results: &Results) -> bool {
    results.central().terms().iter().any(|term| term.term.to_string() == "born")
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    /// 1/σ dσ/dx.
    Shape(Observable),
    /// dσ/dx.
    Density(Observable),
    /// The rate of this number of jets.
    JetRate(usize),
}

impl Quantity {
    /// All that can be drawn of results whose totals can be divided by, or cannot.
    pub(crate) fn all(is_normalised: bool) -> impl Iterator<Item = Self> {
        let histogram = if is_normalised { Self::Shape } else { Self::Density };
        let rates = JetRates::JETS.into_iter().filter(move |_| is_normalised);
        Observable::every().map(histogram).chain(rates.map(Self::JetRate))
    }

    pub(crate) fn observable(self) -> Option<Observable> {
        match self {
            Self::Shape(observable) | Self::Density(observable) => Some(observable),
            Self::JetRate(_) => None,
        }
    }

    pub(crate) fn label(self) -> String {
        match self {
            Self::Shape(observable) | Self::Density(observable) => observable.label().into(),
            Self::JetRate(jets) if JetRates::JETS.last() == Some(&jets) => {
                format!("{jets}-jet rate, inclusive")
            }
            Self::JetRate(jets) => format!("{jets}-jet rate"),
        }
    }

    /// The points of one prediction, if it has them.
    pub(crate) fn points(self, prediction: &Prediction) -> Option<Vec<Point>> {
        if let Self::JetRate(jets) = self {
            return prediction.jet_rate(jets);
        }
        let (histogram, total) = (prediction.histogram(self.observable()?)?, prediction.weights());
        let point = |(edges, bin): (&[f64], &Bin)| {
            let (fraction, events) = (bin.weights().fraction_of(total), total.entries() as f64);
            let (value, error) = match self {
                Self::Shape(_) => (fraction.value, fraction.error),
                _ => (bin.sumw() / events, bin.sumw2().sqrt() / events),
            };
            let width = edges[1] - edges[0];
            Point { edges: [edges[0], edges[1]], value: value / width, errors: [error / width; 2] }
        };
        Some(histogram.edges().windows(2).zip(histogram.bins()).map(point).collect())
    }

    /// How far a variation moves each point, up to the width of its bin.
    pub(crate) fn shifts(self, results: &Results, variation: &Prediction) -> Vec<Estimate> {
        match self {
            Self::Shape(observable) => results.bin_shifts(variation, observable, true),
            Self::Density(observable) => results.bin_shifts(variation, observable, false),
            Self::JetRate(jets) => results.jet_rate_shifts(variation, jets),
        }
        .unwrap_or_default()
    }
}

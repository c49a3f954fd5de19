//! Sums of the central weight times a variation's, event by event, which give their covariance.
//!
//! Weights share their events with the central prediction, and events of a variation's own share
//! its random numbers, so neither is independent of it.

use observables::{Histogram, JetRates, Measurement, Observable};
use serde::{Deserialize, Serialize};

/// The products of the events in which the central prediction falls into a bin, of those in which
/// the variation does, and of those in which both do.
pub(super) type Cell = [f64; 3];

/// An event as one prediction has it, with its weight.
pub(crate) type Weighted<'a> = (&'a Measurement, f64);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Products {
    /// Fewer than their sample's, if that has event groups or runs of an earlier release.
    pub(super) events: u64,
    pub(super) total: f64,
    /// For each histogram, in the sample's order.
    pub(super) bins: Vec<Vec<Cell>>,
    /// Likewise, the products times 1, the central value, the varied value, and both.
    pub(super) moments: Vec<[f64; 4]>,
    /// For each y_cut and number of jets.
    pub(super) jet_rates: Vec<[Cell; JetRates::JETS.len()]>,
}

impl Products {
    pub(super) fn new(histograms: &[(Observable, Histogram)], rates: Option<&JetRates>) -> Self {
        let cells = |(_, histogram): &(_, Histogram)| vec![Cell::default(); histogram.bins().len()];
        Self {
            events: 0,
            total: 0.0,
            bins: histograms.iter().map(cells).collect(),
            moments: vec![[0.0; 4]; histograms.len()],
            jet_rates: vec![Default::default(); rates.map_or(0, |rates| rates.y_cuts().len())],
        }
    }

    /// Adds an event, for the histograms and rates that these products were made for.
    #[inline]
    pub(super) fn fill(
        &mut self,
        histograms: &[(Observable, Histogram)],
        rates: Option<&JetRates>,
        [(central, central_weight), (varied, varied_weight)]: [Weighted; 2],
    ) {
        let (events, product) = ([central, varied], central_weight * varied_weight);
        self.events += 1;
        self.total += product;
        let sums = self.bins.iter_mut().zip(&mut self.moments);
        for ((observable, histogram), (bins, moments)) in histograms.iter().zip(sums) {
            let values = events.map(|event| event.value(*observable));
            enter(bins, values.map(|value| histogram.place(value?)), product);
            if let [Some(x), Some(y)] = values {
                add(moments, &[1.0, x, y, x * y], product);
            }
        }
        for (cells, &cut) in self.jet_rates.iter_mut().zip(rates.map_or(&[][..], JetRates::y_cuts))
        {
            enter(cells, events.map(|event| Some(event.jet_class(cut))), product);
        }
    }

    /// Adds other events, with both their weights times `factor`, unless the binnings differ.
    pub(super) fn merge(&mut self, other: &Self, factor: f64) -> Option<()> {
        let fits = self.bins.iter().map(Vec::len).eq(other.bins.iter().map(Vec::len))
            && self.moments.len() == other.moments.len()
            && self.jet_rates.len() == other.jet_rates.len();
        fits.then(|| {
            let square = factor * factor;
            self.events = self.events.saturating_add(other.events);
            self.total += square * other.total;
            let cells = self.bins.iter_mut().flatten().chain(self.jet_rates.as_flattened_mut());
            let others = other.bins.iter().flatten().chain(other.jet_rates.as_flattened());
            cells.zip(others).for_each(|(cell, its)| add(cell, its, square));
            add(self.moments.as_flattened_mut(), other.moments.as_flattened(), square);
        })
    }
}

#[inline]
fn enter(cells: &mut [Cell], [central, varied]: [Option<usize>; 2], product: f64) {
    let both = central.filter(|_| central == varied);
    for (which, place) in [central, varied, both].into_iter().enumerate() {
        if let Some(place) = place {
            cells[place][which] += product;
        }
    }
}

#[inline]
fn add(sums: &mut [f64], terms: &[f64], factor: f64) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

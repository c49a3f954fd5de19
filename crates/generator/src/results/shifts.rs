//! A variation less the central prediction, with the statistical error of that difference.

use observables::{Bin, Estimate, JetRates, Observable, Weights};

use super::products::{Cell, Products};
use super::sample::Sample;
use super::{Prediction, Results};

/// A difference below this share of the value is rounding, and so is a variance below this share of
/// those that it is taken from.
const ROUNDING: f64 = 1e-10;

impl Results {
    /// Whether the errors of one of these variations' shifts know its correlation with the central
    /// prediction. They do not for event groups, or for results that an earlier release stored:
    /// then the two count as independent, which overstates the errors.
    pub fn knows_correlation(&self, variation: &Prediction) -> bool {
        self.products(variation).is_some()
    }

    /// By how much one of these variations moves the cross section in each bin of a histogram, or
    /// its share of the total if that `is_normalised`.
    pub fn bin_shifts(
        &self,
        variation: &Prediction,
        observable: Observable,
        is_normalised: bool,
    ) -> Option<Vec<Estimate>> {
        let (central, varied) =
            (self.central().histogram(observable)?, variation.histogram(observable)?);
        let place = variation.histograms().position(|(its, _)| its == observable)?;
        let cells = self.products(variation).map(|products| &products.bins[place]);
        let bins = central.bins().iter().map(Bin::weights).zip(varied.bins());
        let shift = |(bin, (central, varied)): (usize, (&Weights, &Bin))| {
            let (parts, cell) = ([central, varied.weights()], cells.map(|cells| cells[bin]));
            if is_normalised {
                return self.share_shift(variation, parts, cell);
            }
            let events = variation.weights().entries() as f64;
            let means = parts.map(|part| Estimate {
                value: part.sumw() / events,
                error: part.sumw2().sqrt() / events,
            });
            difference(means, cell.map_or(0.0, |[_, _, both]| both / (events * events)))
        };
        Some(bins.enumerate().map(shift).collect())
    }

    /// By how much one of these variations moves the mean of an observable.
    pub fn mean_shift(&self, variation: &Prediction, observable: Observable) -> Option<Estimate> {
        let (central, varied) =
            (self.central().histogram(observable)?, variation.histogram(observable)?);
        let place = variation.histograms().position(|(its, _)| its == observable)?;
        let means = [central.mean()?, varied.mean()?];
        let covariance = self.products(variation).map_or(0.0, |products| {
            centred(products.moments[place], means)
                / (central.total().sumw() * varied.total().sumw())
        });
        Some(difference(means, covariance))
    }

    /// By how much one of these variations moves a [jet rate](Prediction::jet_rate) at each y_cut.
    pub fn jet_rate_shifts(&self, variation: &Prediction, jets: usize) -> Option<Vec<Estimate>> {
        let class = JetRates::JETS.iter().position(|&its| its == jets)?;
        let (central, varied) =
            (self.central().jet_rates()?.with_jets(jets), variation.jet_rates()?.with_jets(jets));
        let shift = |(cut, (central, varied))| {
            let cells = self.products(variation).map(|products| &products.jet_rates[..]);
            let cell = cells.and_then(|cells| cells.get::<usize>(cut)).map(|cells| cells[class]);
            self.share_shift(variation, [central, varied], cell)
        };
        Some(central.iter().zip(&varied).enumerate().map(shift).collect())
    }

    /// Those of all the variation's events, if they are scaled as the central ones are.
    fn products<'a>(&self, variation: &'a Prediction) -> Option<&'a Products> {
        let [central, varied] =
            [self.central(), variation].map(|its| its.series.samples.iter().map(Sample::events));
        let products = variation.total.products.as_ref()?;
        (products.events == variation.weights().entries() && central.eq(varied)).then_some(products)
    }

    /// The shift in the share that these central and varied weights have of their totals.
    fn share_shift(
        &self,
        variation: &Prediction,
        [central, varied]: [&Weights; 2],
        cell: Option<Cell>,
    ) -> Estimate {
        let totals = [self.central().weights(), variation.weights()];
        let shares = [central.fraction_of(totals[0]), varied.fraction_of(totals[1])];
        let covariance = self.products(variation).zip(cell).map_or(0.0, |(products, cell)| {
            let [central, varied, both] = cell;
            centred([products.total, central, varied, both], shares)
                / (totals[0].sumw() * totals[1].sumw())
        });
        difference(shares, covariance)
    }
}

/// Σp(x − x̄)(y − ȳ), from Σp, Σpx, Σpy and Σpxy.
fn centred([total, x, y, xy]: [f64; 4], means: [Estimate; 2]) -> f64 {
    let [mean_x, mean_y] = means.map(|mean| mean.value);
    xy - mean_y * x - mean_x * y + mean_x * mean_y * total
}

fn difference([central, varied]: [Estimate; 2], covariance: f64) -> Estimate {
    let value = varied.value - central.value;
    let independent = central.error.powi(2) + varied.error.powi(2);
    Estimate {
        value: if value.abs() < ROUNDING * central.value.abs() { 0.0 } else { value },
        error: (independent - 2.0 * covariance).max(ROUNDING * independent).sqrt(),
    }
}

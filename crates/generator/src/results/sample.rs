//! The raw sums of the events of one set of terms.

use card::Values;
use matching::{Share, Term};
use observables::{Estimate, Histogram, JetRates, Measurement, Observable, Weights};
use serde::{Deserialize, Serialize};

use super::densities::Densities;
use super::products::{Products, Weighted};
use crate::input::{Fingerprint, Source};
use crate::slice::Slice;

/// One run that went into a sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub(crate) seed: u64,
    #[serde(flatten)]
    pub(crate) slice: Slice,
    pub(crate) events: u64,
    /// The unusable events of its files.
    #[serde(default)]
    pub(crate) skipped: u64,
    /// The trials of all its passes whose probability was above 1.
    #[serde(default)]
    pub(crate) overshoots: u64,
    /// Its first file, by which the shards of one run know each other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) file: Option<Fingerprint>,
    /// Why it ended early.
    pub(crate) incomplete: Option<String>,
}

/// The events of one term.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stratum {
    #[serde(with = "term_name")]
    pub(crate) term: Term,
    /// The fraction of the events that it is meant to get.
    pub(crate) fraction: f64,
    pub(crate) normalisation_error: f64,
    pub(crate) weights: Weights,
}

impl Stratum {
    pub(crate) fn integral(&self) -> Estimate {
        let Estimate { value, error } = self.weights.mean();
        Estimate {
            value: self.fraction * value,
            error: self.fraction * error.hypot(self.normalisation_error * value),
        }
    }
}

/// The events of a merging that have one number of extra partons.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MultiplicitySums {
    pub(crate) extra_partons: usize,
    pub(crate) weights: Weights,
    pub(crate) vetoed: u64,
}

/// What is known of one prediction from runs of the same terms, or of the same multiplicities.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub(crate) runs: Vec<Part>,
    pub(crate) terms: Vec<Stratum>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) multiplicities: Vec<MultiplicitySums>,
    pub(crate) negative_weights: u64,
    /// The factors by which the shower reweighted a variation. They average 1.
    pub(crate) shower_factors: Weights,
    #[serde(with = "named_histograms")]
    pub(crate) histograms: Vec<(Observable, Histogram)>,
    pub(crate) jet_rates: Option<JetRates>,
    /// Unless its events are those of another prediction, or need none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) densities: Option<Densities>,
    /// Of a variation's weights with the central ones, if anything is measured.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) products: Option<Products>,
}

impl Sample {
    /// An empty sample for these hard events, or for those of a file.
    pub(crate) fn new(values: &Values, shares: Option<&[Share]>) -> Self {
        let stratum = |term, fraction, normalisation_error| Stratum {
            term,
            fraction,
            normalisation_error,
            weights: Weights::default(),
        };
        let terms = match shares {
            Some(shares) => shares
                .iter()
                .map(|share| stratum(share.term, share.fraction, share.normalisation_error))
                .collect(),
            None => vec![stratum(Term::Born, 1.0, 0.0)],
        };
        Self { terms, ..Self::without_terms(values) }
    }

    /// An empty sample for the events of files like this one.
    pub(crate) fn of_files(values: &Values, first: &Source) -> Self {
        let counts = first.contents.iter().flat_map(|contents| &contents.multiplicities);
        let empty =
            |&extra_partons| MultiplicitySums { extra_partons, ..MultiplicitySums::default() };
        Self { multiplicities: counts.map(empty).collect(), ..Self::new(values, None) }
    }

    pub(crate) fn without_terms(values: &Values) -> Self {
        let histogram = if values.collides_protons() {
            Observable::hadron_collider_histogram
        } else {
            Observable::histogram
        };
        Self {
            runs: Vec::new(),
            densities: None,
            products: None,
            terms: Vec::new(),
            multiplicities: Vec::new(),
            negative_weights: 0,
            shower_factors: Weights::default(),
            histograms: values
                .observables()
                .into_iter()
                .map(|observable| (observable, histogram(observable)))
                .collect(),
            jet_rates: values.y_cuts().and_then(|cuts| JetRates::new(cuts).ok()),
        }
    }

    #[inline]
    pub(crate) fn fill(
        &mut self,
        term: usize,
        weight: f64,
        shower_factor: Option<f64>,
        measurement: &Measurement,
    ) {
        self.terms[term].weights.fill(weight);
        self.negative_weights += u64::from(weight < 0.0);
        if let Some(factor) = shower_factor {
            self.shower_factors.fill(factor);
        }
        for (observable, histogram) in &mut self.histograms {
            if let Some(value) = measurement.value(*observable) {
                histogram.fill(value, weight);
            }
        }
        if let Some(rates) = &mut self.jet_rates {
            rates.fill(measurement, weight);
        }
    }

    /// Notes the multiplicity of a merged event that has been filled in.
    pub(crate) fn note_multiplicity(&mut self, extra_partons: usize, weight: f64, is_vetoed: bool) {
        for sums in self.multiplicities.iter_mut().filter(|its| its.extra_partons == extra_partons)
        {
            sums.weights.fill(weight);
            sums.vetoed += u64::from(is_vetoed);
        }
    }

    /// Notes how the event that a variation was filled with goes with the central one.
    #[inline]
    pub(crate) fn pair(&mut self, central: Weighted, varied: Weighted) {
        let (histograms, rates) = (&self.histograms, self.jet_rates.as_ref());
        let products = self.products.get_or_insert_with(|| Products::new(histograms, rates));
        products.fill(histograms, rates, [central, varied]);
    }

    /// Adds an event of a file and its counter-events, with their weights, as one event.
    pub(crate) fn fill_group(&mut self, events: &[(Measurement, f64)], shower_factor: Option<f64>) {
        let total: f64 = events.iter().map(|(_, weight)| weight).sum();
        self.terms[0].weights.fill(total);
        self.negative_weights += u64::from(total < 0.0);
        if let Some(factor) = shower_factor {
            self.shower_factors.fill(factor);
        }
        for (observable, histogram) in &mut self.histograms {
            let entry = |(measurement, weight): &(Measurement, f64)| {
                Some((measurement.value(*observable)?, *weight))
            };
            histogram.fill_group(&events.iter().filter_map(entry).collect::<Vec<_>>());
        }
        if let Some(rates) = &mut self.jet_rates {
            rates.fill_group(events);
        }
    }

    /// Adds more events of the same terms, with their weights times `factor`.
    pub(crate) fn add(&mut self, other: &Self, factor: f64) {
        let other_part =
            other.events() as f64 / (self.events() as f64 + other.events() as f64).max(1.0);
        for (stratum, its) in self.terms.iter_mut().zip(&other.terms) {
            stratum.fraction += other_part * (its.fraction - stratum.fraction);
            stratum.normalisation_error = stratum.normalisation_error.max(its.normalisation_error);
            stratum.weights.merge(&its.weights, factor);
        }
        for (sums, its) in self.multiplicities.iter_mut().zip(&other.multiplicities) {
            sums.weights.merge(&its.weights, factor);
            sums.vetoed = sums.vetoed.saturating_add(its.vetoed);
        }
        self.add_entries(other, factor);
    }

    /// Adds everything but the terms, with the weights times `factor`. The binnings must agree, as
    /// those of one card do.
    pub(crate) fn add_entries(&mut self, other: &Self, factor: f64) {
        self.try_add_entries(other, factor)
            .expect("samples are checked against their card when they are read");
    }

    pub(crate) fn try_add_entries(&mut self, other: &Self, factor: f64) -> Option<()> {
        self.runs.extend_from_slice(&other.runs);
        self.densities = self.densities.take().or_else(|| other.densities.clone());
        self.negative_weights = self.negative_weights.saturating_add(other.negative_weights);
        self.shower_factors.merge(&other.shower_factors, 1.0);
        for (observable, histogram) in &mut self.histograms {
            histogram
                .merge(&other.histograms.iter().find(|(its, _)| its == observable)?.1, factor)
                .ok()?;
        }
        // Products know their histograms only by their order.
        let [ours, theirs] = [&*self, other].map(|its| its.histograms.iter().map(|(name, _)| name));
        if let Some(its) = other.products.as_ref().filter(|_| ours.eq(theirs)) {
            let (histograms, rates) = (&self.histograms, self.jet_rates.as_ref());
            let products = self.products.get_or_insert_with(|| Products::new(histograms, rates));
            products.merge(its, factor)?;
        }
        self.jet_rates
            .as_mut()
            .map_or(Some(()), |rates| rates.merge(other.jet_rates.as_ref()?, factor).ok())
    }

    pub(crate) fn term_list(&self) -> Vec<Term> {
        self.terms.iter().map(|stratum| stratum.term).collect()
    }

    pub(crate) fn multiplicity_list(&self) -> Vec<usize> {
        self.multiplicities.iter().map(|sums| sums.extra_partons).collect()
    }

    pub(crate) fn weights(&self) -> Weights {
        let mut all = Weights::default();
        for stratum in &self.terms {
            all.merge(&stratum.weights, 1.0);
        }
        all
    }

    pub(crate) fn events(&self) -> u64 {
        self.weights().entries()
    }

    /// The mean weight. The terms get fixed shares of the events, so only the spread within each
    /// counts as error, with what rounding those shares to whole events costs.
    pub(crate) fn mean_weight(&self) -> Estimate {
        let all = self.weights().mean();
        if self.terms.iter().any(|stratum| stratum.fraction > 0.0 && stratum.weights.entries() < 2)
        {
            return all;
        }
        let integrals = self.terms.iter().map(Stratum::integral);
        let rounding = all.value - integrals.clone().map(|integral| integral.value).sum::<f64>();
        let rounding = if rounding.abs() < 1e-14 * all.value.abs() { 0.0 } else { rounding };
        Estimate {
            value: all.value,
            error: integrals.fold(rounding.abs(), |error, integral| error.hypot(integral.error)),
        }
    }
}

pub(super) fn term_names(terms: &[Term]) -> String {
    terms.iter().map(Term::to_string).collect::<Vec<_>>().join(", ")
}

mod term_name {
    use matching::Term;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(term: &Term, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(term)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Term, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

mod named_histograms {
    use observables::{Histogram, Observable};
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(super) fn serialize<S: Serializer>(
        all: &[(Observable, Histogram)],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer
            .collect_seq(all.iter().map(|(observable, histogram)| (observable.name(), histogram)))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<(Observable, Histogram)>, D::Error> {
        let known = |(name, histogram): (String, Histogram)| {
            let observable = Observable::from_name(&name)
                .ok_or_else(|| D::Error::custom(format!("unknown observable {name:?}")))?;
            Ok((observable, histogram))
        };
        Vec::deserialize(deserializer)?.into_iter().map(known).collect()
    }
}

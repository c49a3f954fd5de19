//! The results of a run, or of several that were merged.

mod densities;
mod description;
mod files;
mod merge;
mod migration;
mod normalisation;
mod products;
mod sample;
mod shifts;
mod warnings;

use card::ProcessKind;
pub(crate) use densities::Densities;
pub(crate) use files::RESULTS_FILE;
use formats::yoda::Point;
use matching::Term;
pub(crate) use normalisation::InputSummary;
use observables::{Estimate, Histogram, JetRates, Observable, Weights};
use sample::MultiplicitySums;
pub(crate) use sample::{Part, Sample};
use serde::{Deserialize, Serialize};
pub(crate) use warnings::overshoot_warning;

use crate::Card;

/// How a prediction was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// It is the central one.
    Central,
    /// By weights on the central events.
    Weights,
    /// From events of its own.
    Separate,
    /// From a named weight of the file that was read.
    Input,
}

/// The integral of one matching term.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TermIntegral {
    /// The term.
    pub term: Term,
    /// Its contribution to the cross section.
    pub integral: Estimate,
    /// Its events.
    pub events: u64,
}

/// The events of a merging that have one number of extra partons.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Multiplicity {
    /// That number.
    pub extra_partons: usize,
    /// Their contribution to the cross section.
    pub cross_section: Estimate,
    /// How many there are.
    pub events: u64,
    /// How many of them the merging has vetoed.
    pub vetoed: u64,
}

/// The raw sums of a prediction, with a sample for each set of terms that was run together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) method: Method,
    pub(crate) samples: Vec<Sample>,
}

/// The central prediction or a variation. Its mean weight is its cross section.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    series: Series,
    /// The sum of the samples, each scaled to stand for all the events.
    total: Sample,
    weights: Weights,
    terms: Vec<TermIntegral>,
    cross_section: Estimate,
}

impl Prediction {
    /// `factor` scales all weights, and has this relative error.
    fn new(series: Series, card: &Card, (factor, factor_error): (f64, f64)) -> Self {
        let events: f64 = series.samples.iter().map(|sample| sample.events() as f64).sum();
        let (mut total, mut weights, mut terms) =
            (Sample::without_terms(card.central()), Weights::default(), Vec::new());
        let scaled = |estimate: Estimate| Estimate {
            value: factor * estimate.value,
            error: factor.abs() * estimate.error.hypot(factor_error * estimate.value),
        };
        let mut cross_section = Estimate::default();
        for sample in &series.samples {
            let stretch = factor * (events / sample.events().max(1) as f64);
            total.add_entries(sample, stretch);
            weights.merge(&sample.weights(), stretch);
            let mean = scaled(sample.mean_weight());
            cross_section = Estimate {
                value: cross_section.value + mean.value,
                error: cross_section.error.hypot(mean.error),
            };
            terms.extend(sample.terms.iter().map(|stratum| TermIntegral {
                term: stratum.term,
                integral: scaled(stratum.integral()),
                events: stratum.weights.entries(),
            }));
        }
        terms.sort_by_key(|term| term.term);
        // The samples of a merging all have the one term.
        if terms.len() > 1 && card.central().merges() {
            terms = vec![TermIntegral {
                integral: cross_section,
                events: weights.entries(),
                ..terms[0]
            }];
        }
        Self { series, total, weights, terms, cross_section }
    }

    /// The name of the variation, which is empty for the central prediction.
    pub fn name(&self) -> &str {
        &self.series.name
    }

    /// How it was made.
    pub fn method(&self) -> Method {
        self.series.method
    }

    /// The cross section: in pb for a collision, and over the Born width for a decay.
    pub fn cross_section(&self) -> Estimate {
        self.cross_section
    }

    /// The weights of all events.
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// The fraction of the events whose weight is negative.
    pub fn negative_fraction(&self) -> f64 {
        self.total.negative_weights as f64 / self.weights.entries().max(1) as f64
    }

    /// The terms that add up to the cross section.
    pub fn terms(&self) -> &[TermIntegral] {
        &self.terms
    }

    /// The multiplicities that add up to the cross section of a merging.
    pub fn multiplicities(&self) -> Vec<Multiplicity> {
        let of_sample = |sample: &Sample| -> Vec<Multiplicity> {
            let share = |MultiplicitySums { extra_partons, weights, vetoed }: &_| Multiplicity {
                extra_partons: *extra_partons,
                cross_section: weights.contribution(sample.events()),
                events: weights.entries(),
                vetoed: *vetoed,
            };
            sample.multiplicities.iter().map(share).collect()
        };
        let mut all: Vec<_> = self.series.samples.iter().flat_map(of_sample).collect();
        all.sort_by_key(|multiplicity| multiplicity.extra_partons);
        all
    }

    /// The histograms that the card asked for.
    pub fn histograms(&self) -> impl Iterator<Item = (Observable, &Histogram)> {
        self.total.histograms.iter().map(|(observable, histogram)| (*observable, histogram))
    }

    /// One histogram, if the card asked for it.
    pub fn histogram(&self, observable: Observable) -> Option<&Histogram> {
        self.histograms().find(|(its, _)| *its == observable).map(|(_, histogram)| histogram)
    }

    /// The share of the cross section that has this number of jets at each y_cut, if the card asked
    /// for jet rates.
    pub fn jet_rate(&self, jets: usize) -> Option<Vec<Point>> {
        let rates = self.jet_rates()?;
        let points = rates.y_cuts().iter().zip(rates.with_jets(jets)).map(|(&cut, weights)| {
            let rate = weights.fraction_of(&self.weights);
            Point { edges: [cut; 2], value: rate.value, errors: [rate.error; 2] }
        });
        Some(points.collect())
    }

    /// The jet rates, if the card asked for them.
    pub fn jet_rates(&self) -> Option<&JetRates> {
        self.total.jet_rates.as_ref()
    }
}

/// The predictions of a card.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    card: Card,
    input: Option<InputSummary>,
    /// Whether they come from a merge, which should hold every shard.
    is_merged: bool,
    /// The central one first.
    predictions: Vec<Prediction>,
}

impl Results {
    /// `series` starts with the central prediction, which has a sample with a run.
    pub(crate) fn new(card: Card, input: Option<InputSummary>, series: Vec<Series>) -> Self {
        let factor = input
            .as_ref()
            .map_or((1.0, 0.0), |input| input.factor(&series[0].samples[0].weights()));
        let mut predictions: Vec<_> =
            series.into_iter().map(|series| Prediction::new(series, &card, factor)).collect();
        if let Some(given) = input.as_ref().and_then(InputSummary::given_cross_section) {
            predictions[0].cross_section = given;
        }
        Self { card, input, is_merged: false, predictions }
    }

    /// The card.
    pub fn card(&self) -> &Card {
        &self.card
    }

    /// The seed, or the first of several.
    pub fn seed(&self) -> u64 {
        self.central().total.runs[0].seed
    }

    /// The central prediction.
    pub fn central(&self) -> &Prediction {
        &self.predictions[0]
    }

    /// The card's variations, and then the named weights of a file that was read.
    pub fn variations(&self) -> &[Prediction] {
        &self.predictions[1..]
    }

    /// The variation of this name.
    pub fn variation(&self, name: &str) -> Option<&Prediction> {
        self.variations().iter().find(|variation| variation.name() == name)
    }

    /// The unit of the cross section.
    pub fn unit(&self) -> &'static str {
        if self.card.central().process.kind == ProcessKind::HiggsDecay {
            "× Born width"
        } else {
            "pb"
        }
    }

    /// How many trial branchings were likelier than their bound, in all predictions together. The
    /// weights of their events make up for them.
    fn overshoots(&self) -> u64 {
        self.central().total.runs.iter().fold(0, |sum, run| sum.saturating_add(run.overshoots))
    }

    /// Whether every run reached its end, and no shard of a merge is missing.
    pub fn is_complete(&self) -> bool {
        self.gaps().is_empty()
    }
}

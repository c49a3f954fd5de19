//! The fixed-order expansion of a matched shower, by integration instead of events.

use std::sync::Arc;

use kinematics::Parton;
use rand::Rng;
use shower::{Origin, Restart, Settings};

use super::moments::Moments;
use super::sampler::ChainSampler;
use super::subtraction::Subtraction;
use crate::history::{History, Setup};
use crate::{MAX_EXTRA_PARTONS, MatchingError, Process, Scheme, Term};

/// The sampling starts out suited to well-separated jets, which have uv above this.
const SMALLEST_UV: f64 = 0.02;
const ADAPTATION_ROUNDS: usize = 4;
/// The integral takes this many times the points of one round of adaptation.
const POINTS_OVER_ROUND: usize = 10;

/// The leading order of what the shower and the terms together give for a number of partons.
///
/// The shower is matched up to the highest real term of the scheme, and stands alone beyond it.
pub struct Expansion {
    subtraction: Subtraction,
    extra_partons: usize,
}

impl Expansion {
    /// The expansion for `extra_partons` beyond the Born ones.
    ///
    /// # Errors
    /// If a number is out of range, or several partons are asked for without the Markov restart.
    pub fn new(
        process: Arc<dyn Process>,
        shower: &Settings,
        scheme: &Scheme,
        extra_partons: usize,
        rng: &mut impl Rng,
    ) -> Result<Self, MatchingError> {
        if !(1..=MAX_EXTRA_PARTONS).contains(&extra_partons) {
            return Err(MatchingError::UnknownTerm(Term::Real(extra_partons).to_string()));
        }
        if extra_partons > 1 && shower.restart != Restart::Markov {
            return Err(MatchingError::NeedsMarkovRestart);
        }
        let origin = Origin::of(&process.born(rng));
        Ok(Self { subtraction: Subtraction::new(process, origin, shower, scheme)?, extra_partons })
    }

    /// The rate of the configurations that pass an infrared-safe `cut`, over the Born one, and its
    /// error after this many `points`.
    pub fn rate(
        &self,
        cut: &mut dyn FnMut(&[Parton]) -> bool,
        points: usize,
        rng: &mut impl Rng,
    ) -> (f64, f64) {
        let setup @ Setup { process, shower, .. } = &self.subtraction.setup;
        let mut sampler = ChainSampler::new(self.extra_partons, SMALLEST_UV);
        let mut weight = |sampler: &mut ChainSampler| {
            let Some((configuration, path)) = sampler.sample(process.born(rng), shower, rng) else {
                return 0.0;
            };
            let mut weight = 0.0;
            if cut(configuration.partons()) {
                let history = History::new(setup, &configuration);
                weight = self.subtraction.total(&history)[0] / sampler.density(&history);
            }
            sampler.record(&path, weight);
            weight
        };
        for _ in 0..ADAPTATION_ROUNDS {
            for _ in 0..points / POINTS_OVER_ROUND {
                weight(&mut sampler);
            }
            sampler.adapt();
        }
        let moments = Moments::default().with((0..points).map(|_| weight(&mut sampler)));
        (moments.mean(), moments.mean().abs() * moments.relative_error())
    }
}

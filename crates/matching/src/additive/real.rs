//! Events of a real term, with weights that are as even as is worth the time.

use std::ops::RangeInclusive;

use rand::{Rng, RngExt};
use shower::Configuration;

use super::moments::Moments;
use super::sampler::{ChainSampler, Path};
use super::sobol::{Coordinates, sobol_point};
use super::subtraction::{Subtraction, Weights};
use crate::Regulator;
use crate::history::History;

/// A term whose size is below this, in units of its power of αs, is rounding error: it vanishes.
const NEGLIGIBLE: f64 = 1e-8;
const ADAPTATION_ROUNDS: usize = 4;
const POINTS_PER_ROUND: usize = 4096;
/// Unweighting may cost this many points for each event. Larger weights stay as they are.
const MAX_POINTS_PER_EVENT: f64 = 10.0;
/// The integral that normalises unweighted events is taken until its error is below both of these
/// fractions, of itself and of the Born term, or until the rounds run out.
const ERROR_OVER_INTEGRAL: f64 = 3e-3;
const ERROR_OVER_BORN: f64 = 5e-5;
/// Its error comes from the spread between rounds, which takes a few of them.
const NORMALISATION_ROUNDS: RangeInclusive<usize> = 10..=256;
const POINTS_PER_NORMALISATION_ROUND: u32 = 2048;
/// The numbers that the sampler draws for one branching.
const DRAWS_PER_BRANCHING: usize = 5;

/// A configuration with its weights, over the Born cross section.
pub(crate) struct Candidate {
    pub(crate) configuration: Configuration,
    pub(crate) weights: Weights,
}

impl Candidate {
    /// The largest absolute value among the weights. Selecting on it keeps events that only a variation needs.
    fn size(&self) -> f64 {
        largest(self.weights.iter().copied())
    }

    fn scaled(mut self, factor: f64) -> Self {
        self.weights.iter_mut().for_each(|weight| *weight *= factor);
        self
    }
}

/// The largest magnitude, or NaN if there is one.
pub(crate) fn largest(weights: impl Iterator<Item = f64>) -> f64 {
    weights.map(f64::abs).max_by(f64::total_cmp).unwrap_or_default()
}

enum Selection {
    /// Accept a point with the probability size/`max_weight`. Weights come out as ±1, but their
    /// unit needs the term's integral.
    Unweight { max_weight: f64 },
    /// Pick one of this many points by size, and give it their mean size. That is unbiased without
    /// the integral, which would be slow to get for many partons.
    Resample { points: usize },
}

/// The generator of one real term.
pub(crate) struct RealEvents {
    sampler: ChainSampler,
    selection: Selection,
    /// What a weight of 1 stands for, over the Born cross section. It is 0 if the term vanishes.
    pub(crate) unit: f64,
    /// The relative error of `unit`, where it enters the result.
    pub(crate) normalisation_error: f64,
}

impl RealEvents {
    /// Adapts the sampling to the term, and measures its size.
    pub(crate) fn new(subtraction: &Subtraction, extra_partons: usize, rng: &mut impl Rng) -> Self {
        let uv_at = |q: f64| (0.5 * q / subtraction.setup.process.energy()).powi(2);
        let smallest_uv = match subtraction.regulator {
            _ if extra_partons == 1 => 1e-3,
            Regulator::Cut(cut) => uv_at(cut.max(subtraction.setup.shower.cutoff.q)),
            Regulator::Sudakov => uv_at(subtraction.setup.shower.cutoff.q).max(1e-5),
        };
        let mut sampler = ChainSampler::new(extra_partons, smallest_uv);
        for _ in 0..ADAPTATION_ROUNDS {
            for _ in 0..POINTS_PER_ROUND {
                if let Some((configuration, path)) = sample(&sampler, subtraction, rng) {
                    let size = weigh(&sampler, subtraction, configuration)
                        .map_or(0.0, |point| point.size());
                    sampler.record(&path, size);
                }
            }
            sampler.adapt();
        }

        let size = |_| draw(&sampler, subtraction, rng).map_or(0.0, |point| point.size());
        let sizes: Vec<f64> = (0..POINTS_PER_ROUND).map(size).collect();
        let pilot = Moments::default().with(sizes.iter().copied());
        let vanishes = pilot.mean() < NEGLIGIBLE * subtraction.alpha_s().powf(extra_partons as f64);
        if extra_partons > 1 || vanishes || !pilot.mean().is_finite() {
            let points = (pilot.relative_variance().ceil() as usize).clamp(1, 32);
            let spread = (1.0 + pilot.relative_variance() / points as f64).sqrt();
            let unit = if vanishes { 0.0 } else { pilot.mean() * spread };
            return Self {
                sampler,
                selection: Selection::Resample { points },
                unit,
                normalisation_error: 0.0,
            };
        }

        let max_weight =
            (1.25 * largest(sizes.into_iter())).min(MAX_POINTS_PER_EVENT * pilot.mean());
        let accepted = accepted_size(&sampler, subtraction, max_weight, rng);
        let (unit, normalisation_error) = (accepted.mean(), accepted.relative_error());
        Self { sampler, selection: Selection::Unweight { max_weight }, unit, normalisation_error }
    }

    /// The next event, with weights in units of `unit`, or `None` for an event of weight zero.
    pub(crate) fn generate(
        &self,
        subtraction: &Subtraction,
        rng: &mut impl Rng,
    ) -> Option<Candidate> {
        match self.selection {
            Selection::Unweight { max_weight } => loop {
                let Some(mut point) = draw(&self.sampler, subtraction, rng) else { continue };
                let size = point.size();
                if max_weight * rng.random::<f64>() < size {
                    // Dividing makes the weight ±1 to the last bit.
                    point.weights.iter_mut().for_each(|weight| *weight /= size.min(max_weight));
                    return Some(point);
                }
            },
            Selection::Resample { points } => {
                let (mut total, mut chosen) = (0.0, None);
                for _ in 0..points {
                    let Some(point) = draw(&self.sampler, subtraction, rng) else { continue };
                    total += point.size();
                    if total * rng.random::<f64>() < point.size() {
                        chosen = Some(point);
                    }
                }
                let size = chosen.as_ref()?.size();
                chosen.map(|point| point.scaled(total / (points as f64 * size * self.unit)))
            }
        }
    }
}

/// The mean size, capped at `max_weight`, in each of several independent sets of Sobol points.
fn accepted_size(
    sampler: &ChainSampler,
    subtraction: &Subtraction,
    max_weight: f64,
    rng: &mut impl Rng,
) -> Moments {
    let mut means = Moments::default();
    for rounds in 1..=*NORMALISATION_ROUNDS.end() {
        let seed = rng.next_u32();
        let size = |index| {
            let point = sobol_point(index, seed);
            let (for_branching, for_born) = point.as_flattened().split_at(DRAWS_PER_BRANCHING);
            let born =
                subtraction.setup.process.born(&mut Coordinates { remaining: for_born, rng });
            let rng = &mut Coordinates { remaining: for_branching, rng };
            let (configuration, _) = sampler.sample(born, &subtraction.setup.shower, rng)?;
            Some(weigh(sampler, subtraction, configuration)?.size().min(max_weight))
        };
        let sum: f64 = (0..POINTS_PER_NORMALISATION_ROUND).filter_map(size).sum();
        means = means.with(std::iter::once(sum / f64::from(POINTS_PER_NORMALISATION_ROUND)));
        let error = means.relative_error();
        if NORMALISATION_ROUNDS.contains(&rounds)
            && error < ERROR_OVER_INTEGRAL
            && error * means.mean() < ERROR_OVER_BORN
        {
            break;
        }
    }
    means
}

fn sample(
    sampler: &ChainSampler,
    subtraction: &Subtraction,
    rng: &mut impl Rng,
) -> Option<(Configuration, Path)> {
    sampler.sample(subtraction.setup.process.born(rng), &subtraction.setup.shower, rng)
}

/// A sampled configuration with its term over its density, or `None` if it is cut.
fn weigh(
    sampler: &ChainSampler,
    subtraction: &Subtraction,
    configuration: Configuration,
) -> Option<Candidate> {
    let (setup, extra_partons) = (&subtraction.setup, configuration.partons().len() - 2);
    // Beyond the first extra parton most points are cut, which shows without a history.
    if extra_partons > 1 && !setup.is_matched(extra_partons, setup.clusterings(&configuration)) {
        return None;
    }
    let history = History::new(setup, &configuration);
    let (weights, density) = (subtraction.real(&history), sampler.density(&history));
    Some(Candidate { configuration, weights }.scaled(1.0 / density))
}

/// Samples a configuration and weighs it.
fn draw(
    sampler: &ChainSampler,
    subtraction: &Subtraction,
    rng: &mut impl Rng,
) -> Option<Candidate> {
    weigh(sampler, subtraction, sample(sampler, subtraction, rng)?.0)
}

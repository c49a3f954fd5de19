//! Samples n-parton phase space as the shower does, but without ordering or cutoff.

use std::f64::consts::{PI, TAU};

use kinematics::{Flavour, Parton};
use phasespace::{Azimuth, Invariants, PointSampler};
use rand::{Rng, RngExt};
use shower::{Branching, Channel, Configuration, End, Settings};
use smallvec::SmallVec;

use crate::MAX_EXTRA_PARTONS;
use crate::history::History;

/// The density of one branching in the chain. Its arrays are for emissions, and for splittings.
struct Level {
    points: [PointSampler; 2],
    /// The probability of one splitting channel, over that of one emission.
    splitting_odds: f64,
    /// The number of recorded weights, and the sum of their sizes.
    records: [(f64, f64); 2],
}

/// The branchings that led to a sampled configuration: 1 for a splitting or else 0, and the point.
pub(crate) type Path = SmallVec<[(usize, Invariants); MAX_EXTRA_PARTONS]>;

/// An adaptive multi-channel density, with a channel for every path of branchings.
pub(crate) struct ChainSampler {
    levels: Vec<Level>,
}

impl ChainSampler {
    /// The sampler for a term that has no structure below uv = `floor`.
    pub(crate) fn new(extra_partons: usize, floor: f64) -> Self {
        let level = |_| Level {
            points: [PointSampler::new(floor), PointSampler::new(floor)],
            splitting_odds: 0.05,
            records: Default::default(),
        };
        Self { levels: (0..extra_partons).map(level).collect() }
    }

    /// Branches a Born pair once for each level, or gives `None` for a point that masses forbid.
    pub(crate) fn sample(
        &self,
        born: [Parton; 2],
        shower: &Settings,
        rng: &mut impl Rng,
    ) -> Option<(Configuration, Path)> {
        let (mut configuration, mut path) = (Configuration::new(born), Path::new());
        for level in &self.levels {
            let mut left = level.total_odds(&configuration, shower) * rng.random::<f64>();
            let (ends, channel) = channels(&configuration, shower).find(|&(_, channel)| {
                left -= level.odds(channel);
                left < 0.0
            })?;
            let point = level.points[class(channel)].sample(rng.random());
            let (map, end) = channel.map(shower.recoil, configuration.masses(ends));
            if !map.contains(configuration.s(ends), point) {
                return None;
            }
            let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
            configuration.branch(
                &Branching { ends, channel, point: end.view(point), azimuth },
                shower.recoil,
            );
            path.push((class(channel), point));
        }
        Some((configuration, path))
    }

    /// The density of a configuration, summed over its paths, in the units of the matrix elements.
    pub(crate) fn density(&self, history: &History, shower: &Settings) -> f64 {
        history.born.unwrap_or_else(|| {
            let level = &self.levels[history.extra_partons() - 1];
            let paths = history.steps.iter().map(|(step, before)| {
                let [a, _, b] = step.daughters;
                let measure = match step.channel {
                    Channel::Emission => step
                        .channel
                        .map(shower.recoil, history.configuration.masses([a, b]))
                        .0
                        .measure(step.s),
                    _ => 1.0,
                };
                let choice =
                    level.odds(step.channel) / level.total_odds(&before.configuration, shower);
                let point = level.points[class(step.channel)].density(step.point);
                self.density(before, shower) * choice * point * 16.0 * PI * PI / (step.s * measure)
            });
            paths.sum()
        })
    }

    /// Notes the weight that a path led to.
    pub(crate) fn record(&mut self, path: &Path, weight: f64) {
        for (level, &(class, point)) in self.levels.iter_mut().zip(path) {
            level.points[class].record(point, weight);
            level.records[class].0 += 1.0;
            level.records[class].1 += weight.abs();
        }
    }

    /// Moves probability to where the recorded weights were large.
    pub(crate) fn adapt(&mut self) {
        for level in &mut self.levels {
            level.points.iter_mut().for_each(PointSampler::adapt);
            let [emission, splitting] =
                std::mem::take(&mut level.records).map(|(count, sum)| sum / count);
            let odds = level.splitting_odds * splitting / emission;
            if !odds.is_nan() {
                level.splitting_odds = odds.clamp(0.005, 1.0);
            }
        }
    }
}

impl Level {
    fn odds(&self, channel: Channel) -> f64 {
        [1.0, self.splitting_odds][class(channel)]
    }

    fn total_odds(&self, configuration: &Configuration, shower: &Settings) -> f64 {
        let of_gluon = self.splitting_odds * shower.split_masses.len() as f64;
        let gluons =
            |ends| configuration.kind(ends).gluon_ends().into_iter().filter(|&is| is).count();
        configuration.antennae().map(|ends| 1.0 + of_gluon * gluons(ends) as f64).sum()
    }
}

fn class(channel: Channel) -> usize {
    usize::from(channel != Channel::Emission)
}

/// Everything that each antenna of a configuration can do.
fn channels(
    configuration: &Configuration,
    shower: &Settings,
) -> impl Iterator<Item = ([usize; 2], Channel)> {
    configuration.antennae().flat_map(move |ends| {
        let sides =
            [End::Colour, End::Anticolour].into_iter().zip(configuration.kind(ends).gluon_ends());
        let splittings = sides.filter(|&(_, is_gluon)| is_gluon).flat_map(|(end, _)| {
            let flavours = (1..).map(Flavour::from_pdg).zip(&shower.split_masses);
            flavours.map(move |(quark, &mass)| Channel::Splitting { end, quark, mass })
        });
        [Channel::Emission].into_iter().chain(splittings).map(move |channel| (ends, channel))
    })
}

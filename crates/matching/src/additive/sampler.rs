//! Samples n-parton phase space as the shower does, but without ordering or cutoff.

use std::f64::consts::{PI, TAU};

use kinematics::Parton;
use phasespace::{Azimuth, Invariants, PointSampler};
use rand::{Rng, RngExt};
use shower::{Branching, Channel, Clustering, Configuration, Settings};
use smallvec::SmallVec;

use crate::MAX_EXTRA_PARTONS;
use crate::channels::ChannelWeights;
use crate::history::{History, Step};

/// The sampler of one branching. Its arrays have an entry for emissions, and one for splittings.
struct BranchingSampler {
    channels: ChannelWeights,
    points: [PointSampler; 2],
    /// The number of recorded weights, and the sum of their absolute values.
    records: [(f64, f64); 2],
}

/// The branchings that led to a sampled configuration: the [`entry`] of each, and its point.
pub(super) type Path = SmallVec<[(usize, Invariants); MAX_EXTRA_PARTONS]>;

/// An adaptive multi-channel density, with a channel for every sequence of branchings.
pub(super) struct ChainSampler {
    /// One for each extra parton, in order.
    branchings: Vec<BranchingSampler>,
}

impl ChainSampler {
    /// The sampler for a term that has no structure below uv = `smallest_uv`.
    pub(super) fn new(extra_partons: usize, smallest_uv: f64) -> Self {
        let branching = |_| BranchingSampler {
            channels: ChannelWeights { emission: 1.0, splitting: 0.05 },
            points: [PointSampler::new(smallest_uv), PointSampler::new(smallest_uv)],
            records: Default::default(),
        };
        Self { branchings: (0..extra_partons).map(branching).collect() }
    }

    /// Adds the extra partons to a Born pair, or gives `None` for a point that masses forbid.
    pub(super) fn sample(
        &self,
        born: [Parton; 2],
        shower: &Settings,
        rng: &mut impl Rng,
    ) -> Option<(Configuration, Path)> {
        let (mut configuration, mut path) = (Configuration::new(born), Path::new());
        for BranchingSampler { channels, points, .. } in &self.branchings {
            let number = channels.total(&configuration, &shower.split_masses) * rng.random::<f64>();
            let (ends, channel) = channels.choose(&configuration, &shower.split_masses, number)?;
            let point = points[entry(channel)].sample(rng.random());
            let (map, end) = channel.map(shower.recoil, configuration.masses(ends));
            if !map.contains(configuration.s(ends), point) {
                return None;
            }
            let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
            configuration.branch(
                &Branching { ends, channel, point: end.view(point), azimuth },
                shower.recoil,
            );
            path.push((entry(channel), point));
        }
        Some((configuration, path))
    }

    /// The density with which it samples a configuration, summed over the whole history. It is in
    /// the units of the matrix elements, by the phase space of eqs. (9) and (10).
    pub(super) fn density<'a>(&self, history: &History<'a>) -> f64 {
        if history.is_born() {
            return history.matrix_element().unwrap_or_default();
        }
        let Settings { recoil, split_masses, .. } = &history.setup().shower;
        let BranchingSampler { channels, points, .. } =
            &self.branchings[history.extra_partons() - 1];
        let of_step = |step: &Step<'a>| {
            let Clustering { daughters: [a, _, b], channel, s, point, .. } = step.clustering;
            let measure = if channel == Channel::Emission {
                channel.map(*recoil, history.configuration().masses([a, b])).0.measure(s)
            } else {
                1.0
            };
            let before = history.before(step);
            let choice =
                channels.of(channel) / channels.total(before.configuration(), split_masses);
            let point = points[entry(channel)].density(point);
            self.density(before) * choice * point * 16.0 * PI * PI / (s * measure)
        };
        history.steps().iter().map(of_step).sum()
    }

    /// Records the weight that a path led to.
    pub(super) fn record(&mut self, path: &Path, weight: f64) {
        for (branching, &(entry, point)) in self.branchings.iter_mut().zip(path) {
            branching.points[entry].record(point, weight);
            branching.records[entry].0 += 1.0;
            branching.records[entry].1 += weight.abs();
        }
    }

    /// Moves probability to where the recorded weights were large.
    pub(super) fn adapt(&mut self) {
        for BranchingSampler { channels, points, records } in &mut self.branchings {
            points.iter_mut().for_each(PointSampler::adapt);
            let [emission, splitting] = std::mem::take(records).map(|(count, sum)| sum / count);
            let adapted = channels.splitting * splitting / emission;
            if !adapted.is_nan() {
                channels.splitting = adapted.clamp(0.005, 1.0);
            }
        }
    }
}

/// A channel's entry in the arrays of a [`BranchingSampler`].
fn entry(channel: Channel) -> usize {
    usize::from(channel != Channel::Emission)
}

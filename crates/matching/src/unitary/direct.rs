//! Direct branchings, which add two or three partons at one scale, like the 2 → 4 branchings of
//! eq. (63). They make the part of a matrix element that ordered branchings cannot.
//!
//! A configuration has one direct parent. It is found by undoing the softest clustering twice, or
//! three times if the shower may not have made the result by then. So the trials follow that one
//! sequence of steps, and their scale is that of the last step.

use std::f64::consts::{PI, TAU};

use phasespace::{Azimuth, Variable};
use rand::{Rng, RngExt};
use shower::{Branching, Channel, Configuration, Direct};

use super::contour::Contour;
use super::density::{has_direct_step, is_complete_above, ordinary_part, ratio, shower_density};
use crate::channels::ChannelWeights;
use crate::history::{History, Setup};

/// How the trials choose each step but the last.
const EARLIER_STEPS: ChannelWeights = ChannelWeights { emission: 1.0, splitting: 0.1 };

/// A kind of direct branching, with trials of its own.
///
/// Their density in [L](log_of_scale) is `overestimate` · (αs L)^`steps`.
#[derive(Clone, Copy, Debug)]
pub(super) struct DirectChannel {
    /// The number of partons that it starts from, and the number that it adds.
    pub(super) partons: usize,
    pub(super) steps: i32,
    ends_in_splitting: bool,
    /// Whether its last step is softer than the one before. Ordinary branchings then make most of
    /// the matrix element, so such trials are spread differently.
    pub(super) is_ordered: bool,
    pub(super) overestimate: f64,
}

/// L = ln(4 E²/Q²), which no contour of Q² exceeds in its length in ln u.
pub(super) fn log_of_scale(setup: &Setup, scale2: f64) -> f64 {
    (4.0 * setup.process.energy().powi(2) / scale2).ln()
}

/// The inverse of [`log_of_scale`].
pub(super) fn scale_of_log(setup: &Setup, log: f64) -> f64 {
    4.0 * setup.process.energy().powi(2) * (-log).exp()
}

/// The Q² of the evolution variable below which only the first extra parton is matched.
pub(super) fn lowest_matched_scale2(Setup { process, shower, cut, .. }: &Setup) -> f64 {
    // A type II Q² is at least half the type I one.
    let share = if shower.ordering == Variable::Pt { 1.0 } else { 0.5 };
    shower.cutoff.edge(shower.ordering, process.energy().powi(2)).max(share * cut * cut)
}

impl DirectChannel {
    /// Every kind that ends in a matched number of partons, each with an overestimate of zero.
    pub(super) fn all(setup: &Setup) -> Vec<Self> {
        let endings: &[bool] =
            if setup.shower.split_masses.is_empty() { &[false] } else { &[false, true] };
        let mut channels = Vec::new();
        for (partons, steps) in [(2, 2), (3, 2), (2, 3)] {
            if partons + steps as usize <= 2 + setup.extra_partons {
                channels.extend(endings.iter().flat_map(|&ends_in_splitting| {
                    [false, true].map(|is_ordered| Self {
                        partons,
                        steps,
                        ends_in_splitting,
                        is_ordered,
                        overestimate: 0.0,
                    })
                }));
            }
        }
        channels
    }

    /// Draws the steps of a trial from `parent` at `scale2`, or gives `None` if they are vetoed.
    /// The result's `probability` is the true density in L, over (αs L)^steps.
    ///
    /// `made` is working memory.
    pub(super) fn trial(
        &self,
        setup: &Setup,
        parent: &Configuration,
        scale2: f64,
        made: &mut Configuration,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let (mut branchings, mut volume, mut last_s) = ([None; 3], 1.0, 0.0);
        made.clone_from(parent);
        for (steps_after, place) in (0..self.steps).rev().zip(&mut branchings) {
            let (branching, s, its_volume) =
                self.draw_step(setup, made, steps_after, scale2, rng)?;
            let daughters = daughters(&branching, made);
            made.branch(&branching, setup.shower.recoil);
            // Two or more steps before the end, a complete configuration would be the parent itself.
            if !has_direct_step(setup, made, daughters)
                || (steps_after >= 2 && is_complete_above(&History::new(setup, made), scale2))
            {
                return None;
            }
            (*place, volume, last_s) = (Some(branching), volume * its_volume, s);
        }
        let density = density_over_parent(&History::new(setup, made), parent, scale2)? * volume
            / log_of_scale(setup, scale2).powi(self.steps);
        let branchings = branchings.into_iter().flatten();
        (density > 0.0).then(|| Direct::new(branchings.collect(), scale2, last_s, density))
    }

    /// Draws the branching that has this many `steps_after` it. Also gives its antenna's s, and the
    /// phase space that it stands for, times g_s²/αs.
    fn draw_step(
        &self,
        Setup { shower, .. }: &Setup,
        configuration: &Configuration,
        steps_after: i32,
        scale2: f64,
        rng: &mut dyn Rng,
    ) -> Option<(Branching, f64, f64)> {
        let splitting = f64::from(self.ends_in_splitting);
        let last_step = ChannelWeights { emission: 1.0 - splitting, splitting };
        let weights = if steps_after == 0 { last_step } else { EARLIER_STEPS };
        let total = weights.total(configuration, &shower.split_masses);
        let (ends, channel) =
            weights.choose(configuration, &shower.split_masses, total * rng.random::<f64>())?;

        let s = configuration.s(ends);
        let contour = Contour { ordering: shower.ordering, y: scale2 / s };
        let (point, area) = match steps_after {
            0 => contour.on(self.ends_in_splitting, rng.random())?,
            1 if self.is_ordered => contour.above(rng.random())?,
            1 => contour.below(rng.random())?,
            _ => contour.anywhere(rng.random()),
        };
        let (map, end) = channel.map(shower.recoil, configuration.masses(ends));
        if !map.contains(s, point) {
            return None;
        }
        let volume = total / weights.of(channel) * area * s * map.measure(s) / (4.0 * PI);
        let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
        Some((Branching { ends, channel, point: end.view(point), azimuth }, s, volume))
    }
}

/// The indices of a, r and b in the clustering that will undo a branching of this configuration.
fn daughters(branching: &Branching, before: &Configuration) -> [usize; 3] {
    let [a, b] = match branching.channel {
        Channel::Splitting { end, .. } => end.first(branching.ends),
        _ => branching.ends,
    };
    [a, before.partons().len(), b]
}

/// M − R S of a configuration, over the M of its parent. It is `None` unless the configuration is
/// matched, and the parent complete at `scale2`.
fn density_over_parent(history: &History, parent: &Configuration, scale2: f64) -> Option<f64> {
    if !history.is_matched() {
        return None;
    }
    let parent = History::new(history.setup(), parent);
    if !is_complete_above(&parent, scale2) {
        return None;
    }
    let matrix_element = history.matrix_element()?;
    let ordinary = ordinary_part(history, matrix_element, &shower_density(history));
    Some(ratio(matrix_element - ordinary, parent.matrix_element()?))
}

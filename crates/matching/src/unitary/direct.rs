//! Direct branchings, into the matched configurations that no ordered path leads to, or only
//! weak ones.
//!
//! Such a configuration has one parent, found by undoing its [softest clustering](Paths::direct_step)
//! twice, or three times if the shower need not have made the result in time. So the trials run
//! along that one path, and their scale is that of the last step.

use std::f64::consts::{PI, TAU};

use kinematics::Flavour;
use phasespace::Azimuth;
use rand::{Rng, RngExt};
use shower::{Branching, Channel, Configuration, Direct, End};

use super::contour::Contour;
use super::paths::{Paths, ordinary_part, ratio};

/// How often a step before the last is each splitting, for each time that it is an emission.
const SPLITTING_ODDS: f64 = 0.1;

/// A kind of direct branching. Its trials have the density ceiling · (αs · depth)^steps in the depth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// The partons that it starts from.
    pub(super) partons: usize,
    pub(super) steps: i32,
    pub(super) ends_in_splitting: bool,
    /// Whether its last step is softer than the one before. Ordinary branchings then leave it little to do.
    pub(super) is_ordered: bool,
    pub(super) ceiling: f64,
}

/// ln(4 E²/Q²), which is at least the length of a contour in ln u.
pub(super) fn depth(paths: &Paths, scale2: f64) -> f64 {
    (4.0 * paths.process.energy().powi(2) / scale2).ln()
}

pub(super) fn scale2_at(paths: &Paths, depth: f64) -> f64 {
    4.0 * paths.process.energy().powi(2) * (-depth).exp()
}

impl Route {
    /// Every route into a matched configuration, each with a ceiling of zero.
    pub(super) fn all(paths: &Paths) -> Vec<Self> {
        let endings: &[bool] =
            if paths.shower.split_masses.is_empty() { &[false] } else { &[false, true] };
        let spans = [(2, 2), (3, 2), (2, 3)].into_iter();
        let spans = spans.filter(|&(partons, steps)| partons + steps as usize <= paths.partons);
        let routes = spans.flat_map(|(partons, steps)| {
            endings.iter().flat_map(move |&ends_in_splitting| {
                [false, true].map(|is_ordered| Self {
                    partons,
                    steps,
                    ends_in_splitting,
                    is_ordered,
                    ceiling: 0.0,
                })
            })
        });
        routes.collect()
    }

    /// Tries a direct branching of `start` at `scale2`. If it is one, its probability is the density
    /// of such branchings in the depth, over (αs · depth)^steps. `made` is working memory.
    pub(super) fn attempt(
        &self,
        paths: &Paths,
        start: &Configuration,
        scale2: f64,
        made: &mut Configuration,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let (mut steps, mut volume, mut s) = ([None; 3], 1.0, 0.0);
        made.clone_from(start);
        for (place, step) in (1..=self.steps).zip(&mut steps) {
            let is_last = place == self.steps;
            let odds = if is_last {
                [!self.ends_in_splitting, self.ends_in_splitting].map(f64::from)
            } else {
                [1.0, SPLITTING_ODDS]
            };
            let (ends, channel, choices) = choose(paths, made, odds, rng.random())?;
            s = made.s(ends);
            let contour = Contour { ordering: paths.shower.ordering, y: scale2 / s };
            let (point, area) = match self.steps - place {
                0 => contour.on(self.ends_in_splitting, rng.random())?,
                1 if self.is_ordered => contour.above(rng.random())?,
                1 => contour.below(rng.random())?,
                _ => contour.anywhere(rng.random()),
            };
            let (map, end) = channel.map(paths.shower.recoil, made.masses(ends));
            if !map.contains(s, point) {
                return None;
            }
            volume *= choices * area * s * map.measure(s) / (4.0 * PI);

            let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
            let branching = Branching { ends, channel, point: end.view(point), azimuth };
            let ([a, b], r) = (end.first(ends), made.partons().len());
            made.branch(&branching, paths.shower.recoil);
            if !paths.has_direct_step(made, [a, r, b]) || (is_last && !paths.is_hard(made)) {
                return None;
            }
            *step = Some(branching);
            // The parent is the first configuration on the way back that is certain to be there.
            if place + 2 <= self.steps && paths.is_made_by(made, scale2) {
                return None;
            }
        }
        if !paths.is_made_by(start, scale2) {
            return None;
        }
        let matrix_element = paths.process.tree(made.partons())?;
        let ordinary = ordinary_part(made, matrix_element, &paths.sums(made, true, 0.0).all);
        let ratio = ratio(matrix_element - ordinary, paths.process.tree(start.partons())?);
        let density = ratio * volume / depth(paths, scale2).powi(self.steps);
        (density > 0.0)
            .then(|| Direct::new(steps.into_iter().flatten().collect(), scale2, s, density))
    }
}

/// Picks an antenna and a channel, given the `odds` of an emission and of each splitting. Also gives
/// the inverse of the choice's probability.
fn choose(
    paths: &Paths,
    configuration: &Configuration,
    odds: [f64; 2],
    uniform: f64,
) -> Option<([usize; 2], Channel, f64)> {
    let masses = &paths.shower.split_masses;
    let gluon_odds = odds[1] * masses.len() as f64;
    let gluon_ends = |ends| configuration.kind(ends).gluon_ends().map(f64::from);
    let of_antenna = |ends| odds[0] + gluon_odds * gluon_ends(ends).iter().sum::<f64>();
    let total: f64 = configuration.antennae().map(of_antenna).sum();
    let mut left = uniform * total;
    for ends in configuration.antennae() {
        if left < odds[0] {
            return Some((ends, Channel::Emission, total / odds[0]));
        }
        left -= odds[0];
        for (end, gluons) in [End::Colour, End::Anticolour].into_iter().zip(gluon_ends(ends)) {
            if left < gluons * gluon_odds {
                let index = ((left / odds[1]) as usize).min(masses.len() - 1);
                let quark = Flavour::from_pdg(i32::from(index as u8) + 1);
                return Some((
                    ends,
                    Channel::Splitting { end, quark, mass: masses[index] },
                    total / odds[1],
                ));
            }
            left -= gluons * gluon_odds;
        }
    }
    None
}

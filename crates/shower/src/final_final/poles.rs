//! The sector shower's emissions that leave the gluon at an end soft, as u → 1.
//!
//! There f has the pole 1/(v (1 − u)), which the eikonal trials do not cover. Nearly all of it is
//! vetoed, since that gluon becomes the clustering of smallest resolution. With c its other neighbour,
//! the Gram determinant of a, r, b and c leaves only 1 − u > s/(s + s_ABc). So the poles of all gluons
//! share one sequence of trials, flat in ln Q² and in ln(1 − u) down to that bound.

use std::f64::consts::PI;

use antenna::{Charge, sector};
use kinematics::FourMomentum;
use phasespace::{Invariants, Variable};
use rand::Rng;
use sudakov::TrialFunction;

use crate::numerics::{larger, ln};
use crate::random::{exponential, two_uniforms};
use crate::staircase::{Staircase, descend};
use crate::variation::Radiations;
use crate::{Configuration, End, Settings};

/// The u from which on an end's [collinear term](sector::collinear_term) is tried here. Below it, the
/// term fits into the room that the global function leaves under the eikonal.
pub(super) const FROM: f64 = 0.4;
/// The most that C times that term times v (1 − u) can be.
const HEIGHT: f64 = 2.0 * Charge::Octet.colour_factor();

/// A smooth function above the collinear term of the end B, for u up to [`FROM`].
pub(super) fn cover_of_the_rest(Invariants { u, v }: Invariants) -> f64 {
    let shape = |u: f64| u * (1.0 - u).powi(3);
    sector::collinear_term(Invariants::new(FROM, v)) * shape(u) / shape(FROM)
}

/// The function 1/(v (1 − u)), on a unit of ln(1 − u) from [`FROM`] on.
struct Pole;

impl TrialFunction for Pole {
    #[inline(always)]
    fn exponent(&self, depth: f64) -> f64 {
        depth
    }

    #[inline(always)]
    fn depth_at(&self, exponent: f64) -> f64 {
        exponent
    }

    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        let u = 1.0 - (1.0 - FROM) * (-uniform).exp();
        Invariants::new(u, 0.25 * (-depth).exp() / u)
    }

    fn value(&self, _: f64, Invariants { u, v }: Invariants) -> f64 {
        1.0 / (v * (1.0 - u))
    }
}

/// A trial on a pole.
pub(super) struct PoleTrial {
    pub(super) ends: [usize; 2],
    /// The end that it leaves soft.
    pub(super) end: End,
    pub(super) point: Invariants,
    /// The density that it was drawn from, with its coupling but without the widening.
    pub(super) ceiling: f64,
    pub(super) uniform: f64,
}

/// The trials on the poles of a configuration.
#[derive(Clone, Debug)]
pub(super) struct Poles {
    staircase: Staircase,
    /// The Q² below which none is resolved.
    edge: f64,
    /// The ln Q² above which none has phase space.
    top: f64,
    /// The length in ln(1 − u) of each parton's two poles, and the sum of those.
    lengths: Vec<f64>,
    total: f64,
}

impl Poles {
    pub(super) fn new(settings: &Settings) -> Self {
        // A cutoff in mass keeps 2 v s above its Q², and so 4 u v s above 2 u times that.
        let share = if settings.cutoff.variable == Variable::Pt { 1.0 } else { 2.0 * FROM };
        let edge = share * settings.cutoff.q.powi(2);
        let staircase = Staircase::new(&Radiations::new(settings), settings.cutoff, edge, edge);
        Self { staircase, edge, top: 0.0, lengths: Vec::new(), total: 0.0 }
    }

    /// Forgets all poles, for a new configuration.
    pub(super) fn clear(&mut self, configuration: &Configuration) {
        let total: FourMomentum = configuration.partons().iter().map(|its| its.momentum).sum();
        (self.top, self.total) = (larger(total.mass_squared(), self.edge).ln(), 0.0);
        self.lengths.clear();
    }

    /// For a gluon's antennae with the parton before it and the one after it, the numerator and the
    /// denominator of the least 1 − u that can pass the veto.
    #[inline(always)]
    fn sides(&self, configuration: &Configuration, gluon: usize) -> Option<[[f64; 2]; 2]> {
        let (before, after) = (configuration.previous(gluon)?, configuration.next(gluon)?);
        let partons = configuration.partons();
        let first = larger(configuration.s([before, gluon]), self.edge);
        let second = larger(configuration.s([gluon, after]), self.edge);
        let sides = if partons[before].mass + partons[after].mass == 0.0 {
            // The antennae that were raised to the edge have no resolved branchings.
            let all = first + second + larger(configuration.s([before, after]), 0.0);
            [[first, first + all], [second, second + all]]
        } else {
            // With masses only the phase space is left as a bound: 1 − u > v.
            [[0.25 * self.edge, first], [0.25 * self.edge, second]]
        };
        partons[gluon].flavour.is_gluon().then_some(sides)
    }

    /// The exponential of the length of a parton's poles.
    #[inline(always)]
    fn ratio(&self, configuration: &Configuration, parton: usize) -> f64 {
        let Some([[a, b], [c, d]]) = self.sides(configuration, parton) else { return 1.0 };
        (1.0 - FROM) * (1.0 - FROM) * (b * d) / (a * c)
    }

    /// Takes stock of the poles of some partons.
    #[inline(always)]
    pub(super) fn renew(&mut self, configuration: &Configuration, partons: [usize; 4]) {
        self.lengths.resize(configuration.partons().len(), 0.0);
        let [a, b, c, d] = partons;
        let ratios = [
            self.ratio(configuration, a),
            self.ratio(configuration, b),
            self.ratio(configuration, c),
            self.ratio(configuration, d),
        ];
        for (parton, length) in partons.into_iter().zip(ln(ratios)) {
            self.total += length - std::mem::replace(&mut self.lengths[parton], length);
        }
    }

    #[inline(always)]
    pub(super) fn renew_one(&mut self, configuration: &Configuration, parton: usize) {
        let length = self.ratio(configuration, parton).ln();
        self.total += length - std::mem::replace(&mut self.lengths[parton], length);
    }

    /// The scale of the next trial below `scale`.
    #[inline(always)]
    pub(super) fn next_scale(&self, scale: f64, widening: f64, rng: &mut impl Rng) -> f64 {
        let rate = widening * HEIGHT / (4.0 * PI) * larger(self.total, 1e-100);
        descend([&self.staircase], [&Pole], [self.top], scale, [exponential(rng) / rate])[0]
    }

    /// Picks the pole and the point of a trial.
    #[inline(always)]
    pub(super) fn trial(
        &self,
        configuration: &Configuration,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<PoleTrial> {
        let [for_point, uniform] = two_uniforms(rng);
        let mut left = for_point * self.total;
        let gluon = self.lengths.iter().position(|length| {
            left -= length;
            left < 0.0
        })?;
        let [[above, below], _] = self.sides(configuration, gluon)?;
        // The two poles lie back to back in the logarithm.
        let first = above / below * (left + self.lengths[gluon]).exp();
        let (ends, end, rest) = if first < 1.0 - FROM {
            ([configuration.previous(gluon)?, gluon], End::Anticolour, first)
        } else {
            ([gluon, configuration.next(gluon)?], End::Colour, (1.0 - FROM) * (1.0 - FROM) / first)
        };
        let s = configuration.s(ends);
        let point = Invariants::new(1.0 - rest, 0.25 * scale.exp() / (s * (1.0 - rest)));
        let ceiling = self.staircase.at(scale) * HEIGHT * Pole.value(0.0, point);
        (s > self.edge).then(|| PoleTrial {
            ends,
            end,
            point: end.other().view(point),
            ceiling,
            uniform,
        })
    }
}

#[test]
fn the_smooth_function_covers_the_rest() {
    for step in 1..=400 {
        let point = Invariants::new(FROM * f64::from(step) / 400.0, 0.1);
        assert!(sector::collinear_term(point) <= (1.0 + 1e-12) * cover_of_the_rest(point));
    }
}

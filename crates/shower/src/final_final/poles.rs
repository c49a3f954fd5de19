//! The sector shower's emissions that leave the gluon at an end soft, as u → 1.
//!
//! There f has the pole 1/(v (1 − u)), which the eikonal trials do not cover. Nearly all of it is
//! vetoed, since that gluon becomes the clustering of smallest resolution. With c its other neighbour,
//! the Gram determinant of a, r, b and c leaves only 1 − u > s/(s + s_ABc). So the poles of all gluons
//! share one sequence of trials, flat in ln Q² and in ln(1 − u) down to that bound.

use std::f64::consts::PI;
use std::hint::select_unpredictable;

use antenna::{Charge, sector};
use kinematics::{FourMomentum, Parton};
use phasespace::{Cutoff, Invariants, Variable};
use sudakov::TrialFunction;

use super::foresight::is_doomed;
use crate::lane::{Lane, allows};
use crate::numerics::{exp, larger, ln};
use crate::random::{bits, uniforms};
use crate::staircase::Staircase;
use crate::variation::Radiations;
use crate::{Configuration, Settings};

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

    #[inline(always)]
    fn value(&self, _: f64, Invariants { u, v }: Invariants) -> f64 {
        1.0 / (v * (1.0 - u))
    }
}

/// The trials on the poles of a configuration.
#[derive(Clone, Debug)]
pub(super) struct Poles {
    /// The ln Q² above which none has phase space.
    top: f64,
    /// For each parton.
    surroundings: Vec<Surroundings>,
    /// The sum of the lengths before each parton, and of all.
    starts: Vec<f64>,
    total: f64,
}

/// What a gluon's poles depend on.
#[derive(Clone, Copy, Debug, Default)]
struct Surroundings {
    /// The s of its antennae with the parton before it and the one after it.
    s: [f64; 2],
    /// The s between those two, or NaN where [foresight](super::foresight) does not hold.
    across: f64,
    /// The least 1 − u that can pass the veto in the first antenna.
    least: f64,
    /// The length of its two poles in ln(1 − u).
    length: f64,
}

/// What all poles share.
#[derive(Clone, Copy, Debug)]
pub(super) struct PoleTrials {
    staircase: Staircase,
    cutoff: Cutoff,
    /// The Q² below which none is resolved.
    edge: f64,
}

impl Poles {
    pub(super) const NONE: Self =
        Self { top: 0.0, starts: Vec::new(), total: 0.0, surroundings: Vec::new() };

    /// Forgets all poles, for a new configuration.
    pub(super) fn clear(&mut self, trials: &PoleTrials, configuration: &Configuration) {
        let total: FourMomentum = configuration.partons().iter().map(|its| its.momentum).sum();
        (self.top, self.total) = (ln(larger(total.mass_squared(), trials.edge)), 0.0);
        self.surroundings.clear();
        self.starts.clear();
    }

    /// Takes stock of the poles of some partons.
    #[inline(always)]
    pub(super) fn renew(
        &mut self,
        trials: &PoleTrials,
        configuration: &Configuration,
        partons: [usize; 5],
    ) {
        let (count, view, edge) =
            (configuration.partons().len(), configuration.view(), trials.edge);
        while self.starts.len() < count {
            self.starts.push(0.0);
            self.surroundings.push(Surroundings::default());
        }
        // The exponentials of the lengths.
        let mut ratios = [1.0; 5];
        for (ratio, &index) in ratios.iter_mut().zip(&partons) {
            let Some([before, gluon, after]) =
                view.around(index).filter(|it| it[1].flavour.is_gluon())
            else {
                continue;
            };
            let s = |a: &Parton, b: &Parton| 2.0 * a.momentum.dot(b.momentum);
            let (both, across) =
                ([s(before, gluon), s(gluon, after)], larger(s(before, after), 0.0));
            // The antennae that are raised to the edge have no resolved branchings.
            let ([first, second], is_massless) =
                (both.map(|s| larger(s, edge)), before.mass + after.mass == 0.0);
            let all = first + second + across;
            // With masses only the phase space is left as a bound: 1 − u > v.
            let [least, other] = if is_massless {
                [first / (first + all), second / (second + all)]
            } else {
                [0.25 * edge / first, 0.25 * edge / second]
            };
            let across =
                if is_massless && !std::ptr::eq(before, after) { across } else { f64::NAN };
            self.surroundings[index] = Surroundings { s: both, across, least, length: 0.0 };
            *ratio = (1.0 - FROM) * (1.0 - FROM) / (least * other);
        }
        for ratio in &mut ratios {
            *ratio = ln(*ratio);
        }
        for (&index, length) in partons.iter().zip(ratios) {
            self.surroundings[index].length = length;
        }
        let mut total = 0.0;
        for (start, its) in self.starts.iter_mut().zip(&self.surroundings) {
            (*start, total) = (total, total + its.length);
        }
        self.total = total;
    }

    /// What [`PoleTrials::next_scale`] needs.
    #[inline(always)]
    pub(super) fn row(&self, lane: &mut Lane) -> [f64; 4] {
        let rate = lane.state.widening * HEIGHT / (4.0 * PI) * larger(self.total, 1e-100);
        [self.top, lane.scale, rate, bits(&mut lane.rng)]
    }

    /// Picks the gluon of a trial, and gives what [`PoleTrials::point`] needs.
    #[inline(always)]
    pub(super) fn pick(&self, lane: &mut Lane) -> (usize, [f64; 10]) {
        let [top, scale, rate, bits] = self.row(lane);
        let goal = uniforms(bits)[1] * self.total;
        let gluon = self.starts[1..].partition_point(|&start| start <= goal);
        let Surroundings { s: [first, second], across, least, .. } = self.surroundings[gluon];
        let (along, limit) = (goal - self.starts[gluon], lane.state.limits.max_pt_scale2);
        (gluon, [top, scale, rate, bits, along, least, first, second, across, limit])
    }
}

impl PoleTrials {
    pub(super) fn new(settings: &Settings) -> Self {
        // A cutoff in mass keeps 2 v s above its Q², and so 4 u v s above 2 u times that.
        let cutoff = settings.cutoff;
        let edge =
            cutoff.q.powi(2) * if cutoff.variable == Variable::Pt { 1.0 } else { 2.0 * FROM };
        Self {
            staircase: Staircase::new(&Radiations::new(settings), cutoff, edge, edge),
            cutoff,
            edge,
        }
    }

    /// The scale of the next trial below `scale`.
    #[inline(always)]
    pub(super) fn next_scale(&self, [top, scale, rate, bits]: [f64; 4]) -> [f64; 1] {
        [self.staircase.descend(&Pole, top, scale, -ln(uniforms(bits)[0]) / rate)]
    }

    /// For a trial at `scale`, which is `along` its gluon's poles: the scale of the next, 1 if it is in
    /// the gluon's second antenna, its u and v with the gluon as B, and the density that it was drawn
    /// from, with its coupling but without the widening. That is 0 if it is sure to fail.
    #[inline(always)]
    pub(super) fn point(
        &self,
        [top, scale, rate, bits, along, least, first, second, across, max_pt_scale2]: [f64; 10],
    ) -> [f64; 5] {
        // The two poles lie back to back in the logarithm.
        let rest = least * exp(along);
        let is_second = rest >= 1.0 - FROM;
        let pick = |a: f64, b: f64| select_unpredictable(is_second, b, a);
        let (rest, s) = (pick(rest, (1.0 - FROM) * (1.0 - FROM) / rest), pick(first, second));
        let point @ Invariants { u, v } =
            Invariants::new(1.0 - rest, 0.25 * exp(scale) / (s * (1.0 - rest)));
        let may_pass = (s > self.edge)
            & allows(self.cutoff, max_pt_scale2, s, point)
            & !is_doomed(s, pick(second, first), across, point);
        let ceiling = self.staircase.at(scale) * HEIGHT * Pole.value(0.0, point);
        let [next] = self.next_scale([top, scale, rate, bits]);
        [next, f64::from(is_second), u, v, select_unpredictable(may_pass, ceiling, 0.0)]
    }
}

#[test]
fn the_smooth_function_covers_the_rest() {
    for step in 1..=400 {
        let point = Invariants::new(FROM * f64::from(step) / 400.0, 0.1);
        assert!(sector::collinear_term(point) <= (1.0 + 1e-12) * cover_of_the_rest(point));
    }
}

//! Trial branchings, which are flat in ln k_t and the rapidity. Scales are ln Q², with Q = 2 k_t.
//!
//! They do not depend on the event's momentum, so a recoil leaves other antennae's trials valid.

use std::f64::consts::{LN_2, PI};

use phasespace::Invariants;
use rand::Rng;
use sudakov::TrialFunction;

use super::density::BOUND;
use super::map::Fractions;
use crate::numerics::{larger, ln};
use crate::random::{exponential, two_uniforms};
use crate::staircase::{Staircase, descend};
use crate::variation::Radiations;
use crate::{Scale, Settings};

/// The mean growth of coupling times exponent between two trials.
const SPACING: f64 = 4.0 * PI / BOUND;

/// The square 0 < a, b < 1. At the depth ln(s/k_t²), it is that many units of rapidity wide.
struct Square;

impl TrialFunction for Square {
    #[inline(always)]
    fn exponent(&self, depth: f64) -> f64 {
        depth * depth
    }

    #[inline(always)]
    fn depth_at(&self, exponent: f64) -> f64 {
        exponent.sqrt()
    }

    /// √a and √b, in place of u and v.
    #[inline(always)]
    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        Invariants::new((-0.5 * depth * uniform).exp(), (-0.5 * depth * (1.0 - uniform)).exp())
    }

    #[inline(always)]
    fn value(&self, _depth: f64, _point: Invariants) -> f64 {
        BOUND
    }
}

/// What an antenna's trials depend on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) log_s: f64,
    /// Whether its next branching follows the matrix element.
    pub(super) is_matched: bool,
}

impl Extent {
    #[inline(always)]
    pub(super) fn depth(self, scale: f64) -> f64 {
        self.log_s + 2.0 * LN_2 - scale
    }

    /// A matched antenna has as many trials as a square that is one unit wider. That covers its
    /// Jacobian, since 1/(1 − e⁻ᵈ) < (1 + d)/d.
    #[inline(always)]
    fn top(self) -> f64 {
        self.depth(0.0) + f64::from(self.is_matched)
    }

    /// The density of its trials at a depth.
    #[inline(always)]
    pub(super) fn cover(self, depth: f64) -> f64 {
        if self.is_matched { BOUND * (1.0 + depth) / depth } else { BOUND }
    }
}

/// The point at a depth, unless that is outside phase space.
#[inline(always)]
pub(super) fn point(depth: f64, uniform: f64) -> Option<Fractions> {
    let Invariants { u, v } = Square.point(depth, uniform);
    Some(Fractions::from_roots([u, v])).filter(|point| point.a < 1.0 && point.b < 1.0)
}

/// The source of trial scales.
#[derive(Clone, Debug)]
pub(super) struct Trials(Staircase);

impl Trials {
    pub(super) fn new(settings: &Settings) -> Self {
        // A compensated coupling is at most the one at k_t, and no antenna's mass is below k_t.
        let mut highest = settings.clone();
        for radiation in highest.variations.iter_mut().chain([&mut highest.radiation]) {
            radiation.factor = match radiation.scale {
                Scale::Evolution => radiation.factor.min(0.5),
                Scale::AntennaMass => 0.5 * radiation.factor,
            };
            radiation.scale = Scale::Evolution;
        }
        let edge = settings.cutoff.q.powi(2);
        Self(Staircase::new(&Radiations::new(&highest), settings.cutoff, edge, edge))
    }

    #[inline(always)]
    pub(super) fn coupling(&self, scale: f64) -> f64 {
        self.0.at(scale)
    }

    /// The extents of four antennae, and their first trials below `scale`.
    #[inline(always)]
    pub(super) fn renew(
        &self,
        s: [f64; 4],
        are_matched: [bool; 4],
        scale: f64,
        rng: &mut impl Rng,
    ) -> ([Extent; 4], [f64; 4]) {
        let [[first, second], [third, fourth]] = [two_uniforms(rng), two_uniforms(rng)];
        let growth = ln([first, second, third, fourth]).map(|log| -SPACING * log);
        let log_s = ln(s.map(|s| larger(s, f64::MIN_POSITIVE)));
        let extents = [0, 1, 2, 3].map(|i| Extent { log_s: log_s[i], is_matched: are_matched[i] });
        (extents, descend([&self.0; 4], [&Square; 4], extents.map(Extent::top), scale, growth))
    }

    /// The next trial of an antenna if its trial at `scale` is vetoed.
    #[inline(always)]
    pub(super) fn retry(&self, extent: Extent, scale: f64, rng: &mut impl Rng) -> f64 {
        descend([&self.0], [&Square], [extent.top()], scale, [SPACING * exponential(rng)])[0]
    }
}

//! Trial branchings, which are flat in ln k_t and the rapidity. Scales are ln Q², with Q = 2 k_t.
//!
//! They do not depend on the event's momentum, so a recoil leaves other antennae's trials valid.

use std::f64::consts::{LN_2, PI};

use phasespace::Invariants;
use sudakov::TrialFunction;

use super::density::BOUND;
use crate::numerics::{exp, larger, ln};
use crate::random::uniforms;
use crate::staircase::Staircase;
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
        Invariants::new(exp(-0.5 * depth * uniform), exp(-0.5 * depth * (1.0 - uniform)))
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
    /// A matched antenna has as many trials as a square that is one unit wider. That covers its
    /// Jacobian, since 1/(1 − e⁻ᵈ) < (1 + d)/d.
    #[inline(always)]
    pub(super) fn widening(self) -> f64 {
        f64::from(self.is_matched)
    }
}

/// The source of trials.
#[derive(Clone, Copy, Debug)]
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

    /// ln s and the first trial below `scale` of a new antenna.
    #[inline(always)]
    pub(super) fn renewal(&self, [s, widening, scale, bits]: [f64; 4]) -> [f64; 2] {
        let log_s = ln(larger(s, f64::MIN_POSITIVE));
        [log_s, self.next_scale(log_s + widening, scale, uniforms(bits)[0])]
    }

    /// For a trial at `scale`: the scale of the next if it is vetoed, its √a and √b, and the density
    /// and the coupling of the trials there. Then come uniform numbers for its channel and its azimuth.
    #[inline(always)]
    pub(super) fn proposal(&self, [log_s, widening, scale, bits, more_bits]: [f64; 5]) -> [f64; 7] {
        let ([for_next, for_point], [for_channel, turn]) = (uniforms(bits), uniforms(more_bits));
        let depth = log_s + 2.0 * LN_2 - scale;
        let point @ Invariants { u, v } = Square.point(depth, for_point);
        let cover = Square.value(depth, point) * (1.0 + widening / depth);
        let next = self.next_scale(log_s + widening, scale, for_next);
        [next, u, v, cover, self.0.at(scale), for_channel, turn]
    }

    #[inline(always)]
    fn next_scale(&self, log_s: f64, scale: f64, uniform: f64) -> f64 {
        self.0.descend(&Square, log_s + 2.0 * LN_2, scale, -SPACING * ln(uniform))
    }
}

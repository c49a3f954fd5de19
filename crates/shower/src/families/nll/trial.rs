//! Trial branchings, which are flat in ln k_t and the rapidity. Scales are ln Q², with Q = 2 k_t.
//!
//! They do not depend on the event's momentum, so a recoil leaves other antennae's trials valid.

use std::f64::consts::{LN_2, PI};

use kinematics::numerics::exp;
use phasespace::Invariants;
use sudakov::TrialFunction;

use super::density::BOUND;
use super::map::Fractions;
use crate::chain::trial_coupling::TrialCoupling;
use crate::chain::variation::Radiations;
use crate::numerics::ln;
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
#[derive(Clone, Copy, Debug)]
pub(crate) struct Antenna {
    pub(crate) s: f64,
    /// It is set along with the first trial.
    pub(crate) log_s: f64,
    /// 1 if its next branching follows the matrix element, and otherwise 0. It then has as many trials
    /// as a square that is one unit wider, which is above its Jacobian since 1/(1 − e⁻ᵈ) < (1 + d)/d.
    pub(crate) extra_width: f64,
    /// That of its system.
    pub(crate) headroom: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) fractions: Fractions,
    /// The density of the trials there, and their coupling.
    pub(crate) height: f64,
    pub(crate) trial_coupling: f64,
}

/// The source of trials.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trials(TrialCoupling);

/// Couplings that no branching passes. A compensated coupling is at most the one at k_t, and no
/// antenna's mass is below k_t.
pub(super) fn highest_radiations(settings: &Settings) -> Radiations {
    let mut highest = settings.clone();
    for radiation in highest.variations.iter_mut().chain([&mut highest.radiation]) {
        radiation.factor = match radiation.scale {
            Scale::Evolution => radiation.factor.min(0.5),
            Scale::AntennaMass => 0.5 * radiation.factor,
        };
        radiation.scale = Scale::Evolution;
    }
    Radiations::new(&highest)
}

impl Trials {
    pub(super) fn new(settings: &Settings) -> Self {
        let edge = settings.cutoff.q.powi(2);
        Self(TrialCoupling::new(&highest_radiations(settings), settings.cutoff, edge, edge))
    }

    #[inline(always)]
    pub(super) fn next_scale(&self, antenna: Antenna, scale: f64, uniform: f64) -> f64 {
        let top = antenna.log_s + antenna.extra_width + 2.0 * LN_2;
        self.0.next_scale(&Square, top, scale, -SPACING / antenna.headroom * ln(uniform))
    }

    #[inline(always)]
    pub(super) fn point(&self, antenna: Antenna, scale: f64, uniform: f64) -> Point {
        let depth = antenna.log_s + 2.0 * LN_2 - scale;
        let roots = Square.point(depth, uniform);
        Point {
            fractions: Fractions::from_roots([roots.u, roots.v]),
            height: Square.value(depth, roots) * (1.0 + antenna.extra_width / depth),
            trial_coupling: antenna.headroom * self.0.at(scale),
        }
    }
}

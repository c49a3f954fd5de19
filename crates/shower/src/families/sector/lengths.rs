//! How far the poles of each gluon reach in ln(1 − u²), laid end to end.

use kinematics::Parton;
use kinematics::numerics::{larger, smaller};

use super::functions::POLE_START;
use crate::Configuration;
use crate::numerics::just_above_ln;

/// The 1 − u² at which a pole starts.
pub(super) const LONGEST: f64 = 1.0 - POLE_START * POLE_START;

#[derive(Clone, Debug, Default)]
pub(crate) struct Lengths {
    /// The ln Q² above which no pole has phase space.
    pub(super) top: f64,
    /// For each parton.
    surroundings: Vec<Surroundings>,
    /// The sum of the lengths before each parton, and of all.
    starts: Vec<f64>,
    pub(super) total: f64,
}

/// What a gluon's poles depend on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surroundings {
    /// The s of its antennae with the parton before it and the one after it.
    pub(super) s: [f64; 2],
    /// The s between those two, or NaN where the [bound](super::bound) does not hold.
    pub(super) across: f64,
    /// In the first antenna, the veto can only be passed for 1 − u above its s over this.
    pub(super) widest: f64,
    /// The length of its two poles, or a little more.
    length: f64,
}

impl Lengths {
    /// Forgets all poles, for a new system.
    pub(super) fn clear(&mut self, top: f64) {
        (self.top, self.total) = (top, 0.0);
        self.surroundings.clear();
        self.starts.clear();
    }

    /// Measures the poles of some partons anew. Below the Q² `edge` nothing is resolved.
    #[inline(always)]
    pub(super) fn renew(&mut self, configuration: &Configuration, partons: [usize; 5], edge: f64) {
        let (count, view) = (configuration.partons().len(), configuration.view());
        let per_edge = 4.0 / edge;
        while self.starts.len() < count {
            self.starts.push(0.0);
            self.surroundings.push(Surroundings::default());
        }
        for (earlier, &index) in partons.iter().enumerate() {
            // Only a small system is sure to have some of them twice.
            if count < partons.len() && partons[..earlier].contains(&index) {
                continue;
            }
            let Some([before, gluon, after]) =
                view.around(index).filter(|it| it[1].flavour.is_gluon())
            else {
                self.surroundings[index].length = 0.0;
                continue;
            };
            let s = |a: &Parton, b: &Parton| 2.0 * a.momentum.dot(b.momentum);
            let (both, across) =
                ([s(before, gluon), s(gluon, after)], larger(s(before, after), 0.0));
            // The antennae that are raised to the edge have no resolved branchings.
            let ([first, second], is_massless) =
                (both.map(|s| larger(s, edge)), before.mass + after.mass == 0.0);
            // Phase space asks for 1 − u > v > Q²/4s. With masses that is the only bound.
            let all = if is_massless { first + second + across } else { f64::INFINITY };
            let [widest, other] = [first, second].map(|s| smaller(s + all, per_edge * s * s));
            let across =
                if is_massless && !std::ptr::eq(before, after) { across } else { f64::NAN };
            // The least 1 − u² is s (2W − s)/W², with W the widest.
            let least = first * (2.0 * widest - first) * second * (2.0 * other - second);
            let length = just_above_ln((LONGEST * widest * other).powi(2) / least);
            self.surroundings[index] = Surroundings { s: both, across, widest, length };
        }
        let mut total = 0.0;
        for (start, its) in self.starts.iter_mut().zip(&self.surroundings) {
            (*start, total) = (total, total + its.length);
        }
        self.total = total;
    }

    /// The gluon at a `uniform` part of the total length, and how far along its poles that is.
    #[inline(always)]
    pub(super) fn locate(&self, uniform: f64) -> (usize, Surroundings, f64) {
        let goal = uniform * self.total;
        let gluon = self.starts[1..].partition_point(|&start| start <= goal);
        (gluon, self.surroundings[gluon], goal - self.starts[gluon])
    }
}

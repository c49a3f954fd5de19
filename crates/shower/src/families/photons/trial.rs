//! The trials of all antennae of a multipole together, or of all photons' splittings. Scales are ln Q².

use std::f64::consts::PI;

use kinematics::numerics::exp;

use crate::chain::race::NO_TRIAL;
use crate::numerics::ln;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Radiator {
    pub(super) is_splitting: bool,
    /// The range of its trials.
    pub(super) top: f64,
    pub(super) bottom: f64,
    /// The scale of the hardest branching that any of its antennae could have at u = 1.
    pub(super) reach: f64,
    /// The sum of the bounds on its densities, and the bound on α.
    pub(super) bounds: f64,
    pub(super) alpha: f64,
}

impl Radiator {
    /// Its trials are flat in the scale, and for an emission in ln u, whose range grows with the depth.
    pub(super) fn next_scale(&self, scale: f64, uniform: f64) -> f64 {
        let depth = self.reach - scale.min(self.top);
        let growth = -4.0 * PI * ln(uniform) / (self.alpha * self.bounds);
        let next = self.reach
            - if self.is_splitting {
                depth + growth
            } else {
                (depth * depth + 2.0 * growth).sqrt()
            };
        if next > self.bottom { next } else { NO_TRIAL }
    }

    /// The u of an emission, or the v of a splitting.
    pub(super) fn point(&self, scale: f64, uniform: f64) -> f64 {
        if self.is_splitting { uniform } else { exp(uniform * (scale - self.reach)) }
    }
}

/// Lays some items side by side. Gives the one that a `position` falls into, and how far into it that is.
pub(super) fn slice_of<T>(
    items: &[T],
    width: impl Fn(&T) -> f64,
    mut position: f64,
) -> Option<(&T, f64)> {
    items.iter().find_map(|item| {
        position -= width(item);
        (position < 0.0).then(|| (item, position + width(item)))
    })
}

//! How hard a clustering is: its evolution scale, and its sector resolution.

use phasespace::{EvolutionVariable, Invariants, Variable};

use super::clustering::{Clustering, Origin};
use crate::{Channel, Configuration, End};

impl Clustering {
    /// The branching's Q² in a variable.
    #[inline]
    pub fn scale_squared(&self, variable: Variable) -> f64 {
        self.s * variable.y(self.point)
    }

    /// The sector resolution, in GeV². A sector shower makes each configuration only by the
    /// clustering for which this is smallest.
    ///
    /// It is p⊥² = u v s for an emission. For a splitting it is the pair's mass squared, times the
    /// square root of r's share of the momentum.
    #[inline]
    pub fn resolution(&self) -> f64 {
        let (s, Invariants { u, v }) = (self.s, self.point);
        match self.channel {
            Channel::Splitting { mass, .. } => {
                (u * s + 2.0 * mass * mass) * (v + mass * mass / s).sqrt()
            }
            _ => u * v * s,
        }
    }

    /// The branching's Q² if the daughter at this end is a resonance that decays.
    fn resonance_scale_squared(&self, variable: Variable, end: End) -> f64 {
        let Invariants { u, v } = end.view(self.point);
        let mass = if let Channel::Splitting { mass, .. } = self.channel { mass } else { 0.0 };
        let pair = v + 2.0 * mass * mass / self.s;
        self.s * (1.0 - pair) * variable.y(Invariants::new(u / (1.0 - pair), pair / (1.0 - pair)))
    }
}

impl Configuration {
    /// The smallest Q² among the clusterings, or infinity if there are none.
    pub(crate) fn smallest_scale_squared(
        &self,
        ordering: Variable,
        origin: Origin,
        split_flavours: usize,
    ) -> f64 {
        let scales = self.clusterings(origin, split_flavours).filter_map(|step| {
            match step.daughters.map(|daughter| self.is_crossed(daughter)) {
                [false, false, false] => Some(step.scale_squared(ordering)),
                [true, false, false] => Some(step.resonance_scale_squared(ordering, End::Colour)),
                [false, false, true] => {
                    Some(step.resonance_scale_squared(ordering, End::Anticolour))
                }
                _ => None,
            }
        });
        scales.fold(f64::INFINITY, f64::min)
    }
}

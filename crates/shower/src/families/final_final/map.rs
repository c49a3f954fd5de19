//! What a branching between two final partons does to them: the map of eqs. (38) to (46).

use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{Azimuth, Invariants, Recoil};

use crate::{Branching, Channel, Configuration, End};

/// The ends A and B of an antenna, and how they branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parents {
    pub(crate) momenta: [FourMomentum; 2],
    pub(crate) masses: [f64; 2],
    pub(crate) channel: Channel,
    pub(crate) point: Invariants,
}

impl Parents {
    #[inline(always)]
    pub(crate) fn new(
        configuration: &Configuration,
        ends: [usize; 2],
        channel: Channel,
        point: Invariants,
    ) -> Self {
        let masses = if configuration.has_masses() { configuration.masses(ends) } else { [0.0; 2] };
        Self { momenta: configuration.momenta(ends), masses, channel, point }
    }

    /// The momenta of a, r and b.
    #[inline(always)]
    pub(crate) fn daughters(&self, recoil: Recoil, azimuth: Azimuth) -> [FourMomentum; 3] {
        let (map, end) = self.channel.map(recoil, self.masses);
        let [near, r, far] = map.branch(end.first(self.momenta), end.view(self.point), azimuth);
        let [a, b] = end.first([near, far]);
        [a, r, b]
    }
}

impl Configuration {
    /// Carries out a branching of one of the final-final [antennae](Self::antennae), at a point
    /// inside its phase space.
    #[inline(always)]
    pub fn branch(&mut self, branching: &Branching, recoil: Recoil) {
        let Branching { ends, channel, point, azimuth } = *branching;
        let daughters = Parents::new(self, ends, channel, point).daughters(recoil, azimuth);
        self.replace(ends, channel, &daughters);
    }

    /// Replaces the ends of an antenna with their [daughters](Parents::daughters).
    #[inline(always)]
    pub(crate) fn replace(
        &mut self,
        ends: [usize; 2],
        channel: Channel,
        [p_a, p_r, p_b]: &[FourMomentum; 3],
    ) {
        self.set_momentum(ends[0], *p_a);
        self.set_momentum(ends[1], *p_b);
        if let Channel::Splitting { end, quark, mass } = channel {
            let [flavour_r, left] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
            self.split_gluon(end.first(ends)[0], end, left, Parton::new(flavour_r, *p_r, mass));
        } else {
            self.insert_gluon(ends, End::Colour, *p_r);
        }
    }
}

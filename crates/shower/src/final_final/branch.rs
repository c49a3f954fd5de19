//! What a branching between two final partons does to a configuration.

use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::Recoil;

use crate::{Branching, Channel, Configuration, End};

impl Configuration {
    /// Carries out a branching of one of the [antennae](Self::antennae), at a point inside its
    /// phase space.
    #[inline(always)]
    pub fn branch(&mut self, branching: &Branching, recoil: Recoil) {
        self.replace(branching.ends, branching.channel, &self.daughters(branching, recoil));
    }

    /// The momenta of a, r and b. In a splitting, a and r are the quark pair.
    #[inline(always)]
    pub(super) fn daughters(&self, branching: &Branching, recoil: Recoil) -> [FourMomentum; 3] {
        let Branching { ends, channel, point, azimuth } = *branching;
        let (map, end) = channel.map(recoil, self.masses(ends));
        map.branch(self.momenta(end.first(ends)), end.view(point), azimuth)
    }

    /// Replaces the ends of an antenna with their [daughters](Self::daughters).
    #[inline(always)]
    pub(super) fn replace(
        &mut self,
        ends: [usize; 2],
        channel: Channel,
        [p_a, p_r, p_b]: &[FourMomentum; 3],
    ) {
        match channel {
            Channel::Emission => {
                self.set_momentum(ends[0], *p_a);
                self.set_momentum(ends[1], *p_b);
                self.insert_gluon(ends, End::Colour, *p_r);
            }
            Channel::Splitting { end, quark, mass } => {
                let [a, b] = end.first(ends);
                self.set_momentum(a, *p_a);
                self.set_momentum(b, *p_b);
                let [flavour_r, flavour_a] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
                self.split_gluon(a, end, flavour_a, Parton::new(flavour_r, *p_r, mass));
            }
        }
    }
}

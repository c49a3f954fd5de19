//! What a branching between two final partons does to a configuration.

use kinematics::{Flavour, Parton};
use phasespace::Recoil;

use crate::{Branching, Channel, Configuration, End};

impl Configuration {
    /// Carries out a branching of one of the [antennae](Self::antennae), at a point inside its
    /// phase space.
    #[inline(always)]
    pub fn branch(&mut self, branching: &Branching, recoil: Recoil) {
        let Branching { ends, channel, point, azimuth } = *branching;
        let (map, end) = channel.map(recoil, self.masses(ends));
        let [a, b] = end.first(ends);
        let [p_a, p_r, p_b] = map.branch(self.momenta([a, b]), end.view(point), azimuth);
        self.set_momentum(a, p_a);
        self.set_momentum(b, p_b);
        match channel {
            Channel::Emission => self.insert_gluon(ends, End::Colour, p_r),
            Channel::Splitting { end, quark, mass } => {
                let [flavour_r, flavour_a] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
                self.split_gluon(a, end, flavour_a, Parton::new(flavour_r, p_r, mass));
            }
        }
    }
}

//! A configuration as photons see it, for which particles without colour radiate too.

use kinematics::{Flavour, FourMomentum, Parton};

use super::Configuration;

/// An outgoing particle, by its index among the partons or among the spectators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Parton(usize),
    Spectator(usize),
}

/// What a spectator is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Species {
    pub(crate) flavour: Flavour,
    pub(crate) mass: f64,
    /// `None` unless the shower has made it. Then, whether that began with a lepton's photon.
    pub(crate) is_from_lepton: Option<bool>,
}

impl Configuration {
    /// All that is outgoing, in a system that radiates photons.
    pub(crate) fn outgoing(&self) -> impl Iterator<Item = (Member, Parton)> {
        let partons = (self.crossed..self.partons.len()).map(Member::Parton);
        let members = partons.chain((0..self.species.len()).map(Member::Spectator));
        members.map(|member| (member, self.member(member)))
    }

    #[inline]
    pub(crate) fn member(&self, member: Member) -> Parton {
        match member {
            Member::Parton(index) => self.partons[index],
            Member::Spectator(index) => {
                let Species { flavour, mass, .. } = self.species[index];
                Parton::new(flavour, self.spectators[index], mass)
            }
        }
    }

    /// The spectators that are the shower's own photons.
    pub(crate) fn radiated_photons(&self) -> impl Iterator<Item = usize> {
        let is_one = |it: &Species| it.flavour == Flavour::PHOTON && it.is_from_lepton.is_some();
        (0..self.species.len()).filter(move |&index| is_one(&self.species[index]))
    }

    pub(crate) fn move_member(&mut self, member: Member, momentum: FourMomentum) {
        match member {
            Member::Parton(index) => self.set_momentum(index, momentum),
            Member::Spectator(index) => self.spectators[index] = momentum,
        }
    }

    pub(crate) fn add_photon(&mut self, momentum: FourMomentum, is_from_lepton: bool) {
        self.has_radiated_photon = true;
        self.add_spectator(Flavour::PHOTON, 0.0, momentum, Some(is_from_lepton));
    }

    /// Replaces one of the shower's photons with a fermion and its antiparticle. Quarks are a colour singlet.
    pub(crate) fn split_photon(
        &mut self,
        photon: usize,
        fermion: Flavour,
        mass: f64,
        momenta: [FourMomentum; 2],
    ) {
        self.spectators.swap_remove(photon);
        let Species { is_from_lepton, .. } = self.species.swap_remove(photon);
        let [particle, antiparticle] = [fermion, Flavour::from_pdg(-fermion.pdg())];
        if fermion.is_quark() {
            (self.last_tag, self.has_masses) = (self.last_tag + 1, self.has_masses || mass > 0.0);
            let (tag, quark) = (self.last_tag, self.partons.len());
            self.push(Parton::new(particle, momenta[0], mass).with_tags(tag, 0), None, None);
            self.push(
                Parton::new(antiparticle, momenta[1], mass).with_tags(0, tag),
                Some(quark),
                None,
            );
        } else {
            self.add_spectator(particle, mass, momenta[0], is_from_lepton);
            self.add_spectator(antiparticle, mass, momenta[1], is_from_lepton);
        }
    }

    fn add_spectator(
        &mut self,
        flavour: Flavour,
        mass: f64,
        momentum: FourMomentum,
        is_from_lepton: Option<bool>,
    ) {
        self.spectators.push(momentum);
        self.species.push(Species { flavour, mass, is_from_lepton });
    }
}

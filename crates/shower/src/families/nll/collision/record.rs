//! The shower's own record of a collision: how it is filled from a configuration, and how its
//! momenta get back there.

use kinematics::{FourMomentum, Parton};

use super::map::Balance;
use crate::families::nll::Spinor;
use crate::families::nll::legs::Legs;
use crate::families::nll::shells::shell_mass;
use crate::{Beam, Configuration, Settings, System};

/// Its momenta are in the frame where the colourless system has none along the beams.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) legs: Legs,
    pub(super) balance: Balance,
    /// Those of the two incoming partons, with their energies in this frame.
    pub(super) beams: Vec<Beam>,
    /// The cosh and the sinh of this frame's rapidity.
    boost: [f64; 2],
    /// The members of the colourless system, as the hard event had them.
    spectators: Vec<FourMomentum>,
    hard_partons: usize,
    /// The partons of the chain at hand.
    members: Vec<usize>,
}

#[inline(always)]
fn along_z(p: FourMomentum, [cosh, sinh]: [f64; 2]) -> FourMomentum {
    FourMomentum { e: cosh * p.e + sinh * p.pz, pz: cosh * p.pz + sinh * p.e, ..p }
}

impl Record {
    /// Takes in the partons. A massive one keeps its three-momentum, and loses its mass.
    pub(super) fn load(&mut self, system: &System, beams: [Beam; 2], settings: &Settings) {
        let (configuration, partons) = (&system.configuration, system.configuration.partons());
        self.spectators.clone_from(&configuration.spectators);
        let singlet: FourMomentum = self.spectators.iter().copied().sum();
        let transverse_mass = ((singlet.e + singlet.pz) * (singlet.e - singlet.pz)).sqrt();
        let [cosh, sinh] = [singlet.e, singlet.pz].map(|part| part / transverse_mass);
        (self.boost, self.hard_partons) = ([cosh, sinh], partons.len());

        let direction = partons[0].momentum.pz.signum();
        self.beams.clear();
        self.beams.extend([direction, -direction].map(|direction| {
            let Beam { flavour, energy } = beams[usize::from(direction < 0.0)];
            Beam::new(flavour, energy / (cosh + direction * sinh))
        }));

        self.legs.reset(partons.len());
        self.balance = Balance { mass2: singlet.mass_squared(), direction, ..Balance::default() };
        for (index, parton) in partons.iter().enumerate().skip(2) {
            let spatial = along_z(parton.momentum, [cosh, -sinh]).spatial();
            let momentum = FourMomentum::on_shell(0.0, spatial);
            self.legs[index].spinor = Spinor::new(momentum);
            self.balance.partons += momentum;
        }
        [self.legs[0].spinor, self.legs[1].spinor] = self.balance.spinors(self.balance.energies());
        while self.legs.next_chain(configuration, 0, &mut self.members) {
            self.legs.link(configuration, &self.members);
        }
        self.legs.start_spins(system, settings);
    }

    /// Gives the incoming partons these energies, and their antennae the s that follows.
    #[inline(always)]
    pub(super) fn set_incoming(&mut self, configuration: &Configuration, energies: [f64; 2]) {
        let legs = &mut self.legs;
        [legs[0].spinor, legs[1].spinor] = self.balance.spinors(energies);
        for incoming in 0..2 {
            let own = legs[incoming].spinor;
            if let Some(j) = configuration.next(incoming) {
                legs[incoming].s = own.product(legs[j].spinor).norm_sqr();
            }
            if let Some(i) = configuration.previous(incoming) {
                legs[i].s = own.product(legs[i].spinor).norm_sqr();
            }
        }
    }

    #[inline(always)]
    pub(super) fn in_event(&self, momentum: FourMomentum) -> FourMomentum {
        along_z(momentum, self.boost)
    }

    /// Brings a configuration up to date after a branching with these daughters.
    pub(super) fn show(&self, configuration: &mut Configuration, daughters: [usize; 3]) {
        for index in daughters {
            configuration.set_momentum(index, self.in_event(self.legs[index].spinor.momentum()));
        }
        self.store_recoilers(configuration, &self.balance);
    }

    /// Gives a configuration all its momenta. Quarks get their masses at fixed three-momentum, unless
    /// the beams have no energy left for that.
    pub(super) fn store(&self, configuration: &mut Configuration, settings: &Settings) {
        let mass = |parton: &Parton| {
            if parton.mass == 0.0 { shell_mass(parton, settings) } else { parton.mass }
        };
        let partons = configuration.partons();
        if partons.len() == self.hard_partons && partons[2..].iter().all(|it| mass(it) == it.mass) {
            return;
        }
        let mut balance = self.store_final_partons(configuration, mass);
        if balance.energies().iter().zip(&self.beams).any(|(&energy, beam)| energy >= beam.energy) {
            balance = self.store_final_partons(configuration, |_| 0.0);
        }
        self.store_recoilers(configuration, &balance);
    }

    fn store_final_partons(
        &self,
        configuration: &mut Configuration,
        mass: impl Fn(&Parton) -> f64,
    ) -> Balance {
        let mut partons = FourMomentum::default();
        for index in 2..configuration.partons().len() {
            let (parton, mut momentum) =
                (&configuration.partons()[index], self.legs[index].spinor.momentum());
            let shell = mass(parton);
            if shell != 0.0 || parton.mass != 0.0 {
                configuration.set_mass(index, shell);
                momentum = FourMomentum::on_shell(shell, momentum.spatial());
            }
            configuration.set_momentum(index, self.in_event(momentum));
            partons += momentum;
        }
        Balance { partons, ..self.balance }
    }

    /// Moves the incoming partons and the colourless system.
    fn store_recoilers(&self, configuration: &mut Configuration, balance: &Balance) {
        for (index, spinor) in balance.spinors(balance.energies()).into_iter().enumerate() {
            configuration.set_momentum(index, self.in_event(spinor.momentum()));
        }
        let after = self.in_event(balance.singlet());
        if let [only] = &mut configuration.spectators[..] {
            *only = after;
            return;
        }
        let before: FourMomentum = self.spectators.iter().copied().sum();
        for (moved, hard) in configuration.spectators.iter_mut().zip(&self.spectators) {
            *moved = hard.boost_to_rest_frame(before).boost_from_rest_frame(after);
        }
    }
}

//! The shower's own record of a system without incoming colour: how it is filled from a configuration, and
//! how its momenta get back there.

use kinematics::FourMomentum;

use super::density::{Densities, final_end};
use super::legs::Legs;
use super::map::{Daughters, Fractions, Spinor};
use super::place::Place;
use super::shells::{MAX_BOOST, at_rest, give_mass, put_on_shells, shell_mass};
use crate::chain::family::Refusal;
use crate::{Channel, Configuration, Settings, System};

/// A colour chain of the hard event, with all that it has radiated. It keeps its own momentum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Singlet {
    original: FourMomentum,
    pub(super) mass: f64,
    /// Its momentum with every recoil so far, in the frame where it was at rest before.
    pub(crate) total: FourMomentum,
    /// Its mass, less those that its quarks will get.
    pub(super) room: f64,
    /// Whether it has branched, or a quark has got a mass.
    pub(super) has_changed: bool,
}

impl Singlet {
    /// A momentum as the event would get it, once the singlet has taken one more `recoil`.
    pub(super) fn in_event(&self, momentum: FourMomentum, recoil: FourMomentum) -> FourMomentum {
        at_rest(momentum, self.total + recoil, self.mass).boost_from_rest_frame(self.original)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Singlets {
    pub(crate) legs: Legs,
    /// By the numbers of their chains.
    pub(super) list: Vec<Singlet>,
    /// The partons of the singlet at hand, and their momenta and masses.
    members: Vec<usize>,
    momenta: Vec<(FourMomentum, f64)>,
}

impl Singlets {
    /// Takes in the partons as massless ones, and gives them the masses that they will end with.
    pub(super) fn load(&mut self, system: &mut System, settings: &Settings) -> Result<(), Refusal> {
        let configuration = &mut system.configuration;
        self.legs.reset(configuration.partons().len());
        self.list.clear();
        while self.legs.next_chain(configuration, self.list.len(), &mut self.members) {
            self.load_singlet(configuration, settings)?;
            self.legs.link(configuration, &self.members);
            for &index in &self.members {
                self.legs[index].is_matched = settings.match_first_branching
                    && self.members.len() == 2
                    && configuration.next(index).is_some();
            }
        }
        self.legs.start_spins(system, settings);
        Ok(())
    }

    fn load_singlet(
        &mut self,
        configuration: &mut Configuration,
        settings: &Settings,
    ) -> Result<(), Refusal> {
        let original: FourMomentum =
            self.members.iter().map(|&index| configuration.partons()[index].momentum).sum();
        let mass = original.mass();
        let total = FourMomentum::new(mass, 0.0, 0.0, 0.0);
        let mut singlet = Singlet { original, mass, total, room: mass, has_changed: false };
        self.momenta.clear();
        for &index in &self.members {
            let parton = configuration.partons()[index];
            if parton.mass == 0.0 && shell_mass(&parton, settings) > 0.0 {
                configuration.set_mass(index, shell_mass(&parton, settings));
                singlet.has_changed = true;
            }
            singlet.room -= configuration.partons()[index].mass;
            self.momenta.push((parton.momentum, 0.0));
        }

        // One that has no rest frame, or no motion in it, keeps spinors of 0 and cannot radiate.
        let is_alive = singlet.room > 1e-12 * original.e;
        if singlet.has_changed && !is_alive {
            return Err((
                self.members[0],
                "is in a colour singlet too light for its quarks' masses",
            ));
        }
        if is_alive {
            put_on_shells(&mut self.momenta, mass);
        }
        for (&index, &(momentum, _)) in self.members.iter().zip(&self.momenta) {
            self.legs[index].spinor =
                if is_alive { Spinor::new(momentum) } else { Spinor::default() };
        }
        self.list.push(singlet);
        Ok(())
    }

    /// The singlet that a parton belongs to.
    #[inline(always)]
    pub(super) fn of(&self, parton: usize) -> &Singlet {
        &self.list[usize::from(self.legs[parton].chain)]
    }

    #[inline(always)]
    pub(crate) fn place(
        &self,
        configuration: &Configuration,
        ends @ [i, j]: [usize; 2],
        fractions @ Fractions { a, b, .. }: Fractions,
    ) -> Place {
        let (legs, singlet) = (&self.legs, self.of(i));
        let s_i = 2.0 * legs[i].spinor.momentum().dot(singlet.total);
        let s_j = 2.0 * legs[j].spinor.momentum().dot(singlet.total);
        let place = legs.place(ends, fractions, [s_i, s_j], singlet.mass);
        let gluons = ends.map(|end| configuration.partons()[end].flavour.is_gluon());
        let densities = if legs[i].is_matched {
            Densities::matched(gluons[0], place.colour_factor, fractions, place.share)
        } else {
            let functions = [final_end(gluons[0], a), final_end(gluons[1], b)];
            Densities::shower(functions, place.colour_factor, place.share)
        };
        Place { densities, ..place }
    }

    /// Carries out a trial, whose map has given these daughters.
    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        configuration: &mut Configuration,
        place: &Place,
        channel: Channel,
        daughters: &Daughters,
    ) {
        let singlet = &mut self.list[usize::from(self.legs[place.ends[0]].chain)];
        (singlet.total, singlet.has_changed) = (singlet.total + daughters.recoil, true);
        if let Channel::Splitting { mass, .. } = channel {
            singlet.room -= 2.0 * mass;
        }
        self.legs.branch(configuration, place, channel, daughters);
    }

    /// Boosts each singlet back to its own momentum, and puts its partons on their shells.
    pub(crate) fn store(&mut self, configuration: &mut Configuration) {
        let Self { legs, list: singlets, momenta, .. } = self;
        for (place, singlet) in singlets.iter().enumerate().filter(|(_, it)| it.has_changed) {
            let Singlet { original, mass, total, room, .. } = *singlet;
            let members = (0..configuration.partons().len())
                .filter(|&index| usize::from(legs[index].chain) == place);
            for index in members.clone() {
                configuration
                    .set_momentum(index, at_rest(legs[index].spinor.momentum(), total, mass));
            }
            let mut is_exact = total.e < MAX_BOOST * mass;
            for index in members.clone().take_while(|_| room < mass) {
                if configuration.partons()[index].mass > 0.0 {
                    is_exact &= give_mass(configuration, index, momenta);
                }
            }
            if is_exact && original.spatial() == [0.0; 3] {
                continue;
            }

            momenta.clear();
            let partons = members.clone().map(|index| configuration.partons()[index]);
            momenta.extend(partons.map(|parton| (parton.momentum, parton.mass)));
            if !is_exact {
                put_on_shells(momenta, mass);
            }
            for (index, &(momentum, shell)) in members.zip(&*momenta) {
                let moved = momentum.boost_from_rest_frame(original).spatial();
                configuration.set_momentum(index, FourMomentum::on_shell(shell, moved));
            }
        }
    }
}

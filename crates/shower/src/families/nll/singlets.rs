//! The shower's own record of a decay or hard process: how it is filled from a configuration, and
//! how its momenta get back there.

use kinematics::{FourMomentum, Parton};

use super::map::Spinor;
use super::segments::{Flips, Segments};
use super::shells::{MAX_BOOST, at_rest, give_mass, put_on_shells};
use crate::chain::family::Refusal;
use crate::{Configuration, Settings};

/// A parton, with the antenna of which it is the colour end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leg {
    pub(crate) spinor: Spinor,
    pub(super) singlet: usize,
    /// The antenna's s, or 0 if there is none. It is kept by products, which lose no digits.
    pub(crate) s: f64,
    /// Whether the antenna's next branching follows the matrix element.
    pub(super) is_matched: bool,
    pub(super) segments: Segments,
}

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

#[derive(Clone, Debug, Default)]
pub(crate) struct Singlets {
    /// At the indices of the configuration's partons.
    pub(crate) legs: Vec<Leg>,
    pub(crate) list: Vec<Singlet>,
    pub(super) flips: Flips,
    /// The partons of the singlet at hand, and their momenta and masses.
    members: Vec<usize>,
    momenta: Vec<(FourMomentum, f64)>,
}

impl Singlets {
    /// Takes in the partons as massless ones, and gives them the masses that they will end with.
    pub(super) fn load(
        &mut self,
        configuration: &mut Configuration,
        settings: &Settings,
    ) -> Result<(), Refusal> {
        let count = configuration.partons().len();
        self.legs.clear();
        self.legs.resize(count, Leg { singlet: usize::MAX, ..Leg::default() });
        self.list.clear();
        self.flips.clear();
        // Open chains go from their quark, and what is left are rings.
        for is_ring in [false, true] {
            for first in 0..count {
                let is_new = self.legs[first].singlet == usize::MAX;
                if is_new && configuration.previous(first).is_some() == is_ring {
                    self.members.clear();
                    self.members.extend(configuration.chain_from(first));
                    self.load_singlet(configuration, settings)?;
                    self.link(configuration, settings);
                }
            }
        }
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
            let spinor = if is_alive { Spinor::new(momentum) } else { Spinor::default() };
            self.legs[index] = Leg { spinor, singlet: self.list.len(), ..Leg::default() };
        }
        self.list.push(singlet);
        Ok(())
    }

    /// Sets up the antennae of the singlet at hand.
    fn link(&mut self, configuration: &Configuration, settings: &Settings) {
        let Self { legs, members, flips, .. } = self;
        let is_ring = configuration.previous(members[0]).is_some();
        for (place, &i) in members.iter().enumerate() {
            let Some(j) = configuration.next(i) else { continue };
            let momentum = |index: usize| legs[index].spinor.momentum();
            // The position of a gluon that is as far from one parton as another is.
            let position =
                |a, b| 2.0 * momentum(a).e * momentum(b).e / momentum(a).dot(momentum(b));
            // Seen from outside a cone that holds its chain up to the quark, an end is that quark.
            let quark_up_to = |end, beyond: &[usize]| {
                let positions =
                    beyond.iter().map(|&other| position(end, other).abs().min(f64::MAX));
                positions.fold(f64::INFINITY, f64::min)
            };
            let quarks = if is_ring {
                [0.0; 2]
            } else {
                [quark_up_to(i, &members[..place]), quark_up_to(j, &members[place + 2..])]
            };
            let segments = flips.hard(quarks, position(i, j).abs().min(f64::MAX));
            (legs[i].s, legs[i].segments) = (2.0 * momentum(i).dot(momentum(j)), segments);
            legs[i].is_matched = settings.match_first_branching && members.len() == 2;
        }
    }

    /// Boosts each singlet back to its own momentum, and puts its partons on their shells.
    pub(crate) fn store(&mut self, configuration: &mut Configuration) {
        let Self { legs, list: singlets, momenta, .. } = self;
        for (place, singlet) in singlets.iter().enumerate().filter(|(_, it)| it.has_changed) {
            let Singlet { original, mass, total, room, .. } = *singlet;
            let members = (0..legs.len()).filter(|&index| legs[index].singlet == place);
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

fn shell_mass(parton: &Parton, settings: &Settings) -> f64 {
    let place = parton.flavour.pdg().unsigned_abs() as usize - 1;
    settings.shell_masses.get(place).copied().unwrap_or(0.0)
}

/// Why the NLL shower cannot take a configuration, if it cannot.
pub(crate) fn obstacle(configuration: &Configuration, settings: &Settings) -> Option<Refusal> {
    (0..configuration.partons().len()).find_map(|index| check(configuration, index, settings).err())
}

fn check(configuration: &Configuration, index: usize, settings: &Settings) -> Result<(), Refusal> {
    let parton = &configuration.partons()[index];
    let pdg = parton.flavour.pdg().abs();
    let is_loose = (parton.colour != 0 && configuration.next(index).is_none())
        || (parton.anticolour != 0 && configuration.previous(index).is_none());
    let problem = if configuration.is_crossed(index) {
        "brings colour into a decay or collision, and the NLL shower takes only colour singlets"
    } else if !(parton.flavour.is_gluon() || (1..=5).contains(&pdg)) {
        "is heavy and coloured, and the NLL shower takes only gluons and quarks up to bottom"
    } else if is_loose {
        "has a colour line without a final partner in its decay or collision, and the NLL shower \
         takes only colour singlets"
    } else if pdg >= 4 && parton.mass > 0.0 && shell_mass(parton, settings) == 0.0 {
        "is a massive quark, and the NLL shower is massless; if its flavour has a mass in the \
         settings (masses.charm, masses.bottom), it radiates as if it had none, and gets its own back"
    } else {
        return Ok(());
    };
    Err((index, problem))
}

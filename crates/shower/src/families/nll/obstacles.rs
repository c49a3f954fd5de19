//! The systems that the NLL shower cannot take.

use kinematics::{Flavour, FourMomentum};

use super::shells::shell_mass;
use crate::chain::family::Refusal;
use crate::{Configuration, Settings, System};

/// A squared mass counts as none below these parts of p⊥² and of E². The second is for rounding.
const MASSLESS: [f64; 2] = [1e-6, 1e-9];

/// Why the NLL shower cannot take a system, if it cannot.
pub(crate) fn obstacle(system: &System, settings: &Settings) -> Option<Refusal> {
    let of_parton = |index| Some((index, of_parton(system, index, settings)?));
    (0..system.configuration.partons().len())
        .find_map(of_parton)
        .or_else(|| Some((0, of_collision(system)?)))
}

fn of_parton(system: &System, index: usize, settings: &Settings) -> Option<&'static str> {
    let configuration = &system.configuration;
    let parton = &configuration.partons()[index];
    let pdg = parton.flavour.pdg().abs();
    let is_loose = (parton.colour != 0 && configuration.next(index).is_none())
        || (parton.anticolour != 0 && configuration.previous(index).is_none());
    Some(if configuration.is_crossed(index) && system.mother.is_some() {
        "brings colour into a decay, and the NLL shower takes only decays of colour singlets"
    } else if !(parton.flavour.is_gluon() || (1..=5).contains(&pdg)) {
        "is heavy and coloured, and the NLL shower takes only gluons and quarks up to bottom"
    } else if is_loose {
        "has a colour line without a partner that radiates in its decay or collision, and the NLL \
         shower takes only colour singlets"
    } else if pdg >= 4 && parton.mass > 0.0 && shell_mass(parton, settings) == 0.0 {
        "is a massive quark, and the NLL shower is massless; if its flavour has a mass in the \
         settings (masses.charm, masses.bottom), it radiates as if it had none, and gets its own back"
    } else {
        return None;
    })
}

fn of_collision(system: &System) -> Option<&'static str> {
    let configuration = &system.configuration;
    if !configuration.is_crossed(0) {
        return None;
    }
    let singlet @ FourMomentum { e, px, py, .. } = configuration.spectators.iter().copied().sum();
    Some(if !configuration.is_crossed(1) {
        "collides with a colourless particle, and the NLL shower needs two incoming partons or none"
    } else if singlet.mass_squared() <= MASSLESS[0] * (px * px + py * py) + MASSLESS[1] * e * e {
        "comes in and makes no massive colourless system, as in dijets or γ + jet, and the NLL \
         shower needs one to take the recoil"
    } else if is_boson_fusion(system) {
        "comes in and exchanges no colour with the other beam, as in vector-boson fusion, and the \
         NLL shower would not keep the momentum transfer of its line"
    } else {
        return None;
    })
}

/// Whether each incoming parton has a colour chain of its own, which goes on to its own side.
///
/// The exchange of a gluon can give two such chains too, but mostly sends each to the other side. With
/// a Higgs boson that is rare, and so the sides are not asked.
fn is_boson_fusion(System { configuration, products, .. }: &System) -> bool {
    if members(configuration, 0).any(|index| index == 1) {
        return false;
    }
    let partons = configuration.partons();
    let [first, second] = [0, 1].map(|incoming| {
        let others = members(configuration, incoming).filter(|&index| index != incoming);
        let sum: FourMomentum = others.map(|index| partons[index].momentum).sum();
        sum.pz / sum.e
    });
    products.contains(&Flavour::HIGGS) || (first > second) == (partons[0].momentum.pz > 0.0)
}

/// The partons of one parton's colour chain.
fn members(configuration: &Configuration, parton: usize) -> impl Iterator<Item = usize> {
    let earlier = |&index: &usize| configuration.previous(index).filter(|&other| other != parton);
    let first = std::iter::successors(Some(parton), earlier).last().unwrap_or(parton);
    configuration.chain_from(first)
}

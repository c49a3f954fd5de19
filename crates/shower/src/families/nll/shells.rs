//! Taking masses away before the shower, and giving them back after it.

use std::iter::successors;

use kinematics::{FourMomentum, Parton};

use crate::{Configuration, Settings};

/// The part by which partons must be heavier than their masses, so that none is left at rest.
const MARGIN: f64 = 1e-3;
/// The Lorentz factor beyond which a boost's rounding needs mending.
pub(super) const MAX_BOOST: f64 = 100.0;

/// The mass that the settings give a parton's flavour.
#[inline]
pub(super) fn shell_mass(parton: &Parton, settings: &Settings) -> f64 {
    let place = parton.flavour.pdg().unsigned_abs() as usize - 1;
    settings.shell_masses.get(place).copied().unwrap_or(0.0)
}

/// Puts a quark on its shell with the fewest of its colour neighbours that have the energy, and
/// keeps their momentum. So it takes back what it has radiated into its dead cone, and its jet gets
/// no heavier. Says whether that was done, and exactly.
pub(super) fn give_mass(
    configuration: &mut Configuration,
    quark: usize,
    group: &mut Vec<(FourMomentum, f64)>,
) -> bool {
    let goes_forward = configuration.next(quark).is_some();
    let neighbour = |partons: &Configuration, &index: &usize| {
        if goes_forward { partons.next(index) } else { partons.previous(index) }
    };
    let (mut total, mut masses) = (FourMomentum::default(), 0.0);
    group.clear();
    let has_room = successors(Some(quark), |index| neighbour(configuration, index)).any(|index| {
        let parton = &configuration.partons()[index];
        group.push((parton.momentum, parton.mass));
        (total, masses) = (total + parton.momentum, masses + parton.mass);
        group.len() > 1 && total.mass() > (1.0 + MARGIN) * masses
    });
    if has_room {
        put_on_shells(group, total.mass());
        let mut index = quark;
        for (momentum, _) in &*group {
            configuration.set_momentum(index, momentum.boost_from_rest_frame(total));
            index = neighbour(configuration, &index).unwrap_or(index);
        }
    }
    has_room && total.e < MAX_BOOST * total.mass()
}

/// A boost to the rest frame of `total`, whose mass is known better than its components give it.
#[inline(always)]
pub(super) fn at_rest(momentum: FourMomentum, total: FourMomentum, mass: f64) -> FourMomentum {
    let e = momentum.dot(total) * mass.recip();
    FourMomentum { e, ..momentum - total * ((momentum.e + e) * (total.e + mass).recip()) }
}

/// Takes momenta to their rest frame, and scales the three-momenta alike, so that with the masses
/// beside them the energies add up to `energy`.
pub(super) fn put_on_shells(momenta: &mut [(FourMomentum, f64)], energy: f64) {
    let total: FourMomentum = momenta.iter().map(|&(momentum, _)| momentum).sum();
    let mass = total.mass();
    for (momentum, _) in &mut *momenta {
        *momentum = at_rest(*momentum, total, mass);
    }
    // The energy is convex in the factor, so Newton's method cannot stray.
    let mut factor = 1.0;
    for _ in 0..100 {
        let (mut excess, mut slope) = (-energy, 0.0);
        for &(momentum, mass) in &*momenta {
            let p2 = momentum.spatial_dot(momentum);
            let e = (factor * factor * p2 + mass * mass).sqrt();
            (excess, slope) = (excess + e, slope + factor * p2 / e.max(f64::MIN_POSITIVE));
        }
        if excess.abs() < 1e-14 * energy {
            break;
        }
        factor -= excess / slope;
    }
    for (momentum, mass) in momenta {
        *momentum = FourMomentum::on_shell(*mass, (*momentum * factor).spatial());
    }
}

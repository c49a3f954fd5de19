//! Which channel a trial tries, and how dense its branchings are.

use antenna::{Charge, Kind, Splitting, sector};
use kinematics::Flavour;
use phasespace::Invariants;

use super::poles;
use crate::{Channel, Configuration, End, Settings};

/// The channels lie side by side under the trial function `cover`: the pole of each splitting, and
/// then the emission. Gives the one that `uniform` falls into, its slice, and the level within that.
#[inline(always)]
pub(super) fn channel<const SECTOR: bool>(
    settings: &Settings,
    kind: Kind,
    point: Invariants,
    mut cover: f64,
    uniform: f64,
) -> (Channel, f64, f64) {
    let (masses, mut level) = (&settings.split_masses, cover * uniform);
    if masses.is_empty() {
        return (Channel::Emission, cover, level);
    }
    for (end, is_gluon) in [End::Colour, End::Anticolour].into_iter().zip(kind.gluon_ends()) {
        let slice = if SECTOR { 0.5 * sector::SPLITTING_FACTOR } else { 0.5 } / end.view(point).u;
        let all = f64::from(is_gluon) * masses.len() as f64 * slice;
        if level < all {
            let index = ((level / slice) as usize).min(masses.len() - 1);
            let (quark, mass) = (Flavour::from_pdg(i32::from(index as u8) + 1), masses[index]);
            return (Channel::Splitting { end, quark, mass }, slice, level - index as f64 * slice);
        }
        (level, cover) = (level - all, cover - all);
    }
    (Channel::Emission, cover, level)
}

/// C f of a channel and the factor on its finite terms, or `None` outside its phase space. A sector
/// emission's [poles] are left out.
#[inline(always)]
pub(super) fn of<const SECTOR: bool>(
    settings: &Settings,
    configuration: &Configuration,
    ends: [usize; 2],
    kind: Kind,
    s: f64,
    channel: Channel,
    point: Invariants,
) -> Option<(f64, f64)> {
    let masses = configuration.masses(ends);
    let (map, end) = channel.map(settings.recoil, masses);
    if !map.contains(s, end.view(point)) {
        return None;
    }
    // A gluon whose other colour line is silent has no antenna there to take over from.
    let whole = || {
        let ([a, b], beyond) =
            (kind.gluon_ends(), [configuration.previous(ends[0]), configuration.next(ends[1])]);
        [a && beyond[0].is_some(), b && beyond[1].is_some()]
    };
    if let Channel::Splitting { mass, .. } = channel {
        let factor = if SECTOR && end.first(whole())[0] { sector::SPLITTING_FACTOR } else { 1.0 };
        return Some((factor * Splitting::new(mass).value(end.view(point), s), 0.0));
    }
    // Every heavy particle has a quark's function, which is exact for a soft gluon.
    let function = settings.radiation.antennae.of(kind);
    let colour_factor = colour_factor(settings, configuration, ends, kind, point);
    let mut value = function.massive_value(point, s, masses);
    if SECTOR {
        let [a, b] = whole();
        value += sector::collinear_terms(
            [a && point.v <= poles::FROM, b && point.u <= poles::FROM],
            point,
        );
    }
    Some((colour_factor * value, colour_factor))
}

/// C of an emission.
#[inline(always)]
pub(super) fn colour_factor(
    settings: &Settings,
    configuration: &Configuration,
    ends: [usize; 2],
    kind: Kind,
    point: Invariants,
) -> f64 {
    if configuration.has_heavy_octet() {
        Charge::colour_factor_between(ends.map(|end| configuration.charge(end)), point)
    } else {
        settings.radiation.antennae.of(kind).colour_factor(point)
    }
}

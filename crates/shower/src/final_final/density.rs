//! Which channel a trial tries, and how dense its branchings are.

use antenna::{Charge, Kind, Splitting, sector};
use kinematics::Flavour;
use phasespace::Invariants;

use super::memory::{Antenna, Trial};
use super::poles;
use crate::odds::Odds;
use crate::{Channel, Configuration, End, Settings};

/// Which ends of an antenna are gluons, and which of those are *whole*, as bits in the place of a
/// number in a [sheet](crate::sheet).
///
/// A whole gluon has another antenna that a sector function takes over from.
#[derive(Clone, Copy)]
pub(super) struct Ends(pub(super) f64);

impl Ends {
    #[inline(always)]
    pub(super) fn of<const SECTOR: bool>(
        configuration: &Configuration,
        a: usize,
        kind: Kind,
    ) -> Self {
        let mut quarks = kind as u64;
        if SECTOR {
            let beyond = [
                configuration.previous(a),
                configuration.next(a).and_then(|b| configuration.next(b)),
            ];
            let [a, b] = beyond.map(|it| u64::from(it.is_none()));
            quarks |= (quarks | a | b << 1) << 2;
        }
        Self(f64::from_bits(quarks))
    }

    #[inline(always)]
    fn gluons(self) -> [bool; 2] {
        [self.0.to_bits() & 1 == 0, self.0.to_bits() & 2 == 0]
    }

    #[inline(always)]
    fn whole(self) -> [bool; 2] {
        [self.0.to_bits() & 4 == 0, self.0.to_bits() & 8 == 0]
    }
}

/// C f and C of an emission between massless quarks and gluons. A sector emission's [poles] are left out.
#[inline(always)]
pub(super) fn massless<const SECTOR: bool>(
    functions: &antenna::Antennae,
    ends: Ends,
    point: Invariants,
) -> [f64; 2] {
    let function = functions.of_gluon_ends(ends.gluons());
    let colour_factor = function.colour_factor(point);
    [colour_factor * (function.value(point) + sector_terms::<SECTOR>(ends, point)), colour_factor]
}

#[inline(always)]
fn sector_terms<const SECTOR: bool>(ends: Ends, point: Invariants) -> f64 {
    let [a, b] = ends.whole();
    let below_poles = [a & (point.v <= poles::FROM), b & (point.u <= poles::FROM)];
    if SECTOR { sector::collinear_terms(below_poles, point) } else { -0.0 }
}

/// The channels lie side by side under the ceiling: the pole of each splitting, times the trials'
/// `coupling`, and then the emission. Gives the one that the level falls into, and narrows the odds to that.
#[inline(always)]
pub(super) fn channel<const SECTOR: bool>(
    settings: &Settings,
    kind: Kind,
    coupling: f64,
    odds: &mut Odds,
) -> Channel {
    let masses = &settings.split_masses;
    let pole = coupling * if SECTOR { 0.5 * sector::SPLITTING_FACTOR } else { 0.5 };
    for (end, is_gluon) in [End::Colour, End::Anticolour].into_iter().zip(kind.gluon_ends()) {
        let slice = pole / end.view(odds.point).u;
        let all = f64::from(is_gluon) * masses.len() as f64 * slice;
        if odds.level < all {
            let index = ((odds.level / slice) as usize).min(masses.len() - 1);
            let (quark, mass) = (Flavour::from_pdg(i32::from(index as u8) + 1), masses[index]);
            (odds.ceiling, odds.level) = (slice, odds.level - index as f64 * slice);
            return Channel::Splitting { end, quark, mass };
        }
        (odds.ceiling, odds.level) = (odds.ceiling - all, odds.level - all);
    }
    Channel::Emission
}

/// Turns the odds of a [massless] emission into those of a trial of the antenna with the colour
/// end `a`, and says whether the point is inside its channel's phase space.
#[inline(never)]
pub(super) fn amend<const SECTOR: bool>(
    settings: &Settings,
    configuration: &Configuration,
    a: usize,
    &Antenna { s, kind, .. }: &Antenna,
    &Trial { channel, .. }: &Trial,
    odds: &mut Odds,
) -> bool {
    let (pair, point) = ([a, configuration.next(a).unwrap_or(a)], odds.point);
    let masses = configuration.masses(pair);
    if channel == Channel::Emission && masses == [0.0; 2] && !configuration.has_heavy_octet() {
        return true;
    }
    let (ends, (map, end)) =
        (Ends::of::<SECTOR>(configuration, a, kind), channel.map(settings.recoil, masses));
    let (density, colour_factor) = if let Channel::Splitting { mass, .. } = channel {
        let factor =
            if SECTOR && end.first(ends.whole())[0] { sector::SPLITTING_FACTOR } else { 1.0 };
        (factor * Splitting::new(mass).value(end.view(point), s), 0.0)
    } else {
        // Every heavy particle has a quark's function, which is exact for a soft gluon.
        let value = settings.radiation.antennae.of(kind).massive_value(point, s, masses);
        let colour_factor = colour_factor(settings, configuration, pair, kind, point);
        (colour_factor * (value + sector_terms::<SECTOR>(ends, point)), colour_factor)
    };
    (odds.density, odds.finite_terms) = (density, Some((kind, colour_factor)));
    map.contains(s, end.view(point))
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

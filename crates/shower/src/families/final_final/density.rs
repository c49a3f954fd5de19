//! Which channel a trial tries, and how dense its branchings are: the A of eqs. (11) and (48).

use antenna::{Charge, Kind, Splitting, sector};
use kinematics::Flavour;
use phasespace::Invariants;

use crate::families::sector::functions::is_below_poles;
use crate::{Channel, Configuration, End, Settings, ShowerKind};

/// How dense one channel is at some point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Density {
    /// The C that multiplies its finite terms, which is 0 for a splitting.
    pub(crate) colour_factor: f64,
    /// C f.
    pub(crate) function: f64,
    /// The part of that which is this family's. The sector shower's poles have the rest.
    pub(crate) own: f64,
}

impl Density {
    /// The emission with the colour factor C, whose f in the global shower is `global`.
    #[inline(always)]
    fn new(
        settings: &Settings,
        colour_factor: f64,
        global: f64,
        whole: Kind,
        point: Invariants,
    ) -> Self {
        if settings.kind != ShowerKind::Sector {
            let function = colour_factor * global;
            return Self { colour_factor, function, own: function };
        }
        let ([a, b], [below_a, below_b]) = (whole.gluon_ends(), is_below_poles(point));
        let with = |ends| colour_factor * (global + sector::collinear_terms(ends, point));
        Self { colour_factor, function: with([a, b]), own: with([a & below_a, b & below_b]) }
    }
}

/// The kind of the antenna with the colour end `a`, if only its *whole* gluons count as gluons. Those
/// have another antenna, whose collinear limit a sector function takes over.
#[inline(always)]
pub(super) fn whole_gluons(
    settings: &Settings,
    configuration: &Configuration,
    a: usize,
    kind: Kind,
) -> Kind {
    if settings.kind != ShowerKind::Sector {
        return Kind::QuarkAntiquark;
    }
    let beyond =
        [configuration.previous(a), configuration.next(a).and_then(|b| configuration.next(b))];
    let [a, b] = kind.gluon_ends();
    Kind::from_gluon_ends([a & beyond[0].is_some(), b & beyond[1].is_some()])
}

/// An emission between massless quarks and gluons.
#[inline(always)]
pub(super) fn massless(settings: &Settings, kind: Kind, whole: Kind, point: Invariants) -> Density {
    let function = settings.radiation.antennae.of_gluon_ends(kind.gluon_ends());
    Density::new(settings, function.colour_factor(point), function.value(point), whole, point)
}

/// An emission between any two final partons, whose antenna has this `s`.
#[inline(always)]
pub(crate) fn emission(
    settings: &Settings,
    configuration: &Configuration,
    ends: [usize; 2],
    s: f64,
    point: Invariants,
) -> Density {
    let kind = configuration.kind(ends);
    // Every heavy particle has a quark's function, which is exact for a soft gluon.
    let function = settings.radiation.antennae.of(kind);
    let colour_factor = colour_factor(settings, configuration, ends, point);
    let global = function.massive_value(point, s, configuration.masses(ends));
    Density::new(
        settings,
        colour_factor,
        global,
        whole_gluons(settings, configuration, ends[0], kind),
        point,
    )
}

/// C of an emission between any two final partons.
#[inline(always)]
pub(crate) fn colour_factor(
    settings: &Settings,
    configuration: &Configuration,
    ends: [usize; 2],
    point: Invariants,
) -> f64 {
    if configuration.has_heavy_octet() {
        Charge::colour_factor_between(ends.map(|end| configuration.charge(end)), point)
    } else {
        settings.radiation.antennae.of(configuration.kind(ends)).colour_factor(point)
    }
}

/// A channel, with its part of the overestimate and a uniform number below that.
pub(super) struct Slice {
    pub(super) channel: Channel,
    pub(super) overestimate: f64,
    pub(super) threshold: f64,
}

/// The channels lie side by side under the `overestimate`: the pole of each splitting, times the
/// trials' `coupling`, and then the emission. Gives the one that a `uniform` number falls into.
#[inline(always)]
pub(super) fn pick_channel(
    settings: &Settings,
    kind: Kind,
    point: Invariants,
    coupling: f64,
    mut overestimate: f64,
    uniform: f64,
) -> Slice {
    let (masses, mut threshold) = (&settings.split_masses, overestimate * uniform);
    if masses.is_empty() {
        return Slice { channel: Channel::Emission, overestimate, threshold };
    }
    let is_sector = settings.kind == ShowerKind::Sector;
    let pole = coupling * if is_sector { 0.5 * sector::SPLITTING_FACTOR } else { 0.5 };
    for (end, is_gluon) in [End::Colour, End::Anticolour].into_iter().zip(kind.gluon_ends()) {
        let slice = pole / end.view(point).u;
        let all = f64::from(is_gluon) * masses.len() as f64 * slice;
        if threshold < all {
            let index = ((threshold / slice) as usize).min(masses.len() - 1);
            let (quark, mass) = (Flavour::from_pdg(i32::from(index as u8) + 1), masses[index]);
            let channel = Channel::Splitting { end, quark, mass };
            return Slice {
                channel,
                overestimate: slice,
                threshold: threshold - index as f64 * slice,
            };
        }
        (overestimate, threshold) = (overestimate - all, threshold - all);
    }
    Slice { channel: Channel::Emission, overestimate, threshold }
}

/// The density of any channel between any ends, unless the point is outside its phase space.
#[inline(always)]
pub(super) fn of_channel(
    settings: &Settings,
    configuration: &Configuration,
    ends: [usize; 2],
    channel: Channel,
    s: f64,
    point: Invariants,
) -> Option<Density> {
    let masses = configuration.masses(ends);
    let (kind, (map, end)) = (configuration.kind(ends), channel.map(settings.recoil, masses));
    let density = if let Channel::Splitting { mass, .. } = channel {
        let whole = whole_gluons(settings, configuration, ends[0], kind).gluon_ends();
        let factor = if end.first(whole)[0] { sector::SPLITTING_FACTOR } else { 1.0 };
        let function = factor * Splitting::new(mass).value(end.view(point), s);
        Density { colour_factor: 0.0, function, own: function }
    } else {
        emission(settings, configuration, ends, s, point)
    };
    map.contains(s, end.view(point)).then_some(density)
}

//! The Â of eq. (50): an overestimate of everything that an antenna can do.

use std::fmt::Debug;

use antenna::{Kind, Laurent, Splitting, sector};
use phasespace::Invariants;
use sudakov::{Eikonal, Tabulated, TrialFunction};

use crate::chain::trial_coupling::{OwnSteps, TrialCoupling};
use crate::chain::variation::{HEADROOM, Variation};
use crate::families::sector::functions::bound_below_pole;
use crate::{MAX_MASS_OVER_CUTOFF, Scale, Settings, ShowerError, ShowerKind};

/// For each kind of antenna, a function that lies above the sum of C f over its channels, once it is
/// multiplied by that kind's height.
pub(crate) trait Overestimate {
    fn of(&self, kind: Kind) -> &impl TrialFunction;
}

impl Overestimate for Eikonal {
    #[inline(always)]
    fn of(&self, _: Kind) -> &impl TrialFunction {
        self
    }
}

/// The one eikonal of all kinds, and the height for each.
pub(super) fn eikonal(settings: &Settings) -> (Eikonal, [f64; 4]) {
    let functions = Kind::ALL.map(|kind| {
        let (central, emissions) =
            (settings.radiation.antennae.of(kind), emissions(settings, kind));
        let splittings = splittings(settings, kind);
        move |point: Invariants| {
            let mut emission = emissions.iter().map(|its| its.value(point)).fold(0.0, f64::max);
            let mut splittings = splittings.value(point);
            if settings.kind == ShowerKind::Sector {
                let [a, b] = kind.gluon_ends().map(f64::from);
                emission += a * bound_below_pole(point.mirrored()) + b * bound_below_pole(point);
                splittings *= sector::SPLITTING_FACTOR;
            }
            central.colour_factor(point) * emission + splittings
        }
    });
    Eikonal::covering(settings.ordering, &functions)
}

/// The paper's overestimates, whose height is 1.
#[derive(Clone, Debug)]
pub(crate) struct Tables(Vec<Tabulated>);

impl Tables {
    pub(super) fn new(settings: &Settings) -> Result<Self, ShowerError> {
        let largest_s = (MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2);
        let y_min = settings.cutoff.edge(settings.ordering, largest_s) / largest_s;
        let tables = Kind::ALL.iter().map(|&kind| {
            let emissions = emissions(settings, kind);
            let emission = emissions.iter().fold(emissions[0], |above, next| above.covering(next));
            let colour_factor = settings.radiation.antennae.of(kind).max_colour_factor();
            Tabulated::new(
                settings.ordering,
                emission * colour_factor + splittings(settings, kind),
                y_min,
            )
        });
        Ok(Self(tables.collect::<Result<_, _>>()?))
    }
}

impl Overestimate for Tables {
    fn of(&self, kind: Kind) -> &impl TrialFunction {
        &self.0[kind as usize]
    }
}

/// The functions that the overestimate of an emission must lie above, the central one first.
fn emissions(settings: &Settings, kind: Kind) -> Vec<Laurent> {
    let central = settings.radiation.antennae.of(kind);
    let varied =
        settings.variations.iter().filter(|it| it.antennae.of(kind) != central).map(|radiation| {
            // With the central coupling, the trials' headroom already makes room for part of the excess.
            let has_central_coupling =
                Variation::new(radiation, &settings.radiation).coupling.is_none();
            radiation.antennae.of(kind).laurent()
                * if has_central_coupling { 1.0 / HEADROOM } else { 1.0 }
        });
    [central.laurent()].into_iter().chain(varied).collect()
}

/// A function above the sum of an antenna's splittings.
fn splittings(settings: &Settings, kind: Kind) -> Laurent {
    let splitting = Splitting::overestimate() * settings.split_masses.len() as f64;
    let [a, b] = kind.gluon_ends().map(f64::from);
    splitting * a + splitting.mirrored() * b
}

/// Where an antenna finds the coupling of its trials: it has steps of its own, or all have the [`Shared`] one.
pub(crate) trait AntennaCoupling: Copy + Debug {
    const IS_OWN: bool;

    fn new(own: impl FnOnce() -> OwnSteps) -> Self;

    fn or(self, shared: &TrialCoupling) -> TrialCoupling;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shared;

impl Shared {
    /// Whether neither the coupling nor the end of the evolution depends on an antenna's s.
    pub(crate) fn will_do(settings: &Settings) -> bool {
        settings.ordering == settings.cutoff.variable
            && settings.radiations().all(|radiation| radiation.scale == Scale::Evolution)
    }
}

impl AntennaCoupling for Shared {
    const IS_OWN: bool = false;

    #[inline(always)]
    fn new(_: impl FnOnce() -> OwnSteps) -> Self {
        Self
    }

    #[inline(always)]
    fn or(self, shared: &TrialCoupling) -> TrialCoupling {
        *shared
    }
}

impl AntennaCoupling for OwnSteps {
    const IS_OWN: bool = true;

    #[inline(always)]
    fn new(own: impl FnOnce() -> OwnSteps) -> Self {
        own()
    }

    #[inline(always)]
    fn or(self, shared: &TrialCoupling) -> TrialCoupling {
        shared.with(self)
    }
}

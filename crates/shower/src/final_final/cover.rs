//! Trial functions: an overestimate of everything that an antenna can do.

use antenna::{Kind, Laurent, Splitting, sector};
use phasespace::Invariants;
use sudakov::{Eikonal, Tabulated};

use super::poles::cover_of_the_rest;
use crate::variation::{HEADROOM, Variation};
use crate::{MAX_MASS_OVER_CUTOFF, Method, Settings, ShowerError, ShowerKind};

/// Functions that, times their heights, cover the sum of C f over the channels of each kind of antenna.
#[derive(Clone, Debug)]
pub(super) enum Covers {
    /// One for all kinds.
    Eikonal(Eikonal),
    Tabulated(Vec<Tabulated>),
}

impl Covers {
    /// The functions, and the height for each kind.
    pub(super) fn new(settings: &Settings) -> Result<(Self, [f64; 4]), ShowerError> {
        if settings.method == Method::Table {
            let largest_s = (MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2);
            let y_min = settings.cutoff.edge(settings.ordering, largest_s) / largest_s;
            let tables = Kind::ALL.iter().map(|&kind| {
                let emissions = emissions(settings, kind);
                let emission =
                    emissions.iter().fold(emissions[0], |cover, next| cover.covering(next));
                let colour_factor = settings.radiation.antennae.of(kind).max_colour_factor();
                Tabulated::new(
                    settings.ordering,
                    emission * colour_factor + splittings(settings, kind),
                    y_min,
                )
            });
            return Ok((Self::Tabulated(tables.collect::<Result<_, _>>()?), [1.0; 4]));
        }
        let functions = Kind::ALL.map(|kind| {
            let (central, emissions) =
                (settings.radiation.antennae.of(kind), emissions(settings, kind));
            let splittings = splittings(settings, kind);
            move |point: Invariants| {
                let mut emission = emissions.iter().map(|its| its.value(point)).fold(0.0, f64::max);
                let mut splittings = splittings.value(point);
                if settings.kind == ShowerKind::Sector {
                    let [a, b] = kind.gluon_ends().map(f64::from);
                    emission +=
                        a * cover_of_the_rest(point.mirrored()) + b * cover_of_the_rest(point);
                    splittings *= sector::SPLITTING_FACTOR;
                }
                central.colour_factor(point) * emission + splittings
            }
        });
        let (eikonal, heights) = Eikonal::covering(settings.ordering, &functions);
        Ok((Self::Eikonal(eikonal), heights))
    }
}

/// The functions that the trials of an antenna's emission must cover, the central one first.
fn emissions(settings: &Settings, kind: Kind) -> Vec<Laurent> {
    let central = settings.radiation.antennae.of(kind);
    let varied =
        settings.variations.iter().filter(|it| it.antennae.of(kind) != central).map(|radiation| {
            // With the central coupling, the trials' headroom already covers part of the excess.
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

//! The families of radiators, each of which implements [`Family`](crate::chain::family::Family).
//!
//! The global shower has `final_final`, `initial` and `resonance_final`. The sector shower has
//! `final_final` with the additions in `sector`, and the NLL shower has the two in `nll`.

mod crossed;
pub(crate) mod final_final;
pub(crate) mod initial;
pub(crate) mod nll;
pub(crate) mod photons;
pub(crate) mod resonance_final;
pub(crate) mod sector;

use crate::chain::family::Refusal;
use crate::{Settings, ShowerKind, System};

/// What keeps the shower that the settings name from taking a system, if anything does.
pub(crate) fn obstacle(settings: &Settings, system: &System) -> Option<Refusal> {
    match settings.kind {
        ShowerKind::Global => None,
        _ if system.radiates_photons => Some((
            0,
            "shares its decay or collision with charged leptons, whose photons only the global shower interleaves with gluons",
        )),
        ShowerKind::Sector => sector::obstacle(&system.configuration),
        ShowerKind::Nll => nll::obstacle(system, settings),
    }
}

//! The sector shower: a branching stands only if it is the clustering of smallest resolution.
//!
//! Its final-final antennae have the sector functions, whose poles are a family of their own, and
//! its veto is a hook.

mod bound;
pub(super) mod functions;
mod lengths;
pub(crate) mod poles;
mod veto;

pub(crate) use veto::SectorVeto;

use crate::Configuration;
use crate::chain::family::Refusal;

/// Why the sector shower cannot take a configuration, if it cannot.
pub(super) fn obstacle(configuration: &Configuration) -> Option<Refusal> {
    let problem = "brings colour into a decay or collision, and the sector shower has antennae \
                   only between final partons";
    (configuration.is_crossed(0) && configuration.antennae().next().is_some())
        .then_some((0, problem))
}

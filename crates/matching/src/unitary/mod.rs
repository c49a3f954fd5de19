//! Unitary matching, after Giele, Kosower and Skands
//! ([arXiv:1102.2126](https://arxiv.org/abs/1102.2126)): matrix elements correct the
//! probabilities of the shower's own branchings.

mod contour;
mod correction;
mod density;
mod direct;
mod first_jet;
mod pilot;

use std::sync::Arc;

pub use correction::Unitary;
pub use first_jet::FirstJet;
use rand::Rng;
use shower::{Method, Origin, Restart, Settings, ShowerError, ShowerKind};

use crate::error::positive;
use crate::history::Setup;
use crate::{MAX_EXTRA_PARTONS, MatchingError, Process, Term};

impl Unitary {
    /// The correction of a shower with these settings and variations, for up to `extra_partons`.
    /// From the second on, it ends where any clustering has a type I scale below `cut`, in GeV.
    ///
    /// A short pilot run from `rng` finds the headroom that its trials need.
    ///
    /// # Errors
    /// If the shower cannot be matched in this way, or a number is out of range.
    pub fn new(
        process: Arc<dyn Process>,
        shower: &Settings,
        extra_partons: usize,
        cut: f64,
        rng: &mut impl Rng,
    ) -> Result<Self, MatchingError> {
        shower.check()?;
        positive("energy", process.energy())?;
        if !(1..=MAX_EXTRA_PARTONS).contains(&extra_partons) {
            return Err(MatchingError::UnknownTerm(Term::Real(extra_partons).to_string()));
        }
        if !matches!(shower.kind, ShowerKind::Global | ShowerKind::Sector)
            || (shower.restart, shower.method) != (Restart::History, Method::Overestimate)
        {
            return Err(ShowerError::Unsupported(
                "unitary matching needs the global or the sector shower, with the history restart \
                 and the overestimate method",
            )
            .into());
        }
        let (origin, cut) = (Origin::of(&process.born(rng)), positive("matching cut", cut)?);
        pilot::tuned(Setup { process, origin, shower: shower.clone(), extra_partons, cut }, rng)
    }
}

//! Unitary matching, after Giele, Kosower and Skands
//! ([arXiv:1102.2126](https://arxiv.org/abs/1102.2126)).

mod contour;
mod corrector;
mod direct;
mod first_jet;
mod paths;
mod pilot;

use std::sync::Arc;

use antenna::Antennae;
pub use corrector::Unitary;
pub use first_jet::FirstJet;
use paths::Paths;
use rand::Rng;
use shower::{Method, Origin, Restart, Settings, ShowerError, ShowerKind};

use crate::error::positive;
use crate::{MAX_EXTRA_PARTONS, MatchingError, Process, Term};

impl Unitary {
    /// The correction of a shower with these settings and variations, for up to `extra_partons`.
    /// From the second on, it ends where any clustering has a type I scale below `cut`, in GeV.
    ///
    /// A short pilot run from `rng` finds how many more trials it needs.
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
        let paths = Paths {
            process,
            shower: shower.clone(),
            origin,
            partons: 2 + extra_partons,
            cut,
            usual: Antennae::default(),
        };
        pilot::covered(paths, rng)
    }
}

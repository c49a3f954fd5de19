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
pub(crate) use density::part_made_by;
pub use first_jet::FirstJet;
use kinematics::Flavour;
use rand::Rng;
use shower::{Method, Origin, Restart, Settings, ShowerError, ShowerKind};

use crate::error::positive;
use crate::history::Setup;
use crate::one_loop::LoopFactor;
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

    /// This correction with three jets at next-to-leading order, given [κ](crate::OneLoop::kappa) at
    /// every node for its shower and its cut. The cut is then the same part of every event's mass.
    ///
    /// # Errors
    /// Unless it matches two or more extra partons in e⁺e⁻ annihilation, with a shower that
    /// [`OneLoop::new`](crate::OneLoop::new) takes, and there is a finite value for every node.
    pub fn with_one_loop(mut self, kappa: &[f64]) -> Result<Self, MatchingError> {
        let Setup { process, origin, extra_partons, .. } = &self.setup;
        if (process.resonance(), *origin) != (Flavour::Z, Origin::Quarks) {
            return Err(MatchingError::OneLoop("the loop is that of e+ e- -> q qbar g"));
        } else if *extra_partons < 2 {
            return Err(MatchingError::OneLoop("that order includes a second extra parton"));
        }
        self.one_loop = Some(Arc::new(LoopFactor::new(&self.setup, kappa)?));
        Ok(self)
    }
}

//! A hook that is given the partons before and after each trial.

use std::ops::Range;

use rand::Rng;

use super::hook::{Direct, Hook, TrialBranching, Verdict};
use super::reach::Reach;
use crate::{Configuration, System};

/// A factor R on the probability of branchings, which may depend on all the momenta.
///
/// The shower stays unitary, since its Sudakov factor takes R in by itself. Pass one to
/// [`Shower::evolve_corrected`](crate::Shower::evolve_corrected). A [`Hook`] can do the same, and is
/// also told the trial's channel and invariants.
pub trait Correction {
    /// How the correction acts on the next branching of a configuration. This is asked as each decay
    /// or hard process starts, and again after each of its branchings and at the floor, until the answer is
    /// `None` or the floor has been passed.
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach>;

    /// Sets R for a trial that leads from the configuration last given to [`reach`](Self::reach) to
    /// `after`: first for the central settings, and then for each variation. All are 1 on entry.
    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]);

    /// Is told that trial's probability with R, over αs, from which it can choose its headroom.
    fn note(&mut self, _probability: f64) {}

    /// The hardest trial of a direct branching within a range of Q², for the configuration last given
    /// to [`reach`](Self::reach). If the shower rejects it, it asks again below it.
    fn direct(
        &mut self,
        _configuration: &Configuration,
        _scales2: Range<f64>,
        _rng: &mut dyn Rng,
    ) -> Option<Direct> {
        None
    }

    /// Itself, if it is also a [`Hook`]. The shower then uses it as that.
    fn as_hook(&mut self) -> Option<&mut dyn Hook> {
        None
    }
}

/// A [`Correction`] as a [`Hook`].
pub struct Corrected<'a> {
    correction: &'a mut dyn Correction,
    acts_on_decays: bool,
}

impl<'a> Corrected<'a> {
    /// The hook that applies this correction.
    pub fn new(correction: &'a mut dyn Correction) -> Self {
        let acts_on_decays = correction.as_hook().is_none_or(|hook| hook.acts_on_decays());
        Self { correction, acts_on_decays }
    }
}

impl Hook for Corrected<'_> {
    fn acts_on(&mut self, system: &System) -> Option<Reach> {
        match self.correction.as_hook() {
            Some(hook) => hook.acts_on(system),
            // It is told only of partons, and those no longer have the whole momentum.
            None if system.configuration.has_radiated_photon => None,
            None => {
                Some(Reach { has_ratios: true, ..self.correction.reach(&system.configuration)? })
            }
        }
    }

    fn acts_on_decays(&self) -> bool {
        self.acts_on_decays
    }

    fn examine(&mut self, branching: &mut TrialBranching) -> Verdict {
        if let Some(hook) = self.correction.as_hook() {
            return hook.examine(branching);
        }
        branching.after();
        let TrialBranching { system, trial, copy: after, factors, .. } = branching;
        self.correction.factors(&system.configuration, after, &mut factors.values);
        self.correction.note(factors.values[0] * trial.density / trial.overestimate);
        Verdict::Keep
    }

    fn direct_trial(
        &mut self,
        system: &System,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        match self.correction.as_hook() {
            Some(hook) => hook.direct_trial(system, scales2, rng),
            None => self.correction.direct(&system.configuration, scales2, rng),
        }
    }
}

//! The sector shower: a branching stands only if it is the clustering of smallest resolution.

use kinematics::FourMomentum;
use phasespace::Azimuth;
use rand::Rng;

use super::{FinalFinal, Trial};
use crate::accept::Odds;
use crate::family::{Family, State};
use crate::variation::Variation;
use crate::{Channel, Clustering, Configuration, Origin};

/// Final-final antennae with the sector functions and the sector veto.
pub(crate) struct Sector<'a> {
    pub(crate) final_final: &'a mut FinalFinal,
    pub(crate) resolutions: &'a mut Resolutions,
}

/// What is kept about a configuration's clusterings, so that a trial only looks at those it changes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resolutions {
    /// The partons of that configuration, and the smallest resolution among its clusterings.
    partons: usize,
    smallest: f64,
    /// The quarks and antiquarks that can be clustered to a gluon. Only a splitting changes them.
    pairs: Vec<[usize; 2]>,
    /// The last trial that passed the veto: its resolution, and its momenta.
    passed: f64,
    daughters: [FourMomentum; 3],
}

impl Resolutions {
    fn list_pairs(&mut self, configuration: &Configuration, origin: Origin, flavours: usize) {
        self.pairs.clear();
        self.pairs.extend(configuration.pairs(origin, flavours));
    }

    /// Whether no clustering of the configuration `after` a branching is below its `own`. The
    /// partons `near` it are its two parents and their outer neighbours.
    #[inline(always)]
    fn is_smallest(
        &self,
        after: &Configuration,
        own: &Clustering,
        near: [usize; 4],
        (origin, flavours): (Origin, usize),
    ) -> bool {
        let (resolution, [a, r, b]) = (own.resolution(), own.daughters);
        let is_above = |other: Clustering| other.resolution() > resolution;
        let gluon_is_above = |gluon| after.emission_of(gluon, origin).is_none_or(is_above);
        if !near.into_iter().all(gluon_is_above) {
            return false;
        }
        // The evolution goes down, so the others can only matter after or for a splitting. The
        // newest gluon is then the likeliest to be below.
        let others_matter = resolution >= self.smallest;
        if others_matter && !(0..r).rev().all(gluon_is_above) {
            return false;
        }
        if own.channel == Channel::Emission {
            let has_moved = |parton: &usize| [a, r, b].contains(parton);
            let matters = |step: &[usize; 3]| others_matter || step.iter().any(has_moved);
            self.pairs.iter().all(|&pair| after.splittings_of(pair, matters).all(is_above))
        } else {
            let is_other = |step: &[usize; 3]| *step != own.daughters;
            let mut pairs = after.pairs(origin, flavours);
            pairs.all(|pair| after.splittings_of(pair, is_other).all(is_above))
        }
    }
}

impl Sector<'_> {
    fn flavours(&self) -> usize {
        self.final_final.settings().split_masses.len()
    }
}

impl Family for Sector<'_> {
    type Trial = Trial;
    type Antennae = [usize; 4];
    const HAS_VETO: bool = true;

    fn begin(&mut self, State { configuration, limits, .. }: &State) {
        let all = configuration.clusterings(limits.origin, self.flavours());
        self.resolutions.smallest = all.map(|it| it.resolution()).fold(f64::INFINITY, f64::min);
        self.resolutions.partons = configuration.partons().len();
        self.resolutions.list_pairs(configuration, limits.origin, self.flavours());
    }

    #[inline(always)]
    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        let (partons, flavours) = (state.configuration.partons(), self.flavours());
        let resolutions = &mut *self.resolutions;
        if let Some(newest) = partons.get(resolutions.partons) {
            (resolutions.partons, resolutions.smallest) = (partons.len(), resolutions.passed);
            if !newest.flavour.is_gluon() {
                resolutions.list_pairs(&state.configuration, state.limits.origin, flavours);
            }
        }
        self.final_final.draw(state, antennae, scale, rng);
    }

    #[inline(always)]
    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        self.final_final.attempt_as::<true>(state, antenna, scale, rng)
    }

    #[inline(always)]
    fn varied_density(&self, trial: &Trial, odds: &Odds, variation: &Variation) -> f64 {
        self.final_final.varied_density(trial, odds, variation)
    }

    #[inline(always)]
    fn vetoes(&mut self, state: &mut State, trial: &Trial, azimuth: Azimuth) -> bool {
        let State { configuration, limits, .. } = state;
        let Trial { ends: ends @ [a, b], kind, channel, point, .. } = *trial;
        let r = configuration.partons().len();
        let (daughters, point) = match channel {
            Channel::Emission => ([a, r, b], point),
            Channel::Splitting { end, .. } => {
                let [a, b] = end.first(ends);
                ([a, r, b], end.view(point))
            }
        };
        let own = Clustering { daughters, channel, kind, s: configuration.s(ends), point };
        let near =
            [a, b, configuration.previous(a).unwrap_or(a), configuration.next(b).unwrap_or(b)];

        let recoil = self.final_final.settings().recoil;
        let momenta = configuration.daughters(&trial.at(azimuth), recoil);
        let before = configuration.snapshot(ends);
        configuration.replace(ends, channel, momenta);
        let rules = (limits.origin, self.flavours());
        let passes = self.resolutions.is_smallest(configuration, &own, near, rules);
        configuration.undo(&before);
        if passes {
            (self.resolutions.passed, self.resolutions.daughters) = (own.resolution(), momenta);
        }
        !passes
    }

    /// The trial is the last one that passed the veto, so its momenta are known.
    #[inline(always)]
    fn branch(
        &mut self,
        configuration: &mut Configuration,
        trial: &Trial,
        _: Azimuth,
    ) -> [usize; 4] {
        let changed = trial.changes(configuration);
        configuration.replace(trial.ends, trial.channel, self.resolutions.daughters);
        changed
    }
}

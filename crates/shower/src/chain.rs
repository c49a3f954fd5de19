//! The Markov chain.

use phasespace::Azimuth;
use rand::Rng;

use crate::race::Race;
use crate::trial::{Antenna, Trials};
use crate::veto::{Trial, two_uniforms};
use crate::{Branching, Configuration, MAX_PARTONS, Origin, Outcome, Restart, ShowerError};

/// Where the evolution of one decay or hard process starts.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The Q² of the evolution variable.
    pub(crate) scale2: f64,
    /// The type I Q² above which branchings are vetoed.
    pub(crate) max_pt_scale2: f64,
    pub(crate) origin: Origin,
}

/// The state of the evolution. Scales are ln Q².
#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    pub(crate) configuration: Configuration,
    /// Each variation's weight over the central one.
    pub(crate) weights: Vec<f64>,
    /// The antennae, at the index of their colour end. Only those in the race are up to date.
    antennae: Vec<Antenna>,
    race: Race,
}

impl Chain {
    /// Evolves the configuration until no antenna has a resolved branching left.
    /// `observe` sees each branching just before it happens.
    pub(crate) fn run(
        &mut self,
        trials: &Trials,
        limits: Limits,
        outcome: &mut Outcome,
        rng: &mut impl Rng,
        mut observe: impl FnMut(&Configuration, &Branching),
    ) -> Result<(), ShowerError> {
        let settings = &trials.settings;
        let mut allowance = settings.max_branchings.unwrap_or(usize::MAX);
        self.race.clear();
        self.make_room();
        let start = limits.scale2.ln();
        let count = self.configuration.partons().len();
        for first in (0..count).step_by(4) {
            self.renew(trials, [0, 1, 2, 3].map(|next| (first + next).min(count - 1)), start, rng);
        }

        while allowance > 0
            && let Some((a, scale)) = self.race.winner()
            && let Some(b) = self.configuration.next(a)
        {
            outcome.trials += 1;
            let (antenna, kind) = (&self.antennae[a], self.configuration.kind([a, b]));
            let trial = Trial { antenna, kind, masses: self.configuration.masses([a, b]), scale };
            // Drawn before the verdict, the next trial is worked out while that is awaited.
            self.race.enter(a, trials.retry(antenna, kind, scale, rng));
            let Some((channel, point)) =
                trials.attempt(&trial, limits.max_pt_scale2, &mut self.weights, rng)?
            else {
                continue;
            };

            let r = self.configuration.partons().len();
            if r >= MAX_PARTONS {
                return Err(ShowerError::TooManyPartons);
            }
            let branching = Branching { ends: [a, b], channel, point, azimuth: azimuth(rng) };
            let before = self.configuration.previous(a).unwrap_or(a);
            observe(&self.configuration, &branching);
            self.configuration.branch(&branching, settings.recoil);
            self.make_room();
            outcome.branchings += 1;
            allowance -= 1;

            let restart = match settings.restart {
                Restart::History => scale,
                Restart::Markov => self.markov_scale(trials, limits.origin).min(scale),
            };
            // The two daughter antennae are new, and the recoil changes both neighbours.
            self.renew(trials, [before, a, r, b], restart, rng);
            // Other antennae keep their trials, unless the restart has skipped past them.
            while restart < scale
                && let Some((overtaken, _)) = self.race.winner().filter(|&(_, its)| its > restart)
            {
                self.renew(trials, [overtaken; 4], restart, rng);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn make_room(&mut self) {
        let partons = self.configuration.partons().len();
        self.race.widen(partons);
        if self.antennae.len() < partons {
            self.antennae.resize(partons, Antenna::default());
        }
    }

    /// Takes stock of the antennae with these colour ends, and draws their trials below `scale`.
    /// Four at once cost little more than one, so callers with fewer repeat some.
    #[inline(never)]
    fn renew(&mut self, trials: &Trials, colour_ends: [usize; 4], scale: f64, rng: &mut impl Rng) {
        let scales = trials.renew(&mut self.antennae, &self.configuration, colour_ends, scale, rng);
        for (a, scale) in colour_ends.into_iter().zip(scales) {
            self.race.enter(a, scale);
        }
    }

    fn markov_scale(&self, trials: &Trials, origin: Origin) -> f64 {
        let (ordering, flavours) = (trials.settings.ordering, trials.settings.split_masses.len());
        self.configuration.smallest_scale_squared(ordering, origin, flavours).max(0.0).ln()
    }
}

#[inline]
fn azimuth(rng: &mut impl Rng) -> Azimuth {
    loop {
        let [x, y] = two_uniforms(rng).map(|uniform| uniform - 0.5);
        if x * x + y * y < 0.25 {
            return Azimuth::doubling(x, y);
        }
    }
}

//! The Markov chain.

use rand::Rng;

use crate::race::Race;
use crate::trial::{Antenna, Trials};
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
    /// The antennae that can still branch, at the index of their colour end.
    antennae: Vec<Option<Antenna>>,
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
        self.antennae.clear();
        self.antennae.resize(self.configuration.partons().len(), None);
        let start = limits.scale2.ln();
        for a in 0..self.antennae.len() {
            self.renew(trials, a, start, rng);
        }

        while allowance > 0
            && let Some((winner, scale)) = self.race.winner()
            && let Some(antenna) = &self.antennae[winner]
        {
            outcome.trials += 1;
            let verdict =
                trials.attempt(antenna, scale, limits.max_pt_scale2, &mut self.weights, rng)?;
            let Some(branching) = verdict else {
                self.race.enter(winner, trials.next_scale(antenna, scale, rng));
                continue;
            };

            let r = self.antennae.len();
            if r >= MAX_PARTONS {
                return Err(ShowerError::TooManyPartons);
            }
            // The two daughter antennae are new, and the recoil changes both neighbours.
            let [a, b] = branching.ends;
            let before = self.configuration.previous(a).filter(|&before| before != b);
            observe(&self.configuration, &branching);
            self.configuration.branch(&branching, settings.recoil);
            self.antennae.push(None);
            outcome.branchings += 1;
            allowance -= 1;

            let restart = match settings.restart {
                Restart::History => scale,
                Restart::Markov => self.markov_scale(trials, limits.origin).min(scale),
            };
            for changed in [a, r, b].into_iter().chain(before) {
                self.renew(trials, changed, restart, rng);
            }
            // Other antennae keep their trials, unless the restart has skipped past them.
            while restart < scale
                && let Some((overtaken, _)) = self.race.winner().filter(|&(_, its)| its > restart)
            {
                self.renew(trials, overtaken, restart, rng);
            }
        }
        Ok(())
    }

    /// Takes stock of the antenna whose colour end is `a`, and draws its trial below `scale`.
    #[inline]
    fn renew(&mut self, trials: &Trials, a: usize, scale: f64, rng: &mut impl Rng) {
        let antenna = trials.antenna(&self.configuration, a);
        self.race
            .enter(a, antenna.as_ref().and_then(|antenna| trials.next_scale(antenna, scale, rng)));
        self.antennae[a] = antenna;
    }

    fn markov_scale(&self, trials: &Trials, origin: Origin) -> f64 {
        let (ordering, flavours) = (trials.settings.ordering, trials.settings.split_masses.len());
        self.configuration.smallest_scale_squared(ordering, origin, flavours).max(0.0).ln()
    }
}

//! The Markov chain. Scales are ln Q².

use rand::Rng;

use crate::accept::Weights;
use crate::family::{Family, State};
use crate::random::azimuth;
use crate::variation::Radiations;
use crate::{Configuration, MAX_PARTONS, Outcome, Settings, ShowerError};

/// The evolution of an event, one decay or hard process after the other.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(crate) state: State,
    pub(crate) weights: Weights,
    pub(crate) outcome: Outcome,
    max_branchings: usize,
}

impl Chain {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            state: State::default(),
            weights: Weights::new(Radiations::new(settings)),
            outcome: Outcome::default(),
            max_branchings: settings.max_branchings.unwrap_or(usize::MAX),
        }
    }

    /// Evolves the state until no antenna has a resolved branching left. `observe` sees each
    /// antenna just before it branches.
    pub(crate) fn run(
        &mut self,
        family: &mut impl Family,
        rng: &mut impl Rng,
        mut observe: impl FnMut(&Configuration, usize),
    ) -> Result<(), ShowerError> {
        let Self { state, weights, outcome, .. } = self;
        let mut allowance = self.max_branchings;
        state.race.clear();
        draw_all(family, state, state.limits.scale2.ln(), rng);

        while allowance > 0
            && let Some((antenna, scale)) = state.race.winner()
        {
            outcome.trials += 1;
            let Some((trial, odds)) = family.attempt(state, antenna, scale, rng) else { continue };
            if !weights.accept(&odds, |_, varied| family.varied_density(&trial, &odds, varied))? {
                continue;
            }

            if state.configuration.partons().len() >= MAX_PARTONS {
                return Err(ShowerError::TooManyPartons);
            }
            observe(&state.configuration, antenna);
            let changed = family.branch(&mut state.configuration, &trial, azimuth(rng));
            (outcome.branchings, allowance) = (outcome.branchings + 1, allowance - 1);

            let restart = family.restart(state, scale);
            state.race.widen(state.configuration.partons().len());
            family.draw(state, changed.as_ref(), restart, rng);
            // Other antennae keep their trials, unless the restart has skipped past them.
            while restart < scale
                && let Some((overtaken, _)) = state.race.winner().filter(|&(_, its)| its > restart)
            {
                family.draw(state, &[overtaken], restart, rng);
            }
        }
        Ok(())
    }
}

/// Gives every antenna a new trial below `scale`.
fn draw_all(family: &mut impl Family, state: &mut State, scale: f64, rng: &mut impl Rng) {
    let count = state.configuration.partons().len();
    state.race.widen(count);
    for first in (0..count).step_by(4) {
        let antennae = [first, first + 1, first + 2, first + 3];
        family.draw(state, &antennae[..(count - first).min(4)], scale, rng);
    }
}

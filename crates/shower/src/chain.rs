//! The Markov chain. Scales are ln Q².

use phasespace::Recoil;
use rand::Rng;

use crate::accept::Weights;
use crate::correction::Correction;
use crate::family::{Family, State};
use crate::steering::{Preview, Steering};
use crate::variation::Radiations;
use crate::{Configuration, MAX_PARTONS, Outcome, Settings, ShowerError};

/// The evolution of an event, one decay or hard process after the other.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(crate) state: State,
    pub(crate) weights: Weights,
    pub(crate) outcome: Outcome,
    max_branchings: usize,
    recoil: Recoil,
    preview: Preview,
}

impl Chain {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            state: State::default(),
            weights: Weights::new(Radiations::new(settings)),
            outcome: Outcome::default(),
            max_branchings: settings.max_branchings.unwrap_or(usize::MAX),
            recoil: settings.recoil,
            preview: Preview::default(),
        }
    }

    /// Evolves the state until no antenna has a resolved branching left. `observe` sees each
    /// antenna just before it branches.
    pub(crate) fn run<F: Family>(
        &mut self,
        family: &mut F,
        correction: &mut (impl Correction + ?Sized),
        rng: &mut impl Rng,
        mut observe: impl FnMut(&Configuration, usize),
    ) -> Result<(), ShowerError> {
        let Self { state, weights, outcome, preview, .. } = self;
        let last = outcome.branchings.saturating_add(self.max_branchings);
        let mut steering = Steering::new(correction, preview, state);
        family.begin(state);
        draw_all(family, &mut steering, state, state.limits.scale2.ln(), rng);

        while outcome.branchings < last {
            let next = loop {
                let Some((antenna, scale)) = state.race.winner() else { break None };
                outcome.trials += 1;
                let Some((trial, odds)) = family.attempt(state, antenna, scale, rng) else {
                    continue;
                };
                let tried = (&trial, &odds, scale);
                if let Some(azimuth) = steering.decide(family, state, weights, tried, rng)? {
                    break Some((F::antenna_of(&trial, antenna), trial, azimuth, scale));
                }
            };

            let scale = next.as_ref().map_or(f64::NEG_INFINITY, |&(.., scale)| scale);
            if let Some(direct) = steering.direct(state, weights, scale, rng)? {
                for step in &direct.steps {
                    observe(&state.configuration, step.ends[0]);
                    state.configuration.branch(step, self.recoil);
                }
                outcome.branchings += direct.steps.len();
                family.begin(state);
                draw_all(family, &mut steering, state, direct.scale2.ln(), rng);
                continue;
            }

            let Some((antenna, trial, azimuth, _)) = next else { break };
            if state.configuration.partons().len() >= MAX_PARTONS {
                return Err(ShowerError::TooManyPartons);
            }
            observe(&state.configuration, antenna);
            let changed = family.branch(&mut state.configuration, &trial, azimuth);
            outcome.branchings += 1;

            let restart = family.restart(state, scale);
            if steering.acts() {
                draw_all(family, &mut steering, state, restart, rng);
            } else {
                renew(family, state, changed.as_ref(), [scale, restart], rng);
            }
        }
        Ok(())
    }
}

/// Gives every antenna a new trial below `scale`, from as many as the correction needs.
#[inline(always)]
fn draw_all(
    family: &mut impl Family,
    steering: &mut Steering<impl Correction + ?Sized>,
    state: &mut State,
    scale: f64,
    rng: &mut impl Rng,
) {
    steering.prepare(state, scale);
    let count = state.configuration.partons().len();
    state.race.clear();
    state.race.widen(count);
    for first in (0..count).step_by(4) {
        let antennae = [first, first + 1, first + 2, first + 3];
        family.draw(state, &antennae[..(count - first).min(4)], scale, rng);
    }
}

/// Gives the antennae that a branching at `scale` has changed new trials below `restart`.
#[inline(always)]
fn renew(
    family: &mut impl Family,
    state: &mut State,
    changed: &[usize],
    [scale, restart]: [f64; 2],
    rng: &mut impl Rng,
) {
    state.race.widen(state.configuration.partons().len());
    family.draw(state, changed, restart, rng);
    // Other antennae keep their trials, unless the restart has skipped past them.
    while restart < scale
        && let Some((overtaken, _)) = state.race.winner().filter(|&(_, its)| its > restart)
    {
        family.draw(state, &[overtaken], restart, rng);
    }
}

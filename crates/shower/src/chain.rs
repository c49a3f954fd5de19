//! The Markov chain. Scales are ln Q².

use phasespace::Azimuth;
use rand::Rng;

use crate::accept::{Odds, Weights};
use crate::correction::Correction;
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
    /// What a trial would lead to, and a correction's factors for it.
    after: Configuration,
    factors: Vec<f64>,
}

impl Chain {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            state: State::default(),
            weights: Weights::new(Radiations::new(settings)),
            outcome: Outcome::default(),
            max_branchings: settings.max_branchings.unwrap_or(usize::MAX),
            after: Configuration::default(),
            factors: vec![1.0; settings.radiations().count()],
        }
    }

    /// Evolves the state until no antenna has a resolved branching left. `observe` sees each
    /// antenna just before it branches.
    pub(crate) fn run(
        &mut self,
        family: &mut impl Family,
        correction: &mut (impl Correction + ?Sized),
        rng: &mut impl Rng,
        mut observe: impl FnMut(&Configuration, usize),
    ) -> Result<(), ShowerError> {
        let last = self.outcome.branchings.saturating_add(self.max_branchings);
        let (widening, start) = (self.state.widening, self.state.limits.scale2.ln());
        family.begin(&self.state);
        let mut floor = self.draw_all(family, correction, widening, start, rng);

        while self.outcome.branchings < last
            && let Some((antenna, scale)) = self.state.race.winner()
        {
            self.outcome.trials += 1;
            let Some(trial) = family.attempt(&mut self.state, antenna, scale, rng) else {
                continue;
            };
            let acting = floor.is_some_and(|floor| scale > floor).then_some(&mut *correction);
            let Some(azimuth) = self.decide(family, acting, &trial, rng)? else { continue };

            if self.state.configuration.partons().len() >= MAX_PARTONS {
                return Err(ShowerError::TooManyPartons);
            }
            observe(&self.state.configuration, antenna);
            let changed = family.branch(&mut self.state.configuration, &trial.0, azimuth);
            self.outcome.branchings += 1;

            let restart = family.restart(&self.state, scale);
            if floor.is_some() {
                floor = self.draw_all(family, correction, widening, restart, rng);
            } else {
                renew(family, &mut self.state, changed.as_ref(), [scale, restart], rng);
            }
        }
        Ok(())
    }

    /// Accepts a trial and gives its azimuth, or rejects it.
    #[inline(always)]
    fn decide<F: Family>(
        &mut self,
        family: &mut F,
        correction: Option<&mut (impl Correction + ?Sized)>,
        (trial, odds): &(F::Trial, Odds),
        rng: &mut impl Rng,
    ) -> Result<Option<Azimuth>, ShowerError> {
        let Self { state, weights, after, factors, .. } = self;
        // Momenta are dear, so they come last. But a trial that they veto should not cost variance.
        if correction.is_none() && (!F::HAS_VETO || weights.varied().is_empty()) {
            let is_accepted =
                weights.accept(odds, |_, varied| family.varied_density(trial, odds, varied))?;
            let azimuth = is_accepted.then(|| azimuth(rng));
            return Ok(azimuth.filter(|&azimuth| !family.vetoes(state, trial, azimuth)));
        }

        let azimuth = azimuth(rng);
        if family.vetoes(state, trial, azimuth) {
            return Ok(None);
        }
        factors.fill(1.0);
        let is_bound = odds.is_bound && correction.is_none();
        if let Some(correction) = correction {
            after.clone_from(&state.configuration);
            family.branch(after, trial, azimuth);
            correction.factors(&state.configuration, after, factors);
        }
        let corrected = Odds { density: factors[0] * odds.density, is_bound, ..*odds };
        let is_accepted = weights.accept(&corrected, |place, varied| {
            factors[place + 1] * family.varied_density(trial, odds, varied)
        })?;
        Ok(is_accepted.then_some(azimuth))
    }

    /// Gives every antenna a new trial below `scale`, as many more than `widening` as the correction
    /// needs. Gives the scale down to which that acts, if it still does.
    #[inline(always)]
    fn draw_all(
        &mut self,
        family: &mut impl Family,
        correction: &mut (impl Correction + ?Sized),
        widening: f64,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<f64> {
        let state = &mut self.state;
        let reach = correction.reach(&state.configuration);
        let reach = reach.map(|reach| (reach.widening.max(1.0), reach.floor2.ln()));
        let reach = reach.filter(|&(_, floor)| floor < scale);
        state.is_corrected = reach.is_some();
        state.widening = widening * reach.map_or(1.0, |(widening, _)| widening);

        let count = state.configuration.partons().len();
        state.race.clear();
        state.race.widen(count);
        for first in (0..count).step_by(4) {
            let antennae = [first, first + 1, first + 2, first + 3];
            family.draw(state, &antennae[..(count - first).min(4)], scale, rng);
        }
        reach.map(|(_, floor)| floor)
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

//! The sector shower: a branching stands only if it is the clustering of smallest resolution.

use antenna::sector;
use phasespace::Azimuth;
use rand::Rng;

use super::poles::PoleTrial;
use super::resolutions::Resolutions;
use super::{FinalFinal, Trial, density, foresight};
use crate::accept::Odds;
use crate::family::{Family, State};
use crate::variation::Variation;
use crate::{Channel, Configuration};

/// Final-final antennae with the sector functions and the sector veto.
pub(crate) struct Sector<'a> {
    pub(crate) final_final: &'a mut FinalFinal,
    pub(crate) resolutions: &'a mut Resolutions,
}

impl Sector<'_> {
    /// Enters the next trial on the poles, whose place in the race is after the last parton.
    #[inline(always)]
    fn draw_poles(&self, state: &mut State, scale: f64, rng: &mut impl Rng) {
        let next = self.final_final.poles.next_scale(scale, state.widening, rng);
        state.race.enter(state.configuration.partons().len(), next);
    }

    #[inline(always)]
    fn attempt_pole(
        &self,
        state: &mut State,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        self.draw_poles(state, scale, rng);
        let (family, configuration) = (&*self.final_final, &state.configuration);
        let PoleTrial { ends, end, point, ceiling, uniform } =
            family.poles.trial(configuration, scale, rng)?;
        let (s, settings, channel) = (configuration.s(ends), family.settings(), Channel::Emission);
        if !family.allows(&state.limits, s, point)
            || foresight::is_doomed(configuration, ends, s, point)
            || !channel.map(settings.recoil, configuration.masses(ends)).0.contains(s, point)
        {
            return None;
        }
        let kind = configuration.kind(ends);
        let density = density::colour_factor(settings, configuration, ends, kind, point)
            * sector::collinear_term(end.other().view(point));
        let (ceiling, log_s) = (state.widening * ceiling, family.antennae[ends[0]].log_s);
        Some((
            // The finite terms are with the eikonal trials.
            Trial { ends, kind, channel, point, colour_factor: 0.0 },
            Odds {
                scale,
                log_s,
                density,
                ceiling,
                level: uniform * ceiling,
                is_bound: true,
                point,
            },
        ))
    }
}

impl Family for Sector<'_> {
    type Trial = Trial;
    type Antennae = [usize; 4];
    const HAS_VETO: bool = true;

    fn begin(&mut self, State { configuration, limits, .. }: &State) {
        self.resolutions.begin(
            configuration,
            limits.origin,
            self.final_final.settings().split_masses.len(),
        );
        self.final_final.poles.clear(configuration);
    }

    #[inline(always)]
    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        self.resolutions.follow(&state.configuration);
        let (configuration, poles) = (&state.configuration, &mut self.final_final.poles);
        for some in antennae.chunks(4) {
            let four = [0, 1, 2, 3].map(|i| some[i.min(some.len() - 1)]);
            poles.renew(configuration, four);
            // A gluon's poles also change with the neighbour before it.
            if let Some(beyond) = configuration.next(four[3]).filter(|it| !four.contains(it)) {
                poles.renew_one(configuration, beyond);
            }
        }
        state.race.widen(configuration.partons().len() + 1);
        self.draw_poles(state, scale, rng);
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
        if antenna == state.configuration.partons().len() {
            self.attempt_pole(state, scale, rng)
        } else {
            self.final_final.attempt_as::<true>(state, antenna, scale, rng)
        }
    }

    #[inline(always)]
    fn antenna_of(trial: &Trial, _: usize) -> usize {
        trial.ends[0]
    }

    #[inline(always)]
    fn varied_density(&self, trial: &Trial, odds: &Odds, variation: &Variation) -> f64 {
        self.final_final.varied_density(trial, odds, variation)
    }

    #[inline(always)]
    fn vetoes(&mut self, state: &mut State, trial: &Trial, azimuth: Azimuth) -> bool {
        let (branching, recoil) = (trial.at(azimuth), self.final_final.settings().recoil);
        let daughters = state.configuration.daughters(&branching, recoil);
        !self.resolutions.admits(&mut state.configuration, &branching, daughters)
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
        configuration.replace(trial.ends, trial.channel, self.resolutions.daughters());
        changed
    }
}

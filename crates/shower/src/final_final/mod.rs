//! Antennae between two final partons: those of the paper.

mod branch;
mod density;
mod foresight;
mod poles;
mod resolutions;
mod sector;
mod trial;

use phasespace::{Azimuth, EvolutionVariable, Invariants, Variable};
use poles::Poles;
use rand::Rng;
pub(crate) use resolutions::Resolutions;
pub(crate) use sector::Sector;
use trial::{Antenna, Trials};

use crate::accept::Odds;
use crate::family::{Family, Limits, State};
use crate::random::two_uniforms;
use crate::variation::Variation;
use crate::{Branching, Channel, Configuration, Restart, Settings, ShowerError};

#[derive(Clone, Debug)]
pub(crate) struct FinalFinal {
    trials: Trials,
    /// At the index of their colour end. Only those in the race are up to date.
    antennae: Vec<Antenna>,
    /// The sector shower's other trials.
    poles: Poles,
}

pub(crate) struct Trial {
    ends: [usize; 2],
    kind: antenna::Kind,
    channel: Channel,
    point: Invariants,
    /// The factor on the finite terms in the density.
    colour_factor: f64,
}

impl Trial {
    #[inline(always)]
    fn at(&self, azimuth: Azimuth) -> Branching {
        Branching { ends: self.ends, channel: self.channel, point: self.point, azimuth }
    }

    /// The two daughter antennae will be new, and the recoil changes both neighbours.
    #[inline(always)]
    fn changes(&self, before: &Configuration) -> [usize; 4] {
        let [a, b] = self.ends;
        [before.previous(a).unwrap_or(a), a, before.partons().len(), b]
    }
}

impl FinalFinal {
    pub(crate) fn new(settings: Settings) -> Result<Self, ShowerError> {
        Ok(Self {
            poles: Poles::new(&settings),
            trials: Trials::new(settings)?,
            antennae: Vec::new(),
        })
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.trials.settings
    }

    /// Whether a point is inside the triangle, resolved, and below the limit on p⊥.
    #[inline(always)]
    fn allows(&self, limits: &Limits, s: f64, point: Invariants) -> bool {
        point.w() > 0.0
            && self.settings().cutoff.resolves(s, point)
            && s * Variable::Pt.y(point) <= limits.max_pt_scale2
    }

    /// [`Family::attempt`], with the functions of the sector shower or of the global one.
    #[inline(always)]
    fn attempt_as<const SECTOR: bool>(
        &self,
        State { configuration, race, limits, widening, .. }: &mut State,
        a: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        let (trials, ends) = (&self.trials, [a, configuration.next(a)?]);
        let (antenna @ &Antenna { s, log_s, .. }, kind) =
            (&self.antennae[a], configuration.kind(ends));
        // Drawn before the verdict, the next trial is worked out while that is awaited.
        race.enter(a, trials.retry(antenna, kind, scale, rng));

        let [for_point, for_channel] = two_uniforms(rng);
        let point = trials.point(kind, log_s - scale, for_point);
        if !self.allows(limits, s, point) {
            return None;
        }

        let cover = trials.overestimate(kind, log_s - scale, point);
        let (channel, slice, level) =
            density::channel::<SECTOR>(&trials.settings, kind, point, cover, for_channel);
        let (density, colour_factor) =
            density::of::<SECTOR>(&trials.settings, configuration, ends, kind, s, channel, point)?;
        let coupling = *widening * trials.staircase(antenna).at(scale);
        let (ceiling, level) = (coupling * slice, coupling * level);
        Some((
            Trial { ends, kind, channel, point, colour_factor },
            Odds { scale, log_s, density, ceiling, level, is_bound: true, point },
        ))
    }

    /// Four antennae cost little more than one, so callers with fewer repeat some.
    #[inline(never)]
    fn draw_four(&mut self, state: &mut State, four: [usize; 4], scale: f64, rng: &mut impl Rng) {
        let scales = self.trials.renew(&mut self.antennae, state, four, scale, rng);
        for (antenna, scale) in four.into_iter().zip(scales) {
            state.race.enter(antenna, scale);
        }
    }
}

impl Family for FinalFinal {
    type Trial = Trial;
    type Antennae = [usize; 4];

    #[inline(always)]
    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        let partons = state.configuration.partons().len();
        if self.antennae.len() < partons {
            self.antennae.resize(partons, Antenna::default());
        }
        for some in antennae.chunks(4) {
            self.draw_four(state, [0, 1, 2, 3].map(|i| some[i.min(some.len() - 1)]), scale, rng);
        }
    }

    #[inline(always)]
    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        self.attempt_as::<false>(state, antenna, scale, rng)
    }

    #[inline(always)]
    fn varied_density(&self, trial: &Trial, odds: &Odds, variation: &Variation) -> f64 {
        let Some(varied) = &variation.finite_terms else { return odds.density };
        let central = self.settings().radiation.antennae.of(trial.kind).finite_terms();
        let shift = varied[trial.kind as usize].value(trial.point) - central.value(trial.point);
        odds.density + trial.colour_factor * shift
    }

    #[inline(always)]
    fn branch(
        &mut self,
        configuration: &mut Configuration,
        trial: &Trial,
        azimuth: Azimuth,
    ) -> [usize; 4] {
        let changed = trial.changes(configuration);
        configuration.branch(&trial.at(azimuth), self.settings().recoil);
        changed
    }

    #[inline(always)]
    fn restart(&self, state: &State, scale: f64) -> f64 {
        let Settings { restart, ordering, ref split_masses, .. } = *self.settings();
        if restart == Restart::History {
            return scale;
        }
        let State { configuration, limits, .. } = state;
        let smallest =
            configuration.smallest_scale_squared(ordering, limits.origin, split_masses.len());
        smallest.max(0.0).ln().min(scale)
    }
}

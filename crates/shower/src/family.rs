//! What the chain asks of a family of antennae. Scales are ln Q².

use phasespace::Azimuth;
use rand::Rng;

use crate::accept::Odds;
use crate::race::Race;
use crate::variation::Variation;
use crate::{Configuration, Origin};

/// Where the evolution of one decay or hard process starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The Q² of the evolution variable.
    pub(crate) scale2: f64,
    /// The type I Q² above which branchings are vetoed.
    pub(crate) max_pt_scale2: f64,
    pub(crate) origin: Origin,
}

/// A decay or hard process on its way down. An antenna goes by the index of its colour end.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) configuration: Configuration,
    pub(crate) race: Race,
    pub(crate) limits: Limits,
    /// A factor on the rate and the ceiling of all trials.
    pub(crate) widening: f64,
    /// Whether a correction acts on the next branching.
    pub(crate) is_corrected: bool,
}

impl Default for State {
    fn default() -> Self {
        let limits =
            Limits { scale2: f64::INFINITY, max_pt_scale2: f64::INFINITY, origin: Origin::Quarks };
        Self {
            configuration: Configuration::default(),
            race: Race::default(),
            limits,
            widening: 1.0,
            is_corrected: false,
        }
    }
}

/// Antennae that share their trials, their densities and their maps.
pub(crate) trait Family {
    /// A possible branching: its antenna, its channel and its point.
    type Trial;
    /// Some antennae.
    type Antennae: AsRef<[usize]>;
    /// Whether it has a [veto](Self::vetoes).
    const HAS_VETO: bool = false;

    /// Takes stock of a configuration that its own branchings did not make.
    #[inline(always)]
    fn begin(&mut self, _state: &State) {}

    /// Takes stock of these antennae, and enters their next trials below `scale` in the race.
    /// Partons that are no colour end leave it.
    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng);

    /// Gives the winning antenna's trial its channel and its point, unless that is outside phase
    /// space or unresolved. Also enters the trial that follows if this one fails.
    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Self::Trial, Odds)>;

    /// The antenna of a trial that has won from this place in the race.
    #[inline(always)]
    fn antenna_of(_trial: &Self::Trial, place: usize) -> usize {
        place
    }

    /// The density of a trial in a variation, without the coupling.
    #[inline(always)]
    fn varied_density(&self, _trial: &Self::Trial, odds: &Odds, _variation: &Variation) -> f64 {
        odds.density
    }

    /// Whether the momenta that a trial would lead to rule it out. The state is left as it is.
    #[inline(always)]
    fn vetoes(&mut self, _state: &mut State, _trial: &Self::Trial, _azimuth: Azimuth) -> bool {
        false
    }

    /// Carries out a trial, and gives the antennae that are new or changed. A correction sees the
    /// trial carried out on a copy first, so this must leave the family as it is.
    fn branch(
        &mut self,
        configuration: &mut Configuration,
        trial: &Self::Trial,
        azimuth: Azimuth,
    ) -> Self::Antennae;

    /// The scale from which the evolution goes on after a branching at `scale`.
    #[inline(always)]
    fn restart(&self, _state: &State, scale: f64) -> f64 {
        scale
    }
}

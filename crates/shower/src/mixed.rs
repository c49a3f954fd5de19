//! Final-final antennae in one race with those that end on an incoming or a decaying parton.

use phasespace::Azimuth;
use rand::Rng;

use crate::family::Family;
use crate::final_final::FinalFinal;
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane};
use crate::odds::Odds;
use crate::random::two_uniforms;
use crate::variation::Variation;
use crate::{Configuration, End};

/// The antennae of one lane that have a crossed end. Scales are ln Q².
pub(crate) trait Crossed {
    /// A possible branching: its antenna, its channel and its point.
    type Trial;

    /// Takes stock of an antenna, and gives its next trial below `scale`. The crossed end, which is
    /// the antenna's `end`, comes first in `ends`.
    fn draw(
        &mut self,
        state: &State,
        ends: [usize; 2],
        end: End,
        scale: f64,
        rng: &mut impl Rng,
    ) -> f64;

    /// Gives the winning antenna's trial its channel and its point, unless that is outside phase
    /// space or unresolved. Also enters the trial that follows if this one fails. The odds
    /// get their coupling afterwards.
    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Self::Trial, Odds)>;

    /// The density of a trial in a variation, without the coupling.
    fn varied_density(&self, _trial: &Self::Trial, odds: &Odds, _variation: &Variation) -> f64 {
        odds.density
    }

    /// Carries out a trial.
    fn branch(&self, configuration: &mut Configuration, trial: &Self::Trial, azimuth: Azimuth);
}

/// A lane's crossed antennae, and its last trial if that was theirs.
#[derive(Clone, Debug)]
pub(crate) struct CrossedLane<C: Crossed> {
    pub(crate) antennae: C,
    trial: Option<C::Trial>,
    /// The uniform number for that trial's azimuth.
    turn: f64,
}

impl<C: Crossed> CrossedLane<C> {
    pub(crate) fn new(antennae: C) -> Self {
        Self { antennae, trial: None, turn: 0.0 }
    }
}

pub(crate) struct Mixed<'a, C: Crossed> {
    pub(crate) final_final: &'a mut FinalFinal,
    pub(crate) crossed: &'a mut PerLane<CrossedLane<C>>,
}

/// The ends of an antenna with a crossed one first, and which end that is. `None` if it has none.
#[inline]
pub(crate) fn crossed_ends(
    configuration: &Configuration,
    antenna: usize,
) -> Option<([usize; 2], End)> {
    let ends = [antenna, configuration.next(antenna)?];
    let end = if configuration.is_crossed(antenna) { End::Colour } else { End::Anticolour };
    Some((end.first(ends), end)).filter(|([a, _], _)| configuration.is_crossed(*a))
}

impl<C: Crossed> Family for Mixed<'_, C> {
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        // All four are drawn as if they were final-final, which costs less than sorting them.
        self.final_final.draw(lanes, some);
        for place in some {
            let Lane { state, rng, scale, due, .. } = &mut lanes[place];
            for (earlier, &antenna) in due.iter().enumerate() {
                if let Some((ends, end)) = crossed_ends(&state.configuration, antenna)
                    && !due[..earlier].contains(&antenna)
                {
                    let next = self.crossed[place].antennae.draw(state, ends, end, *scale, rng);
                    state.race.enter(antenna, next);
                }
            }
        }
    }

    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let mut tried = LaneSet::default();
        let others = some.keep(|place| {
            let Lane { state, rng, scale, antenna, odds, .. } = &mut lanes[place];
            let CrossedLane { antennae, trial, .. } = &mut self.crossed[place];
            let is_crossed = crossed_ends(&state.configuration, *antenna).is_some();
            *trial = None;
            if is_crossed && let Some(found) = antennae.attempt(state, *antenna, *scale, rng) {
                (*trial, *odds) = (Some(found.0), found.1);
                odds.alpha_s = self.final_final.alpha_s(odds.scale, odds.log_s);
                tried.insert_if(place, true);
            }
            !is_crossed
        });
        if others.is_empty() { tried } else { tried | self.final_final.attempt(lanes, others) }
    }

    #[inline(always)]
    fn varied_density(&self, place: usize, odds: &Odds, variation: &Variation) -> f64 {
        match &self.crossed[place] {
            CrossedLane { antennae, trial: Some(trial), .. } => {
                antennae.varied_density(trial, odds, variation)
            }
            _ => self.final_final.varied_density(place, odds, variation),
        }
    }

    fn shape(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let others = some.keep(|place| {
            [self.crossed[place].turn, _] = two_uniforms(&mut lanes[place].rng);
            self.crossed[place].trial.is_none()
        });
        if others.is_empty() {
            some
        } else {
            (some - others) | self.final_final.shape(lanes, others)
        }
    }

    #[inline(always)]
    fn branch(&mut self, place: usize, configuration: &mut Configuration) {
        match &self.crossed[place] {
            CrossedLane { antennae, trial: Some(trial), turn } => {
                antennae.branch(configuration, trial, Azimuth::from_uniform(*turn));
            }
            _ => self.final_final.branch(place, configuration),
        }
    }

    #[inline(always)]
    fn restart(&self, state: &State, scale: f64) -> f64 {
        self.final_final.restart(state, scale)
    }
}

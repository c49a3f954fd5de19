//! Antennae with an incoming end, initial-initial and initial-final, evolved back towards the beams.

mod bounds;
mod branch;
mod density;
mod floors;
mod ratios;
mod side;
mod trial;

use std::sync::Arc;

use bounds::Bounds;
use branch::Trial;
use phasespace::Azimuth;
use rand::Rng;
use ratios::Densities;
use trial::Antenna;

use crate::lane::State;
use crate::mixed::{Crossed, crossed_ends};
use crate::odds::Odds;
use crate::race::NO_TRIAL;
use crate::random::{exponential, two_uniforms};
use crate::variation::{Radiations, Variation};
use crate::{Beam, Configuration, End, InitialRecoil, InitialState, Settings};

/// ln Q² less ln p⊥².
const LOG_FOUR: f64 = 2.0 * std::f64::consts::LN_2;

#[derive(Clone, Debug)]
pub(crate) struct Initial {
    densities: Densities,
    bounds: Arc<Bounds>,
    /// The logarithm of the squared factor on the densities' scale.
    shift: f64,
    split_masses: Vec<f64>,
    recoil: InitialRecoil,
    /// Those of the event at hand.
    pub(crate) beams: [Beam; 2],
    /// For each incoming parton, the antennae of which it is the colour end and the anticolour end.
    antennae: [[Option<Antenna>; 2]; 2],
}

impl Initial {
    pub(crate) fn new(settings: &Settings, initial: &InitialState) -> Self {
        let (densities, radiations) =
            (Densities::new(initial.pdf.clone(), initial.flavours), Radiations::new(settings));
        // There are no densities below the grid's lowest scale.
        let cutoff = 2.0 * initial.pdf.q_range().start().max(0.5 * settings.cutoff.q).ln();
        Self {
            bounds: Arc::new(Bounds::new(&densities, &radiations, cutoff)),
            densities,
            shift: radiations.shift,
            split_masses: settings.split_masses.clone(),
            recoil: initial.recoil,
            beams: [Beam::new(initial.pdf.particle(), 0.0); 2],
            antennae: [[None; 2]; 2],
        }
    }
}

/// The ln Q² of an antenna's next trial below this ln p⊥².
#[inline(always)]
fn next_trial(
    antenna: &mut Antenna,
    bounds: &Bounds,
    log_pt2: f64,
    widening: f64,
    rng: &mut impl Rng,
) -> f64 {
    antenna
        .descend(bounds, log_pt2, exponential(rng) / widening)
        .map_or(NO_TRIAL, |next| next + LOG_FOUR)
}

impl Crossed for Initial {
    type Trial = Trial;

    fn draw(
        &mut self,
        state: &State,
        ends: [usize; 2],
        end: End,
        scale: f64,
        rng: &mut impl Rng,
    ) -> f64 {
        let Self { densities, bounds, beams, split_masses, .. } = self;
        let antenna = &mut self.antennae[ends[0]][end as usize];
        *antenna = Antenna::new(state, ends, split_masses.len(), beams, densities, bounds);
        let next = antenna.as_mut().and_then(|antenna| {
            let start = antenna.start(bounds, scale - LOG_FOUR)?;
            Some(next_trial(antenna, bounds, start, state.widening, rng))
        });
        next.unwrap_or(NO_TRIAL)
    }

    fn attempt(
        &mut self,
        State { configuration, race, widening, .. }: &mut State,
        index: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        let (ends, end) = crossed_ends(configuration, index)?;
        let antenna = self.antennae[ends[0]][end as usize].as_mut()?;
        let log_pt2 = scale - LOG_FOUR;
        let proposal = antenna.propose(&self.bounds, log_pt2.exp(), two_uniforms(rng));
        race.enter(index, next_trial(antenna, &self.bounds, log_pt2, *widening, rng));

        let seen_from = if proposal.is_mirrored { End::Anticolour } else { End::Colour };
        let (ends, end) =
            (seen_from.first(ends), if proposal.is_mirrored { end.other() } else { end });
        let mut trial =
            Trial::new(configuration, antenna, ends, end, &proposal, &self.split_masses)?;
        let function = trial.weigh(configuration, &self.densities, log_pt2, self.shift, rng)?;
        let odds = Odds {
            scale,
            log_s: antenna.log_s,
            density: function * proposal.jacobian * trial.ratio,
            ceiling: *widening * proposal.ceiling,
            level: *widening * proposal.level,
            is_bound: false,
            point: proposal.point,
            ..Odds::default()
        };
        Some((trial, odds))
    }

    fn varied_density(&self, trial: &Trial, odds: &Odds, variation: &Variation) -> f64 {
        let ratio =
            |shift| trial.ratio_at(&self.densities, odds.scale - LOG_FOUR, shift) / trial.ratio;
        odds.density * variation.shift.map_or(1.0, ratio)
    }

    fn branch(&self, configuration: &mut Configuration, trial: &Trial, azimuth: Azimuth) {
        trial.carry_out(configuration, self.recoil, azimuth);
    }
}

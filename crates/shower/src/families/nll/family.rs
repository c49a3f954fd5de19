//! The antennae of the NLL shower, as the chain sees them.

use std::borrow::Cow;

use kinematics::FourMomentum;
use kinematics::numerics::larger;
use phasespace::{Azimuth, Invariants};
use rand::Rng;

use super::branch::Place;
use super::map::{self, Daughters, Fractions, Shape, Spinor};
use super::singlets::Singlets;
use super::trial::{Antenna, Point, Trials};
use crate::chain::family::{Family, Refusal, Winner};
use crate::chain::trial::Trial;
use crate::chain::variation::{Radiations, Variation};
use crate::numerics::ln;
use crate::{Channel, Configuration, Settings, ShowerKind, System};

#[derive(Clone, Debug)]
pub(crate) struct Nll {
    pub(crate) settings: Settings,
    radiations: Radiations,
    trials: Trials,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// The system's momenta. Those of its configuration are stale until the evolution has ended.
    pub(crate) singlets: Singlets,
    /// That of the last trial.
    pub(crate) place: Place,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parents {
    pub(crate) spinors: [Spinor; 2],
    pub(crate) shape: Shape,
    /// The momentum of their singlet.
    pub(crate) total: FourMomentum,
    pub(crate) fractions: Fractions,
}

impl Nll {
    pub(crate) fn new(settings: &Settings) -> Self {
        let (radiations, trials) = (Radiations::new(settings), Trials::new(settings));
        Self { settings: settings.clone(), radiations, trials }
    }
}

impl Family for Nll {
    type Memory = Memory;
    type Radiator = Antenna;
    type Region = ();
    type Point = Point;
    type Parents = Parents;
    type Daughters = Daughters;

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == ShowerKind::Nll
    }

    fn start(&self, system: &mut System, memory: &mut Memory) -> Result<(), Refusal> {
        memory.singlets.load(&mut system.configuration, &self.settings)
    }

    #[inline(always)]
    fn radiator(&self, _: &System, memory: &Memory, index: usize) -> Antenna {
        let leg = &memory.singlets.legs[index];
        Antenna { s: leg.s, log_s: 0.0, extra_width: f64::from(leg.is_matched) }
    }

    #[inline(always)]
    fn first_scale(&self, antenna: &mut Antenna, scale: f64, uniform: f64) -> f64 {
        antenna.log_s = ln(larger(antenna.s, f64::MIN_POSITIVE));
        self.next_scale(antenna, scale, uniform)
    }

    #[inline(always)]
    fn next_scale(&self, antenna: &mut Antenna, scale: f64, uniform: f64) -> f64 {
        self.trials.next_scale(*antenna, scale, uniform)
    }

    #[inline(always)]
    fn region(&self, _: &System, _: &Memory, _: &Winner<Antenna>, _: f64) {}

    #[inline(always)]
    fn point(&self, antenna: &Antenna, (): &(), scale: f64, uniform: f64) -> Point {
        self.trials.point(*antenna, scale, uniform)
    }

    #[inline(always)]
    fn trial(
        &self,
        System { configuration, .. }: &System,
        Memory { singlets, place }: &mut Memory,
        &Winner { index: i, radiator, scale }: &Winner<Antenna>,
        &Point { fractions, height, trial_coupling }: &Point,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        let j = configuration.next(i).filter(|_| fractions.a < 1.0 && fractions.b < 1.0)?;
        *place = singlets.place(configuration, [i, j], fractions);
        let masses = &self.settings.shell_masses[..self.settings.split_masses.len()];
        let (channel, [slice, threshold]) = place.densities.channel(masses, height, uniform);
        // The one place where masses enter: a pair that could never get them is not made.
        if let Channel::Splitting { mass, .. } = channel
            && 2.0 * mass >= singlets.list[singlets.legs[i].singlet].room
        {
            return None;
        }
        let density = place.density(channel, &self.radiations.coupling, scale);
        Some(Trial {
            ends: [i, j],
            channel,
            point: Invariants::new(fractions.b, fractions.a),
            scale,
            s: radiator.s,
            log_s: radiator.log_s,
            function: density,
            density,
            overestimate: trial_coupling * slice,
            threshold: trial_coupling * threshold,
            is_bound: true,
            finite_terms: None,
        })
    }

    #[inline(always)]
    fn varied_density(
        &self,
        Memory { place, .. }: &Memory,
        trial: &Trial,
        variation: &Variation,
    ) -> f64 {
        let compensated = |coupling| place.density(trial.channel, coupling, trial.scale);
        variation.coupling.as_ref().map_or(trial.density, compensated)
    }

    #[inline(always)]
    fn parents(&self, _: &System, Memory { singlets, place }: &Memory, _: &Trial) -> Parents {
        let (spinors, total) = singlets.parents(place.ends);
        Parents { spinors, shape: place.shape, total, fractions: place.fractions }
    }

    #[inline(always)]
    fn map(
        &self,
        &Parents { spinors, shape, total, fractions }: &Parents,
        azimuth: Azimuth,
    ) -> Daughters {
        map::branch(spinors, shape, total, fractions, azimuth)
    }

    /// They are in the frame where the singlet was at rest.
    fn momenta(daughters: &Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Owned(daughters.spinors.map(Spinor::momentum))
    }

    #[inline(always)]
    fn branch(
        &self,
        configuration: &mut Configuration,
        Memory { singlets, place }: &mut Memory,
        trial: &Trial,
        daughters: &Daughters,
    ) {
        singlets.branch(configuration, place, trial.channel, daughters);
    }

    fn finish(&self, configuration: &mut Configuration, memory: &mut Memory) {
        memory.singlets.store(configuration);
    }
}

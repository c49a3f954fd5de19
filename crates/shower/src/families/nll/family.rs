//! The antennae of the NLL shower in colour singlets, as the chain sees them.

use std::borrow::Cow;

use kinematics::FourMomentum;
use kinematics::numerics::larger;
use phasespace::{Azimuth, Invariants};
use rand::Rng;

use super::map::{self, Daughters, Fractions, Shape, Spinor};
use super::may_be_matched;
use super::place::Place;
use super::singlets::Singlets;
use super::trial::{Antenna, Point, Trials};
use crate::chain::coupling::BranchingCoupling;
use crate::chain::family::{Family, Refusal, Winner};
use crate::chain::trial::Trial;
use crate::chain::variation::{Radiations, Variation};
use crate::numerics::ln;
use crate::{Channel, Configuration, Settings, ShowerKind, System, Verdict};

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

/// The density of a channel at a place, for a coupling that may need compensation.
#[inline(always)]
fn density(place: &Place, channel: Channel, coupling: &BranchingCoupling, scale: f64) -> f64 {
    let Fractions { a, b, .. } = place.fractions;
    place.densities.of(channel) * place.compensation(channel, [a, b], coupling, scale)
}

impl Family for Nll {
    type Memory = Memory;
    type Radiator = Antenna;
    type Region = ();
    type Point = Point;
    type Parents = Parents;
    type Daughters = Daughters;

    const HAS_OWN_RECORD: bool = true;

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == ShowerKind::Nll && !system.configuration.is_crossed(0)
    }

    fn start(&self, system: &mut System, memory: &mut Memory) -> Result<(), Refusal> {
        memory.singlets.load(system, &self.settings)
    }

    #[inline(always)]
    fn radiator(&self, system: &System, memory: &Memory, index: usize) -> Antenna {
        let leg = &memory.singlets.legs[index];
        let extra_width = f64::from(leg.is_matched | may_be_matched(system));
        Antenna { s: leg.s, log_s: 0.0, extra_width, headroom: system.headroom }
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
        System { configuration, reach, decay, .. }: &System,
        Memory { singlets, place }: &mut Memory,
        &Winner { index: i, radiator, scale }: &Winner<Antenna>,
        &Point { fractions, height, trial_coupling }: &Point,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        let j = configuration.next(i).filter(|_| fractions.a < 1.0 && fractions.b < 1.0)?;
        *place = singlets.place(configuration, [i, j], fractions);
        let masses = &self.settings.shell_masses[..self.settings.split_masses.len()];
        let (channel, [slice, threshold]) =
            place.densities.channel(masses, height, height * uniform);
        // The one place where masses enter: a pair that could never get them is not made.
        if let Channel::Splitting { mass, .. } = channel
            && 2.0 * mass >= singlets.of(i).room
        {
            return None;
        }
        place.is_watched = reach.is_some() || decay.is_some();
        let (point, function) = if place.is_watched {
            place.as_antenna([false; 2], place.densities.of(channel))
        } else {
            (Invariants::new(fractions.b, fractions.a), 0.0)
        };
        Some(Trial {
            ends: [i, j],
            channel,
            point,
            scale,
            s: radiator.s,
            log_s: radiator.log_s,
            function,
            density: density(place, channel, &self.radiations.coupling, scale),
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
        let compensated = |coupling| density(place, trial.channel, coupling, trial.scale);
        variation.coupling.as_ref().map_or(trial.density, compensated)
    }

    #[inline(always)]
    fn parents(&self, _: &System, Memory { singlets, place }: &Memory, _: &Trial) -> Parents {
        let [i, j] = place.ends;
        let (spinors, total) =
            ([singlets.legs[i].spinor, singlets.legs[j].spinor], singlets.of(i).total);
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

    fn momenta_in_event<'a>(
        Memory { singlets, place }: &Memory,
        daughters: &'a Daughters,
    ) -> Cow<'a, [FourMomentum; 3]> {
        let singlet = singlets.of(place.ends[0]);
        Cow::Owned(Self::momenta(daughters).map(|own| singlet.in_event(own, daughters.recoil)))
    }

    #[inline(always)]
    fn examine(
        &self,
        Memory { singlets, place }: &mut Memory,
        trial: &Trial,
        daughters: &Daughters,
        rng: &mut impl Rng,
    ) -> Verdict {
        singlets.legs.examine(place, trial.channel, daughters, rng)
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
        if place.is_watched {
            singlets.store(configuration);
        }
    }

    fn finish(&self, configuration: &mut Configuration, memory: &mut Memory) {
        memory.singlets.store(configuration);
    }
}

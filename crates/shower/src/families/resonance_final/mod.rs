//! Antennae between a coloured resonance A and one of its decay products B, as in t → bW.

mod trial;

use std::borrow::Cow;

use antenna::Charge;
use antenna::crossed::{final_splitting, resonance_final};
use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{Azimuth, DecayMap, Invariants};
use rand::Rng;
use trial::{Antenna, EMISSION_SLICE, SPLITTING_SLICE};

use super::crossed::{self, Daughters};
use crate::chain::family::{Family, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::trial_coupling::TrialCoupling;
use crate::chain::variation::{Radiations, Variation};
use crate::event::system::is_in_range;
use crate::numerics::ln;
use crate::{Channel, Configuration, End, Settings, System};

#[derive(Clone, Debug)]
pub(crate) struct ResonanceFinal {
    settings: Settings,
    radiations: Radiations,
    /// That of each antenna differs from it in its last step, or if it follows the antenna's mass.
    trial_coupling: TrialCoupling,
    /// The bound on an emission, with room for its finite terms.
    emission_slice: f64,
}

pub(crate) struct Parents {
    /// Those of A and B.
    momenta: [FourMomentum; 2],
    end: End,
    map: DecayMap,
    point: Invariants,
}

impl ResonanceFinal {
    pub(crate) fn new(settings: &Settings) -> Self {
        // The margin is for what the search for a maximum may miss.
        let largest = |finite: antenna::crossed::Finite| 1.001 * finite.largest_factor(|_| 1.0);
        let headroom = crossed::headroom(settings, |terms| terms.resonance_final, largest);
        let (radiations, edge) = (Radiations::new(settings), settings.cutoff.q.powi(2));
        let trial_coupling = TrialCoupling::new(&radiations, settings.cutoff, edge, edge);
        Self {
            settings: settings.clone(),
            radiations,
            trial_coupling,
            emission_slice: headroom * EMISSION_SLICE,
        }
    }
}

/// Which end of a trial's antenna the resonance is. It is the first of the partons.
fn end_of_resonance(trial: &Trial) -> End {
    if trial.ends[0] == 0 { End::Colour } else { End::Anticolour }
}

/// The map of a channel, for A and B with these masses.
fn map(channel: Channel, [m_a, m_b]: [f64; 2]) -> DecayMap {
    match channel {
        Channel::Splitting { mass, .. } => DecayMap::splitting(m_a, mass),
        _ => DecayMap::emission(m_a, m_b),
    }
}

impl Family for ResonanceFinal {
    type Memory = ();
    type Radiator = Option<Antenna>;
    type Region = ();
    type Point = Option<Invariants>;
    type Parents = Parents;
    type Daughters = Daughters;

    const MOST_RADIATORS: Option<usize> = Some(2);

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.mother.is_some() && system.configuration.is_crossed(0)
    }

    #[inline(always)]
    fn changed(
        &self,
        system: &System,
        (): &mut (),
        antennae: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<> {
        crossed::changed(&system.configuration, antennae)
    }

    fn radiator(&self, system: &System, (): &(), index: usize) -> Option<Antenna> {
        let ends = crossed::ends(&system.configuration, index)?;
        Antenna::new(
            &self.settings,
            (&self.radiations, &self.trial_coupling),
            system,
            ends,
            self.emission_slice,
        )
    }

    #[inline(always)]
    fn next_scale(&self, antenna: &mut Option<Antenna>, scale: f64, uniform: f64) -> f64 {
        antenna.as_ref().map_or(NO_TRIAL, |antenna| antenna.next_scale(scale, uniform))
    }

    fn region(&self, _: &System, (): &(), _: &Winner<Option<Antenna>>, _: f64) {}

    #[inline(always)]
    fn point(
        &self,
        antenna: &Option<Antenna>,
        (): &(),
        scale: f64,
        uniform: f64,
    ) -> Option<Invariants> {
        antenna.as_ref().map(|antenna| antenna.point(scale, uniform))
    }

    #[inline(always)]
    fn trial(
        &self,
        System { configuration, max_pt_scale2, headroom, .. }: &System,
        (): &mut (),
        &Winner { radiator, scale, .. }: &Winner<Option<Antenna>>,
        point: &Option<Invariants>,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        let (antenna, point @ Invariants { u, v }) = radiator.as_ref().zip(*point)?;
        let Antenna { ends, end, s, .. } = *antenna;
        let (large_s, masses) = (s / (1.0 - v), configuration.masses(ends));
        if !is_in_range(self.settings.cutoff, *max_pt_scale2, large_s, point) {
            return None;
        }

        // The splittings lie side by side under the overestimate, and then comes the emission.
        let threshold = uniform * antenna.slices();
        let flavour = ((threshold / SPLITTING_SLICE) as usize).min(antenna.flavours);
        let (channel, slice, function) = if flavour < antenna.flavours {
            let quark = Flavour::from_pdg(i32::from(flavour as u8) + 1);
            let mass = self.settings.split_masses[flavour];
            let channel = Channel::Splitting { end: end.other(), quark, mass };
            (channel, SPLITTING_SLICE, final_splitting(point, mass * mass / large_s))
        } else {
            let b_is_gluon = configuration.partons()[ends[1]].flavour.is_gluon();
            let function =
                Charge::colour_factor_between(ends.map(|end| configuration.charge(end)), point)
                    * resonance_final(b_is_gluon, point, masses.map(|m| m * m / large_s))
                    * self.settings.radiation.crossed_terms.resonance_final.factor(point);
            (Channel::Emission, antenna.emission_slice, function)
        };

        let (map, height) = (map(channel, masses), headroom * antenna.height(scale));
        map.contains(s, point).then(|| Trial {
            ends: end.first(ends),
            channel,
            point: end.view(point),
            scale,
            s,
            log_s: ln(s),
            function,
            density: function * map.measure(s, point) * u * v * (1.0 - v),
            overestimate: height * slice,
            threshold: height * (threshold - flavour as f64 * SPLITTING_SLICE),
            is_bound: true,
            finite_terms: None,
        })
    }

    fn varied_density(&self, (): &(), trial: &Trial, variation: &Variation) -> f64 {
        let (Some(varied), Channel::Emission) = (&variation.crossed_terms, trial.channel) else {
            return trial.density;
        };
        let central = self.settings.radiation.crossed_terms.resonance_final;
        let point = end_of_resonance(trial).view(trial.point);
        trial.density * crossed::finite_ratio(varied.resonance_final, central, point)
    }

    #[inline(always)]
    fn parents(&self, System { configuration, .. }: &System, (): &(), trial: &Trial) -> Parents {
        let end = end_of_resonance(trial);
        let ends = end.first(trial.ends);
        let map = map(trial.channel, configuration.masses(ends));
        Parents { momenta: configuration.momenta(ends), end, map, point: end.view(trial.point) }
    }

    #[inline(always)]
    fn map(&self, &Parents { momenta, end, map, point }: &Parents, azimuth: Azimuth) -> Daughters {
        let ([r, b], recoil) = map.branch(momenta, point, azimuth);
        Daughters::global([momenta[0], r, b], recoil).in_order_of_ends(end)
    }

    fn momenta(daughters: &Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Borrowed(&daughters.momenta)
    }

    fn branch(
        &self,
        configuration: &mut Configuration,
        (): &mut (),
        trial: &Trial,
        daughters: &Daughters,
    ) {
        let end = end_of_resonance(trial);
        let ([_, b], p_r) = (end.first(trial.ends), daughters.place(configuration, trial.ends));
        if let Channel::Splitting { quark, mass, .. } = trial.channel {
            // r stays connected to the resonance.
            let [flavour_b, flavour_r] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
            configuration.split_gluon(b, end.other(), flavour_b, Parton::new(flavour_r, p_r, mass));
        } else {
            // The resonance keeps the tag that it was made with.
            configuration.insert_gluon(trial.ends, end, p_r);
        }
    }
}

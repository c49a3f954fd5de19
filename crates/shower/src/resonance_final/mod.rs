//! Antennae between a coloured resonance A and one of its decay products B, as in t → bW.

mod trial;

use std::sync::Arc;

use antenna::{Charge, crossed};
use kinematics::{Flavour, Parton};
use phasespace::{Azimuth, DecayMap, EvolutionVariable, Invariants, Variable};
use rand::Rng;
use trial::{Antenna, EMISSION_SLICE, SPLITTING_SLICE};

use crate::lane::State;
use crate::mixed::{Crossed, crossed_ends};
use crate::odds::Odds;
use crate::race::NO_TRIAL;
use crate::random::two_uniforms;
use crate::variation::Radiations;
use crate::{Configuration, End, Settings};

#[derive(Clone, Debug)]
pub(crate) struct ResonanceFinal {
    settings: Arc<Settings>,
    radiations: Arc<Radiations>,
    /// The antennae of which the resonance is the colour end, and the anticolour end.
    antennae: [Option<Antenna>; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// The resonance and its decay product, and which end the resonance is.
    ends: [usize; 2],
    end: End,
    map: DecayMap,
    point: Invariants,
    /// The quark and its mass, if B splits.
    splitting: Option<(Flavour, f64)>,
}

impl ResonanceFinal {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            settings: Arc::new(settings.clone()),
            radiations: Arc::new(Radiations::new(settings)),
            antennae: [None; 2],
        }
    }
}

impl Crossed for ResonanceFinal {
    type Trial = Trial;

    fn draw(
        &mut self,
        state: &State,
        ends: [usize; 2],
        end: End,
        scale: f64,
        rng: &mut impl Rng,
    ) -> f64 {
        let antenna = Antenna::new(&self.settings, &self.radiations, state, ends);
        self.antennae[end as usize] = antenna;
        antenna.map_or(NO_TRIAL, |its| its.next_scale(scale, rng))
    }

    fn attempt(
        &mut self,
        State { configuration, race, limits, widening, .. }: &mut State,
        index: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        let (ends @ [_, b], end) = crossed_ends(configuration, index)?;
        let antenna @ &Antenna { s, .. } = self.antennae[end as usize].as_ref()?;
        race.enter(index, antenna.next_scale(scale, rng));

        let [for_point, for_channel] = two_uniforms(rng);
        let point @ Invariants { u, v } = antenna.point(scale, for_point);
        let large_s = s / (1.0 - v);
        if !self.settings.cutoff.resolves(large_s, point)
            || large_s * Variable::Pt.y(point) > limits.max_pt_scale2
        {
            return None;
        }

        // The splittings lie side by side under the trial function, and then comes the emission.
        let masses @ [m_a, m_b] = configuration.masses(ends);
        let level = for_channel * antenna.slices();
        let flavour = ((level / SPLITTING_SLICE) as usize).min(antenna.flavours);
        let splitting = (flavour < antenna.flavours).then(|| {
            (Flavour::from_pdg(i32::from(flavour as u8) + 1), self.settings.split_masses[flavour])
        });
        let (map, slice, function) = if let Some((_, mass)) = splitting {
            let function = crossed::final_splitting(point, mass * mass / large_s);
            (DecayMap::splitting(m_a, mass), SPLITTING_SLICE, function)
        } else {
            let b_is_gluon = configuration.partons()[b].flavour.is_gluon();
            let function =
                Charge::colour_factor_between(ends.map(|end| configuration.charge(end)), point)
                    * crossed::resonance_final(b_is_gluon, point, masses.map(|m| m * m / large_s));
            (DecayMap::emission(m_a, m_b), EMISSION_SLICE, function)
        };
        if !map.contains(s, point) {
            return None;
        }

        let height = *widening * antenna.height(scale);
        let odds = Odds {
            scale,
            log_s: s.ln(),
            density: function * map.measure(s, point) * u * v * (1.0 - v),
            ceiling: height * slice,
            level: height * (level - flavour as f64 * SPLITTING_SLICE),
            is_bound: true,
            point,
            ..Odds::default()
        };
        Some((Trial { ends, end, map, point, splitting }, odds))
    }

    fn branch(&self, configuration: &mut Configuration, trial: &Trial, azimuth: Azimuth) {
        let Trial { ends: ends @ [_, b], end, map, point, splitting } = *trial;
        let ([p_r, p_b], recoil) = map.branch(configuration.momenta(ends), point, azimuth);
        configuration.recoil(recoil);
        configuration.set_momentum(b, p_b);
        if let Some((quark, mass)) = splitting {
            // r stays connected to the resonance.
            let [flavour_b, flavour_r] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
            configuration.split_gluon(b, end.other(), flavour_b, Parton::new(flavour_r, p_r, mass));
        } else {
            // The resonance keeps the tag that it was made with.
            configuration.insert_gluon(end.first(ends), end, p_r);
        }
    }
}

use kinematics::{Flavour, Parton};
use rand::Rng;
use rand_distr::{Distribution, UnitSphere};

use super::annihilation::pair;
use super::own_flow;
use crate::Process;

/// e⁺e⁻ → qq̄ at an energy of 1, averaged over orientations, and alike for all massless flavours.
pub(crate) struct VectorDecay;

impl VectorDecay {
    /// Its Born state, with the quark along a unit `direction`.
    pub(crate) fn along(direction: [f64; 3]) -> [Parton; 2] {
        pair(1.0, Flavour::from_pdg(1), 0.0, direction)
    }
}

impl Process for VectorDecay {
    fn resonance(&self) -> Flavour {
        Flavour::Z
    }

    fn energy(&self) -> f64 {
        1.0
    }

    fn cross_section(&self) -> f64 {
        1.0
    }

    fn born(&self, rng: &mut dyn Rng) -> [Parton; 2] {
        Self::along(UnitSphere.sample(rng))
    }

    fn tree(&self, partons: &[Parton]) -> Option<f64> {
        own_flow(partons, |partons| {
            amplitudes::vector_decay(partons).map(|squared| squared.full * squared.flow_share)
        })
    }

    fn one_loop(&self, _: &[Parton; 2], _: f64) -> f64 {
        2.0
    }
}

use amplitudes::Higgs;
use kinematics::{Flavour, Parton};
use rand::Rng;
use rand_distr::{Distribution, UnitSphere};

use super::{back_to_back, own_flow};
use crate::error::positive;
use crate::{MatchingError, Process};

/// H → gg through the effective vertex, in units of its Born width.
#[derive(Clone, Debug)]
pub struct HiggsDecay {
    mass: f64,
    flavours: f64,
    amplitudes: Higgs,
}

impl HiggsDecay {
    /// The decay of a Higgs boson of this mass, whose gluons split into `light_flavours` flavours.
    ///
    /// # Errors
    /// Unless the mass is positive.
    pub fn new(mass: f64, light_flavours: usize) -> Result<Self, MatchingError> {
        Ok(Self {
            mass: positive("Higgs mass", mass)?,
            flavours: light_flavours as f64,
            amplitudes: Higgs::new(),
        })
    }
}

impl Process for HiggsDecay {
    fn resonance(&self) -> Flavour {
        Flavour::HIGGS
    }

    fn energy(&self) -> f64 {
        self.mass
    }

    fn cross_section(&self) -> f64 {
        1.0
    }

    fn born(&self, rng: &mut dyn Rng) -> [Parton; 2] {
        let momenta = back_to_back(self.mass, 0.0, UnitSphere.sample(rng));
        let [a, b] = momenta.map(|momentum| Parton::new(Flavour::GLUON, momentum, 0.0));
        [a.with_tags(501, 502), b.with_tags(502, 501)]
    }

    fn tree(&self, partons: &[Parton]) -> Option<f64> {
        own_flow(partons, |partons| self.amplitudes.own_flow(partons))
    }

    /// Eq. (59) of the paper without its leading 1 and its finite terms, plus the quark loops.
    fn one_loop(&self, _: &[Parton; 2], mu: f64) -> f64 {
        let log = 2.0 * (mu / self.mass).ln();
        3.0 * (87.0 / 6.0 + 11.0 / 3.0 * log) - self.flavours * (7.0 + 2.0 * log) / 3.0
    }

    fn total_correction(&self, mu: f64) -> Option<f64> {
        let log = 2.0 * (mu / self.mass).ln();
        Some(95.0 / 2.0 + 11.0 * log - self.flavours * (7.0 + 2.0 * log) / 3.0)
    }
}

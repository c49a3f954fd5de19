//! The settings that weights can vary.

use antenna::{Antennae, Coupling, crossed};

/// What the renormalisation scale is proportional to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// The evolution variable Q of the branching.
    #[default]
    Evolution,
    /// √s of the antenna.
    AntennaMass,
}

/// The finite terms of emissions from antennae with an incoming or a decaying end. By default there
/// are none beyond those of the functions in [`antenna::crossed`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CrossedTerms {
    /// Between two incoming partons.
    pub initial_initial: crossed::Finite,
    /// Between an incoming and a final parton.
    pub initial_final: crossed::Finite,
    /// Between a coloured resonance and one of its decay products.
    pub resonance_final: crossed::Finite,
}

/// The choices that set how likely each branching is. Weights can vary all of them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Radiation {
    /// The emission functions between two final partons.
    pub antennae: Antennae,
    /// The finite terms of all other emissions.
    pub crossed_terms: CrossedTerms,
    /// The coupling, which is evaluated at μ² = (`factor` · `scale`)² + `freeze`².
    pub coupling: Coupling,
    /// What μ follows.
    pub scale: Scale,
    /// The factor on that scale.
    pub factor: f64,
    /// The floor under μ, in GeV.
    pub freeze: f64,
    /// The scale of the parton densities, over the branching's p⊥.
    pub pdf_factor: f64,
}

impl Radiation {
    /// The coupling of a branching at this Q², in an antenna with this `s`.
    pub fn alpha_s(&self, scale2: f64, s: f64) -> f64 {
        let followed2 = if self.scale == Scale::Evolution { scale2 } else { s };
        self.coupling.at(self.factor.powi(2) * followed2 + self.freeze.powi(2))
    }
}

impl Default for Radiation {
    /// The paper's standard choices.
    fn default() -> Self {
        let (antennae, coupling) = (Antennae::default(), Coupling::default());
        Self {
            antennae,
            crossed_terms: CrossedTerms::default(),
            coupling,
            scale: Scale::Evolution,
            factor: 0.5,
            freeze: 0.0,
            pdf_factor: 1.0,
        }
    }
}

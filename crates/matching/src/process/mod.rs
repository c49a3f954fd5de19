//! The Born processes, and their matrix elements.

mod annihilation;
mod collision;
mod higgs_decay;
mod vector_decay;

use amplitudes::AmplitudeError;
pub use annihilation::Annihilation;
pub use collision::{Boson, Collision, HardScales};
pub use higgs_decay::HiggsDecay;
use kinematics::{Flavour, FourMomentum, Parton};
use rand::Rng;
pub(crate) use vector_decay::VectorDecay;

/// (ħc)², in pb GeV².
const PICOBARN: f64 = 3.893_793_721e8;

/// A colourless state at rest that turns into two partons, with its matrix elements.
pub trait Process: Send + Sync {
    /// The species of that state, for the event record.
    fn resonance(&self) -> Flavour;

    /// Its mass, in GeV.
    fn energy(&self) -> f64;

    /// The Born cross section, which the weights of Born events average to.
    fn cross_section(&self) -> f64;

    /// Draws two tagged partons in proportion to their [`tree`](Self::tree) matrix element.
    fn born(&self, rng: &mut dyn Rng) -> [Parton; 2];

    /// The part of the squared tree-level matrix element that belongs to the partons' colour flow,
    /// or `None` to leave these partons to the shower.
    ///
    /// It has g_s = 1 and no factor for identical particles. Only its ratios matter.
    fn tree(&self, partons: &[Parton]) -> Option<f64>;

    /// The one-loop correction at the scale `mu`, plus the integral of the shower's first branching
    /// without its finite terms, over the Born matrix element and over αs/(2π).
    fn one_loop(&self, born: &[Parton; 2], mu: f64) -> f64;

    /// The whole correction of the next order at the scale `mu`, over the Born cross section and
    /// over αs/(2π), if it is known. Only a [K factor](crate::Scheme::k_factor) needs it.
    fn total_correction(&self, _mu: f64) -> Option<f64> {
        None
    }
}

/// [`Process::tree`] of a built-in process, from the function for its colour `flow`. Massive quarks
/// are matched up to three partons, and flavours that the process cannot make have M = 0.
fn own_flow(
    partons: &[Parton],
    flow: impl FnOnce(&[Parton]) -> Result<f64, AmplitudeError>,
) -> Option<f64> {
    if partons.len() > 3 && partons.iter().any(|parton| parton.mass > 0.0) {
        return None;
    }
    match flow(partons) {
        Ok(flow) => Some(flow),
        Err(AmplitudeError::TooManyPartons) => None,
        Err(_) => Some(0.0),
    }
}

/// Two momenta of this mass that share `energy`, the first along a unit `direction`.
#[inline]
fn back_to_back(energy: f64, mass: f64, [x, y, z]: [f64; 3]) -> [FourMomentum; 2] {
    let e = 0.5 * energy;
    let p = ((e - mass) * (e + mass)).sqrt();
    [p, -p].map(|p| FourMomentum::new(e, p * x, p * y, p * z))
}

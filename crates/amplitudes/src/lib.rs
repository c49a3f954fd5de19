//! Squared tree-level matrix elements with full colour, by Berends-Giele recursion or, for the
//! commonest final states, from helicity amplitudes in closed form.
//!
//! ```
//! use amplitudes::Higgs;
//! use kinematics::{Flavour, FourMomentum, Parton};
//!
//! // Three gluons of 40 GeV, at 120° to each other.
//! let gluons = [0.0, 1.0, 2.0].map(|i: f64| {
//!     let (sin, cos) = (i * std::f64::consts::TAU / 3.0).sin_cos();
//!     Parton::new(Flavour::GLUON, FourMomentum::new(40.0, 40.0 * sin, 0.0, 40.0 * cos), 0.0)
//! });
//! let squared = Higgs::new().squared(&gluons)?;
//! assert!((squared.full * 120.0 * 120.0 - 168.0).abs() < 1e-9);
//! # Ok::<(), amplitudes::AmplitudeError>(())
//! ```
//!
//! Values are summed over final spins and colours, hold no factor for identical particles, and have
//! g_s = 1: multiply by 4π αs for each parton beyond the second. The final states are gluons with at
//! most one quark pair, up to [`MAX_PARTONS`] in all, and two quark pairs without gluons.

mod colour;
mod currents;
mod electron_positron;
mod electroweak;
mod final_state;
mod four_quarks;
mod helicity;
mod higgs;
mod massive;
#[cfg(test)]
mod properties;
mod quark_line;
mod spinor;
mod vector_decay;

pub use electron_positron::ElectronPositron;
pub use electroweak::Electroweak;
pub use higgs::Higgs;
pub use vector_decay::vector_decay;

/// The most partons in a final state: the two of the Born process, and three more.
pub const MAX_PARTONS: usize = 5;

/// A squared matrix element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Squared {
    /// The sum over all colours.
    pub full: f64,
    /// The share of the partons' own colour flow among the leading-colour pieces. If the partons
    /// have no tags, that flow takes the gluons as listed, and joins the first quark to the second
    /// antiquark.
    pub flow_share: f64,
}

impl Squared {
    fn new(full: f64, own_flow: f64, all_flows: f64) -> Self {
        Self { full, flow_share: if all_flows > 0.0 { own_flow / all_flows } else { 0.0 } }
    }
}

/// Why there is no matrix element for some partons.
#[derive(Clone, Copy, Debug, thiserror::Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum AmplitudeError {
    /// The final state may well exist, but is beyond this crate.
    #[error("matrix elements go up to {MAX_PARTONS} partons, or to four with two quark pairs")]
    TooManyPartons,
    /// The process cannot give these flavours.
    #[error("the process has no final state with these flavours")]
    Flavours,
    /// The colour tags do not join the partons into one chain.
    #[error("the colour tags are not a leading-colour flow")]
    ColourFlow,
}

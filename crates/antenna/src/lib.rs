//! QCD antenna functions, their analytic primitives, and the strong coupling.
//!
//! ```
//! use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
//! use phasespace::Invariants;
//!
//! let gg = Emission::new(Kind::GluonGluon, FiniteTerms::constant(8.0 / 3.0))?;
//! let alpha_s = Coupling::new(Running::OneLoop, 0.118)?.at(10.0 * 10.0);
//! let point = Invariants::new(0.1, 0.2);
//!
//! // The probability of an emission in du dv.
//! let density = alpha_s / (4.0 * std::f64::consts::PI) * gg.colour_factor(point) * gg.value(point);
//! assert!((density - 3.07).abs() < 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every branching has the probability αs/(4π) · C · f(u, v) du dv, with the invariants of the
//! `phasespace` crate. This crate supplies αs, C and f, the three factors of eq. (11). Equation
//! numbers are those of [arXiv:0707.3652](https://arxiv.org/abs/0707.3652).

mod colour;
mod coupling;
pub mod crossed;
mod decay;
mod emission;
mod extremum;
mod finite;
mod laurent;
pub mod photon;
pub mod sector;
mod set;
mod splitting;

pub use colour::Charge;
pub use coupling::{Coupling, CouplingError, Running};
pub use decay::Decay;
pub use emission::{AntennaError, Emission, Kind};
pub use extremum::maximum;
pub use finite::FiniteTerms;
pub use laurent::Laurent;
pub use set::Antennae;
pub use splitting::Splitting;

//! Parton densities: LHAPDF 6 sets, interpolated as LHAPDF does, and two built-in sets.
//!
//! ```
//! use kinematics::Flavour;
//! use pdf::Pdf;
//!
//! // Also "mstw2008lo", a set's folder, or the name or the number of an installed set.
//! let pdf = Pdf::load("les-houches", 0)?;
//! let gluon = pdf.xf(Flavour::GLUON, 0.01, 100.0);
//! assert!((gluon - 7.7728).abs() < 1e-3);
//!
//! // In a loop, pass logarithms, and share the work between fractions and between flavours.
//! let scale = pdf.at_scale(1e4_f64.ln());
//! let densities = scale.at(0.1_f64.ln());
//! let valence = densities.xf(Flavour::from_pdg(2)) - densities.xf(Flavour::from_pdg(-2));
//! assert!((valence - 0.57166).abs() < 1e-4);
//! # Ok::<(), pdf::LoadError>(())
//! ```
//!
//! Every value is a momentum density x f(x, Q), with Q in GeV.
//!
//! - **Between knots** it is LHAPDF's bicubic in ln x and ln Q². The one difference is in the last
//!   two intervals of x, if they lie above 0.95: there one cubic joins the last four knots.
//! - **Outside the grid** a density is frozen at the nearest edge, where LHAPDF by default
//!   extrapolates. Above x = 1 it is zero, and so is that of a flavour which the set lacks.
//! - **Negative values** are returned as they are, unless the set's `ForcePositive` raises them to
//!   0 or 10⁻¹⁰. They can come from the fit, or from interpolation across a threshold.

mod axis;
mod block;
mod built_in;
mod error;
mod evolution;
mod files;
mod info;
mod les_houches;
mod lhagrid;
mod load;
mod mellin;
mod mstw;
mod search;
mod set;
mod tabulation;

pub use block::{AtScale, Densities};
pub use error::{LoadError, ParseError};
pub use search::Identity;
pub use set::Pdf;

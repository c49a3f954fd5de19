//! Event shapes, jets at lepton and hadron colliders, and weighted histograms.
//!
//! ```
//! use kinematics::FourMomentum;
//! use observables::{Analyser, Observable};
//!
//! let mercedes = [0.0, 1.0, 2.0].map(|i: f64| {
//!     let (sin, cos) = (i * std::f64::consts::TAU / 3.0).sin_cos();
//!     FourMomentum::new(40.0, 40.0 * sin, 0.0, 40.0 * cos)
//! });
//! let measurement = Analyser::new(&Observable::ALL).measure_momenta(mercedes);
//! let one_minus_thrust = measurement.value(Observable::OneMinusThrust).unwrap();
//! assert!((one_minus_thrust - 1.0 / 3.0).abs() < 1e-12);
//!
//! let mut histogram = Observable::OneMinusThrust.histogram();
//! histogram.fill(one_minus_thrust, 2.5);
//! assert_eq!(histogram.bins()[16].sumw(), 2.5);
//! ```
//!
//! Observables are taken in the frame that the momenta are given in, with the beams along z.

mod analyser;
mod boson;
mod clustering;
mod durham;
mod histogram;
mod jet_rates;
mod jets;
mod lanes;
mod leptons;
mod measurement;
mod observable;
mod shapes;
mod sum;
mod thrust;

pub use analyser::Analyser;
pub use histogram::{Bin, BinningError, Histogram};
pub use jet_rates::JetRates;
pub use measurement::Measurement;
pub use observable::Observable;
pub use sum::{Estimate, Weights};

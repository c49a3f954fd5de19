//! Four-momenta, partons and the event record of the Yagi parton shower.
//!
//! ```
//! use kinematics::{Event, Flavour, FourMomentum, Parton};
//!
//! let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
//! let event = Event::from_partons([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
//!
//! let total: FourMomentum = event.final_state().map(|particle| particle.momentum).sum();
//! assert_eq!(total.mass(), 120.0);
//! ```
//!
//! Energies, momenta and masses are in GeV, and the metric is (+, −, −, −).

mod beam;
mod event;
mod flavour;
mod momentum;
pub mod numerics;
mod parton;

pub use event::{Event, Particle, Status};
pub use flavour::Flavour;
pub use momentum::FourMomentum;
pub use parton::Parton;

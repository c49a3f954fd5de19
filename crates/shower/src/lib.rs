//! The dipole-antenna shower of Giele, Kosower and Skands
//! ([arXiv:0707.3652](https://arxiv.org/abs/0707.3652)), with quarks, masses and variation weights.
//!
//! ```
//! use kinematics::{Event, Flavour, FourMomentum, Parton};
//! use rand::SeedableRng;
//! use shower::{Settings, Shower, Start};
//!
//! let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
//! let mut event = Event::from_partons([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
//!
//! let mut shower = Shower::new(Settings::default())?;
//! let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
//! let outcome = shower.evolve(&mut event, Start::PhaseSpace, &mut rng)?;
//!
//! assert_eq!(event.final_state().count(), 2 + outcome.branchings);
//! # Ok::<(), shower::ShowerError>(())
//! ```
//!
//! For speed, [`Shower::submit`] takes several events, and showers them in step.
//!
//! The Markov chain is in `chain.rs`. Each family of antennae has a folder, and `accept.rs` decides
//! on the trials of them all.

mod accept;
mod branching;
mod chain;
mod configuration;
mod correction;
mod coupling;
mod engine;
mod error;
mod evolve;
mod family;
mod final_final;
mod history;
mod initial;
mod initial_state;
mod job;
mod lane;
mod lane_set;
mod ledger;
mod mixed;
mod nll;
mod numerics;
mod odds;
mod outcome;
mod race;
mod random;
mod record;
mod resonance_final;
mod settings;
mod sheet;
mod staircase;
mod start;
mod steering;
mod variation;

pub use branching::{Branching, Channel, End};
pub use configuration::Configuration;
pub use correction::{Correction, Direct, Reach};
pub use error::ShowerError;
pub use evolve::Shower;
pub use history::{Clustering, Origin};
pub use initial_state::{Beam, InitialRecoil, InitialState};
#[doc(hidden)]
pub use nll::probe;
pub use outcome::Outcome;
pub use settings::{ColouredResonances, Method, Radiation, Restart, Scale, Settings, ShowerKind};
pub use start::Start;

/// The most partons that one decay or hard process may shower into.
pub const MAX_PARTONS: usize = 10_000;
/// The largest ratio of an antenna's mass to the cutoff. Beyond it, rounding blurs the invariants.
pub const MAX_MASS_OVER_CUTOFF: f64 = 1e6;

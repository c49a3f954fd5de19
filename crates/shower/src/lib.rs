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
//! To read it beside the paper, start with the loop in `chain/evolution.rs`. The folder `families`
//! has the antennae, `event` takes an event apart into its systems, `history` runs branchings
//! backwards, and `batch` is the driver that makes it fast.

mod batch;
mod chain;
mod error;
mod event;
mod families;
mod history;
mod numerics;
#[doc(hidden)]
pub mod probe;
mod settings;
mod shower;

pub use chain::correction::{Corrected, Correction};
pub use chain::coupling::MAX_SHIFT;
pub use chain::hook::{Direct, Hook, TrialBranching, Verdict};
pub use chain::reach::Reach;
pub use error::ShowerError;
pub use event::branching::{Branching, Channel, End};
pub use event::configuration::Configuration;
pub use event::outcome::{Assignment, Outcome};
pub use event::start::Start;
pub use event::system::System;
pub use history::{Clustering, Origin};
pub use settings::initial_state::{Beam, InitialRecoil, InitialState};
pub use settings::photons::{PhotonSources, Photons};
pub use settings::radiation::{CrossedTerms, Radiation, Scale};
pub use settings::{ColouredResonances, Method, Restart, Settings, ShowerKind};
pub use shower::Shower;

/// The most partons that one decay or hard process may shower into.
pub const MAX_PARTONS: usize = 10_000;
/// The largest ratio of an antenna's mass to the cutoff. Beyond it, rounding blurs the invariants.
pub const MAX_MASS_OVER_CUTOFF: f64 = 1e6;

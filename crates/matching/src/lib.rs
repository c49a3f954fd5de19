//! Born processes, and the terms that match an antenna shower to their matrix elements, after
//! Giele, Kosower and Skands ([arXiv:0707.3652](https://arxiv.org/abs/0707.3652)).
//!
//! ```
//! use std::sync::Arc;
//!
//! use kinematics::Event;
//! use matching::{HardEvents, HiggsDecay, Scheme, Term};
//! use rand::{RngExt, SeedableRng};
//! use shower::{Settings, Shower};
//!
//! let settings = Settings::default();
//! let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
//! let process = Arc::new(HiggsDecay::new(120.0, 0)?);
//! let scheme = Scheme::new(Term::up_to(1, true));
//! let hard = HardEvents::new(process, &settings, &scheme, &mut rng)?;
//!
//! let mut event = Event::default();
//! let term = hard.generate(rng.random(), &mut event, &mut rng);
//! Shower::new(settings)?.evolve(&mut event, hard.start(term), &mut rng)?;
//!
//! // The mean weight is the next-to-leading-order width over the Born one.
//! assert!((event.weight - 1.858).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A matched prediction is the sum of its [`Term`]s, each showered. Implement [`Process`] to match a
//! process of your own. A [`Collision`] gives the Born events of proton beams. [`Unitary`] corrects
//! the shower's own branchings instead of adding terms. For events from other programs, [`Merging`]
//! joins samples of different multiplicity, and [`PowhegVeto`] showers those of POWHEG.
//!
//! In the source, `process/` has the Born processes, and `history/` the tree of a configuration's
//! clusterings. `additive/` and `unitary/` are the two methods, each a recursion over that tree.
//! Equation numbers are those of the paper above.

mod additive;
mod channels;
mod error;
mod hard_events;
mod history;
mod merging;
mod one_loop;
mod powheg;
mod process;
mod scheme;
mod term;
mod unitary;

pub use additive::Expansion;
pub use amplitudes::Electroweak;
pub use error::MatchingError;
pub use hard_events::HardEvents;
pub use merging::{MAX_MERGED_PARTONS, Merged, Merging};
pub use one_loop::OneLoop;
pub use powheg::{PowhegDecays, PowhegVeto};
pub use process::{Annihilation, Boson, Collision, HardScales, HiggsDecay, Process};
pub use scheme::{Regulator, Scheme};
pub use term::{MAX_EXTRA_PARTONS, Share, Term};
pub use unitary::{FirstJet, Unitary};

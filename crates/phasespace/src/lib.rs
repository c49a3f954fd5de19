//! The phase space of a 2 → 3 antenna branching, after Giele, Kosower and Skands
//! ([arXiv:0707.3652](https://arxiv.org/abs/0707.3652)), whose equation numbers are cited.
//!
//! ```
//! use kinematics::FourMomentum;
//! use phasespace::{Azimuth, EvolutionVariable, Invariants, Map, Recoil, Variable};
//!
//! let parents = [60.0, -60.0].map(|pz| FourMomentum::new(60.0, 0.0, 0.0, pz));
//! let point = Invariants::new(0.1, 0.2);
//! assert!((Variable::Pt.y(point) - 0.08).abs() < 1e-15);
//!
//! let map = Map::emission(Recoil::Ariadne, 0.0, 0.0);
//! let daughters = map.branch(parents, point, Azimuth::from_angle(1.0));
//! let [a, _] = map.cluster(daughters);
//! assert!((a - parents[0]).spatial_norm() < 1e-12);
//! ```
//!
//! Colour neighbours A and B branch into a, r and b. With s = 2 pA·pB, a branching is the point
//! u = 2 pa·pr / s, v = 2 pr·pb / s, and an azimuth. That is for a [`Map`] between two final
//! partons. Where A decays or comes in, u and v are taken over a larger S, which each map defines.

mod cutoff;
mod decay;
mod incoming;
mod invariants;
mod map;
mod recoil;
mod sampler;
mod transverse;
mod variable;

pub use cutoff::Cutoff;
pub use decay::DecayMap;
pub use incoming::{InitialFinalMap, InitialInitialMap};
pub use invariants::Invariants;
pub use map::Map;
pub use recoil::Recoil;
pub use sampler::PointSampler;
pub use transverse::Azimuth;
pub use variable::{EvolutionVariable, Variable};

//! The exact functions f for the first gluon of a two-body decay.
//!
//! Each is s |M₃|²/(4π αs C |M₂|²), summed over spins, and so takes the place of an antenna's f.

use kinematics::Flavour;
use phasespace::Invariants;

use crate::{Charge, Emission, Kind};

/// It sets the Z's mixture of vector and axial couplings, which matters only for heavy quarks.
const SIN2_THETA_W: f64 = 0.23129;

/// A decay whose matrix element with one more gluon is known.
///
/// For a vertex with the couplings g and g₅, `eta` is (|g|² − |g₅|²)/(|g|² + |g₅|²).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decay {
    /// A colour singlet of spin 0 decays into a quark and an antiquark.
    Scalar {
        /// 1 for a scalar, and −1 for a pseudoscalar.
        eta: f64,
    },
    /// A colour singlet of spin 1 decays into a quark and an antiquark.
    Vector {
        /// 1 for a photon, and 0 for a W.
        eta: f64,
    },
    /// A Higgs boson decays into two gluons, through an infinitely heavy top.
    Gluons,
    /// t → bW.
    TopToVector,
    /// t → bH⁺.
    TopToScalar,
}

impl Decay {
    /// The decay of this mother into these daughters, if it is a known one.
    pub fn of(mother: Flavour, daughters: [Flavour; 2]) -> Option<Self> {
        let [a, b] = daughters.map(|daughter| daughter.pdg().unsigned_abs());
        Some(match (mother.pdg().unsigned_abs(), a.min(b), a.max(b)) {
            (22, 1..=6, 1..=6) => Self::Vector { eta: 1.0 },
            (23, 1..=6, 1..=6) => {
                let vector_over_axial = 1.0 - 4.0 * daughters[0].charge().abs() * SIN2_THETA_W;
                let ratio = vector_over_axial.powi(2);
                Self::Vector { eta: (ratio - 1.0) / (ratio + 1.0) }
            }
            (24, 1..=6, 1..=6) => Self::Vector { eta: 0.0 },
            (25 | 35, 1..=6, 1..=6) => Self::Scalar { eta: 1.0 },
            (36, 1..=6, 1..=6) => Self::Scalar { eta: -1.0 },
            (37, 1..=6, 1..=6) => Self::Scalar { eta: 0.0 },
            (25 | 35 | 36, 21, 21) => Self::Gluons,
            (6, 1 | 3 | 5, 24) => Self::TopToVector,
            (6, 1 | 3 | 5, 37) => Self::TopToScalar,
            _ => return None,
        })
    }

    /// C.
    pub fn colour_factor(self) -> f64 {
        if self == Self::Gluons { Charge::Octet } else { Charge::Triplet }.colour_factor()
    }

    /// f in an antenna with this `s`, between ends with these masses. For a top, the first end is the
    /// top itself, and the point is that of [`crossed`](crate::crossed). Each of the two antennae of a
    /// pair of gluons has this f.
    pub fn value(self, point: Invariants, s: f64, masses: [f64; 2]) -> f64 {
        let (Invariants { u, v }, [a2, b2]) = (point, masses.map(|mass| mass * mass));
        match self {
            Self::Gluons => Emission::standard(Kind::GluonGluon).value(point),
            Self::Scalar { .. } | Self::Vector { .. } => {
                let eikonal = 2.0 * point.w() / (u * v) - 2.0 / s * (a2 / (u * u) + b2 / (v * v));
                let [of_squares, of_sum] = self.hard_terms(s, masses);
                eikonal + (of_squares * (u * u + v * v) + of_sum * (u + v).powi(2)) / (u * v)
            }
            Self::TopToVector | Self::TopToScalar => {
                let (z, boson2) = (1.0 - v, a2 + b2 - s);
                let eikonal =
                    z * (2.0 * (1.0 - u) / (u * v) - 2.0 * z / s * (a2 / (u * u) + b2 / (v * v)));
                let hard = if self == Self::TopToScalar {
                    (u - v).powi(2)
                } else {
                    (2.0 * boson2 * (u * u + v * v) + (a2 + b2) * (u - v).powi(2))
                        / (2.0 * boson2 + a2 + b2 - 4.0 * a2 * b2 / s)
                };
                eikonal + hard / (u * v)
            }
        }
    }

    /// The f of a pair of gluons in a sector shower, which is the whole matrix element where the new
    /// gluon is the softest of the three.
    pub fn gluons_in_sector(point: Invariants) -> f64 {
        let (Invariants { u, v }, w) = (point, point.w());
        if w < u.max(v) {
            return 0.0;
        }
        (1.0 + u.powi(4) + v.powi(4) + w.powi(4)) / (u * v * w)
    }

    /// A factor that lifts the usual function for massless ends above f, in a global or a sector shower.
    pub fn excess(self, s: f64, masses: [f64; 2]) -> f64 {
        if self == Self::Gluons {
            return 1.5;
        }
        let [of_squares, of_sum] = self.hard_terms(s, masses);
        // (u + v)² is at most 2 (u² + v²). And u v f is at most 2, where the shower's is at least ½.
        (of_squares + 2.0 * of_sum).clamp(1.0, 4.0)
    }

    /// For a decay into quarks, the factors on u² + v² and on (u + v)² in u v f.
    fn hard_terms(self, s: f64, [m_a, m_b]: [f64; 2]) -> [f64; 2] {
        let (sum2, product) = (m_a * m_a + m_b * m_b, m_a * m_b);
        match self {
            Self::Scalar { eta } => [0.0, s / (s - 2.0 * eta * product)],
            Self::Vector { eta } => {
                let mother2 = s + sum2;
                let born =
                    2.0 * s + 6.0 * eta * product + (sum2 * s + 4.0 * product * product) / mother2;
                [2.0 * s / born, s / born * (sum2 - 2.0 * eta * product) / mother2]
            }
            _ => [0.0; 2],
        }
    }
}

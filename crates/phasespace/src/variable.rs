use crate::Invariants;

/// A measure y = Q²/s of how hard a branching is, with a coordinate z along its contours.
///
/// y must run from 0 on the soft and collinear edges up to 1. Implement this trait to tabulate the
/// Sudakov exponent of a variable of your own.
pub trait EvolutionVariable {
    /// The value at a point.
    fn y(&self, point: Invariants) -> f64;

    /// The smallest and the largest z on the contour `y`. Both are positive.
    fn z_range(&self, y: f64) -> (f64, f64);

    /// The point with these coordinates.
    fn point(&self, y: f64, z: f64) -> Invariants;

    /// |∂(u, v)/∂(y, z)|.
    fn jacobian(&self, y: f64, z: f64) -> f64;

    /// Whether z covers only half of each contour, and the other half is its mirror image.
    fn has_mirror_branch(&self) -> bool {
        false
    }
}

/// The paper's two variables, eq. (36), for ordering and for the cutoff.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// Type I: Q² = 4 u v s, so that Q is twice the transverse momentum. z is v.
    #[default]
    Pt,
    /// Type II: Q² = 2 min(u, v) s, twice the lighter daughter antenna's s. z is max(u, v).
    Mass,
}

impl EvolutionVariable for Variable {
    /// Eq. (37), whose y² is this y.
    #[inline]
    fn y(&self, Invariants { u, v }: Invariants) -> f64 {
        match self {
            Self::Pt => 4.0 * u * v,
            Self::Mass => 2.0 * u.min(v),
        }
    }

    /// Eq. (54).
    fn z_range(&self, y: f64) -> (f64, f64) {
        let z_min = match self {
            // (1 − √(1 − y))/2, without its cancellation at small y.
            Self::Pt => 0.5 * y / (1.0 + (1.0 - y).sqrt()),
            Self::Mass => 0.5 * y,
        };
        (z_min, 1.0 - z_min)
    }

    /// The inverse of eqs. (37) and (53).
    #[inline]
    fn point(&self, y: f64, z: f64) -> Invariants {
        match self {
            Self::Pt => Invariants::new(0.25 * y / z, z),
            Self::Mass => Invariants::new(0.5 * y, z),
        }
    }

    /// As given below eq. (53).
    fn jacobian(&self, _y: f64, z: f64) -> f64 {
        match self {
            Self::Pt => 0.25 / z,
            Self::Mass => 0.5,
        }
    }

    #[inline]
    fn has_mirror_branch(&self) -> bool {
        *self == Self::Mass
    }
}

/// A point of the branching phase space: the invariants of the daughters a, r, b over s = 2 pA·pB.
///
/// Massless daughters fill the triangle u > 0, v > 0, u + v < 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Invariants {
    /// 2 pa·pr / s, the paper's y_ar.
    pub u: f64,
    /// 2 pr·pb / s, the paper's y_rb.
    pub v: f64,
}

impl Invariants {
    /// The point (u, v).
    #[inline]
    pub const fn new(u: f64, v: f64) -> Self {
        Self { u, v }
    }

    /// The point with u + v = `sum`, of which u takes the part `share`.
    #[inline]
    pub fn from_sum_and_share(sum: f64, share: f64) -> Self {
        Self::new(sum * share, sum * (1.0 - share))
    }

    /// 1 − u − v, which is 2 pa·pb / s unless a gluon splits into massive quarks.
    #[inline]
    pub fn w(self) -> f64 {
        1.0 - self.u - self.v
    }

    /// The same branching, seen with a and b exchanged.
    #[inline]
    pub const fn mirrored(self) -> Self {
        Self::new(self.v, self.u)
    }
}

use phasespace::Invariants;

use crate::Laurent;

/// The function f for the gluon A to split into a quark pair a, r of one flavour. Its C is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Splitting {
    mass: f64,
}

impl Splitting {
    /// The splitting into quarks of this mass.
    #[inline]
    pub const fn new(mass: f64) -> Self {
        Self { mass }
    }

    /// f in an antenna with this `s`.
    #[inline]
    pub fn value(&self, point: Invariants, s: f64) -> f64 {
        let Invariants { u, v } = point;
        if self.mass == 0.0 {
            return (v * v + point.w() * point.w()) / (2.0 * u);
        }
        let threshold = 2.0 * self.mass * self.mass / s;
        let (y_pair, y_ab) = (u + threshold, point.w() - threshold);
        (v * v + y_ab * y_ab + threshold / y_pair) / (2.0 * y_pair)
    }

    /// The collinear pole 1/(2u), which is above f for every mass and every s.
    pub fn overestimate() -> Laurent {
        Laurent::new(&[(0.5, -1, 0)])
    }

    /// A bound on f that holds for every s, and is f itself for massless quarks.
    pub fn bound(&self) -> Laurent {
        if self.mass > 0.0 {
            return Self::overestimate();
        }
        Laurent::new(&[
            (0.5, -1, 0),
            (-1.0, -1, 1),
            (1.0, -1, 2),
            (-1.0, 0, 0),
            (1.0, 0, 1),
            (0.5, 1, 0),
        ])
    }
}

use phasespace::Invariants;

use crate::Laurent;

/// The arbitrary, non-singular part F = Σ c_ij uⁱ vʲ of an antenna function.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FiniteTerms {
    /// The constant.
    pub c00: f64,
    /// The coefficient of u.
    pub c10: f64,
    /// The coefficient of v.
    pub c01: f64,
    /// The coefficient of u².
    pub c20: f64,
    /// The coefficient of uv.
    pub c11: f64,
    /// The coefficient of v².
    pub c02: f64,
}

impl FiniteTerms {
    /// F = `c00`.
    pub fn constant(c00: f64) -> Self {
        Self { c00, ..Self::default() }
    }

    /// F at a point.
    #[inline]
    pub fn value(&self, Invariants { u, v }: Invariants) -> f64 {
        self.c00 + u * (self.c10 + u * self.c20 + v * self.c11) + v * (self.c01 + v * self.c02)
    }

    /// ⟨F⟩, the integral over the massless triangle.
    pub fn integral(&self) -> f64 {
        self.c00 / 2.0
            + (self.c10 + self.c01) / 6.0
            + (self.c20 + self.c02) / 12.0
            + self.c11 / 24.0
    }

    pub(crate) fn mirrored(self) -> Self {
        Self { c10: self.c01, c01: self.c10, c20: self.c02, c02: self.c20, ..self }
    }

    pub(crate) fn laurent(&self) -> Laurent {
        let Self { c00, c10, c01, c20, c11, c02 } = *self;
        Laurent::new(&[
            (c00, 0, 0),
            (c10, 1, 0),
            (c01, 0, 1),
            (c20, 2, 0),
            (c11, 1, 1),
            (c02, 0, 2),
        ])
    }
}

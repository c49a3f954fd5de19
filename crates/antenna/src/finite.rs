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

    /// F at a point, eq. (61).
    #[inline]
    pub fn value(&self, Invariants { u, v }: Invariants) -> f64 {
        self.c00 + u * (self.c10 + u * self.c20 + v * self.c11) + v * (self.c01 + v * self.c02)
    }

    /// ⟨F⟩, the integral over the massless triangle, which is the sum in eq. (59).
    pub fn integral(&self) -> f64 {
        self.c00 / 2.0
            + (self.c10 + self.c01) / 6.0
            + (self.c20 + self.c02) / 12.0
            + self.c11 / 24.0
    }

    /// ⟨F⟩ over the phase space of an emission between these masses, with its factor s/√λ.
    pub fn massive_integral(&self, s: f64, masses: [f64; 2]) -> f64 {
        const STEPS: u32 = 128;
        if masses == [0.0; 2] {
            return self.integral();
        }
        // At the ratio r = u/v, phase space ends at u + v = 1 − a/r − b r. That leaves one
        // integral over ln r, whose integrand vanishes smoothly at both ends.
        let [a, b] = masses.map(|mass| (mass * mass / s).max(1e-12));
        let root = (1.0 - 4.0 * a * b).sqrt();
        let (low, high) = (2.0 * a / (1.0 + root), (1.0 + root) / (2.0 * b));
        let step = (high / low).ln() / f64::from(STEPS);
        let along_ray = |i: u32| {
            let ratio = low * (step * (f64::from(i) + 0.5)).exp();
            let Invariants { u, v } =
                Invariants::from_sum_and_share(1.0 - a / ratio - b * ratio, ratio / (1.0 + ratio));
            let quadratic = self.c20 * u * u + self.c11 * u * v + self.c02 * v * v;
            u * v * (self.c00 / 2.0 + (self.c10 * u + self.c01 * v) / 3.0 + quadratic / 4.0)
        };
        (0..STEPS).map(along_ray).sum::<f64>() * step / root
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

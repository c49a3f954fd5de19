use crate::Invariants;

/// How the two ends of an antenna share the recoil of an emission.
///
/// In the antenna's rest frame, a and b miss being back to back by an angle χ. The choice is which
/// part ψ of it turns a away from A, and which part turns b away from B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recoil {
    /// ψ = χ E_b² / (E_a² + E_b²).
    #[default]
    Ariadne,
    /// The end with the larger invariant with r keeps its direction.
    Longitudinal,
    /// The map of the antenna factorisation, in which A takes the part v/(u + v) of r.
    Antenna,
}

/// Below this sin²θ, thirteen terms of the series for a part of θ are exact to 1e-14.
const SERIES_LIMIT: f64 = 0.12;

/// An angle, as its sine and cosine.
#[derive(Clone, Copy)]
pub(crate) struct Angle {
    pub(crate) sin: f64,
    pub(crate) cos: f64,
}

impl Angle {
    const ZERO: Self = Self { sin: 0.0, cos: 1.0 };

    #[inline]
    pub(crate) fn new(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self { sin, cos }
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        Self {
            sin: self.sin * other.cos - self.cos * other.sin,
            cos: self.cos * other.cos + self.sin * other.sin,
        }
    }

    /// χ/2 for massless daughters.
    #[inline]
    pub(crate) fn half_chi(point: Invariants) -> Self {
        let (uv, w) = (point.u * point.v, point.positive_w());
        let norm = 1.0 / (uv + w);
        Self { sin: (uv * norm).sqrt(), cos: (w * norm).sqrt() }
    }

    /// This angle times `share`, where its sine squared is below [`SERIES_LIMIT`]. The series is
    /// sin kθ = k sin θ ₂F₁(½ + k/2, ½ − k/2; 3/2; sin²θ), which is quicker than atan and sin.
    #[inline]
    fn small_part(self, share: f64, sin2: f64) -> Self {
        let ratio = |n: f64| {
            ((2.0 * n + 1.0).powi(2) - share * share)
                * (1.0 / ((2.0 * n + 2.0) * (2.0 * n + 3.0)))
                * sin2
        };
        // Four terms at a time, so that the groups do not wait for each other.
        let [first, second, third] = [0.0, 4.0, 8.0].map(|n| {
            let [a, b, c, d] = [n, n + 1.0, n + 2.0, n + 3.0].map(ratio);
            (1.0 + a + a * b * (1.0 + c), a * b * (c * d))
        });
        let sin =
            share * self.sin * (first.0 + first.1 * (second.0 + second.1 * (third.0 + third.1)));
        Self { sin, cos: (1.0 - sin * sin).sqrt() }
    }

    #[inline]
    fn radians(self) -> f64 {
        (self.sin / self.cos).atan()
    }
}

impl Recoil {
    /// ψ/2 for massless daughters.
    #[inline(always)]
    pub(crate) fn half_psi(self, point: Invariants, half_chi: Angle) -> Angle {
        let Invariants { u, v } = point;
        match self {
            Self::Ariadne => {
                let (share, sin2) =
                    (self.share(point, 1.0 - v, 1.0 - u), half_chi.sin * half_chi.sin);
                if sin2 < SERIES_LIMIT {
                    half_chi.small_part(share, sin2)
                } else {
                    Angle::new(share * half_chi.radians())
                }
            }
            Self::Longitudinal if u > v => Angle::ZERO,
            Self::Longitudinal => half_chi,
            Self::Antenna => {
                // The paper's cos ψ, with 1/ρ for ρ so that it stays finite on the edge w = 0.
                let (f, w) = (v / (u + v), point.positive_w());
                let inverse_rho = (w / (w + 4.0 * f * (1.0 - f) * u * v)).sqrt();
                let part = f * (1.0 + (2.0 * f - 1.0) * inverse_rho) / (1.0 + inverse_rho);
                let sin2 = part * half_chi.sin * half_chi.sin;
                Angle { sin: sin2.sqrt(), cos: (1.0 - sin2).sqrt() }
            }
        }
    }

    /// ψ/χ for any masses, given the rest-frame energies of a and b.
    #[inline]
    pub(crate) fn share(self, point: Invariants, e_a: f64, e_b: f64) -> f64 {
        if self == Self::Ariadne {
            return e_b * e_b / (e_a * e_a + e_b * e_b);
        }
        // These two depend on the point alone, and masses leave their share as it is.
        let half_chi = Angle::half_chi(point);
        self.half_psi(point, half_chi).radians() / half_chi.radians()
    }
}

use kinematics::numerics::larger;

use crate::Invariants;

/// How the two ends of an antenna share the recoil of an emission.
///
/// In the antenna's rest frame, a and b miss being back to back by an angle χ. The choice is which
/// part ψ of it turns a away from A, and which part turns b away from B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recoil {
    /// ψ = χ E_b² / (E_a² + E_b²), eq. (41).
    #[default]
    Ariadne,
    /// The end with the larger invariant with r keeps its direction, eq. (42).
    Longitudinal,
    /// The map of the antenna factorisation, in which A takes the part v/(u + v) of r, eqs. (43)
    /// to (46).
    Antenna,
}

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

    /// χ/2 for massless daughters, where χ is π less the θ_ab of eq. (40).
    #[inline]
    pub(crate) fn half_chi(point: Invariants) -> Self {
        let (uv, w) = (point.u * point.v, larger(point.w(), 0.0));
        let norm = 1.0 / (uv + w);
        Self { sin: (uv * norm).sqrt(), cos: (w * norm).sqrt() }
    }

    /// This angle, which is at most a right one, times `share`, to 1e-13 and without atan and sin.
    ///
    /// For half of it, sin kφ = k sin φ ₂F₁(1 + k, 1 − k; 3/2; z) with z = sin²(φ/2) below 0.15.
    #[inline(always)]
    fn part(self, share: f64) -> Self {
        let half_cos = (0.5 + 0.5 * self.cos).sqrt();
        let z = 0.5 - 0.5 * half_cos;
        let ratio = |n: f64| (n * n - share * share) * (z * (1.0 / (n * (n + 0.5))));
        // Four terms at a time, so that the groups do not wait for each other.
        let group = |n: f64| {
            let [a, b, c, d] = [ratio(n), ratio(n + 1.0), ratio(n + 2.0), ratio(n + 3.0)];
            (1.0 + a + a * b * (1.0 + c), a * b * (c * d))
        };
        let [first, second, third, fourth] = [group(1.0), group(5.0), group(9.0), group(13.0)];
        let series = first.0 + first.1 * (second.0 + second.1 * (third.0 + third.1 * fourth.0));
        let sin = share * self.sin / (2.0 * half_cos) * series;
        Self { sin: 2.0 * sin * (1.0 - sin * sin).sqrt(), cos: 1.0 - 2.0 * sin * sin }
    }

    #[inline]
    fn radians(self) -> f64 {
        (self.sin / self.cos).atan()
    }
}

impl Recoil {
    /// ψ/2 for massless daughters: the angle of eq. (8), by eqs. (41) to (46).
    #[inline(always)]
    pub(crate) fn half_psi(self, point: Invariants, half_chi: Angle) -> Angle {
        let Invariants { u, v } = point;
        match self {
            Self::Ariadne => half_chi.part(ariadne_share(1.0 - v, 1.0 - u)),
            Self::Longitudinal if u > v => Angle::ZERO,
            Self::Longitudinal => half_chi,
            Self::Antenna => {
                // Eq. (43) gives cos ψ. With 1/ρ for ρ, it stays finite on the edge w = 0.
                let (f, w) = (v / (u + v), larger(point.w(), 0.0));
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
            return ariadne_share(e_a, e_b);
        }
        // These two depend on the point alone, and masses leave their share as it is.
        let half_chi = Angle::half_chi(point);
        self.half_psi(point, half_chi).radians() / half_chi.radians()
    }
}

#[inline(always)]
fn ariadne_share(e_a: f64, e_b: f64) -> f64 {
    e_b * e_b / (e_a * e_a + e_b * e_b)
}

#[test]
fn a_part_of_an_angle_agrees_with_the_standard_library() {
    for step in 1..=200 {
        let radians = std::f64::consts::FRAC_PI_2 * (f64::from(step) / 200.0).powi(4);
        for share in (1..=50).map(|part| f64::from(part) / 50.0) {
            let (found, exact) = (Angle::new(radians).part(share), Angle::new(share * radians));
            assert!((found.sin / exact.sin - 1.0).abs() < 1e-13, "{radians} times {share}");
            assert!((found.cos - exact.cos).abs() < 1e-13, "{radians} times {share}");
        }
    }
}

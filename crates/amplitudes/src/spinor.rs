//! Dirac spinors in the chiral basis.

use std::array::from_fn;
use std::ops::{Add, Mul};

use kinematics::FourMomentum;
use num_complex::Complex64;

type Weyl = [Complex64; 2];
/// A complex four-vector, energy first.
pub(crate) type Vector = [Complex64; 4];

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spinor {
    left: Weyl,
    right: Weyl,
}

/// (E + `sign` p·σ) ξ.
#[inline]
fn pauli(p: FourMomentum, sign: f64, [up, down]: Weyl) -> Weyl {
    let across = Complex64::new(sign * p.px, sign * p.py);
    [up * (p.e + sign * p.pz) + down * across.conj(), up * across + down * (p.e - sign * p.pz)]
}

impl Spinor {
    /// The two spin states of u(p), or of v(p) for a negative `mass`. Massless ones are left- and
    /// right-handed.
    pub(crate) fn states(p: FourMomentum, mass: f64) -> [Self; 2] {
        let basis = [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, Complex64::ONE]];
        if mass == 0.0 {
            let (zero, norm) = (Weyl::default(), 1.0 / (p.e + p.pz.abs()).sqrt());
            let weyl = |sign: f64| pauli(p, sign, basis[usize::from(sign * p.pz < 0.0)]);
            return [
                Self { left: weyl(-1.0), right: zero } * norm,
                Self { left: zero, right: weyl(1.0) } * norm,
            ];
        }
        let norm = 1.0 / (2.0 * (p.e + mass.abs())).sqrt();
        basis.map(|xi| {
            Self { left: xi, right: xi.map(|x| x * mass.signum()) }.slashed_plus(p, mass) * norm
        })
    }

    /// v̸ ψ.
    #[inline]
    pub(crate) fn slashed(self, v: FourMomentum) -> Self {
        Self { left: pauli(v, -1.0, self.right), right: pauli(v, 1.0, self.left) }
    }

    /// (k̸ + m) ψ.
    #[inline]
    pub(crate) fn slashed_plus(self, k: FourMomentum, mass: f64) -> Self {
        self.slashed(k) + self * mass
    }

    /// χ̄ γ^μ P ψ for the left- and the right-handed projector, where χ is this spinor.
    #[inline]
    pub(crate) fn chiral_currents(self, psi: Self) -> [Vector; 2] {
        [(self.left, psi.left, -1.0), (self.right, psi.right, 1.0)].map(|(chi, psi, sign)| {
            let [uu, ud, du, dd] = from_fn(|i| chi[i / 2].conj() * psi[i % 2]);
            [uu + dd, (ud + du) * sign, (du - ud) * Complex64::I * sign, (uu - dd) * sign]
        })
    }
}

impl Add for Spinor {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            left: from_fn(|i| self.left[i] + other.left[i]),
            right: from_fn(|i| self.right[i] + other.right[i]),
        }
    }
}

impl Mul<f64> for Spinor {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { left: self.left.map(|x| x * factor), right: self.right.map(|x| x * factor) }
    }
}

#[inline]
pub(crate) fn dot(a: Vector, b: Vector) -> Complex64 {
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]
}

/// The real and the imaginary part of χ̄ γ^μ ψ.
pub(crate) fn vector_current(chi: Spinor, psi: Spinor) -> [FourMomentum; 2] {
    let [left, right] = chi.chiral_currents(psi);
    let [e, x, y, z]: Vector = from_fn(|i| left[i] + right[i]);
    [FourMomentum::new(e.re, x.re, y.re, z.re), FourMomentum::new(e.im, x.im, y.im, z.im)]
}

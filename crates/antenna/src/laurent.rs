use std::array::from_fn;
use std::ops::{Add, Mul};

use phasespace::{Invariants, Variable};

/// Σ c_ij uⁱ vʲ with powers from −1 to 2.
///
/// Every massless antenna function has this form, so one primitive serves them all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Laurent([[f64; 4]; 4]);

impl Laurent {
    /// The sum of terms (coefficient, power of u, power of v).
    pub(crate) fn new(terms: &[(f64, i32, i32)]) -> Self {
        let mut sum = Self::default();
        for &(coefficient, i, j) in terms {
            sum.0[(i + 1) as usize][(j + 1) as usize] += coefficient;
        }
        sum
    }

    /// The value at a point.
    #[inline]
    pub fn value(&self, Invariants { u, v }: Invariants) -> f64 {
        horner(self.0.map(|row| horner(row, v)), u) / (u * v)
    }

    /// The same function with u and v exchanged.
    pub fn mirrored(&self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[j][i])))
    }

    /// A function that is nowhere smaller than this or `other`.
    pub fn covering(&self, other: &Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j].max(other.0[i][j]))))
    }

    /// The primitive in z of this function times the Jacobian, along the contour `y`, and its
    /// derivative, as a function of z. The first is S(z) + K(z) of eqs. (56) and (57), whose S for
    /// type II is printed with two wrong signs.
    pub fn primitive(&self, variable: Variable, y: f64) -> impl Fn(f64) -> (f64, f64) + use<> {
        // z times the integrand is Σ c_k zᵏ, with k from −3 to 3 stored at k + 3.
        let mut c = [0.0; 7];
        let is_pt = variable == Variable::Pt;
        let (base, jacobian) = if is_pt { (0.25 * y, 0.25) } else { (0.5 * y, 0.5) };
        let mut factor = jacobian / base;
        for (i, row) in self.0.iter().enumerate() {
            for (j, coefficient) in row.iter().enumerate() {
                c[if is_pt { 3 + j - i } else { 3 + j }] += coefficient * factor;
            }
            factor *= base;
        }
        move |z| {
            let x = 1.0 / z;
            let rising = z * (c[4] + z * (c[5] / 2.0 + z * (c[6] / 3.0)));
            let falling = x * (c[2] + x * (c[1] / 2.0 + x * (c[0] / 3.0)));
            let integrand =
                horner([c[3], c[4], c[5], c[6]], z) + horner([0.0, c[2], c[1], c[0]], x);
            (c[3] * z.ln() + rising - falling, x * integrand)
        }
    }
}

#[inline]
fn horner(c: [f64; 4], x: f64) -> f64 {
    c[0] + x * (c[1] + x * (c[2] + x * c[3]))
}

impl Add for Laurent {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] + other.0[i][j])))
    }
}

impl Mul<f64> for Laurent {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|row| row.map(|coefficient| coefficient * factor)))
    }
}

//! The next-to-leading-logarithmic resummation of event shapes and of the multiplicity, for a
//! colour singlet that decays into two partons, with five massless flavours.
//!
//! ```
//! use sudakov::resummation::{Partons, Resummation, Shape};
//!
//! // How often 1 − T is below e⁻³ at the Z.
//! let (alpha_s, log) = (0.118, 3.0);
//! let thrust = Resummation::new(Partons::Quarks, Shape::Thrust, -alpha_s * log)?;
//! assert!((thrust.log_fraction(alpha_s).exp() - 0.5914).abs() < 1e-4);
//! # Ok::<(), sudakov::resummation::ResummationError>(())
//! ```
//!
//! The coupling is the MS-bar one at the singlet's mass Q. Nothing is matched to a fixed order.

#[cfg(test)]
mod tests;

use std::f64::consts::{EULER_GAMMA, PI};

use libm::tgamma;
use thiserror::Error;

const C_A: f64 = 3.0;
const C_F: f64 = 4.0 / 3.0;
const FLAVOURS: f64 = 5.0;
const B0: f64 = (33.0 - 2.0 * FLAVOURS) / (12.0 * PI);
const B1: f64 = (153.0 - 19.0 * FLAVOURS) / (24.0 * PI * PI);
/// The two-loop term of a soft gluon's coupling.
const K: f64 = C_A * (67.0 / 18.0 - PI * PI / 6.0) - 5.0 * FLAVOURS / 9.0;

/// What the singlet decays into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Partons {
    /// A quark and an antiquark.
    Quarks,
    /// Two gluons.
    Gluons,
}

/// An observable that vanishes for two partons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// √y₂₃ of the Cambridge algorithm.
    RootY23,
    /// FC₁ = Σ |p⃗ᵢ × p⃗ⱼ|/Q² over the ordered pairs within a hemisphere.
    FractionalCorrelation,
    /// The total jet broadening.
    TotalBroadening,
    /// The wide jet broadening.
    WideBroadening,
    /// 1 − T.
    Thrust,
}

/// Why there is no resummed result.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ResummationError {
    /// λ is positive, past the Landau pole, or not a number.
    #[error("λ = αs ln v must be at most 0 and above the Landau pole at {pole:.4}, not {0}", pole = -0.5 / B0)]
    Lambda(f64),
    /// The coupling or the logarithm is out of range, or not a number.
    #[error("αs must be above 0 and L at least 0, not {0} and {1}")]
    Multiplicity(f64, f64),
}

/// The fraction Σ of the events whose shape is below v = e⁻ᴸ: ln Σ = L g₁ + g₂ + ln F.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resummation {
    /// λ = −αs L, on which alone the others depend.
    lambda: f64,
    /// The leading logarithms.
    g1: f64,
    /// The next-to-leading logarithms of the Sudakov factor.
    g2: f64,
    /// R′, the mean number of primary emissions in a unit of ln v.
    r_prime: f64,
    /// F, the effect of several emissions near v.
    multiple_emissions: f64,
}

impl Resummation {
    /// The terms at λ = αs ln v.
    ///
    /// # Errors
    /// Unless λ is between the Landau pole and 0.
    pub fn new(partons: Partons, shape: Shape, lambda: f64) -> Result<Self, ResummationError> {
        let x = -B0 * lambda;
        if !(0.0..0.5).contains(&x) {
            return Err(ResummationError::Lambda(lambda));
        }
        let (charge, hard_collinear) = match partons {
            Partons::Quarks => (C_F, -0.75),
            Partons::Gluons => (C_A, -PI * B0 / C_A),
        };
        // The coupling's logarithms at the k_t of a soft gluon, and of a hard collinear one. Then
        // the terms of one leg, and the factors of K and b₁ in the second.
        let (l, y) = ((-2.0 * x).ln_1p(), 1.0 - 2.0 * x);
        let (m, leading, slope, with_k, with_b1) = if shape == Shape::Thrust {
            let m = (-x).ln_1p();
            let with_b1 = 0.5 * l * l + l - m * m - 2.0 * m;
            (m, y * l - (1.0 + y) * m, m - l, 2.0 * m - l, with_b1)
        } else {
            (l, -2.0 * x - l, 2.0 * x / y, l + 2.0 * x / y, -0.5 * l * l - (l + 2.0 * x) / y)
        };
        let r1 = if x > 0.0 { leading / (2.0 * PI * B0 * x) } else { 0.0 };
        let r2 = K * with_k / (2.0 * PI * B0).powi(2) + B1 * with_b1 / (2.0 * PI * B0.powi(3));
        let r_prime = 2.0 * charge * slope / (PI * B0);
        Ok(Self {
            lambda,
            g1: -2.0 * charge * r1,
            g2: -2.0 * charge * (r2 - hard_collinear * m / (PI * B0)),
            r_prime,
            multiple_emissions: multiple_emissions(shape, r_prime),
        })
    }

    /// ln Σ at this coupling.
    pub fn log_fraction(&self, alpha_s: f64) -> f64 {
        -self.lambda / alpha_s * self.g1 + self.g2 + self.multiple_emissions.ln()
    }
}

fn multiple_emissions(shape: Shape, r_prime: f64) -> f64 {
    let (sum, half) = ((-EULER_GAMMA * r_prime).exp(), 0.5 * r_prime);
    // A jet's recoil gives ∫₁^∞ dz z⁻² [4/(1 + z)]^(R′/2), here as a series in 1/(1 + z).
    let term = |n: i32| f64::from(n) * 0.5_f64.powi(n) / (half + f64::from(n));
    let recoil = half.exp2() * (1..64).map(term).sum::<f64>();
    match shape {
        Shape::RootY23 => 1.0,
        Shape::FractionalCorrelation | Shape::Thrust => sum / tgamma(1.0 + r_prime),
        Shape::TotalBroadening => sum * recoil * recoil / tgamma(1.0 + r_prime),
        Shape::WideBroadening => sum * (recoil / tgamma(1.0 + half)).powi(2),
    }
}

/// The mean number of partons above k_t = Q e⁻ᴸ, with L = `log`, to next-to-double logarithms.
///
/// # Errors
/// Unless `alpha_s` is positive and `log` is not negative.
pub fn multiplicity(partons: Partons, alpha_s: f64, log: f64) -> Result<f64, ResummationError> {
    if !(alpha_s > 0.0 && log >= 0.0 && (alpha_s + log).is_finite()) {
        return Err(ResummationError::Multiplicity(alpha_s, log));
    }
    let (omega, c) = ((2.0 * C_A * alpha_s / PI).sqrt(), C_F / C_A);
    let nu = omega * log;
    let (sinh, cosh) = (nu.sinh(), nu.cosh());
    let kappa = -11.0 / 12.0 + (2.0 * c - 1.0) * FLAVOURS / (6.0 * C_A);
    let mu = (1.0 - c) * FLAVOURS / (3.0 * C_A);
    let running = PI * B0 / (4.0 * C_A) * ((nu * nu - 1.0) * sinh + nu * cosh);
    let delta = running + 0.5 * kappa * (nu * cosh + sinh) + mu * sinh;
    Ok(match partons {
        Partons::Gluons => 2.0 * (cosh + omega * delta),
        Partons::Quarks => {
            2.0 + 2.0 * c * (cosh - 1.0 + omega * (delta - (kappa + 0.75) * sinh - mu * nu))
        }
    })
}

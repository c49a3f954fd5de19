//! The parts of k that do not depend on the shower's paths.

use std::f64::consts::PI;

use phasespace::Invariants;

pub(super) const N: f64 = 3.0;
const C_F: f64 = 4.0 / 3.0;
const ZETA_2: f64 = PI * PI / 6.0;

/// β, with which da/d ln μ² = −β a².
pub(super) fn beta(flavours: f64) -> f64 {
    11.0 * N / 6.0 - flavours / 3.0
}

/// The K of Catani, Marchesini and Webber.
pub(super) fn cmw(flavours: f64) -> f64 {
    N * (67.0 / 18.0 - ZETA_2) - 5.0 * flavours / 9.0
}

/// F. The loop is that of Nucl. Phys. B178 (1981) 421, averaged over orientations.
pub(super) fn finite_part(point: Invariants) -> f64 {
    let (Invariants { u, v }, w) = (point, point.w());
    let tree = ((1.0 - u).powi(2) + (1.0 - v).powi(2)) / (u * v);
    let half = |u: f64, v: f64| {
        let logarithm = u.ln() * (4.0 * w * (1.0 - u) + u * (2.0 * w + v)) / (1.0 - u).powi(2);
        let subleading = box_function(w, v) * (w * w + (1.0 - v).powi(2)) / (u * v)
            + u / (v * (u + v))
            - (-u - v).ln_1p() * w * (2.0 - w) / (u + v).powi(2);
        C_F * (w / (1.0 - v) + (1.0 - u) / u + logarithm)
            + N * u * u.ln() / (1.0 - u)
            + subleading / N
    };
    (half(u, v) + half(v, u)) / tree - N * box_function(u, v)
}

/// W.
pub(super) fn subtracted_loop(point: Invariants, flavours: f64) -> f64 {
    let (Invariants { u, v }, w) = (point, point.w());
    let constant = -8.0 * C_F + 61.0 * N / 6.0 - 7.0 * flavours / 6.0 - 19.0 / (4.0 * N);
    let slope = 5.0 * N / 3.0 - flavours / 6.0 - 3.0 / (4.0 * N);
    let soft = 0.5 * (u / v).ln().powi(2) + ZETA_2 - soft_integral(u / w) - soft_integral(v / w);
    finite_part(point) + constant - slope * (u * v).ln() - soft / N
}

/// S₂: the first branching's density over a, integrated above the p⊥ of this point.
pub(super) fn sudakov_exponent(Invariants { u, v }: Invariants) -> f64 {
    // The contour meets the edge of phase space at u = `low` and at 1 − `low`.
    let width = (1.0 - 4.0 * u * v).max(0.0).sqrt();
    let low = 2.0 * u * v / (1.0 + width);
    let length = ((1.0 - low) / low).ln();
    let dilogarithms = dilogarithm(1.0 - low) - dilogarithm(low);
    2.0 * C_F * (3.0 * width - length * (1.5 + 0.5 * (u * v).ln()) - dilogarithms)
}

/// The R(x, y) of Ellis, Ross and Terrano.
fn box_function(x: f64, y: f64) -> f64 {
    let own = |x: f64| x.ln() * (-x).ln_1p() + dilogarithm(x);
    x.ln() * y.ln() + ZETA_2 - own(x) - own(y)
}

/// ∫₀^∞ dx asinh(1/(2x))/(x + c). The trapezoidal rule in ln x is exact to rounding.
fn soft_integral(c: f64) -> f64 {
    const STEP: f64 = 0.25;
    let points = (-280..=160).map(|step| (STEP * f64::from(step)).exp());
    points.map(|x| STEP * x * (0.5 / x).asinh() / (x + c)).sum()
}

/// Li₂(x), for x between 0 and 1.
fn dilogarithm(x: f64) -> f64 {
    if x > 0.5 {
        return ZETA_2 - x.ln() * (1.0 - x).ln() - dilogarithm(1.0 - x);
    }
    (1..50).rev().fold(0.0, |sum, n| x * (sum + 1.0 / f64::from(n * n)))
}

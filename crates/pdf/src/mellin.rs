//! Mellin moments, and the way back from them to x.
//!
//! With y = ln(1/x), the moment N of f is the Laplace transform of x f at N − 1. It is inverted by
//! the trapezoidal rule on a parabola around the negative axis, which converges geometrically.

use std::f64::consts::{EULER_GAMMA, PI};

use num_complex::Complex64;

const NODES: u32 = 36;
const STEP: f64 = 0.1;

/// The moment of the f for which x f = xᵃ (1 − x)ᵇ.
pub(crate) fn moment_of_powers(n: Complex64, a: f64, b: u32) -> Complex64 {
    let start = n + a - 1.0;
    (1..=b).map(f64::from).map(|k| k / (start + k)).product::<Complex64>() / start
}

/// As [`moment_of_powers`], for any b: Euler's beta function.
pub(crate) fn moment_of_real_powers(n: Complex64, a: f64, b: f64) -> Complex64 {
    let (p, q) = (n + a - 1.0, Complex64::from(b + 1.0));
    (ln_gamma(p) + ln_gamma(q) - ln_gamma(p + q)).exp()
}

/// ln Γ(z) up to a multiple of 2πi, by Stirling's series far from the poles.
fn ln_gamma(mut z: Complex64) -> Complex64 {
    let mut shift = Complex64::ZERO;
    while z.re < 20.0 && z.im.abs() < 20.0 {
        shift -= z.ln();
        z += 1.0;
    }
    let w = (z * z).inv();
    let bernoulli_terms = [-1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0];
    let series = bernoulli_terms.iter().fold(Complex64::ZERO, |sum, term| sum * w + term) / z;
    shift + (z - 0.5) * z.ln() - z + 0.5 * (2.0 * PI).ln() + series
}

/// The harmonic sum S₁(N), continued to the upper half plane.
pub(crate) fn harmonic_sum(n: Complex64) -> Complex64 {
    digamma(n + 1.0) + EULER_GAMMA
}

fn digamma(mut z: Complex64) -> Complex64 {
    if z.re < 0.0 {
        let phase = (2.0 * PI * Complex64::I * z).exp();
        return digamma(1.0 - z) - PI * Complex64::I * (phase + 1.0) / (phase - 1.0);
    }
    let mut shift = Complex64::ZERO;
    while z.norm_sqr() < 400.0 {
        shift -= z.inv();
        z += 1.0;
    }
    let w = (z * z).inv();
    let bernoulli_terms = [1.0 / 132.0, -1.0 / 240.0, 1.0 / 252.0, -1.0 / 120.0, 1.0 / 12.0];
    let series = bernoulli_terms.iter().fold(Complex64::ZERO, |sum, term| (sum + term) * w);
    shift + z.ln() - 0.5 / z - series
}

/// A path that serves every y of one octave, so that they share their moments.
pub(crate) struct Contour {
    /// Each N, and its dN/(2πi), doubled for its mirror image in the lower half plane.
    nodes: Vec<(Complex64, Complex64)>,
}

impl Contour {
    pub(crate) fn octave(y: f64) -> f64 {
        y.log2().floor()
    }

    /// The path for moments that have no singularity to the right of `pole`.
    pub(crate) fn new(octave: f64, pole: f64) -> Self {
        // The vertex lies near the saddle point, so that little cancels.
        let size = 4.0 / octave.exp2();
        let node = |k| {
            let root = Complex64::new(1.0, (f64::from(k) + 0.5) * STEP);
            (pole + size * root * root, 2.0 * size * STEP / PI * root)
        };
        Self { nodes: (0..NODES).map(node).collect() }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Complex64> {
        self.nodes.iter().map(|&(n, _)| n)
    }

    /// x f is the real part of the sum of the moments times these.
    pub(crate) fn weights(&self, y: f64) -> Vec<Complex64> {
        self.nodes.iter().map(|&(n, step)| ((n - 1.0) * y).exp() * step).collect()
    }
}

#[test]
fn harmonic_sums_are_sums() {
    let sum: f64 = (1..=7).map(|k| 1.0 / f64::from(k)).sum();
    assert!((harmonic_sum(7.0.into()) - sum).norm() < 1e-14);
    // Across the line where the reflection takes over.
    let n = Complex64::new(-0.6, 0.3);
    assert!((harmonic_sum(n) - harmonic_sum(n - 1.0) - n.inv()).norm() < 1e-14);
}

#[test]
fn the_beta_function_is_a_product_for_whole_powers() {
    for octave in [-11.0, -4.0, -1.0, 3.0] {
        for n in Contour::new(octave, 1.9).nodes() {
            let ratio = moment_of_real_powers(n, -0.8, 7.0) / moment_of_powers(n, -0.8, 7);
            assert!((ratio - 1.0).norm() < 1e-14 * (100.0 + n.norm()), "{ratio} at N = {n}");
        }
    }
    assert!((moment_of_real_powers(1.0.into(), 0.5, -0.5) - PI).norm() < 1e-13);
}

#[test]
fn powers_come_back_from_their_moments() {
    for x in [1e-9_f64, 1e-4, 0.1, 0.6, 0.99] {
        for (a, b) in [(-0.1, 7), (0.8, 3)] {
            let contour = Contour::new(Contour::octave(-x.ln()), 1.1);
            let terms = contour.nodes().zip(contour.weights(-x.ln()));
            let xf: f64 = terms.map(|(n, weight)| (moment_of_powers(n, a, b) * weight).re).sum();
            let exact = x.powf(a) * (1.0 - x).powf(b.into());
            assert!((xf / exact - 1.0).abs() < 1e-4, "{xf} for {exact} at x = {x}");
        }
    }
}

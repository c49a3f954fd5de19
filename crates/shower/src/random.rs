//! Random numbers for the inner loop.

use std::f64::consts::FRAC_PI_2;

use phasespace::Azimuth;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

/// 64 random bits, in the place of a number in a [sheet](crate::sheet).
#[inline(always)]
pub(crate) fn bits(rng: &mut impl Rng) -> f64 {
    f64::from_bits(rng.next_u64())
}

/// The two uniform numbers from (0, 1) in some [`bits`]. They resolve probabilities of 2e-10.
#[inline(always)]
pub(crate) fn uniforms(bits: f64) -> [f64; 2] {
    const HALF: u64 = (u32::MAX as u64) << 20;
    // Each half becomes the leading digits of a number between 1 and 2.
    let uniform = |digits: u64| f64::from_bits(digits & HALF | 1.0_f64.to_bits() | 1 << 19) - 1.0;
    [uniform(bits.to_bits() << 20), uniform(bits.to_bits() >> 12)]
}

#[inline(always)]
pub(crate) fn two_uniforms(rng: &mut impl Rng) -> [f64; 2] {
    uniforms(bits(rng))
}

/// −ln R for a uniform R.
#[inline(always)]
pub(crate) fn exponential(rng: &mut impl Rng) -> f64 {
    Exp1.sample(rng)
}

/// Bits for four rows, of which each takes its first uniform number.
#[inline(always)]
pub(crate) fn four_bits(rng: &mut impl Rng) -> [f64; 4] {
    let [a, b] = [rng.next_u64(), rng.next_u64()];
    [a, a >> 32, b, b >> 32].map(f64::from_bits)
}

/// The azimuth 2π (`uniform` − ½), to 1e-11, by arithmetic that vector instructions can do.
#[inline(always)]
pub(crate) fn azimuth(uniform: f64) -> Azimuth {
    // A convergent of Lambert's continued fraction gives the tangent of a quarter of the angle.
    let x = FRAC_PI_2 * (uniform - 0.5);
    let y = x * x;
    let sin = x * (135_135.0 + y * (-17_325.0 + y * (378.0 - y)));
    let cos = 135_135.0 + y * (-62_370.0 + y * (3150.0 - 28.0 * y));
    Azimuth::doubling(cos * cos - sin * sin, 2.0 * sin * cos)
}

#[test]
fn the_azimuth_is_the_part_of_a_turn() {
    for uniform in (0..=1000).map(|step| f64::from(step) / 1000.0) {
        let exact = Azimuth::from_angle(std::f64::consts::TAU * (uniform - 0.5)).cos_sin();
        let found = azimuth(uniform).cos_sin();
        assert!((found[0] - exact[0]).hypot(found[1] - exact[1]) < 1e-11);
    }
}

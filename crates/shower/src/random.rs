//! Random numbers for the inner loop.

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

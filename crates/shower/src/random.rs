//! Random numbers for the inner loop.

use phasespace::Azimuth;
use rand::Rng;
use rand_distr::{Distribution, Exp1};

/// Two uniform numbers from (0, 1) out of one draw. Their 32 bits resolve probabilities of 2e-10.
#[inline(always)]
pub(crate) fn two_uniforms(rng: &mut impl Rng) -> [f64; 2] {
    let bits = rng.next_u64();
    [bits as u32, (bits >> 32) as u32]
        .map(|half| (f64::from(half) + 0.5) / (f64::from(u32::MAX) + 1.0))
}

/// −ln R for a uniform R.
#[inline(always)]
pub(crate) fn exponential(rng: &mut impl Rng) -> f64 {
    Exp1.sample(rng)
}

#[inline]
pub(crate) fn azimuth(rng: &mut impl Rng) -> Azimuth {
    loop {
        let [x, y] = two_uniforms(rng).map(|uniform| uniform - 0.5);
        if x * x + y * y < 0.25 {
            return Azimuth::doubling(x, y);
        }
    }
}

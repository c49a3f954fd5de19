//! Numbers that fill a cube more evenly than random ones, for integrals that converge faster.

use std::convert::Infallible;

use rand::rand_core::utils::fill_bytes_via_next_word;
use rand::{Rng, TryRng};

/// The point with this `index`, below 2¹⁶, of the Sobol sequence that the `seed` scrambles. Each
/// point by itself is uniform, so that a mean over any of them has no bias.
pub(super) fn sobol_point(index: u32, seed: u32) -> [[f32; 4]; 3] {
    [0, 1, 2].map(|set| sobol_burley::sample_4d(index, set, seed))
}

/// A generator whose first numbers are the coordinates of a point, and whose later ones are random.
pub(super) struct Coordinates<'a, R> {
    pub(super) remaining: &'a [f32],
    /// For the digits that a coordinate lacks, and for what is drawn after the last one.
    pub(super) rng: &'a mut R,
}

impl<R: Rng> TryRng for Coordinates<'_, R> {
    type Error = Infallible;

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        let random = self.rng.next_u64();
        let first = self.remaining.split_off_first();
        Ok(first.map_or(random, |x| u64::from((x * 65_536.0) as u16) << 48 | random >> 16))
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_u64() >> 32) as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

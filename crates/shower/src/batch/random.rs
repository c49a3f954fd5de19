//! Uniform random numbers, two from each word of the generator.

use rand::Rng;

/// 64 random bits. They stay bits until a formula needs them, so that vector code converts them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word(pub(crate) u64);

impl Word {
    #[inline(always)]
    pub(crate) fn draw(rng: &mut impl Rng) -> Self {
        Self(rng.next_u64())
    }

    /// Two words, between which the generator's state can stay in registers.
    #[inline(always)]
    pub(crate) fn draw_two(rng: &mut (impl Rng + Clone)) -> [Self; 2] {
        let mut copy = rng.clone();
        let words = [Self::draw(&mut copy), Self::draw(&mut copy)];
        *rng = copy;
        words
    }

    /// A uniform number from (0, 1). It resolves probabilities of 2e-10.
    #[inline(always)]
    pub(crate) fn first(self) -> f64 {
        const HALF: u64 = (u32::MAX as u64) << 20;
        // Half of the word becomes the leading digits of a number between 1 and 2.
        f64::from_bits((self.0 << 20) & HALF | 1.0_f64.to_bits() | 1 << 19) - 1.0
    }

    /// Another such number.
    #[inline(always)]
    pub(crate) fn second(self) -> f64 {
        self.rest().first()
    }

    /// The word whose first number is the second of this one.
    #[inline(always)]
    pub(crate) fn rest(self) -> Self {
        Self(self.0 >> 32)
    }
}

//! The random numbers of each event, which follow from the seed, the terms and the event's index.

use matching::Term;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// 2⁶⁴ over the golden ratio. Its multiples spread more evenly than any other's.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone)]
pub(super) struct Streams {
    key: [u64; 4],
    selector_offset: u64,
}

impl Streams {
    /// Runs of different terms are independent even with one seed.
    pub(super) fn new(seed: u64, terms: &[Term]) -> Self {
        let mut bytes = [0; 32];
        bytes[..8].copy_from_slice(&seed.to_le_bytes());
        for term in terms {
            bytes[8 + usize::from(*term != Term::Born) + term.extra_partons()] = 1;
        }
        let mut rng = ChaCha8Rng::from_seed(bytes);
        Self { key: rng.random(), selector_offset: rng.random() }
    }

    /// Each word of an event's state comes from a SplitMix64 sequence of its own, which the key starts.
    /// So no two events of a run start alike, and two runs would have to meet in all four words.
    #[inline]
    pub(super) fn of_event(&self, index: u64) -> impl Rng + use<> {
        let mut state = [0; 32];
        for (bytes, key) in state.chunks_exact_mut(8).zip(self.key) {
            let mut word = index.wrapping_mul(GOLDEN).wrapping_add(key);
            word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            bytes.copy_from_slice(&(word ^ word >> 31).to_le_bytes());
        }
        Xoshiro256PlusPlus::from_seed(state)
    }

    /// A number from [0, 1) that picks an event's term. They are evenly spread over the events.
    #[inline]
    pub(super) fn selector(&self, index: u64) -> f64 {
        let bits = index.wrapping_mul(GOLDEN).wrapping_add(self.selector_offset);
        (bits >> 11) as f64 / (1_u64 << 53) as f64
    }
}

#[test]
fn the_first_numbers_of_neighbouring_events_and_seeds_are_independent() {
    const EVENTS: u32 = 100_000;
    let [one, two] = [1, 2].map(|seed| Streams::new(seed, &[Term::Born]));
    for (other, shift) in [(&one, 1), (&one, 256), (&two, 0), (&two, 1)] {
        let mut counts = [0.0; 256];
        for index in 0..u64::from(EVENTS) {
            let mut pair = [one.of_event(512 * index), other.of_event(512 * index + shift)];
            let [a, b] = pair.each_mut().map(|rng| (rng.next_u64() >> 60) as usize);
            counts[16 * a + b] += 1.0;
        }
        let mean = f64::from(EVENTS) / 256.0;
        let chi2: f64 = counts.iter().map(|count| (count - mean).powi(2) / mean).sum();
        assert!((chi2 - 255.0).abs() < 4.0 * 510.0_f64.sqrt(), "{chi2}");
    }
}

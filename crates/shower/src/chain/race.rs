//! The competition between radiators for the next branching.

use kinematics::numerics::larger;

use crate::MAX_PARTONS;

/// The bits of a key that hold the radiator's slot.
const SLOT_BITS: u64 = MAX_PARTONS.next_power_of_two() as u64 - 1;
const BLOCK: usize = 8;
/// Most events need no more slots than these blocks have.
const FIRST_BLOCKS: usize = 3;
/// A scan of this many blocks costs less than keeping track of their maxima.
const MAX_SCANNED: usize = 16;
/// The scale of a radiator that is out of the race.
pub(crate) const NO_TRIAL: f64 = f64::MIN;

/// Whether a scale is that of a trial, also after it has been in the race.
#[inline(always)]
pub(crate) fn is_trial(scale: f64) -> bool {
    scale > 0.5 * NO_TRIAL
}

/// The ln Q² of the pending trial of each radiator of a system, whatever its family.
///
/// Each family has a range of *slots* here, one for each of its radiators.
/// A *key* is a scale with the slot in its last bits, so that a plain maximum finds the winner without
/// branches. That rounds the scale by less than 4e-12 of its size.
#[derive(Clone, Debug)]
#[repr(C, align(32))]
pub(crate) struct Race {
    first: [[f64; BLOCK]; FIRST_BLOCKS],
    later: LaterKeys,
}

impl Default for Race {
    fn default() -> Self {
        Self { first: [[NO_TRIAL; _]; _], later: LaterKeys::default() }
    }
}

impl Race {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.first = [[NO_TRIAL; _]; _];
        self.later.keys.clear();
        self.later.tiers.clear();
    }

    /// Sets the trial scale of the radiator in a slot.
    #[inline(always)]
    pub(crate) fn enter(&mut self, slot: usize, scale: f64) {
        let key = f64::from_bits(scale.to_bits() & !SLOT_BITS | slot as u64);
        match self.first.as_flattened_mut().get_mut(slot) {
            Some(place) => *place = key,
            None => self.later.set(slot - FIRST_BLOCKS * BLOCK, key),
        }
    }

    /// The slot with the highest trial scale, and that scale, which may be [no trial](is_trial).
    #[inline(always)]
    pub(crate) fn winner(&self) -> (usize, f64) {
        let both = |a: [f64; BLOCK], b: &[f64; BLOCK]| std::array::from_fn(|i| larger(a[i], b[i]));
        let mut best = self.first[1..].iter().fold(self.first[0], both);
        if !self.later.keys.is_empty() {
            best = self.later.top().iter().fold(best, both);
        }
        let best = highest(&best);
        ((best.to_bits() & SLOT_BITS) as usize, best)
    }
}

/// The keys that only large events have.
#[derive(Clone, Debug, Default)]
struct LaterKeys {
    keys: Vec<[f64; BLOCK]>,
    /// Empty but in very large events. Each tier has the highest key of every block in the one before.
    tiers: Vec<Vec<[f64; BLOCK]>>,
}

impl LaterKeys {
    #[inline(never)]
    fn set(&mut self, place: usize, mut key: f64) {
        let mut block = place / BLOCK;
        while block >= self.keys.len() {
            self.keys.push([NO_TRIAL; BLOCK]);
            if self.keys.len() > MAX_SCANNED {
                self.grow_tiers();
            }
        }
        let mut keys = &mut self.keys[block];
        keys[place % BLOCK] = key;
        for tier in &mut self.tiers {
            key = highest(keys);
            keys = &mut tier[block / BLOCK];
            keys[block % BLOCK] = key;
            block /= BLOCK;
        }
    }

    #[cold]
    fn grow_tiers(&mut self) {
        let mut blocks = self.keys.len();
        for tier in &mut self.tiers {
            blocks = blocks.div_ceil(BLOCK);
            tier.resize(blocks, [NO_TRIAL; BLOCK]);
        }
        if blocks > MAX_SCANNED {
            let mut tier = vec![[NO_TRIAL; BLOCK]; blocks.div_ceil(BLOCK)];
            for (key, block) in tier.as_flattened_mut().iter_mut().zip(self.top()) {
                *key = highest(block);
            }
            self.tiers.push(tier);
        }
    }

    #[inline]
    fn top(&self) -> &[[f64; BLOCK]] {
        self.tiers.last().unwrap_or(&self.keys)
    }
}

#[inline(always)]
fn highest(&[a, b, c, d, e, f, g, h]: &[f64; BLOCK]) -> f64 {
    larger(larger(larger(a, e), larger(c, g)), larger(larger(b, f), larger(d, h)))
}

#[test]
fn the_winner_is_the_highest_however_many_run() {
    let (mut race, mut scales) = (Race::default(), Vec::new());
    for count in 1..=MAX_PARTONS {
        scales.push(NO_TRIAL);
        let winner = race.winner().0.min(count - 1);
        for (step, slot) in (3 * count..).zip([winner, count - 1, count / 3]) {
            scales[slot] = (step * 7919 % 100_003) as f64 + 1.0;
            race.enter(slot, scales[slot]);
        }
        let (slot, scale) = race.winner();
        assert_eq!(scales[slot], scales.iter().copied().fold(NO_TRIAL, larger));
        assert!((scale / scales[slot] - 1.0).abs() < 4e-12);
    }
}

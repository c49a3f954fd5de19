//! The competition between radiators for the next branching.

use kinematics::numerics::larger;

use crate::MAX_PARTONS;

/// The bits of a key that hold the radiator's slot.
const SLOT_BITS: u64 = MAX_PARTONS.next_power_of_two() as u64 - 1;
const BLOCK: usize = 8;
/// Most events need no more blocks than this, and then their scan is no loop.
const FEWEST: usize = 3;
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
#[derive(Clone, Debug, Default)]
pub(crate) struct Race {
    /// The scales with the slot in their last bits, so that a plain maximum finds the winner
    /// without branches. That rounds them by less than 4e-12 of their size.
    keys: Vec<[f64; BLOCK]>,
    /// Empty but in large events. Each tier has the highest key of every block in the one before.
    tiers: Vec<Vec<[f64; BLOCK]>>,
}

impl Race {
    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.keys.extend([[NO_TRIAL; BLOCK]; FEWEST]);
        self.tiers.clear();
    }

    /// Makes room for the slots up to this one.
    #[inline(always)]
    pub(crate) fn make_room(&mut self, slot: usize) {
        while slot >= self.keys.len() * BLOCK {
            self.add_block();
        }
    }

    #[inline(never)]
    fn add_block(&mut self) {
        self.keys.push([NO_TRIAL; BLOCK]);
        if self.keys.len() > MAX_SCANNED {
            self.grow_tiers();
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

    /// Sets the trial scale of the radiator in a slot.
    #[inline(always)]
    pub(crate) fn enter(&mut self, slot: usize, scale: f64) {
        self.keys.as_flattened_mut()[slot] = key(slot, scale);
        if !self.tiers.is_empty() {
            self.renew_tiers(slot / BLOCK);
        }
    }

    /// The same for several.
    #[inline(always)]
    pub(crate) fn enter_each(&mut self, trials: &[(usize, f64)]) {
        let keys = self.keys.as_flattened_mut();
        for &(slot, scale) in trials {
            keys[slot] = key(slot, scale);
        }
        if !self.tiers.is_empty() {
            for &(slot, _) in trials {
                self.renew_tiers(slot / BLOCK);
            }
        }
    }

    #[inline(never)]
    fn renew_tiers(&mut self, mut block: usize) {
        let mut key = highest(&self.keys[block]);
        for tier in &mut self.tiers {
            tier[block / BLOCK][block % BLOCK] = key;
            block /= BLOCK;
            key = highest(&tier[block]);
        }
    }

    /// The slot with the highest trial scale, and that scale, which may be [no trial](is_trial).
    #[inline(always)]
    pub(crate) fn winner(&self) -> (usize, f64) {
        let mut best = [NO_TRIAL; BLOCK];
        let mut scan = |blocks: &[[f64; BLOCK]]| {
            for block in blocks {
                best = std::array::from_fn(|i| larger(best[i], block[i]));
            }
        };
        if self.keys.len() == FEWEST {
            scan(&self.keys[..FEWEST]);
        } else {
            scan(self.top());
        }
        let best = highest(&best);
        ((best.to_bits() & SLOT_BITS) as usize, best)
    }
}

#[inline(always)]
fn key(slot: usize, scale: f64) -> f64 {
    f64::from_bits(scale.to_bits() & !SLOT_BITS | slot as u64)
}

#[inline(always)]
fn highest(&[a, b, c, d, e, f, g, h]: &[f64; BLOCK]) -> f64 {
    larger(larger(larger(a, e), larger(c, g)), larger(larger(b, f), larger(d, h)))
}

#[test]
fn the_winner_is_the_highest_however_many_run() {
    let (mut race, mut scales) = (Race::default(), Vec::new());
    for count in 1..=MAX_PARTONS {
        race.make_room(count - 1);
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

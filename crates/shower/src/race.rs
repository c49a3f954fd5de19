//! The competition between antennae for the next branching.

use crate::MAX_PARTONS;
use crate::numerics::larger;

/// The bits of a key that hold the antenna's index.
const INDEX_BITS: u64 = MAX_PARTONS.next_power_of_two() as u64 - 1;
const LANES: usize = 8;
/// A scan of this many blocks costs less than keeping track of their maxima.
const MAX_SCANNED: usize = 16;
/// The scale of an antenna that is out of the race.
pub(crate) const NO_TRIAL: f64 = f64::MIN;

/// The ln Q² of each antenna's pending trial, at the index of its colour end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Race {
    scales: Vec<f64>,
    /// The scales with the index in their last bits, so that a plain maximum finds the winner
    /// without branches. It may swap two trials that are within 1e-10 of each other.
    keys: Vec<[f64; LANES]>,
    /// Empty but in large events. Each tier has the highest key of every block in the one before.
    tiers: Vec<Vec<[f64; LANES]>>,
}

impl Race {
    pub(crate) fn clear(&mut self) {
        self.scales.clear();
        self.keys.clear();
        self.tiers.clear();
    }

    /// Makes room for this many antennae.
    #[inline]
    pub(crate) fn widen(&mut self, antennae: usize) {
        while antennae > self.scales.len() {
            self.scales.extend([NO_TRIAL; LANES]);
            self.keys.push([NO_TRIAL; LANES]);
            if self.keys.len() > MAX_SCANNED {
                self.widen_tiers();
            }
        }
    }

    #[cold]
    fn widen_tiers(&mut self) {
        let mut blocks = self.keys.len();
        for tier in &mut self.tiers {
            blocks = blocks.div_ceil(LANES);
            tier.resize(blocks, [NO_TRIAL; LANES]);
        }
        if blocks > MAX_SCANNED {
            let mut tier = vec![[NO_TRIAL; LANES]; blocks.div_ceil(LANES)];
            for (key, block) in tier.as_flattened_mut().iter_mut().zip(self.top()) {
                *key = highest(block);
            }
            self.tiers.push(tier);
        }
    }

    #[inline]
    fn top(&self) -> &[[f64; LANES]] {
        self.tiers.last().unwrap_or(&self.keys)
    }

    /// Sets an antenna's trial scale.
    #[inline(always)]
    pub(crate) fn enter(&mut self, antenna: usize, scale: f64) {
        self.scales[antenna] = scale;
        self.keys[antenna / LANES][antenna % LANES] =
            f64::from_bits(scale.to_bits() & !INDEX_BITS | antenna as u64);
        if !self.tiers.is_empty() {
            self.renew_tiers(antenna / LANES);
        }
    }

    #[inline(never)]
    fn renew_tiers(&mut self, mut block: usize) {
        let mut key = highest(&self.keys[block]);
        for tier in &mut self.tiers {
            tier[block / LANES][block % LANES] = key;
            block /= LANES;
            key = highest(&tier[block]);
        }
    }

    /// The antenna with the highest trial scale, and that scale.
    #[inline]
    pub(crate) fn winner(&self) -> Option<(usize, f64)> {
        let best = self.top().iter().fold(NO_TRIAL, |best, block| larger(best, highest(block)));
        let antenna = (best.to_bits() & INDEX_BITS) as usize;
        self.scales.get(antenna).filter(|&&scale| scale > NO_TRIAL).map(|&scale| (antenna, scale))
    }
}

#[inline(always)]
fn highest(&[a, b, c, d, e, f, g, h]: &[f64; LANES]) -> f64 {
    let [left, right] =
        [[a, b, c, d], [e, f, g, h]].map(|[a, b, c, d]| larger(larger(a, b), larger(c, d)));
    larger(left, right)
}

#[test]
fn the_winner_is_the_highest_however_many_run() {
    let (mut race, mut scales) = (Race::default(), Vec::new());
    for count in 1..=MAX_PARTONS {
        race.widen(count);
        scales.push(NO_TRIAL);
        let winner = race.winner().map_or(0, |(antenna, _)| antenna);
        for (step, antenna) in (3 * count..).zip([winner, count - 1, count / 3]) {
            scales[antenna] = (step * 7919 % 100_003) as f64 + 1.0;
            race.enter(antenna, scales[antenna]);
        }
        let (antenna, scale) = race.winner().unwrap();
        assert_eq!([scale, scales[antenna]], [scales.iter().copied().fold(NO_TRIAL, larger); 2]);
    }
}

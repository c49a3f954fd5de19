//! The competition between antennae for the next branching.

use crate::MAX_PARTONS;
use crate::numerics::larger;

/// The bits of a key that hold the antenna's index.
const INDEX_BITS: u64 = MAX_PARTONS.next_power_of_two() as u64 - 1;
const LANES: usize = 8;
/// The scale of an antenna that is out of the race.
pub(crate) const NO_TRIAL: f64 = f64::MIN;

/// The ln Q² of each antenna's pending trial, at the index of its colour end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Race {
    scales: Vec<f64>,
    /// The scales with the index in their last bits, so that a plain maximum finds the winner
    /// without branches. It may swap two trials that are within 1e-10 of each other.
    keys: Vec<[f64; LANES]>,
}

impl Race {
    pub(crate) fn clear(&mut self) {
        self.scales.clear();
        self.keys.clear();
    }

    /// Makes room for this many antennae.
    #[inline]
    pub(crate) fn widen(&mut self, antennae: usize) {
        while antennae > self.scales.len() {
            self.scales.extend([NO_TRIAL; LANES]);
            self.keys.push([NO_TRIAL; LANES]);
        }
    }

    /// Sets an antenna's trial scale.
    #[inline(always)]
    pub(crate) fn enter(&mut self, antenna: usize, scale: f64) {
        self.scales[antenna] = scale;
        self.keys[antenna / LANES][antenna % LANES] =
            f64::from_bits(scale.to_bits() & !INDEX_BITS | antenna as u64);
    }

    /// The antenna with the highest trial scale, and that scale.
    #[inline]
    pub(crate) fn winner(&self) -> Option<(usize, f64)> {
        let best = self.keys.iter().fold(NO_TRIAL, |best, &[a, b, c, d, e, f, g, h]| {
            let [left, right] =
                [[a, b, c, d], [e, f, g, h]].map(|[a, b, c, d]| larger(larger(a, b), larger(c, d)));
            larger(best, larger(left, right))
        });
        let antenna = (best.to_bits() & INDEX_BITS) as usize;
        self.scales.get(antenna).filter(|&&scale| scale > NO_TRIAL).map(|&scale| (antenna, scale))
    }
}

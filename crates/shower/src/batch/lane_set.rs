//! Some of the events that advance in step.

use std::ops::{BitAnd, BitOr, Sub};

/// How many events advance in step: one for each bit of a set.
pub(crate) const LANES: usize = u32::BITS as usize;

/// One for each lane.
pub(crate) type PerLane<T> = [T; LANES];

#[allow(clippy::unnecessary_box_returns, reason = "the array is too large for the stack")]
pub(crate) fn for_each_lane<T: Clone>(one: T) -> Box<PerLane<T>> {
    vec![one; LANES].try_into().unwrap_or_else(|_| unreachable!())
}

/// The places of some lanes, which it gives in rising order.
///
/// Whether a trial passes is a toss-up. As a bit in a set, that costs no mispredicted branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LaneSet(u32);

impl LaneSet {
    pub(crate) const ALL: Self = Self(u32::MAX);

    #[inline(always)]
    pub(crate) fn only(place: usize) -> Self {
        Self(1 << place)
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub(crate) fn has_several(self) -> bool {
        self.0 & self.0.wrapping_sub(1) != 0
    }

    /// How many of them come before a place.
    #[inline(always)]
    pub(crate) fn rank(self, place: usize) -> usize {
        (self.0 & !(u32::MAX << place)).count_ones() as usize % LANES
    }

    #[inline(always)]
    pub(crate) fn contains(self, place: usize) -> bool {
        self.0 >> place & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn insert_if(&mut self, place: usize, condition: bool) {
        self.0 |= u32::from(condition) << place;
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, place: usize, is_in: bool) {
        *self = *self - Self::only(place);
        self.insert_if(place, is_in);
    }

    /// Those for which a step, taken in each lane, says yes.
    #[inline(always)]
    pub(crate) fn keep(self, mut step: impl FnMut(usize) -> bool) -> Self {
        let mut kept = Self::default();
        for place in self {
            kept.insert_if(place, step(place));
        }
        kept
    }
}

impl IntoIterator for LaneSet {
    type Item = usize;
    type IntoIter = Places;

    #[inline(always)]
    fn into_iter(self) -> Places {
        Places(self.0)
    }
}

#[derive(Clone)]
pub(crate) struct Places(u32);

impl Iterator for Places {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let place = (self.0 != 0).then_some(self.0.trailing_zeros() as usize % LANES)?;
        self.0 &= self.0 - 1;
        Some(place)
    }
}

impl BitAnd for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

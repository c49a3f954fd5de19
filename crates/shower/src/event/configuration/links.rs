//! Who is whose colour neighbour.

use kinematics::{Flavour, FourMomentum, Parton};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links {
    pub(super) previous: Link,
    pub(super) next: Link,
}

/// An `Option<usize>` in a quarter of its size, so that the events in step stay in the cache.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link(u32);

impl Default for Link {
    fn default() -> Self {
        Self(u32::MAX)
    }
}

impl Link {
    #[inline(always)]
    pub(super) fn to(parton: Option<usize>) -> Self {
        parton.map_or_else(Self::default, |index| Self(index as u32))
    }

    #[inline(always)]
    pub(super) fn get(self) -> Option<usize> {
        (self.0 != u32::MAX).then_some(self.0 as usize)
    }
}

/// A configuration for many look-ups in a row, which then need not load its addresses anew.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(super) partons: &'a [Parton],
    pub(super) links: &'a [Links],
}

impl<'a> View<'a> {
    /// The ends of the antenna with this colour end. If there is none, the second has no momentum.
    #[inline(always)]
    pub(crate) fn antenna(self, a: usize) -> [&'a Parton; 2] {
        const NOTHING: &Parton =
            &Parton::new(Flavour::GLUON, FourMomentum::new(0.0, 0.0, 0.0, 0.0), 0.0);
        [&self.partons[a], self.partons.get(self.links[a].next.0 as usize).unwrap_or(NOTHING)]
    }

    /// A parton between its two neighbours, if it has them.
    #[inline(always)]
    pub(crate) fn around(self, parton: usize) -> Option<[&'a Parton; 3]> {
        let Links { previous, next } = self.links[parton];
        let neighbour = |Link(index)| self.partons.get(index as usize);
        Some([neighbour(previous)?, &self.partons[parton], neighbour(next)?])
    }
}

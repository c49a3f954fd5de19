//! The vocabulary of branchings.

use kinematics::Flavour;
use phasespace::{Azimuth, Invariants, Map, Recoil};

/// An end of an antenna.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// A, which carries the antenna's colour.
    Colour,
    /// B, which carries its anticolour.
    Anticolour,
}

impl End {
    #[inline]
    pub(crate) fn other(self) -> Self {
        if self == Self::Colour { Self::Anticolour } else { Self::Colour }
    }

    /// The point as this end sees it, so that u is always r's invariant with this end.
    #[inline]
    pub fn view(self, point: Invariants) -> Invariants {
        if self == Self::Colour { point } else { point.mirrored() }
    }

    /// A pair that belongs to A and B, with this end's first.
    #[inline]
    pub fn first<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self == Self::Colour { [a, b] } else { [b, a] }
    }
}

/// What an antenna does when it branches.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// It emits a gluon.
    Emission,
    /// The gluon at one end splits into a quark and its antiquark.
    Splitting {
        /// Which end.
        end: End,
        /// The quark.
        quark: Flavour,
        /// The quark's mass.
        mass: f64,
    },
    /// The incoming parton at one end comes from another flavour: a quark from a gluon, or a gluon
    /// from a quark or an antiquark.
    Conversion {
        /// Which end.
        end: End,
        /// What leaves the beam in its place.
        from: Flavour,
    },
    /// Two incoming gluons come from a quark and its antiquark, which also make a final gluon. This
    /// has no pole, and happens only under a hook that can change densities, for the matrix element of
    /// qq̄ → Hg.
    DoubleConversion,
}

impl Channel {
    /// The map for final parents with these masses, and the end that it calls A.
    #[inline]
    pub fn map(self, recoil: Recoil, masses: [f64; 2]) -> (Map, End) {
        match self {
            Self::Splitting { end, mass, .. } => (Map::splitting(mass, end.first(masses)[1]), end),
            _ => (Map::emission(recoil, masses[0], masses[1]), End::Colour),
        }
    }
}

/// One 2 → 3 step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branching {
    /// The indices of the colour neighbours A and B.
    pub ends: [usize; 2],
    /// What happens.
    pub channel: Channel,
    /// Where, with u on the side of A.
    pub point: Invariants,
    /// The angle around the antenna's axis.
    pub azimuth: Azimuth,
}

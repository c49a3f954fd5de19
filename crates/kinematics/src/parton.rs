use crate::{Flavour, FourMomentum};

/// A quark, antiquark or gluon.
///
/// Two partons are colour neighbours, and form an antenna, when the `colour` of the first is the
/// `anticolour` of the second. *Colour order* follows these links: from a quark through its gluons
/// to an antiquark, or once around a ring of gluons.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parton {
    /// The species.
    pub flavour: Flavour,
    /// The four-momentum.
    pub momentum: FourMomentum,
    /// The mass, kept beside the momentum, from which rounding would blur it.
    pub mass: f64,
    /// The colour tag, or 0 for none.
    pub colour: u32,
    /// The anticolour tag, or 0 for none.
    pub anticolour: u32,
}

impl Parton {
    /// A parton without colour tags.
    #[inline]
    pub const fn new(flavour: Flavour, momentum: FourMomentum, mass: f64) -> Self {
        Self { flavour, momentum, mass, colour: 0, anticolour: 0 }
    }

    /// This parton with the given colour tags.
    #[inline]
    pub const fn with_tags(self, colour: u32, anticolour: u32) -> Self {
        Self { colour, anticolour, ..self }
    }
}

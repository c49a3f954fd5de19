use phasespace::Invariants;

/// The colour representation of an antenna's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charge {
    /// That of a quark or a squark, or of their antiparticles.
    Triplet,
    /// That of a gluon or a gluino, which is an end of two antennae.
    Octet,
}

impl Charge {
    /// C for a gluon that is collinear to this end: 2 C_F, or N_c.
    #[inline]
    pub const fn colour_factor(self) -> f64 {
        match self {
            Self::Triplet => 8.0 / 3.0,
            Self::Octet => 3.0,
        }
    }

    /// C for an emission between the ends A and B.
    #[inline]
    pub fn colour_factor_between(ends: [Self; 2], point: Invariants) -> f64 {
        between(ends.map(Self::colour_factor), point)
    }
}

#[inline]
pub(crate) fn between([a, b]: [f64; 2], Invariants { u, v }: Invariants) -> f64 {
    (a * (1.0 - u) + b * (1.0 - v)) / (2.0 - u - v)
}

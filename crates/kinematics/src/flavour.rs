/// A particle species, by its Particle Data Group number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flavour(i32);

impl Flavour {
    /// The electron.
    pub const ELECTRON: Self = Self(11);
    /// The positron.
    pub const POSITRON: Self = Self(-11);
    /// The gluon.
    pub const GLUON: Self = Self(21);
    /// The Z boson, which also stands for the virtual photon that interferes with it.
    pub const Z: Self = Self(23);
    /// The Higgs boson.
    pub const HIGGS: Self = Self(25);

    /// The species with this number: 1 to 6 are d, u, s, c, b, t, and antiparticles are negative.
    #[inline]
    pub const fn from_pdg(number: i32) -> Self {
        Self(number)
    }

    /// The Particle Data Group number.
    #[inline]
    pub const fn pdg(self) -> i32 {
        self.0
    }

    /// Whether this is the gluon.
    #[inline]
    pub const fn is_gluon(self) -> bool {
        self.0 == Self::GLUON.0
    }

    /// Whether this is a quark, and not an antiquark.
    #[inline]
    pub const fn is_quark(self) -> bool {
        matches!(self.0, 1..=6)
    }

    /// Whether this is an antiquark.
    #[inline]
    pub const fn is_antiquark(self) -> bool {
        matches!(self.0, -6..=-1)
    }

    /// Whether this is the gluon, or a quark or antiquark that is lighter than the top.
    #[inline]
    pub const fn is_light_parton(self) -> bool {
        self.is_parton() && self.0.unsigned_abs() != 6
    }

    /// Whether a beam of this species has partons in it, as hadrons and nuclei do.
    #[inline]
    pub const fn is_hadron(self) -> bool {
        self.0.unsigned_abs() > 100
    }

    /// Whether this is a quark, an antiquark or the gluon.
    #[inline]
    pub const fn is_parton(self) -> bool {
        self.is_gluon() || self.is_quark() || self.is_antiquark()
    }
}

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
    /// The photon.
    pub const PHOTON: Self = Self(22);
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

    /// Whether this is a charged lepton or a neutrino, or an antiparticle of one.
    #[inline]
    pub const fn is_lepton(self) -> bool {
        matches!(self.0.unsigned_abs(), 11..=16)
    }

    /// The mass in GeV, if this is a charged lepton.
    #[inline]
    pub const fn lepton_mass(self) -> Option<f64> {
        match self.0.unsigned_abs() {
            11 => Some(0.000_510_998_95),
            13 => Some(0.105_658_375_5),
            15 => Some(1.776_86),
            _ => None,
        }
    }

    /// The electric charge of a quark, a lepton or a W, in units of e. It is 0 for all other species.
    #[inline]
    pub const fn charge(self) -> f64 {
        let of_particle = match self.0.unsigned_abs() {
            1 | 3 | 5 => -1.0 / 3.0,
            2 | 4 | 6 => 2.0 / 3.0,
            11 | 13 | 15 => -1.0,
            24 => 1.0,
            _ => 0.0,
        };
        if self.0 < 0 { -of_particle } else { of_particle }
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

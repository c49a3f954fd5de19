use kinematics::Flavour;

/// Which final particles radiate photons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhotonSources {
    /// Leptons, quarks, tops and W bosons.
    #[default]
    All,
    /// Only leptons.
    Leptons,
}

impl PhotonSources {
    /// Whether a species is among them.
    pub fn contains(self, flavour: Flavour) -> bool {
        flavour.charge() != 0.0 && (self == Self::All || flavour.is_lepton())
    }
}

/// How photons are radiated. Start from the default, and assign to the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Photons {
    /// What radiates them.
    pub sources: PhotonSources,
    /// Whether they split into pairs of those fermions, which then also make the coupling run.
    pub splitting: bool,
    /// The p⊥ at which leptons stop, in GeV. All other charges stop where gluons do.
    pub lepton_cutoff: f64,
}

impl Photons {
    /// Whether a species is theirs to shower: one of their sources, or the photon.
    pub fn showers(self, flavour: Flavour) -> bool {
        flavour == Flavour::PHOTON || self.sources.contains(flavour)
    }
}

impl Default for Photons {
    fn default() -> Self {
        Self { sources: PhotonSources::All, splitting: true, lepton_cutoff: 1e-6 }
    }
}

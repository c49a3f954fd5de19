use crate::Histogram;

/// An upper edge that keeps back-to-back jets in the last bin.
const PAST_PI: f64 = std::f64::consts::PI + 1e-9;

/// A number that can be measured on an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Observable {
    /// The number of final partons.
    Partons,
    /// The number of final quarks and antiquarks.
    Quarks,
    /// 1 − T, with the exact maximum over all axes.
    OneMinusThrust,
    /// The C parameter.
    CParameter,
    /// M²/E² of the heavier thrust hemisphere.
    HeavyJetMass,
    /// The sum of the hemispheres' broadenings.
    TotalBroadening,
    /// The larger of them.
    WideBroadening,
    /// log₁₀ of the Durham distance at which three jets become two.
    Log10Y23,
    /// Likewise from four to three.
    Log10Y34,
    /// Likewise from five to four.
    Log10Y45,
    /// Likewise from six to five.
    Log10Y56,
    /// The boson's transverse momentum.
    ///
    /// The boson is the sum of all colourless particles that the hard process makes, decayed or
    /// not. The W of a top decay is none of them, so that a tt̄ event has no boson. Nor
    /// is a photon that the shower has radiated from a quark.
    BosonPt,
    /// Its log₁₀, if it is above 1 MeV.
    Log10BosonPt,
    /// The boson's rapidity.
    BosonRapidity,
    /// The number of anti-k⊥ jets of radius 0.4 with p⊥ > 20 GeV and |y| < 4.5.
    ///
    /// They are made of all final partons but tops, with four-momenta added.
    Jets,
    /// log₁₀ of the hardest such jet's p⊥.
    Log10Jet1Pt,
    /// That jet's rapidity.
    Jet1Rapidity,
    /// log₁₀ of the second jet's p⊥.
    Log10Jet2Pt,
    /// The azimuth between the two, from 0 to π.
    JetDeltaPhi,
    /// log₁₀ of the scalar sum of the jets' p⊥.
    Log10JetHt,
    /// log₁₀ of the scale √d below which the k⊥ algorithm with radius 0.4 finds a jet.
    Log10Kt01,
    /// Likewise a second one.
    Log10Kt12,
    /// Likewise a third one.
    Log10Kt23,
    /// The mass of the charged lepton of highest p⊥ with the hardest of its antiparticles.
    LeptonPairMass,
    /// The same with all photons within ΔR = 0.1 of either.
    DressedLeptonPairMass,
}

impl Observable {
    /// Every observable of a lepton collider, each at the index that it casts to.
    pub const ALL: [Self; 11] = [
        Self::Partons,
        Self::Quarks,
        Self::OneMinusThrust,
        Self::CParameter,
        Self::HeavyJetMass,
        Self::TotalBroadening,
        Self::WideBroadening,
        Self::Log10Y23,
        Self::Log10Y34,
        Self::Log10Y45,
        Self::Log10Y56,
    ];

    /// Those that suit a hadron collider.
    pub const HADRON_COLLIDER: &[Self] = &[
        Self::Partons,
        Self::Quarks,
        Self::BosonPt,
        Self::Log10BosonPt,
        Self::BosonRapidity,
        Self::Jets,
        Self::Log10Jet1Pt,
        Self::Jet1Rapidity,
        Self::Log10Jet2Pt,
        Self::JetDeltaPhi,
        Self::Log10JetHt,
        Self::Log10Kt01,
        Self::Log10Kt12,
        Self::Log10Kt23,
    ];

    pub(crate) const COUNT: usize = Self::DressedLeptonPairMass as usize + 1;

    /// The observables of both kinds of collider, each once.
    pub fn every() -> impl Iterator<Item = Self> + Clone {
        let others = Self::HADRON_COLLIDER.iter().filter(|its| !Self::ALL.contains(its));
        Self::ALL.into_iter().chain(others.copied()).chain(Self::LEPTON_PAIR)
    }

    /// The name, the label of an axis, the range and the number of bins.
    const fn description(self) -> (&'static str, &'static str, f64, f64, usize) {
        match self {
            Self::Partons => ("partons", "number of partons", 1.5, 41.5, 40),
            Self::Quarks => ("quarks", "number of quarks", -1.0, 13.0, 7),
            Self::OneMinusThrust => ("one_minus_thrust", "1 − T", 0.0, 0.5, 25),
            Self::CParameter => ("c_parameter", "C parameter", 0.0, 1.0, 25),
            Self::HeavyJetMass => ("heavy_jet_mass", "heavy jet mass M²/E²", 0.0, 0.4, 20),
            Self::TotalBroadening => ("total_broadening", "total broadening", 0.0, 0.4, 20),
            Self::WideBroadening => ("wide_broadening", "wide broadening", 0.0, 0.3, 20),
            Self::Log10Y23 => ("log10_y23", "log₁₀ y₂₃", -5.0, -0.4, 23),
            Self::Log10Y34 => ("log10_y34", "log₁₀ y₃₄", -5.6, -0.8, 24),
            Self::Log10Y45 => ("log10_y45", "log₁₀ y₄₅", -6.0, -1.2, 24),
            Self::Log10Y56 => ("log10_y56", "log₁₀ y₅₆", -6.0, -1.2, 24),
            Self::BosonPt => ("boson_pt", "boson p⊥ / GeV", 0.0, 100.0, 50),
            Self::Log10BosonPt => ("log10_boson_pt", "log₁₀ (boson p⊥ / GeV)", -0.5, 3.0, 35),
            Self::BosonRapidity => ("boson_rapidity", "boson rapidity", -5.0, 5.0, 25),
            Self::Jets => ("jets", "number of jets above 20 GeV", -0.5, 9.5, 10),
            Self::Log10Jet1Pt => ("log10_jet1_pt", "log₁₀ (first jet p⊥ / GeV)", 1.3, 3.3, 20),
            Self::Jet1Rapidity => ("jet1_rapidity", "first jet rapidity", -4.5, 4.5, 18),
            Self::Log10Jet2Pt => ("log10_jet2_pt", "log₁₀ (second jet p⊥ / GeV)", 1.3, 3.3, 20),
            Self::JetDeltaPhi => ("jet_delta_phi", "Δφ of the first two jets", 0.0, PAST_PI, 16),
            Self::Log10JetHt => ("log10_jet_ht", "log₁₀ (Σ jet p⊥ / GeV)", 1.3, 3.7, 24),
            Self::Log10Kt01 => ("log10_kt01", "log₁₀ (√d₀₁ / GeV)", -0.4, 3.2, 36),
            Self::Log10Kt12 => ("log10_kt12", "log₁₀ (√d₁₂ / GeV)", -0.4, 3.2, 36),
            Self::Log10Kt23 => ("log10_kt23", "log₁₀ (√d₂₃ / GeV)", -0.4, 2.6, 30),
            Self::LeptonPairMass => {
                ("lepton_pair_mass", "bare lepton pair mass / GeV", 60.0, 120.0, 60)
            }
            Self::DressedLeptonPairMass => {
                ("dressed_lepton_pair_mass", "dressed lepton pair mass / GeV", 60.0, 120.0, 60)
            }
        }
    }

    /// The name in cards and results.
    pub const fn name(self) -> &'static str {
        self.description().0
    }

    /// The observable of this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::every().find(|observable| observable.name() == name)
    }

    /// The label of an axis.
    pub const fn label(self) -> &'static str {
        self.description().1
    }

    /// An empty histogram with the default binning.
    pub fn histogram(self) -> Histogram {
        let (_, _, low, high, bins) = self.description();
        Histogram::unchecked(low, high, bins)
    }

    /// Likewise for a hadron collider, whose events can have no parton, or an odd number of quarks.
    pub fn hadron_collider_histogram(self) -> Histogram {
        match self {
            Self::Partons => Histogram::unchecked(-0.5, 79.5, 80),
            Self::Quarks => Histogram::unchecked(-0.5, 19.5, 20),
            _ => self.histogram(),
        }
    }
}

use crate::Histogram;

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
}

impl Observable {
    /// Every observable, each at the index that it casts to.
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
        }
    }

    /// The name in cards and results.
    pub const fn name(self) -> &'static str {
        self.description().0
    }

    /// The observable of this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|observable| observable.name() == name)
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
}

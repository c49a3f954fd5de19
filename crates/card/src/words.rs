//! The words of a card, and the enums that they stand for.

use matching::{MAX_EXTRA_PARTONS, PowhegDecays, Term};
use observables::Observable;
use phasespace::{Recoil, Variable};
use shower::{ColouredResonances, InitialRecoil, Method, Restart, Scale, ShowerKind};

use crate::types::Word;

macro_rules! words {
    ($($Enum:ty { $first:literal => $First:ident $(, $word:literal => $Variant:ident)* $(,)? })+) => {$(
        impl Word for $Enum {
            const CHOICES: &str = concat!($first $(, " | ", $word)*);

            fn all() -> Vec<(String, Self)> {
                vec![($first.into(), Self::$First) $(, ($word.into(), Self::$Variant))*]
            }
        }
    )+};
}

words! {
    ProcessKind { "h-gg" => HiggsDecay, "ee-qq" => Annihilation, "pp-z" => DrellYan, "pp-w" => ChargedDrellYan, "pp-h" => GluonFusion, "lhe" => File }
    StartAt { "auto" => Auto, "scalup" => Scalup, "phase-space" => PhaseSpace, "powheg" => Powheg }
    PowhegDecays { "none" => None, "hardest" => Hardest, "each" => Each }
    MergingMethod { "none" => None, "ckkw-l" => CkkwL }
    ShowerKind { "global" => Global, "sector" => Sector, "nll" => Nll }
    Variable { "pt" => Pt, "mass" => Mass }
    Recoil { "ariadne" => Ariadne, "longitudinal" => Longitudinal, "antenna" => Antenna }
    Restart { "history" => History, "markov" => Markov }
    Method { "overestimate" => Overestimate, "table" => Table }
    ColouredResonances { "all" => All, "decays" => Decays, "none" => None }
    PhotonsFrom { "none" => None, "leptons" => Leptons, "all" => All }
    InitialRecoil { "global" => Global, "local" => Local }
    Scale { "evolution" => Evolution, "antenna-mass" => AntennaMass }
    MatchingMethod { "additive" => Additive, "unitary" => Unitary }
    RegulatorKind { "cut" => Cut, "sudakov" => Sudakov }
}

/// Where the hard events come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProcessKind {
    /// H → gg.
    #[default]
    HiggsDecay,
    /// e⁺e⁻ → qq̄.
    Annihilation,
    /// pp → γ*/Z → μ⁺μ⁻.
    DrellYan,
    /// pp → H, from two gluons.
    GluonFusion,
    /// Les Houches files.
    File,
    /// pp → W → μν.
    ChargedDrellYan,
}

/// Where the shower of a file's event starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartAt {
    /// At the event's scale, but decays fill their phase space. A file from POWHEG gets its veto.
    #[default]
    Auto,
    /// At the event's scale.
    Scalup,
    /// At the edge of phase space.
    PhaseSpace,
    /// There too, with a veto on what is harder than the event's scale.
    Powheg,
}

/// Which final particles radiate photons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhotonsFrom {
    /// None do.
    #[default]
    None,
    /// Leptons.
    Leptons,
    /// Leptons, quarks, tops and W bosons.
    All,
}

/// How files with different numbers of partons become one sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MergingMethod {
    /// They do not.
    #[default]
    None,
    /// By a [`matching::Merging`].
    CkkwL,
}

/// How matrix elements enter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchingMethod {
    /// As the paper's terms, which add what the shower misses.
    #[default]
    Additive,
    /// As corrections to the shower's own branchings.
    Unitary,
}

/// Which [`matching::Regulator`] the terms beyond the first have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegulatorKind {
    /// A cut at `matching.cut`.
    #[default]
    Cut,
    /// A Sudakov factor.
    Sudakov,
}

/// An entry of `analysis.observables`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measured {
    /// The histogram of an observable.
    Histogram(Observable),
    /// The jet rates at `analysis.y_cuts`.
    JetRates,
}

impl Word for Measured {
    fn all() -> Vec<(String, Self)> {
        let histograms = Observable::every().map(|it| (it.name().into(), Self::Histogram(it)));
        histograms.chain([("jet_rates".into(), Self::JetRates)]).collect()
    }
}

impl Word for Term {
    fn all() -> Vec<(String, Self)> {
        let terms = Self::up_to(MAX_EXTRA_PARTONS, true);
        terms.into_iter().map(|term| (term.to_string(), term)).collect()
    }
}

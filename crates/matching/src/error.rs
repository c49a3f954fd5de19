use thiserror::Error;

use crate::MAX_EXTRA_PARTONS;

/// Why a process or its matching was refused.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum MatchingError {
    /// An energy, a scale or a cross section is out of range.
    #[error("the {name} must be positive and finite, not {value}")]
    NotPositive {
        /// Which one.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// The energy is below every flavour's threshold.
    #[error("no flavour is open: {0} GeV is not above twice the mass of any of them")]
    NoOpenFlavour(f64),
    /// No term of that name exists.
    #[error("`{0}` is not a term: use born, virtual, or real-1 to real-{MAX_EXTRA_PARTONS}")]
    UnknownTerm(String),
    /// The list of terms is empty.
    #[error("there is no term to generate")]
    NoTerms,
    /// A term beyond the first needs the Markov restart.
    #[error(
        "matching beyond one extra parton needs the markov restart, because its subtraction assumes \
         that a configuration evolves from the same scale however it was reached"
    )]
    NeedsMarkovRestart,
    /// A K factor needs [`Process::total_correction`](crate::Process::total_correction).
    #[error("the process does not give its next-to-leading-order total")]
    NoTotal,
    /// Three jets at one loop do not go with a setting.
    #[error("three jets cannot be matched at one loop: {0}")]
    OneLoop(&'static str),
    /// A K factor would count the other terms twice.
    #[error("a K factor goes with the Born term alone")]
    KFactorWithTerms,
    /// A process gave a matrix element that is not a number.
    #[error("the {0} term is not finite: check the matrix elements of the process")]
    NotFinite(crate::Term),
    /// The boson cannot have this mass.
    #[error(
        "the mass range from {low} to {high} GeV must rise, and start between twice the muon's \
         mass and the collider's energy of {energy} GeV"
    )]
    MassRange {
        /// The lowest mass.
        low: f64,
        /// The highest.
        high: f64,
        /// The collider's energy.
        energy: f64,
    },
    /// The collider cannot make the Higgs boson.
    #[error("the Higgs mass of {mass} GeV must be below the collider's energy of {energy} GeV")]
    HiggsTooHeavy {
        /// The Higgs mass.
        mass: f64,
        /// The collider's energy.
        energy: f64,
    },
    /// Too few or too many flavours collide.
    #[error("the number of incoming flavours must be from 1 to 5, not {0}")]
    IncomingFlavours(usize),
    /// The parton densities are another particle's.
    #[error("the parton densities are those of particle {0}, and not the proton's")]
    NotProtons(i32),
    /// The parton densities do not reach the hard process.
    #[error(
        "the factorisation scale of {scale} GeV is outside the parton densities, which go from \
         {low} to {high} GeV"
    )]
    ScaleOffGrid {
        /// The scale of the lowest mass.
        scale: f64,
        /// The grid's lowest scale.
        low: f64,
        /// Its highest.
        high: f64,
    },
    /// A variation has a flavour where the central events have none to reweight.
    #[error(
        "a higher factorisation scale cannot be a weight, because it brings in a quark that has \
         no density below {0} GeV: raise the lowest mass, or let fewer flavours collide"
    )]
    VariationCrossesThreshold(f64),
    /// The quadrature of the Born cross section does not converge.
    #[error("the Born cross section varies too fast to be integrated: is the Z far too narrow?")]
    NoConvergence,
    /// An event does not suit the merging.
    #[error("it cannot be merged: {0}")]
    Merging(&'static str),
    /// An event is beyond the highest sample of a merging.
    #[error("it has {extra_partons} extra partons, and the merging takes {most} at most")]
    TooManyPartons {
        /// Those of the event.
        extra_partons: usize,
        /// Those of the highest sample.
        most: usize,
    },
    /// The shower's settings are out of range.
    #[error(transparent)]
    Shower(#[from] shower::ShowerError),
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, MatchingError> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(MatchingError::NotPositive { name, value })
    }
}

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
    /// A process gave a matrix element that is not a number.
    #[error("the {0} term is not finite: check the matrix elements of the process")]
    NotFinite(crate::Term),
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

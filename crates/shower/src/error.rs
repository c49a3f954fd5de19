use phasespace::Invariants;
use thiserror::Error;

use crate::{MAX_MASS_OVER_CUTOFF, MAX_PARTONS};

/// Why a shower could not be set up, or an event could not be showered.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum ShowerError {
    /// A setting is out of range.
    #[error("the {name} cannot be {value}")]
    Setting {
        /// Which one.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// A setting does not go with initial-state radiation.
    #[error(
        "incoming partons cannot radiate with {0}: their global antennae follow the densities down in p⊥"
    )]
    NoInitialState(&'static str),
    /// The settings do not go together, or not with this event.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The Sudakov exponent could not be tabulated.
    #[error(transparent)]
    Table(#[from] sudakov::TableError),
    /// A particle of the event cannot be showered.
    #[error("particle {} {problem}", index + 1)]
    Particle {
        /// Its index in the event.
        index: usize,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// An antenna is beyond [`MAX_MASS_OVER_CUTOFF`].
    #[error("an antenna of {0} GeV is more than {MAX_MASS_OVER_CUTOFF:e} times the cutoff")]
    TooHeavy(f64),
    /// The event grew beyond [`MAX_PARTONS`].
    #[error("an event has more than {MAX_PARTONS} partons: raise the cutoff or lower the coupling")]
    TooManyPartons,
    /// A veto would have been wrong.
    #[error(
        "a trial branching has the acceptance probability {probability}, outside 0 to 1, at \
         y_ar = {:e}, y_rb = {:e}; with massive quarks, negative finite terms can cause this",
        place.u, place.v
    )]
    Acceptance {
        /// The probability.
        probability: f64,
        /// The trial branching.
        place: Invariants,
    },
}

//! What the shower says about an event.

use kinematics::Flavour;

/// What happened while an event was showered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Accepted branchings.
    pub branchings: usize,
    /// Trial branchings that won the competition, accepted or not.
    pub trials: usize,
    /// Colour lines that could not radiate, because they end in a junction, or on a heavy particle
    /// that the settings keep silent.
    pub silent_antennae: usize,
    /// Decays whose first gluon was to follow [its matrix element](crate::Settings::match_decays).
    pub matched_decays: usize,
    /// Trials whose probability was above 1. The event's weights make up for each.
    pub overshoots: usize,
}

/// The shower that one of an event's systems has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    /// The resonance whose decay it is, or `None` for the hard process.
    pub mother: Option<Flavour>,
    /// `None` if it has the shower that the settings name. Otherwise it has the global one, and
    /// this says what the other cannot take, as in "brings colour into a decay or collision, and …".
    pub obstacle: Option<&'static str>,
}

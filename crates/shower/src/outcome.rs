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
    /// Trials whose probability was above 1. The event's weights make up for each.
    pub overshoots: usize,
}

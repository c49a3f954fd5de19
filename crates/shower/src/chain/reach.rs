//! How far a hook acts.

/// Which trials a [`Hook`](crate::Hook) or a [`Correction`](crate::Correction) sees, and how many it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The headroom: a factor on the number of trials, which makes room for a larger density. It is
    /// at least 1. A trial that is likelier still is an [overshoot](crate::Outcome::overshoots).
    pub widening: f64,
    /// The floor: the Q² of the evolution variable below which it does not act.
    pub(crate) floor2: f64,
    pub(crate) only_vetoes: bool,
    /// Whether it is that of a correction's ratios, which are to the antenna functions.
    pub(crate) has_ratios: bool,
}

impl Reach {
    /// All the branchings that the system has left, for a hook that changes no density. It is not asked
    /// about that system again, and need not be shown the trials that the shower itself vetoes.
    pub const VETO: Self =
        Self { widening: 1.0, floor2: 0.0, only_vetoes: true, has_ratios: false };

    /// All trials, with this headroom.
    pub fn new(widening: f64) -> Self {
        Self { widening, floor2: 0.0, only_vetoes: false, has_ratios: false }
    }

    /// The same for the trials above a floor in the Q² of the evolution variable.
    pub fn down_to(self, floor2: f64) -> Self {
        Self { floor2, ..self }
    }
}

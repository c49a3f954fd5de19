use std::fmt;

/// The most extra partons that can be matched.
pub const MAX_EXTRA_PARTONS: usize = amplitudes::MAX_PARTONS - 2;

/// One sample of a matched prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Term {
    /// The Born process.
    Born,
    /// Its one-loop correction, plus the integral of the shower's first branching.
    Virtual,
    /// The tree-level matrix element with this many extra partons, less what the shower makes of it.
    Real(usize),
}

impl Term {
    /// Every term of a prediction matched to `extra_partons` at tree level, and perhaps at one loop.
    pub fn up_to(extra_partons: usize, one_loop: bool) -> Vec<Self> {
        let two_partons = [Self::Born].into_iter().chain(one_loop.then_some(Self::Virtual));
        two_partons.chain((1..=extra_partons).map(Self::Real)).collect()
    }

    /// The partons beyond the Born ones.
    pub fn extra_partons(self) -> usize {
        if let Self::Real(count) = self { count } else { 0 }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Born => formatter.pad("born"),
            Self::Virtual => formatter.pad("virtual"),
            Self::Real(count) => formatter.pad(&format!("real-{count}")),
        }
    }
}

/// The part that a term has in a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The term.
    pub term: Term,
    /// Its fraction of the events, which is 0 if it vanishes and another does not. Times the mean
    /// weight of its events, this gives its integral.
    pub fraction: f64,
    /// A relative error common to all its weights, from the integral that unweighting needs.
    pub normalisation_error: f64,
}

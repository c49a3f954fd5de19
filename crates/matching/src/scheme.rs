use std::fmt;
use std::str::FromStr;

use crate::MatchingError;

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

impl FromStr for Term {
    type Err = MatchingError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut terms = Self::up_to(MAX_EXTRA_PARTONS, true).into_iter();
        terms
            .find(|term| term.to_string() == name)
            .ok_or_else(|| MatchingError::UnknownTerm(name.into()))
    }
}

/// What tames the subleading logarithms that are left in the terms beyond the first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Regulator {
    /// The terms end where any clustering has a type I scale below this, in GeV.
    Cut(f64),
    /// The terms are damped by the Born antennae's double-logarithmic Sudakov factor, down to the
    /// smallest type I scale among the clusterings.
    Sudakov,
}

/// Which terms to generate, and how. Start from [`Scheme::new`], and assign to the fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scheme {
    /// The terms.
    pub terms: Vec<Term>,
    /// The scale of the coupling in the terms, over the energy.
    pub factor: f64,
    /// That factor in each of the shower's variations. Those past its end use `factor`.
    pub varied_factors: Vec<f64>,
    /// The regulator, or `None` for a cut at a tenth of the energy.
    pub regulator: Option<Regulator>,
}

impl Scheme {
    /// These terms, with their coupling at the energy of the process.
    pub fn new(terms: Vec<Term>) -> Self {
        Self { terms, factor: 1.0, varied_factors: Vec::new(), regulator: None }
    }
}

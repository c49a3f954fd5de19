use std::str::FromStr;

use crate::MatchingError;
use crate::term::{MAX_EXTRA_PARTONS, Term};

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
    /// Whether Born events carry the whole next-to-leading-order total, as unitary matching needs.
    pub k_factor: bool,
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
        Self { terms, k_factor: false, factor: 1.0, varied_factors: Vec::new(), regulator: None }
    }
}

//! How a variation differs from the central radiation.

use antenna::{FiniteTerms, Kind};

use crate::Radiation;
use crate::coupling::BranchingCoupling;

/// What is as in the central radiation is `None`, and costs nothing.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(crate) coupling: Option<BranchingCoupling>,
    pub(crate) finite_terms: Option<[FiniteTerms; 4]>,
}

impl Variation {
    pub(crate) fn new(varied: &Radiation, central: &Radiation) -> Self {
        let finite_terms = || Kind::ALL.map(|kind| *varied.antennae.of(kind).finite_terms());
        Self {
            coupling: Some(BranchingCoupling::new(varied))
                .filter(|its| *its != BranchingCoupling::new(central)),
            finite_terms: (varied.antennae != central.antennae).then(finite_terms),
        }
    }
}

//! The central radiation, and how each variation differs from it.

use antenna::{FiniteTerms, Kind};

use crate::coupling::BranchingCoupling;
use crate::{Radiation, Settings};

/// The least factor by which trials outnumber branchings when there are variations. A vetoed trial
/// weighs (1 − p′)/(1 − p), which would be wild if the probability p came close to 1.
pub(crate) const HEADROOM: f64 = 2.0;

/// What is as in the central radiation is `None`, and costs nothing.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(crate) coupling: Option<BranchingCoupling>,
    pub(crate) finite_terms: Option<[FiniteTerms; 4]>,
    /// The logarithm of the squared factor on the scale of the parton densities.
    pub(crate) shift: Option<f64>,
}

impl Variation {
    pub(crate) fn new(varied: &Radiation, central: &Radiation) -> Self {
        let finite_terms = || Kind::ALL.map(|kind| *varied.antennae.of(kind).finite_terms());
        Self {
            coupling: Some(BranchingCoupling::new(varied))
                .filter(|its| *its != BranchingCoupling::new(central)),
            finite_terms: (varied.antennae != central.antennae).then(finite_terms),
            shift: Some(shift(varied)).filter(|&its| its != shift(central)),
        }
    }
}

fn shift(radiation: &Radiation) -> f64 {
    2.0 * radiation.pdf_factor.ln()
}

/// The central choices and the variations, which the trials must all cover.
#[derive(Clone, Debug)]
pub(crate) struct Radiations {
    pub(crate) coupling: BranchingCoupling,
    pub(crate) shift: f64,
    pub(crate) variations: Vec<Variation>,
}

impl Radiations {
    pub(crate) fn new(Settings { radiation, variations, .. }: &Settings) -> Self {
        Self {
            coupling: BranchingCoupling::new(radiation),
            shift: shift(radiation),
            variations: variations.iter().map(|varied| Variation::new(varied, radiation)).collect(),
        }
    }

    /// A coupling that will do for the trials at this ln Q² and above.
    pub(crate) fn trial_coupling(&self, scale: f64, log_s: f64) -> f64 {
        let headroom = if self.variations.is_empty() { 1.0 } else { HEADROOM };
        let varied = self.variations.iter().filter_map(|its| Some(its.coupling?.at(scale, log_s)));
        varied.fold(headroom * self.coupling.at(scale, log_s), f64::max)
    }
}

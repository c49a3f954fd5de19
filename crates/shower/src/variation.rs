//! The central radiation, and how each variation differs from it.

use antenna::{FiniteTerms, Kind};

use crate::coupling::BranchingCoupling;
use crate::numerics::larger;
use crate::odds::Odds;
use crate::{Radiation, Settings};

/// The least factor by which trials outnumber branchings when there are variations. A vetoed trial
/// weighs (1 − p′)/(1 − p), which would be wild if the probability p came close to 1. A smaller
/// factor loses more effective events than it saves time.
pub(crate) const HEADROOM: f64 = 2.0;

/// What is as in the central radiation is `None`, and costs nothing.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(crate) coupling: Option<BranchingCoupling>,
    /// What it adds to the finite terms of each kind of antenna.
    pub(crate) finite_terms: Option<[FiniteTerms; 4]>,
    /// The logarithm of the squared factor on the scale of the parton densities.
    pub(crate) shift: Option<f64>,
}

impl Variation {
    pub(crate) fn new(varied: &Radiation, central: &Radiation) -> Self {
        let excess = |kind| {
            let [its, usual] = [varied, central].map(|it| *it.antennae.of(kind).finite_terms());
            FiniteTerms {
                c00: its.c00 - usual.c00,
                c10: its.c10 - usual.c10,
                c01: its.c01 - usual.c01,
                c20: its.c20 - usual.c20,
                c11: its.c11 - usual.c11,
                c02: its.c02 - usual.c02,
            }
        };
        Self {
            coupling: Some(BranchingCoupling::new(varied))
                .filter(|its| *its != BranchingCoupling::new(central)),
            finite_terms: (varied.antennae != central.antennae).then(|| Kind::ALL.map(excess)),
            shift: Some(shift(varied)).filter(|&its| its != shift(central)),
        }
    }

    /// A trial's density with these finite terms.
    #[inline]
    pub(crate) fn density(&self, odds: &Odds) -> f64 {
        let both = self.finite_terms.as_ref().zip(odds.finite_terms);
        odds.density
            + both.map_or(0.0, |(excess, (kind, factor))| {
                factor * excess[kind as usize].value(odds.point)
            })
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
        self.trial_couplings([scale], log_s)[0]
    }

    /// The same at several scales.
    #[inline(always)]
    pub(crate) fn trial_couplings<const N: usize>(&self, scales: [f64; N], log_s: f64) -> [f64; N] {
        let headroom = if self.variations.is_empty() { 1.0 } else { HEADROOM };
        let mut highest =
            self.coupling.at_each(scales, [log_s; N]).map(|alpha_s| headroom * alpha_s);
        for coupling in self.variations.iter().filter_map(|its| its.coupling.as_ref()) {
            let varied = coupling.at_each(scales, [log_s; N]);
            highest = std::array::from_fn(|i| larger(highest[i], varied[i]));
        }
        highest
    }
}

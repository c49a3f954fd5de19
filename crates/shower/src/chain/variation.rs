//! The central radiation, and how each variation differs from it.

use antenna::{FiniteTerms, Kind};
use kinematics::numerics::larger;
use phasespace::Invariants;

use super::coupling::BranchingCoupling;
use super::trial::Trial;
use crate::{CrossedTerms, Radiation, Scale, Settings};

/// The least factor by which trials outnumber branchings when there are variations. A vetoed trial
/// weighs (1 − p′)/(1 − p), which would be wild if the probability p came close to 1. A smaller
/// factor loses more effective events than it saves time.
pub(crate) const HEADROOM: f64 = 2.0;

/// What is as in the central radiation is `None`, and costs nothing.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(crate) coupling: Option<BranchingCoupling>,
    /// What it adds to the finite terms of each kind of final-final antenna.
    pub(crate) finite_terms: Option<[FiniteTerms; 4]>,
    /// Its own finite terms for the other antennae.
    pub(crate) crossed_terms: Option<CrossedTerms>,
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
            crossed_terms: Some(varied.crossed_terms).filter(|its| *its != central.crossed_terms),
            shift: Some(shift(varied)).filter(|&its| its != shift(central)),
        }
    }

    /// The same variation of a trial whose antenna function has been replaced.
    pub(crate) fn without_finite_terms(&self) -> Self {
        Self { finite_terms: None, crossed_terms: None, ..*self }
    }

    /// The coupling of a trial, whose central one is `alpha_s`.
    #[inline(always)]
    pub(crate) fn alpha_s(&self, trial: &Trial, alpha_s: f64) -> f64 {
        self.coupling.as_ref().map_or(alpha_s, |its| its.at(trial.scale, trial.log_s))
    }

    /// A trial's density with these final-final finite terms.
    #[inline(always)]
    pub(crate) fn density(&self, trial: &Trial) -> f64 {
        let added = trial.finite_terms.map_or(0.0, |terms| self.added_density(terms, trial.point));
        trial.density + added
    }

    /// What these finite terms add to the density of an antenna of this kind, eq. (48).
    #[inline(always)]
    pub(crate) fn added_density(&self, (kind, factor): (Kind, f64), point: Invariants) -> f64 {
        self.finite_terms.as_ref().map_or(0.0, |excess| factor * excess[kind as usize].value(point))
    }
}

fn shift(radiation: &Radiation) -> f64 {
    2.0 * radiation.pdf_factor.ln()
}

/// The central choices and the variations, for all of which the trials must do.
#[derive(Clone, Debug)]
pub(crate) struct Radiations {
    pub(crate) coupling: BranchingCoupling,
    pub(crate) shift: f64,
    pub(crate) variations: Vec<Variation>,
    /// Whether any of the couplings depends on the s of an antenna.
    pub(crate) follows_antenna_mass: bool,
}

impl Radiations {
    pub(crate) fn new(settings @ Settings { radiation, variations, .. }: &Settings) -> Self {
        Self {
            coupling: BranchingCoupling::new(radiation),
            shift: shift(radiation),
            follows_antenna_mass: settings.radiations().any(|its| its.scale != Scale::Evolution),
            variations: variations.iter().map(|varied| Variation::new(varied, radiation)).collect(),
        }
    }

    /// A coupling that will do for the trials at this ln Q² and above.
    #[inline]
    pub(crate) fn trial_coupling(&self, scale: f64, log_s: f64) -> f64 {
        let headroom = if self.variations.is_empty() { 1.0 } else { HEADROOM };
        let varied = self.variations.iter().filter_map(|its| its.coupling.as_ref());
        let central = headroom * self.coupling.at(scale, log_s);
        varied.map(|coupling| coupling.at(scale, log_s)).fold(central, larger)
    }
}

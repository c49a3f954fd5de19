//! The matching terms: matrix elements, less what the shower makes of the ones below.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use antenna::Kind;
use kinematics::Parton;
use phasespace::{Invariants, Variable};
use shower::{Origin, Radiation, Settings, ShowerError, ShowerKind};
use smallvec::{SmallVec, smallvec};

use crate::error::positive;
use crate::history::{History, Setup};
use crate::{MatchingError, Process, Regulator, Scheme, Term};

/// A difference this small, over the matrix element, is rounding: the shower is exact there.
const CANCELLATION: f64 = 1e-11;

/// A number for the central prediction, and one for each variation.
pub(super) type Weights = SmallVec<[f64; 4]>;

/// The central prediction or a variation.
struct Prediction {
    radiation: Radiation,
    /// The hard scale at which its terms take the coupling, and the coupling there.
    mu: f64,
    alpha_s: f64,
}

/// The terms that match a shower to a process.
pub(crate) struct Subtraction {
    pub(crate) setup: Setup,
    pub(super) regulator: Regulator,
    predictions: Vec<Prediction>,
}

impl Subtraction {
    pub(crate) fn new(
        process: Arc<dyn Process>,
        origin: Origin,
        shower: &Settings,
        scheme: &Scheme,
    ) -> Result<Self, MatchingError> {
        shower.check()?;
        if shower.kind != ShowerKind::Global && scheme.terms.iter().any(|&term| term != Term::Born)
        {
            let reason =
                "the additive terms subtract the global shower: match others by the unitary method";
            return Err(ShowerError::Unsupported(reason).into());
        }
        let factors = [scheme.factor].into_iter().chain(scheme.varied_factors.iter().copied());
        let factors = factors.chain(std::iter::repeat(scheme.factor));
        let predictions = shower.radiations().zip(factors).map(|(&radiation, factor)| {
            let mu = positive("scale of the matching terms", factor * process.energy())?;
            // Fixed-order results are in MS-bar, and CMW differs from it only at the next order.
            let alpha_s = radiation.coupling.with_cmw(false).at(mu * mu);
            Ok(Prediction { radiation, mu, alpha_s })
        });
        let predictions = predictions.collect::<Result<_, MatchingError>>()?;
        let regulator = scheme.regulator.unwrap_or(Regulator::Cut(0.1 * process.energy()));
        let cut = match regulator {
            Regulator::Cut(cut) => positive("matching cut", cut)?,
            Regulator::Sudakov => 0.0,
        };
        let extra_partons = scheme.terms.iter().map(|term| term.extra_partons()).max().unwrap_or(0);
        let setup = Setup { process, origin, shower: shower.clone(), extra_partons, cut };
        Ok(Self { setup, regulator, predictions })
    }

    /// The central coupling of the terms.
    pub(crate) fn alpha_s(&self) -> f64 {
        self.predictions[0].alpha_s
    }

    /// The one-loop term over the Born one, eq. (27). For H → gg it is eq. (59), less its leading 1.
    pub(crate) fn one_loop(&self, born: &[Parton; 2]) -> impl Iterator<Item = f64> {
        self.predictions.iter().map(move |Prediction { radiation, mu, alpha_s }| {
            let finite = radiation.antennae.of(self.born_kind()).finite_terms().massive_integral(
                2.0 * born[0].momentum.dot(born[1].momentum),
                born.map(|parton| parton.mass),
            );
            let integrated = 0.5 * self.born_colour_factors() * finite;
            alpha_s / TAU * (self.setup.process.one_loop(born, *mu) + integrated)
        })
    }

    /// The next-to-leading-order total over the Born one.
    pub(crate) fn k_factors(&self) -> Result<Vec<f64>, MatchingError> {
        let k_factor = |&Prediction { mu, alpha_s, .. }| {
            let correction =
                self.setup.process.total_correction(mu).ok_or(MatchingError::NoTotal)?;
            positive("next-to-leading-order total", 1.0 + alpha_s / TAU * correction)
        };
        self.predictions.iter().map(k_factor).collect()
    }

    /// The real term at a configuration: eq. (23) for one extra parton, which for H → ggg comes to
    /// eq. (60), and eq. (31) for more.
    pub(super) fn real(&self, history: &History) -> Weights {
        self.with_couplings(history, self.remainder(history, &self.shower_density(history)))
    }

    /// The real term plus the shower's expansion.
    pub(super) fn total(&self, history: &History) -> Weights {
        self.with_couplings(history, self.matched_density(history))
    }

    /// Multiplies by g_s² for each extra parton.
    fn with_couplings(&self, history: &History, mut term: Weights) -> Weights {
        for (value, Prediction { alpha_s, .. }) in term.iter_mut().zip(&self.predictions) {
            *value *= (0..history.extra_partons()).map(|_| 4.0 * PI * alpha_s).product::<f64>();
        }
        term
    }

    /// Δ̃ (M − S) of eq. (31) with g_s = 1, given the `shower` density S.
    fn remainder(&self, history: &History, shower: &[f64]) -> Weights {
        let Some(matrix_element) = history.matched_matrix_element() else {
            return smallvec![0.0; shower.len()];
        };
        let mut double_logarithm = 0.0;
        if self.regulator == Regulator::Sudakov && history.extra_partons() > 1 {
            let energy = self.setup.process.energy();
            let log = (energy.powi(2) / history.smallest_scale2(Variable::Pt)).ln();
            double_logarithm = self.born_colour_factors() / (4.0 * PI) * log * log;
        }
        let remainder = |(shower, Prediction { alpha_s, .. }): (&f64, &Prediction)| {
            let difference = matrix_element - shower;
            let is_rounding = difference.abs() < CANCELLATION * matrix_element;
            if is_rounding { 0.0 } else { difference * (-alpha_s * double_logarithm).exp() }
        };
        shower.iter().zip(&self.predictions).map(remainder).collect()
    }

    /// S of eqs. (20) and (28) with g_s = 1: the density with which the shower makes a configuration
    /// in one ordered branching of a matched one.
    fn shower_density(&self, history: &History) -> Weights {
        let mut density = smallvec![0.0; self.predictions.len()];
        for step in history.shower_steps() {
            let before = history.before(step);
            // A Markov shower restarts from the smallest scale among the clusterings.
            if history.scale2(step) < before.smallest_scale2(self.setup.shower.ordering) {
                let parents = self.matched_density(before).into_iter().zip(&self.predictions);
                for (sum, (parent, prediction)) in density.iter_mut().zip(parents) {
                    *sum += parent * history.antenna_function(step, &prediction.radiation.antennae);
                }
            }
        }
        density
    }

    /// The shower plus the term. That is the matrix element only where no regulator acts.
    fn matched_density(&self, history: &History) -> Weights {
        if history.is_born() {
            return smallvec![history.matrix_element().unwrap_or_default(); self.predictions.len()];
        }
        let shower = self.shower_density(history);
        let term = self.remainder(history, &shower);
        term.iter().zip(&shower).map(|(term, shower)| term + shower).collect()
    }

    fn born_kind(&self) -> Kind {
        Kind::from_gluon_ends([self.setup.origin == Origin::Gluons; 2])
    }

    /// The sum of C over the Born antennae, of which a gluon pair has two.
    fn born_colour_factors(&self) -> f64 {
        let antennae = if self.setup.origin == Origin::Gluons { 2.0 } else { 1.0 };
        let emission = self.setup.shower.radiation.antennae.of(self.born_kind());
        antennae * emission.colour_factor(Invariants::new(0.0, 0.0))
    }
}

//! The matching terms: matrix elements, less what the shower makes of the ones below.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use antenna::Kind;
use kinematics::Parton;
use phasespace::{Invariants, Variable};
use shower::{Clustering, Configuration, Origin, Radiation, Settings, ShowerError, ShowerKind};
use smallvec::{SmallVec, smallvec};

use crate::error::positive;
use crate::history::History;
use crate::history::{antenna_function, is_hard};
use crate::{MatchingError, Process, Regulator, Scheme, Term};

/// A difference this small, over the matrix element, is rounding: the shower is exact there.
const CANCELLATION: f64 = 1e-11;

/// A number for the central settings, and one for each variation.
pub(crate) type Weights = SmallVec<[f64; 4]>;

/// The central settings or a variation, with the hard scale at which its terms take the coupling.
struct Choice {
    radiation: Radiation,
    mu: f64,
    alpha_s: f64,
}

/// A process together with the shower that it is matched to.
pub(crate) struct Subtraction {
    pub(crate) process: Arc<dyn Process>,
    pub(crate) shower: Settings,
    pub(crate) origin: Origin,
    pub(crate) regulator: Regulator,
    /// The extra partons of the highest real term.
    matched_partons: usize,
    choices: Vec<Choice>,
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
        let choices = shower.radiations().zip(factors.chain(std::iter::repeat(scheme.factor)));
        let choices = choices.map(|(&radiation, factor)| {
            let mu = positive("scale of the matching terms", factor * process.energy())?;
            // Fixed-order results are in MS-bar, and CMW differs from it only at the next order.
            Ok(Choice { radiation, mu, alpha_s: radiation.coupling.with_cmw(false).at(mu * mu) })
        });
        let choices = choices.collect::<Result<_, MatchingError>>()?;
        let regulator = scheme.regulator.unwrap_or(Regulator::Cut(0.1 * process.energy()));
        if let Regulator::Cut(cut) = regulator {
            positive("matching cut", cut)?;
        }
        let matched_partons =
            scheme.terms.iter().map(|term| term.extra_partons()).max().unwrap_or(0);
        Ok(Self { process, shower: shower.clone(), origin, regulator, matched_partons, choices })
    }

    /// The central coupling of the terms.
    pub(crate) fn alpha_s(&self) -> f64 {
        self.choices[0].alpha_s
    }

    /// The one-loop term over the Born one.
    pub(crate) fn one_loop(&self, born: &[Parton; 2]) -> impl Iterator<Item = f64> {
        self.choices.iter().map(move |choice| {
            let finite = choice.radiation.antennae.of(self.born_kind()).finite_terms();
            let finite = finite.massive_integral(
                2.0 * born[0].momentum.dot(born[1].momentum),
                born.map(|parton| parton.mass),
            );
            let integrated = 0.5 * self.born_colour_factors() * finite;
            choice.alpha_s / TAU * (self.process.one_loop(born, choice.mu) + integrated)
        })
    }

    /// The next-to-leading-order total over the Born one.
    pub(crate) fn k_factors(&self) -> Result<Vec<f64>, MatchingError> {
        let k_factor = |choice: &Choice| {
            let correction =
                self.process.total_correction(choice.mu).ok_or(MatchingError::NoTotal)?;
            positive("next-to-leading-order total", 1.0 + choice.alpha_s / TAU * correction)
        };
        self.choices.iter().map(k_factor).collect()
    }

    /// Whether the real term can differ from zero here. This is cheap, unlike the term itself.
    pub(crate) fn is_matched(&self, configuration: &Configuration) -> bool {
        let steps = configuration.clusterings(self.origin, self.shower.split_masses.len());
        self.are_hard(steps, configuration.partons().len())
    }

    fn are_hard(&self, mut steps: impl Iterator<Item = Clustering>, partons: usize) -> bool {
        let cut = if let Regulator::Cut(cut) = self.regulator { cut } else { 0.0 };
        steps.all(|step| is_hard(&step, partons, &self.shower, cut))
    }

    /// The real term at a configuration.
    pub(crate) fn real(&self, history: &History) -> Weights {
        self.with_couplings(
            history,
            self.regulated_remainder(history, &self.shower_density(history)),
        )
    }

    /// The real term plus the shower's expansion.
    pub(crate) fn total(&self, history: &History) -> Weights {
        self.with_couplings(history, self.matched_density(history))
    }

    fn with_couplings(&self, history: &History, mut term: Weights) -> Weights {
        for (value, choice) in term.iter_mut().zip(&self.choices) {
            *value *=
                (0..history.extra_partons()).map(|_| 4.0 * PI * choice.alpha_s).product::<f64>();
        }
        term
    }

    /// Δ̃ (|M|² − shower), with g_s = 1.
    fn regulated_remainder(&self, history: &History, shower: &[f64]) -> Weights {
        let configuration = &history.configuration;
        let has_term = history.extra_partons() <= self.matched_partons
            && self.are_hard(history.clusterings(), configuration.partons().len());
        let matched = has_term.then(|| self.process.tree(configuration.partons()));
        let Some(matrix_element) = matched.flatten() else { return smallvec![0.0; shower.len()] };

        let mut double_logarithm = 0.0;
        if self.regulator == Regulator::Sudakov && history.extra_partons() > 1 {
            let depth =
                (self.process.energy().powi(2) / history.restart_scale_squared(Variable::Pt)).ln();
            double_logarithm = self.born_colour_factors() / (4.0 * PI) * depth * depth;
        }
        let remainder = |(shower, choice): (&f64, &Choice)| {
            let difference = matrix_element - shower;
            let is_rounding = difference.abs() < CANCELLATION * matrix_element;
            if is_rounding { 0.0 } else { difference * (-choice.alpha_s * double_logarithm).exp() }
        };
        shower.iter().zip(&self.choices).map(remainder).collect()
    }

    /// How densely the shower reaches a configuration in one ordered, resolved step, with g_s = 1.
    fn shower_density(&self, history: &History) -> Weights {
        let Settings { kind, ordering, cutoff, .. } = self.shower;
        let mut density = smallvec![0.0; self.choices.len()];
        for (step, before) in &history.steps {
            let is_ordered = step.scale_squared(ordering) < before.restart_scale_squared(ordering);
            if is_ordered && cutoff.resolves(step.s, step.point) {
                let below = self.matched_density(before);
                for ((sum, below), choice) in density.iter_mut().zip(below).zip(&self.choices) {
                    *sum += below
                        * antenna_function(
                            kind,
                            &choice.radiation.antennae,
                            step,
                            &history.configuration,
                        );
                }
            }
        }
        density
    }

    /// The shower plus the term. That is the matrix element only where no regulator acts.
    fn matched_density(&self, history: &History) -> Weights {
        if let Some(born) = history.born {
            return smallvec![born; self.choices.len()];
        }
        let shower = self.shower_density(history);
        self.regulated_remainder(history, &shower)
            .iter()
            .zip(&shower)
            .map(|(term, shower)| term + shower)
            .collect()
    }

    fn born_kind(&self) -> Kind {
        Kind::from_gluon_ends([self.origin == Origin::Gluons; 2])
    }

    /// The sum of C over the Born antennae, of which a gluon pair has two.
    fn born_colour_factors(&self) -> f64 {
        let antennae = if self.origin == Origin::Gluons { 2.0 } else { 1.0 };
        antennae
            * self
                .shower
                .radiation
                .antennae
                .of(self.born_kind())
                .colour_factor(Invariants::new(0.0, 0.0))
    }
}

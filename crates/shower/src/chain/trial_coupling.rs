//! The coupling of the trials, and the scale of the next one. Scales are ln Q².

use std::array::from_fn;

use kinematics::numerics::{larger, smaller};
use phasespace::Cutoff;
use sudakov::TrialFunction;

use super::race::NO_TRIAL;
use super::variation::Radiations;
use crate::numerics::{choose, ln};

pub(crate) const STEPS: usize = 4;
/// Where each step but the last ends, above the cutoff. They crowd where the coupling runs fastest.
const STEP_ENDS: [f64; STEPS - 1] = [4.0, 1.9, 0.7];

/// The αs^max of eq. (58). It rises in steps down to the edge of the resolved region, and stays above the true
/// one and all its variations. One constant would waste every other trial.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TrialCoupling {
    /// The lower end of each step. The last is the edge.
    ends: [f64; STEPS],
    heights: [f64; STEPS],
    inverse_heights: [f64; STEPS],
}

/// What can differ between the trial couplings of one shower.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OwnSteps {
    pub(crate) heights: [f64; STEPS],
    pub(crate) edge: f64,
}

impl TrialCoupling {
    /// The one for an antenna with this `s`, whose resolved branchings end at Q² = `edge`.
    pub(crate) fn new(radiations: &Radiations, cutoff: Cutoff, edge: f64, s: f64) -> Self {
        let (cutoff, edge, log_s) = (2.0 * ln(cutoff.q), ln(edge), ln(s));
        let ends: [f64; STEPS] =
            from_fn(|step| STEP_ENDS.get(step).map_or(edge, |above| cutoff + above));
        let heights = ends.map(|end| radiations.trial_coupling(end, log_s));
        Self { ends, heights, inverse_heights: heights.map(f64::recip) }
    }

    /// The steps that it would have for another `edge` and `s`.
    #[inline(always)]
    pub(crate) fn steps_for(&self, radiations: &Radiations, edge: f64, s: f64) -> OwnSteps {
        let (edge, mut heights) = (ln(edge), self.heights);
        if radiations.follows_antenna_mass {
            let log_s = ln(s);
            heights = self.ends.map(|end| radiations.trial_coupling(end, log_s));
            heights[STEPS - 1] = radiations.trial_coupling(edge, log_s);
        } else {
            heights[STEPS - 1] = radiations.trial_coupling(edge, 0.0);
        }
        OwnSteps { heights, edge }
    }

    /// The one of the same shower that has these steps.
    #[inline(always)]
    pub(crate) fn with(
        mut self,
        OwnSteps { heights: heights @ [a, b, c, d], edge }: OwnSteps,
    ) -> Self {
        self.ends[STEPS - 1] = edge;
        Self { ends: self.ends, heights, inverse_heights: [1.0 / a, 1.0 / b, 1.0 / c, 1.0 / d] }
    }

    #[inline(always)]
    pub(crate) fn at(&self, scale: f64) -> f64 {
        let mut height = self.heights[0];
        for step in 1..STEPS {
            height = larger(height, f64::from(scale < self.ends[step - 1]) * self.heights[step]);
        }
        height
    }

    /// The scale at which this coupling times the exponent of an antenna's function has grown by
    /// `growth` since `scale`, or [`NO_TRIAL`] if that lies past the edge. This is eq. (50),
    /// with −ln R in `growth`.
    #[inline(always)]
    pub(crate) fn next_scale(
        &self,
        function: &impl TrialFunction,
        log_s: f64,
        scale: f64,
        mut growth: f64,
    ) -> f64 {
        let start = larger(log_s - scale, 0.0);
        let mut exponent = function.exponent(start);
        // Each step, carried on for ever, reaches the goal no sooner than the rising coupling does.
        let mut goal = exponent + growth * self.inverse_heights[0];
        for step in 1..STEPS {
            let next = function.exponent(larger(log_s - self.ends[step - 1], start));
            growth -= self.heights[step - 1] * (next - exponent);
            goal = smaller(next + growth * self.inverse_heights[step], goal);
            exponent = next;
        }
        let next = log_s - function.depth_at(goal);
        choose(next > self.ends[STEPS - 1], next, NO_TRIAL)
    }
}

//! The coupling of the trials, and the scale of the next one. Scales are ln Q².

use std::array::from_fn;
use std::hint::select_unpredictable;

use phasespace::Cutoff;
use sudakov::TrialFunction;

use crate::numerics::{larger, smaller};
use crate::race::NO_TRIAL;
use crate::variation::Radiations;

const STEPS: usize = 4;
/// Where each step but the last ends, above the cutoff. They crowd where the coupling runs fastest.
const STEP_ENDS: [f64; STEPS - 1] = [4.0, 1.9, 0.7];

/// A coupling that rises in steps down to the edge of the resolved region, and stays above the true
/// one and all its variations. One constant would waste every other trial.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Staircase {
    /// The lower end of each step. The last is the edge.
    ends: [f64; STEPS],
    heights: [f64; STEPS],
    inverse_heights: [f64; STEPS],
}

impl Staircase {
    /// The staircase for an antenna with this `s`, whose resolved branchings end at Q² = `edge`.
    pub(crate) fn new(radiations: &Radiations, cutoff: Cutoff, edge: f64, s: f64) -> Self {
        let (cutoff, edge, log_s) = (2.0 * cutoff.q.ln(), edge.ln(), s.ln());
        let ends: [f64; STEPS] =
            from_fn(|step| STEP_ENDS.get(step).map_or(edge, |above| cutoff + above));
        let heights = ends.map(|end| radiations.trial_coupling(end, log_s));
        Self { ends, heights, inverse_heights: heights.map(f64::recip) }
    }

    #[inline]
    pub(crate) fn at(&self, scale: f64) -> f64 {
        self.heights[(0..STEPS - 1).map(|step| usize::from(scale < self.ends[step])).sum::<usize>()]
    }
}

/// For each of some antennae, the scale at which its staircase times the exponent of its function
/// has grown by `growth` since `scale`, or [`NO_TRIAL`] if that lies past the edge.
///
/// Each line serves all the antennae, so that the processor can overlap their work.
#[inline(always)]
pub(crate) fn descend<const N: usize>(
    stairs: [&Staircase; N],
    functions: [&impl TrialFunction; N],
    log_s: [f64; N],
    scale: f64,
    growth: [f64; N],
) -> [f64; N] {
    let start: [f64; N] = from_fn(|i| larger(log_s[i] - scale, 0.0));
    let mut exponent: [f64; N] = from_fn(|i| functions[i].exponent(start[i]));
    let mut left = growth;
    // Each step, carried on for ever, reaches the goal no sooner than the rising staircase does.
    let mut goal: [f64; N] = from_fn(|i| exponent[i] + left[i] * stairs[i].inverse_heights[0]);
    for step in 1..STEPS {
        let next: [f64; N] = from_fn(|i| {
            functions[i].exponent(larger(log_s[i] - stairs[i].ends[step - 1], start[i]))
        });
        left = from_fn(|i| left[i] - stairs[i].heights[step - 1] * (next[i] - exponent[i]));
        goal = from_fn(|i| smaller(next[i] + left[i] * stairs[i].inverse_heights[step], goal[i]));
        exponent = next;
    }
    let next: [f64; N] = from_fn(|i| log_s[i] - functions[i].depth_at(goal[i]));
    // A branch here would be a toss-up.
    from_fn(|i| {
        f64::from_bits(select_unpredictable(
            next[i] > stairs[i].ends[STEPS - 1],
            next[i].to_bits(),
            NO_TRIAL.to_bits(),
        ))
    })
}

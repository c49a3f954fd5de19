//! The coupling of a branching, and its overestimate for the trials. Scales are ln Q².

use std::array::from_fn;
use std::hint::select_unpredictable;

use antenna::Coupling;
use sudakov::TrialFunction;

use crate::race::NO_TRIAL;
use crate::variation::Variation;
use crate::{Radiation, Scale, Settings};

const STEPS: usize = 4;
/// Where each step but the last ends, above the cutoff. They crowd where the coupling runs fastest.
const STEP_ENDS: [f64; STEPS - 1] = [4.0, 1.9, 0.7];
/// The least factor by which trials outnumber branchings when there are variations. A vetoed trial
/// weighs (1 − p′)/(1 − p), which would be wild if the probability p came close to 1.
pub(crate) const HEADROOM: f64 = 2.0;

/// A coupling as a function of a branching's ln Q² and ln s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BranchingCoupling {
    coupling: Coupling,
    scale: Scale,
    log_factor2: f64,
    freeze2: f64,
}

impl BranchingCoupling {
    pub(crate) fn new(&Radiation { coupling, scale, factor, freeze, .. }: &Radiation) -> Self {
        Self { coupling, scale, log_factor2: 2.0 * factor.ln(), freeze2: freeze * freeze }
    }

    #[inline]
    pub(crate) fn at(&self, log_q2: f64, log_s: f64) -> f64 {
        let log_mu2 =
            self.log_factor2 + if self.scale == Scale::Evolution { log_q2 } else { log_s };
        if self.freeze2 == 0.0 {
            self.coupling.at_log(log_mu2)
        } else {
            self.coupling.at(log_mu2.exp() + self.freeze2)
        }
    }
}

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
    /// The staircase for an antenna with this `s`.
    pub(crate) fn new(
        settings: &Settings,
        central: &BranchingCoupling,
        varied: &[Variation],
        s: f64,
    ) -> Self {
        let (cutoff, log_s) = (2.0 * settings.cutoff.q.ln(), s.ln());
        let edge = settings.cutoff.edge(settings.ordering, s).ln();
        let ends: [f64; STEPS] =
            from_fn(|step| STEP_ENDS.get(step).map_or(edge, |above| cutoff + above));
        let headroom = if varied.is_empty() { 1.0 } else { HEADROOM };
        let heights = ends.map(|end| {
            let varied = varied.iter().filter_map(|varied| Some(varied.coupling?.at(end, log_s)));
            varied.fold(headroom * central.at(end, log_s), f64::max)
        });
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

/// Unlike `f64::max`, these are one instruction.
#[inline]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

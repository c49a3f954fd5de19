//! A coupling at the scales of several trials.

use antenna::Running;
use multiversion::multiversion;

use super::lane_set::{LANES, LaneSet};
use crate::Scale;
use crate::chain::coupling::BranchingCoupling;
use crate::chain::trial::Trial;

/// The central coupling of the last trials of some lanes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Couplings {
    lanes: LaneSet,
    scales: [[f64; 4]; LANES / 4],
    log_s: [[f64; 4]; LANES / 4],
    values: [[f64; 4]; LANES / 4],
}

impl Couplings {
    /// Notes the trial of the lane that has this rank among them.
    #[inline(always)]
    pub(super) fn note(&mut self, rank: usize, trial: &Trial) {
        self.scales.as_flattened_mut()[rank % LANES] = trial.scale;
        self.log_s.as_flattened_mut()[rank % LANES] = trial.log_s;
    }

    /// Works out the couplings of the `count` trials that have been noted for these lanes.
    #[inline(always)]
    pub(super) fn work_out(&mut self, coupling: &BranchingCoupling, lanes: LaneSet, count: usize) {
        self.lanes = lanes;
        if count == 1 {
            self.values[0][0] = coupling.at(self.scales[0][0], self.log_s[0][0]);
        } else if count > 1 {
            let blocks = count.div_ceil(4);
            at_each(coupling, &self.scales, &self.log_s, &mut self.values[..blocks]);
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, place: usize) -> f64 {
        self.values.as_flattened()[self.lanes.rank(place)]
    }
}

/// [`BranchingCoupling::at`] for blocks of four trials.
///
/// Vector code works out both sides of a branch. So the settings are tested outside the loops, whose
/// copies then each keep only the side that they need.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
#[allow(clippy::match_same_arms, reason = "see above")]
pub(super) fn at_each(
    coupling: &BranchingCoupling,
    scales: &[[f64; 4]],
    log_s: &[[f64; 4]],
    values: &mut [[f64; 4]],
) {
    macro_rules! for_each_row {
        (|$scale:ident, $log_s:ident| $formula:expr) => {
            for ((values, scales), log_s) in values.iter_mut().zip(scales).zip(log_s) {
                for row in 0..4 {
                    let ($scale, $log_s) = (scales[row], log_s[row]);
                    values[row] = $formula;
                }
            }
        };
    }
    let is_plain = coupling.freeze2 == 0.0 && coupling.scale == Scale::Evolution;
    match (is_plain, coupling.coupling.running(), coupling.coupling.has_cmw()) {
        (true, Running::OneLoop, false) => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
        (true, Running::OneLoop, true) => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
        (true, Running::TwoLoop, _) => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
        (true, Running::Fixed, _) => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
        (false, Running::OneLoop, _) => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
        _ => for_each_row!(|scale, log_s| coupling.at(scale, log_s)),
    }
}

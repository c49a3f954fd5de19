//! What the chain asks of a family of antennae.

use crate::Configuration;
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane};
use crate::odds::Odds;
use crate::variation::Variation;

/// Antennae that share their trials, their densities and their maps.
///
/// Each step serves `some` of the lanes, so that their work overlaps. The family remembers each
/// lane's last trial, by the lane's place.
pub(crate) trait Family {
    /// Whether [`shape`](Self::shape) can veto a trial.
    const HAS_VETO: bool = false;

    /// Takes stock of a configuration before its first trials are drawn.
    fn begin(&mut self, _place: usize, _state: &State) {}

    /// Takes stock of the antennae that are due, and enters their next trials in the race. Partons
    /// that are no colour end leave it.
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet);

    /// Gives each winning trial its channel, its point and its odds, and keeps those that are inside
    /// phase space and resolved. Also enters the trial that follows if this one fails.
    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet;

    /// The density of a lane's trial in a variation, without the coupling.
    fn varied_density(&self, _place: usize, odds: &Odds, variation: &Variation) -> f64 {
        variation.density(odds)
    }

    /// Gives each trial its azimuth and its momenta, and keeps those that the momenta do not rule out.
    fn shape(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet;

    /// Carries out a lane's trial. A correction sees it carried out on a copy first, so this must
    /// leave a family that can be corrected as it is.
    fn branch(&mut self, place: usize, configuration: &mut Configuration);

    /// The ln Q² from which the evolution goes on after a branching at `scale`.
    #[inline(always)]
    fn restart(&self, _state: &State, scale: f64) -> f64 {
        scale
    }
}

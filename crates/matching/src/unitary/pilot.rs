//! A short run that finds how far the trials must overestimate the corrected shower.

use std::ops::Range;

use antenna::{Coupling, Running};
use kinematics::Event;
use rand::{Rng, RngExt};
use shower::{Configuration, Correction, Direct, Reach, Shower, Start};

use super::correction::Unitary;
use super::density::MAX_RATIO;
use super::direct::{DirectChannel, log_of_scale, lowest_matched_scale2, scale_of_log};
use crate::history::Setup;
use crate::{MAX_EXTRA_PARTONS, MatchingError};

/// The pilot's events, for one, two and three matched extra partons.
const EVENTS: [usize; MAX_EXTRA_PARTONS] = [1000, 1500, 2000];
/// Its trials of each kind of direct branching, for each configuration.
const DIRECT_TRIALS: usize = 12;
/// The headroom with which it runs itself.
const HEADROOM: f64 = 3.0;
/// The safety factors on the headroom that it finds for each branching. After the first, R has a
/// bound, so less will do.
const MARGINS: [f64; MAX_EXTRA_PARTONS] = [1.5, 1.1, 1.1];
/// The safety factor on the largest density of direct branchings that it finds.
const DIRECT_MARGIN: f64 = 2.0;

/// A correction that records its largest acceptance probabilities.
struct Pilot {
    correction: Unitary,
    alpha_s: f64,
    /// The extra partons of the configuration that branches.
    extra_partons: usize,
    /// The bound on R over the last trial's R, or 1 where R has no bound.
    bound_over_ratio: f64,
    /// The largest headroom that each branching could have needed so far.
    needed: [f64; MAX_EXTRA_PARTONS],
}

/// The correction with the headroom and the overestimates that a pilot run finds for it.
pub(super) fn tuned(setup: Setup, rng: &mut impl Rng) -> Result<Unitary, MatchingError> {
    // The result does not depend on the coupling. With this one, about every other event branches
    // above the cut.
    let log = log_of_scale(&setup, lowest_matched_scale2(&setup));
    let alpha_s = (6.0 / log.max(4.0).powi(2)).max(1e-3);
    let mut simplified = setup.clone();
    // Variations bring their own headroom.
    simplified.shower.variations.clear();
    simplified.shower.max_branchings = Some(setup.extra_partons);
    if let Ok(fixed) = Coupling::new(Running::Fixed, alpha_s) {
        simplified.shower.radiation.coupling = fixed;
    }
    let mut shower = Shower::new(simplified.shower.clone())?;
    let mut pilot = Pilot {
        correction: Unitary::with_headroom(simplified, [HEADROOM; MAX_EXTRA_PARTONS]),
        alpha_s,
        extra_partons: 0,
        bound_over_ratio: 1.0,
        needed: [1.0, MAX_RATIO, MAX_RATIO],
    };
    for _ in 0..EVENTS[setup.extra_partons - 1] {
        let mut event = Event::from_partons(setup.process.born(rng));
        shower.evolve_corrected(&mut event, Start::PhaseSpace, &mut pilot, rng)?;
    }

    let headroom = std::array::from_fn(|branching| MARGINS[branching] * pilot.needed[branching]);
    let mut correction = Unitary::with_headroom(setup, headroom);
    let found = &pilot.correction.direct_channels;
    for (channel, found) in correction.direct_channels.iter_mut().zip(found) {
        channel.overestimate =
            (DIRECT_MARGIN * found.overestimate).max(least_overestimate(channel));
    }
    Ok(correction)
}

/// About what a kind of direct branching needs in the built-in processes. One that the pilot has
/// hardly seen then still has trials, and an overestimate that is too low shows as an overshoot.
fn least_overestimate(channel: &DirectChannel) -> f64 {
    let into_four = if channel.is_ordered { 0.5 } else { 0.3 };
    match (channel.partons, channel.steps) {
        (2, 2) => into_four,
        (_, 2) => 4.0 * into_four,
        _ => 12.0 * into_four,
    }
}

impl Correction for Pilot {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        self.extra_partons = configuration.partons().len().saturating_sub(2);
        self.correction.reach(configuration)
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        let ratio = self.correction.correct(before, after, factors);
        self.bound_over_ratio = ratio
            .filter(|&ratio| self.extra_partons > 0 && ratio > 0.0)
            .map_or(1.0, |ratio| MAX_RATIO / ratio);
    }

    fn note(&mut self, probability: f64) {
        let needed = &mut self.needed[self.extra_partons];
        *needed = needed.max(HEADROOM * self.alpha_s * probability * self.bound_over_ratio);
    }

    /// Makes trials all over the range of scales that is left, and accepts none.
    fn direct(
        &mut self,
        configuration: &Configuration,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let Unitary { setup, direct_channels, made, .. } = &mut self.correction;
        let first = log_of_scale(setup, scales2.end.min(setup.process.energy().powi(2)));
        let last = log_of_scale(setup, lowest_matched_scale2(setup)).max(first);
        let partons = self.extra_partons + 2;
        for channel in direct_channels.iter_mut().filter(|channel| channel.partons == partons) {
            for _ in 0..DIRECT_TRIALS {
                let scale2 = scale_of_log(setup, first + (last - first) * rng.random::<f64>());
                if let Some(direct) = channel.trial(setup, configuration, scale2, made, rng) {
                    channel.overestimate = channel.overestimate.max(direct.probability);
                }
            }
        }
        None
    }
}

//! A short run that finds how much room the trials need for the correction.

use std::ops::Range;

use antenna::{Coupling, Running};
use kinematics::Event;
use rand::{Rng, RngExt};
use shower::{Configuration, Correction, Direct, Reach, Shower, Start};

use super::corrector::Unitary;
use super::direct::{Route, depth, scale2_at};
use super::paths::{MAX_RATIO, Paths};
use crate::{MAX_EXTRA_PARTONS, MatchingError};

/// Events, for each number of matched extra partons.
const EVENTS: [usize; MAX_EXTRA_PARTONS] = [1000, 1500, 2000];
/// Direct branchings tried for each route and configuration.
const DIRECT_TRIALS: usize = 12;
const WIDENING: f64 = 3.0;
/// The room left above the largest needs that the pilot has seen: of the first branching, of the
/// later ones, for which it has a bound, and of direct ones.
const MARGINS: [f64; 3] = [1.5, 1.1, 2.0];

/// The correction while it is watched.
struct Pilot {
    corrector: Unitary,
    coupling: f64,
    /// The extra partons of the configuration that branches.
    stage: usize,
    /// How much larger R could have been than it was for the last trial.
    slack: f64,
    /// The largest widening that each stage could have needed.
    needs: [f64; MAX_EXTRA_PARTONS],
}

/// The correction for these paths, with trials that cover it.
pub(super) fn covered(paths: Paths, rng: &mut impl Rng) -> Result<Unitary, MatchingError> {
    // The cover does not depend on the coupling. With this one, about every other event branches
    // above the cut. Variations bring their own headroom.
    let coupling = (6.0 / depth(&paths, paths.floor2()).max(4.0).powi(2)).max(1e-3);
    let mut watched = paths.clone();
    watched.shower.variations.clear();
    watched.shower.max_branchings = Some(paths.partons - 2);
    if let Ok(fixed) = Coupling::new(Running::Fixed, coupling) {
        watched.shower.radiation.coupling = fixed;
    }
    let mut shower = Shower::new(watched.shower.clone())?;
    let corrector = Unitary::widened(watched, WIDENING);
    let mut pilot =
        Pilot { corrector, coupling, stage: 0, slack: 1.0, needs: [1.0, MAX_RATIO, MAX_RATIO] };
    for _ in 0..EVENTS[paths.partons - 3] {
        let mut event = Event::from_partons(paths.process.born(rng));
        shower.evolve_corrected(&mut event, Start::PhaseSpace, &mut pilot, rng)?;
    }

    let mut corrector = Unitary::widened(paths, WIDENING);
    corrector.widenings = std::array::from_fn(|stage| MARGINS[stage.min(1)] * pilot.needs[stage]);
    for (route, watched) in corrector.routes.iter_mut().zip(&pilot.corrector.routes) {
        route.ceiling = (MARGINS[2] * watched.ceiling).max(least_ceiling(route));
    }
    Ok(corrector)
}

/// About what a route needs in the built-in processes. It keeps open those that the pilot has hardly
/// seen, so that nothing is lost without an overshoot.
fn least_ceiling(route: &Route) -> f64 {
    let into_four = if route.is_ordered { 0.5 } else { 0.3 };
    match (route.partons, route.steps) {
        (2, 2) => into_four,
        (_, 2) => 4.0 * into_four,
        _ => 12.0 * into_four,
    }
}

impl Correction for Pilot {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        self.stage = configuration.partons().len().saturating_sub(2);
        self.corrector.reach(configuration)
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        let ratio = self.corrector.correct(before, after, factors);
        self.slack = ratio
            .filter(|&ratio| self.stage > 0 && ratio > 0.0)
            .map_or(1.0, |ratio| MAX_RATIO / ratio);
    }

    fn note(&mut self, probability: f64) {
        let need = &mut self.needs[self.stage];
        *need = need.max(WIDENING * self.coupling * probability * self.slack);
    }

    /// Tries some over all the range that is left, and lets none happen.
    fn direct(
        &mut self,
        configuration: &Configuration,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let Unitary { paths, routes, made, .. } = &mut self.corrector;
        let top = depth(paths, scales2.end.min(paths.process.energy().powi(2)));
        let bottom = depth(paths, paths.floor2()).max(top);
        for route in routes.iter_mut().filter(|route| route.partons == self.stage + 2) {
            for _ in 0..DIRECT_TRIALS {
                let scale2 = scale2_at(paths, top + (bottom - top) * rng.random::<f64>());
                if let Some(direct) = route.attempt(paths, configuration, scale2, made, rng) {
                    route.ceiling = route.ceiling.max(direct.probability);
                }
            }
        }
        None
    }
}

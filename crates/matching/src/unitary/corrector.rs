//! The factors on ordinary trials, and the trials of direct branchings.

use std::ops::Range;

use rand::{Rng, RngExt};
use shower::{Channel, Clustering, Configuration, Correction, Direct, Reach};

use super::direct::{Route, depth, scale2_at};
use super::paths::{Paths, ordinary_part, ratio};
use crate::MAX_EXTRA_PARTONS;

/// With variations, trials outnumber direct branchings by at least this, as they do ordinary ones.
const HEADROOM: f64 = 2.0;

/// The correction that gives a shower's own branchings the matrix elements of a process.
///
/// It is for Born events in the frame of the process, whose shower starts from [`Start::PhaseSpace`](shower::Start::PhaseSpace),
/// and leaves their weights as they are. Clone it for each thread.
///
/// ```
/// use std::sync::Arc;
///
/// use kinematics::Event;
/// use matching::{HiggsDecay, Process, Unitary};
/// use rand::SeedableRng;
/// use shower::{Settings, Shower, ShowerKind, Start};
///
/// let mut settings = Settings::default();
/// settings.kind = ShowerKind::Sector;
/// let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// let process = Arc::new(HiggsDecay::new(120.0, 0)?);
/// let mut correction = Unitary::new(process.clone(), &settings, 2, 12.0, &mut rng)?;
///
/// let mut event = Event::from_partons(process.born(&mut rng));
/// Shower::new(settings)?.evolve_corrected(&mut event, Start::PhaseSpace, &mut correction, &mut rng)?;
/// assert_eq!(event.weight, 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Unitary {
    pub(super) paths: Paths,
    /// For the branching of two, three and four partons.
    pub(super) widenings: [f64; MAX_EXTRA_PARTONS],
    pub(super) routes: Vec<Route>,
    /// D of the configuration that branches, once a trial of the sector shower has needed it.
    reached: Option<Vec<f64>>,
    /// Working memory, for S and for the result of a direct branching.
    showers: Vec<f64>,
    pub(super) made: Configuration,
}

impl Unitary {
    /// The correction whose trials all have this `widening`.
    pub(super) fn widened(paths: Paths, widening: f64) -> Self {
        let (routes, widenings) = (Route::all(&paths), [widening; MAX_EXTRA_PARTONS]);
        Self {
            paths,
            widenings,
            routes,
            reached: None,
            showers: Vec::new(),
            made: Configuration::default(),
        }
    }

    /// Sets the factors for a trial. If it is matched, gives its R for the usual finite terms.
    pub(super) fn correct(
        &mut self,
        before: &Configuration,
        after: &Configuration,
        factors: &mut [f64],
    ) -> Option<f64> {
        let Self { paths, reached, showers, .. } = self;
        let matrix_element = paths.matrix_element(after)?;
        let own = paths.clusterings(after).find(|step| leads_back(step, before, after))?;
        let usual = paths.usual_function(&own, after);
        if paths.is_sector() {
            // The one path is the trial's own.
            let reached =
                reached.get_or_insert_with(|| paths.reached(before, 0.0).unwrap_or_default());
            showers.clear();
            showers.extend(reached.iter().map(|reached| usual * reached));
        } else {
            *showers = paths.sums(after, true, 0.0).all;
        }
        let ordinary = ordinary_part(after, matrix_element, showers);
        for ((factor, &shower), function) in
            factors.iter_mut().zip(&*showers).zip(paths.functions(&own, after))
        {
            *factor = ratio(usual * ordinary, function * shower);
        }
        Some(ratio(ordinary, *showers.last()?))
    }

    /// A coupling that will do for the trials of direct branchings at this Q² and above.
    fn trial_coupling(&self, scale2: f64) -> f64 {
        let couplings = self.paths.shower.radiations().map(|radiation| {
            radiation.coupling.at(radiation.factor.powi(2) * scale2 + radiation.freeze.powi(2))
        });
        couplings.fold(0.0, f64::max)
    }
}

/// Whether a clustering undoes the branching that has just added the last parton.
fn leads_back(step: &Clustering, before: &Configuration, after: &Configuration) -> bool {
    let ([a, r, _], partons) = (step.daughters, before.partons());
    r == partons.len()
        && (step.channel == Channel::Emission || partons[a].flavour != after.partons()[a].flavour)
}

impl Correction for Unitary {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        let partons = configuration.partons().len();
        self.reached = None;
        (2..self.paths.partons).contains(&partons).then(|| {
            let floor2 = if partons == 2 { 0.0 } else { self.paths.floor2() };
            Reach::new(self.widenings[partons - 2]).down_to(floor2)
        })
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        self.correct(before, after, factors);
    }

    fn direct(
        &mut self,
        configuration: &Configuration,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let (paths, partons) = (&self.paths, configuration.partons().len());
        let mut bottom = scales2.start.max(paths.floor2());
        let top = scales2.end.min(paths.process.energy().powi(2));
        if bottom >= top || self.routes.iter().all(|route| route.partons != partons) {
            return None;
        }
        let (coupling, start) = (self.trial_coupling(bottom), depth(paths, top));
        let headroom = if paths.shower.variations.is_empty() { 1.0 } else { HEADROOM };
        let mut hardest = None;
        for route in self.routes.iter().filter(|route| route.partons == partons) {
            let (ceiling, power) =
                (headroom * route.ceiling * coupling.powi(route.steps), route.steps + 1);
            let (mut exponent, last) = (start.powi(power), depth(paths, bottom).powi(power));
            loop {
                exponent -= f64::from(power) / ceiling * (1.0 - rng.random::<f64>()).ln();
                if exponent >= last {
                    break;
                }
                let scale2 = scale2_at(paths, exponent.powf(f64::from(power).recip()));
                if let Some(mut direct) =
                    route.attempt(paths, configuration, scale2, &mut self.made, rng)
                {
                    direct.probability /= ceiling;
                    (hardest, bottom) = (Some(direct), scale2);
                    break;
                }
            }
        }
        hardest
    }
}

//! The factors on ordinary trials, and the trials of direct branchings.

use std::ops::Range;
use std::sync::Arc;

use kinematics::FourMomentum;
use rand::{Rng, RngExt};
use shower::{Channel, Clustering, Configuration, Correction, Direct, Reach};

use super::density::{self, Densities, ordinary_part, ratio};
use super::direct::{DirectChannel, log_of_scale, lowest_matched_scale2, scale_of_log};
use crate::MAX_EXTRA_PARTONS;
use crate::history::{History, Setup};
use crate::one_loop::LoopFactor;

/// With variations, direct trials get this headroom, as ordinary ones do. The weight of a veto
/// would be large if it were rare.
const VARIATION_HEADROOM: f64 = 2.0;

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
    pub(super) setup: Setup,
    /// The factor on the overestimate that makes room for R, in the first, second and third branching.
    headroom: [f64; MAX_EXTRA_PARTONS],
    pub(super) direct_channels: Vec<DirectChannel>,
    /// A further factor on the first branching.
    pub(super) one_loop: Option<Arc<LoopFactor>>,
    /// D of the configuration that branches, once a trial of the sector shower has needed it.
    parent_density: Option<Densities>,
    /// Working memory for what a direct trial makes.
    pub(super) made: Configuration,
}

impl Unitary {
    /// The correction with this headroom, and as yet without trials of direct branchings.
    pub(super) fn with_headroom(setup: Setup, headroom: [f64; MAX_EXTRA_PARTONS]) -> Self {
        Self {
            direct_channels: DirectChannel::all(&setup),
            setup,
            headroom,
            one_loop: None,
            parent_density: None,
            made: Configuration::default(),
        }
    }

    /// Sets the factors for a trial. If it is matched, gives its R for the default finite terms.
    pub(super) fn correct(
        &mut self,
        before: &Configuration,
        after: &Configuration,
        factors: &mut [f64],
    ) -> Option<f64> {
        let history = History::new(&self.setup, after);
        let matrix_element = history.matched_matrix_element()?;
        let own = history.steps().iter().find(|step| undoes(&step.clustering, before, after))?;
        let default_function = density::default_function(&history, own);
        let shower: Densities = if self.setup.is_sector() {
            // S has only the trial's own term, whose D is the same for all trials of this parent.
            let parent = self.parent_density.get_or_insert_with(|| {
                density::density_above(&History::new(&self.setup, before), 0.0).unwrap_or_default()
            });
            parent.iter().map(|parent| default_function * parent).collect()
        } else {
            density::shower_density(&history)
        };
        let ordinary = ordinary_part(&history, matrix_element, &shower);
        // Besides R, each factor replaces the shower's antenna function by the default one.
        for ((factor, &shower), function) in
            factors.iter_mut().zip(&shower).zip(density::functions(&history, own))
        {
            *factor = ratio(default_function * ordinary, function * shower);
        }
        if let Some(one_loop) = self.one_loop.as_ref().filter(|_| history.extra_partons() == 1) {
            let Clustering { s, point, .. } = own.clustering;
            factors.iter_mut().zip(one_loop.at(s, point)).for_each(|(factor, its)| *factor *= its);
        }
        Some(ratio(ordinary, *shower.last()?))
    }

    /// An overestimate of the coupling at this Q² and above, for all variations.
    fn trial_coupling(&self, scale2: f64) -> f64 {
        let couplings = self.setup.shower.radiations().map(|it| it.alpha_s(scale2, scale2));
        couplings.fold(0.0, f64::max)
    }
}

/// Whether a clustering undoes the branching that has just added the last parton.
fn undoes(clustering: &Clustering, before: &Configuration, after: &Configuration) -> bool {
    let ([a, r, _], partons) = (clustering.daughters, before.partons());
    let has_split = || partons[a].flavour != after.partons()[a].flavour;
    r == partons.len() && (clustering.channel == Channel::Emission || has_split())
}

impl Correction for Unitary {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        self.parent_density = None;
        let extra_partons = configuration.partons().len().checked_sub(2)?;
        if let Some(one_loop) = self.one_loop.as_ref().filter(|_| extra_partons == 0) {
            let momenta = configuration.partons().iter().map(|parton| parton.momentum);
            self.setup.cut = one_loop.cut * momenta.sum::<FourMomentum>().mass();
            return Some(Reach::new(self.headroom[0] * one_loop.headroom));
        }
        (extra_partons < self.setup.extra_partons).then(|| {
            let lowest = if extra_partons == 0 { 0.0 } else { lowest_matched_scale2(&self.setup) };
            Reach::new(self.headroom[extra_partons]).down_to(lowest)
        })
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        self.correct(before, after, factors);
    }

    /// The veto algorithm for each kind of direct branching, down to the hardest trial so far.
    fn direct(
        &mut self,
        configuration: &Configuration,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        let (setup, partons) = (&self.setup, configuration.partons().len());
        let channels = || self.direct_channels.iter().filter(|channel| channel.partons == partons);
        let mut lowest = scales2.start.max(lowest_matched_scale2(setup));
        let highest = scales2.end.min(setup.process.energy().powi(2));
        if lowest >= highest || channels().next().is_none() {
            return None;
        }
        let (alpha_s, first_log) = (self.trial_coupling(lowest), log_of_scale(setup, highest));
        let headroom = if setup.shower.variations.is_empty() { 1.0 } else { VARIATION_HEADROOM };
        let mut hardest = None;
        for channel in channels() {
            // The trials' Sudakov exponent is overestimate · Lⁿ/n, with n = steps + 1.
            let overestimate = headroom * channel.overestimate * alpha_s.powi(channel.steps);
            let n = channel.steps + 1;
            let (mut log_to_n, end) = (first_log.powi(n), log_of_scale(setup, lowest).powi(n));
            loop {
                log_to_n -= f64::from(n) / overestimate * (1.0 - rng.random::<f64>()).ln();
                if log_to_n >= end {
                    break;
                }
                let scale2 = scale_of_log(setup, log_to_n.powf(f64::from(n).recip()));
                if let Some(mut direct) =
                    channel.trial(setup, configuration, scale2, &mut self.made, rng)
                {
                    direct.probability /= overestimate;
                    (hardest, lowest) = (Some(direct), scale2);
                    break;
                }
            }
        }
        hardest
    }
}

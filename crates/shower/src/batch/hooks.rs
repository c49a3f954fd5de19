//! The hooks of the lanes: the sector veto, those of the NLL shower, and the one that a caller has given.

use rand::RngExt;

use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::chain::accept::Decision;
use crate::chain::hook::Factors;
use crate::chain::trial::Trial;
use crate::chain::variation::Radiations;
use crate::families::sector::SectorVeto;
use crate::{
    Configuration, Direct, Hook, Reach, Settings, ShowerError, ShowerKind, System, TrialBranching,
    Verdict,
};

/// What is kept for hooks from one event to the next.
#[derive(Clone, Debug)]
pub(crate) struct Hooks {
    pub(super) sector_vetoes: Box<PerLane<SectorVeto>>,
    /// The lanes whose systems have the sector shower.
    pub(super) sector: LaneSet,
    /// The lanes whose systems may be decays that wait for their matched gluon.
    pub(super) decays: LaneSet,
    /// The lanes whose families may have a [hook of their own](crate::chain::family::Family::examine).
    pub(super) own: LaneSet,
    /// Working memory for the trial that is being examined.
    pub(super) factors: Factors,
    pub(super) copy: Configuration,
    /// The couplings of direct branchings.
    radiations: Radiations,
}

/// A caller's hook, while it acts on the one lane that runs.
pub(crate) struct Acting<'a> {
    pub(super) hook: &'a mut dyn Hook,
    /// The ln Q² from which it acts, and down to which.
    pub(super) start: f64,
    pub(super) floor: f64,
    pub(super) only_vetoes: bool,
}

impl Hooks {
    pub(super) fn new(settings: &Settings) -> Self {
        let values = vec![1.0; 1 + settings.variations.len()];
        let has_own = settings.kind == ShowerKind::Nll
            && (settings.spin_correlations || settings.initial_state.is_some());
        Self {
            own: if has_own { LaneSet::ALL } else { LaneSet::default() },
            sector_vetoes: for_each_lane(SectorVeto::new(settings)),
            sector: LaneSet::default(),
            decays: LaneSet::default(),
            factors: Factors { values, is_matched: false },
            copy: Configuration::default(),
            radiations: Radiations::new(settings),
        }
    }

    /// The hardest direct branching that is accepted above a lane's scale.
    ///
    /// The ordinary trials below it have already changed the weights, but by factors that average 1.
    pub(super) fn hardest_direct(
        &self,
        Acting { hook, start, .. }: &mut Acting,
        Lane { system, weights, rng, scale, .. }: &mut Lane,
    ) -> Result<Option<Direct>, ShowerError> {
        let Radiations { coupling, variations, .. } = &self.radiations;
        let (mut top, bottom) = (start.exp(), scale.exp());
        while let Some(direct) = hook.direct_trial(system, bottom..top, rng) {
            if system.shower == ShowerKind::Nll {
                return Err(ShowerError::Unsupported("the NLL shower takes no direct branching"));
            }
            top = direct.scale2;
            let Some(last) = direct.steps.last() else { continue };
            let trial = Trial {
                scale: direct.scale2.ln(),
                log_s: direct.s.ln(),
                point: last.point,
                threshold: rng.random(),
                is_bound: false,
                ..Trial::default()
            };
            // Each of its steps has a coupling.
            let rate = |alpha_s: f64| {
                (1..direct.steps.len()).fold(alpha_s, |power, _| power * alpha_s)
                    * direct.probability
            };
            let alpha_s = coupling.at(trial.scale, trial.log_s);
            let is_accepted = weights.accept(&trial, rate(alpha_s))?;
            let rates = variations.iter().map(|its| rate(its.alpha_s(&trial, alpha_s)));
            weights.vary(Decision::new(&trial, rate(alpha_s), is_accepted), rates);
            if is_accepted {
                return Ok(Some(direct));
            }
        }
        Ok(None)
    }
}

impl Acting<'_> {
    /// Shows the hook a trial whose density it has not changed yet.
    pub(super) fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        trial.factors.reset();
        self.hook.examine(trial)
    }
}

/// The hook of a trial shower, which needs only its floor.
pub(super) struct NoVeto;

impl Hook for NoVeto {
    fn acts_on(&mut self, _: &System) -> Option<Reach> {
        None
    }

    fn examine(&mut self, _: &mut TrialBranching) -> Verdict {
        Verdict::Keep
    }
}

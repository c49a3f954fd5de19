//! One event in the chain. Scales are ln Q².

use phasespace::{Cutoff, EvolutionVariable, Invariants, Variable};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::accept::Weights;
use crate::odds::Odds;
use crate::race::{NO_TRIAL, Race, is_trial};
use crate::{Configuration, Origin, Outcome, ShowerError};

/// Where the evolution of one decay or hard process starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The Q² of the evolution variable.
    pub(crate) scale2: f64,
    /// The type I Q² above which branchings are vetoed.
    pub(crate) max_pt_scale2: f64,
    pub(crate) origin: Origin,
}

/// Whether a point is inside the triangle, resolved, and below the limit on p⊥.
#[inline(always)]
pub(crate) fn allows(cutoff: Cutoff, max_pt_scale2: f64, s: f64, point: Invariants) -> bool {
    (point.w() > 0.0) & cutoff.resolves(s, point) & (s * Variable::Pt.y(point) <= max_pt_scale2)
}

/// A decay or hard process on its way down. An antenna goes by the index of its colour end.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) configuration: Configuration,
    pub(crate) race: Race,
    pub(crate) limits: Limits,
    /// A factor on the rate and the ceiling of all trials.
    pub(crate) widening: f64,
    /// Whether a correction acts on the next branching.
    pub(crate) is_corrected: bool,
}

impl Default for State {
    fn default() -> Self {
        let limits =
            Limits { scale2: f64::INFINITY, max_pt_scale2: f64::INFINITY, origin: Origin::Quarks };
        Self {
            configuration: Configuration::default(),
            race: Race::default(),
            limits,
            widening: 1.0,
            is_corrected: false,
        }
    }
}

/// All that the chain keeps about an event. It has its own random numbers, and so does not depend on
/// the events beside it.
#[derive(Clone, Debug)]
pub(crate) struct Lane {
    pub(crate) state: State,
    pub(crate) rng: Pcg64Mcg,
    /// How far down it is, or [`NO_TRIAL`] once it has ended.
    pub(crate) scale: f64,
    /// The antenna whose trial is at that scale, and the odds of that trial.
    pub(crate) antenna: usize,
    pub(crate) odds: Odds,
    /// The antennae that need a new trial. Four cost little more than one, so some may repeat.
    pub(crate) due: [usize; 4],
    pub(crate) weights: Weights,
    pub(crate) outcome: Outcome,
    pub(crate) failure: Option<ShowerError>,
    /// The number of branchings after which it ends.
    last_branching: usize,
}

impl Lane {
    pub(crate) fn new(variations: usize) -> Self {
        Self {
            state: State::default(),
            rng: Pcg64Mcg::seed_from_u64(0),
            scale: NO_TRIAL,
            antenna: 0,
            odds: Odds::default(),
            due: [0; 4],
            weights: Weights::new(variations),
            outcome: Outcome::default(),
            failure: None,
            last_branching: 0,
        }
    }

    /// Starts on a new event, whose random numbers follow from the next few of `rng`.
    pub(crate) fn reset(&mut self, rng: &mut impl rand::Rng) {
        self.rng = Pcg64Mcg::from_rng(rng);
        self.weights.reset();
        (self.scale, self.outcome, self.failure) = (NO_TRIAL, Outcome::default(), None);
    }

    /// Starts on the configuration that has been loaded.
    pub(crate) fn start(&mut self, limits: Limits, max_branchings: Option<usize>) {
        (self.state.limits, self.scale) = (limits, limits.scale2.ln());
        self.last_branching =
            max_branchings.map_or(usize::MAX, |most| self.outcome.branchings.saturating_add(most));
    }

    #[inline(always)]
    pub(crate) fn goes_on(&self) -> bool {
        is_trial(self.scale) && self.outcome.branchings < self.last_branching
    }

    /// Goes down to the highest trial, and says whether there is one.
    #[inline(always)]
    pub(crate) fn find_winner(&mut self) -> bool {
        (self.antenna, self.scale) = self.state.race.winner();
        let has_winner = is_trial(self.scale);
        self.outcome.trials += usize::from(has_winner);
        has_winner
    }

    /// Ends the event with an error.
    #[cold]
    pub(crate) fn fail(&mut self, error: ShowerError) {
        self.state.race.clear();
        (self.scale, self.failure) = (NO_TRIAL, Some(error));
    }
}

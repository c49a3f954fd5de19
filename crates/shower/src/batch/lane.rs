//! One event in the chain. Scales are ln Q².

use phasespace::Azimuth;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::random::Word;
use crate::chain::accept::Weights;
use crate::chain::race::{NO_TRIAL, Race, is_trial};
use crate::chain::trial::Trial;
use crate::{Outcome, ShowerError, System};

/// The most families that one shower can have.
const MAX_FAMILIES: usize = 8;

/// All that the chain keeps about an event. It has its own random numbers, and so does not depend on
/// the events beside it. The fields that every step needs come first, and share cache lines.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Lane {
    pub(crate) rng: Pcg64Mcg,
    /// How far down it is, or [`NO_TRIAL`] once it has ended.
    pub(crate) scale: f64,
    /// The slot of the radiator whose trial is at that scale.
    pub(crate) winner: usize,
    /// Where the slots of each family start, by the family's number.
    first_slots: [u16; MAX_FAMILIES],
    /// The slots of the families that have a bounded number of radiators. They come first.
    bounded_slots: usize,
    /// The random numbers for the next trial's scale and for this one's point.
    pub(crate) for_scale_and_point: Word,
    pub(crate) for_channel_and_azimuth: Word,
    /// The colour ends of the antennae that are new or have changed. Some may repeat.
    pub(crate) changed: [usize; 4],
    pub(crate) outcome: Outcome,
    /// The number of branchings after which it ends.
    last_branching: usize,
    pub(crate) trial: Trial,
    pub(crate) race: Race,
    pub(crate) system: System,
    pub(crate) weights: Weights,
    pub(crate) failure: Option<ShowerError>,
}

impl Lane {
    pub(crate) fn new(variations: usize) -> Self {
        Self {
            system: System::new(),
            race: Race::default(),
            rng: Pcg64Mcg::seed_from_u64(0),
            scale: NO_TRIAL,
            winner: 0,
            first_slots: [0; _],
            bounded_slots: 0,
            trial: Trial::default(),
            for_scale_and_point: Word::default(),
            for_channel_and_azimuth: Word::default(),
            changed: [0; 4],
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

    /// Starts on the system that has been loaded.
    pub(crate) fn start(&mut self, max_branchings: Option<usize>) {
        let start = self.system.scales2.end;
        self.scale = if start.is_finite() { start.ln() } else { start };
        self.last_branching =
            max_branchings.map_or(usize::MAX, |most| self.outcome.branchings.saturating_add(most));
    }

    /// The slot of the first radiator of the family with this number.
    #[inline(always)]
    pub(crate) fn first_slot(&self, family: usize) -> usize {
        self.first_slots[family % MAX_FAMILIES].into()
    }

    /// Takes back all slots, for a new system.
    pub(crate) fn free_slots(&mut self) {
        self.bounded_slots = 0;
    }

    /// Gives a family the next slots: this many, or for `None` all that are left.
    #[inline(always)]
    pub(crate) fn reserve_slots(&mut self, family: usize, count: Option<usize>) {
        self.first_slots[family % MAX_FAMILIES] = self.bounded_slots as u16;
        self.bounded_slots += count.unwrap_or(0);
    }

    /// Whether the winner is of a family that has a bounded number of radiators.
    #[inline(always)]
    pub(crate) fn has_bounded_winner(&self) -> bool {
        self.winner < self.bounded_slots
    }

    /// The winner's number within its own family, which has this number.
    #[inline(always)]
    pub(crate) fn winner_in(&self, family: usize) -> usize {
        self.winner - self.first_slot(family)
    }

    #[inline(always)]
    pub(crate) fn goes_on(&self) -> bool {
        is_trial(self.scale) & (self.outcome.branchings < self.last_branching)
    }

    /// Goes down to the highest trial, and says whether there is one.
    #[inline(always)]
    pub(crate) fn pick_winner(&mut self) -> bool {
        (self.winner, self.scale) = self.race.winner();
        let has_winner = is_trial(self.scale);
        self.outcome.trials += usize::from(has_winner);
        has_winner
    }

    /// Draws the random numbers of the winner's trial.
    #[inline(always)]
    pub(crate) fn draw_words(&mut self) {
        [self.for_scale_and_point, self.for_channel_and_azimuth] = Word::draw_two(&mut self.rng);
    }

    #[inline(always)]
    pub(crate) fn azimuth(&self) -> Azimuth {
        Azimuth::from_uniform(self.for_channel_and_azimuth.second())
    }

    /// Enters the next trial of the vetoed winner, unless the event has failed.
    #[inline(always)]
    pub(crate) fn retry(&mut self, scale: f64) {
        if is_trial(self.scale) {
            self.race.enter(self.winner, scale);
        }
    }

    /// Ends the event with an error.
    #[cold]
    pub(crate) fn fail(&mut self, error: ShowerError) {
        self.race.clear();
        (self.scale, self.failure) = (NO_TRIAL, Some(error));
    }
}

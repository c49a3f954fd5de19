//! The shower, for one event at a time or for several in step.

use std::ops::Range;

use kinematics::Event;
use rand::Rng;

use crate::batch::driver::Driver;
use crate::batch::lane_set::{LANES, LaneSet};
use crate::{
    Assignment, Configuration, Corrected, Correction, Hook, Outcome, Settings, ShowerError,
    ShowerKind, Start, System,
};

/// A shower, with its working memory. Clone it for each thread.
#[derive(Clone, Debug)]
pub struct Shower {
    driver: Driver,
    /// How many events have been submitted and collected, and the lanes that have yet to be showered.
    submitted: usize,
    collected: usize,
    waiting: LaneSet,
    /// Those of the last event.
    variation_factors: Vec<f64>,
    assignments: Vec<Assignment>,
}

impl Shower {
    /// The shower with these settings.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(settings: Settings) -> Result<Self, ShowerError> {
        settings.check()?;
        let variation_factors = vec![1.0; settings.variations.len()];
        let (submitted, collected, waiting) = Default::default();
        Ok(Self {
            driver: Driver::new(settings)?,
            submitted,
            collected,
            waiting,
            variation_factors,
            assignments: Vec::new(),
        })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.driver.settings
    }

    /// For each variation, the factor by which it changes the weight of the last event.
    pub fn variation_factors(&self) -> &[f64] {
        &self.variation_factors
    }

    /// Which shower each of the last event's systems has got, if it had coloured particles. It is empty
    /// unless the settings have a [fallback](Settings::global_fallback) from another shower.
    pub fn assignments(&self) -> &[Assignment] {
        &self.assignments
    }

    /// Showers the coloured particles of an event.
    ///
    /// The hard process comes first, and then each decay on its own, which leaves the momentum of
    /// its resonance as it is. Decay products follow a resonance that has recoiled. The weights
    /// change only if a trial [overshoots](Outcome::overshoots).
    ///
    /// # Errors
    /// If a parton is off shell or badly tagged, or the event passes a limit. In the second case
    /// the event is left without its final partons.
    pub fn evolve(
        &mut self,
        event: &mut Event,
        start: Start,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        self.evolve_with(event, start, None, rng)
    }

    /// Like [`evolve`](Self::evolve), with a correction to the branchings.
    ///
    /// # Errors
    /// Likewise, and if the correction gives a factor that is negative or not a number.
    pub fn evolve_corrected(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: &mut dyn Correction,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        self.evolve_with(event, start, Some(&mut Corrected::new(correction)), rng)
    }

    /// Like [`evolve`](Self::evolve), with a hook on the trials.
    ///
    /// # Errors
    /// Likewise, if the hook makes a density negative, and if it gives the NLL shower a direct branching.
    pub fn evolve_with_hook(
        &mut self,
        event: &mut Event,
        start: Start,
        hook: &mut dyn Hook,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        self.evolve_with(event, start, Some(hook), rng)
    }

    fn evolve_with(
        &mut self,
        event: &mut Event,
        start: Start,
        hook: Option<&mut dyn Hook>,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        let place = self.open(event, start, hook, rng)?;
        self.driver.finish(LaneSet::only(place));
        self.close(place, event)
    }

    /// How many more events it can take before one is collected.
    pub fn room(&self) -> usize {
        LANES - (self.submitted - self.collected)
    }

    /// Takes an event that [`collect`](Self::collect) will give back showered, and leaves the memory of
    /// an earlier one in its place.
    ///
    /// Events that wait together are showered in step, which is about twice as fast. Each comes
    /// out exactly as from [`evolve`](Self::evolve) or [`evolve_corrected`](Self::evolve_corrected).
    ///
    /// ```
    /// # use kinematics::{Event, Flavour, FourMomentum, Parton};
    /// # use rand::SeedableRng;
    /// # use shower::{Settings, Shower, Start};
    /// # let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
    /// # let born = Event::from_partons([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
    /// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    /// let (mut shower, mut event) = (Shower::new(Settings::default())?, Event::default());
    /// while shower.room() > 0 {
    ///     event.clone_from(&born);
    ///     shower.submit(&mut event, Start::PhaseSpace, None, &mut rng)?;
    /// }
    /// while let Some(outcome) = shower.collect(&mut event) {
    ///     assert_eq!(event.final_state().count(), 2 + outcome?.branchings);
    /// }
    /// # Ok::<(), shower::ShowerError>(())
    /// ```
    ///
    /// # Errors
    /// Only if there is no [room](Self::room). What is wrong with an event shows when it is collected.
    pub fn submit(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: Option<&mut dyn Correction>,
        rng: &mut impl Rng,
    ) -> Result<(), ShowerError> {
        let mut hook = correction.map(Corrected::new);
        self.submit_with_hook(event, start, hook.as_mut().map(|hook| hook as _), rng)
    }

    /// Like [`submit`](Self::submit), with a hook in place of a correction.
    ///
    /// # Errors
    /// Likewise.
    pub fn submit_with_hook(
        &mut self,
        event: &mut Event,
        start: Start,
        hook: Option<&mut dyn Hook>,
        rng: &mut impl Rng,
    ) -> Result<(), ShowerError> {
        let place = self.open(event, start, hook, rng)?;
        (self.submitted, self.waiting) = (self.submitted + 1, self.waiting | LaneSet::only(place));
        Ok(())
    }

    /// Exchanges `event` for the first that was [submitted](Self::submit) and has not been collected,
    /// and says how its shower went. `None` if there is no such event.
    pub fn collect(&mut self, event: &mut Event) -> Option<Result<Outcome, ShowerError>> {
        let place = (self.collected < self.submitted).then_some(self.collected % LANES)?;
        if self.waiting.contains(place) {
            self.driver.finish(std::mem::take(&mut self.waiting));
        }
        self.collected += 1;
        if self.collected == self.submitted {
            (self.submitted, self.collected) = (0, 0);
        }
        Some(self.close(place, event))
    }

    /// The [hard process](System::is_hard_process) of an event, as this shower would take it up.
    ///
    /// # Errors
    /// If the event cannot be showered, its hard process has no partons, or there is no [room](Self::room).
    pub fn hard_process(&mut self, event: &Event) -> Result<System, ShowerError> {
        self.driver.hard_process(self.free_lane()?, event)
    }

    /// Whether a hard process with this `configuration` in place of its own evolves down a range of Q²
    /// without a branching. The mean of such *trial showers* is the Sudakov factor.
    ///
    /// If it does, `weights` get its factors: first the central one, and then that of each variation.
    ///
    /// # Errors
    /// As for [`evolve`](Self::evolve), for the NLL shower, and if there is no [room](Self::room).
    pub fn trial_shower(
        &mut self,
        system: &System,
        configuration: &Configuration,
        scales2: Range<f64>,
        weights: &mut [f64],
        rng: &mut impl Rng,
    ) -> Result<bool, ShowerError> {
        if system.shower == ShowerKind::Nll {
            return Err(ShowerError::Unsupported("the NLL shower makes no trial showers"));
        }
        let (place, scales) = (self.free_lane()?, scales2.start.ln()..scales2.end.ln());
        let Some(own) = self.driver.trial_shower(place, (system, configuration), scales, rng)?
        else {
            return Ok(false);
        };
        for (weight, varied) in weights.iter_mut().zip([&1.0].into_iter().chain(&own.varied)) {
            *weight *= own.central * varied;
        }
        Ok(true)
    }

    fn free_lane(&self) -> Result<usize, ShowerError> {
        let full = ShowerError::Unsupported("the shower has no room until an event is collected");
        (self.room() > 0).then_some(self.submitted % LANES).ok_or(full)
    }

    /// Puts an event into the next free lane.
    fn open(
        &mut self,
        event: &mut Event,
        start: Start,
        hook: Option<&mut dyn Hook>,
        rng: &mut impl Rng,
    ) -> Result<usize, ShowerError> {
        let place = self.free_lane()?;
        self.driver.open(place, event, start, rng);
        if let Some(hook) = hook {
            self.driver.run_hooked(place, hook);
        }
        Ok(place)
    }

    fn close(&mut self, place: usize, event: &mut Event) -> Result<Outcome, ShowerError> {
        let (weights, assignments) = self.driver.notes(place);
        if !weights.is_empty() {
            self.variation_factors.copy_from_slice(weights);
        }
        if !assignments.is_empty() || !self.assignments.is_empty() {
            std::mem::swap(&mut self.assignments, assignments);
        }
        self.driver.close(place, event)
    }
}

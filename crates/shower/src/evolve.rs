//! The shower, for one event at a time or for several in step.

use std::mem::swap;

use kinematics::Event;
use rand::Rng;

use crate::correction::Correction;
use crate::engine::Engine;
use crate::lane_set::{LANES, LaneSet};
use crate::{Outcome, Settings, ShowerError, ShowerKind, Start};

/// A shower, with its working memory. Clone it for each thread.
#[derive(Clone, Debug)]
pub struct Shower {
    engine: Engine,
    /// How many events have been submitted and collected, and the lanes that have yet to be showered.
    submitted: usize,
    collected: usize,
    waiting: LaneSet,
    /// Those of the last event.
    variation_factors: Vec<f64>,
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
            engine: Engine::new(settings)?,
            submitted,
            collected,
            waiting,
            variation_factors,
        })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        self.engine.families.settings()
    }

    /// For each variation, the factor by which it changes the weight of the last event.
    pub fn variation_factors(&self) -> &[f64] {
        &self.variation_factors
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
        self.evolve_with(event, start, Some(correction), rng)
    }

    fn evolve_with(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: Option<&mut dyn Correction>,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        let place = self.open(event, start, correction, rng)?;
        self.engine.finish(LaneSet::only(place));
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
        let place = self.open(event, start, correction, rng)?;
        (self.submitted, self.waiting) = (self.submitted + 1, self.waiting | LaneSet::only(place));
        Ok(())
    }

    /// Exchanges `event` for the first that was [submitted](Self::submit) and has not been collected,
    /// and says how its shower went. `None` if there is no such event.
    pub fn collect(&mut self, event: &mut Event) -> Option<Result<Outcome, ShowerError>> {
        let place = (self.collected < self.submitted).then_some(self.collected % LANES)?;
        if self.waiting.contains(place) {
            self.engine.finish(std::mem::take(&mut self.waiting));
        }
        self.collected += 1;
        if self.collected == self.submitted {
            (self.submitted, self.collected) = (0, 0);
        }
        Some(self.close(place, event))
    }

    /// Puts an event into the next free lane.
    fn open(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: Option<&mut dyn Correction>,
        rng: &mut impl Rng,
    ) -> Result<usize, ShowerError> {
        if self.room() == 0 {
            return Err(ShowerError::Unsupported(
                "the shower has no room until an event is collected",
            ));
        }
        let place = self.submitted % LANES;
        let is_refused = correction.is_some() && self.settings().kind == ShowerKind::Nll;
        let (job, lane) = (&mut self.engine.jobs[place], &mut self.engine.lanes[place]);
        swap(&mut job.event, event);
        lane.reset(rng);
        if is_refused {
            lane.fail(ShowerError::Unsupported("the NLL shower takes no correction"));
        } else if let Err(error) = job.open(start) {
            lane.fail(error);
        } else if let Some(correction) = correction {
            self.engine.correct(place, correction);
        }
        Ok(place)
    }

    fn close(&mut self, place: usize, event: &mut Event) -> Result<Outcome, ShowerError> {
        let Engine { lanes, jobs, judge, families } = &mut self.engine;
        let (job, lane) = (&mut jobs[place], &mut lanes[place]);
        if !self.variation_factors.is_empty() {
            self.variation_factors.copy_from_slice(lane.weights.varied(&judge.radiations));
        }
        let outcome = job.close(families.settings(), lane);
        swap(&mut job.event, event);
        outcome
    }
}

//! One sequence of showered events, with all the predictions that are weights on it.

use std::collections::VecDeque;

use card::{CardError, Values};
use kinematics::{Event, Particle, Status};
use matching::Share;
use pdf::Pdf;
use shower::{Assignment, Beam, Hook, Outcome, Shower, ShowerError};

use super::hard_event::{Given, Jets, Judged, shower_start};
use super::random::Streams;
use super::source::{Source, load_pdf};
use crate::input::{self, Tally};

/// The generator of one sequence. Each thread has its own clone.
#[derive(Clone)]
pub(crate) struct Pass {
    source: Source,
    shower: Shower,
    /// Those of given events that do not list their own.
    beams: Option<[Beam; 2]>,
    streams: Streams,
    /// The index, the term and the jets of each event that the shower has been given ahead of time.
    ahead: VecDeque<(u64, usize, Jets)>,
    /// The last event, its term's place among the [`shares`](Self::shares), and what its shower did.
    pub(crate) event: Event,
    pub(crate) term: usize,
    pub(crate) jets: Jets,
    pub(crate) outcome: Outcome,
    pub(crate) assignments: Vec<Assignment>,
}

impl Pass {
    /// The pass with these settings, and with a named weight for each of the `reweighted` ones.
    pub(crate) fn new(
        values: &Values,
        reweighted: &[&Values],
        seed: u64,
        keep_history: bool,
    ) -> Result<Self, CardError> {
        let mut settings = values.settings()?;
        settings.keep_history = keep_history;
        settings.variations =
            reweighted.iter().map(|varied| varied.radiation()).collect::<Result<_, _>>()?;
        let source = Source::new(values, reweighted, &mut settings)?;
        Ok(Self {
            source,
            beams: None,
            shower: Shower::new(settings).map_err(|problem| CardError::value("shower", problem))?,
            streams: Streams::new(seed, &values.matching.terms),
            ahead: VecDeque::new(),
            event: Event::default(),
            term: 0,
            jets: Jets::AsGiven,
            outcome: Outcome::default(),
            assignments: Vec::new(),
        })
    }

    /// The terms of its own events and the size of their weights, unless they come from elsewhere.
    pub(crate) fn mixture(&self) -> Option<(&[Share], f64)> {
        self.source.mixture()
    }

    /// The densities with which incoming partons radiate, if they do.
    pub(crate) fn pdf(&self) -> Option<&Pdf> {
        Some(&self.shower.settings().initial_state.as_ref()?.pdf)
    }

    /// Takes other values for how given events start and are merged.
    pub(crate) fn set_given_values(&mut self, values: Values) {
        self.source = Source::Given(values.into());
    }

    /// Sets the beams of the given events. For hadrons, a fault of the densities shows here.
    pub(crate) fn set_beams(&mut self, beams: [Beam; 2]) -> Result<(), CardError> {
        self.beams = Some(beams);
        if beams.iter().any(|beam| beam.flavour.is_hadron()) {
            // Hadrons can also collide through photons, and then any shower will do.
            let _ = self.admit_incoming_partons()?;
        }
        Ok(())
    }

    /// Loads the densities for given events, unless that is done or not wanted. The inner error says
    /// why this shower cannot use them.
    fn admit_incoming_partons(&mut self) -> Result<Result<(), ShowerError>, CardError> {
        let Source::Given(values) = &self.source else { return Ok(Ok(())) };
        if values.process.final_state_only || self.pdf().is_some() {
            return Ok(Ok(()));
        }
        let mut settings = self.shower.settings().clone();
        settings.initial_state.insert(values.initial_state(load_pdf(values)?)).beams = self.beams;
        Ok(Shower::new(settings)
            .map(|shower| (self.shower, self.ahead) = (shower, VecDeque::new())))
    }

    /// Makes sure that incoming partons can be showered, or are to be left alone.
    pub(crate) fn load_densities(&mut self) -> Result<(), String> {
        let admitted = self.admit_incoming_partons().map_err(|error| error.to_string())?;
        admitted
            .map_err(|error| format!("{error}; process.final_state_only = true leaves them alone"))
    }

    pub(crate) fn settings(&self) -> &shower::Settings {
        self.shower.settings()
    }

    /// Has the NLL shower match the first branching of every pair of partons.
    pub(crate) fn match_first_branchings(&mut self) -> Result<(), CardError> {
        let mut settings = self.shower.settings().clone();
        settings.match_first_branching = true;
        self.shower =
            Shower::new(settings).map_err(|problem| CardError::value("shower", problem))?;
        Ok(())
    }

    /// What a merging has made of the last event.
    pub(crate) fn merged(&self) -> Option<Judged> {
        if let Jets::Merged(judged) = self.jets { Some(judged) } else { None }
    }

    /// Whether a merging has given the last event the weight 0, so that it only counts.
    pub(crate) fn is_vetoed(&self) -> bool {
        self.merged().is_some_and(|merged| merged.is_vetoed)
    }

    /// Counts what is doubtful about the last event.
    pub(crate) fn add_to(&self, tally: &mut Tally) {
        tally.showers.count(&self.assignments);
        tally.incomplete_histories +=
            u64::from(self.merged().is_some_and(|its| !its.has_born_state));
        tally.matched_decays += self.outcome.matched_decays as u64;
        tally.unmatched += u64::from(matches!(self.jets, Jets::Matched(false)));
    }

    /// By how much the shower changed each reweighted prediction's weight in the last event.
    pub(crate) fn variation_factors(&self) -> &[f64] {
        self.shower.variation_factors()
    }

    /// Makes the event with this random stream, from the `given` one if the pass has no process of its own.
    /// Its named weights are those that it was given, and then the reweighted predictions'.
    #[inline]
    pub(crate) fn generate(&mut self, index: u64, given: Option<Given>) -> Result<(), String> {
        self.generate_with_hook(index, given, None)
    }

    /// Likewise, with a hook for the `given` event.
    #[inline]
    pub(crate) fn generate_with_hook(
        &mut self,
        index: u64,
        given: Option<Given>,
        hook: Option<&mut dyn Hook>,
    ) -> Result<(), String> {
        if self.ahead.front().is_none_or(|&(next, ..)| next != index) {
            while self.shower.collect(&mut self.event).is_some() {}
            self.ahead.clear();
            self.submit(index, given, hook)?;
        }
        let event = &mut self.event;
        let collected = self.ahead.pop_front().zip(self.shower.collect(event));
        let ((_, term, jets), outcome) = collected.ok_or("there is no event to shower")?;
        (self.term, self.outcome) = (term, outcome.map_err(|error| error.to_string())?);
        self.jets = jets;
        self.assignments.clear();
        self.assignments.extend(self.shower.assignments());
        for (weight, factor) in
            event.named_weights.iter_mut().rev().zip(self.shower.variation_factors().iter().rev())
        {
            *weight *= factor;
        }
        if matches!(jets, Jets::Merged(Judged { is_vetoed: true, .. })) {
            event.weight = 0.0;
            event.named_weights.fill(0.0);
        }
        // A later shower must not start above where this one ended.
        if self.shower.settings().photons.is_some()
            || event.particles.iter().rev().any(input::is_coloured)
        {
            event.scale = 0.5 * self.shower.settings().cutoff.q;
        }
        Ok(())
    }

    /// Tells it which events it will be asked to [`generate`](Self::generate) next, so that it can
    /// shower several in step. That changes none of them.
    #[inline]
    pub(crate) fn look_ahead<'a>(
        &mut self,
        coming: impl Iterator<Item = (u64, Option<Given<'a>>)>,
    ) {
        if self.ahead.is_empty() {
            for (index, given) in coming.take(self.shower.room()) {
                // An error comes up again when it is that event's turn.
                if self.submit(index, given, None).is_err() {
                    break;
                }
            }
        }
    }

    /// Makes a hard event, and hands it to the shower.
    fn submit(
        &mut self,
        index: u64,
        given: Option<Given>,
        given_hook: Option<&mut dyn Hook>,
    ) -> Result<(), String> {
        let mut rng = self.streams.of_event(index);
        if given.is_some_and(|given| given.event.particles.iter().any(is_incoming_parton)) {
            self.load_densities()?;
        }

        let (event, shower, mut place) = (&mut self.event, &mut self.shower, 0);
        let submitted = match &mut self.source {
            Source::Terms(hard, correction) => {
                let term = hard.generate(self.streams.selector(index), event, &mut rng);
                place = hard.shares().iter().take_while(|share| share.term != term).count();
                let correction = correction.as_mut().map(|its| &mut **its as _);
                shower.submit(event, hard.start(term), correction, &mut rng)
            }
            Source::Collision { collision, is_matched, start } => {
                collision.generate(event, &mut rng);
                event.hard_scale = event.scale;
                let mut first_jet = is_matched.then(|| collision.first_jet(event));
                let hook = first_jet.as_mut().map(|its| its as _);
                shower.submit_with_hook(event, shower_start(*start, event.scale), hook, &mut rng)
            }
            Source::Given(values) => {
                let given = given.ok_or("there is no event to shower")?;
                let jets = given.submit(values, event, shower, given_hook, &mut rng)?;
                self.ahead.push_back((index, 0, jets));
                return Ok(());
            }
        };
        submitted.map_err(|error| error.to_string())?;
        self.ahead.push_back((index, place, Jets::AsGiven));
        Ok(())
    }
}

fn is_incoming_parton(particle: &Particle) -> bool {
    particle.status == Status::Incoming && particle.flavour.is_parton()
}

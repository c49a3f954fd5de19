//! One sequence of showered events, with all the predictions that are weights on it.

use card::{CardError, StartAt, Values};
use formats::lhe::{self, Record};
use kinematics::{Event, Particle, Status};
use matching::{Share, Term};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, Correction, Outcome, Shower, ShowerError, Start};

use super::source::{Source, load_pdf};
use crate::input;

/// 2⁶⁴ over the golden ratio. Its multiples spread more evenly than any other's.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// An event from elsewhere.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) event: &'a Event,
    /// What its file names as the start of its shower, in place of its scale.
    pub(crate) start: Option<lhe::Start>,
}

impl Given<'_> {
    fn start(&self, wanted: StartAt) -> Start {
        match self.start {
            Some(named) if named.holds_in_decays && wanted == StartAt::Auto => {
                StartAt::Scalup.for_scale(named.pt)
            }
            named => wanted.for_scale(named.map_or(self.event.scale, |named| named.pt)),
        }
    }
}

impl<'a> From<&'a Record> for Given<'a> {
    fn from(record: &'a Record) -> Self {
        Self { event: &record.event, start: record.start }
    }
}

/// The generator of one sequence. Each thread has its own clone.
#[derive(Clone)]
pub(crate) struct Pass {
    source: Source,
    shower: Shower,
    /// Those of given events that do not list their own.
    beams: Option<[Beam; 2]>,
    key: [u8; 32],
    selector_offset: u64,
    /// The last event, its term's place among the [`shares`](Self::shares), and what its shower did.
    pub(crate) event: Event,
    pub(crate) term: usize,
    pub(crate) outcome: Outcome,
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
            key: key(seed, &values.matching.terms),
            selector_offset: rand::Rng::next_u64(&mut ChaCha8Rng::seed_from_u64(seed)),
            event: Event::default(),
            term: 0,
            outcome: Outcome::default(),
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
        Ok(Shower::new(settings).map(|shower| self.shower = shower))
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

    /// By how much the shower changed each reweighted prediction's weight in the last event.
    pub(crate) fn variation_factors(&self) -> &[f64] {
        self.shower.variation_factors()
    }

    /// Makes the event with this random stream, from the `given` one if the pass has no process of its own.
    /// Its named weights are those that it was given, and then the reweighted predictions'.
    #[inline]
    pub(crate) fn generate(&mut self, index: u64, given: Option<Given>) -> Result<(), String> {
        self.generate_corrected(index, given, None)
    }

    /// Likewise, with a correction for the `given` event.
    #[inline]
    pub(crate) fn generate_corrected(
        &mut self,
        index: u64,
        given: Option<Given>,
        given_correction: Option<&mut dyn Correction>,
    ) -> Result<(), String> {
        let mut rng = ChaCha8Rng::from_seed(self.key);
        rng.set_stream(index);
        if given.is_some_and(|given| given.event.particles.iter().any(is_incoming_parton)) {
            self.load_densities()?;
        }

        let (event, shower) = (&mut self.event, &mut self.shower);
        let outcome = match &mut self.source {
            Source::Terms(hard, correction) => {
                let selector = index.wrapping_mul(GOLDEN).wrapping_add(self.selector_offset);
                let term =
                    hard.generate((selector >> 11) as f64 / (1_u64 << 53) as f64, event, &mut rng);
                self.term = hard.shares().iter().take_while(|share| share.term != term).count();
                match correction {
                    Some(its) => {
                        shower.evolve_corrected(event, hard.start(term), &mut **its, &mut rng)
                    }
                    None => shower.evolve(event, hard.start(term), &mut rng),
                }
            }
            Source::Collision { collision, is_matched, start } => {
                collision.generate(event, &mut rng);
                event.hard_scale = event.scale;
                let start = start.for_scale(event.scale);
                if *is_matched {
                    shower.evolve_corrected(event, start, &mut collision.first_jet(event), &mut rng)
                } else {
                    shower.evolve(event, start, &mut rng)
                }
            }
            Source::Given(values) => {
                let given = given.ok_or("there is no event to shower")?;
                event.clone_from(given.event);
                input::prepare(event)?;
                let variations = shower.settings().variations.len();
                event.named_weights.resize(event.named_weights.len() + variations, event.weight);
                let start = given.start(values.process.start);
                match given_correction {
                    Some(correction) => shower.evolve_corrected(event, start, correction, &mut rng),
                    None => shower.evolve(event, start, &mut rng),
                }
            }
        };
        self.outcome = outcome.map_err(|error| error.to_string())?;
        for (weight, factor) in
            event.named_weights.iter_mut().rev().zip(self.shower.variation_factors().iter().rev())
        {
            *weight *= factor;
        }
        // A later shower must not start above where this one ended.
        if event.particles.iter().rev().any(input::is_coloured) {
            event.scale = 0.5 * self.shower.settings().cutoff.q;
        }
        Ok(())
    }
}

fn is_incoming_parton(particle: &Particle) -> bool {
    particle.status == Status::Incoming && particle.flavour.is_parton()
}

/// The key of the random streams. Runs of different terms are independent even with one seed.
fn key(seed: u64, terms: &[Term]) -> [u8; 32] {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    for term in terms {
        key[8 + usize::from(*term != Term::Born) + term.extra_partons()] = 1;
    }
    key
}

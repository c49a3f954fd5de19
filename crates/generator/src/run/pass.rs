//! One sequence of showered events, with all the predictions that are weights on it.

use std::sync::Arc;

use card::{CardError, StartAt, Values};
use formats::lhe::{self, Record};
use kinematics::Event;
use matching::{HardEvents, Term};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Outcome, Shower};

use crate::input;

/// 2⁶⁴ over the golden ratio. Its multiples spread more evenly than any other's.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone)]
enum Source {
    Own(Arc<HardEvents>),
    /// Events that come from elsewhere.
    Given {
        start: StartAt,
        final_state_only: bool,
    },
}

/// An event from elsewhere.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) event: &'a Event,
    /// What its file names as the start of its shower, in place of its scale.
    pub(crate) start: Option<lhe::Start>,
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
        let source = if values.reads_file() {
            let process = &values.process;
            Source::Given { start: process.start, final_state_only: process.final_state_only }
        } else {
            let mut scheme = values.scheme();
            scheme.varied_factors =
                reweighted.iter().map(|varied| varied.matching.factor).collect();
            // The sampling adapts alike in all runs of a card, whatever their seeds.
            let hard = HardEvents::new(
                values.hard_process()?,
                &settings,
                &scheme,
                &mut ChaCha8Rng::seed_from_u64(0),
            );
            Source::Own(Arc::new(
                hard.map_err(|problem| CardError::value("matching.terms", problem))?,
            ))
        };
        Ok(Self {
            source,
            shower: Shower::new(settings).map_err(|problem| CardError::value("shower", problem))?,
            key: key(seed, &values.matching.terms),
            selector_offset: rand::Rng::next_u64(&mut ChaCha8Rng::seed_from_u64(seed)),
            event: Event::default(),
            term: 0,
            outcome: Outcome::default(),
        })
    }

    /// The hard events, unless they come from elsewhere.
    pub(crate) fn hard_events(&self) -> Option<&HardEvents> {
        if let Source::Own(hard) = &self.source { Some(hard) } else { None }
    }

    /// By how much the shower changed each reweighted prediction's weight in the last event.
    pub(crate) fn variation_factors(&self) -> &[f64] {
        self.shower.variation_factors()
    }

    /// Makes the event with this random stream, from the `given` one if the pass has no process of its own.
    /// Its named weights are those that it was given, and then the reweighted predictions'.
    #[inline]
    pub(crate) fn generate(&mut self, index: u64, given: Option<Given>) -> Result<(), String> {
        let mut rng = ChaCha8Rng::from_seed(self.key);
        rng.set_stream(index);
        let (event, variations) = (&mut self.event, self.shower.settings().variations.len());
        let start = match &self.source {
            Source::Own(hard) => {
                let selector = index.wrapping_mul(GOLDEN).wrapping_add(self.selector_offset);
                let term =
                    hard.generate((selector >> 11) as f64 / (1_u64 << 53) as f64, event, &mut rng);
                self.term = hard.shares().iter().take_while(|share| share.term != term).count();
                hard.start(term)
            }
            Source::Given { start, final_state_only } => {
                let given = given.ok_or("there is no event to shower")?;
                event.clone_from(given.event);
                input::prepare(event, *final_state_only)?;
                event.named_weights.resize(event.named_weights.len() + variations, event.weight);
                match given.start {
                    Some(named) if named.holds_in_decays && *start == StartAt::Auto => {
                        StartAt::Scalup.for_scale(named.pt)
                    }
                    named => start.for_scale(named.map_or(event.scale, |named| named.pt)),
                }
            }
        };
        self.outcome =
            self.shower.evolve(event, start, &mut rng).map_err(|error| error.to_string())?;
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

/// The key of the random streams. Runs of different terms are independent even with one seed.
fn key(seed: u64, terms: &[Term]) -> [u8; 32] {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    for term in terms {
        key[8 + usize::from(*term != Term::Born) + term.extra_partons()] = 1;
    }
    key
}

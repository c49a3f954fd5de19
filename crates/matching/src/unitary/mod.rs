//! Unitary matching, after Giele, Kosower and Skands
//! ([arXiv:1102.2126](https://arxiv.org/abs/1102.2126)).

mod contour;
mod corrector;
mod direct;
mod paths;
mod pilot;

use std::ops::Range;
use std::sync::Arc;

use antenna::Antennae;
use corrector::Corrector;
use paths::Paths;
use rand::Rng;
use shower::{
    Configuration, Correction, Direct, Method, Origin, Reach, Restart, Settings, ShowerError,
    ShowerKind,
};

use crate::error::positive;
use crate::{MAX_EXTRA_PARTONS, MatchingError, Process, Term};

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
pub struct Unitary(Corrector);

impl Unitary {
    /// The correction of a shower with these settings and variations, for up to `extra_partons`.
    /// From the second on, it ends where any clustering has a type I scale below `cut`, in GeV.
    ///
    /// A short pilot run from `rng` finds how many more trials it needs.
    ///
    /// # Errors
    /// If the shower cannot be matched in this way, or a number is out of range.
    pub fn new(
        process: Arc<dyn Process>,
        shower: &Settings,
        extra_partons: usize,
        cut: f64,
        rng: &mut impl Rng,
    ) -> Result<Self, MatchingError> {
        shower.check()?;
        positive("energy", process.energy())?;
        if !(1..=MAX_EXTRA_PARTONS).contains(&extra_partons) {
            return Err(MatchingError::UnknownTerm(Term::Real(extra_partons).to_string()));
        }
        if !matches!(shower.kind, ShowerKind::Global | ShowerKind::Sector)
            || (shower.restart, shower.method) != (Restart::History, Method::Overestimate)
        {
            return Err(ShowerError::Unsupported(
                "unitary matching needs the global or the sector shower, with the history restart \
                 and the overestimate method",
            )
            .into());
        }
        let (origin, cut) = (Origin::of(&process.born(rng)), positive("matching cut", cut)?);
        let paths = Paths {
            process,
            shower: shower.clone(),
            origin,
            partons: 2 + extra_partons,
            cut,
            usual: Antennae::default(),
        };
        pilot::covered(paths, rng).map(Self)
    }
}

impl Correction for Unitary {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        self.0.reach(configuration)
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        self.0.factors(before, after, factors);
    }

    fn direct(
        &mut self,
        configuration: &Configuration,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        self.0.direct(configuration, scales2, rng)
    }
}

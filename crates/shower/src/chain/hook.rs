//! The one way to change what the shower does with a trial.

use std::ops::Range;

use kinematics::FourMomentum;
use phasespace::Invariants;
use rand::Rng;

use super::reach::Reach;
use super::trial::Trial;
use crate::{Branching, Channel, Configuration, System};

/// Sees the trial branchings of an event, and may change their density, veto them, or have their
/// azimuth drawn again.
///
/// The shower stays unitary, since its Sudakov factor takes all that in by itself. Pass a hook to
/// [`Shower::evolve_with_hook`](crate::Shower::evolve_with_hook).
///
/// ```
/// # use kinematics::{Event, Flavour, FourMomentum, Parton};
/// # use rand::SeedableRng;
/// use shower::{Hook, Reach, Settings, Shower, Start, System, TrialBranching, Verdict};
///
/// /// Forbids gluons above 10 GeV.
/// struct SoftOnly;
///
/// impl Hook for SoftOnly {
///     fn acts_on(&mut self, _: &System) -> Option<Reach> {
///         Some(Reach::VETO)
///     }
///
///     fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
///         let [_, gluon, _] = trial.momenta();
///         if gluon.e > 10.0 { Verdict::Veto } else { Verdict::Keep }
///     }
/// }
///
/// # let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
/// # let mut event = Event::from_partons([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
/// # let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// let mut shower = Shower::new(Settings::default())?;
/// shower.evolve_with_hook(&mut event, Start::PhaseSpace, &mut SoftOnly, &mut rng)?;
/// assert_eq!(event.final_state().filter(|parton| parton.momentum.e > 20.0).count(), 2);
/// # Ok::<(), shower::ShowerError>(())
/// ```
pub trait Hook {
    /// Whether it acts on the next branching of a system, and how. This is asked as each decay or
    /// hard process starts, and again after each of its branchings and at the floor, until the
    /// answer is `None` or the floor has been passed.
    fn acts_on(&mut self, system: &System) -> Option<Reach>;

    /// Whether it may act on decays that follow the hard process. If it does not, the rest of the
    /// event is showered in step with others as soon as the hook is done.
    fn acts_on_decays(&self) -> bool {
        true
    }

    /// Looks at a trial of that system.
    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict;

    /// The hardest trial of a direct branching of that system, within a range of Q². If the shower
    /// vetoes it, it asks again below it.
    fn direct_trial(
        &mut self,
        _system: &System,
        _scales2: Range<f64>,
        _rng: &mut dyn Rng,
    ) -> Option<Direct> {
        None
    }
}

/// What a [`Hook`] says to a trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The shower decides on it, by its density.
    Keep,
    /// It is no branching, and the evolution goes on below it.
    Veto,
    /// It gets a new uniform azimuth, and the hook sees it again.
    RedrawAzimuth,
}

/// What a hook has done to the density of a trial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Factors {
    /// On the central density, and then on that of each variation.
    pub(crate) values: Vec<f64>,
    /// Whether its antenna function has been replaced, so that finite terms no longer vary it.
    pub(crate) is_matched: bool,
}

impl Factors {
    /// Leaves a trial as it is.
    pub(crate) fn reset(&mut self) {
        self.values.fill(1.0);
        self.is_matched = false;
    }

    /// Gives a trial this C f.
    pub(crate) fn match_to(&mut self, function: f64, trial: &Trial) {
        if trial.function > 0.0 {
            let factor = function / trial.function;
            self.values.iter_mut().for_each(|value| *value *= factor);
            self.is_matched = true;
        }
    }
}

/// A trial branching A B → a r b with its momenta, as a [`Hook`] sees it.
pub struct TrialBranching<'a> {
    pub(crate) system: &'a System,
    pub(crate) trial: &'a Trial,
    pub(crate) coupling: f64,
    pub(crate) momenta: &'a [FourMomentum; 3],
    pub(crate) factors: &'a mut Factors,
    /// Memory for [`after`](Self::after), and what carries the trial out.
    pub(crate) copy: &'a mut Configuration,
    pub(crate) branch: &'a mut dyn FnMut(&mut Configuration),
}

impl<'a> TrialBranching<'a> {
    /// The system before the branching.
    pub fn system(&self) -> &'a System {
        self.system
    }

    /// The indices of the colour end A and the anticolour end B among the system's partons.
    pub fn ends(&self) -> [usize; 2] {
        self.trial.ends
    }

    /// What happens.
    pub fn channel(&self) -> Channel {
        self.trial.channel
    }

    /// The Q² of the evolution variable, in GeV².
    pub fn scale2(&self) -> f64 {
        self.trial.scale.exp()
    }

    /// The antenna's s = 2 pA·pB.
    pub fn s(&self) -> f64 {
        self.trial.s
    }

    /// The invariants, with u on the side of A. If an end comes in or decays, they are taken over
    /// the S of [`antenna::crossed`].
    pub fn point(&self) -> Invariants {
        self.trial.point
    }

    /// The central coupling of this branching.
    pub fn coupling(&self) -> f64 {
        self.coupling
    }

    /// The momenta of a, r and b.
    pub fn momenta(&self) -> [FourMomentum; 3] {
        *self.momenta
    }

    /// The system's partons as they would be afterwards, with r last. This copies them all.
    #[inline(always)]
    pub fn after(&mut self) -> &Configuration {
        self.copy.clone_from(&self.system.configuration);
        (self.branch)(self.copy);
        self.copy
    }

    /// Multiplies the density by a factor, in the central prediction and in every variation.
    pub fn scale_density(&mut self, factor: f64) {
        self.factors.values.iter_mut().for_each(|value| *value *= factor);
    }

    /// Gives the branching this C f in place of the shower's antenna function and colour factor,
    /// whatever the finite terms of the central prediction and of each variation.
    pub fn match_to(&mut self, function: f64) {
        self.factors.match_to(function, self.trial);
    }
}

/// A trial of several final-state branchings at one scale, such as the paper's 2 → 4.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direct {
    /// The branchings, each of the configuration that those before it make. There is at least one.
    pub steps: Vec<Branching>,
    /// The Q² of all their couplings, from which the evolution then goes on.
    pub scale2: f64,
    /// The antenna's s, for couplings that follow it.
    pub s: f64,
    /// The probability to accept it, over one αs for each step.
    pub probability: f64,
}

impl Direct {
    /// The trial with these fields.
    pub fn new(steps: Vec<Branching>, scale2: f64, s: f64, probability: f64) -> Self {
        Self { steps, scale2, s, probability }
    }
}

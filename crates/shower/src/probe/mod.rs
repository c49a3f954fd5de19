//! The NLL families and the chain, opened to the project's own validation, which takes them to
//! couplings and scales that no event reaches. **This is no part of the stable interface**, and it
//! checks nothing.

mod families;
mod studied;

use families::Probed;
use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::Azimuth;
use rand::{Rng, RngExt};
use studied::Studied;

use crate::batch::single::Single;
use crate::chain::family::Family;
use crate::chain::trial::Trial;
use crate::families::nll::collision::{self, NllCollision};
pub use crate::families::nll::map::Spinor;
use crate::families::nll::{self, Fractions, Nll};
use crate::{Channel, Settings, ShowerError, ShowerKind, System, Verdict};

/// A trial branching.
pub struct Sight {
    /// ln k_t.
    pub log_kt: f64,
    /// e^(2η) of the trial, and the least e^(2|η|) in its antenna.
    pub positions: [f64; 2],
    /// The momentum fractions a and b.
    pub fractions: [f64; 2],
    /// The energies of the ends, up to a factor that a system shares.
    pub energies: [f64; 2],
    /// Which ends are gluons.
    pub gluon_ends: [bool; 2],
    /// Which ends come in.
    pub incoming_ends: [bool; 2],
    /// C_F or C_A/2, or `None` for a splitting or a conversion.
    pub colour_factor: Option<f64>,
    /// The coupling at which it would be certain to be accepted.
    pub saturation: f64,
}

/// What a map is given.
pub struct Parents {
    /// The colour end i and the anticolour end j.
    pub spinors: [Spinor; 2],
    /// Which of them come in.
    pub incoming_ends: [bool; 2],
    /// The momentum fractions a and b.
    pub fractions: [f64; 2],
}

/// What watches the shower, and may interfere.
pub trait Study {
    /// A factor on a trial's density, or `None` to end its antenna's trials.
    fn weigh(&mut self, sight: &Sight) -> Option<f64>;

    /// Told of each branching, it may give i, k and j from a map in which nothing else recoils. Such a
    /// map does not go with spin correlations.
    fn branch(&mut self, _: &Parents, _: Azimuth) -> Option<[Spinor; 3]> {
        None
    }

    /// The logarithm of an energy above which it wants no emission at this ln k_t or below. An antenna
    /// with an incoming end then makes no such trials.
    fn log_energy_limit(&self, _log_kt: f64) -> f64 {
        f64::INFINITY
    }
}

/// The study that changes nothing.
impl Study for () {
    fn weigh(&mut self, _: &Sight) -> Option<f64> {
        Some(1.0)
    }
}

#[allow(clippy::large_enum_variant, reason = "a probe has only one")]
enum Subject {
    Singlet(Nll, nll::Memory),
    Collision(NllCollision, collision::Memory),
}

/// Works out an expression for whichever family a subject has.
macro_rules! with {
    ($subject:expr, |$family:pat_param, $memory:pat_param| $value:expr) => {
        match $subject {
            Subject::Singlet($family, $memory) => $value,
            Subject::Collision($family, $memory) => $value,
        }
    };
}

/// The shower of one colour singlet, or of one collision if the settings have an initial state.
pub struct Probe {
    chain: Single,
    subject: Subject,
}

impl Probe {
    /// The NLL shower with these settings.
    pub fn new(settings: &Settings) -> Self {
        let settings = &Settings { kind: ShowerKind::Nll, ..settings.clone() };
        let mut chain = Single::new(settings);
        let subject = match &settings.initial_state {
            None => Subject::Singlet(Nll::new(settings), nll::Memory::default()),
            Some(initial) => {
                chain.system_mut().beams = initial.beams;
                Subject::Collision(
                    NllCollision::new(settings, initial),
                    collision::Memory::default(),
                )
            }
        };
        Self { chain, subject }
    }

    /// Makes the partons those of this resonance's decay, from the next reset on.
    pub fn set_mother(&mut self, mother: Flavour) {
        self.chain.system_mut().mother = Some(mother);
    }

    /// Starts again from these partons, and says whether it could. In a collision they are the two
    /// incoming ones, with their tags exchanged, and make one colourless particle.
    pub fn reset(&mut self, partons: &[Parton]) -> bool {
        let (system, collides) =
            (self.chain.system_mut(), matches!(self.subject, Subject::Collision(..)));
        system.configuration.reset(partons.iter().copied(), 2 * usize::from(collides), 0);
        let singlet = collides.then(|| partons.iter().map(|it| it.momentum).sum::<FourMomentum>());
        system.configuration.spectators.extend(singlet);
        with!(&mut self.subject, |family, memory| family.start(system, memory)).is_ok()
    }

    /// The s of the antenna with this colour end.
    pub fn s(&mut self, antenna: usize) -> f64 {
        with!(&mut self.subject, |family, memory| family.legs(memory)[antenna].s)
    }

    /// Makes a point of an antenna the last trial, and says whether it is inside phase space.
    fn locate(&mut self, antenna: usize, fractions: [f64; 2]) -> bool {
        let (system, fractions) =
            (self.chain.system(), Fractions::from_roots(fractions.map(f64::sqrt)));
        system.configuration.next(antenna).is_some_and(|j| {
            with!(&mut self.subject, |family, memory| family.locate(
                system,
                memory,
                [antenna, j],
                fractions
            ))
        })
    }

    /// The sum over an antenna's channels at a and b, in units of αs/π dln k_t dη.
    pub fn density(&mut self, antenna: usize, fractions: [f64; 2]) -> f64 {
        if !self.locate(antenna, fractions) {
            return 0.0;
        }
        with!(&self.subject, |family, memory| family.total_density(memory))
    }

    /// Makes an antenna emit a gluon at a and b, without spin correlations.
    pub fn emit(&mut self, study: &mut impl Study, antenna: usize, ab: [f64; 2], phi: Azimuth) {
        if self.locate(antenna, ab) {
            let (system, emission) = (self.chain.system_mut(), &Trial::default());
            with!(&mut self.subject, |family, memory| {
                let family = Studied::new(&*family, study);
                let daughters = family.map(&family.parents(system, memory, emission), phi);
                family.branch(&mut system.configuration, memory, emission, &daughters);
            });
        }
    }

    /// Makes an antenna emit or split at a and b, with the azimuth that the shower gives that.
    pub fn branch(&mut self, antenna: usize, ab: [f64; 2], channel: Channel, rng: &mut impl Rng) {
        fn branch<F: Family>(
            family: &F,
            memory: &mut F::Memory,
            system: &mut System,
            trial: &Trial,
            rng: &mut impl Rng,
        ) {
            loop {
                let azimuth = Azimuth::from_uniform(rng.random());
                let daughters = family.map(&family.parents(system, memory, trial), azimuth);
                if family.examine(memory, trial, &daughters, rng) != Verdict::RedrawAzimuth {
                    return family.branch(&mut system.configuration, memory, trial, &daughters);
                }
            }
        }
        if self.locate(antenna, ab) {
            let (system, trial) = (self.chain.system_mut(), &Trial { channel, ..Trial::default() });
            with!(&mut self.subject, |family, memory| branch(family, memory, system, trial, rng));
        }
    }

    /// Runs the chain from this ln k_t down to the cutoff.
    ///
    /// # Errors
    /// Those of the chain.
    pub fn evolve(
        &mut self,
        study: &mut impl Study,
        log_kt: f64,
        rng: &mut impl Rng,
    ) -> Result<(), ShowerError> {
        let Self { chain, subject } = self;
        chain.system_mut().scales2.end = 4.0 * (2.0 * log_kt).exp();
        with!(subject, |family, memory| chain.evolve(Studied::new(&*family, study), memory, rng))
    }

    /// The partons as an event would get them, with the incoming ones first.
    pub fn partons(&mut self) -> &[Parton] {
        let configuration = &mut self.chain.system_mut().configuration;
        with!(&mut self.subject, |family, memory| family.finish(configuration, memory));
        configuration.partons()
    }

    /// Their momenta.
    pub fn momenta(&mut self) -> impl Iterator<Item = FourMomentum> {
        self.partons().iter().map(|parton| parton.momentum)
    }

    /// The momentum of a collision's colourless particle, as it was when the partons were last asked for.
    pub fn singlet(&self) -> FourMomentum {
        self.chain.system().configuration.spectators.iter().copied().sum()
    }
}

//! The NLL family and the chain, opened to the project's own validation, which takes them to
//! couplings and scales that no event reaches. **This is no part of the stable interface**, and it
//! checks nothing.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::f64::consts::LN_2;

use kinematics::{FourMomentum, Parton};
use phasespace::Azimuth;
use rand::Rng;

use crate::batch::single::Single;
use crate::chain::family::{Family, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::variation::Radiations;
use crate::families::nll::branch::Place;
pub use crate::families::nll::map::Spinor;
use crate::families::nll::{Antenna, Daughters, Fractions, Memory, Nll, Parents, Point};
use crate::{Channel, Configuration, Settings, ShowerError, System};

/// A trial branching.
pub struct Sight {
    /// ln k_t.
    pub log_kt: f64,
    /// e^(2η) of the trial, and the least e^(2|η|) in its antenna.
    pub positions: [f64; 2],
    /// The momentum fractions a and b.
    pub fractions: [f64; 2],
    /// Which ends are gluons.
    pub gluon_ends: [bool; 2],
    /// C_F or C_A/2, or `None` for a splitting.
    pub colour_factor: Option<f64>,
    /// The coupling at which it would be certain to be accepted.
    pub saturation: f64,
}

/// What watches the shower, and may interfere.
pub trait Study {
    /// A factor on a trial's density, or `None` to end its antenna's trials.
    fn weigh(&mut self, sight: &Sight) -> Option<f64>;

    /// Told of each branching, it may give i, k and j from a map that keeps the antenna's momentum.
    fn branch(&mut self, parents: [Spinor; 2], ab: [f64; 2], phi: Azimuth) -> Option<[Spinor; 3]>;
}

/// The shower of one colour singlet.
pub struct Probe {
    chain: Single,
    nll: Nll,
    memory: Memory,
}

impl Probe {
    /// The shower with these settings.
    pub fn new(settings: &Settings) -> Self {
        Self { chain: Single::new(settings), nll: Nll::new(settings), memory: Memory::default() }
    }

    /// Starts again from these partons, and says whether it could.
    pub fn reset(&mut self, partons: &[Parton]) -> bool {
        let system = self.chain.system_mut();
        system.configuration.reset(partons.iter().copied(), 0, 0);
        self.nll.start(system, &mut self.memory).is_ok()
    }

    /// The s of the antenna with this colour end.
    pub fn s(&self, antenna: usize) -> f64 {
        self.memory.singlets.legs[antenna].s
    }

    fn place(&self, antenna: usize, fractions: [f64; 2]) -> Place {
        let configuration = &self.chain.system().configuration;
        let ends = [antenna, configuration.next(antenna).unwrap_or(antenna)];
        self.memory.singlets.place(
            configuration,
            ends,
            Fractions::from_roots(fractions.map(f64::sqrt)),
        )
    }

    /// The sum over an antenna's channels at a and b, in units of αs/π dln k_t dη.
    pub fn density(&self, antenna: usize, fractions: [f64; 2]) -> f64 {
        let densities = self.place(antenna, fractions).densities;
        let flavours = self.nll.settings.split_masses.len() as f64;
        densities.emission + flavours * densities.splittings.iter().sum::<f64>()
    }

    /// Makes an antenna emit a gluon at a and b.
    pub fn emit(&mut self, study: &mut impl Study, antenna: usize, ab: [f64; 2], phi: Azimuth) {
        self.memory.place = self.place(antenna, ab);
        let (family, system) = (Studied::new(&self.nll, study), self.chain.system_mut());
        let emission = &Trial::default();
        let daughters = family.map(&family.parents(system, &self.memory, emission), phi);
        family.branch(&mut system.configuration, &mut self.memory, emission, &daughters);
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
        self.chain.system_mut().scales2.end = 4.0 * (2.0 * log_kt).exp();
        self.chain.evolve(Studied::new(&self.nll, study), &mut self.memory, rng)
    }

    /// The momenta as an event would get them.
    pub fn momenta(&mut self) -> impl Iterator<Item = FourMomentum> {
        let configuration = &mut self.chain.system_mut().configuration;
        self.nll.finish(configuration, &mut self.memory);
        configuration.partons().iter().map(|parton| parton.momentum)
    }
}

/// The NLL family, with what a study does to it.
struct Studied<'a, S> {
    nll: &'a Nll,
    study: RefCell<&'a mut S>,
    /// Whether the study has just ended the trials of the winning antenna.
    has_ended: Cell<bool>,
}

impl<'a, S> Studied<'a, S> {
    fn new(nll: &'a Nll, study: &'a mut S) -> Self {
        Self { nll, study: RefCell::new(study), has_ended: Cell::new(false) }
    }
}

impl<S: Study> Family for Studied<'_, S> {
    type Memory = Memory;
    type Radiator = Antenna;
    type Region = ();
    type Point = Point;
    type Parents = Parents;
    /// With the spinors of i, k and j, if the study has a map of its own.
    type Daughters = (Daughters, Option<[Spinor; 3]>);

    fn radiations(&self) -> &Radiations {
        self.nll.radiations()
    }

    fn radiates_in(&self, _: &System) -> bool {
        true
    }

    fn radiator(&self, system: &System, memory: &Memory, index: usize) -> Antenna {
        self.nll.radiator(system, memory, index)
    }

    fn first_scale(&self, antenna: &mut Antenna, scale: f64, uniform: f64) -> f64 {
        self.nll.first_scale(antenna, scale, uniform)
    }

    fn next_scale(&self, antenna: &mut Antenna, scale: f64, uniform: f64) -> f64 {
        if self.has_ended.take() { NO_TRIAL } else { self.nll.next_scale(antenna, scale, uniform) }
    }

    fn region(&self, _: &System, _: &Memory, _: &Winner<Antenna>, _: f64) {}

    fn point(&self, antenna: &Antenna, (): &(), scale: f64, uniform: f64) -> Point {
        self.nll.point(antenna, &(), scale, uniform)
    }

    fn trial(
        &self,
        system: &System,
        memory: &mut Memory,
        winner: &Winner<Antenna>,
        point: &Point,
        uniform: f64,
        rng: &mut impl Rng,
    ) -> Option<Trial> {
        let trial = self.nll.trial(system, memory, winner, point, uniform, rng)?;
        let place = &memory.place;
        let factor = self.study.borrow_mut().weigh(&Sight {
            log_kt: 0.5 * trial.scale - LN_2,
            positions: [place.position, place.middle],
            fractions: [place.fractions.a, place.fractions.b],
            gluon_ends: system.configuration.kind(trial.ends).gluon_ends(),
            colour_factor: (trial.channel == Channel::Emission).then_some(place.colour_factor),
            saturation: trial.overestimate / trial.density,
        });
        self.has_ended.set(factor.is_none());
        Some(Trial { density: factor? * trial.density, ..trial })
    }

    fn parents(&self, system: &System, memory: &Memory, trial: &Trial) -> Parents {
        self.nll.parents(system, memory, trial)
    }

    fn map(&self, parents: &Parents, azimuth: Azimuth) -> Self::Daughters {
        let Parents { spinors, fractions, .. } = *parents;
        let own = self.study.borrow_mut().branch(spinors, [fractions.a, fractions.b], azimuth);
        (self.nll.map(parents, azimuth), own)
    }

    fn momenta((daughters, _): &Self::Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Nll::momenta(daughters)
    }

    fn branch(
        &self,
        partons: &mut Configuration,
        memory: &mut Memory,
        trial: &Trial,
        (daughters, own): &Self::Daughters,
    ) {
        let Place { ends: [i, j], fractions, shape, .. } = memory.place;
        let (before, k) = (partons.previous(i).unwrap_or(i), partons.partons().len());
        let total = memory.singlets.list[0].total;
        self.nll.branch(partons, memory, trial, daughters);
        let Some(spinors) = *own else { return };
        memory.singlets.list[0].total = total;
        let legs = &mut memory.singlets.legs;
        [legs[i].spinor, legs[k].spinor, legs[j].spinor] = spinors;
        for (antenna, known) in
            [(before, None), (j, None), (i, Some(fractions.b)), (k, Some(fractions.a))]
        {
            legs[antenna].s = partons.next(antenna).map_or(0.0, |next| {
                let [Spinor([a, b]), Spinor([c, d])] = [legs[antenna].spinor, legs[next].spinor];
                known.map_or((a * d - b * c).norm_sqr(), |part| part * shape.s)
            });
        }
    }
}

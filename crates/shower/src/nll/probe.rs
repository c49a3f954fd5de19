//! The NLL family and the chain, opened to the project's own validation, which takes them to
//! couplings and scales that no event reaches. **This is no part of the stable interface**, and it
//! checks nothing.

use std::f64::consts::LN_2;

use kinematics::{FourMomentum, Parton};
use phasespace::Azimuth;
use rand::Rng;

use super::family::{Nll, Point, Trial};
use super::map::Fractions;
pub use super::map::Spinor;
use crate::accept::Odds;
use crate::chain::Chain;
use crate::correction::Uncorrected;
use crate::family::{Family, State};
use crate::race::NO_TRIAL;
use crate::{Channel, Configuration, Settings, ShowerError};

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
    chain: Chain,
    nll: Nll,
}

impl Probe {
    /// The shower with these settings.
    pub fn new(settings: &Settings) -> Self {
        Self { chain: Chain::new(settings), nll: Nll::new(settings) }
    }

    /// Starts again from these partons, and says whether it could.
    pub fn reset(&mut self, partons: &[Parton]) -> bool {
        self.chain.state.configuration.reset(partons.iter().copied(), 0, 0);
        self.nll.load(&mut self.chain.state.configuration).is_ok()
    }

    /// The s of the antenna with this colour end.
    pub fn s(&self, antenna: usize) -> f64 {
        self.nll.system.legs[antenna].s
    }

    fn point(&self, antenna: usize, fractions: [f64; 2]) -> Point {
        let configuration = &self.chain.state.configuration;
        let ends = [antenna, configuration.next(antenna).unwrap_or(antenna)];
        self.nll.point(configuration, ends, Fractions::from_roots(fractions.map(f64::sqrt)))
    }

    /// The sum over an antenna's channels at a and b, in units of αs/π dln k_t dη.
    pub fn density(&self, antenna: usize, fractions: [f64; 2]) -> f64 {
        let densities = self.point(antenna, fractions).densities;
        let flavours = self.nll.settings.split_masses.len() as f64;
        densities.emission + flavours * densities.splittings.iter().sum::<f64>()
    }

    /// Makes an antenna emit a gluon at a and b.
    pub fn emit(&mut self, study: &mut impl Study, antenna: usize, ab: [f64; 2], phi: Azimuth) {
        let trial = Trial { point: self.point(antenna, ab), channel: Channel::Emission };
        let mut studied = Studied { nll: &mut self.nll, study };
        studied.branch(&mut self.chain.state.configuration, &trial, phi);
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
        self.chain.state.limits.scale2 = 4.0 * (2.0 * log_kt).exp();
        let mut studied = Studied { nll: &mut self.nll, study };
        self.chain.run(&mut studied, &mut Uncorrected, rng, |_, _| {})
    }

    /// The momenta as an event would get them.
    pub fn momenta(&mut self) -> impl Iterator<Item = FourMomentum> {
        self.nll.store(&mut self.chain.state.configuration);
        self.chain.state.configuration.partons().iter().map(|parton| parton.momentum)
    }
}

struct Studied<'a, S> {
    nll: &'a mut Nll,
    study: &'a mut S,
}

impl<S: Study> Family for Studied<'_, S> {
    type Trial = Trial;
    type Antennae = [usize; 4];

    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        self.nll.draw(state, antennae, scale, rng);
    }

    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        let (trial @ Trial { point, channel }, odds) =
            self.nll.attempt(state, antenna, scale, rng)?;
        let factor = self.study.weigh(&Sight {
            log_kt: 0.5 * scale - LN_2,
            positions: [point.position, point.middle],
            fractions: [point.fractions.a, point.fractions.b],
            gluon_ends: state.configuration.kind(point.ends).gluon_ends(),
            colour_factor: (channel == Channel::Emission).then_some(point.colour_factor),
            saturation: odds.ceiling / odds.density,
        });
        if factor.is_none() {
            state.race.enter(antenna, NO_TRIAL);
        }
        Some((trial, Odds { density: factor? * odds.density, ..odds }))
    }

    fn branch(&mut self, partons: &mut Configuration, trial: &Trial, phi: Azimuth) -> [usize; 4] {
        let Point { ends, fractions, shape, .. } = trial.point;
        let parents = ends.map(|end| self.nll.system.legs[end].spinor);
        let total = self.nll.system.singlets[0].total;
        let changed @ [before, i, k, j] = self.nll.branch(partons, trial, phi);
        if let Some(spinors) = self.study.branch(parents, [fractions.a, fractions.b], phi) {
            let legs = &mut self.nll.system.legs;
            self.nll.system.singlets[0].total = total;
            [legs[i].spinor, legs[k].spinor, legs[j].spinor] = spinors;
            for (antenna, known) in
                [(before, None), (j, None), (i, Some(fractions.b)), (k, Some(fractions.a))]
            {
                legs[antenna].s = partons.next(antenna).map_or(0.0, |next| {
                    let [Spinor([a, b]), Spinor([c, d])] =
                        [legs[antenna].spinor, legs[next].spinor];
                    known.map_or((a * d - b * c).norm_sqr(), |part| part * shape.s)
                });
            }
        }
        changed
    }
}

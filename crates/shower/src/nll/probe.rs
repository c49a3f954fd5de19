//! The NLL family and the chain, opened to the project's own validation, which takes them to
//! couplings and scales that no event reaches. **This is no part of the stable interface**, and it
//! checks nothing.

use std::f64::consts::LN_2;

use kinematics::{FourMomentum, Parton};
use phasespace::Azimuth;
use rand::Rng;

use super::branch::{Point, Trial};
use super::family::{Memory, Nll};
pub use super::map::Spinor;
use super::map::{self, Fractions};
use crate::family::Family;
use crate::lane::{Lane, Limits};
use crate::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::race::NO_TRIAL;
use crate::steering::Judge;
use crate::{Channel, Configuration, Settings, ShowerError, chain};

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
    /// Only the first is used.
    lanes: Box<PerLane<Lane>>,
    judge: Judge,
    nll: Nll,
}

impl Probe {
    /// The shower with these settings.
    pub fn new(settings: &Settings) -> Self {
        Self {
            lanes: for_each_lane(Lane::new(settings.variations.len())),
            judge: Judge::new(settings),
            nll: Nll::new(settings),
        }
    }

    /// Starts again from these partons, and says whether it could.
    pub fn reset(&mut self, partons: &[Parton]) -> bool {
        self.lanes[0].state.configuration.reset(partons.iter().copied(), 0, 0);
        self.nll.load(0, &mut self.lanes[0].state.configuration).is_ok()
    }

    /// The s of the antenna with this colour end.
    pub fn s(&self, antenna: usize) -> f64 {
        self.nll.memory[0].system.legs[antenna].s
    }

    fn point(&self, antenna: usize, fractions: [f64; 2]) -> Point {
        let configuration = &self.lanes[0].state.configuration;
        let ends = [antenna, configuration.next(antenna).unwrap_or(antenna)];
        self.nll.memory[0].system.point(
            configuration,
            ends,
            Fractions::from_roots(fractions.map(f64::sqrt)),
        )
    }

    /// The sum over an antenna's channels at a and b, in units of αs/π dln k_t dη.
    pub fn density(&self, antenna: usize, fractions: [f64; 2]) -> f64 {
        let densities = self.point(antenna, fractions).densities;
        let flavours = self.nll.settings.split_masses.len() as f64;
        densities.emission + flavours * densities.splittings.iter().sum::<f64>()
    }

    /// Makes an antenna emit a gluon at a and b.
    pub fn emit(&mut self, study: &mut impl Study, antenna: usize, ab: [f64; 2], phi: Azimuth) {
        let point @ Point { ends, shape, fractions, .. } = self.point(antenna, ab);
        let Memory { system, trial, daughters, .. } = &mut self.nll.memory[0];
        let (parents, total) = system.parents(ends);
        *trial = Trial { point, channel: Channel::Emission };
        *daughters = map::branch(parents, shape, total, fractions, phi);
        Studied { nll: &mut self.nll, study }
            .branch_at(&mut self.lanes[0].state.configuration, phi);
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
        let Self { lanes, judge, nll } = self;
        let lane = &mut lanes[0];
        lane.reset(rng);
        let limits = Limits { scale2: 4.0 * (2.0 * log_kt).exp(), ..lane.state.limits };
        lane.start(limits, nll.settings.max_branchings);
        let first = LaneSet::only(0);
        chain::run(&mut Studied { nll, study }, &mut judge.unsteered(), lanes, first, |_, _, _| {});
        lanes[0].failure.take().map_or(Ok(()), Err)
    }

    /// The momenta as an event would get them.
    pub fn momenta(&mut self) -> impl Iterator<Item = FourMomentum> {
        self.nll.store(0, &mut self.lanes[0].state.configuration);
        self.lanes[0].state.configuration.partons().iter().map(|parton| parton.momentum)
    }
}

/// The NLL family in its first lane.
struct Studied<'a, S> {
    nll: &'a mut Nll,
    study: &'a mut S,
}

impl<S: Study> Studied<'_, S> {
    fn branch_at(&mut self, partons: &mut Configuration, phi: Azimuth) {
        let Memory { system, trial, daughters, .. } = &mut self.nll.memory[0];
        let Point { ends: ends @ [i, j], fractions, shape, .. } = trial.point;
        let (before, k) = (partons.previous(i).unwrap_or(i), partons.partons().len());
        let (parents, total) = system.parents(ends);
        system.branch(partons, trial, daughters);
        if let Some(spinors) = self.study.branch(parents, [fractions.a, fractions.b], phi) {
            let legs = &mut system.legs;
            system.singlets[0].total = total;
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
    }
}

impl<S: Study> Family for Studied<'_, S> {
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        self.nll.draw(lanes, some);
    }

    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        self.nll.attempt(lanes, some).keep(|place| {
            let Lane { state, antenna, odds, .. } = &mut lanes[place];
            let Trial { point, channel } = self.nll.memory[place].trial;
            let factor = self.study.weigh(&Sight {
                log_kt: 0.5 * odds.scale - LN_2,
                positions: [point.position, point.middle],
                fractions: [point.fractions.a, point.fractions.b],
                gluon_ends: state.configuration.kind(point.ends).gluon_ends(),
                colour_factor: (channel == Channel::Emission).then_some(point.colour_factor),
                saturation: odds.ceiling / odds.density,
            });
            match factor {
                Some(factor) => odds.density *= factor,
                None => state.race.enter(*antenna, NO_TRIAL),
            }
            factor.is_some()
        })
    }

    fn shape(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        self.nll.shape(lanes, some)
    }

    fn branch(&mut self, place: usize, partons: &mut Configuration) {
        self.branch_at(partons, Azimuth::from_uniform(self.nll.memory[place].turn));
    }
}

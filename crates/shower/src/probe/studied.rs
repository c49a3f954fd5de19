//! An NLL family, with what a study does to it.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::f64::consts::LN_2;

use kinematics::FourMomentum;
use phasespace::Azimuth;
use rand::Rng;

use super::families::Probed;
use super::{Sight, Study};
use crate::chain::family::{Family, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::variation::Radiations;
use crate::families::nll::Daughters;
use crate::{Channel, Configuration, System, Verdict};

pub(super) struct Studied<'a, F, S> {
    family: &'a F,
    study: RefCell<&'a mut S>,
    /// Whether the study has just ended the trials of the winning antenna.
    has_ended: Cell<bool>,
}

impl<'a, F: Probed, S: Study> Studied<'a, F, S> {
    pub(super) fn new(family: &'a F, study: &'a mut S) -> Self {
        Self { family, study: RefCell::new(study), has_ended: Cell::new(false) }
    }

    /// Leaves out the trials below a scale that the study does not want.
    fn narrow(&self, (radiator, log_energies): &mut (F::Radiator, [f64; 2]), scale: f64) {
        let limit = self.study.borrow().log_energy_limit(0.5 * scale - LN_2);
        F::narrow(radiator, log_energies.map(|of_end| limit - of_end));
    }
}

impl<'a, F: Probed, S: Study> Family for Studied<'a, F, S> {
    type Memory = F::Memory;
    /// With the logarithms of its ends' energies.
    type Radiator = (F::Radiator, [f64; 2]);
    type Region = F::Region;
    type Point = F::Point;
    /// With the antenna's s.
    type Parents = (F::Parents, f64);
    /// With whether they are from the study's own map.
    type Daughters = (F::Daughters, bool);

    fn radiations(&self) -> &Radiations {
        self.family.radiations()
    }

    fn radiates_in(&self, _: &System) -> bool {
        true
    }

    fn changed(
        &self,
        system: &System,
        memory: &mut F::Memory,
        antennae: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<'a, F, S> {
        self.family.changed(system, memory, antennae)
    }

    fn radiator(&self, system: &System, memory: &F::Memory, i: usize) -> Self::Radiator {
        (self.family.radiator(system, memory, i), F::log_energies(system, memory, i))
    }

    fn first_scale(&self, radiator: &mut Self::Radiator, scale: f64, uniform: f64) -> f64 {
        self.narrow(radiator, scale);
        self.family.first_scale(&mut radiator.0, scale, uniform)
    }

    fn next_scale(&self, radiator: &mut Self::Radiator, scale: f64, uniform: f64) -> f64 {
        if self.has_ended.take() {
            return NO_TRIAL;
        }
        self.narrow(radiator, scale);
        self.family.next_scale(&mut radiator.0, scale, uniform)
    }

    fn region(
        &self,
        system: &System,
        memory: &F::Memory,
        winner: &Winner<Self::Radiator>,
        uniform: f64,
    ) -> F::Region {
        self.family.region(system, memory, &own(winner), uniform)
    }

    fn point(
        &self,
        radiator: &Self::Radiator,
        region: &F::Region,
        scale: f64,
        uniform: f64,
    ) -> F::Point {
        self.family.point(&radiator.0, region, scale, uniform)
    }

    fn trial(
        &self,
        system: &System,
        memory: &mut F::Memory,
        winner: &Winner<Self::Radiator>,
        point: &F::Point,
        uniform: f64,
        rng: &mut impl Rng,
    ) -> Option<Trial> {
        let trial = self.family.trial(system, memory, &own(winner), point, uniform, rng)?;
        let (place, configuration) = (F::place(memory), &system.configuration);
        let factor = self.study.borrow_mut().weigh(&Sight {
            log_kt: 0.5 * trial.scale - LN_2,
            positions: [place.position, place.middle],
            fractions: [place.fractions.a, place.fractions.b],
            energies: [place.shape.s_i, place.shape.s_j],
            gluon_ends: configuration.kind(trial.ends).gluon_ends(),
            incoming_ends: trial.ends.map(|end| configuration.is_crossed(end)),
            colour_factor: (trial.channel == Channel::Emission).then_some(place.colour_factor),
            saturation: trial.overestimate / trial.density,
        });
        self.has_ended.set(factor.is_none());
        // A study does not see the weight of an overshoot, so that has to be an error.
        Some(Trial { density: factor? * trial.density, is_bound: true, ..trial })
    }

    fn parents(&self, system: &System, memory: &F::Memory, trial: &Trial) -> Self::Parents {
        (self.family.parents(system, memory, trial), F::place(memory).shape.s)
    }

    fn map(&self, (parents, s): &Self::Parents, azimuth: Azimuth) -> Self::Daughters {
        let open = F::open(parents);
        let Some(spinors) = self.study.borrow_mut().branch(&open, azimuth) else {
            return (self.family.map(parents, azimuth), false);
        };
        let [a, b] = open.fractions;
        (
            F::from_local_map(
                parents,
                Daughters { spinors, s: [b * s, a * s], ..Daughters::default() },
            ),
            true,
        )
    }

    fn momenta((daughters, _): &Self::Daughters) -> Cow<'_, [FourMomentum; 3]> {
        F::momenta(daughters)
    }

    fn examine(
        &self,
        memory: &mut F::Memory,
        trial: &Trial,
        (daughters, _): &Self::Daughters,
        rng: &mut impl Rng,
    ) -> Verdict {
        self.family.examine(memory, trial, daughters, rng)
    }

    fn branch(
        &self,
        partons: &mut Configuration,
        memory: &mut F::Memory,
        trial: &Trial,
        (daughters, is_own): &Self::Daughters,
    ) {
        let [i, j] = F::place(memory).ends;
        let before = partons.previous(i);
        self.family.branch(partons, memory, trial, daughters);
        // The study's map has turned the parents, and so changed their other antennae.
        let legs = self.family.legs(memory);
        for antenna in before.into_iter().chain([j]).filter(|_| *is_own) {
            if let Some(next) = partons.next(antenna) {
                legs[antenna].s = legs[antenna].spinor.product(legs[next].spinor).norm_sqr();
            }
        }
    }
}

fn own<'a, R>(&Winner { index, radiator, scale }: &Winner<'a, (R, [f64; 2])>) -> Winner<'a, R> {
    Winner { index, radiator: &radiator.0, scale }
}

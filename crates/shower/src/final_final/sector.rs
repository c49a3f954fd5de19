//! The sector shower: a branching stands only if it is the clustering of smallest resolution.

use antenna::sector;
use multiversion::multiversion;
use phasespace::Invariants;

use super::memory::{Antenna, Memory};
use super::poles::{PoleTrials, Poles};
use super::resolutions::Resolutions;
use super::{FinalFinal, density};
use crate::family::Family;
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::odds::Odds;
use crate::random::{bits, uniforms};
use crate::sheet::Sheet;
use crate::{Channel, Configuration, End, Settings};

/// Final-final antennae with the sector functions and the sector veto.
pub(crate) struct Sector<'a> {
    pub(crate) final_final: &'a mut FinalFinal,
    pub(crate) own: &'a mut SectorMemory,
}

/// What the sector shower keeps beyond the global one.
#[derive(Clone, Debug)]
pub(crate) struct SectorMemory {
    trials: PoleTrials,
    poles: Box<PerLane<Poles>>,
    resolutions: Box<PerLane<Resolutions>>,
    sheet: Sheet<15>,
}

impl SectorMemory {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            trials: PoleTrials::new(settings),
            poles: for_each_lane(Poles::NONE),
            resolutions: for_each_lane(Resolutions::default()),
            sheet: Sheet::default(),
        }
    }
}

/// The place of the poles in the race, which is after the last parton.
#[inline(always)]
fn place_of_poles(state: &State) -> usize {
    state.configuration.partons().len()
}

/// Takes stock of the poles around the antennae that are due, and enters the next trial on all poles.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn draw_poles(own: &mut SectorMemory, lanes: &mut PerLane<Lane>, some: LaneSet) {
    let (trials, mut rows) = (own.trials, own.sheet.blank());
    for place in some {
        let (lane, poles) = (&mut lanes[place], &mut own.poles[place]);
        let (configuration, [a, b, c, d]) = (&lane.state.configuration, lane.due);
        own.resolutions[place].follow(configuration);
        // A gluon's poles also change with the neighbour before it.
        poles.renew(&trials, configuration, [a, b, c, d, configuration.next(d).unwrap_or(d)]);
        rows.push(poles.row(lane));
    }
    rows.work_out(
        #[inline(always)]
        move |row| trials.next_scale(row),
    );
    for place in some {
        let (state, (_, [next])) = (&mut lanes[place].state, rows.take::<4, 1>());
        state.race.widen(place_of_poles(state) + 1);
        state.race.enter(place_of_poles(state), next);
    }
}

/// [`Family::attempt`] for trials on the poles.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn attempt_poles(sector: &mut Sector, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
    let Sector { final_final, own } = sector;
    let (trials, mut rows) = (own.trials, own.sheet.blank());
    for place in some {
        let (gluon, row) = own.poles[place].pick(&mut lanes[place]);
        lanes[place].antenna = gluon;
        rows.push(row);
    }
    rows.work_out(
        #[inline(always)]
        move |row| trials.point(row),
    );

    let mut in_second = LaneSet::default();
    let hopeful = some.keep(|place| {
        let (Lane { state, odds, .. }, (_, [next, second, u, v, ceiling])) =
            (&mut lanes[place], rows.take::<10, 5>());
        state.race.enter(place_of_poles(state), next);
        (odds.point, odds.ceiling) = (Invariants::new(u, v), state.widening * ceiling);
        in_second.insert_if(place, second > 0.0);
        ceiling > 0.0
    });
    hopeful.keep(|place| {
        let end = if in_second.contains(place) { End::Colour } else { End::Anticolour };
        weigh_pole(final_final, &mut lanes[place], place, end)
    })
}

/// Completes the odds of a trial that leaves the lane's gluon soft, which is this end of its antenna.
/// Says whether it is inside phase space.
#[inline(always)]
fn weigh_pole(family: &mut FinalFinal, lane: &mut Lane, place: usize, end: End) -> bool {
    let Lane { state: State { configuration, .. }, antenna: gluon, odds, scale, rng, .. } = lane;
    let neighbour = if end == End::Colour {
        configuration.next(*gluon)
    } else {
        configuration.previous(*gluon)
    };
    let ends = end.first([*gluon, neighbour.unwrap_or(*gluon)]);
    let (Antenna { s, log_s, kind, .. }, settings) =
        (family.memory[place].antennae[ends[0]], family.settings());
    let (point, ceiling, bits) = (end.other().view(odds.point), odds.ceiling, bits(rng));
    *odds = Odds {
        scale: *scale,
        log_s,
        alpha_s: family.alpha_s(*scale, log_s),
        density: density::colour_factor(settings, configuration, ends, kind, point)
            * sector::collinear_term(odds.point),
        ceiling,
        level: ceiling * uniforms(bits)[0],
        is_bound: true,
        point,
        // They are with the eikonal trials.
        finite_terms: Some((kind, 0.0)),
    };
    let (map, _) = Channel::Emission.map(settings.recoil, configuration.masses(ends));
    let trial = &mut family.memory[place].trial;
    (*gluon, trial.channel, trial.bits) = (ends[0], Channel::Emission, bits);
    map.contains(s, point)
}

/// Those trials that pass the sector veto.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn veto(sector: &mut Sector, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
    some.keep(|place| {
        let (Memory { antennae, trial, .. }, lane) =
            (&sector.final_final.memory[place], &mut lanes[place]);
        let (antenna, point) = (&antennae[lane.antenna], lane.odds.point);
        sector.own.resolutions[place].admits(&mut lane.state.configuration, antenna, trial, point)
    })
}

impl Family for Sector<'_> {
    const HAS_VETO: bool = true;

    fn begin(&mut self, place: usize, State { configuration, limits, .. }: &State) {
        let flavours = self.final_final.settings().split_masses.len();
        self.own.resolutions[place].begin(configuration, limits.origin, flavours);
        self.own.poles[place].clear(&self.own.trials, configuration);
    }

    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        draw_poles(self.own, lanes, some);
        self.final_final.draw(lanes, some);
    }

    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let poles = some.keep(|place| lanes[place].antenna == place_of_poles(&lanes[place].state));
        attempt_poles(self, lanes, poles) | self.final_final.attempt_as::<true>(lanes, some - poles)
    }

    fn shape(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let shaped = self.final_final.shape(lanes, some);
        veto(self, lanes, shaped)
    }

    #[inline(always)]
    fn branch(&mut self, place: usize, configuration: &mut Configuration) {
        self.final_final.branch(place, configuration);
    }
}

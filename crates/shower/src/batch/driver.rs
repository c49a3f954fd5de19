//! Takes the events of the lanes through their systems, and runs the chain on those.

use std::mem::swap;
use std::ops::Range;

use kinematics::Event;
use rand::Rng;

use super::family::OwnedFamily;
use super::hooks::{Acting, Hooks, NoVeto};
use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane, for_each_lane};
use super::layouts;
use super::steps::{Member, Steps};
use crate::chain::accept::Weights;
use crate::chain::evolution::evolve;
use crate::chain::race::NO_TRIAL;
use crate::event::job::Job;
use crate::{
    Assignment, Configuration, Hook, Outcome, Reach, Settings, ShowerError, ShowerKind, Start,
    System,
};

/// The lanes, their events, and what showers them.
#[derive(Clone, Debug)]
pub(crate) struct Driver {
    pub(crate) settings: Settings,
    lanes: Box<PerLane<Lane>>,
    jobs: Box<PerLane<Job>>,
    /// The lanes whose events have to be told of each branching.
    observed: LaneSet,
    /// The lanes that have a system which has yet to be stored.
    loaded: LaneSet,
    families: Vec<Member<dyn OwnedFamily>>,
    hooks: Hooks,
}

impl Driver {
    pub(crate) fn new(settings: Settings) -> Result<Self, ShowerError> {
        Ok(Self {
            lanes: for_each_lane(Lane::new(settings.variations.len())),
            jobs: for_each_lane(Job::default()),
            observed: LaneSet::default(),
            loaded: LaneSet::default(),
            families: layouts::families(&settings)?.into_iter().map(Member::new).collect(),
            hooks: Hooks::new(&settings),
            settings,
        })
    }

    /// Exchanges an event for the last one of a lane.
    pub(crate) fn open(
        &mut self,
        place: usize,
        event: &mut Event,
        start: Start,
        rng: &mut impl Rng,
    ) {
        let (job, lane) = (&mut self.jobs[place], &mut self.lanes[place]);
        swap(&mut job.event, event);
        lane.reset(rng);
        self.loaded.set(place, false);
        if let Err(error) = job.open(start, &self.settings) {
            lane.fail(error);
        }
    }

    /// Showers one lane's event for as long as a hook may act on it.
    pub(crate) fn run_hooked(&mut self, place: usize, hook: &mut dyn Hook) {
        let only = LaneSet::only(place);
        while !self.load(only).is_empty() {
            self.jobs[place].describe(&mut self.lanes[place].system);
            while let Some(acting) = self.ask(place, hook) {
                self.run(only, Some(acting));
                self.lanes[place].system.set_hook(None);
            }
            let Lane { system, failure, .. } = &self.lanes[place];
            let is_done = self.jobs[place].systems_left() == 1
                || (system.is_hard_process && !hook.acts_on_decays());
            if is_done && failure.is_none() {
                return;
            }
            self.finish_systems(only);
        }
    }

    /// The hard process of an event, which a free lane takes apart.
    pub(crate) fn hard_process(
        &mut self,
        place: usize,
        event: &Event,
    ) -> Result<System, ShowerError> {
        let (job, mut system) = (&mut self.jobs[place], System::new());
        job.event.clone_from(event);
        job.open(Start::PhaseSpace, &self.settings)?;
        job.go_to_hard_process()?;
        job.take_up(&self.settings, &mut system)?;
        job.describe(&mut system);
        Ok(system)
    }

    /// Evolves the hard process that a free lane has taken apart, with other partons, down a range of
    /// ln Q² or to its first branching. Gives the weights if there is none.
    pub(crate) fn trial_shower(
        &mut self,
        place: usize,
        (system, configuration): (&System, &Configuration),
        scales: Range<f64>,
        rng: &mut impl Rng,
    ) -> Result<Option<&Weights>, ShowerError> {
        let (only, lane) = (LaneSet::only(place), &mut self.lanes[place]);
        lane.reset(rng);
        lane.system.take_over(system, configuration);
        lane.system.set_start(Start::PhaseSpace, &self.settings)?;
        lane.system.set_hook(Some(Reach::VETO));
        lane.free_slots();
        lane.start(Some(1));
        lane.scale = scales.end;
        self.observed.set(place, false);
        self.hooks.sector.set(place, system.shower == ShowerKind::Sector);
        self.start_families(only, only);
        let (hook, start, floor) = (&mut NoVeto, scales.end, scales.start);
        self.run(only, Some(Acting { hook, start, floor, only_vetoes: true }));
        self.finish_families(only);
        let Lane { failure, outcome, weights, .. } = &mut self.lanes[place];
        failure.take().map_or(Ok((outcome.branchings == 0).then_some(weights)), Err)
    }

    /// Showers what is left of some lanes' events, in step.
    pub(crate) fn finish(&mut self, mut some: LaneSet) {
        loop {
            some = self.load(some);
            if some.is_empty() {
                return;
            }
            self.finish_systems(some);
        }
    }

    /// The variation weights of a lane's showered event, and the showers of its systems.
    pub(crate) fn notes(&mut self, place: usize) -> (&[f64], &mut Vec<Assignment>) {
        (&self.lanes[place].weights.varied, &mut self.jobs[place].assignments)
    }

    /// Exchanges `event` for a lane's showered one.
    pub(crate) fn close(
        &mut self,
        place: usize,
        event: &mut Event,
    ) -> Result<Outcome, ShowerError> {
        let (job, Lane { weights, outcome, failure, .. }) =
            (&mut self.jobs[place], &mut self.lanes[place]);
        let outcome = failure.take().map_or(Ok(*outcome), Err).map(|outcome| {
            if weights.overshoots > 0 {
                job.event.weight *= weights.central;
                job.event.named_weights.iter_mut().for_each(|weight| *weight *= weights.central);
            }
            let silent_antennae = job.close(&self.settings);
            Outcome { silent_antennae, overshoots: weights.overshoots, ..outcome }
        });
        swap(&mut job.event, event);
        outcome
    }

    /// Makes sure that some lanes have a system, and leaves out those whose events are done.
    fn load(&mut self, some: LaneSet) -> LaneSet {
        let some = some.keep(|place| {
            self.lanes[place].failure.is_none() && self.jobs[place].systems_left() > 0
        });
        let new = some - self.loaded;
        let started = new.keep(|place| {
            self.start_system(place).map_err(|error| self.lanes[place].fail(error)).is_ok()
        });
        self.start_families(new, started);
        self.loaded = self.loaded | started;
        some & self.loaded
    }

    /// Has the families forget the systems of some lanes, and take on those that have `started`.
    #[inline(always)]
    fn start_families(&mut self, some: LaneSet, started: LaneSet) {
        // The family that has a radiator for each parton has the lowest number, and takes the last slots.
        for Member { family, lanes, .. } in self.families.iter_mut().rev() {
            *lanes = (*lanes - some) | family.start(&mut self.lanes, &self.jobs[..], started);
        }
    }

    #[inline(always)]
    fn finish_families(&mut self, some: LaneSet) {
        for Member { family, lanes, .. } in &mut self.families {
            family.finish(&mut self.lanes, some & *lanes);
        }
    }

    /// Starts a lane on the next system of its event.
    fn start_system(&mut self, place: usize) -> Result<(), ShowerError> {
        let (settings, job, lane) = (&self.settings, &mut self.jobs[place], &mut self.lanes[place]);
        job.take_up(settings, &mut lane.system)?;
        self.observed.set(place, job.must_observe(settings, &lane.system));
        self.hooks.sector.set(place, lane.system.shower == ShowerKind::Sector);
        self.hooks.decays.set(place, lane.system.decay.is_some());
        lane.outcome.matched_decays += usize::from(lane.system.decay.is_some());
        lane.free_slots();
        if lane.system.configuration.antennae().next().is_none() && !lane.system.radiates_photons {
            lane.scale = NO_TRIAL;
        } else {
            lane.system.set_start(job.start(&lane.system), settings)?;
            lane.start(settings.max_branchings);
        }
        Ok(())
    }

    /// Asks a hook about a lane's next branching, and gives it its headroom if it acts on that.
    fn ask<'a>(&mut self, place: usize, hook: &'a mut dyn Hook) -> Option<Acting<'a>> {
        let lane = &mut self.lanes[place];
        let reach = lane.goes_on().then(|| hook.acts_on(&lane.system))??;
        if lane.system.shower == ShowerKind::Nll && reach.has_ratios {
            lane.fail(ShowerError::Unsupported("the NLL shower takes no correction"));
            return None;
        }
        let (start, floor) = (lane.scale, reach.floor2.ln());
        (floor < start).then(|| {
            lane.system.set_hook(Some(reach));
            Acting { hook, start, floor, only_vetoes: reach.only_vetoes }
        })
    }

    fn run<'a>(&'a mut self, some: LaneSet, acting: Option<Acting<'a>>) {
        let Self { settings, lanes, jobs, observed, families, hooks, .. } = self;
        let is_idle = |member: &Member<_>| (member.lanes & some).is_empty();
        let needed = families.len() - families.iter().rev().take_while(|its| is_idle(its)).count();
        let (families, jobs) = (&mut families[..needed], (&mut jobs[..], *observed));
        evolve(&mut Steps::new(settings, lanes, families, (hooks, acting), jobs), some);
    }

    fn finish_systems(&mut self, some: LaneSet) {
        self.run(some, None);
        self.loaded = self.loaded - some;
        self.finish_families(some);
        for place in some.keep(|place| self.lanes[place].failure.is_none()) {
            self.jobs[place].store(&self.lanes[place].system.configuration);
        }
    }
}

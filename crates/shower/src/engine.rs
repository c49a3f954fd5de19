//! Runs the chain on the lanes, each with the families that its system needs.

use crate::correction::Correction;
use crate::family::Family;
use crate::final_final::{FinalFinal, Sector, SectorMemory};
use crate::initial::Initial;
use crate::job::Job;
use crate::lane::Lane;
use crate::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::mixed::{CrossedLane, Mixed};
use crate::nll::Nll;
use crate::race::NO_TRIAL;
use crate::resonance_final::ResonanceFinal;
use crate::steering::{Judge, Steering};
use crate::{Configuration, Settings, ShowerError, ShowerKind, chain};

/// The lanes, their events, and what showers them.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    pub(crate) lanes: Box<PerLane<Lane>>,
    pub(crate) jobs: Box<PerLane<Job>>,
    pub(crate) judge: Judge,
    pub(crate) families: Families,
}

#[derive(Clone, Debug)]
pub(crate) struct Families {
    final_final: FinalFinal,
    sector: Option<SectorMemory>,
    resonance_final: Box<PerLane<CrossedLane<ResonanceFinal>>>,
    initial: Option<Box<PerLane<CrossedLane<Initial>>>>,
    nll: Option<Nll>,
}

impl Engine {
    pub(crate) fn new(settings: Settings) -> Result<Self, ShowerError> {
        let initial = settings.initial_state.as_ref().map(|state| Initial::new(&settings, state));
        let is = |kind| settings.kind == kind;
        Ok(Self {
            lanes: for_each_lane(Lane::new(settings.variations.len())),
            jobs: for_each_lane(Job::default()),
            judge: Judge::new(&settings),
            families: Families {
                sector: is(ShowerKind::Sector).then(|| SectorMemory::new(&settings)),
                resonance_final: for_each_lane(CrossedLane::new(ResonanceFinal::new(&settings))),
                initial: initial.map(CrossedLane::new).map(for_each_lane),
                nll: is(ShowerKind::Nll).then(|| Nll::new(&settings)),
                final_final: FinalFinal::new(settings)?,
            },
        })
    }

    /// Showers one lane's event for as long as a correction may act on it.
    pub(crate) fn correct(&mut self, place: usize, correction: &mut dyn Correction) {
        let only = LaneSet::only(place);
        while self.load(place) {
            let Self { lanes, jobs, judge, families } = self;
            while let Some(mut steering) = judge.steered(correction, &mut lanes[place]) {
                families.run(&mut steering, lanes, jobs, only);
                Job::forget_correction(&mut lanes[place]);
            }
            if jobs[place].systems_left() == 1 {
                return;
            }
            self.finish_systems(only);
        }
    }

    /// Showers what is left of some lanes' events, in step.
    pub(crate) fn finish(&mut self, mut some: LaneSet) {
        loop {
            some = some.keep(|place| self.load(place));
            if some.is_empty() {
                return;
            }
            self.finish_systems(some);
        }
    }

    /// Makes sure that a lane has a system, unless its event is done.
    fn load(&mut self, place: usize) -> bool {
        let (job, lane) = (&mut self.jobs[place], &mut self.lanes[place]);
        if lane.failure.is_none()
            && job.systems_left() > 0
            && !job.is_loaded
            && let Err(error) = self.families.load(job, lane, place)
        {
            lane.fail(error);
        }
        lane.failure.is_none() && job.is_loaded
    }

    fn finish_systems(&mut self, some: LaneSet) {
        let Self { lanes, jobs, judge, families } = self;
        families.run(&mut judge.unsteered(), lanes, jobs, some);
        for place in some.keep(|place| lanes[place].failure.is_none()) {
            let configuration = &mut lanes[place].state.configuration;
            if let Some(nll) = &mut families.nll {
                nll.store(place, configuration);
            }
            jobs[place].store(configuration);
        }
    }
}

impl Families {
    pub(crate) fn settings(&self) -> &Settings {
        self.final_final.settings()
    }

    /// Starts a lane on the next system of its event.
    fn load(&mut self, job: &mut Job, lane: &mut Lane, place: usize) -> Result<(), ShowerError> {
        let settings = self.final_final.settings();
        job.load(settings, lane)?;
        let configuration = &mut lane.state.configuration;
        if let Some(nll) = &mut self.nll {
            let refusal =
                |(leg, problem)| ShowerError::Particle { index: job.record.line(leg), problem };
            nll.load(place, configuration).map_err(refusal)?;
        }
        if configuration.antennae().next().is_none() {
            lane.scale = NO_TRIAL;
            return Ok(());
        }
        let limits = job.limits(settings, configuration)?;
        if settings.kind == ShowerKind::Sector && !configuration.crossed().is_empty() {
            return Err(ShowerError::Unsupported(
                "the sector shower has no antennae that end on an incoming parton or on a decaying \
                 coloured resonance: use the global shower",
            ));
        }
        if let Some((initial, beams)) = self.initial.as_mut().zip(job.record.beams()) {
            initial[place].antennae.beams = beams;
        }
        lane.start(limits, settings.max_branchings);
        Ok(())
    }

    fn run(
        &mut self,
        steering: &mut Steering,
        lanes: &mut PerLane<Lane>,
        jobs: &mut PerLane<Job>,
        some: LaneSet,
    ) {
        let Self { final_final, sector, resonance_final, initial, nll } = self;
        let crossed = some.keep(|place| !lanes[place].state.configuration.crossed().is_empty());
        let incoming = crossed.keep(|place| jobs[place].record.beams().is_some());
        let mut run = Run { steering, lanes, jobs };
        if let Some(nll) = nll {
            run.with(nll, some);
        } else if let Some(own) = sector {
            run.with(&mut Sector { final_final, own }, some);
        } else {
            run.with(final_final, some - crossed);
            if let Some(initial) = initial {
                run.with(&mut Mixed { final_final, crossed: initial }, incoming);
            }
            run.with(&mut Mixed { final_final, crossed: resonance_final }, crossed - incoming);
        }
    }
}

/// A run of the chain that lacks only its family.
struct Run<'a, 'b> {
    steering: &'a mut Steering<'b>,
    lanes: &'a mut PerLane<Lane>,
    jobs: &'a mut PerLane<Job>,
}

impl Run<'_, '_> {
    fn with(&mut self, family: &mut impl Family, some: LaneSet) {
        if !some.is_empty() {
            let observe = |place: usize, configuration: &Configuration, antenna| {
                let Job { record, event, .. } = &mut self.jobs[place];
                record.observe(event, configuration, antenna);
            };
            chain::run(family, self.steering, self.lanes, some, observe);
        }
    }
}

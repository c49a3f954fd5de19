//! An event on its way through the shower, one system at a time.

use kinematics::Event;

use super::record::Record;
use crate::{
    Assignment, Configuration, Settings, ShowerError, ShowerKind, Start, System, families,
};

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) event: Event,
    record: Record,
    start: Start,
    /// The system that is loaded or comes next.
    system: usize,
    /// The shower that each system has got so far.
    pub(crate) assignments: Vec<Assignment>,
}

impl Default for Job {
    fn default() -> Self {
        let (event, record, system, assignments) = Default::default();
        Self { event, record, start: Start::PhaseSpace, system, assignments }
    }
}

impl Job {
    /// Takes its event apart.
    pub(crate) fn open(&mut self, start: Start, settings: &Settings) -> Result<(), ShowerError> {
        (self.start, self.system) = (start, 0);
        self.assignments.clear();
        if let Start::Pt(value) | Start::PtExceptDecays(value) = start
            && (value.is_nan() || value < 0.0)
        {
            return Err(ShowerError::Setting { name: "starting transverse momentum", value });
        }
        self.record.open(&mut self.event, settings.photons.is_some())
    }

    /// The systems that have yet to be stored.
    pub(crate) fn systems_left(&self) -> usize {
        self.record.systems() - self.system
    }

    /// Passes over the systems that come before the hard process.
    pub(crate) fn go_to_hard_process(&mut self) -> Result<(), ShowerError> {
        let place = self.record.hard_process();
        self.system = place.ok_or(ShowerError::Unsupported("the hard process has no partons"))?;
        Ok(())
    }

    /// Sets `system` to the next one, with the shower that it gets.
    #[inline(always)]
    pub(crate) fn take_up(
        &mut self,
        settings: &Settings,
        system: &mut System,
    ) -> Result<(), ShowerError> {
        self.record.load(self.system, settings, system)?;
        system.set_hook(None);
        system.shower = settings.kind;
        if settings.kind == ShowerKind::Global {
            return Ok(());
        }
        if system.radiates_photons && system.configuration.partons().is_empty() {
            system.shower = ShowerKind::Global;
            return Ok(());
        }
        if system.beams.is_some() {
            self.describe(system);
        }
        self.assign(settings, families::obstacle(settings, system), system)
    }

    /// Gives the loaded system the global shower if the one that the settings name has an obstacle.
    fn assign(
        &mut self,
        settings: &Settings,
        obstacle: Option<(usize, &'static str)>,
        system: &mut System,
    ) -> Result<(), ShowerError> {
        if !settings.global_fallback {
            return obstacle
                .map_or(Ok(()), |(parton, problem)| Err(self.error_about(parton, problem)));
        }
        if obstacle.is_some() {
            system.shower = ShowerKind::Global;
        }
        if obstacle.is_some() || system.configuration.antennae().next().is_some() {
            let obstacle = obstacle.map(|(_, problem)| problem);
            self.assignments.push(Assignment { mother: system.mother, obstacle });
        }
        Ok(())
    }

    /// Tells the loaded system what only hooks and obstacles ask about.
    pub(crate) fn describe(&self, system: &mut System) {
        system.is_hard_process = self.record.hard_process() == Some(self.system);
        system.products.clear();
        system.products.extend(self.record.products(&system.configuration));
    }

    /// Where the loaded system starts.
    pub(crate) fn start(&self, system: &System) -> Start {
        match self.start {
            Start::PtExceptDecays(_)
                if self.record.is_bare_decay(self.system, &system.configuration) =>
            {
                Start::PhaseSpace
            }
            start => start,
        }
    }

    /// The error for a parton of the loaded system.
    pub(crate) fn error_about(&self, parton: usize, problem: &'static str) -> ShowerError {
        ShowerError::Particle { index: self.record.line(parton), problem }
    }

    /// Whether it has to [see](Self::observe) the branchings of the loaded system.
    pub(crate) fn must_observe(&mut self, settings: &Settings, system: &System) -> bool {
        self.record.prepare_history(
            settings.keep_history && system.shower != ShowerKind::Nll && !system.radiates_photons,
        )
    }

    /// Notes that the antenna with this colour end is about to branch.
    pub(crate) fn observe(&mut self, configuration: &Configuration, antenna: usize) {
        self.record.observe(&mut self.event, configuration, antenna);
    }

    /// Takes the showered system back.
    pub(crate) fn store(&mut self, configuration: &Configuration) {
        self.record.store(configuration, &mut self.event);
        self.system += 1;
    }

    /// Puts the event together again, and counts its colour lines that could not radiate.
    pub(crate) fn close(&mut self, settings: &Settings) -> usize {
        self.record.close(&mut self.event, settings)
    }
}

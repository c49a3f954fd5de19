//! Antennae between two final partons: those of the paper.

mod attempt;
mod branch;
mod cover;
mod density;
mod foresight;
mod memory;
mod poles;
mod resolutions;
mod sector;
mod shape;
mod trial;

use memory::{Memory, Trial};
pub(crate) use sector::{Sector, SectorMemory};
use trial::Trials;

use crate::family::Family;
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::sheet::Sheet;
use crate::{Configuration, Restart, Settings, ShowerError};

#[derive(Clone, Debug)]
pub(crate) struct FinalFinal {
    trials: Trials,
    memory: Box<PerLane<Memory>>,
    /// For drawing, attempting and shaping.
    sheets: (Sheet<11>, Sheet<23>, Sheet<23>),
}

impl FinalFinal {
    pub(crate) fn new(settings: Settings) -> Result<Self, ShowerError> {
        let memory = for_each_lane(Memory::default());
        Ok(Self { trials: Trials::new(settings)?, memory, sheets: Default::default() })
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.trials.settings
    }

    /// The central coupling at an ln Q² and an ln s.
    #[inline(always)]
    pub(crate) fn alpha_s(&self, scale: f64, log_s: f64) -> f64 {
        self.trials.radiations.coupling.at(scale, log_s)
    }

    fn attempt_as<const SECTOR: bool>(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
    ) -> LaneSet {
        attempt::attempt::<SECTOR>(&self.trials, &mut self.sheets.1, &mut self.memory, lanes, some)
    }
}

impl Family for FinalFinal {
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        trial::draw(&self.trials, &mut self.sheets.0, &mut self.memory, lanes, some);
    }

    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        self.attempt_as::<false>(lanes, some)
    }

    fn shape(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let recoil = self.trials.settings.recoil;
        shape::shape(recoil, &mut self.sheets.2, &mut self.memory, lanes, some);
        some
    }

    #[inline(always)]
    fn branch(&mut self, place: usize, configuration: &mut Configuration) {
        let Trial { ends, channel, ref daughters, .. } = self.memory[place].trial;
        configuration.replace(ends, channel, daughters);
    }

    #[inline(always)]
    fn restart(&self, state: &State, scale: f64) -> f64 {
        let Settings { restart, ordering, ref split_masses, .. } = *self.settings();
        if restart == Restart::History {
            return scale;
        }
        let State { configuration, limits, .. } = state;
        let smallest =
            configuration.smallest_scale_squared(ordering, limits.origin, split_masses.len());
        smallest.max(0.0).ln().min(scale)
    }
}

//! The chain for one system and one family, outside any event.

use rand::Rng;

use super::family::{Driven, RowByRow};
use super::hooks::Hooks;
use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane, for_each_lane};
use super::steps::{Member, Steps};
use crate::chain::evolution::evolve;
use crate::chain::family::Family;
use crate::{Settings, ShowerError, System};

pub(crate) struct Single {
    settings: Settings,
    /// Only the first is used.
    lanes: Box<PerLane<Lane>>,
    hooks: Hooks,
}

impl Single {
    pub(crate) fn new(settings: &Settings) -> Self {
        let lanes = for_each_lane(Lane::new(settings.variations.len()));
        Self { settings: settings.clone(), lanes, hooks: Hooks::new(settings) }
    }

    pub(crate) fn system(&self) -> &System {
        &self.lanes[0].system
    }

    pub(crate) fn system_mut(&mut self) -> &mut System {
        &mut self.lanes[0].system
    }

    /// Evolves the system with a family that has taken it on, and has this `memory` of it.
    pub(crate) fn evolve<F: Family>(
        &mut self,
        family: F,
        memory: &mut F::Memory,
        rng: &mut impl Rng,
    ) -> Result<(), ShowerError> {
        let (Self { settings, lanes, hooks }, first) = (self, LaneSet::only(0));
        lanes[0].reset(rng);
        lanes[0].start(settings.max_branchings);
        let mut family = Box::new(Driven::<F, RowByRow>::new(family, 0));
        family.rows.kept[0].memory = std::mem::take(memory);
        let families = &mut [Member::new(family)];
        families[0].lanes = first;
        evolve(
            &mut Steps::new(settings, lanes, families, (hooks, None), Default::default()),
            first,
        );
        *memory = std::mem::take(&mut families[0].family.rows.kept[0].memory);
        lanes[0].failure.take().map_or(Ok(()), Err)
    }
}

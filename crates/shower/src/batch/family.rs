//! A family as the driver holds it, whatever its types and however its formulas are worked out.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::hooks::{Acting, Hooks};
use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane};
use super::random::Word;
use super::rows::{self, Rows};
use crate::chain::family::Family;
use crate::chain::hook::Factors;
use crate::event::job::Job;

/// How a family's pure formulas are worked out. Unless a method says otherwise, that is row by row.
pub(crate) trait Formulas<F: Family>: Default {
    fn draw(&mut self, rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
        rows::draw(rows, lanes, some);
    }

    fn draw_points(
        &mut self,
        rows: &mut Rows<F>,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
    ) -> LaneSet {
        rows::draw_points(rows, lanes, some)
    }

    fn retry(&mut self, rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
        rows::retry(rows, lanes, some);
    }

    fn map(&mut self, rows: &mut Rows<F>, lanes: &PerLane<Lane>, some: LaneSet) {
        rows::map(rows, lanes, some);
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowByRow;

impl<F: Family> Formulas<F> for RowByRow {}

/// One family's share of each step of the chain. The steps that decide give the lanes that go on.
pub(crate) trait AnyFamily {
    /// Whether it has a bounded number of radiators.
    fn is_bounded(&self) -> bool;
    fn is_qcd(&self) -> bool;
    /// Takes on the new systems of some lanes, and gives those that it radiates in. One that it refuses
    /// fails.
    fn start(&mut self, lanes: &mut PerLane<Lane>, jobs: &[Job], some: LaneSet) -> LaneSet;
    /// Gives new trials to the radiators that the lanes' [changed](Lane::changed) antennae concern.
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet);
    /// Gives the winners new trials, because their lanes have restarted below them.
    fn redraw_winners(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet);
    fn draw_points(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet;
    fn accept(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        hook: Option<&Factors>,
    ) -> LaneSet;
    fn retry(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet);
    fn map(&mut self, lanes: &PerLane<Lane>, some: LaneSet);
    fn ask_hooks(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        hooks: &mut Hooks,
        acting: Option<&mut Acting>,
    ) -> LaneSet;
    fn branch(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet;
    /// Ends the systems of some lanes, also after an error, and brings their weights up to date.
    fn finish(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet);
}

#[derive(Clone, Debug)]
pub(crate) struct Driven<F: Family, How> {
    pub(super) rows: Rows<F>,
    formulas: How,
}

impl<F: Family, How: Formulas<F>> Driven<F, How> {
    /// A family that has this number in the races.
    pub(super) fn new(family: F, number: usize) -> Self {
        Self { rows: Rows::new(family, number), formulas: How::default() }
    }
}

impl<F: Family, How: Formulas<F>> AnyFamily for Driven<F, How> {
    fn is_bounded(&self) -> bool {
        F::MOST_RADIATORS.is_some()
    }

    fn is_qcd(&self) -> bool {
        F::IS_QCD
    }

    fn start(&mut self, lanes: &mut PerLane<Lane>, jobs: &[Job], some: LaneSet) -> LaneSet {
        let Rows { family, number, kept, .. } = &mut self.rows;
        let own = some.keep(|place| family.radiates_in(&lanes[place].system));
        for place in own {
            let lane = &mut lanes[place];
            lane.reserve_slots(*number, F::MOST_RADIATORS);
            if let Err((parton, problem)) = family.start(&mut lane.system, &mut kept[place].memory)
            {
                lane.fail(jobs[place].error_about(parton, problem));
            }
        }
        own
    }

    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        self.formulas.draw(&mut self.rows, lanes, some);
    }

    fn redraw_winners(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        let Rows { family, number, kept, .. } = &mut self.rows;
        for place in some {
            let lane = &mut lanes[place];
            let radiator = &mut kept[place].radiators[lane.winner_in(*number)];
            let uniform = Word::draw(&mut lane.rng).first();
            lane.race.enter(lane.winner, family.first_scale(radiator, lane.scale, uniform));
        }
    }

    fn draw_points(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        self.formulas.draw_points(&mut self.rows, lanes, some)
    }

    fn accept(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        hook: Option<&Factors>,
    ) -> LaneSet {
        let Some(factors) = hook.filter(|_| F::IS_QCD) else {
            return rows::accept(&mut self.rows, lanes, some);
        };
        some.keep(|place| {
            let decided = rows::accept_hooked(&self.rows, (place, &mut lanes[place]), factors);
            decided.map_err(|error| lanes[place].fail(error)) == Ok(true)
        })
    }

    fn retry(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        self.formulas.retry(&mut self.rows, lanes, some);
    }

    fn map(&mut self, lanes: &PerLane<Lane>, some: LaneSet) {
        self.formulas.map(&mut self.rows, lanes, some);
    }

    fn ask_hooks(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        hooks: &mut Hooks,
        acting: Option<&mut Acting>,
    ) -> LaneSet {
        rows::ask_hooks(&mut self.rows, lanes, some, hooks, acting)
    }

    fn branch(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        rows::branch(&mut self.rows, lanes, some)
    }

    fn finish(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        let Rows { family, kept, pending, .. } = &mut self.rows;
        for place in some {
            let lane = &mut lanes[place];
            if let Some(pending) = pending.get_mut(place) {
                pending.settle(&family.radiations().variations, &mut lane.weights.varied);
            }
            if lane.failure.is_none() {
                family.finish(&mut lane.system.configuration, &mut kept[place].memory);
            }
        }
    }
}

/// A family that a [`Shower`](crate::Shower) can own, and take to other threads.
pub(crate) trait OwnedFamily:
    AnyFamily + Debug + Send + Sync + UnwindSafe + RefUnwindSafe
{
    fn boxed(&self) -> Box<dyn OwnedFamily>;
}

impl<T> OwnedFamily for T
where
    T: AnyFamily + Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
{
    fn boxed(&self) -> Box<dyn OwnedFamily> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn OwnedFamily> {
    fn clone(&self) -> Self {
        (**self).boxed()
    }
}

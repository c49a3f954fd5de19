//! The verdict on trials, with what a correction and a veto on the momenta do to it. Scales are ln Q².

use phasespace::Recoil;

use crate::correction::{Correction, Direct};
use crate::family::Family;
use crate::lane::Lane;
use crate::lane_set::{LaneSet, PerLane};
use crate::odds::Odds;
use crate::variation::Radiations;
use crate::{Configuration, Settings, ShowerError};

/// What decides on trials, with the memory for what one would lead to, and for a correction's factors.
#[derive(Clone, Debug)]
pub(crate) struct Judge {
    pub(crate) radiations: Radiations,
    recoil: Recoil,
    after: Configuration,
    factors: Vec<f64>,
}

impl Judge {
    pub(crate) fn new(settings: &Settings) -> Self {
        let (after, factors) = Default::default();
        Self { radiations: Radiations::new(settings), recoil: settings.recoil, after, factors }
    }

    pub(crate) fn unsteered(&mut self) -> Steering<'_> {
        Steering { judge: self, correction: None }
    }

    /// Asks a correction about a lane's next branching, and widens the trials if it acts on that.
    pub(crate) fn steered<'a>(
        &'a mut self,
        correction: &'a mut dyn Correction,
        lane: &mut Lane,
    ) -> Option<Steering<'a>> {
        let reach = lane.goes_on().then(|| correction.reach(&lane.state.configuration))??;
        let span = Some([lane.scale, reach.floor2.ln()]).filter(|[start, floor]| floor < start)?;
        lane.state.is_corrected = true;
        lane.state.widening *= reach.widening.max(1.0);
        Some(Steering { judge: self, correction: Some((correction, span)) })
    }
}

/// The judge during a run of the chain.
pub(crate) struct Steering<'a> {
    judge: &'a mut Judge,
    /// The correction to the next branching of the one lane, and the scales between which it acts.
    correction: Option<(&'a mut dyn Correction, [f64; 2])>,
}

impl Steering<'_> {
    /// Whether a correction acts on the next branching.
    #[inline(always)]
    pub(crate) fn acts(&self) -> bool {
        self.correction.is_some()
    }

    /// Takes each lane down to its highest trial, and gives those that have one. Under a correction
    /// a lane goes no lower than the floor, and starts afresh from there with fewer trials.
    #[inline(always)]
    pub(crate) fn winners(&self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let mut winners = LaneSet::default();
        for place in some {
            winners.insert_if(place, lanes[place].find_winner());
        }
        let Some((_, [_, floor])) = self.correction else { return winners };
        winners
            & some.keep(|place| {
                let lane = &mut lanes[place];
                if lane.failure.is_none() {
                    lane.scale = lane.scale.max(floor);
                }
                lane.scale > floor
            })
    }

    /// The lanes whose trials are accepted, and have their momenta.
    #[inline(always)]
    pub(crate) fn decide<F: Family>(
        &mut self,
        family: &mut F,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
    ) -> LaneSet {
        if self.acts() {
            return family.shape(lanes, some).keep(|place| {
                let verdict = self.correct(family, &mut lanes[place], place);
                settle(verdict, &mut lanes[place])
            });
        }

        // Momenta are dear, so they come last. But a trial that they veto should not cost variance.
        let radiations = &self.judge.radiations;
        if F::HAS_VETO && !radiations.variations.is_empty() {
            let shaped = family.shape(lanes, some);
            accept(family, radiations, lanes, shaped)
        } else {
            let accepted = accept(family, radiations, lanes, some);
            family.shape(lanes, accepted)
        }
    }

    /// Whether a trial is accepted, with the correction's factors on its density.
    fn correct(
        &mut self,
        family: &mut impl Family,
        Lane { state, odds, weights, .. }: &mut Lane,
        place: usize,
    ) -> Result<bool, ShowerError> {
        let Some((correction, _)) = &mut self.correction else { return Ok(false) };
        let Judge { radiations, after, factors, .. } = self.judge;
        factors.clear();
        factors.resize(1 + radiations.variations.len(), 1.0);
        after.clone_from(&state.configuration);
        family.branch(place, after);
        correction.factors(&state.configuration, after, factors);

        let corrected = Odds { density: factors[0] * odds.density, is_bound: false, ..*odds };
        correction.note(corrected.density / corrected.ceiling);
        weights.accept(radiations, &corrected, |variation, varied| {
            factors[variation + 1] * family.varied_density(place, odds, varied)
        })
    }

    /// Carries out the hardest direct branching in those lanes where one comes before the next
    /// ordinary branching, and gives those lanes.
    #[inline(always)]
    pub(crate) fn direct(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        mut observe: impl FnMut(usize, &Configuration, usize),
    ) -> LaneSet {
        if !self.acts() {
            return LaneSet::default();
        }
        some.keep(|place| {
            let lane = &mut lanes[place];
            match self.hardest_direct(lane) {
                Ok(None) => return false,
                Ok(Some(Direct { steps, scale2, .. })) => {
                    for step in &steps {
                        observe(place, &lane.state.configuration, step.ends[0]);
                        lane.state.configuration.branch(step, self.judge.recoil);
                    }
                    lane.outcome.branchings += steps.len();
                    lane.scale = scale2.ln();
                }
                Err(error) => lane.fail(error),
            }
            true
        })
    }

    /// The ordinary trials below it have already changed the weights, but by factors that average 1.
    fn hardest_direct(&mut self, lane: &mut Lane) -> Result<Option<Direct>, ShowerError> {
        let (Some((correction, [start, _])), None) = (&mut self.correction, &lane.failure) else {
            return Ok(None);
        };
        let Lane { state, weights, rng, scale, .. } = lane;
        let (mut top, bottom) = (start.exp(), scale.exp());
        while let Some(direct) = correction.direct(&state.configuration, bottom..top, rng) {
            if weights.accept_direct(&self.judge.radiations, &direct, rng)? {
                return Ok(Some(direct));
            }
            top = direct.scale2;
        }
        Ok(None)
    }
}

/// The lanes whose trials are accepted as they are.
#[inline(always)]
fn accept(
    family: &impl Family,
    radiations: &Radiations,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    let mut accepted = LaneSet::default();
    for place in some {
        let lane @ &mut Lane { odds: Odds { finite_terms, .. }, .. } = &mut lanes[place];
        let Lane { odds, weights, .. } = lane;
        let verdict = if finite_terms.is_some() {
            weights.accept_and_defer(radiations, odds)
        } else {
            weights.accept(radiations, odds, |_, varied| family.varied_density(place, odds, varied))
        };
        accepted.insert_if(place, settle(verdict, lane));
    }
    accepted
}

/// An error ends its own lane, and no other.
#[inline(always)]
fn settle(verdict: Result<bool, ShowerError>, lane: &mut Lane) -> bool {
    verdict.unwrap_or_else(|error| {
        lane.fail(error);
        false
    })
}

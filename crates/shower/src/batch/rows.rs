//! A family's steps, for one lane at a time. Every family can run like this, with no other code.

use multiversion::multiversion;

use super::couplings::Couplings;
use super::hooks::{Acting, Hooks};
use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane, for_each_lane};
use super::random::Word;
use super::weights::PendingWeights;
use crate::chain::accept::Decision;
use crate::chain::family::{Family, Winner};
use crate::chain::hook::Factors;
use crate::chain::trial::Trial;
use crate::{Hook, MAX_PARTONS, ShowerError, TrialBranching, Verdict};

/// A family, with what it has in each lane.
#[derive(Clone, Debug)]
pub(crate) struct Rows<F: Family> {
    pub(crate) family: F,
    /// Its number in the races.
    pub(super) number: usize,
    pub(super) kept: Box<PerLane<KeptBy<F>>>,
    pub(super) couplings: Couplings,
    /// For each lane, unless there are no variations.
    pub(super) pending: Vec<PendingWeights>,
}

/// What a family has in one lane.
#[derive(Clone, Debug)]
pub(super) struct Kept<Memory, Radiator, Daughters> {
    pub(super) memory: Memory,
    /// By their numbers. Only those that have a trial in the race are up to date.
    pub(super) radiators: Vec<Radiator>,
    /// Those of its last trial, once that has been mapped.
    pub(super) daughters: Daughters,
}

type KeptBy<F> = Kept<<F as Family>::Memory, <F as Family>::Radiator, <F as Family>::Daughters>;

impl<F: Family> Rows<F> {
    pub(crate) fn new(family: F, number: usize) -> Self {
        let (memory, radiators, daughters) = Default::default();
        let variations = family.radiations().variations.len();
        let lanes = if variations == 0 { 0 } else { super::lane_set::LANES };
        Self {
            family,
            number,
            kept: for_each_lane(Kept { memory, radiators, daughters }),
            couplings: Couplings::default(),
            pending: vec![PendingWeights::new(variations); lanes],
        }
    }

    /// Gives one of a lane's radiators a new trial.
    #[inline(always)]
    fn draw(&mut self, place: usize, lane: &mut Lane, index: usize, word: Word) {
        let (family, kept) = (&self.family, &mut self.kept[place]);
        let radiator = family.radiator(&lane.system, &kept.memory, index);
        let radiator = keep(&mut kept.radiators, index, radiator);
        let scale = family.first_scale(radiator, lane.scale, word.first());
        lane.race.enter(lane.first_slot(self.number) + index, scale);
    }

    /// Draws the random numbers of a lane's winner, and gives its radiator and its region.
    #[inline(always)]
    pub(super) fn winner(&self, place: usize, lane: &mut Lane) -> (&F::Radiator, F::Region) {
        let (Kept { memory, radiators, .. }, index) =
            (&self.kept[place], lane.winner_in(self.number));
        lane.draw_words();
        let winner = Winner { index, radiator: &radiators[index], scale: lane.scale };
        let uniform = lane.for_scale_and_point.second();
        (winner.radiator, self.family.region(&lane.system, memory, &winner, uniform))
    }

    /// Makes trials of the points of some lanes, and gives those that are inside phase space.
    #[inline(always)]
    pub(super) fn make_trials(
        &mut self,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
        mut point: impl FnMut(&Self, usize, &mut Lane) -> F::Point,
    ) -> LaneSet {
        let (mut made, mut count) = (LaneSet::default(), 0);
        for place in some {
            let lane = &mut lanes[place];
            let point = point(self, place, lane);
            let (Kept { memory, radiators, .. }, index) =
                (&mut self.kept[place], lane.winner_in(self.number));
            let winner = Winner { index, radiator: &radiators[index], scale: lane.scale };
            let uniform = lane.for_channel_and_azimuth.first();
            let trial =
                self.family.trial(&lane.system, memory, &winner, &point, uniform, &mut lane.rng);
            if let Some(trial) = trial {
                self.couplings.note(count, &trial);
                (lane.trial, made, count) = (trial, made | LaneSet::only(place), count + 1);
            }
        }
        self.couplings.work_out(&self.family.radiations().coupling, made, count);
        made
    }

    #[inline(always)]
    pub(super) fn parents(&self, place: usize, lane: &Lane) -> F::Parents {
        self.family.parents(&lane.system, &self.kept[place].memory, &lane.trial)
    }
}

/// Puts a radiator at its index in a list, which grows as far as it has to.
#[inline(always)]
pub(super) fn keep<R: Clone>(radiators: &mut Vec<R>, index: usize, radiator: R) -> &mut R {
    #[cold]
    #[inline(never)]
    fn grow<R: Clone>(radiators: &mut Vec<R>, index: usize, radiator: R) -> &mut R {
        radiators.resize(index + 1, radiator);
        &mut radiators[index]
    }
    if index >= radiators.len() {
        return grow(radiators, index, radiator);
    }
    radiators[index] = radiator;
    &mut radiators[index]
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn draw<F: Family>(rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
    for place in some {
        let (lane, mut word) = (&mut lanes[place], Word::default());
        let changed = rows.family.changed(&lane.system, &mut rows.kept[place].memory, lane.changed);
        for (count, index) in changed.into_iter().enumerate() {
            word = if count % 2 == 0 { Word::draw(&mut lane.rng) } else { word.rest() };
            rows.draw(place, lane, index, word);
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn draw_points<F: Family>(
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    rows.make_trials(
        lanes,
        some,
        #[inline(always)]
        |rows, place, lane| {
            let (radiator, region) = rows.winner(place, lane);
            let uniform = lane.for_scale_and_point.second();
            rows.family.point(radiator, &region, lane.scale, uniform)
        },
    )
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn retry<F: Family>(rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
    for place in some {
        let lane = &mut lanes[place];
        let radiator = &mut rows.kept[place].radiators[lane.winner_in(rows.number)];
        let scale = rows.family.next_scale(radiator, lane.scale, lane.for_scale_and_point.first());
        lane.retry(scale);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
#[inline(never)]
pub(super) fn map<F: Family>(rows: &mut Rows<F>, lanes: &PerLane<Lane>, some: LaneSet) {
    for place in some {
        let lane = &lanes[place];
        rows.kept[place].daughters = rows.family.map(&rows.parents(place, lane), lane.azimuth());
    }
}

/// Shows the mapped trials of some lanes to their hooks, and gives those that none vetoes.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn ask_hooks<F: Family>(
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
    hooks: &mut Hooks,
    mut acting: Option<&mut Acting>,
) -> LaneSet {
    let mut kept = LaneSet::default();
    for place in some {
        loop {
            let (Lane { system, trial, rng, .. }, family) = (&mut lanes[place], &rows.family);
            let Kept { memory, daughters, .. } = &mut rows.kept[place];
            // The sector veto has its own copy, which the compiler can then keep in registers.
            macro_rules! branching {
                () => {
                    &mut TrialBranching {
                        system,
                        trial,
                        coupling: rows.couplings.of(place),
                        momenta: &F::momenta_in_event(memory, daughters),
                        factors: &mut hooks.factors,
                        copy: &mut hooks.copy,
                        branch: &mut |copy| {
                            let mut own = F::HAS_OWN_RECORD.then(|| memory.clone());
                            family.branch(copy, own.as_mut().unwrap_or(memory), trial, daughters);
                        },
                    }
                };
            }
            let mut verdict = family.examine(memory, trial, daughters, rng);
            if hooks.sector.contains(place) {
                verdict = hooks.sector_vetoes[place].examine(branching!());
            }
            if let Some(acting) = &mut acting
                && F::IS_QCD
                && verdict == Verdict::Keep
            {
                verdict = acting.examine(branching!());
            }
            if verdict != Verdict::RedrawAzimuth {
                kept.insert_if(place, verdict == Verdict::Keep);
                break;
            }
            lanes[place].for_channel_and_azimuth = Word::draw(&mut lanes[place].rng);
            map(rows, lanes, LaneSet::only(place));
        }
    }
    kept
}

/// The lanes whose trials are accepted. Either way, each variation gets its weight.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn accept<F: Family>(
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    let Rows { family, kept, couplings, pending, .. } = rows;
    let (variations, mut accepted) = (&family.radiations().variations[..], LaneSet::default());
    for place in some {
        let (lane, alpha_s) = (&mut lanes[place], couplings.of(place));
        let (Lane { trial, weights, .. }, memory) = (&mut *lane, &kept[place].memory);
        let rate = alpha_s * trial.density;
        let is_accepted = match weights.accept(trial, rate) {
            Ok(is_accepted) => is_accepted,
            Err(error) => {
                lane.fail(error);
                continue;
            }
        };
        accepted.insert_if(place, is_accepted);
        let Some(pending) = pending.get_mut(place) else { continue };
        let decision = Decision::new(trial, rate, is_accepted);
        if let Some(finite_terms) = trial.finite_terms {
            pending.note(variations, (trial, finite_terms, alpha_s), decision);
        } else {
            let rates = variations
                .iter()
                .map(|its| its.alpha_s(trial, alpha_s) * family.varied_density(memory, trial, its));
            weights.vary(decision, rates);
        }
    }
    accepted
}

/// The same for a trial whose density a hook has changed.
pub(super) fn accept_hooked<F: Family>(
    rows: &Rows<F>,
    (place, Lane { trial, weights, .. }): (usize, &mut Lane),
    Factors { values, is_matched }: &Factors,
) -> Result<bool, ShowerError> {
    let (alpha_s, memory) = (rows.couplings.of(place), &rows.kept[place].memory);
    let rate = alpha_s * (values[0] * trial.density);
    // The hook's headroom is an estimate.
    let is_accepted = weights.accept(&Trial { is_bound: false, ..*trial }, rate)?;
    let rates =
        rows.family.radiations().variations.iter().zip(&values[1..]).map(|(its, factor)| {
            let its = if *is_matched { &its.without_finite_terms() } else { its };
            its.alpha_s(trial, alpha_s) * (factor * rows.family.varied_density(memory, trial, its))
        });
    weights.vary(Decision::new(trial, rate, is_accepted), rates);
    Ok(is_accepted)
}

/// Carries out the trials of some lanes, and gives those that go on.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub(super) fn branch<F: Family>(
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    let mut going_on = LaneSet::default();
    for place in some {
        let (lane, Kept { memory, daughters, .. }) = (&mut lanes[place], &mut rows.kept[place]);
        let (configuration, [a, b]) = (&mut lane.system.configuration, lane.trial.ends);
        let r = configuration.partons().len();
        if r >= MAX_PARTONS {
            lane.fail(ShowerError::TooManyPartons);
            continue;
        }
        if F::IS_QCD {
            // Two antennae will be new, and the recoil changes both neighbours. However much else
            // recoils, all other antennae keep their invariants.
            lane.changed = [configuration.previous(a).unwrap_or(a), a, r, b];
        }
        rows.family.branch(configuration, memory, &lane.trial, daughters);
        lane.outcome.branchings += 1;
        going_on.insert_if(place, lane.goes_on());
    }
    going_on
}

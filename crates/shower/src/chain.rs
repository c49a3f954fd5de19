//! The Markov chain, for several events in step. Scales are ln Q².

use multiversion::multiversion;

use crate::family::Family;
use crate::lane::Lane;
use crate::lane_set::{LaneSet, PerLane};
use crate::steering::Steering;
use crate::{Configuration, MAX_PARTONS, ShowerError};

/// Evolves some lanes until no antenna has a resolved branching left, or until a correction has
/// steered one or reached its floor. `observe` sees a lane's place and its antenna just before that branches.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(crate) fn run(
    family: &mut impl Family,
    steering: &mut Steering,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
    mut observe: impl FnMut(usize, &Configuration, usize),
) {
    let mut racing = some.keep(|place| lanes[place].goes_on());
    draw_all(family, lanes, racing);

    while !racing.is_empty() {
        // In each lane the highest trial gets its point, and is accepted or vetoed.
        let winners = steering.winners(lanes, racing);
        let tried = family.attempt(lanes, winners);
        let accepted = steering.decide(family, lanes, tried);
        // A correction may have a direct branching that comes before the next one, or before the end.
        let forestalled = steering.direct(lanes, accepted | (racing - winners), &mut observe);

        // Antennae branch, and those that this changes get new trials.
        let (mut changed, mut restarted) = (LaneSet::default(), LaneSet::default());
        for place in accepted - forestalled {
            let lane = &mut lanes[place];
            observe(place, &lane.state.configuration, lane.antenna);
            restarted.insert_if(place, branch(family, lane, place));
            changed.insert_if(place, lane.goes_on() && !steering.acts());
        }
        family.draw(lanes, changed);
        draw_overtaken(family, lanes, restarted & changed);
        racing = (winners - accepted) | changed;
    }
}

/// Carries out a lane's trial, and says whether the evolution goes on from a lower scale.
#[inline(always)]
fn branch(family: &mut impl Family, lane: &mut Lane, place: usize) -> bool {
    let Lane { state, antenna: a, scale, .. } = lane;
    let (before, r) = (&state.configuration, state.configuration.partons().len());
    if r >= MAX_PARTONS {
        lane.fail(ShowerError::TooManyPartons);
        return false;
    }
    // Two antennae will be new, and the recoil changes both neighbours. However much else recoils,
    // all other antennae keep their invariants.
    lane.due = [before.previous(*a).unwrap_or(*a), *a, r, before.next(*a).unwrap_or(*a)];
    family.branch(place, &mut state.configuration);
    state.race.widen(r + 1);
    lane.outcome.branchings += 1;

    let restart = family.restart(state, *scale);
    restart < std::mem::replace(scale, restart)
}

/// Gives every antenna a new trial.
fn draw_all(family: &mut impl Family, lanes: &mut PerLane<Lane>, mut some: LaneSet) {
    for place in some {
        let state = &mut lanes[place].state;
        state.race.clear();
        state.race.widen(state.configuration.partons().len());
        family.begin(place, state);
    }
    let mut first = 0;
    while !some.is_empty() {
        some = some.keep(|place| {
            let count = lanes[place].state.configuration.partons().len();
            lanes[place].due = [0, 1, 2, 3].map(|i| (first + i).min(count.saturating_sub(1)));
            first < count
        });
        family.draw(lanes, some);
        first += 4;
    }
}

/// Antennae that a branching has not changed keep their trials, unless the restart has skipped past them.
#[inline(always)]
fn draw_overtaken(family: &mut impl Family, lanes: &mut PerLane<Lane>, mut some: LaneSet) {
    while !some.is_empty() {
        some = some.keep(|place| {
            let (antenna, scale) = lanes[place].state.race.winner();
            lanes[place].due = [antenna; 4];
            // The race may have rounded up a trial that was drawn just below it.
            scale > lanes[place].scale + 1e-9
        });
        family.draw(lanes, some);
    }
}

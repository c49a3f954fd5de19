//! The shower's loop: the Markov chain of eq. (15), by the veto algorithm of the paper's section 5.6.
//!
//! It runs for several events at once. Each step takes a set of them and gives back those that go
//! on, so read `winners - accepted` as "if the winner was not accepted".

use crate::batch::family::AnyFamily;
use crate::batch::lane_set::LaneSet;
use crate::batch::steps::Steps;

/// Evolves the systems of some events until no radiator has a resolved branching left. If a hook
/// can change densities, it ends after one branching, so that the hook can be asked about the next.
pub(crate) fn evolve(steps: &mut Steps<impl AnyFamily + ?Sized>, events: LaneSet) {
    // Every radiator draws a trial scale from its overestimate, eq. (50).
    let mut racing = steps.draw_all_trials(events);

    while !racing.is_empty() {
        // The highest trial wins, and gets its channel and its invariants, eq. (52).
        let winners = steps.pick_winners(racing);
        let resolved = steps.draw_points(winners);
        let accepted = veto(steps, resolved);

        // After a veto, the winner tries again from the scale that it has reached.
        let vetoed = winners - accepted;
        steps.retry(vetoed);

        // A hook may have a 2 → 4 branching that comes first, eq. (63).
        let direct = steps.branch_directly(racing - vetoed);

        // Otherwise two partons become three, and the radiators that this changes draw anew.
        let branched = steps.branch(accepted - direct);
        steps.draw_changed_trials(branched);
        racing = vetoed | branched;
    }
}

/// The veto of eq. (58), with the map of eqs. (39) to (46) and the hooks. Gives the trials that stand.
///
/// Momenta are expensive, so only accepted trials get them. But a hook that changes a trial's
/// density, or that decides on its weights, has to see it first.
fn veto(steps: &mut Steps<impl AnyFamily + ?Sized>, trials: LaneSet) -> LaneSet {
    let early = trials & steps.with_hooks_first();
    let hooked = steps.map_and_ask_hooks(early);
    let accepted = steps.accept(hooked | (trials - early));
    steps.map_and_ask_hooks(accepted - early) | (accepted & early)
}

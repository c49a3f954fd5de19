//! From the winning trials to their odds. Scales are ln Q².

use antenna::Antennae;
use multiversion::multiversion;
use phasespace::{Cutoff, Invariants};
use sudakov::TrialFunction;

use super::cover::Covers;
use super::density::{self, Ends};
use super::memory::{Antenna, Memory};
use super::trial::{Trials, own};
use crate::Channel;
use crate::lane::{Lane, allows};
use crate::lane_set::{LaneSet, PerLane};
use crate::numerics::ln;
use crate::odds::Odds;
use crate::random::{bits, uniforms};
use crate::sheet::Sheet;
use crate::staircase::Staircase;

/// [`Family::attempt`](crate::family::Family::attempt), with the functions of the sector shower or
/// of the global one.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(super) fn attempt<const SECTOR: bool>(
    trials: &Trials,
    sheet: &mut Sheet<23>,
    memory: &mut PerLane<Memory>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    let mut rows = sheet.blank();
    for place in some {
        let Lane { state, rng, scale, antenna: a, .. } = &mut lanes[place];
        let Antenna { s, log_s, spacing, kind } = memory[place].antennae[*a];
        let Ends(ends) = Ends::of::<SECTOR>(&state.configuration, *a, kind);
        let (height, limit) =
            (state.widening * trials.heights[kind as usize], state.limits.max_pt_scale2);
        rows.push([*scale, log_s, spacing, bits(rng), bits(rng), s, ends, height, limit]);
    }
    let winners = some.into_iter().map(|place| (&memory[place], lanes[place].antenna));
    if trials.has_own_staircases {
        rows.fill_in(9, winners.clone().map(|(memory, a)| memory.staircases[a]));
    }
    let (settings, stairs) = (&trials.settings, trials.staircase);
    let rules = (settings.radiation.antennae, settings.cutoff);
    match trials.covers {
        Covers::Eikonal(cover) if !trials.has_own_staircases => rows.work_out(
            #[inline(always)]
            move |row| emission::<SECTOR>(&stairs, &cover, &rules, row),
        ),
        Covers::Eikonal(cover) => rows.work_out(
            #[inline(always)]
            move |row| emission::<SECTOR>(&own(stairs, &row), &cover, &rules, row),
        ),
        Covers::Tabulated(ref tables) => rows.work_out_each(winners.map(|(memory, a)| {
            let (table, rules) = (&tables[memory.antennae[a].kind as usize], &rules);
            move |row| emission::<SECTOR>(&trials.staircase_of(&row), table, rules, row)
        })),
    }
    for [scales, log_s, .., alpha_s] in rows.fours() {
        *alpha_s = trials.radiations.coupling.at_each(*scales, *log_s);
    }

    some.keep(|place| {
        let (Lane { state, antenna: a, odds, .. }, memory) =
            (&mut lanes[place], &mut memory[place]);
        let ([scale, log_s, _, _, bits, ..], results): ([f64; 14], _) = rows.take();
        let [next, u, v, ceiling, level, density, colour_factor, trial_coupling, alpha_s] = results;
        let (antenna @ &Antenna { kind, .. }, trial) = (&memory.antennae[*a], &mut memory.trial);
        state.race.enter(*a, next);
        let (point, finite_terms) = (Invariants::new(u, v), Some((kind, colour_factor)));
        *odds = Odds {
            scale,
            log_s,
            alpha_s,
            density,
            ceiling,
            level,
            is_bound: true,
            point,
            finite_terms,
        };
        (trial.channel, trial.bits) = (Channel::Emission, bits);

        let is_allowed = trial_coupling > 0.0;
        if !settings.split_masses.is_empty() {
            trial.channel =
                density::channel::<SECTOR>(settings, kind, state.widening * trial_coupling, odds);
        }
        let configuration = &state.configuration;
        if (configuration.has_masses() || !matches!(trial.channel, Channel::Emission)) && is_allowed
        {
            return density::amend::<SECTOR>(settings, configuration, *a, antenna, trial, odds);
        }
        is_allowed
    })
}

/// A trial at `scale`, taken as a massless emission. Gives the scale of the next trial if this one is
/// vetoed, u and v, the ceiling and a level below it, C f and C, and last the trials' coupling, or 0
/// if the point is not [allowed](allows).
#[inline(always)]
fn emission<const SECTOR: bool>(
    staircase: &Staircase,
    cover: &impl TrialFunction,
    (functions, cutoff): &(Antennae, Cutoff),
    [scale, log_s, spacing, bits, more_bits, s, ends, height, max_pt_scale2, ..]: [f64; 14],
) -> [f64; 8] {
    let ([for_next, for_point], [for_level, _]) = (uniforms(bits), uniforms(more_bits));
    let next = staircase.descend(cover, log_s, scale, -spacing * ln(for_next));

    let (depth, coupling) = (log_s - scale, staircase.at(scale));
    let point @ Invariants { u, v } = cover.point(depth, for_point);
    let ceiling = coupling * height * cover.value(depth, point);
    let [density, colour_factor] = density::massless::<SECTOR>(functions, Ends(ends), point);
    let coupling = coupling * f64::from(allows(*cutoff, max_pt_scale2, s, point));
    [next, u, v, ceiling, ceiling * for_level, density, colour_factor, coupling]
}

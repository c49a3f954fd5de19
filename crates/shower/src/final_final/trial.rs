//! The scales of trial branchings, which are ln Q².

use std::f64::consts::PI;

use antenna::Kind;
use multiversion::multiversion;
use phasespace::Map;
use sudakov::TrialFunction;

use super::cover::Covers;
use super::memory::{Antenna, Memory};
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane};
use crate::numerics::{larger, ln};
use crate::random::{four_bits, uniforms};
use crate::sheet::{Four, Sheet};
use crate::staircase::Staircase;
use crate::variation::Radiations;
use crate::{Scale, Settings, ShowerError};

/// The source of trial branchings.
#[derive(Clone, Debug)]
pub(super) struct Trials {
    pub(super) settings: Settings,
    pub(super) radiations: Radiations,
    pub(super) covers: Covers,
    /// For each kind, a factor on its cover, and the spacing of its trials without masses.
    pub(super) heights: [f64; 4],
    spacings: [f64; 4],
    /// The trial coupling of all antennae, unless each has its own version of it.
    pub(super) staircase: Staircase,
    pub(super) has_own_staircases: bool,
}

/// Takes stock of the antennae that are due, and enters their next trials in the race.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(super) fn draw(
    trials: &Trials,
    sheet: &mut Sheet<11>,
    memory: &mut PerLane<Memory>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) {
    let mut rows = sheet.blank();
    for place in some {
        let (Lane { state, rng, scale, due, .. }, memory) = (&mut lanes[place], &mut memory[place]);
        memory.make_room(state.configuration.partons().len(), trials.has_own_staircases);
        let [s, scales, spacings, bits, ..] = rows.push_four();
        (*scales, *bits) = ([*scale; 4], four_bits(rng));
        trials.take_stock(state, due, [s, spacings], memory);
    }
    let stairs = trials.staircase;
    let due = || some.into_iter().map(|place| (&memory[place], lanes[place].due));
    if trials.has_own_staircases {
        rows.fill_in(4, due().flat_map(|(memory, due)| due.map(|a| memory.staircases[a])));
    }
    // Each arm is compiled by itself, so that the usual one pays for nothing that the others need.
    match trials.covers {
        Covers::Eikonal(cover) if !trials.has_own_staircases => rows.work_out(
            #[inline(always)]
            move |row| first_trial(&stairs, &cover, row),
        ),
        Covers::Eikonal(cover) => rows.work_out(
            #[inline(always)]
            move |row| first_trial(&own(stairs, &row), &cover, row),
        ),
        Covers::Tabulated(ref tables) => {
            rows.work_out_each(due().flat_map(|(memory, _)| memory.kinds).map(|kind| {
                let table = &tables[kind as usize];
                move |row| first_trial(&trials.staircase_of(&row), table, row)
            }));
        }
    }
    for place in some {
        let (Lane { state, due, .. }, memory) = (&mut lanes[place], &mut memory[place]);
        let (antennae, kinds) = (&mut memory.antennae[..], memory.kinds);
        let [s, _, spacings, .., log_s, next] = rows.take_four();
        for (row, &a) in due.iter().enumerate() {
            antennae[a] =
                Antenna { s: s[row], log_s: log_s[row], spacing: spacings[row], kind: kinds[row] };
        }
        state.race.enter_four(due, next);
    }
}

/// The version of a staircase that a row ends with.
#[inline(always)]
pub(super) fn own<const N: usize>(staircase: Staircase, row: &[f64; N]) -> Staircase {
    staircase.with_row([row[N - 5], row[N - 4], row[N - 3], row[N - 2], row[N - 1]])
}

/// ln s, and the scale of a new antenna's first trial below `scale`.
#[inline(always)]
fn first_trial(
    staircase: &Staircase,
    cover: &impl TrialFunction,
    [s, scale, spacing, bits, ..]: [f64; 9],
) -> [f64; 2] {
    let log_s = ln(larger(s, f64::MIN_POSITIVE));
    [log_s, staircase.descend(cover, log_s, scale, -spacing * ln(uniforms(bits)[0]))]
}

impl Trials {
    pub(super) fn new(settings: Settings) -> Result<Self, ShowerError> {
        let ((covers, heights), radiations) = (Covers::new(&settings)?, Radiations::new(&settings));
        let has_own_staircases = settings.ordering != settings.cutoff.variable
            || settings.radiations().any(|radiation| radiation.scale != Scale::Evolution);
        let staircase = staircase(&settings, &radiations, 4.0 * settings.cutoff.q.powi(2));
        let spacings = heights.map(|height| 4.0 * PI / height);
        Ok(Self { settings, radiations, covers, heights, spacings, staircase, has_own_staircases })
    }

    /// Sets the columns of the s and the spacing of some antennae, and notes their kinds.
    #[inline(always)]
    fn take_stock(
        &self,
        state: &State,
        colour_ends: &[usize; 4],
        [s, spacings]: [&mut Four; 2],
        memory: &mut Memory,
    ) {
        let (configuration, narrowing) = (&state.configuration, state.widening.recip());
        let view = configuration.view();
        let [a, b, c, d] = *colour_ends;
        let ends = [view.antenna(a), view.antenna(b), view.antenna(c), view.antenna(d)];
        let kinds =
            ends.map(|[a, b]| Kind::from_gluon_ends([a.flavour.is_gluon(), b.flavour.is_gluon()]));
        for (s, [a, b]) in s.iter_mut().zip(ends) {
            *s = 2.0 * a.momentum.dot(b.momentum);
        }
        *spacings = kinds.map(|kind| narrowing * self.spacings[kind as usize]);
        memory.kinds = kinds;
        // Otherwise an antenna without resolved branchings finds no trial by itself.
        if configuration.has_masses() || self.has_own_staircases {
            for (row, [a, b]) in ends.into_iter().enumerate() {
                if kinds[row] == Kind::QuarkAntiquark || self.has_own_staircases {
                    let own = memory.staircases.get_mut(colour_ends[row]);
                    spacings[row] /= self.prepare(own, s[row], [a.mass, b.mass]);
                }
            }
        }
    }

    /// Gives an antenna its own staircase if it needs one. Returns the factor by which masses
    /// enlarge its phase space, or 0 if none of that is resolved.
    #[inline(never)]
    fn prepare(&self, own: Option<&mut [f64; 5]>, s: f64, [m_a, m_b]: [f64; 2]) -> f64 {
        if s - 2.0 * m_a * m_b <= self.settings.cutoff.q.powi(2) {
            return 0.0;
        }
        if let Some(own) = own {
            *own = staircase(&self.settings, &self.radiations, s).to_row();
        }
        Map::emission(self.settings.recoil, m_a, m_b).measure(s)
    }

    /// The trial coupling of a row's antenna.
    pub(super) fn staircase_of<const N: usize>(&self, row: &[f64; N]) -> Staircase {
        if self.has_own_staircases { own(self.staircase, row) } else { self.staircase }
    }
}

fn staircase(settings: &Settings, radiations: &Radiations, s: f64) -> Staircase {
    Staircase::new(radiations, settings.cutoff, settings.cutoff.edge(settings.ordering, s), s)
}

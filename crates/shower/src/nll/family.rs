//! The antennae of the NLL shower, as the chain sees them.

use phasespace::Invariants;

use super::branch::Trial;
use super::layout;
use super::map::{Daughters, Fractions};
use super::system::{Leg, Refusal, System};
use super::trial::Trials;
use crate::coupling::BranchingCoupling;
use crate::family::Family;
use crate::lane::{Lane, State};
use crate::lane_set::{LaneSet, PerLane, for_each_lane};
use crate::odds::Odds;
use crate::random::{bits, four_bits};
use crate::sheet::Sheet;
use crate::variation::Variation;
use crate::{Channel, Configuration, Settings};

#[derive(Clone, Debug)]
pub(crate) struct Nll {
    pub(super) settings: Settings,
    trials: Trials,
    coupling: BranchingCoupling,
    /// For each lane.
    pub(super) memory: Box<PerLane<Memory>>,
    /// For drawing, attempting and shaping.
    sheets: (Sheet<6>, Sheet<13>, Sheet<38>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    pub(super) system: System,
    pub(super) trial: Trial,
    /// The uniform number for the trial's azimuth, and its daughters once it has been shaped.
    pub(super) turn: f64,
    pub(super) daughters: Daughters,
}

impl Nll {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            settings: settings.clone(),
            trials: Trials::new(settings),
            coupling: BranchingCoupling::new(&settings.radiation),
            memory: for_each_lane(Memory::default()),
            sheets: Default::default(),
        }
    }

    /// Takes over a lane's momenta. The configuration's are stale until they are [stored](Self::store).
    pub(crate) fn load(
        &mut self,
        place: usize,
        configuration: &mut Configuration,
    ) -> Result<(), Refusal> {
        self.memory[place].system.load(configuration, &self.settings)
    }

    pub(crate) fn store(&mut self, place: usize, configuration: &mut Configuration) {
        self.memory[place].system.store(configuration);
    }
}

impl Family for Nll {
    fn draw(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) {
        let Self { trials, memory, sheets: (sheet, ..), .. } = self;
        let mut rows = sheet.blank();
        for place in some {
            let (Lane { due, scale, rng, .. }, legs) =
                (&mut lanes[place], &memory[place].system.legs);
            let [s, widenings, scales, random, ..] = rows.push_four();
            (*s, *widenings) = (due.map(|i| legs[i].s), due.map(|i| legs[i].extent.widening()));
            (*scales, *random) = ([*scale; 4], four_bits(rng));
        }
        let trials = *trials;
        rows.work_out(
            #[inline(always)]
            move |row| trials.renewal(row),
        );
        for place in some {
            let (lane, legs) = (&mut lanes[place], &mut memory[place].system.legs);
            let [.., log_s, next] = rows.take_four();
            for (row, &antenna) in lane.due.iter().enumerate() {
                legs[antenna].extent.log_s = log_s[row];
            }
            lane.state.race.enter_four(&lane.due, next);
        }
    }

    fn attempt(&mut self, lanes: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let Self { settings, trials, coupling: central, memory, sheets: (_, sheet, _) } = self;
        let mut rows = sheet.blank();
        for place in some {
            let Lane { antenna, scale, rng, .. } = &mut lanes[place];
            let extent = memory[place].system.legs[*antenna].extent;
            rows.push([extent.log_s, extent.widening(), *scale, bits(rng), bits(rng)]);
        }
        let trials = *trials;
        rows.work_out(
            #[inline(always)]
            move |row| trials.proposal(row),
        );

        for [log_s, _, scales, .., alpha_s] in rows.fours() {
            *alpha_s = central.at_each(*scales, *log_s);
        }

        some.keep(|place| {
            let (lane, Memory { system, trial, turn, .. }) = (&mut lanes[place], &mut memory[place]);
            let (State { configuration, race, .. }, i, scale) = (&mut lane.state, lane.antenna, lane.scale);
            let (_, results): ([f64; 5], _) = rows.take();
            let [next, root_a, root_b, cover, coupling, for_channel, for_turn, alpha_s] = results;
            *turn = for_turn;
            race.enter(i, next);
            let fractions = Fractions::from_roots([root_a, root_b]);
            let (Some(j), true) = (configuration.next(i), fractions.a < 1.0 && fractions.b < 1.0) else {
                return false;
            };

            let Leg { extent, singlet, .. } = system.legs[i];
            let point = system.point(configuration, [i, j], fractions);
            let masses = &settings.shell_masses[..settings.split_masses.len()];
            let (channel, [slice, level]) = point.densities.channel(masses, cover, for_channel);
            *trial = Trial { point, channel };
            lane.odds = Odds {
                scale,
                log_s: extent.log_s,
                alpha_s,
                density: trial.density(central, scale),
                ceiling: coupling * slice,
                level: coupling * level,
                is_bound: true,
                point: Invariants::new(fractions.b, fractions.a),
                finite_terms: None,
            };
            // The one place where masses enter: a pair that could never get them is not made.
            !matches!(channel, Channel::Splitting { mass, .. } if 2.0 * mass >= system.singlets[singlet].room)
        })
    }

    #[inline(always)]
    fn varied_density(&self, place: usize, odds: &Odds, variation: &Variation) -> f64 {
        let trial = &self.memory[place].trial;
        variation.coupling.as_ref().map_or(odds.density, |its| trial.density(its, odds.scale))
    }

    fn shape(&mut self, _: &mut PerLane<Lane>, some: LaneSet) -> LaneSet {
        let Self { memory, sheets: (.., sheet), .. } = self;
        let mut rows = sheet.blank();
        for place in some {
            let Memory { system, trial: Trial { point, .. }, turn, .. } = &memory[place];
            let (parents, total) = system.parents(point.ends);
            rows.push(layout::of_parents(parents, point.shape, total, point.fractions, *turn));
        }
        layout::branch_all(&mut rows);
        for place in some {
            memory[place].daughters = layout::daughters(rows.take::<18, _>().1);
        }
        some
    }

    #[inline(always)]
    fn branch(&mut self, place: usize, configuration: &mut Configuration) {
        let Memory { system, trial, daughters, .. } = &mut self.memory[place];
        system.branch(configuration, trial, daughters);
    }
}

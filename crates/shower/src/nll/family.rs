//! The antennae of the NLL shower, as the chain sees them.

use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{Azimuth, Invariants};
use rand::Rng;

use super::density::{Densities, share};
use super::map::{self, Fractions, Shape};
use super::system::{Leg, Refusal, System};
use super::trial::{self, Trials};
use crate::accept::Odds;
use crate::coupling::BranchingCoupling;
use crate::family::{Family, State};
use crate::random::two_uniforms;
use crate::variation::Variation;
use crate::{Channel, Configuration, End, Settings};

#[derive(Clone, Debug)]
pub(crate) struct Nll {
    pub(super) settings: Settings,
    pub(super) system: System,
    trials: Trials,
    coupling: BranchingCoupling,
}

/// A point in the phase space of an antenna.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) ends: [usize; 2],
    pub(super) shape: Shape,
    pub(super) fractions: Fractions,
    /// The [positions](super::segments) of the antenna's middle, and of the point.
    pub(super) middle: f64,
    pub(super) position: f64,
    pub(super) colour_factor: f64,
    pub(super) densities: Densities,
}

#[derive(Clone, Copy)]
pub(crate) struct Trial {
    pub(super) point: Point,
    pub(super) channel: Channel,
}

impl Trial {
    /// The density of its channel, with the term that makes up for a coupling that is not taken at
    /// k_t. Only a soft gluon needs that, so it fades with the gluon's momentum fraction.
    #[inline(always)]
    fn density(&self, coupling: &BranchingCoupling, scale: f64) -> f64 {
        let Point { shape, fractions, densities, .. } = self.point;
        let density = match self.channel {
            Channel::Emission => densities.emission,
            Channel::Splitting { end, .. } => end.first(densities.splittings)[0],
        };
        if !coupling.needs_compensation() {
            return density;
        }
        let share = share(shape, fractions);
        let softness = 1.0 - share * fractions.a - (1.0 - share) * fractions.b;
        density
            * coupling.compensation(scale, f64::from(self.channel == Channel::Emission) * softness)
    }
}

impl Nll {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            settings: settings.clone(),
            system: System::default(),
            trials: Trials::new(settings),
            coupling: BranchingCoupling::new(&settings.radiation),
        }
    }

    /// Takes over the momenta. The configuration's are stale until they are [stored](Self::store).
    pub(crate) fn load(&mut self, configuration: &mut Configuration) -> Result<(), Refusal> {
        self.system.load(configuration, &self.settings)
    }

    pub(crate) fn store(&mut self, configuration: &mut Configuration) {
        self.system.store(configuration);
    }

    #[inline(always)]
    pub(super) fn point(
        &self,
        configuration: &Configuration,
        ends: [usize; 2],
        fractions @ Fractions { a, b, .. }: Fractions,
    ) -> Point {
        let System { legs, singlets, flips, .. } = &self.system;
        let Leg { s, singlet, segments, extent, .. } = legs[ends[0]];
        let singlet = &singlets[singlet];
        let [s_i, s_j] = ends.map(|end| 2.0 * legs[end].spinor.momentum().dot(singlet.total));
        let shape = Shape { s, s_i, s_j };

        let (middle, offset) = (s_i * s_j / (s * singlet.mass * singlet.mass), a * s_i / (b * s_j));
        let position = offset * [middle.recip(), middle][usize::from(offset > 1.0)];
        let colour_factor = flips.colour_factor(segments, position);
        let gluon_ends = ends.map(|end| configuration.partons()[end].flavour.is_gluon());
        let densities = if extent.is_matched {
            Densities::matched(gluon_ends[0], colour_factor, fractions)
        } else {
            Densities::shower(gluon_ends, colour_factor, fractions, share(shape, fractions))
        };
        Point { ends, shape, fractions, middle, position, colour_factor, densities }
    }

    /// Four antennae cost little more than one, so callers with fewer repeat some.
    #[inline(never)]
    fn draw_four(&mut self, state: &mut State, four: [usize; 4], scale: f64, rng: &mut impl Rng) {
        let legs = &mut self.system.legs;
        let (s, are_matched) = (four.map(|i| legs[i].s), four.map(|i| legs[i].extent.is_matched));
        let (extents, scales) = self.trials.renew(s, are_matched, scale, rng);
        for (place, antenna) in four.into_iter().enumerate() {
            legs[antenna].extent = extents[place];
            state.race.enter(antenna, scales[place]);
        }
    }
}

impl Family for Nll {
    type Trial = Trial;
    type Antennae = [usize; 4];

    #[inline(always)]
    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        for some in antennae.chunks(4) {
            self.draw_four(state, [0, 1, 2, 3].map(|i| some[i.min(some.len() - 1)]), scale, rng);
        }
    }

    #[inline(always)]
    fn attempt(
        &mut self,
        State { configuration, race, .. }: &mut State,
        i: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Trial, Odds)> {
        let Leg { extent, singlet, .. } = self.system.legs[i];
        race.enter(i, self.trials.retry(extent, scale, rng));

        let ([for_point, for_channel], depth) = (two_uniforms(rng), extent.depth(scale));
        let fractions = trial::point(depth, for_point)?;
        let point = self.point(configuration, [i, configuration.next(i)?], fractions);
        let masses = &self.settings.shell_masses[..self.settings.split_masses.len()];
        let (channel, [slice, level]) =
            point.densities.channel(masses, extent.cover(depth), for_channel);
        // The one place where masses enter: a pair that could never get them is not made.
        if let Channel::Splitting { mass, .. } = channel
            && 2.0 * mass >= self.system.singlets[singlet].room
        {
            return None;
        }

        let (trial, coupling) = (Trial { point, channel }, self.trials.coupling(scale));
        let odds = Odds {
            scale,
            log_s: extent.log_s,
            density: trial.density(&self.coupling, scale),
            ceiling: coupling * slice,
            level: coupling * level,
            is_bound: true,
            point: Invariants::new(fractions.b, fractions.a),
        };
        Some((trial, odds))
    }

    #[inline(always)]
    fn varied_density(&self, trial: &Trial, odds: &Odds, variation: &Variation) -> f64 {
        variation.coupling.as_ref().map_or(odds.density, |its| trial.density(its, odds.scale))
    }

    #[inline(always)]
    fn branch(
        &mut self,
        configuration: &mut Configuration,
        Trial { point, channel }: &Trial,
        azimuth: Azimuth,
    ) -> [usize; 4] {
        let System { legs, singlets, flips, .. } = &mut self.system;
        let Point { ends: ends @ [i, j], shape, fractions, position, .. } = *point;
        let (before, k, parent) = (configuration.previous(i).unwrap_or(i), legs.len(), legs[i]);
        let singlet = &mut singlets[parent.singlet];
        let parents = ends.map(|end| legs[end].spinor);
        let daughters = map::branch(parents, shape, singlet.total, fractions, azimuth);
        (singlet.total, singlet.has_changed) = (singlet.total + daughters.recoil, true);

        let mut new = Leg { singlet: parent.singlet, ..Leg::default() };
        [legs[i].spinor, new.spinor, legs[j].spinor] = daughters.spinors;
        legs[before].s *= daughters.scaling[0];
        legs[j].s *= daughters.scaling[1];
        [legs[i].s, new.s] = daughters.s;
        (legs[i].extent.is_matched, legs[j].extent.is_matched) = (false, false);

        if let Channel::Splitting { end, quark, mass } = *channel {
            let [flavour, left] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
            let parton = Parton::new(flavour, FourMomentum::default(), mass);
            configuration.split_gluon(end.first(ends)[0], end, left, parton);
            singlet.room -= 2.0 * mass;
            // The pair spans no antenna, and the gluon's other one now ends on a quark too.
            let (pair, own, other) = if end == End::Colour { (i, k, before) } else { (k, i, j) };
            legs.push(new);
            legs[pair].s = 0.0;
            legs[own].segments = flips.split(parent.segments, end, position);
            legs[other].segments = flips.split(legs[other].segments, end.other(), position);
        } else {
            configuration.insert_gluon(ends, End::Colour, FourMomentum::default());
            [legs[i].segments, new.segments] = flips.emit(parent.segments, position);
            legs.push(new);
        }
        [before, i, k, j]
    }
}

#[test]
fn a_varied_scale_changes_a_soft_gluons_coupling_only_at_second_order() {
    use antenna::{Coupling, Running};

    // The part by which the coupling changes, in units of its square, for soft and for hard gluons.
    let changes = |alpha_s, factor| {
        let coupling = Coupling::new(Running::TwoLoop, alpha_s).unwrap().with_cmw(true);
        let [central, varied] = [0.5, factor].map(|factor| {
            BranchingCoupling::new(&crate::Radiation { coupling, factor, ..Default::default() })
        });
        let ratio = varied.at(10.0, 0.0) / central.at(10.0, 0.0);
        [1.0, 0.0]
            .map(|softness| (ratio * varied.compensation(10.0, softness) - 1.0) / alpha_s.powi(2))
    };
    for factor in [0.25, 1.0] {
        let ([soft, hard], [softer, harder]) = (changes(1e-5, factor), changes(1e-6, factor));
        assert!((softer / soft - 1.0).abs() < 0.01 && (harder / hard - 10.0).abs() < 0.1);
    }
}

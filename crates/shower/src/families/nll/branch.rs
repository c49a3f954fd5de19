//! A branching of the NLL shower: its point, its density, and what it does to the record.

use kinematics::{Flavour, FourMomentum, Parton};

use super::density::{Densities, share};
use super::map::{Daughters, Fractions, Shape, Spinor};
use super::singlets::{Leg, Singlets};
use crate::chain::coupling::BranchingCoupling;
use crate::{Channel, Configuration, End};

/// A point in the phase space of an antenna, with all that its event makes of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) ends: [usize; 2],
    pub(crate) shape: Shape,
    pub(crate) fractions: Fractions,
    /// The [positions](super::segments) of the antenna's middle, and of the point.
    pub(crate) middle: f64,
    pub(crate) position: f64,
    pub(crate) colour_factor: f64,
    pub(crate) densities: Densities,
}

impl Place {
    /// The density of a channel there, with the term that makes up for a coupling that is not taken at
    /// k_t. Only a soft gluon needs that, so it fades with the gluon's momentum fraction.
    #[inline(always)]
    pub(crate) fn density(
        &self,
        channel: Channel,
        coupling: &BranchingCoupling,
        scale: f64,
    ) -> f64 {
        let Self { shape, fractions, densities, .. } = *self;
        let density = match channel {
            Channel::Splitting { end, .. } => end.first(densities.splittings)[0],
            _ => densities.emission,
        };
        if !coupling.needs_compensation() {
            return density;
        }
        let share = share(shape, fractions);
        let softness = 1.0 - share * fractions.a - (1.0 - share) * fractions.b;
        density * coupling.compensation(scale, f64::from(channel == Channel::Emission) * softness)
    }
}

impl Singlets {
    #[inline(always)]
    pub(crate) fn place(
        &self,
        configuration: &Configuration,
        ends: [usize; 2],
        fractions @ Fractions { a, b, .. }: Fractions,
    ) -> Place {
        let Self { legs, list: singlets, flips, .. } = self;
        let Leg { s, singlet, segments, is_matched, .. } = legs[ends[0]];
        let singlet = &singlets[singlet];
        let s_i = 2.0 * legs[ends[0]].spinor.momentum().dot(singlet.total);
        let s_j = 2.0 * legs[ends[1]].spinor.momentum().dot(singlet.total);
        let shape = Shape { s, s_i, s_j };

        let (middle, offset) = (s_i * s_j / (s * singlet.mass * singlet.mass), a * s_i / (b * s_j));
        let position = offset * [middle.recip(), middle][usize::from(offset > 1.0)];
        let colour_factor = flips.colour_factor(segments, position);
        let gluon_ends = ends.map(|end| configuration.partons()[end].flavour.is_gluon());
        let densities = if is_matched {
            Densities::matched(gluon_ends[0], colour_factor, fractions)
        } else {
            Densities::shower(gluon_ends, colour_factor, fractions, share(shape, fractions))
        };
        Place { ends, shape, fractions, middle, position, colour_factor, densities }
    }

    /// The ends of an antenna, and the momentum of their singlet.
    #[inline(always)]
    pub(crate) fn parents(&self, [i, j]: [usize; 2]) -> ([Spinor; 2], FourMomentum) {
        let (i, j) = (&self.legs[i], &self.legs[j]);
        ([i.spinor, j.spinor], self.list[i.singlet].total)
    }

    /// Carries out a trial, whose map has given these daughters.
    #[inline(always)]
    pub(crate) fn branch(
        &mut self,
        configuration: &mut Configuration,
        place: &Place,
        channel: Channel,
        daughters: &Daughters,
    ) {
        let Self { legs, list: singlets, flips, .. } = self;
        let Place { ends: ends @ [i, j], position, .. } = *place;
        let (before, k, parent) = (configuration.previous(i).unwrap_or(i), legs.len(), legs[i]);
        let singlet = &mut singlets[parent.singlet];
        (singlet.total, singlet.has_changed) = (singlet.total + daughters.recoil, true);

        let mut new = Leg { singlet: parent.singlet, ..Leg::default() };
        [legs[i].spinor, new.spinor, legs[j].spinor] = daughters.spinors;
        legs[before].s *= daughters.scaling[0];
        legs[j].s *= daughters.scaling[1];
        [legs[i].s, new.s] = daughters.s;
        (legs[i].is_matched, legs[j].is_matched) = (false, false);

        if let Channel::Splitting { end, quark, mass } = channel {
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

//! The partons of a system as the NLL shower keeps them, and what a branching does to them.

use std::ops::{Index, IndexMut};

use kinematics::{Flavour, FourMomentum, Parton};
use rand::Rng;

use super::density::share;
use super::leg::Leg;
use super::map::{Daughters, Fractions, Shape};
use super::place::Place;
use super::segments::Flips;
use super::spin::Spins;
use crate::families::initial::branch::open_ring;
use crate::numerics::choose;
use crate::{Channel, Configuration, End, Settings, System, Verdict};

/// The chain of a parton that has not been found in one yet.
const NO_CHAIN: u16 = u16::MAX;
/// For [`Flips::hard`], an end that has the charge of a quark at all angles, or at none.
const QUARK: f64 = f64::INFINITY;
const GLUON: f64 = 0.0;

/// The legs are at the indices of the configuration's partons.
#[derive(Clone, Debug, Default)]
pub(crate) struct Legs {
    list: Vec<Leg>,
    flips: Flips,
    spins: Spins,
}

impl Index<usize> for Legs {
    type Output = Leg;

    #[inline(always)]
    fn index(&self, parton: usize) -> &Leg {
        &self.list[parton]
    }
}

impl IndexMut<usize> for Legs {
    #[inline(always)]
    fn index_mut(&mut self, parton: usize) -> &mut Leg {
        &mut self.list[parton]
    }
}

impl Legs {
    /// Starts again with this many partons, which have no momenta and no antennae yet.
    pub(super) fn reset(&mut self, count: usize) {
        self.list.clear();
        self.list.resize(count, Leg { chain: NO_CHAIN, ..Leg::default() });
        self.flips.clear();
    }

    /// Gives this `number` to a chain that has none, and lists its `members`. Says whether there was one.
    pub(super) fn next_chain(
        &mut self,
        configuration: &Configuration,
        number: usize,
        members: &mut Vec<usize>,
    ) -> bool {
        let mut new = (0..self.list.len()).filter(|&index| self.list[index].chain == NO_CHAIN);
        // Open chains go from their quark, and what is left are rings.
        let quark = new.clone().find(|&index| configuration.previous(index).is_none());
        let Some(first) = quark.or_else(|| new.next()) else { return false };
        members.clear();
        members.extend(configuration.chain_from(first));
        for &index in &*members {
            self.list[index].chain = number as u16;
        }
        true
    }

    /// Sets up the antennae of a chain of the hard event, whose `members` have their spinors.
    pub(super) fn link(&mut self, configuration: &Configuration, members: &[usize]) {
        let Self { list: legs, flips, .. } = self;
        let is_ring = configuration.previous(members[0]).is_some();
        for (place, &i) in members.iter().enumerate() {
            let Some(j) = configuration.next(i) else { continue };
            let momentum = |index: usize| legs[index].spinor.momentum();
            // The position of a gluon that is as far from one parton as another is.
            let position =
                |a, b| 2.0 * momentum(a).e * momentum(b).e / momentum(a).dot(momentum(b));
            // Seen from outside a cone that holds its chain up to the quark, an end is that quark.
            let quark_up_to = |end, beyond: &[usize]| {
                let positions =
                    beyond.iter().map(|&other| position(end, other).abs().min(f64::MAX));
                positions.fold(QUARK, f64::min)
            };
            let quarks = if is_ring {
                [GLUON; 2]
            } else {
                [quark_up_to(i, &members[..place]), quark_up_to(j, &members[place + 2..])]
            };
            let segments = flips.hard(quarks, position(i, j).abs().min(f64::MAX));
            (legs[i].s, legs[i].segments) = (2.0 * momentum(i).dot(momentum(j)), segments);
        }
    }

    /// Starts the spin correlations of a system whose chains are all linked, if the settings have them.
    pub(super) fn start_spins(&mut self, system: &System, settings: &Settings) {
        if settings.spin_correlations {
            self.spins.start(system, &mut self.list);
        }
    }

    /// The hook of the spin correlations, on a trial with these daughters.
    #[inline(always)]
    pub(super) fn examine(
        &mut self,
        place: &mut Place,
        channel: Channel,
        daughters: &Daughters,
        rng: &mut impl Rng,
    ) -> Verdict {
        self.spins.examine(&self.list, place, (channel, daughters.phase), rng)
    }

    /// A point of an antenna, still without its densities. Angles are taken in the rest frame of a
    /// momentum Q with this `mass`, for which the ends have these 2 p·Q.
    #[inline(always)]
    pub(super) fn place(
        &self,
        ends: [usize; 2],
        fractions @ Fractions { a, b, .. }: Fractions,
        [s_i, s_j]: [f64; 2],
        mass: f64,
    ) -> Place {
        let Leg { s, segments, .. } = self.list[ends[0]];
        let shape = Shape { s, s_i, s_j };
        let (middle, offset) = (s_i * s_j / (s * mass * mass), a * s_i / (b * s_j));
        let position = offset * choose(offset > 1.0, middle, middle.recip());
        let (colour_factor, share) =
            (self.flips.colour_factor(segments, position), share(shape, fractions));
        Place { ends, shape, fractions, middle, position, colour_factor, share, ..Place::default() }
    }

    /// Turns two incoming gluons into an antiquark and a quark of this flavour, which have one antenna.
    pub(super) fn open_ring(
        &mut self,
        configuration: &mut Configuration,
        ends: [usize; 2],
        pdg: i32,
    ) {
        open_ring(configuration, ends, pdg);
        self.list[ends[0]].segments = self.flips.hard([QUARK; 2], 1.0);
        self.list[ends[1]].s = 0.0;
    }

    /// Carries out a trial, whose map has given these daughters. An antenna with an incoming end is
    /// left without its new s.
    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        configuration: &mut Configuration,
        place: &Place,
        channel: Channel,
        daughters: &Daughters,
    ) {
        let Self { list: legs, flips, spins } = self;
        let Place { ends: ends @ [i, j], position, .. } = *place;
        let (before, k, parent) = (configuration.previous(i).unwrap_or(i), legs.len(), legs[i]);

        let mut new = Leg { chain: parent.chain, ..Leg::default() };
        [legs[i].spinor, new.spinor, legs[j].spinor] = daughters.spinors;
        spins.branch((configuration, legs), place, (channel, daughters.phase), &mut new);
        legs[before].s *= daughters.scaling[0];
        legs[j].s *= daughters.scaling[1];
        [legs[i].s, new.s] = daughters.s;
        (legs[i].is_matched, legs[j].is_matched) = (false, false);

        let anti = |quark: Flavour| Flavour::from_pdg(-quark.pdg());
        let parton = |flavour, mass| Parton::new(flavour, FourMomentum::default(), mass);
        let (end, left, emitted) = match channel {
            Channel::Splitting { end, quark, mass } => {
                let [flavour, left] = end.first([quark, anti(quark)]);
                (end, left, parton(flavour, mass))
            }
            Channel::Conversion { end, from } if !from.is_gluon() => (end, from, parton(from, 0.0)),
            Channel::Conversion { end, .. } => {
                let quark = end.first(ends)[0];
                let emitted = parton(anti(configuration.partons()[quark].flavour), 0.0);
                configuration.join_quark(quark, emitted);
                legs.push(Leg { s: 0.0, ..new });
                legs[i].segments = flips.change(parent.segments, end, position, false);
                legs[end.first([k, j])[0]].segments = flips.hard(end.first([QUARK, GLUON]), 1.0);
                return;
            }
            Channel::Emission | Channel::DoubleConversion => {
                configuration.insert_gluon(ends, End::Colour, FourMomentum::default());
                [legs[i].segments, new.segments] = flips.emit(parent.segments, position);
                legs.push(new);
                return;
            }
        };
        // A gluon has become two quarks. They span no antenna, and its other one now ends on a quark too.
        configuration.split_gluon(end.first(ends)[0], end, left, emitted);
        let (pair, own, other) = if end == End::Colour { (i, k, before) } else { (k, i, j) };
        legs.push(new);
        legs[pair].s = 0.0;
        legs[own].segments = flips.change(parent.segments, end, position, true);
        legs[other].segments = flips.change(legs[other].segments, end.other(), position, true);
    }
}

//! How dense the branchings of a collision are, in units of αs/π dln k_t dy. Scales are ln k_t².

use antenna::crossed;
use kinematics::Flavour;
use rand::{Rng, RngExt};

use super::record::Record;
use super::trial::Kind;
use crate::chain::coupling::BranchingCoupling;
use crate::families::initial::ratios;
use crate::families::initial::side::{Side, conjugate_if};
use crate::families::nll::density::{Densities, final_end};
use crate::families::nll::place::Place;
use crate::families::nll::segments::C_F;
use crate::families::nll::{Fractions, may_be_matched};
use crate::numerics::ln;
use crate::{Channel, End, System};

/// The function for the emission from an incoming end that keeps the fraction z.
#[inline(always)]
fn incoming_end(is_gluon: bool, z: f64) -> f64 {
    if is_gluon { 2.0 * (1.0 - z + z * z).powi(2) } else { z * (1.0 + z * z) }
}

/// What a trial makes of an incoming end.
#[derive(Clone, Copy, Debug)]
struct Earlier {
    /// The factor on its x at which the ratio of its densities is taken.
    growth: f64,
    flavour: Flavour,
}

/// A trial inside phase space.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Branching {
    pub(crate) place: Place,
    /// `None` for a final end.
    earlier: [Option<Earlier>; 2],
    /// The new parton's part of each end: a for a final one, and 1 − z for an incoming one.
    hardness: [f64; 2],
    /// The probability with which the flavours were picked.
    pub(super) chance: f64,
    /// The product of the ratios of the parton densities.
    pub(super) ratio: f64,
}

impl Branching {
    /// The point of an antenna, with the flavours kept, unless it is outside phase space.
    #[inline(always)]
    pub(crate) fn new(
        system: &System,
        (record, sides): (&Record, &[Side]),
        ends @ [i, j]: [usize; 2],
        fractions @ Fractions { a, b, .. }: Fractions,
    ) -> Option<Self> {
        // A matrix element has the parton densities where the map puts the partons. The shower has them
        // where the collinear limit would, so that they do not depend on the rest of the event.
        let growths =
            if may_be_matched(system) { fractions.born_growths() } else { [1.0 + a, 1.0 + b] };
        let fits = |end: usize, part: f64, growth: f64| {
            sides.get(end).map_or(part < 1.0, |side| growth < 1.0 + side.reach)
        };
        if !(fits(i, a, growths[0]) && fits(j, b, growths[1])) {
            return None;
        }
        let of_end = |end: usize, part: f64, growth: f64| {
            let flavour = system.configuration.partons()[end].flavour;
            if end >= sides.len() {
                return (None, part, final_end(flavour.is_gluon(), part));
            }
            let z = 1.0 / (1.0 + part);
            (
                Some(Earlier { growth, flavour }),
                part * z,
                [incoming_end(flavour.is_gluon(), z), 0.0],
            )
        };
        let (of_i, of_j) = (of_end(i, a, growths[0]), of_end(j, b, growths[1]));
        let twice_energies = ends.map(|end| 2.0 * record.legs[end].spinor.energy());
        let mut place = record.legs.place(ends, fractions, twice_energies, 1.0);
        place.densities = Densities::shower([of_i.2, of_j.2], place.colour_factor, place.share);
        place.is_watched = system.reach.is_some();
        Some(Self {
            place,
            earlier: [of_i.0, of_j.0],
            hardness: [of_i.1, of_j.1],
            chance: 1.0,
            ratio: 1.0,
        })
    }

    #[inline(always)]
    pub(crate) fn are_incoming(&self) -> [bool; 2] {
        self.earlier.map(|end| end.is_some())
    }

    /// The flavour that an incoming end has afterwards.
    pub(super) fn flavour(&self, end: End) -> Option<Flavour> {
        Some(end.first(self.earlier)[0]?.flavour)
    }

    /// Has an incoming end come from another flavour, unless it cannot. The quark that a gluon comes
    /// from takes over the antenna's line, and so is a quark at the colour end and an antiquark at the other.
    #[inline(always)]
    pub(crate) fn convert(&mut self, end: End, from: Flavour) -> Option<Channel> {
        let earlier = self.earlier[usize::from(end == End::Anticolour)].as_mut()?;
        let has_its_line = from.is_gluon() || from.is_quark() == (end == End::Colour);
        (has_its_line && from.is_gluon() != earlier.flavour.is_gluon()).then(|| {
            earlier.flavour = from;
            Channel::Conversion { end, from }
        })
    }

    /// Has the two incoming gluons come from a quark pair, unless this flavour cannot be the colour end.
    pub(super) fn convert_both(&mut self, antiquark: Flavour) -> Option<Channel> {
        let [Some(i), Some(j)] = &mut self.earlier else { return None };
        (i.flavour, j.flavour) = (antiquark, conjugate_if(true, antiquark));
        antiquark.is_antiquark().then_some(Channel::DoubleConversion)
    }

    /// Picks what an incoming end comes from if it converts, in proportion to the densities.
    #[inline(always)]
    pub(super) fn pick_source(
        &mut self,
        end: End,
        (sides, densities): (&[Side], &ratios::Densities),
        [scale, shift]: [f64; 2],
        rng: &mut impl Rng,
    ) -> Option<Flavour> {
        let (side, earlier) =
            (sides.get(end.first(self.place.ends)[0])?, end.first(self.earlier)[0]?);
        if !earlier.flavour.is_gluon() {
            return Some(Flavour::GLUON);
        }
        let log_x = side.incoming.log_x + ln(earlier.growth);
        let (quark, chance) =
            densities.pick_quark(&side.incoming, log_x, scale, shift, rng.random())?;
        self.chance = chance;
        Some(conjugate_if(side.is_conjugate, quark))
    }

    /// The density without the ratios with which an end comes from a gluon, or from a quark of one flavour.
    #[inline(always)]
    pub(super) fn conversion(&self, end: End, is_from_gluon: bool) -> f64 {
        let [share, _] = end.first([self.place.share, 1.0 - self.place.share]);
        let [given, _] = end.first(self.hardness);
        let z = 1.0 - given;
        let rest = if is_from_gluon {
            0.5 * z * (z * z + given * given)
        } else {
            C_F * (1.0 + given * given)
        };
        share * given * rest
    }

    /// A bound at this point on the density of a kind of trial, without the ratios. Where a hook may put
    /// in a matrix element, only that of qq̄ → Vg is known to be lower than the trials.
    #[inline(always)]
    pub(super) fn ceiling(&self, system: &System, kind: Kind, height: f64) -> f64 {
        let Densities { emission, splittings: [of_i, of_j], .. } = self.place.densities;
        let changes_densities = system.reach.is_some_and(|reach| !reach.only_vetoes);
        match (kind, self.earlier) {
            (Kind::EmissionOrSplitting, _) if !changes_densities => emission + 5.0 * (of_i + of_j),
            (Kind::EmissionOrSplitting, [Some(i), Some(j)])
                if may_be_matched(system) && !i.flavour.is_gluon() =>
            {
                emission.max(height / (i.growth * j.growth))
            }
            (Kind::Conversion(end), _) if !changes_densities => {
                self.conversion(end, self.flavour(end) != Some(Flavour::GLUON))
            }
            _ => height,
        }
    }

    /// The density of a channel for one flavour, without the ratios.
    #[inline(always)]
    pub(crate) fn function(&self, channel: Channel) -> f64 {
        match channel {
            Channel::Conversion { end, from } => self.conversion(end, from.is_gluon()),
            Channel::DoubleConversion => {
                let (point, per_density) = self.place.as_antenna([true; 2], 1.0);
                global_antennae(channel) * crossed::gluons_from_quark_pair(point) / per_density
            }
            _ => self.place.densities.of(channel),
        }
    }

    #[inline(always)]
    pub(super) fn compensation(
        &self,
        channel: Channel,
        coupling: &BranchingCoupling,
        log_q2: f64,
    ) -> f64 {
        self.place.compensation(channel, self.hardness, coupling, log_q2)
    }

    /// The product of the ratios, with the parton densities at a shifted scale.
    #[inline(always)]
    pub(crate) fn ratio_at(
        &self,
        (sides, densities): (&[Side], &ratios::Densities),
        [scale, shift]: [f64; 2],
    ) -> f64 {
        let mut product = 1.0;
        for (&end, earlier) in self.place.ends.iter().zip(&self.earlier) {
            if let Some((side, earlier)) = sides.get(end).zip(*earlier) {
                let new = conjugate_if(side.is_conjugate, earlier.flavour);
                product *= densities.ratio(
                    &side.incoming,
                    new,
                    side.incoming.log_x + ln(earlier.growth),
                    scale,
                    shift,
                );
            }
        }
        product
    }
}

/// Between how many antennae the global shower shares what one has here. A hook gives the C f of one.
#[inline(always)]
pub(super) fn global_antennae(channel: Channel) -> f64 {
    match channel {
        Channel::Conversion { from, .. } if !from.is_gluon() => 2.0,
        Channel::DoubleConversion => 2.0,
        _ => 1.0,
    }
}

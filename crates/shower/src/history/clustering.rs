//! The ways to undo one branching of a configuration.

use antenna::Kind;
use kinematics::{Flavour, Parton};
use phasespace::{Invariants, Map, Recoil};

use crate::{Channel, Configuration, End};

/// The kind of process that a configuration descends from, which rules out some clusterings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A ring of gluons, as in H → gg. No clustering may leave a bare quark pair.
    Gluons,
    /// Open chains, as in Z → qq̄. No clustering may close a ring.
    Quarks,
}

impl Origin {
    /// The origin of everything that branches off these Born partons.
    pub fn of(born: &[Parton]) -> Self {
        if born.iter().all(|parton| parton.flavour.is_gluon()) {
            Self::Gluons
        } else {
            Self::Quarks
        }
    }
}

/// A branching that could have been the last one on the way to a configuration.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clustering {
    /// The indices of a, r and b. In a splitting, a and r are the quark pair. But where an end comes
    /// in, that end is a.
    pub daughters: [usize; 3],
    /// What happened.
    pub channel: Channel,
    /// The kind of the antenna that branched.
    pub kind: Kind,
    /// Its s, or the S of [`antenna::crossed`] if an end comes in.
    pub s: f64,
    /// Where it branched, with u between a and r.
    pub point: Invariants,
}

impl Configuration {
    /// Every way to undo one branching of a shower that splits gluons into `split_flavours`.
    pub fn clusterings(
        &self,
        origin: Origin,
        split_flavours: usize,
    ) -> impl Iterator<Item = Clustering> {
        let emissions = (0..self.partons().len()).filter_map(
            #[inline(always)]
            move |r| self.emission_of(r, origin),
        );
        let pairs = self.pairs(origin, split_flavours);
        emissions.chain(pairs.flat_map(|pair| self.splittings_of(pair, |_| true)))
    }

    /// The configuration before one of its [clusterings](Self::clusterings), eq. (24).
    pub fn cluster(&self, clustering: &Clustering, recoil: Recoil) -> Self {
        let [mut a, r, mut b] = clustering.daughters.map(|index| self.partons()[index]);
        let map = daughter_map(clustering.channel, recoil, &a, &b);
        [a.momentum, b.momentum] = map.cluster([a.momentum, r.momentum, b.momentum]);
        if clustering.channel == Channel::Emission {
            b.anticolour = a.colour;
        } else {
            let tags = (a.colour.max(r.colour), a.anticolour.max(r.anticolour));
            a = Parton::new(Flavour::GLUON, a.momentum, 0.0).with_tags(tags.0, tags.1);
        }
        let untouched =
            self.partons().iter().enumerate().filter(|(i, _)| !clustering.daughters.contains(i));
        Self::new([a, b].into_iter().chain(untouched.map(|(_, parton)| *parton)))
    }

    /// The emission that could have made a parton.
    #[inline(always)]
    pub(crate) fn emission_of(&self, r: usize, origin: Origin) -> Option<Clustering> {
        let (a, b) = (self.previous(r)?, self.next(r)?);
        let kind = self.kind([a, b]);
        let leaves_bare_pair = self.partons().len() == 3 && kind == Kind::QuarkAntiquark;
        let is_possible =
            a != b && self.flavour(r).is_gluon() && !(origin == Origin::Gluons && leaves_bare_pair);
        is_possible.then(|| self.clustering([a, r, b], Channel::Emission, kind))
    }

    /// Each quark with each antiquark that it could have come from a gluon with.
    pub(crate) fn pairs(
        &self,
        origin: Origin,
        split_flavours: usize,
    ) -> impl Iterator<Item = [usize; 2]> {
        let count = self.partons().len();
        let splits = move |&quark: &usize| {
            (1..=split_flavours).contains(&(self.flavour(quark).pdg().max(0) as usize))
        };
        (0..count).filter(splits).flat_map(move |quark| {
            let (length, last) =
                self.chain_from(quark).fold((0, quark), |(n, _), parton| (n + 1, parton));
            let may_close_ring = origin == Origin::Gluons && length == count && count > 2;
            let is_partner = move |&antiquark: &usize| {
                self.flavour(antiquark).pdg() == -self.flavour(quark).pdg()
                    && (antiquark != last || may_close_ring)
            };
            (0..count).filter(is_partner).map(move |antiquark| [quark, antiquark])
        })
    }

    /// The splittings into a pair, in either antenna of the gluon, whose daughters are `wanted`.
    #[inline]
    pub(crate) fn splittings_of(
        &self,
        [quark, antiquark]: [usize; 2],
        wanted: impl Fn(&[usize; 3]) -> bool,
    ) -> impl Iterator<Item = Clustering> {
        let Parton { flavour, mass, .. } = self.partons()[quark];
        let sides = [(End::Colour, self.next(quark)), (End::Anticolour, self.previous(antiquark))];
        sides.into_iter().filter_map(move |(end, recoiler)| {
            let ([r, a], b) = (end.first([quark, antiquark]), recoiler?);
            let kind = Kind::from_gluon_ends(end.first([true, self.flavour(b).is_gluon()]));
            let channel = Channel::Splitting { end, quark: flavour, mass };
            wanted(&[a, r, b]).then(|| self.clustering([a, r, b], channel, kind))
        })
    }

    #[inline(always)]
    fn clustering(&self, daughters: [usize; 3], channel: Channel, kind: Kind) -> Clustering {
        let [a, r, b] = daughters.map(|index| &self.partons()[index]);
        // The invariants are the same for every recoil map.
        let map = daughter_map(channel, Recoil::default(), a, b);
        let (s, point) = map.invariants([a.momentum, r.momentum, b.momentum]);
        Clustering { daughters, channel, kind, s, point }
    }

    #[inline]
    pub(super) fn flavour(&self, parton: usize) -> Flavour {
        self.partons()[parton].flavour
    }
}

#[inline]
pub(super) fn daughter_map(channel: Channel, recoil: Recoil, a: &Parton, b: &Parton) -> Map {
    match channel {
        Channel::Splitting { mass, .. } => Map::splitting(mass, b.mass),
        _ => Map::emission(recoil, a.mass, b.mass),
    }
}

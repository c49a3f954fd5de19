//! Partons in their colour chains.

use std::mem::take;
use std::ops::Range;

use antenna::{Charge, Kind};
use kinematics::{Flavour, FourMomentum, Parton};

use crate::End;

#[derive(Clone, Copy, Debug, Default)]
struct Links {
    previous: Link,
    next: Link,
}

/// An `Option<usize>` in a quarter of its size, so that the events in step stay in the cache.
#[derive(Clone, Copy, Debug)]
struct Link(u32);

impl Default for Link {
    fn default() -> Self {
        Self(u32::MAX)
    }
}

impl Link {
    #[inline(always)]
    fn to(parton: Option<usize>) -> Self {
        parton.map_or_else(Self::default, |index| Self(index as u32))
    }

    #[inline(always)]
    fn get(self) -> Option<usize> {
        (self.0 != u32::MAX).then_some(self.0 as usize)
    }
}

/// A configuration for many look-ups in a row, which then need not load its addresses anew.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    partons: &'a [Parton],
    links: &'a [Links],
}

impl<'a> View<'a> {
    /// The ends of the antenna with this colour end.
    #[inline(always)]
    pub(crate) fn antenna(self, a: usize) -> Option<[&'a Parton; 2]> {
        Some([&self.partons[a], self.partons.get(self.links[a].next.0 as usize)?])
    }

    /// A parton between its two neighbours, if it has them.
    #[inline(always)]
    pub(crate) fn around(self, parton: usize) -> Option<[&'a Parton; 3]> {
        let Links { previous, next } = self.links[parton];
        let neighbour = |Link(index)| self.partons.get(index as usize);
        Some([neighbour(previous)?, &self.partons[parton], neighbour(next)?])
    }
}

/// All that a branching between two final partons overwrites.
pub(crate) struct Snapshot {
    ends: [(usize, Parton, Links); 2],
    last_tag: u32,
}

/// Partons, linked to their colour neighbours.
///
/// Its methods take indices of its own partons, and like a slice it panics on any others.
#[derive(Debug, Default)]
pub struct Configuration {
    partons: Vec<Parton>,
    /// The indices of each parton's neighbours.
    links: Vec<Links>,
    last_tag: u32,
    /// How many of the first partons come in or decay. Their two tags are exchanged, so that they
    /// link like outgoing ones.
    crossed: usize,
    /// Whether an octet other than the gluon is among the partons.
    has_heavy_octet: bool,
    /// Whether a parton has had a mass, or is such an octet.
    has_masses: bool,
    /// The outgoing momenta that do not radiate, but can take a recoil.
    pub(crate) spectators: Vec<FourMomentum>,
}

impl Clone for Configuration {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Unlike the derived one, this keeps its memory.
    fn clone_from(&mut self, source: &Self) {
        let Self { partons, links, last_tag, crossed, has_heavy_octet, has_masses, spectators } =
            source;
        self.partons.clone_from(partons);
        self.links.clone_from(links);
        self.spectators.clone_from(spectators);
        (self.last_tag, self.crossed, self.has_heavy_octet, self.has_masses) =
            (*last_tag, *crossed, *has_heavy_octet, *has_masses);
    }
}

impl Configuration {
    /// Links partons by their colour tags. A tag without a partner is the end of a chain.
    pub fn new(partons: impl IntoIterator<Item = Parton>) -> Self {
        let mut configuration = Self::default();
        configuration.reset(partons, 0, 0);
        configuration
    }

    /// Starts again in the same memory. New tags will lie above `tags_in_use`.
    pub(crate) fn reset(
        &mut self,
        partons: impl IntoIterator<Item = Parton>,
        crossed: usize,
        tags_in_use: u32,
    ) {
        (self.crossed, self.has_heavy_octet, self.has_masses) = (crossed, false, false);
        self.spectators.clear();
        self.partons.clear();
        self.partons.extend(partons);
        self.links.clear();
        self.links.resize(self.partons.len(), Links::default());
        self.last_tag = tags_in_use;
        for (a, parton) in self.partons.iter().enumerate() {
            self.last_tag = self.last_tag.max(parton.colour).max(parton.anticolour);
            self.has_heavy_octet |= !parton.flavour.is_gluon() && self.charge(a) == Charge::Octet;
            self.has_masses |= self.has_heavy_octet || parton.mass != 0.0;
            if parton.colour != 0
                && let Some(b) =
                    self.partons.iter().position(|other| other.anticolour == parton.colour)
                && self.previous(b).is_none()
            {
                (self.links[a].next, self.links[b].previous) =
                    (Link::to(Some(b)), Link::to(Some(a)));
            }
        }
    }

    /// The partons. Branchings leave them at their indices, and add r at the end.
    #[inline]
    pub fn partons(&self) -> &[Parton] {
        &self.partons
    }

    /// The indices of the two ends of every antenna.
    pub fn antennae(&self) -> impl Iterator<Item = [usize; 2]> {
        self.links.iter().enumerate().filter_map(|(a, links)| Some([a, links.next.get()?]))
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        View { partons: &self.partons, links: &self.links[..self.partons.len()] }
    }

    /// The kind of the antenna between two partons.
    #[inline]
    pub fn kind(&self, ends: [usize; 2]) -> Kind {
        Kind::from_gluon_ends(ends.map(|end| self.partons[end].flavour.is_gluon()))
    }

    /// s = 2 pA·pB of the antenna between two partons.
    #[inline]
    pub fn s(&self, [a, b]: [usize; 2]) -> f64 {
        2.0 * self.partons[a].momentum.dot(self.partons[b].momentum)
    }

    /// The masses of two partons.
    #[inline]
    pub fn masses(&self, ends: [usize; 2]) -> [f64; 2] {
        ends.map(|end| self.partons[end].mass)
    }

    #[inline]
    pub(crate) fn next(&self, parton: usize) -> Option<usize> {
        self.links[parton].next.get()
    }

    #[inline]
    pub(crate) fn previous(&self, parton: usize) -> Option<usize> {
        self.links[parton].previous.get()
    }

    pub(crate) fn last_tag(&self) -> u32 {
        self.last_tag
    }

    /// Whether a parton is an incoming one, or the resonance that decays into the others.
    #[inline]
    pub(crate) fn is_crossed(&self, parton: usize) -> bool {
        parton < self.crossed
    }

    /// The indices of the partons that come in or decay. They have their own flavours and momenta,
    /// but their two tags are exchanged, so that they link like outgoing ones.
    #[doc(hidden)]
    pub fn crossed(&self) -> Range<usize> {
        0..self.crossed
    }

    /// The outgoing momenta that do not radiate, but take the recoil of [crossed](Self::crossed)
    /// partons.
    #[doc(hidden)]
    pub fn spectators(&self) -> &[FourMomentum] {
        &self.spectators
    }

    #[inline]
    pub(crate) fn has_heavy_octet(&self) -> bool {
        self.has_heavy_octet
    }

    #[inline]
    pub(crate) fn has_masses(&self) -> bool {
        self.has_masses
    }

    #[inline]
    pub(crate) fn charge(&self, parton: usize) -> Charge {
        let Parton { colour, anticolour, .. } = self.partons[parton];
        if colour != 0 && anticolour != 0 { Charge::Octet } else { Charge::Triplet }
    }

    /// The momenta of two partons.
    #[inline(always)]
    pub(crate) fn momenta(&self, ends: [usize; 2]) -> [FourMomentum; 2] {
        ends.map(|end| self.partons[end].momentum)
    }

    #[inline(always)]
    pub(crate) fn set_momentum(&mut self, parton: usize, momentum: FourMomentum) {
        self.partons[parton].momentum = momentum;
    }

    pub(crate) fn set_mass(&mut self, parton: usize, mass: f64) {
        self.partons[parton].mass = mass;
        self.has_masses = true;
    }

    /// Moves all that is outgoing, coloured or not.
    #[inline]
    pub(crate) fn recoil(&mut self, transform: impl Fn(FourMomentum) -> FourMomentum) {
        let partons = self.partons[self.crossed..].iter_mut().map(|parton| &mut parton.momentum);
        partons.chain(&mut self.spectators).for_each(|momentum| *momentum = transform(*momentum));
    }

    /// Puts a gluon between two neighbours. The end `kept` keeps its tag.
    #[inline(always)]
    pub(crate) fn insert_gluon(&mut self, [a, b]: [usize; 2], kept: End, momentum: FourMomentum) {
        self.last_tag += 1;
        let [to_a, to_b] = kept.first([self.partons[a].colour, self.last_tag]);
        (self.partons[a].colour, self.partons[b].anticolour) = (to_a, to_b);
        let gluon = Parton::new(Flavour::GLUON, momentum, 0.0).with_tags(to_b, to_a);
        self.push(gluon, Some(a), Some(b));
    }

    /// Turns a gluon into the quark or antiquark `left`. The new parton `r` takes over the line of
    /// which the gluon was the end `line`, and that cuts the chain between the two.
    #[inline]
    pub(crate) fn split_gluon(&mut self, gluon: usize, line: End, left: Flavour, r: Parton) {
        self.has_masses |= r.mass != 0.0;
        let (parton, links) = (&mut self.partons[gluon], &mut self.links[gluon]);
        (parton.flavour, parton.mass) = (left, r.mass);
        if line == End::Colour {
            let (tag, next) = (take(&mut parton.colour), take(&mut links.next).get());
            self.push(r.with_tags(tag, 0), None, next);
        } else {
            let (tag, previous) = (take(&mut parton.anticolour), take(&mut links.previous).get());
            self.push(r.with_tags(0, tag), previous, None);
        }
    }

    /// Turns a quark or antiquark into a gluon, with a new line to the new parton `r`.
    #[inline]
    pub(crate) fn join_quark(&mut self, quark: usize, r: Parton) {
        self.has_masses |= r.mass != 0.0;
        self.last_tag += 1;
        let (parton, tag) = (&mut self.partons[quark], self.last_tag);
        parton.flavour = Flavour::GLUON;
        if parton.colour == 0 {
            parton.colour = tag;
            self.push(r.with_tags(0, tag), Some(quark), None);
        } else {
            parton.anticolour = tag;
            self.push(r.with_tags(tag, 0), None, Some(quark));
        }
    }

    /// Notes the ends of an antenna that is about to branch.
    #[inline(always)]
    pub(crate) fn snapshot(&self, [a, b]: [usize; 2]) -> Snapshot {
        let note = |end| (end, self.partons[end], self.links[end]);
        Snapshot { ends: [note(a), note(b)], last_tag: self.last_tag }
    }

    /// Takes back the branching that followed a snapshot.
    #[inline(always)]
    pub(crate) fn undo(&mut self, before: &Snapshot) {
        self.partons.pop();
        self.links.pop();
        for &(end, parton, links) in &before.ends {
            (self.partons[end], self.links[end]) = (parton, links);
        }
        self.last_tag = before.last_tag;
    }

    #[inline]
    fn push(&mut self, parton: Parton, previous: Option<usize>, next: Option<usize>) {
        let index = Link::to(Some(self.partons.len()));
        self.partons.push(parton);
        self.links.push(Links { previous: Link::to(previous), next: Link::to(next) });
        if let Some(previous) = previous {
            self.links[previous].next = index;
        }
        if let Some(next) = next {
            self.links[next].previous = index;
        }
    }

    /// The indices along the colour chain from `first`, up to its end or once around its ring.
    pub(crate) fn chain_from(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), move |&parton| {
            self.next(parton).filter(|&next| next != first)
        })
    }

    /// Lists every index in colour order: the open chains, and then the rings.
    pub(crate) fn colour_order(&self, order: &mut Vec<usize>) {
        order.clear();
        let count = self.partons.len();
        for first in (0..count).filter(|&parton| self.previous(parton).is_none()) {
            order.extend(self.chain_from(first));
        }
        for first in 0..count {
            if order.len() == count {
                break;
            } else if !order.contains(&first) {
                order.extend(self.chain_from(first));
            }
        }
    }
}

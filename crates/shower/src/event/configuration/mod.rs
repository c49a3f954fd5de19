//! Partons in their colour chains.

mod changes;
mod links;
mod photons;

use std::ops::Range;

use antenna::{Charge, Kind};
use kinematics::{FourMomentum, Parton};
use links::{Link, Links, View};
pub(crate) use photons::{Member, Species};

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
    /// The outgoing momenta that radiate no gluons, but can take a recoil.
    pub(crate) spectators: Vec<FourMomentum>,
    /// What those are, if photons are radiated.
    pub(crate) species: Vec<Species>,
    pub(crate) has_radiated_photon: bool,
}

impl Clone for Configuration {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Unlike the derived one, this keeps its memory.
    fn clone_from(&mut self, source: &Self) {
        self.partons.clone_from(&source.partons);
        self.links.clone_from(&source.links);
        self.spectators.clone_from(&source.spectators);
        self.species.clone_from(&source.species);
        let Self { last_tag, crossed, has_heavy_octet, has_masses, has_radiated_photon, .. } =
            *source;
        (self.last_tag, self.crossed, self.has_radiated_photon) =
            (last_tag, crossed, has_radiated_photon);
        (self.has_heavy_octet, self.has_masses) = (has_heavy_octet, has_masses);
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
        self.species.clear();
        self.has_radiated_photon = false;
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
    pub fn crossed(&self) -> Range<usize> {
        0..self.crossed
    }

    /// The outgoing momenta that radiate no gluons. They are listed if they take the recoil of
    /// [crossed](Self::crossed) partons, or if photons are radiated.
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

    /// Whether all its partons are massless and outgoing.
    #[inline]
    pub(crate) fn is_light_and_final(&self) -> bool {
        self.crossed + usize::from(self.has_masses) == 0
    }

    /// The colour representation of a parton.
    #[inline]
    pub fn charge(&self, parton: usize) -> Charge {
        let Parton { colour, anticolour, .. } = self.partons[parton];
        if colour != 0 && anticolour != 0 { Charge::Octet } else { Charge::Triplet }
    }

    /// The momenta of two partons.
    #[inline(always)]
    pub(crate) fn momenta(&self, ends: [usize; 2]) -> [FourMomentum; 2] {
        ends.map(|end| self.partons[end].momentum)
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
            if order.len() == count {
                return;
            }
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

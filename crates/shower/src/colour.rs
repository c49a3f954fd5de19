use antenna::Kind;
use kinematics::{Flavour, Parton};
use phasespace::{Azimuth, Invariants, Map, Recoil};

/// An end of an antenna.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// A, which carries the antenna's colour.
    Colour,
    /// B, which carries its anticolour.
    Anticolour,
}

impl End {
    /// The point as this end sees it, so that u is always r's invariant with this end.
    #[inline]
    pub fn view(self, point: Invariants) -> Invariants {
        if self == Self::Colour { point } else { point.mirrored() }
    }

    /// A pair that belongs to A and B, with this end's first.
    #[inline]
    pub fn first<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self == Self::Colour { [a, b] } else { [b, a] }
    }
}

/// What an antenna does when it branches.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// It emits a gluon.
    Emission,
    /// The gluon at one end splits into a quark and its antiquark.
    Splitting {
        /// Which end.
        end: End,
        /// The quark.
        quark: Flavour,
        /// The quark's mass.
        mass: f64,
    },
}

impl Channel {
    /// The map for parents with these masses, and the end that it calls A.
    #[inline]
    pub fn map(self, recoil: Recoil, masses: [f64; 2]) -> (Map, End) {
        match self {
            Self::Emission => (Map::emission(recoil, masses[0], masses[1]), End::Colour),
            Self::Splitting { end, mass, .. } => (Map::splitting(mass, end.first(masses)[1]), end),
        }
    }
}

/// One 2 → 3 step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branching {
    /// The indices of the colour neighbours A and B.
    pub ends: [usize; 2],
    /// What happens.
    pub channel: Channel,
    /// Where, with u on the side of A.
    pub point: Invariants,
    /// The angle around the antenna's axis.
    pub azimuth: Azimuth,
}

#[derive(Clone, Copy, Debug, Default)]
struct Links {
    previous: Option<usize>,
    next: Option<usize>,
}

/// Partons, linked to their colour neighbours.
///
/// Its methods take indices of its own partons, and like a slice it panics on any others.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    partons: Vec<Parton>,
    /// The indices of each parton's neighbours.
    links: Vec<Links>,
    last_tag: u32,
}

impl Configuration {
    /// Links partons by their colour tags. A tag without a partner is the end of a chain.
    pub fn new(partons: impl IntoIterator<Item = Parton>) -> Self {
        let mut configuration = Self::default();
        configuration.reset(partons, 0);
        configuration
    }

    /// Starts again in the same memory. New tags will lie above `tags_in_use`.
    pub(crate) fn reset(&mut self, partons: impl IntoIterator<Item = Parton>, tags_in_use: u32) {
        self.partons.clear();
        self.partons.extend(partons);
        self.links.clear();
        self.links.resize(self.partons.len(), Links::default());
        self.last_tag = tags_in_use;
        for (a, parton) in self.partons.iter().enumerate() {
            self.last_tag = self.last_tag.max(parton.colour).max(parton.anticolour);
            if parton.colour != 0
                && let Some(b) =
                    self.partons.iter().position(|other| other.anticolour == parton.colour)
                && self.links[b].previous.is_none()
            {
                (self.links[a].next, self.links[b].previous) = (Some(b), Some(a));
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
        self.links.iter().enumerate().filter_map(|(a, links)| Some([a, links.next?]))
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
        self.links[parton].next
    }

    #[inline]
    pub(crate) fn previous(&self, parton: usize) -> Option<usize> {
        self.links[parton].previous
    }

    pub(crate) fn last_tag(&self) -> u32 {
        self.last_tag
    }

    /// Carries out a branching of one of the [antennae](Self::antennae), at a point inside its
    /// phase space.
    #[inline(always)]
    pub fn branch(&mut self, branching: &Branching, recoil: Recoil) {
        let Branching { ends, channel, point, azimuth } = *branching;
        let (map, end) = channel.map(recoil, self.masses(ends));
        let [a, b] = end.first(ends);
        let parents = [a, b].map(|parent| self.partons[parent].momentum);
        let [p_a, p_r, p_b] = map.branch(parents, end.view(point), azimuth);
        (self.partons[a].momentum, self.partons[b].momentum) = (p_a, p_b);

        let tag = self.partons[ends[0]].colour;
        match channel {
            Channel::Emission => {
                self.last_tag += 1;
                self.partons[b].anticolour = self.last_tag;
                self.push(
                    Parton::new(Flavour::GLUON, p_r, 0.0).with_tags(self.last_tag, tag),
                    Some(a),
                    Some(b),
                );
            }
            // r takes over the gluon's link to b, which cuts the chain between a and r.
            Channel::Splitting { end, quark, mass } => {
                let [flavour_r, flavour_a] = end.first([quark, Flavour::from_pdg(-quark.pdg())]);
                (self.partons[a].flavour, self.partons[a].mass) = (flavour_a, mass);
                let parton = Parton::new(flavour_r, p_r, mass);
                if end == End::Colour {
                    (self.partons[a].colour, self.links[a].next) = (0, None);
                    self.push(parton.with_tags(tag, 0), None, Some(b));
                } else {
                    (self.partons[a].anticolour, self.links[a].previous) = (0, None);
                    self.push(parton.with_tags(0, tag), Some(b), None);
                }
            }
        }
    }

    #[inline]
    fn push(&mut self, parton: Parton, previous: Option<usize>, next: Option<usize>) {
        let index = Some(self.partons.len());
        self.partons.push(parton);
        self.links.push(Links { previous, next });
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
            self.links[parton].next.filter(|&next| next != first)
        })
    }

    /// Lists every index in colour order: the open chains, and then the rings.
    pub(crate) fn colour_order(&self, order: &mut Vec<usize>) {
        order.clear();
        let count = self.partons.len();
        for first in (0..count).filter(|&parton| self.links[parton].previous.is_none()) {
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

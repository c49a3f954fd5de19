//! What branchings do to partons and their chains.

use std::mem::take;

use kinematics::{Flavour, FourMomentum, Parton};

use super::Configuration;
use super::links::{Link, Links};
use crate::End;

impl Configuration {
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

    #[inline]
    pub(super) fn push(&mut self, parton: Parton, previous: Option<usize>, next: Option<usize>) {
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
}

//! The sector veto: whether a branching is the clustering of smallest resolution of what it makes.

use std::hint::select_unpredictable;

use kinematics::FourMomentum;
use phasespace::Invariants;

use super::memory::{Antenna, Trial};
use crate::{Channel, Clustering, Configuration, End, Origin};

/// What is kept about a configuration's clusterings, so that a trial only looks at those it changes.
#[derive(Clone, Debug)]
pub(super) struct Resolutions {
    origin: Origin,
    split_flavours: usize,
    /// The partons of that configuration, and the smallest resolution among its clusterings.
    partons: usize,
    smallest: f64,
    /// The quarks and antiquarks that can be clustered to a gluon. Only a splitting changes them.
    pairs: Vec<[usize; 2]>,
    /// The resolution of the last trial that was admitted.
    admitted: f64,
}

impl Default for Resolutions {
    fn default() -> Self {
        let (pairs, admitted) = Default::default();
        Self {
            origin: Origin::Quarks,
            split_flavours: 0,
            partons: 0,
            smallest: 0.0,
            pairs,
            admitted,
        }
    }
}

impl Resolutions {
    /// Searches all the clusterings of a new configuration.
    pub(super) fn begin(
        &mut self,
        configuration: &Configuration,
        origin: Origin,
        split_flavours: usize,
    ) {
        let all = configuration.clusterings(origin, split_flavours);
        self.smallest = all.map(|it| it.resolution()).fold(f64::INFINITY, f64::min);
        (self.origin, self.split_flavours, self.partons) =
            (origin, split_flavours, configuration.partons().len());
        self.list_pairs(configuration);
    }

    /// Catches up, if the last trial that was admitted has been carried out.
    #[inline(always)]
    pub(super) fn follow(&mut self, configuration: &Configuration) {
        if let Some(newest) = configuration.partons().get(self.partons) {
            (self.partons, self.smallest) = (self.partons + 1, self.admitted);
            if !newest.flavour.is_gluon() {
                self.list_pairs(configuration);
            }
        }
    }

    fn list_pairs(&mut self, configuration: &Configuration) {
        self.pairs.clear();
        self.pairs.extend(configuration.pairs(self.origin, self.split_flavours));
    }

    /// Whether a trial stands, at this point of an antenna. The configuration is left as it is.
    #[inline(always)]
    pub(super) fn admits(
        &mut self,
        configuration: &mut Configuration,
        antenna: &Antenna,
        trial: &Trial,
        point: Invariants,
    ) -> bool {
        let resolution = clustering(configuration, antenna, trial, point).resolution();
        let is_emission = matches!(trial.channel, Channel::Emission);
        if is_emission
            && has_softer_neighbour(configuration, trial.ends, &trial.daughters, resolution)
        {
            return false;
        }
        // The evolution goes down, so clusterings that stay as they are only matter for a splitting,
        // or after one.
        let stands = (is_emission && resolution < self.smallest && self.pairs.is_empty())
            || self.stands_among_all(configuration, antenna, trial, point);
        if stands {
            self.admitted = resolution;
        }
        stands
    }

    #[inline(never)]
    fn stands_among_all(
        &self,
        configuration: &mut Configuration,
        antenna: &Antenna,
        trial: &Trial,
        point: Invariants,
    ) -> bool {
        let (own, ends @ [a, b]) = (clustering(configuration, antenna, trial, point), trial.ends);
        let near =
            [a, b, configuration.previous(a).unwrap_or(a), configuration.next(b).unwrap_or(b)];
        let before = configuration.snapshot(ends);
        configuration.replace(ends, trial.channel, &trial.daughters);
        let is_smallest = self.is_smallest(configuration, &own, near);
        configuration.undo(&before);
        is_smallest
    }

    /// The rest of the veto, on the configuration `after` a branching. The partons `near` it are its
    /// two parents and their outer neighbours.
    fn is_smallest(&self, after: &Configuration, own: &Clustering, near: [usize; 4]) -> bool {
        let (resolution, [_, r, _]) = (own.resolution(), own.daughters);
        let is_above = |other: Clustering| other.resolution() > resolution;
        let gluon_is_above = |gluon| after.emission_of(gluon, self.origin).is_none_or(is_above);
        // Of the others, the newest gluon is the likeliest to be below.
        let others_matter = resolution >= self.smallest;
        if others_matter && !(0..r).rev().all(gluon_is_above) {
            return false;
        }
        if own.channel == Channel::Emission {
            let has_moved = |parton: &usize| own.daughters.contains(parton);
            let matters = |step: &[usize; 3]| others_matter || step.iter().any(has_moved);
            return self.pairs.iter().all(|&pair| after.splittings_of(pair, matters).all(is_above));
        }
        let is_other = |step: &[usize; 3]| *step != own.daughters;
        let mut pairs = after.pairs(self.origin, self.split_flavours);
        near.into_iter().all(gluon_is_above)
            && pairs.all(|pair| after.splittings_of(pair, is_other).all(is_above))
    }
}

/// The clustering that would undo a trial.
#[inline(always)]
fn clustering(
    before: &Configuration,
    &Antenna { s, kind, .. }: &Antenna,
    &Trial { ends, channel, .. }: &Trial,
    point: Invariants,
) -> Clustering {
    let end = if let Channel::Splitting { end, .. } = channel { end } else { End::Colour };
    let ([a, b], r) = (end.first(ends), before.partons().len());
    Clustering { daughters: [a, r, b], channel, kind, s, point: end.view(point) }
}

/// Whether an emission leaves one of its parents, or the gluon beyond either, below `resolution`.
#[inline(always)]
fn has_softer_neighbour(
    before: &Configuration,
    [a, b]: [usize; 2],
    [p_a, p_r, p_b]: &[FourMomentum; 3],
    resolution: f64,
) -> bool {
    let partons = before.partons();
    // In a ring of two or three gluons, a parent is also among the other's neighbours.
    let momentum = |parton: usize| {
        let unmoved = &partons[parton].momentum;
        *select_unpredictable(parton == a, p_a, select_unpredictable(parton == b, p_b, unmoved))
    };
    // Each side is r, a parent, its neighbour and the next one. Products are half the invariants.
    let is_below = |gluon: usize, x: f64, y: f64, across: f64| {
        partons[gluon].flavour.is_gluon() & (2.0 * x * y <= resolution * (x + y + across))
    };
    let mut found = false;
    let (behind, ahead) = (before.previous(a), before.next(b));
    let sides = [
        (a, *p_a, behind, behind.filter(|&it| it != b).and_then(|it| before.previous(it))),
        (b, *p_b, ahead, ahead.filter(|&it| it != a).and_then(|it| before.next(it))),
    ];
    for &(parent, p, neighbour, beyond) in &sides {
        let Some(neighbour) = neighbour else { continue };
        let q = momentum(neighbour);
        let shared = p.dot(q);
        found |= is_below(parent, p_r.dot(p), shared, p_r.dot(q));
        if let Some(beyond) = beyond {
            let k = momentum(beyond);
            found |= is_below(neighbour, shared, q.dot(k), p.dot(k));
        }
    }
    found
}

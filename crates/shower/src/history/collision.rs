//! The ways to undo one branching of a hard process, whose partons may come in.

use antenna::Kind;
use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{InitialFinalMap, InitialInitialMap, Invariants};

use super::clustering::{Clustering, Origin, daughter_map};
use crate::{Channel, Configuration, End, InitialRecoil, Settings};

impl Configuration {
    /// Every way to undo one branching of a hard process, along its colour lines and whatever Born
    /// state that leaves. Its crossed partons are taken to be incoming ones.
    pub fn hard_clusterings(&self) -> Vec<Clustering> {
        let mut all = Vec::new();
        let finals = self.crossed().end..self.partons().len();
        for r in finals.clone().filter(|&r| self.flavour(r).is_light_parton()) {
            if self.flavour(r).is_gluon() {
                let Some((a, b)) = self.previous(r).zip(self.next(r)).filter(|(a, b)| a != b)
                else {
                    continue;
                };
                all.extend(match [a, b].map(|end| self.is_crossed(end)) {
                    [false, false] => self.emission_of(r, Origin::Quarks),
                    [true, _] => Some(self.incoming_clustering([a, r, b], Channel::Emission)),
                    [false, true] => Some(self.incoming_clustering([b, r, a], Channel::Emission)),
                });
                continue;
            }
            self.list_conversions(r, &mut all);
            let is_partner = |&other: &usize| {
                self.flavour(r).is_quark()
                    && self.flavour(other).pdg() == -self.flavour(r).pdg()
                    && self.next(r) != Some(other)
            };
            for antiquark in finals.clone().filter(is_partner) {
                all.extend(self.splittings_of([r, antiquark], |_| true).map(|splitting| {
                    let [other, r, recoiler] = splitting.daughters;
                    if self.is_crossed(recoiler) {
                        self.incoming_clustering([recoiler, r, other], splitting.channel)
                    } else {
                        splitting
                    }
                }));
            }
        }
        all
    }

    /// The configuration before one of its [hard clusterings](Self::hard_clusterings), by the inverses
    /// of the maps that a shower with these settings has.
    pub fn undo(&self, clustering: &Clustering, settings: &Settings) -> Self {
        let [first, emitted, last] = clustering.daughters;
        let (mut partons, mut spectators) = (self.partons().to_vec(), self.spectators.clone());
        let [mut a, r, mut b] = clustering.daughters.map(|index| partons[index]);
        let daughters = [a.momentum, r.momentum, b.momentum];
        let mut recoil = |transformation: &dyn Fn(FourMomentum) -> FourMomentum| {
            let finals = partons[self.crossed().end..].iter_mut().map(|it| &mut it.momentum);
            finals.chain(&mut spectators).for_each(|p| *p = transformation(*p));
        };
        let (map, is_splitting) = (
            final_map(clustering.channel, &b),
            matches!(clustering.channel, Channel::Splitting { .. }),
        );
        [a.momentum, b.momentum] = if !self.is_crossed(first) {
            daughter_map(clustering.channel, settings.recoil, &a, &b).cluster(daughters)
        } else if self.is_crossed(last) {
            let (parents, transformation) = InitialInitialMap::cluster(daughters);
            recoil(&transformation);
            parents
        } else if !is_splitting
            && settings.initial_state.as_ref().is_some_and(|it| it.recoil == InitialRecoil::Global)
            && let Some((parents, transformation)) = map.cluster_globally(daughters)
        {
            recoil(&transformation);
            parents
        } else {
            map.cluster(daughters)
        };
        match clustering.channel {
            Channel::Emission if a.colour == r.anticolour => b.anticolour = a.colour,
            Channel::Emission => b.colour = a.anticolour,
            Channel::Splitting { .. } if self.is_crossed(first) => b = as_gluon(b, &r),
            Channel::Conversion { from, .. } if from.is_gluon() => {
                a.flavour = Flavour::from_pdg(-r.flavour.pdg());
                *(if r.flavour.is_quark() { &mut a.anticolour } else { &mut a.colour }) = 0;
            }
            _ => a = as_gluon(a, &r),
        }
        (partons[first], partons[last]) = (a, b);
        partons.remove(emitted);
        let mut before = Self::default();
        before.reset(partons, self.crossed().len(), self.last_tag());
        before.spectators = spectators;
        before
    }

    /// Lists the conversions of incoming partons that could have made the final quark or antiquark `r`.
    fn list_conversions(&self, r: usize, all: &mut Vec<Clustering>) {
        let is_quark = self.flavour(r).is_quark();
        // Along the line that r has, and against it.
        let along = |parton| if is_quark { self.next(parton) } else { self.previous(parton) };
        let against = |parton| if is_quark { self.previous(parton) } else { self.next(parton) };
        let end = if is_quark { End::Colour } else { End::Anticolour };
        for a in self.crossed() {
            let from = self.flavour(a);
            let antennae = match (from.is_gluon(), along(r) == Some(a)) {
                (true, true) => [(end, along(a)), (end, None)],
                (false, false) if from == self.flavour(r) => {
                    [(end, along(r)), (end.other(), against(a))]
                }
                _ => continue,
            };
            for (end, b) in antennae {
                let channel = Channel::Conversion { end, from };
                all.extend(b.map(|b| self.incoming_clustering([a, r, b], channel)));
            }
        }
    }

    /// The clustering of some daughters, of which the first comes in.
    fn incoming_clustering(&self, daughters: [usize; 3], channel: Channel) -> Clustering {
        let [a, r, b] = daughters.map(|index| &self.partons()[index]);
        let (s, point) = if self.is_crossed(daughters[2]) {
            let s = 2.0 * a.momentum.dot(b.momentum);
            let [u, v] = [a, b].map(|end| 2.0 * end.momentum.dot(r.momentum) / s);
            (s, Invariants::new(u, v))
        } else {
            final_map(channel, b).invariants([a.momentum, r.momentum, b.momentum])
        };
        let kind = Kind::from_gluon_ends([
            a.flavour.is_gluon() != matches!(channel, Channel::Conversion { .. }),
            b.flavour.is_gluon() || matches!(channel, Channel::Splitting { .. }),
        ]);
        Clustering { daughters, channel, kind, s, point }
    }
}

/// The map of a channel between an incoming parton and the final one that has become `b`.
fn final_map(channel: Channel, b: &Parton) -> InitialFinalMap {
    match channel {
        Channel::Splitting { mass, .. } => InitialFinalMap::splitting(mass),
        _ => InitialFinalMap::emission(b.mass),
    }
}

/// The gluon that has the momentum of one parton, and the colour lines of both.
fn as_gluon(parton: Parton, other: &Parton) -> Parton {
    Parton::new(Flavour::GLUON, parton.momentum, 0.0)
        .with_tags(parton.colour.max(other.colour), parton.anticolour.max(other.anticolour))
}

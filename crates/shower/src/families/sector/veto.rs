//! The sector veto: whether a branching is the clustering of smallest resolution of what it makes.

use std::hint::select_unpredictable;

use kinematics::FourMomentum;

use crate::{
    Channel, Clustering, Configuration, End, Hook, Origin, Reach, Settings, System, TrialBranching,
    Verdict,
};

/// The veto for one system. It keeps what it knows of the system's clusterings, so that a trial only
/// looks at those that it changes.
#[derive(Clone, Debug)]
pub(crate) struct SectorVeto {
    origin: Origin,
    split_flavours: usize,
    /// How many partons the system has, and the smallest resolution among its clusterings.
    partons: usize,
    smallest: f64,
    /// The quarks and antiquarks that can be clustered to a gluon. Only a splitting changes them.
    pairs: Vec<[usize; 2]>,
    /// The resolution of the last trial.
    last: f64,
}

impl Hook for SectorVeto {
    /// Searches all the clusterings of a system. It need not be asked again after an ordinary branching.
    fn acts_on(&mut self, System { configuration, origin, .. }: &System) -> Option<Reach> {
        let all = configuration.clusterings(*origin, self.split_flavours);
        self.smallest = all.map(|it| it.resolution()).fold(f64::INFINITY, f64::min);
        (self.origin, self.partons) = (*origin, configuration.partons().len());
        self.list_pairs(configuration);
        Some(Reach::new(1.0))
    }

    #[inline(always)]
    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        let before = trial.system().configuration();
        self.catch_up(before);
        let resolution = clustering(trial).resolution();
        let is_emission = matches!(trial.channel(), Channel::Emission);
        let mut stands =
            !(is_emission && has_softer_neighbour(before, trial.ends(), trial.momenta, resolution));
        // The evolution goes down, so clusterings that stay as they are only matter for a splitting,
        // or after one.
        if stands & !(is_emission & (resolution < self.smallest) & self.pairs.is_empty()) {
            let [a, b] = trial.ends();
            let near = [a, b, before.previous(a).unwrap_or(a), before.next(b).unwrap_or(b)];
            let own = clustering(trial);
            stands = self.is_smallest(trial.after(), &own, near);
        }
        self.last = resolution;
        select_unpredictable(stands, Verdict::Keep, Verdict::Veto)
    }
}

impl SectorVeto {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            origin: Origin::Quarks,
            split_flavours: settings.split_masses.len(),
            partons: 0,
            smallest: 0.0,
            pairs: Vec::new(),
            last: 0.0,
        }
    }

    /// Takes note if the last trial has been carried out.
    #[inline(always)]
    fn catch_up(&mut self, configuration: &Configuration) {
        let partons = configuration.partons();
        let has_branched = std::mem::replace(&mut self.partons, partons.len()) < partons.len();
        self.smallest = select_unpredictable(has_branched, self.last, self.smallest);
        if has_branched & partons.last().is_some_and(|newest| !newest.flavour.is_gluon()) {
            self.list_pairs(configuration);
        }
    }

    fn list_pairs(&mut self, configuration: &Configuration) {
        self.pairs.clear();
        self.pairs.extend(configuration.pairs(self.origin, self.split_flavours));
    }

    /// The rest of the veto, on the configuration `after` a branching. The partons `near` it are its
    /// two parents and their outer neighbours.
    #[inline(never)]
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
fn clustering(trial: &TrialBranching) -> Clustering {
    let (before, channel) = (trial.system().configuration(), trial.channel());
    let end = if let Channel::Splitting { end, .. } = channel { end } else { End::Colour };
    let ([a, b], r, kind) =
        (end.first(trial.ends()), before.partons().len(), before.kind(trial.ends()));
    Clustering { daughters: [a, r, b], channel, kind, s: trial.s(), point: end.view(trial.point()) }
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
        select_unpredictable(parton == a, p_a, select_unpredictable(parton == b, p_b, unmoved))
    };
    // Products are half the invariants.
    let is_below = |gluon: usize, x: f64, y: f64, across: f64| {
        partons[gluon].flavour.is_gluon() & (2.0 * x * y <= resolution * (x + y + across))
    };
    // Each side is r, a parent, its neighbour and the next one.
    let mut found = false;
    macro_rules! look_along {
        ($parent:ident with $p:ident, $step:ident, up to $other:ident) => {
            if let Some(neighbour) = before.$step($parent) {
                let q = *momentum(neighbour);
                let shared = $p.dot(q);
                found |= is_below($parent, p_r.dot(*$p), shared, p_r.dot(q));
                if let Some(beyond) = before.$step(neighbour).filter(|_| neighbour != $other) {
                    let k = *momentum(beyond);
                    found |= is_below(neighbour, shared, q.dot(k), $p.dot(k));
                }
            }
        };
    }
    look_along!(a with p_a, previous, up to b);
    look_along!(b with p_b, next, up to a);
    found
}

//! How densely the corrected shower reaches a configuration, with g_s = 1.
//!
//! A matched configuration is shared among its paths as the usual antenna functions would share it.
//! The shower's own can vanish at the edge of phase space, and then no trials would cover the others.
//!
//! Each list of values has one entry for the central settings, one for each variation, and a last one
//! for the usual finite terms.

use std::sync::Arc;

use antenna::Antennae;
use phasespace::Variable;
use shower::{Channel, Clustering, Configuration, Origin, Settings, ShowerKind};

use crate::Process;
use crate::history::{antenna_function, is_hard};

/// The largest M/S that ordinary branchings make up for, from four partons on. The ordered paths to
/// a configuration can be arbitrarily weak, and no number of trials would cover that.
pub(super) const MAX_RATIO: f64 = 3.0;

/// A process together with the shower whose branchings it corrects.
#[derive(Clone)]
pub(super) struct Paths {
    pub(super) process: Arc<dyn Process>,
    pub(super) shower: Settings,
    pub(super) origin: Origin,
    /// The most partons that are matched, and the type I scale above which, from four on.
    pub(super) partons: usize,
    pub(super) cut: f64,
    pub(super) usual: Antennae,
}

/// Σ A · D over the resolved clusterings of a configuration: over all of them, which is S, and
/// over those above some scale.
pub(super) struct Sums {
    pub(super) all: Vec<f64>,
    above: Vec<f64>,
}

impl Paths {
    pub(super) fn is_sector(&self) -> bool {
        self.shower.kind == ShowerKind::Sector
    }

    /// The Q² of the evolution variable below which no branching into four partons is matched.
    pub(super) fn floor2(&self) -> f64 {
        // A type II Q² is at least half the type I one.
        let share = if self.shower.ordering == Variable::Pt { 1.0 } else { 0.5 };
        let edge = self.shower.cutoff.edge(self.shower.ordering, self.process.energy().powi(2));
        edge.max(share * self.cut * self.cut)
    }

    pub(super) fn clusterings(
        &self,
        configuration: &Configuration,
    ) -> impl Iterator<Item = Clustering> {
        configuration.clusterings(self.origin, self.shower.split_masses.len())
    }

    pub(super) fn scale2(&self, step: &Clustering) -> f64 {
        step.scale_squared(self.shower.ordering)
    }

    /// Whether a configuration is within the cuts of the matching.
    pub(super) fn is_hard(&self, configuration: &Configuration) -> bool {
        let partons = configuration.partons().len();
        partons <= self.partons
            && self
                .clusterings(configuration)
                .all(|step| is_hard(&step, partons, &self.shower, self.cut))
    }

    /// Whether all of a configuration's matrix element is there by the time the shower is at `scale2`.
    /// Every path to it ends at or above the smallest Q² among its clusterings.
    pub(super) fn is_made_by(&self, configuration: &Configuration, scale2: f64) -> bool {
        let partons = configuration.partons().len();
        let is_in_time = |step: Clustering| {
            self.scale2(&step) > scale2 && is_hard(&step, partons, &self.shower, self.cut)
        };
        // The Born partons have no clustering.
        partons == 2 || (partons <= self.partons && self.clusterings(configuration).all(is_in_time))
    }

    /// M, or `None` where the shower stands alone.
    pub(super) fn matrix_element(&self, configuration: &Configuration) -> Option<f64> {
        self.is_hard(configuration).then(|| self.process.tree(configuration.partons()))?
    }

    /// The clustering by which the sector shower makes a configuration.
    pub(super) fn sector_step(&self, configuration: &Configuration) -> Option<Clustering> {
        softest(self.clusterings(configuration))
    }

    /// The last step of a direct branching into a configuration: the clustering of smallest
    /// resolution among those that leave flavours which the process can make.
    pub(super) fn direct_step(&self, configuration: &Configuration) -> Option<Clustering> {
        softest(
            self.clusterings(configuration).filter(|step| self.is_possible(step, configuration)),
        )
    }

    /// Whether the [`direct_step`](Self::direct_step) has these `daughters`. Most trials fail
    /// this, and so it looks no further than it must.
    pub(super) fn has_direct_step(
        &self,
        configuration: &Configuration,
        daughters: [usize; 3],
    ) -> bool {
        let (mut own, mut softest_emission, mut has_splitting) = (None, f64::INFINITY, false);
        self.clusterings(configuration).for_each(|step| {
            if step.daughters == daughters {
                own = Some(step);
            } else if step.channel == Channel::Emission {
                softest_emission = softest_emission.min(step.resolution());
            } else {
                has_splitting = true;
            }
        });
        let Some(own) = own.filter(|own| own.resolution() < softest_emission) else { return false };
        let is_rival = |step: Clustering| {
            step.resolution() < own.resolution() && self.is_possible(&step, configuration)
        };
        !(has_splitting && self.clusterings(configuration).any(is_rival))
            && self.is_possible(&own, configuration)
    }

    fn is_possible(&self, step: &Clustering, configuration: &Configuration) -> bool {
        step.channel == Channel::Emission
            || self.process.tree(configuration.cluster(step, self.shower.recoil).partons())
                != Some(0.0)
    }

    /// A with the usual finite terms.
    pub(super) fn usual_function(&self, step: &Clustering, configuration: &Configuration) -> f64 {
        antenna_function(self.shower.kind, &self.usual, step, configuration)
    }

    /// A for each entry of a list.
    pub(super) fn functions(
        &self,
        step: &Clustering,
        configuration: &Configuration,
    ) -> impl Iterator<Item = f64> {
        let all =
            self.shower.radiations().map(|radiation| &radiation.antennae).chain([&self.usual]);
        all.map(|antennae| antenna_function(self.shower.kind, antennae, step, configuration))
    }

    fn everywhere(&self, value: f64) -> Vec<f64> {
        vec![value; 2 + self.shower.variations.len()]
    }

    /// The sums over the ordered paths to a configuration, the second for last steps above `scale2`.
    pub(super) fn sums(
        &self,
        configuration: &Configuration,
        is_matched: bool,
        scale2: f64,
    ) -> Sums {
        let mut sums = Sums { all: self.everywhere(0.0), above: self.everywhere(0.0) };
        let mut add = |step: Clustering| {
            if !self.shower.cutoff.resolves(step.s, step.point) {
                return;
            }
            let before = configuration.cluster(&step, self.shower.recoil);
            let Some(reached) = self.reached(&before, self.scale2(&step)) else { return };
            let share_above = f64::from(self.scale2(&step) > scale2);
            let mut add_with = |(place, function): (usize, f64)| {
                sums.all[place] += function * reached[place];
                sums.above[place] += share_above * function * reached[place];
            };
            if is_matched {
                let usual = self.usual_function(&step, configuration);
                (0..reached.len()).for_each(|place| add_with((place, usual)));
            } else {
                self.functions(&step, configuration).enumerate().for_each(add_with);
            }
        };
        if self.is_sector() {
            self.sector_step(configuration).into_iter().for_each(&mut add);
        } else {
            self.clusterings(configuration).for_each(&mut add);
        }
        sums
    }

    /// D: the density with which the shower has made a configuration by the time that it reaches
    /// `scale2`, or `None` if it cannot have.
    pub(super) fn reached(&self, configuration: &Configuration, scale2: f64) -> Option<Vec<f64>> {
        if self.is_made_by(configuration, scale2)
            && let Some(matrix_element) = self.process.tree(configuration.partons())
        {
            return Some(self.everywhere(matrix_element));
        }
        if self.clusterings(configuration).all(|step| self.scale2(&step) <= scale2) {
            return None;
        }
        let matrix_element = self.matrix_element(configuration);
        let sums = self.sums(configuration, matrix_element.is_some(), scale2);
        let Some(matrix_element) = matrix_element else { return Some(sums.above) };
        let ordinary = ordinary_part(configuration, matrix_element, &sums.all);
        let is_in_time = |step: Clustering| self.scale2(&step) > scale2;
        let has_direct =
            ordinary < matrix_element && self.direct_step(configuration).is_some_and(is_in_time);
        let direct = if has_direct { matrix_element - ordinary } else { 0.0 };
        let density = |(above, all): (&f64, &f64)| direct + above * ratio(ordinary, *all);
        Some(sums.above.iter().zip(&sums.all).map(density).collect())
    }
}

fn softest(steps: impl Iterator<Item = Clustering>) -> Option<Clustering> {
    let (mut softest, mut least) = (None, f64::INFINITY);
    steps.for_each(|step| {
        if step.resolution() < least {
            (softest, least) = (Some(step), step.resolution());
        }
    });
    softest
}

/// The part of a matrix element that ordinary branchings make, given S. Direct ones make the rest,
/// which is all of it where no ordered path exists.
pub(super) fn ordinary_part(
    configuration: &Configuration,
    matrix_element: f64,
    shower: &[f64],
) -> f64 {
    match shower.last() {
        Some(usual) if configuration.partons().len() > 3 => matrix_element.min(MAX_RATIO * usual),
        _ => matrix_element,
    }
}

/// R, which is 0 where the shower has no path. Rounding can bring a trial there.
pub(super) fn ratio(matrix_element: f64, shower: f64) -> f64 {
    if shower == 0.0 { 0.0 } else { matrix_element / shower }
}

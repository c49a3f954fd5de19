//! What all the histories of one prediction have in common.

use std::sync::Arc;

use phasespace::Variable;
use shower::{Clustering, Configuration, Origin, Settings, ShowerKind};

use crate::Process;

/// A process, the shower that it is matched to, and the region in which it is matched.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) process: Arc<dyn Process>,
    pub(crate) origin: Origin,
    pub(crate) shower: Settings,
    /// The most extra partons that are matched.
    pub(crate) extra_partons: usize,
    /// The matching cut on the type I scale, in GeV, or 0 for none. It spares the first extra parton.
    pub(crate) cut: f64,
}

impl Setup {
    pub(crate) fn is_sector(&self) -> bool {
        self.shower.kind == ShowerKind::Sector
    }

    /// Every way to undo one of this shower's branchings.
    pub(crate) fn clusterings(
        &self,
        configuration: &Configuration,
    ) -> impl Iterator<Item = Clustering> {
        configuration.clusterings(self.origin, self.shower.split_masses.len())
    }

    /// Whether a clustering is above the shower's cutoff.
    #[inline]
    pub(crate) fn resolves(&self, clustering: &Clustering) -> bool {
        self.shower.cutoff.resolves(clustering.s, clustering.point)
    }

    /// Whether a configuration with these extra partons and clusterings lies in the matched region.
    /// Every clustering must be resolved, and from the second extra parton on be above the cut.
    #[inline]
    pub(crate) fn is_matched(
        &self,
        extra_partons: usize,
        mut clusterings: impl Iterator<Item = Clustering>,
    ) -> bool {
        let passes_cut = |clustering: &Clustering| {
            extra_partons <= 1 || clustering.scale_squared(Variable::Pt) > self.cut * self.cut
        };
        extra_partons <= self.extra_partons
            && clusterings.all(|clustering| self.resolves(&clustering) && passes_cut(&clustering))
    }
}

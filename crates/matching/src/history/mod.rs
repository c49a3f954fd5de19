//! Every path of branchings from the Born process to a configuration.

mod steps;

use phasespace::Variable;
use shower::{Clustering, Configuration, Origin, Settings};
pub(crate) use steps::{antenna_function, is_hard};

use crate::Process;

/// A configuration, and all that it can be clustered to.
pub(crate) struct History {
    pub(crate) configuration: Configuration,
    /// Empty for a Born configuration.
    pub(crate) steps: Vec<(Clustering, History)>,
    /// The matrix element, for a Born configuration.
    pub(crate) born: Option<f64>,
}

impl History {
    pub(crate) fn new(
        configuration: Configuration,
        process: &dyn Process,
        origin: Origin,
        shower: &Settings,
    ) -> Self {
        let partons = configuration.partons();
        if partons.len() == 2 {
            let born = Some(process.tree(partons).unwrap_or_default());
            return Self { configuration, steps: Vec::new(), born };
        }
        let step = |clustering: Clustering| {
            let before = configuration.cluster(&clustering, shower.recoil);
            (clustering, Self::new(before, process, origin, shower))
        };
        let steps =
            configuration.clusterings(origin, shower.split_masses.len()).map(step).collect();
        Self { configuration, steps, born: None }
    }

    pub(crate) fn extra_partons(&self) -> usize {
        self.configuration.partons().len() - 2
    }

    pub(crate) fn clusterings(&self) -> impl Iterator<Item = Clustering> {
        self.steps.iter().map(|&(clustering, _)| clustering)
    }

    /// The Q² from which a Markov shower evolves this configuration.
    pub(crate) fn restart_scale_squared(&self, ordering: Variable) -> f64 {
        self.clusterings().map(|step| step.scale_squared(ordering)).fold(f64::INFINITY, f64::min)
    }
}

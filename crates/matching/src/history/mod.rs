//! The history of a configuration: every sequence of branchings that leads to it from the Born
//! process.
//!
//! It is a tree. Each [`Step`] undoes one branching, and leads to the history of the configuration
//! before it. A matching method is a recursion over this tree.

mod setup;

use std::borrow::Cow;
use std::cell::OnceCell;

use antenna::{Antennae, Splitting, sector};
use phasespace::Variable;
pub(crate) use setup::Setup;
use shower::{Channel, Clustering, Configuration};

/// A configuration, and all that it can be clustered to.
///
/// Earlier configurations and matrix elements are worked out when first asked for, and then kept.
/// So a recursion pays only for the part of the tree that it visits.
pub(crate) struct History<'a> {
    setup: &'a Setup,
    configuration: Cow<'a, Configuration>,
    steps: Vec<Step<'a>>,
    matrix_element: OnceCell<Option<f64>>,
}

/// One way to undo the last branching of a configuration.
pub(crate) struct Step<'a> {
    pub(crate) clustering: Clustering,
    before: OnceCell<History<'a>>,
}

impl<'a> History<'a> {
    pub(crate) fn new(setup: &'a Setup, configuration: &'a Configuration) -> Self {
        Self::of(setup, Cow::Borrowed(configuration))
    }

    #[inline(always)]
    fn of(setup: &'a Setup, configuration: Cow<'a, Configuration>) -> Self {
        let (partons, mut steps) = (configuration.partons().len(), Vec::new());
        if partons > 2 {
            steps = Vec::with_capacity(partons);
            let step = |clustering| Step { clustering, before: OnceCell::new() };
            setup.clusterings(&configuration).for_each(|clustering| steps.push(step(clustering)));
        }
        Self { setup, configuration, steps, matrix_element: OnceCell::new() }
    }

    pub(crate) fn setup(&self) -> &'a Setup {
        self.setup
    }

    pub(crate) fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    /// The partons beyond the two of the Born process.
    pub(crate) fn extra_partons(&self) -> usize {
        self.configuration.partons().len() - 2
    }

    pub(crate) fn is_born(&self) -> bool {
        self.extra_partons() == 0
    }

    /// A step for each clustering, the emissions first. A Born configuration has none.
    pub(crate) fn steps(&self) -> &[Step<'a>] {
        &self.steps
    }

    /// The steps by which the shower can make this configuration, if they come in order: those above
    /// the cutoff, and in a sector shower only the one of smallest resolution.
    pub(crate) fn shower_steps(&self) -> impl Iterator<Item = &Step<'a>> {
        let candidates = if self.setup.is_sector() {
            softest(self.steps.iter()).map_or(&[][..], std::slice::from_ref)
        } else {
            &self.steps
        };
        candidates.iter().filter(|step| self.setup.resolves(&step.clustering))
    }

    /// The history of the configuration before one of the [`steps`](Self::steps). Its momenta are
    /// those of the inverse map, eq. (24).
    pub(crate) fn before<'s>(&self, step: &'s Step<'a>) -> &'s Self {
        step.before.get_or_init(|| {
            let before = self.configuration.cluster(&step.clustering, self.setup.shower.recoil);
            Self::of(self.setup, Cow::Owned(before))
        })
    }

    /// The Q² of a step in the shower's evolution variable.
    pub(crate) fn scale2(&self, step: &Step) -> f64 {
        step.clustering.scale_squared(self.setup.shower.ordering)
    }

    /// The smallest Q² of a variable among the steps, or infinity for a Born configuration.
    pub(crate) fn smallest_scale2(&self, variable: Variable) -> f64 {
        let scales = self.steps.iter().map(|step| step.clustering.scale_squared(variable));
        scales.fold(f64::INFINITY, f64::min)
    }

    /// The antenna function A of a step, eqs. (11) and (48), with g_s = 1 and with the finite terms
    /// of these `antennae`.
    #[inline]
    pub(crate) fn antenna_function(&self, step: &Step, antennae: &Antennae) -> f64 {
        let Clustering { daughters: [a, _, b], channel, kind, s, point, .. } = step.clustering;
        let is_sector = self.setup.is_sector();
        if let Channel::Splitting { mass, .. } = channel {
            let factor = if is_sector { sector::SPLITTING_FACTOR } else { 1.0 };
            return factor * Splitting::new(mass).value(point, s) / s;
        }
        let emission = antennae.of(kind);
        let mut value = emission.massive_value(point, s, self.configuration.masses([a, b]));
        if is_sector {
            value += sector::collinear_terms(kind.gluon_ends(), point);
        }
        emission.colour_factor(point) * value / s
    }

    /// The [matrix element](crate::Process::tree) M, or `None` if the process has none here.
    pub(crate) fn matrix_element(&self) -> Option<f64> {
        *self.matrix_element.get_or_init(|| self.setup.process.tree(self.configuration.partons()))
    }

    /// Whether the configuration lies in the [matched region](Setup::is_matched).
    pub(crate) fn is_matched(&self) -> bool {
        self.setup.is_matched(self.extra_partons(), self.steps.iter().map(|step| step.clustering))
    }

    /// M inside the matched region, or `None` where the shower stands alone.
    pub(crate) fn matched_matrix_element(&self) -> Option<f64> {
        self.is_matched().then(|| self.matrix_element())?
    }
}

/// The step of smallest [resolution](Clustering::resolution).
pub(crate) fn softest<'s, 'a>(steps: impl Iterator<Item = &'s Step<'a>>) -> Option<&'s Step<'a>> {
    let (mut softest, mut smallest) = (None, f64::INFINITY);
    for step in steps {
        let resolution = step.clustering.resolution();
        if resolution < smallest {
            (softest, smallest) = (Some(step), resolution);
        }
    }
    softest
}

//! What both methods ask about the clusterings of a configuration.

use antenna::{Antennae, Splitting, sector};
use phasespace::Variable;
use shower::{Channel, Clustering, Configuration, Settings, ShowerKind};

/// Whether a clustering allows a configuration to be matched: it must be resolved, and from the
/// second extra parton on also lie above the type I scale `cut`.
#[inline]
pub(crate) fn is_hard(step: &Clustering, partons: usize, shower: &Settings, cut: f64) -> bool {
    shower.cutoff.resolves(step.s, step.point)
        && (partons <= 3 || step.scale_squared(Variable::Pt) > cut * cut)
}

/// The paper's A, over g_s².
#[inline]
pub(crate) fn antenna_function(
    kind: ShowerKind,
    antennae: &Antennae,
    step: &Clustering,
    configuration: &Configuration,
) -> f64 {
    let Clustering { daughters: [a, _, b], s, point, .. } = *step;
    let is_sector = kind == ShowerKind::Sector;
    if let Channel::Splitting { mass, .. } = step.channel {
        let factor = if is_sector { sector::SPLITTING_FACTOR } else { 1.0 };
        return factor * Splitting::new(mass).value(point, s) / s;
    }
    let emission = antennae.of(step.kind);
    let mut value = emission.massive_value(point, s, configuration.masses([a, b]));
    if is_sector {
        value += sector::collinear_terms(step.kind.gluon_ends(), point);
    }
    emission.colour_factor(point) * value / s
}

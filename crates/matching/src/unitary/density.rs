//! The density with which the corrected shower makes a configuration X, with g_s = 1.
//!
//! With M the matrix element, and A_c and Q_c the antenna function and the scale of a clustering c:
//!
//! ```text
//! S(X)    = Σ_c A_c · D(X clustered by c, Q_c)
//! R(X)    = min(M/S, 3)
//! D(X, Q) = R · Σ_{c with Q_c > Q} A_c · D(X clustered by c, Q_c) + (M − R S) θ(Q_direct > Q)
//! ```
//!
//! Ordinary branchings make R S, and direct ones the rest. Where X is not matched, R is 1 and there
//! are no direct branchings.
//!
//! Where X is matched, A_c has the default finite terms. The shower's own functions can vanish at
//! the edge of phase space, which would leave all of M to clusterings that contribute little to S.

use std::sync::LazyLock;

use antenna::Antennae;
use kinematics::numerics::smaller;
use shower::{Channel, Clustering, Configuration};
use smallvec::{SmallVec, smallvec};

use crate::history::{History, Setup, Step, softest};

/// The largest R, from the second extra parton on. M/S has no bound, so no headroom would do for it.
pub(super) const MAX_RATIO: f64 = 3.0;

static DEFAULT_ANTENNAE: LazyLock<Antennae> = LazyLock::new(Antennae::default);

/// A value for the central settings, one for each variation, and a last one for the default
/// finite terms.
pub(super) type Densities = SmallVec<[f64; 6]>;

/// A with the default finite terms.
pub(super) fn default_function(history: &History, step: &Step) -> f64 {
    history.antenna_function(step, &DEFAULT_ANTENNAE)
}

/// A for each entry of [`Densities`].
pub(super) fn functions(history: &History, step: &Step) -> impl Iterator<Item = f64> {
    let showers = history.setup().shower.radiations().map(|radiation| &radiation.antennae);
    showers.chain([&*DEFAULT_ANTENNAE]).map(|antennae| history.antenna_function(step, antennae))
}

/// S of a matched configuration.
pub(super) fn shower_density(history: &History) -> Densities {
    Sums::new(history, true, 0.0).all
}

/// D: the density with which the shower has made a configuration by the time that it reaches
/// `scale2`, or `None` if it cannot have made it.
pub(super) fn density_above(history: &History, scale2: f64) -> Option<Densities> {
    if is_complete_above(history, scale2)
        && let Some(matrix_element) = history.matrix_element()
    {
        return Some(all_equal(history, matrix_element));
    }
    if history.steps().iter().all(|step| history.scale2(step) <= scale2) {
        return None;
    }
    let matrix_element = history.matched_matrix_element();
    let sums = Sums::new(history, matrix_element.is_some(), scale2);
    let Some(matrix_element) = matrix_element else { return Some(sums.above) };
    let ordinary = ordinary_part(history, matrix_element, &sums.all);
    let has_direct = ordinary < matrix_element
        && direct_step(history).is_some_and(|step| history.scale2(step) > scale2);
    let direct = if has_direct { matrix_element - ordinary } else { 0.0 };
    let density = |(above, all): (&f64, &f64)| direct + above * ratio(ordinary, *all);
    Some(sums.above.iter().zip(&sums.all).map(density).collect())
}

/// Whether D is all of M at `scale2`. That holds for a matched configuration whose clusterings are
/// all above that scale, since every branching into it happens at the scale of one of them.
pub(super) fn is_complete_above(history: &History, scale2: f64) -> bool {
    history.steps().iter().all(|step| history.scale2(step) > scale2) && history.is_matched()
}

/// R S, the part of M that ordinary branchings make, given the `shower` density S. It takes S for
/// the default finite terms, so that the rest is the same for every variation.
pub(super) fn ordinary_part(history: &History, matrix_element: f64, shower: &[f64]) -> f64 {
    match shower.last() {
        Some(default) if history.extra_partons() > 1 => matrix_element.min(MAX_RATIO * default),
        _ => matrix_element,
    }
}

/// The part of the matrix element of four partons that one of their steps makes. The part of direct
/// branchings is counted too, with their last step, unless the partons are `hard` enough to get those.
pub(crate) fn part_made_by<'a>(
    history: &History<'a>,
    step: &Step<'a>,
    is_hard: bool,
) -> Option<f64> {
    let is_own = |other: &Step| other.clustering.daughters == step.clustering.daughters;
    let takes_rest = !is_hard && direct_step(history).is_some_and(is_own);
    let parent = (history.shower_steps().any(is_own))
        .then(|| density_above(history.before(step), history.scale2(step))?.last().copied())
        .flatten();
    if parent.is_none() && !takes_rest {
        return None;
    }
    let (matrix_element, shower) = (history.matrix_element()?, shower_density(history));
    let ordinary = ordinary_part(history, matrix_element, &shower);
    let share = ratio(default_function(history, step) * parent.unwrap_or(0.0), *shower.last()?);
    Some(share * ordinary + if takes_rest { matrix_element - ordinary } else { 0.0 })
}

/// A quotient that is 0 where the shower has no density. Rounding can bring a trial there.
pub(super) fn ratio(matrix_element: f64, shower: f64) -> f64 {
    if shower == 0.0 { 0.0 } else { matrix_element / shower }
}

/// The last step of a direct branching into a configuration: the one of smallest resolution among
/// those that leave flavours which the process can make.
fn direct_step<'h, 'a>(history: &'h History<'a>) -> Option<&'h Step<'a>> {
    let (setup, configuration) = (history.setup(), history.configuration());
    softest(history.steps().iter().filter(|it| is_possible(setup, configuration, &it.clustering)))
}

/// Whether the [`direct_step`] of a configuration has these `daughters`. Most direct trials fail
/// this, so it makes no history, and takes a matrix element only where that decides.
pub(super) fn has_direct_step(
    setup: &Setup,
    configuration: &Configuration,
    daughters: [usize; 3],
) -> bool {
    let (mut own, mut of_emissions, mut of_splittings) = (None, f64::INFINITY, f64::INFINITY);
    setup.clusterings(configuration).for_each(|clustering| {
        if clustering.daughters == daughters {
            own = Some(clustering);
        } else if clustering.channel == Channel::Emission {
            of_emissions = smaller(clustering.resolution(), of_emissions);
        } else {
            of_splittings = smaller(clustering.resolution(), of_splittings);
        }
    });
    let Some(own) = own.filter(|own| own.resolution() < of_emissions) else { return false };
    let takes_its_place = |other: Clustering| {
        other.resolution() < own.resolution() && is_possible(setup, configuration, &other)
    };
    !(of_splittings < own.resolution() && setup.clusterings(configuration).any(takes_its_place))
        && is_possible(setup, configuration, &own)
}

/// Whether a clustering leaves flavours that the process can make.
fn is_possible(setup: &Setup, configuration: &Configuration, clustering: &Clustering) -> bool {
    clustering.channel == Channel::Emission
        || setup.process.tree(configuration.cluster(clustering, setup.shower.recoil).partons())
            != Some(0.0)
}

/// Σ A_c · D over the shower's steps into a configuration.
struct Sums {
    /// Over all of them, which is S.
    all: Densities,
    /// Over those above some scale.
    above: Densities,
}

impl Sums {
    fn new(history: &History, is_matched: bool, scale2: f64) -> Self {
        let mut sums = Self { all: all_equal(history, 0.0), above: all_equal(history, 0.0) };
        for step in history.shower_steps() {
            let own_scale2 = history.scale2(step);
            let Some(parent) = density_above(history.before(step), own_scale2) else { continue };
            let is_above = f64::from(own_scale2 > scale2);
            let entries = sums.all.iter_mut().zip(&mut sums.above).zip(&parent);
            let add = |(((all, above), parent), function): (((&mut f64, &mut f64), &f64), f64)| {
                *all += function * parent;
                *above += is_above * function * parent;
            };
            if is_matched {
                entries.zip(std::iter::repeat(default_function(history, step))).for_each(add);
            } else {
                entries.zip(functions(history, step)).for_each(add);
            }
        }
        sums
    }
}

fn all_equal(history: &History, value: f64) -> Densities {
    smallvec![value; 2 + history.setup().shower.variations.len()]
}

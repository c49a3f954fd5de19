//! One path through the history of a hard process, drawn as likely as the shower would take it.

use std::sync::LazyLock;

use antenna::{Antennae, Charge, Splitting, crossed};
use phasespace::Variable;
use rand::{Rng, RngExt};
use shower::{Channel, Clustering, Configuration, Settings, ShowerKind, System};

use super::born::Born;

/// Paths are drawn with the default finite terms, so that every variation has the same ones.
static ANTENNAE: LazyLock<Antennae> = LazyLock::new(Antennae::default);

/// A branching on a path, with the state that it starts from.
pub(super) struct Step {
    pub(super) before: Configuration,
    pub(super) clustering: Clustering,
}

impl Step {
    /// Its Q² = 4 p⊥².
    pub(super) fn scale2(&self) -> f64 {
        self.clustering.scale_squared(Variable::Pt)
    }
}

/// The steps that lead to a hard process, from the last one back.
///
/// An ordered path to a Born state is taken if there is one, and else one that is not ordered. Failing
/// that too, it is one of those that undo the most branchings.
pub(super) fn draw(
    system: &System,
    (born, extra_partons): (Born, usize),
    settings: &Settings,
    rng: &mut impl Rng,
) -> Vec<Step> {
    let is_sector = system.shower() == ShowerKind::Sector;
    let (current, chosen) = Default::default();
    let mut search = Search {
        settings,
        born,
        is_sector,
        only_ordered: !is_sector,
        rng,
        current,
        chosen,
        is_ordered: true,
        total: 0.0,
    };
    // Few of all paths are ordered, and most events have one.
    search.visit(system.configuration(), extra_partons, 1.0);
    if search.chosen.len() < extra_partons && !is_sector {
        (search.only_ordered, search.total) = (false, 0.0);
        search.chosen.clear();
        search.visit(system.configuration(), extra_partons, 1.0);
    }
    let mut steps: Vec<Step> = Vec::with_capacity(search.chosen.len());
    for clustering in search.chosen {
        let after = steps.last().map_or(system.configuration(), |step| &step.before);
        steps.push(Step { before: after.undo(&clustering, settings), clustering });
    }
    steps
}

/// A walk through all paths that keeps one of them, so that its memory does not grow with their number.
struct Search<'a, R> {
    settings: &'a Settings,
    born: Born,
    is_sector: bool,
    only_ordered: bool,
    rng: &'a mut R,
    current: Vec<Clustering>,
    chosen: Vec<Clustering>,
    /// Whether the chosen path is ordered, and the summed weight of the paths that rank as high.
    is_ordered: bool,
    total: f64,
}

impl<R: Rng> Search<'_, R> {
    /// Follows every way on from a state that the current path has reached with this weight.
    fn visit(&mut self, state: &Configuration, extra_partons: usize, weight: f64) {
        let mut clusterings = if extra_partons > 0 { state.hard_clusterings() } else { Vec::new() };
        if let Some(last) = self.current.last().filter(|_| self.only_ordered) {
            clusterings.retain(|earlier| are_ordered(last, earlier));
        }
        if self.is_sector {
            clusterings.sort_by(|a, b| a.resolution().total_cmp(&b.resolution()));
        }
        let mut goes_on = false;
        for clustering in clusterings {
            let before = state.undo(&clustering, self.settings);
            if self.born.allows(&before, extra_partons - 1) && !(self.is_sector && goes_on) {
                goes_on = true;
                self.current.push(clustering);
                self.visit(&before, extra_partons - 1, weight * likelihood(state, &clustering));
                self.current.pop();
            }
        }
        if !goes_on {
            self.offer(weight);
        }
    }

    /// Takes the current path in place of the chosen one, with the probability of its share.
    fn offer(&mut self, weight: f64) {
        let is_ordered = self.current.is_sorted_by(are_ordered);
        let rank = (self.current.len(), is_ordered).cmp(&(self.chosen.len(), self.is_ordered));
        if rank.is_lt() {
            return;
        }
        self.total = weight + if rank.is_eq() { self.total } else { 0.0 };
        if self.total * self.rng.random::<f64>() <= weight {
            self.chosen.clone_from(&self.current);
            self.is_ordered = is_ordered;
        }
    }
}

fn are_ordered(later: &Clustering, earlier: &Clustering) -> bool {
    later.scale_squared(Variable::Pt) <= earlier.scale_squared(Variable::Pt)
}

/// C f/s of the branching that made a state. Inside a dead cone it is tiny, and not zero.
fn likelihood(state: &Configuration, clustering: &Clustering) -> f64 {
    let Clustering { daughters: [a, _, b], channel, kind, s, point, .. } = *clustering;
    let masses @ [_, mass_b] = state.masses([a, b]);
    let colour_factor = Charge::colour_factor_between([a, b].map(|end| state.charge(end)), point);
    let incoming = [a, b].into_iter().filter(|end| state.crossed().contains(end)).count();
    let z = [1.0, 1.0 - point.v, point.w()][incoming];
    let function = match (channel, incoming) {
        (Channel::Splitting { mass, .. }, 0) => Splitting::new(mass).value(point, s),
        (Channel::Splitting { mass, .. }, _) => crossed::final_splitting(point, mass * mass / s),
        (Channel::Conversion { from, .. }, _) if from.is_gluon() => {
            crossed::quark_from_gluon(point.u, z)
        }
        (Channel::Conversion { .. }, _) => {
            Charge::Triplet.colour_factor() * crossed::gluon_from_quark(point.u, z)
        }
        (_, 0) => colour_factor * ANTENNAE.of(kind).massive_value(point, s, masses),
        (_, 1) => {
            colour_factor * crossed::initial_final(kind.gluon_ends(), point, mass_b * mass_b / s)
        }
        _ => colour_factor * crossed::initial_initial(kind.gluon_ends(), point),
    };
    function.max(1e-10) / (z * s)
}

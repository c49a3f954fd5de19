//! What keeps the ratios finite where a density vanishes or turns negative, in cells of the momentum
//! fraction. Scales are ln μ².
//!
//! All of it follows from the set and the cutoff alone. So a factor on the scale means the same as a
//! weight and in a run of its own.

use kinematics::Flavour;

use super::ratios::{Densities, Floor, MAX_FRACTION};

/// Cells are equal in ln ζ, where ζ = [`MAX_FRACTION`]/x − 1 is the most that x can still gain.
pub(super) const CELLS: usize = 112;
const CELL_WIDTH: f64 = 0.25;
const FIRST_CELL: f64 = -7.0;
/// The floor of a density is this part of the sum of all, and at least the second number.
const FLOOR: (f64, f64) = (1e-5, 1e-10);

/// The step in which scales are searched, and how many steps double μ.
const STEP: f64 = 0.2;
const DOUBLING: usize = 7;
/// A density collapses where it is less than this part of what it is at twice the scale.
const COLLAPSE: f64 = 1.0 / 20.0;
/// Ratios are frozen this far above a collapse, which is a factor of 1.5 in μ.
const FREEZE_MARGIN: f64 = 0.8;
/// The collapse of a momentum density above this also freezes the partons that could come from it.
const SIZEABLE: f64 = 0.01;
/// Where a heavy quark's threshold can lie, above the set's own.
pub(super) const ABOVE_THRESHOLD: [f64; 4] = [0.0, 0.05, 0.2, 0.6];

/// The cell of a parton with this ln ζ.
#[inline]
pub(super) fn cell(log_reach: f64) -> usize {
    (((log_reach - FIRST_CELL) / CELL_WIDTH) as usize).min(CELLS - 1)
}

/// The ln x at the edges and in the middle of each cell, from large x to small.
pub(super) fn nodes() -> Vec<f64> {
    let reach = |node: usize| (FIRST_CELL + 0.5 * CELL_WIDTH * node as f64).exp();
    (0..=2 * CELLS).map(|node| (MAX_FRACTION / (1.0 + reach(node))).ln()).collect()
}

/// The partons from b̄ to b, with the gluon in the middle.
pub(super) fn flavours() -> [Flavour; 11] {
    [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5].map(Flavour::from_pdg)
}

/// For each cell, the floor of each of the [`flavours`].
pub(super) fn floors(densities: &Densities, cutoff: f64) -> Vec<[Floor; 11]> {
    let (pdf, nodes) = (&densities.pdf, nodes());
    let [bottom, top] = <[f64; 2]>::from(pdf.q_range().into_inner()).map(|q| 2.0 * q.ln());
    let steps = 0..=((top - bottom) / STEP) as usize + DOUBLING;
    let scales: Vec<f64> = steps.map(|step| bottom + STEP * step as f64).collect();
    let sets: Vec<_> = scales.iter().map(|&scale| pdf.at_scale(scale)).collect();

    let mut inherited = f64::NEG_INFINITY;
    let of_cell = |cell: usize| {
        let log_xs = [nodes[2 * cell], nodes[2 * cell + 2]];
        let sum = |scale| -> f64 {
            pdf.at_scale(scale).at(log_xs[0]).partons().iter().map(|xf| xf.abs()).sum()
        };
        let density = (FLOOR.0 * sum(cutoff).min(sum(top))).max(FLOOR.1);

        let mut freeze = |flavour: Flavour, log_x: f64| {
            let xfs: Vec<f64> = sets.iter().map(|set| set.xf(flavour, log_x)).collect();
            let Some(step) = last_collapse(&xfs, density) else { return f64::NEG_INFINITY };
            if xfs[step + DOUBLING] > SIZEABLE {
                inherited = inherited.max(scales[step] + FREEZE_MARGIN);
            }
            scales[step] + FREEZE_MARGIN
        };
        let mut floors = flavours().map(|flavour| {
            let [a, b] = log_xs.map(|log_x| match densities.threshold(flavour) {
                Some(threshold) => onset(threshold, |scale| pdf.at_scale(scale).xf(flavour, log_x)),
                None => freeze(flavour, log_x),
            });
            Floor { density, scale: a.max(b) }
        });
        for (floor, flavour) in floors.iter_mut().zip(flavours()) {
            if densities.threshold(flavour).is_none() {
                floor.scale = floor.scale.max(inherited);
            }
        }
        floors
    };
    (0..CELLS).map(of_cell).collect()
}

/// The highest step at which a density collapses, from a value above its floor.
fn last_collapse(xfs: &[f64], floor: f64) -> Option<usize> {
    xfs.windows(DOUBLING + 1)
        .rposition(|xfs| xfs[DOUBLING] > floor && xfs[0] < COLLAPSE * xfs[DOUBLING])
}

/// The scale from which a heavy quark has a density. Beyond leading order it can start out negative.
fn onset(threshold: f64, xf: impl Fn(f64) -> f64) -> f64 {
    let mut gaps = ABOVE_THRESHOLD[1..].windows(2).filter(|_| threshold.is_finite());
    threshold + gaps.rfind(|gap| xf(threshold + gap[0]) <= 0.0).map_or(0.0, |gap| gap[1])
}

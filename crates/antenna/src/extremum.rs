use std::array::from_fn;

use phasespace::Invariants;

const GRID_STEPS: usize = 32;
/// Keeps the search off the edges, where antenna functions are singular.
const INSET: f64 = 1e-13;

/// The largest value of a smooth function on the massless triangle, and where it is.
///
/// It climbs from every peak of a coarse grid, which suits the low-order polynomials of an antenna.
pub fn maximum(function: impl Fn(Invariants) -> f64) -> (f64, Invariants) {
    let point = |[sum, share]: [f64; 2]| {
        Invariants::from_sum_and_share(sum.max(INSET), share.clamp(INSET, 1.0 - INSET))
    };
    let height = |place| function(point(place));
    let spacing = 1.0 / GRID_STEPS as f64;

    let place = |node: [usize; 2]| node.map(|i| i as f64 * spacing);
    let grid: [[f64; GRID_STEPS + 1]; GRID_STEPS + 1] =
        from_fn(|i| from_fn(|j| height(place([i, j]))));
    let around = |i: usize| i.saturating_sub(1)..=GRID_STEPS.min(i + 1);

    let mut best = (f64::NEG_INFINITY, [0.5, 0.5]);
    for [i, j] in (0..=GRID_STEPS).flat_map(|i| (0..=GRID_STEPS).map(move |j| [i, j])) {
        let mut summit = (grid[i][j], place([i, j]));
        if grid[around(i)].iter().flat_map(|row| &row[around(j)]).any(|&other| other > summit.0) {
            continue;
        }
        let mut step = spacing;
        for _ in 0..60 {
            match step_up(&height, summit, step) {
                Some(higher) => summit = higher,
                None if step < 1e-8 => break,
                None => step /= 2.0,
            }
        }
        if summit.0 > best.0 {
            best = summit;
        }
    }
    (best.0, point(best.1))
}

/// A higher one among the eight neighbours in the unit square, with its height.
fn step_up(
    height: &impl Fn([f64; 2]) -> f64,
    (here, [x, y]): (f64, [f64; 2]),
    step: f64,
) -> Option<(f64, [f64; 2])> {
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)]
        .into_iter()
        .map(|(i, j)| [x + step * f64::from(i), y + step * f64::from(j)].map(|c| c.clamp(0.0, 1.0)))
        .map(|place| (height(place), place))
        .find(|&(there, _)| there > here)
}

use crate::Invariants;

/// Cells along u + v, and along u/(u + v).
const CELLS_PER_AXIS: usize = 12;
/// The part of the probability that stays evenly spread, so that no cell is ever starved.
const SAFETY_SHARE: f64 = 0.1;

/// An adaptive density over the whole triangle of a branching.
///
/// Its cells shrink geometrically towards the soft corner and the collinear edges, so that it starts
/// out like an antenna function. Chaining one for each branching samples n-body phase space.
#[derive(Clone, Debug)]
pub struct PointSampler {
    sum_edges: Vec<f64>,
    share_edges: Vec<f64>,
    /// The probability of all cells before each one, and then 1.
    cumulative: Vec<f64>,
    squared_weights: Vec<f64>,
}

impl PointSampler {
    /// A density that follows 1/(uv) down to about u, v = `floor`, and is flat below.
    pub fn new(floor: f64) -> Self {
        let floor = floor.clamp(1e-12, 0.05);
        let sum_edges = edges_towards_zero(1.0, floor, CELLS_PER_AXIS);
        let mut share_edges = edges_towards_zero(0.5, floor, CELLS_PER_AXIS / 2);
        let upper: Vec<f64> = share_edges.iter().rev().skip(1).map(|edge| 1.0 - edge).collect();
        share_edges.extend(upper);
        let cells = CELLS_PER_AXIS * CELLS_PER_AXIS;
        let cumulative = (0..=cells).map(|cell| cell as f64 / cells as f64).collect();
        Self { sum_edges, share_edges, cumulative, squared_weights: vec![0.0; cells] }
    }

    /// The point that belongs to three uniform numbers from [0, 1).
    pub fn sample(&self, [for_cell, for_sum, for_share]: [f64; 3]) -> Invariants {
        let cell = interval_of(&self.cumulative, for_cell);
        let within = |edges: &[f64], i: usize, x: f64| edges[i + 1] - x * (edges[i + 1] - edges[i]);
        Invariants::from_sum_and_share(
            within(&self.sum_edges, cell / CELLS_PER_AXIS, for_sum),
            within(&self.share_edges, cell % CELLS_PER_AXIS, for_share),
        )
    }

    /// The probability density in du dv.
    pub fn density(&self, point: Invariants) -> f64 {
        let cell = self.cell_of(point);
        let area = width(&self.sum_edges, cell / CELLS_PER_AXIS)
            * width(&self.share_edges, cell % CELLS_PER_AXIS);
        width(&self.cumulative, cell) / (area * (point.u + point.v))
    }

    /// Notes the Monte Carlo weight that a sampled point led to.
    pub fn record(&mut self, point: Invariants, weight: f64) {
        let cell = self.cell_of(point);
        self.squared_weights[cell] += weight * weight;
    }

    /// Moves probability to the cells with large weights, and forgets the records.
    pub fn adapt(&mut self) {
        // The variance is least when each cell gets its probability times its r.m.s. weight.
        let merit =
            |(cell, squares): (usize, &f64)| (width(&self.cumulative, cell) * squares).sqrt();
        let merits: Vec<f64> = self.squared_weights.iter().enumerate().map(merit).collect();
        self.squared_weights.fill(0.0);
        let total: f64 = merits.iter().sum();
        if !total.is_normal() {
            return;
        }
        for (cell, merit) in merits.iter().enumerate() {
            let probability =
                (1.0 - SAFETY_SHARE) * merit / total + SAFETY_SHARE / merits.len() as f64;
            self.cumulative[cell + 1] = self.cumulative[cell] + probability;
        }
    }

    fn cell_of(&self, Invariants { u, v }: Invariants) -> usize {
        interval_of(&self.sum_edges, u + v) * CELLS_PER_AXIS
            + interval_of(&self.share_edges, u / (u + v))
    }
}

/// Edges from 0 to `top`, the first inner one near `floor`, that crowd towards 0.
fn edges_towards_zero(top: f64, floor: f64, intervals: usize) -> Vec<f64> {
    // The power keeps the hard region, where subtracted matrix elements are largest, finely divided.
    let depth = |step: usize| (step as f64 / (intervals - 1) as f64).powf(1.5);
    let inner = (0..intervals).rev().map(|step| top * (floor / top).powf(depth(step)));
    std::iter::once(0.0).chain(inner).collect()
}

fn interval_of(edges: &[f64], x: f64) -> usize {
    edges[1..edges.len() - 1].partition_point(|&edge| edge <= x)
}

fn width(edges: &[f64], interval: usize) -> f64 {
    edges[interval + 1] - edges[interval]
}

use crate::Invariants;

/// Cells along u + v, and along u/(u + v).
const CELLS_PER_AXIS: usize = 12;
/// The part of the probability that stays as it started, so that no cell is ever starved.
const SAFETY_SHARE: f64 = 0.15;
/// The density so far counts as this many weights, so that a few large ones cannot steer it.
const INERTIA: f64 = 300.0;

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
    initial: Vec<f64>,
    /// Σ|w| in each cell, and Σw² in all.
    weights: Vec<f64>,
    squares: f64,
}

impl PointSampler {
    /// A density that follows 1/(uv) down to about uv = `floor`, and is flat below.
    pub fn new(floor: f64) -> Self {
        let floor = floor.clamp(1e-12, 0.05);
        let sum_edges = edges_towards_zero(1.0, floor, CELLS_PER_AXIS);
        let mut share_edges = edges_towards_zero(0.5, floor, CELLS_PER_AXIS / 2);
        let upper: Vec<f64> = share_edges.iter().rev().skip(1).map(|edge| 1.0 - edge).collect();
        share_edges.extend(upper);

        let softening = 0.5 * floor.sqrt();
        let cells = sum_edges
            .windows(2)
            .flat_map(|sum| share_edges.windows(2).map(move |share| (sum, share)));
        let mass = |(sum, share): (&[f64], &[f64])| {
            let Invariants { u, v } = Invariants::from_sum_and_share(
                0.5 * (sum[0] + sum[1]),
                0.5 * (share[0] + share[1]),
            );
            width(sum, 0) * width(share, 0) * (u + v) / ((u + softening) * (v + softening))
        };
        let masses: Vec<f64> = cells.map(mass).collect();
        let total: f64 = masses.iter().sum();
        let initial: Vec<f64> = masses.iter().map(|mass| mass / total).collect();
        let (cumulative, weights) =
            (running_sums(initial.iter().copied()), vec![0.0; initial.len()]);
        Self { sum_edges, share_edges, cumulative, initial, weights, squares: 0.0 }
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
        self.weights[cell] += weight.abs();
        self.squares += weight * weight;
    }

    /// Moves each cell's probability towards its share of the recorded weights, and forgets them.
    pub fn adapt(&mut self) {
        let total: f64 = self.weights.iter().sum();
        let effective = total * total / self.squares;
        if effective.is_normal() {
            let trust = effective / (effective + INERTIA);
            self.cumulative = running_sums((0..self.weights.len()).map(|cell| {
                let wanted = (1.0 - SAFETY_SHARE) * self.weights[cell] / total
                    + SAFETY_SHARE * self.initial[cell];
                trust * wanted + (1.0 - trust) * width(&self.cumulative, cell)
            }));
        }
        self.weights.fill(0.0);
        self.squares = 0.0;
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

fn running_sums(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let sums = terms.scan(0.0, |sum, term| {
        *sum += term;
        Some(*sum)
    });
    std::iter::once(0.0).chain(sums).collect()
}

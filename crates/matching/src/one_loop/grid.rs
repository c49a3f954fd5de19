//! The nodes of the table of κ, and the interpolation between them.
//!
//! The first branching's phase space is the strip of H ≥ 0 and t from 0 to 1, with cosh H = √s/Q
//! and t = |ln(u/v)|/(2H). So H is the largest rapidity at that Q, and t the part of it that is used.

use phasespace::Invariants;

/// The values of t. They crowd where κ rises, towards the hardest collinear gluons.
const COLUMNS: [f64; 11] = [0.0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.88, 0.94, 0.975, 0.993];
/// Values of H for any cut.
const ROWS: [f64; 17] =
    [0.1, 0.3, 0.5, 0.75, 1.0, 1.3, 1.6, 2.0, 2.4, 2.8, 3.3, 3.9, 4.5, 5.2, 6.0, 6.7, 7.4];
/// Those from the H of the cut on, where κ has a kink because direct branchings end.
const PAST_CUT: [f64; 7] = [0.0, 0.12, 0.3, 0.6, 1.1, 1.7, 2.4];
/// The table goes at least this far.
const DEPTH: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Grid {
    rows: Vec<f64>,
}

impl Grid {
    /// The grid for a matching cut at this part of the energy.
    pub(super) fn new(cut: f64) -> Self {
        let kink = cut.recip().acosh().max(ROWS[0]);
        let past_cut = PAST_CUT.map(|step| kink + step);
        let before = ROWS.into_iter().filter(|&row| row < kink - 0.1);
        let last = past_cut[PAST_CUT.len() - 1];
        let after = ROWS.into_iter().filter(|&row| row > last + 0.3 && row <= DEPTH);
        Self { rows: before.chain(past_cut).chain(after).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len() * COLUMNS.len()
    }

    pub(super) fn point(&self, node: usize) -> Option<Invariants> {
        let (row, column) = (self.rows.get(node / COLUMNS.len())?, COLUMNS[node % COLUMNS.len()]);
        let (mean, ratio) = (0.5 / row.cosh(), (column * row).exp());
        Some(Invariants::new(mean * ratio, mean / ratio))
    }

    /// The bilinear interpolation of `values` at the nodes, which keeps those of the edges outside.
    pub(super) fn interpolate(&self, values: &[f64], Invariants { u, v }: Invariants) -> f64 {
        let height = (0.5 / (u * v).sqrt()).max(1.0).acosh();
        // Past the last row, κ depends only on the gluon's distance in rapidity from the edge.
        let from_edge = height - 0.5 * (u / v).ln().abs();
        let height = height.clamp(self.rows[0], self.rows[self.rows.len() - 1]);
        let (row, down) = locate(&self.rows, height);
        let (column, across) = locate(&COLUMNS, 1.0 - from_edge / height);
        let [upper, lower] = [row, row + 1].map(|row| {
            let node = row * COLUMNS.len() + column;
            values[node] + across * (values[node + 1] - values[node])
        });
        upper + down * (lower - upper)
    }
}

/// The interval between some rising `knots` that is nearest to x, and the part of it below x.
fn locate(knots: &[f64], x: f64) -> (usize, f64) {
    let place = knots[1..knots.len() - 1].partition_point(|&knot| knot < x);
    (place, ((x - knots[place]) / (knots[place + 1] - knots[place])).clamp(0.0, 1.0))
}

#[test]
fn the_interpolation_passes_through_the_nodes_on_both_sides() {
    for cut in [1e-3, 0.02, 0.1, 0.6, 1.0] {
        let grid = Grid::new(cut);
        assert!(grid.rows.is_sorted_by(|a, b| a < b), "{cut}");
        let values: Vec<f64> = (0..grid.len()).map(|node| (node as f64).sin()).collect();
        for (node, value) in values.iter().enumerate() {
            let point = grid.point(node).unwrap();
            assert!(point.w() > 0.0);
            for point in [point, point.mirrored()] {
                assert!((grid.interpolate(&values, point) - value).abs() < 1e-8, "{cut}: {node}");
            }
        }
    }
}

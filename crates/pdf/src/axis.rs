//! Interpolation along one logarithmic axis, as weights of the four nearest knots.

/// The slots of the look-up table. Each holds few knots, even where x approaches 1.
const SLOTS: usize = 2048;

/// How values are joined between knots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spline {
    Linear,
    /// Hermite, with the mean of the two neighbouring secants as a knot's slope.
    Cubic,
}

/// The weights of the knots `knot` − 1 to `knot` + 2. Those beyond the axis have none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    pub(crate) knot: usize,
    pub(crate) weights: [f64; 4],
}

/// The interval between two knots, or the last knot alone.
#[derive(Clone, Debug)]
struct Cell {
    /// The second knot of its stencil.
    knot: usize,
    start: f64,
    end: f64,
    inverse_width: f64,
    /// The weights' coefficients of 1, t, t² and t³, where t crosses the cell from 0 to 1.
    powers: [[f64; 4]; 4],
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    low: f64,
    high: f64,
    cells: Vec<Cell>,
    slots_per_unit: f64,
    /// The lowest cell that reaches into each of equally wide slots.
    first_cells: Box<[u16; SLOTS]>,
}

impl Axis {
    pub(crate) const MAX_KNOTS: usize = 10_000;

    /// The axis of at least two and at most [`Self::MAX_KNOTS`] strictly rising knots.
    pub(crate) fn new(knots: &[f64], spline: Spline) -> Self {
        let (low, high) = (knots[0], knots[knots.len() - 1]);
        let slots_per_unit = SLOTS as f64 / (high - low);
        let ends = &knots[1..];
        let first_cell =
            |slot| ends.partition_point(|knot| slot_of(knot - low, slots_per_unit) < slot) as u16;
        let cells = (0..ends.len()).map(|cell| Cell::new(knots, cell, spline));
        Self {
            low,
            high,
            cells: cells.chain([Cell::last(knots)]).collect(),
            slots_per_unit,
            first_cells: Box::new(std::array::from_fn(first_cell)),
        }
    }

    /// Puts one cubic through the last four knots, for the last two intervals.
    pub(crate) fn end_with_one_cubic(&mut self) {
        let Some([before, a, b, last]) = self.cells.last_chunk_mut() else { return };
        let knots = [before.start, a.start, b.start, last.start];
        b.knot = a.knot;
        for cell in [a, b] {
            cell.powers = lagrange(knots.map(|knot| (knot - cell.start) * cell.inverse_width));
        }
    }

    #[inline]
    pub(crate) fn low(&self) -> f64 {
        self.low
    }

    /// The stencil at a position, or at the nearest end of the axis.
    #[inline(always)]
    pub(crate) fn stencil(&self, position: f64) -> Stencil {
        let position = position.clamp(self.low, self.high);
        let slot = slot_of(position - self.low, self.slots_per_unit);
        let mut cell = usize::from(self.first_cells[slot]);
        while position >= self.cells[cell].end {
            cell += 1;
        }
        let &Cell { knot, start, inverse_width, powers: [a, b, c, d], .. } = &self.cells[cell];
        let t = (position - start) * inverse_width;
        let weights = std::array::from_fn(|k| (a[k] + b[k] * t) + (c[k] + d[k] * t) * (t * t));
        Stencil { knot, weights }
    }
}

#[inline(always)]
fn slot_of(offset: f64, slots_per_unit: f64) -> usize {
    ((offset * slots_per_unit) as u32 as usize).min(SLOTS - 1)
}

impl Cell {
    fn new(knots: &[f64], cell: usize, spline: Spline) -> Self {
        let (start, end) = (knots[cell], knots[cell + 1]);
        let (is_first, is_last) = (cell == 0, cell + 2 == knots.len());
        let width = end - start;

        // The rise across the cell and the slopes in t at its ends, as weights of the four knots.
        let rise = [0.0, -1.0, 1.0, 0.0];
        let (mut left, mut right) = (rise, rise);
        if spline == Spline::Cubic && !is_first {
            let ratio = width / (start - knots[cell - 1]);
            left = [-ratio / 2.0, (ratio - 1.0) / 2.0, 0.5, 0.0];
        }
        if spline == Spline::Cubic && !is_last {
            let ratio = width / (knots[cell + 2] - end);
            right = [0.0, -0.5, (1.0 - ratio) / 2.0, ratio / 2.0];
        }
        let powers = [
            [0.0, 1.0, 0.0, 0.0],
            left,
            std::array::from_fn(|k| 3.0 * rise[k] - 2.0 * left[k] - right[k]),
            std::array::from_fn(|k| left[k] + right[k] - 2.0 * rise[k]),
        ];
        Self { knot: cell, start, end, inverse_width: 1.0 / width, powers }
    }

    /// It ends every search, and gives the last knot's value without rounding.
    fn last(knots: &[f64]) -> Self {
        let powers = [[0.0, 0.0, 1.0, 0.0], [0.0; 4], [0.0; 4], [0.0; 4]];
        let (knot, start) = (knots.len() - 2, knots[knots.len() - 1]);
        Self { knot, start, end: f64::INFINITY, inverse_width: 0.0, powers }
    }
}

/// The [`Cell::powers`] of the cubic through the knots at these t.
fn lagrange(ts: [f64; 4]) -> [[f64; 4]; 4] {
    let basis = [0, 1, 2, 3].map(|k| {
        let [a, b, c] = [1, 2, 3].map(|step| ts[(k + step) % 4]);
        let at_own_knot = (ts[k] - a) * (ts[k] - b) * (ts[k] - c);
        [-a * b * c, a * b + b * c + c * a, -(a + b + c), 1.0].map(|term| term / at_own_knot)
    });
    std::array::from_fn(|power| basis.map(|polynomial| polynomial[power]))
}

//! One block of a grid, and the densities between its knots.

use std::fmt;

use kinematics::Flavour;

use crate::axis::{Axis, Spline, Stencil};

/// Particles with numbers up to this, and their antiparticles, can have a density.
pub(crate) const MAX_PDG: i32 = 25;
const SPECIES: usize = 2 * MAX_PDG as usize + 1;

/// Beyond this x densities vanish like a power of 1 − x, which LHAPDF's slopes at the last knots
/// cannot follow: they put a valence quark 20% too high.
const END_POINT_REGION: f64 = 0.95;

/// A block as a file lists it.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) xs: Vec<f64>,
    pub(crate) qs: Vec<f64>,
    pub(crate) flavours: Vec<Flavour>,
    /// The flavour changes fastest, then Q, then x.
    pub(crate) values: Vec<f64>,
}

impl Table {
    /// Each knot's Q and value for one flavour.
    pub(crate) fn column(&self, flavour: Flavour) -> impl Iterator<Item = (f64, f64)> {
        let column = self.flavours.iter().position(|&its| its == flavour);
        let rows = self.values.chunks(self.flavours.len());
        self.qs.iter().cycle().zip(rows).filter_map(move |(&q, row)| Some((q, row[column?])))
    }
}

/// A range of Q that is interpolated by itself, usually between two thresholds.
#[derive(Clone)]
pub(crate) struct Block {
    ln_x: Axis,
    ln_q2: Axis,
    /// A plane for each flavour, with a row for each Q. A border of zeros spares the stencils at
    /// the edges a case of their own.
    values: Vec<f64>,
    row_length: usize,
    /// Where each species' plane starts.
    planes: [Option<u32>; SPECIES],
    floor: f64,
}

impl Block {
    pub(crate) fn new(table: &Table, spline: Spline, floor: f64) -> Self {
        let Table { xs, qs, flavours, .. } = table;
        let row_length = xs.len() + 2;
        let plane_size = row_length * (qs.len() + 2);
        let mut values = vec![0.0; plane_size * flavours.len()];
        let mut planes = [None; SPECIES];
        for (plane, &flavour) in flavours.iter().enumerate() {
            planes[species(flavour)] = Some((plane * plane_size) as u32);
            for (knot, (_, value)) in table.column(flavour).enumerate() {
                let (x, q) = (knot / qs.len(), knot % qs.len());
                values[plane * plane_size + (q + 1) * row_length + x + 1] = value;
            }
        }
        // With only two scales LHAPDF is linear in ln x too.
        let spline = if qs.len() == 2 { Spline::Linear } else { spline };
        let mut ln_x = Axis::new(&xs.iter().map(|x| x.ln()).collect::<Vec<_>>(), spline);
        if spline == Spline::Cubic && matches!(xs[..], [.., x, _, _] if x > END_POINT_REGION) {
            ln_x.end_with_one_cubic();
        }
        let ln_q2 = Axis::new(&qs.iter().map(|q| 2.0 * q.ln()).collect::<Vec<_>>(), spline);
        Self { ln_x, ln_q2, values, row_length, planes, floor }
    }

    #[inline]
    pub(crate) fn lowest_ln_q2(&self) -> f64 {
        self.ln_q2.low()
    }

    #[inline(always)]
    pub(crate) fn at_scale(&self, ln_q2: f64) -> AtScale<'_> {
        let Stencil { knot, weights } = self.ln_q2.stencil(ln_q2);
        AtScale { block: self, first_row: knot * self.row_length, weights }
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Block").finish_non_exhaustive()
    }
}

/// Beyond [`SPECIES`] for a particle that cannot have a density.
#[inline(always)]
fn species(flavour: Flavour) -> usize {
    flavour.pdg().wrapping_add(MAX_PDG) as usize
}

/// A set at one scale, ready for any number of momentum fractions.
#[derive(Clone, Copy, Debug)]
pub struct AtScale<'a> {
    block: &'a Block,
    first_row: usize,
    weights: [f64; 4],
}

impl<'a> AtScale<'a> {
    /// The densities at the momentum fraction with this logarithm.
    #[inline(always)]
    pub fn at(&self, ln_x: f64) -> Densities<'a> {
        let Stencil { knot, weights } = self.block.ln_x.stencil(ln_x);
        Densities {
            block: self.block,
            corner: self.first_row + knot,
            x_weights: weights,
            q_weights: self.weights,
            is_beyond_one: ln_x > 0.0,
        }
    }

    /// x f of one flavour, at the momentum fraction with this logarithm.
    #[inline(always)]
    pub fn xf(&self, flavour: Flavour, ln_x: f64) -> f64 {
        self.at(ln_x).xf(flavour)
    }
}

/// A set at one scale and one momentum fraction. Only the flavours asked for are worked out.
#[derive(Clone, Copy, Debug)]
pub struct Densities<'a> {
    block: &'a Block,
    corner: usize,
    x_weights: [f64; 4],
    q_weights: [f64; 4],
    is_beyond_one: bool,
}

impl Densities<'_> {
    /// x f of one flavour.
    #[inline(always)]
    pub fn xf(&self, flavour: Flavour) -> f64 {
        let Block { values, row_length, planes, floor, .. } = self.block;
        let (Some(&Some(plane)), false) = (planes.get(species(flavour)), self.is_beyond_one) else {
            return 0.0;
        };
        let mut at_scale = [0.0; 4];
        let mut start = plane as usize + self.corner;
        for weight in self.q_weights {
            for (sum, value) in at_scale.iter_mut().zip(&values[start..start + 4]) {
                *sum += weight * value;
            }
            start += row_length;
        }
        let ([a, b, c, d], x) = (at_scale, self.x_weights);
        let value = (a * x[0] + c * x[2]) + (b * x[1] + d * x[3]);
        if value < *floor { *floor } else { value }
    }

    /// x f of t̄, b̄, …, d̄, g, d, …, t: a quark is at its PDG number plus 6, and the gluon at 6.
    #[inline]
    pub fn partons(&self) -> [f64; 13] {
        [-6, -5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5, 6].map(|pdg| self.xf(Flavour::from_pdg(pdg)))
    }
}

//! Points for the steps of a direct branching, each with the area du dv that it stands for.

use phasespace::{EvolutionVariable, Invariants, Variable};

/// The contour of a direct branching's scale, in the antenna of one of its steps.
#[derive(Clone, Copy)]
pub(super) struct Contour {
    pub(super) ordering: Variable,
    pub(super) y: f64,
}

/// A number x from 0 to 1 that is drawn evenly in ln(x + `offset`), and the dx that it stands for.
fn logarithmic(offset: f64, uniform: f64) -> (f64, f64) {
    let length = (1.0 + 1.0 / offset).ln();
    let shifted = offset * (length * uniform).exp();
    (shifted - offset, shifted * length)
}

impl Contour {
    fn is_pt(self) -> bool {
        self.ordering == Variable::Pt
    }

    /// What is constant along the contour: uv for type I, and min(u, v) for type II.
    fn constant(self) -> f64 {
        if self.is_pt() { 0.25 * self.y } else { 0.5 * self.y }
    }

    /// A point on the contour, spread as the poles of an emission or a splitting are. Its area is
    /// that for a unit of ln y.
    pub(super) fn on(self, is_splitting: bool, uniform: f64) -> Option<(Invariants, f64)> {
        let constant = self.constant();
        if self.y >= 1.0 {
            None
        } else if !self.is_pt() {
            let point = Invariants::new(constant, constant.powf((2.0 * uniform).fract()));
            let area = -2.0 * constant * point.v * constant.ln();
            Some((if uniform < 0.5 { point } else { point.mirrored() }, area))
        } else if is_splitting {
            // A splitting is likeliest to be the softest clustering where v is small.
            let v = uniform * uniform;
            Some((Invariants::new(constant / v, v), 2.0 * constant / uniform))
        } else {
            let length = -constant.ln();
            let u = (-length * uniform).exp();
            Some((Invariants::new(u, constant / u), constant * length))
        }
    }

    /// A point below the contour. These are spread evenly, since the matrix element has no pole for such a step.
    pub(super) fn below(self, [along, across]: [f64; 2]) -> Option<(Invariants, f64)> {
        let constant = self.constant();
        if self.is_pt() {
            let (u, du) = logarithmic(constant, along);
            let dv = (constant / u).min(1.0);
            return Some((Invariants::new(u, across * dv), du * dv));
        }
        let (u, du) = logarithmic(constant, (2.0 * along).fract());
        let point = Invariants::new(u, across * constant);
        let found = if along < 0.5 { point } else { point.mirrored() };
        (point.v < u).then_some((found, 2.0 * du * constant))
    }

    /// A point on either side of the contour. These follow the antenna's poles down to the contour.
    pub(super) fn anywhere(self, [along, across]: [f64; 2]) -> (Invariants, f64) {
        let constant = self.constant();
        let (u, du) = logarithmic(constant, along);
        let (v, dv) =
            logarithmic(if self.is_pt() { constant / (u + constant) } else { constant }, across);
        (Invariants::new(u, v), du * dv)
    }

    /// A point above the contour.
    pub(super) fn above(self, uniforms: [f64; 2]) -> Option<(Invariants, f64)> {
        Some(self.anywhere(uniforms)).filter(|&(point, _)| self.ordering.y(point) > self.y)
    }
}

#[test]
fn the_areas_add_up() {
    let grid = || (0..400).map(|step| (f64::from(step) + 0.5) / 400.0);
    let area = |draw: &dyn Fn([f64; 2]) -> Option<(Invariants, f64)>| {
        let points = grid().flat_map(|a| grid().map(move |b| [a, b])).filter_map(draw);
        points.map(|(_, area)| area).sum::<f64>() / 160_000.0
    };
    // The part of the unit square below each contour, and its derivative in ln y.
    let c = 0.02_f64;
    let cases = [
        (Variable::Pt, 4.0 * c, c * (1.0 - c.ln()), -c * c.ln()),
        (Variable::Mass, 2.0 * c, c * (2.0 - c), 2.0 * c * (1.0 - c)),
    ];
    for (ordering, y, below, slope) in cases {
        let contour = Contour { ordering, y };
        let on = |is_splitting| {
            area(&|[coarse, fine]| {
                contour
                    .on(is_splitting, coarse + (fine - 0.5) / 400.0)
                    .filter(|(point, _)| point.u < 1.0)
            })
        };
        let found =
            [area(&|it| contour.below(it)), area(&|it| contour.above(it)), on(false), on(true)];
        for (found, expected) in found.into_iter().zip([below, 1.0 - below, slope, slope]) {
            assert!((found / expected - 1.0).abs() < 2e-3, "{ordering:?}: {found} for {expected}");
        }
    }
}

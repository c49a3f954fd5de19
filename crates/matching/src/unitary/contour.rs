//! Points for the steps of a direct branching, each with the area du dv that it stands for.

use phasespace::{EvolutionVariable, Invariants, Variable};

/// The contour of a direct branching's scale, in the antenna of one of its steps.
#[derive(Clone, Copy)]
pub(super) struct Contour {
    pub(super) ordering: Variable,
    pub(super) y: f64,
}

/// A number from 0 to 1 that is flat in the logarithm of itself plus `least`, and its measure.
fn logarithmic(least: f64, uniform: f64) -> (f64, f64) {
    let length = (1.0 + 1.0 / least).ln();
    let shifted = least * (length * uniform).exp();
    (shifted - least, shifted * length)
}

impl Contour {
    fn is_pt(self) -> bool {
        self.ordering == Variable::Pt
    }

    /// The value of uv along it, or else of the smaller of u and v.
    fn corner(self) -> f64 {
        if self.is_pt() { 0.25 * self.y } else { 0.5 * self.y }
    }

    /// A point on it, spread as the channel's poles are. Its area is for a unit of ln y.
    pub(super) fn on(self, is_splitting: bool, uniform: f64) -> Option<(Invariants, f64)> {
        let corner = self.corner();
        if self.y >= 1.0 {
            None
        } else if !self.is_pt() {
            let point = Invariants::new(corner, corner.powf((2.0 * uniform).fract()));
            let area = -2.0 * corner * point.v * corner.ln();
            Some((if uniform < 0.5 { point } else { point.mirrored() }, area))
        } else if is_splitting {
            // Its sector reaches furthest at small v.
            let v = uniform * uniform;
            Some((Invariants::new(corner / v, v), 2.0 * corner / uniform))
        } else {
            let length = -corner.ln();
            let u = (-length * uniform).exp();
            Some((Invariants::new(u, corner / u), corner * length))
        }
    }

    /// A point below it. They are flat, since the matrix element has no pole for such a step.
    pub(super) fn below(self, [along, across]: [f64; 2]) -> Option<(Invariants, f64)> {
        let corner = self.corner();
        if self.is_pt() {
            let (u, du) = logarithmic(corner, along);
            let dv = (corner / u).min(1.0);
            return Some((Invariants::new(u, across * dv), du * dv));
        }
        let (u, du) = logarithmic(corner, (2.0 * along).fract());
        let point = Invariants::new(u, across * corner);
        let found = if along < 0.5 { point } else { point.mirrored() };
        (point.v < u).then_some((found, 2.0 * du * corner))
    }

    /// A point on either side. They follow the antenna's poles down to the contour.
    pub(super) fn anywhere(self, [along, across]: [f64; 2]) -> (Invariants, f64) {
        let corner = self.corner();
        let (u, du) = logarithmic(corner, along);
        let (v, dv) =
            logarithmic(if self.is_pt() { corner / (u + corner) } else { corner }, across);
        (Invariants::new(u, v), du * dv)
    }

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

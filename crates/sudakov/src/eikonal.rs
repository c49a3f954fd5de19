use std::f64::consts::LN_2;

use antenna::maximum;
use phasespace::{EvolutionVariable, Invariants, Variable};

use crate::TrialFunction;

/// Covers what the search for the height may have missed, and rounding.
const MARGIN: f64 = 1.001;

/// The trial function h/(uv) on the unit square, whose exponent inverts in closed form.
///
/// It is flat in ln u and ln v, in which a contour has the length depth + ln 4 (type I) or twice
/// depth + ln 2 (type II). The exponent is therefore quadratic in the depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Eikonal {
    variable: Variable,
    height: f64,
    offset: f64,
    /// (depth + offset)² over the exponent.
    spread: f64,
}

impl Eikonal {
    /// The lowest such function that covers a smooth `function` on the triangle.
    pub fn covering(variable: Variable, function: impl Fn(Invariants) -> f64) -> Self {
        let height = MARGIN * maximum(|point| point.u * point.v * function(point)).0;
        let (offset, branches) =
            if variable.has_mirror_branch() { (LN_2, 2.0) } else { (2.0 * LN_2, 1.0) };
        Self { variable, height, offset, spread: 2.0 / (branches * height) }
    }
}

impl TrialFunction for Eikonal {
    #[inline]
    fn next_depth(&self, depth: f64, growth: f64) -> f64 {
        ((depth + self.offset).powi(2) + self.spread * growth).sqrt() - self.offset
    }

    #[inline]
    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        let along = |fraction: f64| (-fraction * (depth + self.offset)).exp();
        if !self.variable.has_mirror_branch() {
            return Invariants::new(along(uniform), along(1.0 - uniform));
        }
        let point = Invariants::new(along(1.0), along((2.0 * uniform).fract()));
        if uniform < 0.5 { point } else { point.mirrored() }
    }

    #[inline]
    fn value(&self, point: Invariants) -> f64 {
        self.height / (point.u * point.v)
    }
}

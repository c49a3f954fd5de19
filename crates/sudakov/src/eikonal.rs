use std::f64::consts::LN_2;

use antenna::maximum;
use phasespace::{EvolutionVariable, Invariants, Variable};

use crate::TrialFunction;
use crate::exponential::decay;

/// Covers what the search for a height may have missed, and rounding.
const MARGIN: f64 = 1.001;

/// The offsets to choose from, as parts of the largest.
const OFFSETS: [f64; 4] = [0.3, 0.42, 0.6, 1.0];
/// Most trials are at about this depth.
const TYPICAL_DEPTH: f64 = 2.0;

/// A trial function on the unit square whose exponent is (depth + offset)², so that it inverts in
/// closed form.
///
/// Along each contour it is proportional to 1/(uv), and so flat in ln u and ln v. With the largest
/// offset it is exactly that. A smaller one lowers it for hard branchings, as antenna functions do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Eikonal {
    variable: Variable,
    offset: f64,
    /// The length of a contour's branch in ln z, less its depth.
    shortest: f64,
    /// 2 over the number of branches.
    numerator: f64,
}

impl Eikonal {
    /// A multiple of 1/(uv) on the whole unit square. Its depth is 0 at the corner u = v = 1.
    #[doc(hidden)]
    pub fn unit_square(variable: Variable) -> Self {
        let numerator = if variable.has_mirror_branch() { 1.0 } else { 2.0 };
        Self { variable, offset: 0.0, shortest: 0.0, numerator }
    }

    /// The function that wastes the fewest trials on some smooth `functions`, and for each of them
    /// the least factor that lifts it above that one on the triangle.
    pub fn covering<const N: usize>(
        variable: Variable,
        functions: &[impl Fn(Invariants) -> f64; N],
    ) -> (Self, [f64; N]) {
        let (shortest, numerator) =
            if variable.has_mirror_branch() { (LN_2, 1.0) } else { (2.0 * LN_2, 2.0) };
        let [first, others @ ..] = OFFSETS.map(|part| {
            let eikonal = Self { variable, offset: part * shortest, shortest, numerator };
            let height = |function: &dyn Fn(Invariants) -> f64| {
                MARGIN
                    * maximum(|point| {
                        function(point) / eikonal.value(-variable.y(point).ln(), point)
                    })
                    .0
            };
            (eikonal, functions.each_ref().map(|function| height(function)))
        });
        let trials = |(eikonal, heights): &(Self, [f64; N])| {
            (TYPICAL_DEPTH + eikonal.offset) * heights.iter().sum::<f64>()
        };
        others
            .into_iter()
            .fold(first, |best, next| if trials(&next) < trials(&best) { next } else { best })
    }
}

impl TrialFunction for Eikonal {
    #[inline]
    fn exponent(&self, depth: f64) -> f64 {
        (depth + self.offset).powi(2)
    }

    #[inline]
    fn depth_at(&self, exponent: f64) -> f64 {
        exponent.sqrt() - self.offset
    }

    #[inline(always)]
    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        let fractions = match self.variable.has_mirror_branch() {
            false => [uniform, 1.0 - uniform],
            true if uniform < 0.5 => [1.0, 2.0 * uniform],
            true => [2.0 * uniform - 1.0, 1.0],
        };
        let [u, v] = decay(fractions.map(|fraction| fraction * (depth + self.shortest)));
        Invariants::new(u, v)
    }

    #[inline]
    fn value(&self, depth: f64, point: Invariants) -> f64 {
        self.numerator * (depth + self.offset) / ((depth + self.shortest) * point.u * point.v)
    }
}

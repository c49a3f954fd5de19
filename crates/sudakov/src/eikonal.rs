use std::f64::consts::LN_2;
use std::hint::select_unpredictable;

use antenna::maximum;
use kinematics::numerics::exp;
use phasespace::{EvolutionVariable, Invariants, Variable};

use crate::TrialFunction;

/// Covers what the search for a height may have missed, and rounding.
const MARGIN: f64 = 1.001;

/// The offsets to choose from, as parts of the largest.
const OFFSETS: [f64; 5] = [0.14, 0.22, 0.34, 0.55, 1.0];
/// Most trials are at about this depth.
const TYPICAL_DEPTH: f64 = 4.0;

/// A trial function whose exponent is (depth + offset)², so that it inverts in closed form.
///
/// Along each contour it is proportional to 1/(uv), and so flat in ln u and ln v. A small offset
/// lowers it for hard branchings, as antenna functions do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Eikonal {
    variable: Variable,
    offset: f64,
    /// The length in ln z of a contour's branch in the unit square, less its depth.
    shortest: f64,
    /// 1 if it leaves out the ends of each contour, which lie outside the triangle, and otherwise 0.
    trimming: f64,
    /// 2 over the number of branches.
    numerator: f64,
}

impl Eikonal {
    /// A multiple of 1/(uv) on the whole unit square, for antennae whose phase space is not the
    /// triangle. Its exponent is depth², and its depth is 0 at the corner u = v = 1.
    pub fn unit_square(variable: Variable) -> Self {
        let numerator = if variable.has_mirror_branch() { 1.0 } else { 2.0 };
        Self { variable, offset: 0.0, shortest: 0.0, trimming: 0.0, numerator }
    }

    /// The function that wastes the fewest trials on some smooth `functions`, and for each of them
    /// the least factor that lifts it above that one on the triangle.
    pub fn covering<const N: usize>(
        variable: Variable,
        functions: &[impl Fn(Invariants) -> f64; N],
    ) -> (Self, [f64; N]) {
        let (shortest, trimming, numerator) =
            if variable.has_mirror_branch() { (LN_2, 0.0, 1.0) } else { (2.0 * LN_2, 1.0, 2.0) };
        let [first, others @ ..] = OFFSETS.map(|part| {
            let eikonal = Self { variable, offset: part * shortest, shortest, trimming, numerator };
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

    /// How much shorter than in the unit square the contour uv = y/4 is drawn. In the triangle it is
    /// shorter by −2 ln(½ + ½ √(1 − y)), and this stays below the first eight terms of that series.
    #[inline(always)]
    fn trim(&self, y: f64) -> f64 {
        let y4 = (y * y) * (y * y);
        self.trimming * (y * (0.5 + 0.1875 * y) + y4 * (0.172 + 0.141 * y4))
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
        let length = depth + self.shortest;
        let corner = exp(-length);
        let trim = self.trim(4.0 * corner);
        // The contour is uv = corner, or else has two branches, on which u or v is that.
        let branches = 2.0 / self.numerator;
        let is_second = branches * uniform >= 1.0;
        let z = exp(-0.5 * trim - (branches * uniform - f64::from(is_second)) * (length - trim));
        let other = corner / select_unpredictable(branches > 1.0, 1.0, z);
        Invariants::new(
            select_unpredictable(is_second, z, other),
            select_unpredictable(is_second, other, z),
        )
    }

    #[inline(always)]
    fn value(&self, depth: f64, Invariants { u, v }: Invariants) -> f64 {
        let length = depth + self.shortest - self.trim(4.0 * u * v);
        self.numerator * (depth + self.offset) / (length * u * v)
    }
}

#[test]
fn a_trimmed_contour_still_crosses_the_whole_triangle() {
    let (eikonal, _) = Eikonal::covering(Variable::Pt, &[|_| 1.0]);
    for depth in (0..2000).map(|step| 0.005 * f64::from(step)) {
        assert!([0.0, 1.0].iter().all(|&end| eikonal.point(depth, end).w() < 1e-12), "{depth}");
    }
}

use phasespace::{EvolutionVariable, Invariants};
use splines::{Interpolation, Key, Spline};
use thiserror::Error;

use crate::quadrature::integrate_noisy;
use crate::root::solve;

/// The first key after 0, in √depth.
const FIRST_KEY: f64 = 0.01;
/// Each key over the one before. The exponent is close to a power of √depth, so that geometric
/// steps give the same relative error everywhere.
const KEY_RATIO: f64 = 1.008;
const SMALLEST_Y: f64 = 1e-40;
/// The rounding error of a radiation function, over its value for a hard branching. It matters near
/// y = 1, where a function without finite terms vanishes.
const ROUNDING: f64 = 1e-15;

/// Why an exponent could not be tabulated.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum TableError {
    /// The range asked for makes no sense.
    #[error("a Sudakov table must end between y = {SMALLEST_Y:e} and 1, not at {0:e}")]
    Range(f64),
    /// The quadrature failed.
    #[error("the radiation function is negative, not finite or not integrable near y = {0:e}")]
    Integrand(f64),
    /// Quadrature and the analytic primitive disagree.
    #[error("the Sudakov table disagrees with the analytic primitive at y = {0:e}")]
    CrossCheck(f64),
}

/// The Sudakov exponent as a cubic spline in √depth, in which it is smooth even at y = 1.
#[derive(Clone, Debug)]
pub struct Table {
    spline: Spline<f64, f64>,
}

impl Table {
    /// Tabulates the exponent of eq. (51) for `function`, from y = 1 down to at least `y_min`, by
    /// quadrature alone.
    ///
    /// # Errors
    /// If `y_min` is out of range, or the function is not a finite density.
    pub fn new(
        variable: &impl EvolutionVariable,
        function: impl Fn(Invariants) -> f64,
        y_min: f64,
    ) -> Result<Self, TableError> {
        if !(SMALLEST_Y..1.0).contains(&y_min) {
            return Err(TableError::Range(y_min));
        }
        let noise = ROUNDING * function(Invariants::new(0.25, 0.25)).abs();
        let slope = |x: f64| {
            let y = (-x * x).exp();
            let density = along_contour(variable, &function, y, noise)?;
            (density >= -noise).then(|| 2.0 * x * y * density.max(0.0))
        };

        let mut keys = vec![Key::new(0.0, 0.0, Interpolation::StrokeBezier(0.0, 0.0))];
        let (mut before, mut x, mut exponent) = (0.0, FIRST_KEY, 0.0);
        while before * before <= -y_min.ln() {
            let failure = || TableError::Integrand((-x * x).exp());
            exponent += integrate_noisy(slope, before, x, noise).ok_or_else(failure)?;
            // Handles a third of the way along the tangent make the curve a cubic Hermite spline.
            let third = slope(x).ok_or_else(failure)? / 3.0;
            let after = x * KEY_RATIO;
            let handles = (exponent - third * (x - before), exponent + third * (after - x));
            keys.push(Key::new(x, exponent, Interpolation::StrokeBezier(handles.0, handles.1)));
            (before, x) = (x, after);
        }
        Ok(Self { spline: Spline::from_vec(keys) })
    }

    /// ∫ f du dv over all branchings harder than `y`, or `None` outside the table.
    pub fn exponent(&self, y: f64) -> Option<f64> {
        self.exponent_at_depth(-y.ln())
    }

    /// The `y` at which the exponent has this value, which solves the trial equation (50), or
    /// `None` outside the table.
    pub fn y_at(&self, exponent: f64) -> Option<f64> {
        self.depth_at(exponent).map(|depth| (-depth).exp())
    }

    #[inline]
    pub(crate) fn exponent_at_depth(&self, depth: f64) -> Option<f64> {
        // The spline panics on NaN.
        if depth >= 0.0 { self.spline.sample(depth.abs().sqrt()) } else { None }
    }

    /// Finds the interval among the keys' values, and then the root of its one cubic.
    pub(crate) fn depth_at(&self, exponent: f64) -> Option<f64> {
        let keys = self.spline.keys();
        let after = keys.partition_point(|key| key.value <= exponent);
        let (start, end) = (keys.get(after.checked_sub(1)?)?, keys.get(after)?);
        let (Interpolation::StrokeBezier(_, leaving), Interpolation::StrokeBezier(arriving, _)) =
            (start.interpolation, end.interpolation)
        else {
            return None;
        };
        let (rise, linear) = (end.value - start.value, 3.0 * (leaving - start.value));
        let cubic = rise - 3.0 * (arriving - leaving);
        let (quadratic, target) = (rise - linear - cubic, exponent - start.value);
        let excess = |t: f64| {
            (
                t * (linear + t * (quadratic + t * cubic)) - target,
                linear + t * (2.0 * quadratic + 3.0 * t * cubic),
            )
        };
        Some((start.t + solve(excess, [0.0, 1.0], target / rise) * (end.t - start.t)).powi(2))
    }
}

/// ∫ f |J| dz along the contour `y`, taken in ln z to flatten the soft pole.
fn along_contour(
    variable: &impl EvolutionVariable,
    function: &impl Fn(Invariants) -> f64,
    y: f64,
    noise: f64,
) -> Option<f64> {
    let (z_min, z_max) = variable.z_range(y);
    let integrand = |log_z: f64| {
        let z = log_z.exp();
        let point = variable.point(y, z);
        let image = if variable.has_mirror_branch() { function(point.mirrored()) } else { 0.0 };
        Some(z * variable.jacobian(y, z) * (function(point) + image))
    };
    integrate_noisy(integrand, z_min.ln(), z_max.ln(), noise)
}

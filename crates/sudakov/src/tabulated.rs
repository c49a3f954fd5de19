use antenna::Laurent;
use phasespace::{EvolutionVariable, Invariants, Variable};

use crate::quadrature::integrate;
use crate::root::solve;
use crate::{Table, TableError, TrialFunction};

/// The paper's trial function: the scale from the splined exponent, and z from the primitive.
#[derive(Clone, Debug)]
pub struct Tabulated {
    variable: Variable,
    /// The function, and its mirror image for the second branch of a contour.
    branches: [Laurent; 2],
    table: Table,
}

impl Tabulated {
    /// Tabulates `function` down to `y_min`, and checks the table against the analytic primitive.
    ///
    /// # Errors
    /// As [`Table::new`], or if the two differ by more than 1e-8.
    pub fn new(variable: Variable, function: Laurent, y_min: f64) -> Result<Self, TableError> {
        let table = Table::new(&variable, |point| function.value(point), y_min)?;
        let tabulated = Self { variable, branches: [function, function.mirrored()], table };
        for depth in [0.25, 0.5, 1.0].map(|part| -part * y_min.min(0.1).ln()) {
            let Some(splined) = tabulated.table.exponent_at_depth(depth) else { continue };
            let analytic = tabulated.analytic_exponent(depth);
            if !analytic.is_some_and(|analytic| (splined / analytic - 1.0).abs() < 1e-8) {
                return Err(TableError::CrossCheck((-depth).exp()));
            }
        }
        Ok(tabulated)
    }

    fn analytic_exponent(&self, depth: f64) -> Option<f64> {
        let slope = |x: f64| {
            let y = (-x * x).exp();
            Some(2.0 * x * y * self.branch_integrals(y).iter().sum::<f64>())
        };
        integrate(slope, 0.0, depth.sqrt())
    }

    /// The integral over z along each branch of the contour `y`: eq. (55) at the largest z.
    fn branch_integrals(&self, y: f64) -> [f64; 2] {
        let (z_min, z_max) = self.variable.z_range(y);
        let integral = |branch: &Laurent| {
            let primitive = branch.primitive(self.variable, y);
            primitive(z_max).0 - primitive(z_min).0
        };
        let [first, second] = &self.branches;
        [integral(first), if self.variable.has_mirror_branch() { integral(second) } else { 0.0 }]
    }
}

impl TrialFunction for Tabulated {
    fn exponent(&self, depth: f64) -> f64 {
        self.table.exponent_at_depth(depth).unwrap_or(f64::INFINITY)
    }

    fn depth_at(&self, exponent: f64) -> f64 {
        self.table.depth_at(exponent).unwrap_or(f64::INFINITY)
    }

    /// Inverts I_z of eqs. (52) and (55).
    fn point(&self, depth: f64, uniform: f64) -> Invariants {
        let y = (-depth).exp();
        let [first, second] = self.branch_integrals(y);
        let target = uniform * (first + second);
        let mirrored = second > 0.0 && target > first;
        let (target, part) = if mirrored {
            (target - first, (target - first) / second)
        } else {
            (target, target / first)
        };

        let primitive = self.branches[usize::from(mirrored)].primitive(self.variable, y);
        let (z_min, z_max) = self.variable.z_range(y);
        let target = target + primitive(z_min).0;
        // The soft pole makes the primitive nearly linear in ln z.
        let excess = |log_z: f64| {
            let z = log_z.exp();
            let (value, integrand) = primitive(z);
            (value - target, z * integrand)
        };
        let log_z = solve(excess, [z_min.ln(), z_max.ln()], part);
        let point = self.variable.point(y, log_z.exp());
        if mirrored { point.mirrored() } else { point }
    }

    #[inline]
    fn value(&self, _: f64, point: Invariants) -> f64 {
        self.branches[0].value(point)
    }
}

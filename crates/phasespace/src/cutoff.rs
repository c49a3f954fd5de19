use crate::{EvolutionVariable, Invariants, Variable};

/// The contour below which branchings are unresolved. It need not follow the evolution variable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cutoff {
    /// The shape of the contour.
    pub variable: Variable,
    /// The value of that variable's Q on it, in GeV.
    pub q: f64,
}

impl Cutoff {
    /// The contour on which `variable` is `q`.
    pub const fn new(variable: Variable, q: f64) -> Self {
        Self { variable, q }
    }

    /// Whether a branching of an antenna with this `s` is resolved: Θ_had of eq. (32).
    #[inline]
    pub fn resolves(&self, s: f64, point: Invariants) -> bool {
        s * self.variable.y(point) > self.q * self.q
    }

    /// The smallest Q² of `ordering` that any resolved branching has, for `s` above the cutoff.
    #[inline]
    pub fn edge(&self, ordering: Variable, s: f64) -> f64 {
        let q2 = self.q * self.q;
        match (ordering, self.variable) {
            (Variable::Pt, Variable::Mass) => q2 * q2 / s,
            (Variable::Mass, Variable::Pt) => q2 / (1.0 + (1.0 - q2 / s).sqrt()),
            _ => q2,
        }
    }
}

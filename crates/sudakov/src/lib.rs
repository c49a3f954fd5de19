//! Sudakov exponents, and the trial branchings that follow from them.
//!
//! ```
//! use antenna::{Emission, Kind};
//! use phasespace::Variable;
//! use sudakov::Table;
//!
//! let gg = Emission::standard(Kind::GluonGluon);
//! let table = Table::new(&Variable::Pt, |point| gg.value(point), 1e-4)?;
//!
//! // The integral of f over y > 0.01, and back.
//! let exponent = table.exponent(0.01).unwrap();
//! assert!((exponent - 19.031_914_8).abs() < 1e-6);
//! assert!((table.y_at(exponent).unwrap() - 0.01).abs() < 1e-12);
//! # Ok::<(), sudakov::TableError>(())
//! ```
//!
//! The *exponent* is ∫ f du dv over all branchings harder than y = Q²/s. At a fixed coupling, the
//! probability that none of them happens is exp(−αs C/(4π) · exponent). The *depth* is ln(1/y).
//!
//! A [`Table`] needs only quadrature, so it takes any variable and any function. A shower draws its
//! trials from a [`TrialFunction`]: the paper's [`Tabulated`] one, or the cheaper [`Eikonal`].
//! The example `paper` builds a whole gluon shower on the first.
//!
//! Equation numbers are those of [arXiv:0707.3652](https://arxiv.org/abs/0707.3652).

mod eikonal;
mod quadrature;
pub mod resummation;
mod root;
mod table;
mod tabulated;

pub use eikonal::Eikonal;
use phasespace::Invariants;
pub use table::{Table, TableError};
pub use tabulated::Tabulated;

/// A radiation function f̂ from which trial branchings can be drawn, for vetoes to thin out.
pub trait TrialFunction {
    /// Its exponent, eq. (51), down to a depth of zero or more, up to a constant. Infinite past its
    /// range.
    fn exponent(&self, depth: f64) -> f64;

    /// The inverse of [`exponent`](Self::exponent), which solves the trial equation (50). Infinite
    /// past its range.
    fn depth_at(&self, exponent: f64) -> f64;

    /// The point on the contour at `depth` that belongs to a `uniform` number from [0, 1), by
    /// the distribution of eq. (52). It may lie outside the triangle.
    fn point(&self, depth: f64, uniform: f64) -> Invariants;

    /// f̂ at a point on the contour at `depth`.
    fn value(&self, depth: f64, point: Invariants) -> f64;
}

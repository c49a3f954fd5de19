//! The NLL shower's spin correlations, measured on its momenta.
//!
//! The planes of two branchings are Δψ apart, with the density 1 + (a₂/a₀) cos 2Δψ.

mod all_orders;
mod fixed_order;

use anyhow::Result;

use crate::validate::ledger::Ledger;

pub(crate) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\nspin: a₂/a₀ of two collinear branchings, against the splitting amplitudes");
    fixed_order::check(ledger)?;
    println!(
        "\nspin: a₂/a₀ if the second step is g → qq̄, at λ = −0.5 and as αs → 0, against rate equations"
    );
    all_orders::check(ledger)
}

/// 2 cos 2Δψ, whose mean is a₂/a₀, for two planes with these normals.
fn correlation(first: [f64; 3], second: [f64; 3]) -> f64 {
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    4.0 * dot(first, second).powi(2) / (dot(first, first) * dot(second, second)) - 2.0
}

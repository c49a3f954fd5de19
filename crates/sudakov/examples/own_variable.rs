//! A Sudakov table for an evolution variable and a radiation function of your own.
//!
//!     cargo run -p yagi-sudakov --example own_variable

use phasespace::{EvolutionVariable, Invariants};
use sudakov::{Table, TableError};

/// Ordering in the relative transverse momentum y = 4 uv/(u + v), with z = u/(u + v).
struct Harmonic;

impl EvolutionVariable for Harmonic {
    fn y(&self, Invariants { u, v }: Invariants) -> f64 {
        4.0 * u * v / (u + v)
    }

    fn z_range(&self, y: f64) -> (f64, f64) {
        let z_min = 0.5 * y / (1.0 + (1.0 - y).sqrt());
        (z_min, 1.0 - z_min)
    }

    fn point(&self, y: f64, z: f64) -> Invariants {
        Invariants::new(0.25 * y / (1.0 - z), 0.25 * y / z)
    }

    fn jacobian(&self, y: f64, z: f64) -> f64 {
        y / (4.0 * z * (1.0 - z)).powi(2)
    }
}

fn main() -> Result<(), TableError> {
    // The eikonal, damped for hard emissions: no polynomial, so there is no primitive to use.
    let function = |p: Invariants| 2.0 / (p.u * p.v) * (-(p.u + p.v)).exp();
    let table = Table::new(&Harmonic, function, 1e-5)?;

    let strength = 0.118 * 3.0 / (4.0 * std::f64::consts::PI);
    for y in [0.5, 0.1, 1e-2, 1e-3, 1e-4] {
        if let Some(exponent) = table.exponent(y) {
            println!("no branching above y = {y:<6}: {:.5}", (-strength * exponent).exp());
        }
    }
    // A trial scale solves Δ(y) = R for a uniform random number R.
    if let Some(y) = table.y_at(-0.5_f64.ln() / strength) {
        println!("half of all first branchings lie above y = {y:.5}");
    }
    Ok(())
}

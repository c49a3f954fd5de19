//! A published grid as we read it, against other programs.

use std::path::Path;

use anyhow::{Context, Result};
use kinematics::Flavour;
use pdf::Pdf;
use serde_json::Value;

use crate::validate::ledger::Ledger;

/// The two other readers interpolate in their own ways, so only knots agree exactly.
pub(super) fn check_values(ledger: &mut Ledger, pdf: &Pdf, file: &Path) -> Result<()> {
    println!("\n{}, against two other readers", pdf.name());
    let table: Value = serde_json::from_slice(&std::fs::read(file)?)?;
    for point in table["values"].as_array().context("the file lacks its values")? {
        let [id, x, q] = ["id", "x", "q"].map(|key| point[key].as_f64().unwrap_or(f64::NAN));
        let kind = point["kind"].as_str().context("a value lacks its kind")?;
        let tolerance = |theirs: f64| match kind {
            "node" => 1e-8 * theirs.abs(),
            "threshold" => 0.002,
            "edge" => 0.02 * theirs.abs(),
            _ => 3e-4 * theirs.abs(),
        };
        let ours = pdf.xf(Flavour::from_pdg(id as i32), x, q);
        // Pythia raises negative values to zero.
        let pairs = [(ours.max(0.0), &point["pythia"]), (ours, &point["parton"])];
        let misses: Vec<bool> = pairs
            .iter()
            .filter_map(|(ours, theirs)| Some((ours, theirs.as_f64()?)))
            .map(|(ours, theirs)| (ours - theirs).abs() > tolerance(theirs))
            .collect();
        ledger.record(
            ours.is_finite() && !misses.is_empty() && !misses.contains(&true),
            &format!("{kind}: flavour {id}, x = {x:e}, Q = {q}"),
            &format!("{ours:.8e} against {} and {}", point["pythia"], point["parton"]),
        );
    }
    Ok(())
}

//! Three jets at next-to-leading order, against `reference/one-loop.json`.

mod coefficients;
mod correction;

use anyhow::{Context, Result};
use observables::Estimate;
use serde_json::Value;

use super::ledger::Ledger;
use super::tables::number;

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let reference: Value = serde_json::from_str(include_str!("../../../reference/one-loop.json"))?;
    correction::check(ledger, &reference)?;
    coefficients::check(ledger, &reference)
}

/// A pair of a value and its error.
fn estimate(pair: &Value) -> Result<Estimate> {
    Ok(Estimate { value: number(&pair[0])?, error: number(&pair[1])? })
}

fn list(value: &Value) -> Result<&Vec<Value>> {
    value.as_array().context("the reference lacks a list")
}

/// The mean of independent values, with the error that their spread gives.
fn mean(values: &[f64]) -> Estimate {
    let count = values.len() as f64;
    let value = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|its| (its - value).powi(2)).sum();
    Estimate { value, error: (squares / (count * (count - 1.0))).sqrt() }
}

//! Run cards against the tables that other programs made for them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use generator::Card;
use observables::{Estimate, Histogram, Observable, Weights};
use serde_json::Value;

use super::binned::Binned;
use super::comparison::{COLOUR_FACTOR, Size};
use super::ledger::Ledger;

const EVENTS: u64 = 2_000_000;
/// Vincia's mass terms and recoil are not ours, so this table is a guide to the means alone.
const GUIDE: (&str, f64) = ("zbb-massive", 0.03);
/// Tables that the paper's spline method must give too.
const BY_THE_TABLE: [&str; 3] = ["hgg-running", "hgg-mass-ordered", "zqq-splitting"];
/// The shift of a mean that must show, as a part of its distribution's standard deviation.
const SHIFT: f64 = 0.05;

/// The path of each NAME.toml in a folder, with the content of NAME.json.
pub(super) fn pairs(folder: &Path) -> Result<Vec<(PathBuf, Value)>> {
    let mut cards: Vec<_> =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    cards.retain(|path| path.extension().is_some_and(|ending| ending == "toml"));
    cards.sort();
    let with_table = |path: PathBuf| {
        let table = serde_json::from_slice(&std::fs::read(path.with_extension("json"))?)?;
        Ok((path, table))
    };
    cards.into_iter().map(with_table).collect()
}

pub(super) fn check(ledger: &mut Ledger, folder: &Path) -> Result<()> {
    for (path, table) in pairs(folder)? {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if table.get("hard").is_some() {
            // The groups for tops and hadrons take those with a file of hard events.
            continue;
        }
        let methods = [("overestimate", EVENTS), ("table", EVENTS / 2)];
        for (method, events) in
            methods.into_iter().take(1 + usize::from(BY_THE_TABLE.contains(&&*name)))
        {
            println!("\n{name}, by the {method}, against {}", table["source"]);
            let results = ledger
                .generate(&Card::read(&path, &[format!("shower.method={method}")])?, events)?;
            let (ours, tolerance) = (results.central(), (name == GUIDE.0).then_some(GUIDE.1));
            compare(ledger, ours.histograms(), ours.weights(), &table, tolerance)?;
        }
    }
    Ok(())
}

/// Compares the means and the bins of histograms with a table's. `weights` are those of all events.
pub(super) fn compare<'a>(
    ledger: &mut Ledger,
    histograms: impl Iterator<Item = (Observable, &'a Histogram)>,
    weights: &Weights,
    table: &Value,
    tolerance: Option<f64>,
) -> Result<()> {
    for (observable, histogram) in histograms {
        let (name, theirs) = (observable.name(), &table["observables"][observable.name()]);
        let mean = histogram.mean().context("a histogram is empty")?;
        if !compare_means(ledger, name, mean, theirs, tolerance)? {
            continue;
        }

        // The tables have unit weights, and ours are the cross section.
        let weight = weights.mean().value;
        let sums = |sumw: &Value, sumw2: &Value| {
            Ok([weight * number(sumw)?, weight * weight * number(sumw2)?])
        };
        let bins = (0..histogram.bins().len())
            .map(|bin| sums(&theirs["sumw"][bin], &theirs["sumw2"][bin]))
            .collect::<Result<_>>()?;
        let expected =
            Binned::new(bins, sums(&table["sumw"], &table["sumw2"])?, number(&table["events"])?);
        ledger.same_shape(
            &format!("{name}: histogram"),
            &Binned::of_histogram(histogram, weights),
            &expected,
            COLOUR_FACTOR,
        );
    }
    Ok(())
}

/// Compares our mean with that of a table's histogram, and says whether their bins must agree too.
/// They need not if the table is only a guide, and say no more if all its events have one value.
pub(super) fn compare_means(
    ledger: &mut Ledger,
    name: &str,
    ours: Estimate,
    theirs: &Value,
    tolerance: Option<f64>,
) -> Result<bool> {
    let what = format!("{name}: mean");
    let mean = Estimate { value: number(&theirs["mean"])?, error: number(&theirs["mean_error"])? };
    if let Some(tolerance) = tolerance {
        ledger.within(&what, ours, mean, Size::Relative(tolerance));
        return Ok(false);
    }
    let sum = |key| theirs[key].as_array().into_iter().flatten().map(number).sum::<Result<f64>>();
    let deviation = mean.error * sum("sumw")? / sum("sumw2")?.sqrt();
    let is_spread = deviation > 1e-4;
    ledger.agree(
        &what,
        ours,
        mean,
        Size::Absolute(if is_spread { SHIFT * deviation } else { 1e-4 }),
    );
    Ok(is_spread)
}

pub(super) fn number(value: &Value) -> Result<f64> {
    value.as_f64().context("the table lacks a number")
}

//! Hard events, each showered many times, against the tables that other programs made from them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use generator::{Card, EventStream, Options};
use observables::{Histogram, Weights};
use serde_json::Value;

use super::measure;
use crate::shared;
use crate::validate::binned::Binned;
use crate::validate::comparison::{COLOUR_FACTOR, exact};
use crate::validate::ledger::Ledger;
use crate::validate::tables::{compare_means, number, pairs};

/// How often each hard event is showered.
const ROUNDS: u64 = 100;
/// Tables whose physics is not quite ours, with how far their means may be from ours.
const GUIDES: [(&str, f64); 2] = [("z5-conv", 0.01), ("tt-massive", 0.03)];
/// A decay without radiation has x_w = 1, the edge of two bins, and rounding picks one of them.
const ON_AN_EDGE: (&str, f64) = ("x_w", 1.0);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Process {
    Protons,
    NllProtons,
    Tops,
}

impl Process {
    /// That of a table, whose card is at this path.
    fn of(table: &Value, card: &Path) -> Result<Self> {
        let card: toml::Table = std::fs::read_to_string(card)?.parse()?;
        let kind = card.get("shower").and_then(|shower| shower.get("kind")?.as_str());
        Ok(match (table["observables"].get("x_b"), kind) {
            (Some(_), _) => Self::Tops,
            (None, Some("nll")) => Self::NllProtons,
            (None, _) => Self::Protons,
        })
    }
}

/// Checks this process's pairs NAME.toml and NAME.json in a folder.
pub(super) fn check(ledger: &mut Ledger, folder: &Path, process: Process) -> Result<()> {
    for (path, table) in pairs(folder)? {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if let Some(hard) = table["hard"].as_str()
            && Process::of(&table, &path)? == process
        {
            let Some(card) = card(&path, hard, &name)? else {
                ledger.skip(&name, "its files are missing");
                continue;
            };
            println!("\n{name}, against {}", table["source"]);
            let tolerance = GUIDES.iter().find(|guide| guide.0 == name).map(|guide| guide.1);
            let sample = shower(ledger, &card, &Sample::like(&table, process)?)?;
            compare(ledger, &sample, &table, tolerance)?;
        }
    }
    Ok(())
}

/// The card with the paths of its files, unless one is missing.
fn card(path: &Path, hard: &str, name: &str) -> Result<Option<Card>> {
    let mut files = vec![("process.file", shared::hard_events(hard, name))];
    if std::fs::read_to_string(path)?.contains(shared::SET) {
        files.push(("pdf.set", shared::grid(name)));
    }
    let setting = |(key, file): (&str, Option<PathBuf>)| {
        Some(format!("{key}={}", Value::from(file?.to_string_lossy())))
    };
    let settings: Option<Vec<String>> = files.into_iter().map(setting).collect();
    Ok(settings.map(|settings| Card::read(path, &settings)).transpose()?)
}

/// Our events, in a table's histograms.
#[derive(Clone)]
struct Sample {
    process: Process,
    weights: Weights,
    histograms: Vec<(String, Histogram)>,
}

impl Sample {
    fn like(table: &Value, process: Process) -> Result<Self> {
        let histogram = |(name, its): (&String, &Value)| {
            let bins = its["sumw"].as_array().map_or(0, Vec::len);
            Ok((name.clone(), Histogram::new(number(&its["low"])?, number(&its["high"])?, bins)?))
        };
        let observables = table["observables"].as_object().context("a table has no observables")?;
        let histograms = observables.iter().map(histogram).collect::<Result<_>>()?;
        Ok(Self { process, weights: Weights::default(), histograms })
    }

    /// Adds one shower of each hard event.
    fn add_round(&mut self, card: &Card, seed: u64) -> Result<()> {
        let mut options = Options::default();
        options.seed = seed;
        let mut stream = EventStream::new(card, &options)?;
        while let Some(event) = stream.next_event()? {
            let values = match self.process {
                Process::Protons | Process::NllProtons => measure::protons(event),
                Process::Tops => measure::tops(event),
            };
            self.weights.fill(event.weight);
            for (name, histogram) in &mut self.histograms {
                let found = values.iter().find(|(its, _)| its == name);
                let &(_, value) = found.with_context(|| format!("{name} is no observable"))?;
                if value.is_finite() {
                    histogram.fill(value, event.weight);
                }
            }
        }
        Ok(())
    }

    fn merge(mut self, other: &Self) -> Result<Self> {
        self.weights.merge(&other.weights, 1.0);
        for ((_, histogram), (_, its)) in self.histograms.iter_mut().zip(&other.histograms) {
            histogram.merge(its, 1.0)?;
        }
        Ok(self)
    }
}

/// Whole rounds give the hard events the same weights as in the table, so that their own
/// fluctuations cancel in the comparison.
fn shower(ledger: &mut Ledger, card: &Card, empty: &Sample) -> Result<Sample> {
    let (rounds, first_seed) = ledger.next_run(ROUNDS);
    let samples = crate::tools::in_parallel(0..rounds, |round| {
        let mut sample = empty.clone();
        sample.add_round(card, first_seed + (round << 32)).map(|()| sample)
    });
    samples.into_iter().try_fold(empty.clone(), |sum, sample| sum.merge(&sample?))
}

fn compare(
    ledger: &mut Ledger,
    ours: &Sample,
    table: &Value,
    tolerance: Option<f64>,
) -> Result<()> {
    let unit = ours.weights.mean().value;
    ensure!(unit > 0.0, "there are no events to compare");
    for (name, histogram) in &ours.histograms {
        let theirs = &table["observables"][name];
        let mean = histogram.mean().unwrap_or(exact(f64::NAN));
        if !compare_means(ledger, name, mean, theirs, tolerance)? {
            continue;
        }

        let is_blurred = |edge: &f64| name == ON_AN_EDGE.0 && (edge - ON_AN_EDGE.1).abs() < 1e-9;
        let blurred = histogram.edges().iter().position(is_blurred);
        let our_sums = |its: &Weights| [its.sumw() / unit, its.sumw2() / (unit * unit)];
        let bins = histogram.bins().iter().map(|bin| our_sums(bin.weights())).collect();
        let events = ours.weights.entries() as f64;
        let found = Binned::new(without_edge(bins, blurred), our_sums(&ours.weights), events);

        let sums = |sumw: &Value, sumw2: &Value| Ok([number(sumw)?, number(sumw2)?]);
        let bins = (0..histogram.bins().len())
            .map(|bin| sums(&theirs["sumw"][bin], &theirs["sumw2"][bin]))
            .collect::<Result<_>>()?;
        let (total, events) = (sums(&table["sumw"], &table["sumw2"])?, number(&table["events"])?);
        let expected = Binned::new(without_edge(bins, blurred), total, events);
        ledger.same_shape(&format!("{name}: histogram"), &found, &expected, COLOUR_FACTOR);
    }
    Ok(())
}

/// Joins the bins on either side of the edge with this index.
fn without_edge(mut bins: Vec<[f64; 2]>, edge: Option<usize>) -> Vec<[f64; 2]> {
    if let Some(edge) = edge.filter(|edge| (1..bins.len()).contains(edge)) {
        let above = bins.remove(edge);
        bins[edge - 1] = [0, 1].map(|sum| bins[edge - 1][sum] + above[sum]);
    }
    bins
}

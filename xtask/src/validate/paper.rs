//! The example `paper`, a second and plain shower, against the table of the paper's settings.

#[expect(dead_code, reason = "the example's `main` is not called here")]
#[path = "../../../crates/sudakov/examples/paper.rs"]
mod example;

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use kinematics::{Event, Flavour, Parton};
use observables::{Analyser, Observable, Weights};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::ledger::Ledger;
use super::tables;

const EVENTS: u64 = 1_000_000;

pub(super) fn check(ledger: &mut Ledger, folder: &Path) -> Result<()> {
    let path = folder.join("hgg-standard.json");
    let text = std::fs::read(&path).with_context(|| path.display().to_string())?;
    let table: Value = serde_json::from_slice(&text)?;
    println!("\nthe example `paper`, against hgg-standard from {}", table["source"]);

    let shower = example::GluonShower::new(8.0 / 3.0).map_err(|error| anyhow!(error))?;
    let (events, seed) = ledger.next_run(EVENTS);
    let (mut rng, mut analyser) =
        (ChaCha8Rng::seed_from_u64(seed), Analyser::new(&Observable::ALL));
    let mut histograms = Observable::ALL.map(|observable| (observable, observable.histogram()));
    let mut weights = Weights::default();
    for _ in 0..events {
        let gluon = |momentum| Parton::new(Flavour::GLUON, momentum, 0.0);
        let gluons = shower.event(&mut rng).into_iter().map(gluon);
        let measurement = analyser.measure(&Event::from_partons(gluons));
        weights.fill(1.0);
        for (observable, histogram) in &mut histograms {
            if let Some(value) = measurement.value(*observable) {
                histogram.fill(value, 1.0);
            }
        }
    }
    let histograms = histograms.iter().map(|(observable, histogram)| (*observable, histogram));
    tables::compare(ledger, histograms, &weights, &table, None)
}

//! Results of earlier formats.

use observables::Estimate;
use serde::Deserialize;
use serde_json::Value;
use toml::Table;

use super::normalisation::InputSummary;
use super::sample::Part;
use crate::input::{Fingerprint, Reading, Source, Tally};

/// In format 1 coloured resonances did not radiate. Where that left antennae silent, the card must
/// say so, or the results would merge with those of another shower.
pub(super) fn complete_first_card(card: &mut Table, raw: &Value) {
    if raw["input"]["silent_antennae"].as_u64().is_some_and(|count| count > 0)
        && let Some(shower) = card.get_mut("shower").and_then(toml::Value::as_table_mut)
    {
        shower.entry("coloured_resonances").or_insert("none".into());
    }
}

/// What format 1 kept of its one file, which it knew only by its path and header.
#[derive(Deserialize)]
pub(super) struct FirstInput {
    weighting: i32,
    processes: usize,
    declared: Estimate,
    #[serde(flatten)]
    tally: Tally,
}

impl FirstInput {
    pub(super) fn fingerprint(&self) -> Fingerprint {
        Fingerprint { declared: self.declared, start: None, whole: None }
    }

    pub(super) fn migrate(self, path: String, runs: &[Part]) -> InputSummary {
        let source = Source {
            path,
            fingerprint: self.fingerprint(),
            weighting: self.weighting,
            processes: self.processes,
            process_ids: None,
            beams: None,
            unit: None,
            has_declared_shares: false,
            made_for: None,
            densities: None,
            contents: None,
        };
        let reading = |run: &Part| Reading {
            source: source.clone(),
            first: run.slice.index(0),
            step: run.slice.index(1) - run.slice.index(0),
            count: run.events,
            events: run.events,
        };
        InputSummary { readings: runs.iter().map(reading).collect(), tally: self.tally }
    }
}

//! Results of earlier formats.

use observables::Estimate;
use serde::Deserialize;

use super::normalisation::InputSummary;
use super::sample::Part;
use crate::input::{Fingerprint, Reading, Source, Tally};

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

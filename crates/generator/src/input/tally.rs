//! What was skipped, stood in or stayed silent among the events that came in.

use std::collections::BTreeMap;
use std::path::Path;

use formats::lhe::Group;
use serde::{Deserialize, Serialize};

use super::showers::Showers;
use crate::Error;

/// How many skipped events are named, and how many weights.
const MAX_EVENTS_NAMED: usize = 10_000;
const MAX_WEIGHTS_NAMED: usize = 5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Tally {
    /// The tries that the events took.
    pub(crate) trials: f64,
    pub(crate) silent_antennae: u64,
    pub(crate) skipped: u64,
    /// Where each skipped event stands, and what is wrong with it.
    reasons: Vec<String>,
    /// For each named weight, the events that lacked it.
    stand_ins: BTreeMap<String, u64>,
    /// The events with named weights that the first did not have.
    with_late_weights: u64,
    /// The events whose partons have different starting scales.
    with_uneven_starts: u64,
    /// The events of a merging whose history reaches no Born state.
    #[serde(skip_serializing_if = "is_zero")]
    pub(crate) incomplete_histories: u64,
    /// The events to which `matching.tree` could not be applied.
    #[serde(skip_serializing_if = "is_zero")]
    pub(crate) unmatched: u64,
    /// The decays to which `matching.decays` applied.
    #[serde(skip_serializing_if = "is_zero")]
    pub(crate) matched_decays: u64,
    #[serde(skip_serializing_if = "Showers::is_empty")]
    pub(crate) showers: Showers,
}

#[allow(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Tally {
    /// Counts an event that was showered, whose named weights have these names.
    pub(crate) fn count(&mut self, group: &Group, names: &[String], silent_antennae: u64) {
        self.trials += group.trials;
        self.silent_antennae += silent_antennae;
        for record in &group.records {
            for &place in &record.stand_ins {
                *self.stand_ins.entry(names[place].clone()).or_default() += 1;
            }
            self.with_late_weights += u64::from(!record.late_weights.is_empty());
            self.with_uneven_starts +=
                u64::from(record.start.is_some_and(|start| !start.is_uniform));
        }
    }

    /// Counts an unusable event.
    ///
    /// # Errors
    /// If it is one more than the `allowed`. Then it is not counted.
    pub(crate) fn skip(&mut self, path: &Path, problem: &str, allowed: u64) -> Result<(), Error> {
        if self.skipped >= allowed {
            return Err(Error::file(path, format!("{problem} ({})", too_many(allowed))));
        }
        self.skipped += 1;
        if self.reasons.len() < MAX_EVENTS_NAMED {
            self.reasons.push(Error::file(path, problem).to_string());
        }
        Ok(())
    }

    pub(crate) fn first_reason(&self) -> Option<&str> {
        self.reasons.first().map(String::as_str)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.trials += other.trials;
        self.showers.add(&other.showers);
        for (own, its) in [
            (&mut self.silent_antennae, other.silent_antennae),
            (&mut self.skipped, other.skipped),
            (&mut self.with_late_weights, other.with_late_weights),
            (&mut self.with_uneven_starts, other.with_uneven_starts),
            (&mut self.incomplete_histories, other.incomplete_histories),
            (&mut self.unmatched, other.unmatched),
            (&mut self.matched_decays, other.matched_decays),
        ] {
            *own = own.saturating_add(its);
        }
        let room = MAX_EVENTS_NAMED.saturating_sub(self.reasons.len());
        self.reasons.extend(other.reasons.iter().take(room).cloned());
        for (name, its) in &other.stand_ins {
            let own = self.stand_ins.entry(name.clone()).or_default();
            *own = own.saturating_add(*its);
        }
    }

    /// What a user must know, if there were this many usable events.
    pub(crate) fn warnings(&self, events: u64) -> Vec<String> {
        let all = events.saturating_add(self.skipped);
        let mut lacking: Vec<String> = (self.stand_ins.iter().take(MAX_WEIGHTS_NAMED))
            .map(|(name, count)| format!("`{name}` in {count} of the events"))
            .collect();
        if self.stand_ins.len() > MAX_WEIGHTS_NAMED {
            lacking.push(format!("and {} more", self.stand_ins.len() - MAX_WEIGHTS_NAMED));
        }
        let warnings = [
            (
                self.silent_antennae > 0,
                format!(
                    "{} antennae did not radiate, because their colour lines end in a junction, or on a heavy particle that shower.coloured_resonances keeps silent",
                    self.silent_antennae
                ),
            ),
            (
                !lacking.is_empty(),
                format!(
                    "the event's central weight stood in for named weights that were missing or no finite number: {}",
                    lacking.join(", ")
                ),
            ),
            (
                self.with_late_weights > 0,
                format!(
                    "{} events have named weights that the first events of their file lack: those are no variations, and go only into Les Houches output",
                    self.with_late_weights
                ),
            ),
            (
                self.with_uneven_starts > 0,
                format!(
                    "in {} events <scales> gives the partons different starts, and all of them start from the highest that it names",
                    self.with_uneven_starts
                ),
            ),
            (
                self.incomplete_histories > 0,
                format!(
                    "{} events cannot be clustered to a Born state: the state at the end of their history stands for one",
                    self.incomplete_histories
                ),
            ),
            (
                self.unmatched > 0,
                format!(
                    "matching.tree does not apply to {} events: it needs the Born event of a vector or Higgs boson, whose first jet is left to the shower",
                    self.unmatched
                ),
            ),
            (
                self.skipped > 0,
                format!(
                    "skipped {} of {all} events as unusable. The cross section is not reduced: the other events stand for them, so their {:.3}% of it may be in the wrong bins",
                    self.skipped,
                    100.0 * self.skipped as f64 / all as f64
                ),
            ),
        ];
        let applying = warnings.into_iter().filter_map(|(applies, text)| applies.then_some(text));
        let reasons = self.reasons.iter().map(|reason| format!("skipped {reason}"));
        self.showers.warnings(true).into_iter().chain(applying).chain(reasons).collect()
    }
}

fn too_many(allowed: u64) -> String {
    if allowed == 0 {
        "process.max_bad_events lets a run skip unusable events".into()
    } else {
        format!("it is one more than process.max_bad_events = {allowed}")
    }
}

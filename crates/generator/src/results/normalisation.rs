//! How the weights of a Les Houches file give its cross section.

use formats::lhe::Header;
use observables::{Estimate, Weights};
use serde::{Deserialize, Serialize};

/// What a run keeps about the file that it read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputSummary {
    /// IDWTUP.
    pub(crate) weighting: i32,
    pub(crate) processes: usize,
    /// The cross section in the header.
    pub(crate) declared: Estimate,
    /// The tries that the events took.
    pub(crate) trials: f64,
    pub(crate) silent_antennae: u64,
}

/// What gives the cross section.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Convention {
    MeanWeight,
    Declared,
    /// The header has the placeholder 1 ± 1, as Sherpa writes it, and the weights are per trial.
    PerTrial,
}

impl InputSummary {
    pub(crate) fn new(header: &Header) -> Self {
        let (weighting, processes) = (header.weighting, header.processes.len());
        Self {
            weighting,
            processes,
            declared: declared_cross_section(header),
            trials: 0.0,
            silent_antennae: 0,
        }
    }

    pub(crate) fn add(&mut self, trials: f64, silent_antennae: u64) {
        self.trials += trials;
        self.silent_antennae = self.silent_antennae.saturating_add(silent_antennae);
    }

    pub(crate) fn convention(&self) -> Convention {
        let is_placeholder =
            self.declared == Estimate { value: 1.0, error: 1.0 } || self.declared.value == 0.0;
        match self.weighting.unsigned_abs() {
            2 | 3 if is_placeholder => Convention::PerTrial,
            2 | 3 => Convention::Declared,
            _ => Convention::MeanWeight,
        }
    }

    /// The factor that makes the mean of the `central` weights the cross section, with its relative
    /// error.
    pub(crate) fn factor(&self, central: &Weights) -> (f64, f64) {
        let events = central.entries() as f64;
        let (factor, error) = match self.convention() {
            Convention::MeanWeight => (1.0, 0.0),
            Convention::Declared => (
                self.declared.value / central.mean().value,
                (self.declared.error / self.declared.value).abs(),
            ),
            Convention::PerTrial => {
                (events / self.trials, ((1.0 - events / self.trials).max(0.0) / events).sqrt())
            }
        };
        if factor.is_finite() { (factor, error) } else { (1.0, 0.0) }
    }
}

/// The sum over the processes of a file.
pub(crate) fn declared_cross_section(header: &Header) -> Estimate {
    Estimate {
        value: header.processes.iter().map(|process| process.cross_section).sum(),
        error: header.processes.iter().fold(0.0, |error, process| process.error.hypot(error)),
    }
}

//! How the weights of Les Houches files give their cross section.

use card::Values;
use observables::{Estimate, Weights};
use serde::{Deserialize, Serialize};

use crate::input::{Convention, Reading, Source, Tally, average};

/// What results keep about the files that were read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct InputSummary {
    /// There is at least one. The weights are in the unit of the first.
    pub(crate) readings: Vec<Reading>,
    pub(crate) tally: Tally,
}

impl InputSummary {
    pub(crate) fn first(&self) -> &Source {
        &self.readings[0].source
    }

    fn is_merged(&self) -> bool {
        self.first().contents.is_some()
    }

    /// The cross section in the headers, if that is the result's.
    pub(crate) fn given_cross_section(&self) -> Option<Estimate> {
        (self.first().convention() == Convention::Declared && !self.is_merged())
            .then(|| self.declared())
    }

    /// The cross section in the headers.
    fn declared(&self) -> Estimate {
        average(self.readings.iter().map(|its| (its.source.fingerprint.declared, its.events)))
    }

    /// Adds the files of other runs, and gives the factor that their weights need.
    pub(crate) fn add(&mut self, other: &Self) -> Result<f64, String> {
        for new in &other.readings {
            for old in &self.readings {
                old.source.check_fits(&new.source)?;
                // Another seed showers a file's events anew, but they are still the same events.
                if old.overlaps(new) {
                    let [old, new] = [old, new].map(|reading| &reading.source.path);
                    return Err(format!(
                        "the same events occur twice, in runs on {old} and on {new}"
                    ));
                }
            }
        }
        self.readings.extend_from_slice(&other.readings);
        self.tally.add(&other.tally);
        Ok(if self.is_merged() { 1.0 } else { self.first().scale_for(other.first()) })
    }

    /// The factor that makes the mean of the `central` weights the cross section, with its relative
    /// error.
    pub(crate) fn factor(&self, central: &Weights) -> (f64, f64) {
        if self.is_merged() { (1.0, 0.0) } else { self.factor_to_pb(central) }
    }

    /// The same for the weights as the files have them. Those of a merging have got it on their way in.
    pub(crate) fn factor_to_pb(&self, central: &Weights) -> (f64, f64) {
        let (events, declared, trials) =
            (central.entries() as f64, self.declared(), self.tally.trials);
        let (factor, error) = match self.first().convention() {
            Convention::MeanWeight => (1.0, 0.0),
            Convention::Declared => {
                (declared.value / central.mean().value, (declared.error / declared.value).abs())
            }
            Convention::PerTrial => {
                (events / trials, ((1.0 - events / trials).max(0.0) / events).sqrt())
            }
        };
        if factor.is_finite() { (factor, error) } else { (1.0, 0.0) }
    }

    /// What is doubtful about the files, for results with these values and this cross section.
    pub(crate) fn warnings(&self, values: &Values, found: Estimate) -> Vec<String> {
        let (first, declared) = (self.first(), self.declared());
        let differ = |a: Estimate, b: Estimate, share: f64| {
            (a.value - b.value).abs() > 5.0 * a.error.hypot(b.error) + share * b.value.abs()
        };
        let sources = || self.readings.iter().filter(|its| its.count > 0).map(|its| &its.source);
        let pairs =
            || sources().enumerate().flat_map(|(at, b)| sources().take(at).map(move |a| (a, b)));
        let mut warnings = Vec::new();
        match first.convention() {
            Convention::PerTrial => warnings.push("the file's header has no cross section, so it is taken as the sum of the weights over the sum of the trials".into()),
            Convention::MeanWeight if !self.is_merged() && differ(found, declared, 0.01) => warnings.push(format!(
                "with IDWTUP = {} the cross section is the mean weight, {:.6e} pb, but the file's header says {:.6e} pb",
                first.weighting, found.value, declared.value
            )),
            _ => {}
        }
        warnings.extend(sources().find_map(|source| source.double_counting(values)));
        if let Some(source) = sources().find(|its| its.needs_shares() && !its.has_declared_shares) {
            warnings.push(format!(
                "with IDWTUP = ±2 the processes of {} keep the proportions of their weights: those of the header need a file that can be read twice, and events that fit it",
                source.path
            ));
        }
        if let Some((a, b)) = pairs()
            .filter(|(a, b)| a.has_partons_of(b))
            .find(|(a, b)| differ(a.fingerprint.declared, b.fingerprint.declared, 0.25))
        {
            warnings.push(format!(
                "{} declares {:.6e} pb and {} {:.6e} pb, but they are averaged as samples of one process, and not added",
                a.path, a.fingerprint.declared.value, b.path, b.fingerprint.declared.value
            ));
        }
        if let Some((a, b)) = pairs().find(|(a, b)| {
            a.fingerprint.starts_like(b.fingerprint) && !a.fingerprint.matches(b.fingerprint)
        }) {
            warnings.push(format!(
                "{} and {} begin with the same event: what they have in common counts twice",
                a.path, b.path
            ));
        }
        warnings
    }
}

//! Cross sections as far as they are known before a file has been read.

use formats::lhe::Group;
use observables::{Estimate, Weights};

use super::source::{Convention, Source};

/// The cross section of the central and of each named weight, as the header and the first events
/// tell them.
pub(super) fn from_first_events<'a>(
    source: &Source,
    first: impl Iterator<Item = &'a Group>,
    named_weights: usize,
) -> Vec<Estimate> {
    let (mut sums, mut trials) = (vec![Weights::default(); 1 + named_weights], 0.0);
    for group in first {
        trials += group.trials;
        let events = || group.records.iter().map(|record| &record.event);
        sums[0].fill(group.weight());
        for (place, sum) in sums[1..].iter_mut().enumerate() {
            sum.fill(events().map(|event| event.named_weights[place]).sum());
        }
    }
    let scaled = |estimate: Estimate, factor: f64| {
        let factor = if factor.is_finite() { factor } else { 1.0 };
        Estimate { value: factor * estimate.value, error: factor.abs() * estimate.error }
    };
    let (declared, mean) = (source.fingerprint.declared, sums[0].mean());
    let is_plausible =
        (declared.value - mean.value).abs() <= 5.0 * mean.error + 0.5 * mean.value.abs();
    let central = match source.convention() {
        Convention::PerTrial => scaled(mean, sums[0].entries() as f64 / trials),
        Convention::MeanWeight if !is_plausible => mean,
        _ => declared,
    };
    sums.iter().map(|sum| scaled(central, sum.sumw() / sums[0].sumw())).collect()
}

//! Statistical comparisons, and the count of those that failed.

use anyhow::{Context, Result, ensure};
use generator::{Card, Prediction, Results};
use observables::{Estimate, Observable};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::tools;

/// Two things agree if a difference as large as theirs is at least this likely.
const AGREEMENT: f64 = 1e-4;
/// Neighbouring bins are pooled until each has this many effective entries, as χ² needs.
const MIN_ENTRIES: f64 = 100.0;

/// Σw and Σw² of each bin over the number of events and its square, and then of the rest.
pub(super) struct Binned(Vec<[f64; 2]>);

impl Binned {
    pub(super) fn new(mut bins: Vec<[f64; 2]>, total: [f64; 2], events: f64) -> Self {
        bins.push([0, 1].map(|i| total[i] - bins.iter().map(|bin| bin[i]).sum::<f64>()));
        Self(
            bins.iter()
                .map(|[sum, squares]| [sum / events, squares.max(0.0) / (events * events)])
                .collect(),
        )
    }

    pub(super) fn of(prediction: &Prediction, observable: Observable) -> Result<Self> {
        let bins = prediction.histogram(observable).context("a histogram is missing")?.bins();
        let (bins, total) =
            (bins.iter().map(|bin| [bin.sumw(), bin.sumw2()]).collect(), prediction.weights());
        Ok(Self::new(bins, [total.sumw(), total.sumw2()], total.entries() as f64))
    }

    /// χ² against another histogram, and the number of pooled bins.
    fn chi_squared(&self, other: &Self) -> (f64, usize) {
        let is_enough = |[sum, squares]: [f64; 2]| sum * sum > MIN_ENTRIES * squares;
        let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let (mut pooled, mut open) = (Vec::new(), [[0.0; 2]; 2]);
        for (&ours, &theirs) in self.0.iter().zip(&other.0) {
            open = [add(open[0], ours), add(open[1], theirs)];
            if open.into_iter().all(is_enough) {
                pooled.push(std::mem::take(&mut open));
            }
        }
        let last = pooled.pop().unwrap_or_default();
        pooled.push([add(last[0], open[0]), add(last[1], open[1])]);
        (pooled.iter().map(|[a, b]| (a[0] - b[0]).powi(2) / (a[1] + b[1])).sum(), pooled.len())
    }
}

pub(super) fn exact(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

fn tail(chi_squared: f64, freedom: usize) -> f64 {
    ChiSquared::new(freedom as f64)
        .ok()
        .filter(|_| chi_squared.is_finite())
        .map_or(0.0, |law| law.sf(chi_squared))
}

fn compare(found: Estimate, expected: Estimate) -> (f64, String) {
    // The floor is for numbers that have no statistical error at all.
    let error =
        found.error.hypot(expected.error).max(1e-12 * expected.value.abs()).max(f64::MIN_POSITIVE);
    let p = tail(((found.value - expected.value) / error).powi(2), 1);
    (
        p,
        format!(
            "{:.6} ± {:.6} against {:.6} ± {:.6}, p = {p:.2e}",
            found.value, found.error, expected.value, expected.error
        ),
    )
}

pub(super) struct Ledger {
    pub(super) is_quick: bool,
    passed: usize,
    failed: usize,
    seed: u64,
}

impl Ledger {
    pub(super) fn new(is_quick: bool) -> Self {
        Self { is_quick, passed: 0, failed: 0, seed: 0 }
    }

    /// The events and the seed of the next run. Seeds count up, so that all runs are independent.
    pub(super) fn next_run(&mut self, events: u64) -> (u64, u64) {
        self.seed += 1;
        (if self.is_quick { events / 10 } else { events }, self.seed)
    }

    pub(super) fn generate(&mut self, card: &Card, events: u64) -> Result<Results> {
        let (events, seed) = self.next_run(events);
        tools::generate(card, events, seed)
    }

    pub(super) fn record(&mut self, passes: bool, what: &str, detail: &str) {
        *(if passes { &mut self.passed } else { &mut self.failed }) += 1;
        println!("  {} {what:<46} {detail}", if passes { "ok  " } else { "FAIL" });
    }

    pub(super) fn agree(&mut self, what: &str, found: Estimate, expected: Estimate) {
        let (p, detail) = compare(found, expected);
        self.record(p > AGREEMENT, what, &detail);
    }

    /// Checks that some independent pairs, taken together, do not agree.
    pub(super) fn differ(&mut self, what: &str, pairs: &[(Estimate, Estimate)]) {
        let chi_squared: f64 =
            pairs.iter().map(|(a, b)| ((a.value - b.value) / a.error.hypot(b.error)).powi(2)).sum();
        let values: Vec<String> = pairs
            .iter()
            .map(|(a, b)| format!("{:.3} ± {:.3} against {:.3}", a.value, a.error, b.value))
            .collect();
        let p = tail(chi_squared, pairs.len());
        self.record(
            p < AGREEMENT && chi_squared.is_finite(),
            &format!("{what} differs"),
            &format!("{}, p = {p:.2e}", values.join("; ")),
        );
    }

    pub(super) fn within(&mut self, what: &str, found: Estimate, expected: f64, tolerance: f64) {
        let off = found.value / expected - 1.0;
        let detail = format!(
            "{:.6} ± {:.6} against {expected:.6}, off by {:+.3}% of {}% allowed",
            found.value,
            found.error,
            100.0 * off,
            100.0 * tolerance
        );
        self.record(off.abs() < tolerance, what, &detail);
    }

    pub(super) fn same_shape(&mut self, what: &str, found: &Binned, expected: &Binned) {
        let (chi_squared, bins) = found.chi_squared(expected);
        let p = tail(chi_squared, (bins - 1).max(1));
        self.record(
            p > AGREEMENT && found.0.len() == expected.0.len(),
            what,
            &format!("χ² = {chi_squared:.1} in {bins} bins, p = {p:.2e}"),
        );
    }

    /// Compares the cross sections and three histograms of two independent predictions.
    pub(super) fn same_prediction(
        &mut self,
        what: &str,
        found: &Prediction,
        expected: &Prediction,
    ) -> Result<()> {
        self.agree(
            &format!("{what}: cross section"),
            found.cross_section(),
            expected.cross_section(),
        );
        for observable in [Observable::Partons, Observable::OneMinusThrust, Observable::Log10Y34] {
            self.same_shape(
                &format!("{what}: {}", observable.name()),
                &Binned::of(found, observable)?,
                &Binned::of(expected, observable)?,
            );
        }
        Ok(())
    }

    pub(super) fn close(self) -> Result<()> {
        println!("\nvalidation: {} passed, {} failed", self.passed, self.failed);
        ensure!(self.failed == 0 && self.passed > 0, "the validation failed");
        Ok(())
    }
}

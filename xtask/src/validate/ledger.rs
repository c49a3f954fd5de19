//! The count of the comparisons that passed, failed or were skipped.

use anyhow::{Result, ensure};
use generator::{Card, Prediction, Results};
use observables::{Estimate, Observable};

use super::binned::Binned;
use super::comparison::{self, Size, Verdict};
use crate::tools;

#[derive(Default)]
pub(super) struct Ledger {
    pub(super) is_quick: bool,
    passed: usize,
    failed: usize,
    skipped: usize,
    seed: u64,
}

impl Ledger {
    pub(super) fn new(is_quick: bool) -> Self {
        Self { is_quick, ..Self::default() }
    }

    /// Gives a group seeds of its own, so that it has the same results alone as among the others.
    pub(super) fn start_group(&mut self, number: u64) {
        self.seed = 10_000 * number;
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

    /// All the settings, or in the quick form those at the places that it `keeps`. Each of the others
    /// counts as skipped.
    pub(super) fn settings<T>(
        &mut self,
        what: &str,
        all: impl IntoIterator<Item = T>,
        keeps: impl Fn(usize) -> bool,
    ) -> Vec<T> {
        let (kept, others): (Vec<_>, Vec<_>) =
            all.into_iter().enumerate().partition(|&(place, _)| !self.is_quick || keeps(place));
        if !others.is_empty() {
            self.skipped += others.len();
            println!("  skip {what:<46} {} settings, to save time", others.len());
        }
        kept.into_iter().map(|(_, setting)| setting).collect()
    }

    pub(super) fn skip(&mut self, what: &str, reason: &str) {
        self.skipped += 1;
        println!("  skip {what:<46} {reason}");
    }

    /// A check that has no statistical error.
    pub(super) fn record(&mut self, passes: bool, what: &str, detail: &str) {
        *(if passes { &mut self.passed } else { &mut self.failed }) += 1;
        println!("  {} {what:<46} {detail}", if passes { "ok  " } else { "FAIL" });
    }

    /// The full form must have enough events for every comparison.
    fn expect(&mut self, wanted: Verdict, what: &str, (verdict, detail): (Verdict, String)) {
        match verdict {
            Verdict::TooNoisy if self.is_quick => self.skip(what, &format!("too noisy: {detail}")),
            Verdict::TooNoisy => self.record(false, what, &format!("too noisy: {detail}")),
            _ => self.record(verdict == wanted, what, &detail),
        }
    }

    /// Checks that two numbers are equal, precisely enough to see a `fault` of this size.
    pub(super) fn agree(&mut self, what: &str, found: Estimate, expected: Estimate, fault: Size) {
        self.expect(Verdict::Agree, what, comparison::equal(&[(found, expected)], fault));
    }

    pub(super) fn within(&mut self, what: &str, found: Estimate, expected: Estimate, limit: Size) {
        self.expect(Verdict::Agree, what, comparison::close(found, expected, limit));
    }

    /// Checks that [`within`](Self::within) would fail.
    pub(super) fn beyond(&mut self, what: &str, found: Estimate, expected: Estimate, limit: Size) {
        let outcome = comparison::close(found, expected, limit);
        self.expect(Verdict::Differ, &format!("{what} fails"), outcome);
    }

    /// Checks that some independent pairs, taken together, do not agree. Only errors that would
    /// show the `least` difference can say that they do.
    pub(super) fn differ(&mut self, what: &str, pairs: &[(Estimate, Estimate)], least: Size) {
        let outcome = comparison::equal(pairs, least);
        self.expect(Verdict::Differ, &format!("{what} differs"), outcome);
    }

    /// Checks that two histograms are equal, precisely enough to see their bins change by the part
    /// `fault`.
    pub(super) fn same_shape(&mut self, what: &str, found: &Binned, expected: &Binned, fault: f64) {
        self.expect(Verdict::Agree, what, comparison::equal_bins(found, expected, fault));
    }

    /// Compares the cross sections and three histograms of two independent predictions. A fault
    /// would change the cross section and the bins by these parts.
    pub(super) fn same_prediction(
        &mut self,
        what: &str,
        [found, expected]: [&Prediction; 2],
        [of_total, of_bins]: [f64; 2],
    ) -> Result<()> {
        self.agree(
            &format!("{what}: cross section"),
            found.cross_section(),
            expected.cross_section(),
            Size::Relative(of_total),
        );
        for observable in [Observable::Partons, Observable::OneMinusThrust, Observable::Log10Y34] {
            self.same_shape(
                &format!("{what}: {}", observable.name()),
                &Binned::of(found, observable)?,
                &Binned::of(expected, observable)?,
                of_bins,
            );
        }
        Ok(())
    }

    fn summary(&self) -> String {
        format!("{} passed, {} failed, {} skipped", self.passed, self.failed, self.skipped)
    }

    pub(super) fn close(self) -> Result<()> {
        println!("\nvalidation: {}", self.summary());
        ensure!(self.failed == 0, "the validation failed");
        ensure!(self.passed > 0, "the validation showed nothing");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::comparison::exact;
    use super::*;

    const TENTH: Size = Size::Relative(0.1);

    #[test]
    fn noise_is_skipped_in_the_quick_form_and_fails_the_full_one() {
        for (is_quick, summary) in
            [(true, "1 passed, 0 failed, 4 skipped"), (false, "1 passed, 4 failed, 0 skipped")]
        {
            let (mut ledger, noisy) = (Ledger::new(is_quick), Estimate { value: 1.0, error: 0.5 });
            ledger.agree("precise", exact(1.0), exact(1.0), TENTH);
            ledger.agree("noisy", noisy, exact(1.0), TENTH);
            ledger.within("noisy", noisy, exact(1.0), TENTH);
            ledger.beyond("noisy", noisy, exact(2.0), TENTH);
            ledger.differ("noisy", &[(noisy, exact(2.0))], TENTH);
            assert_eq!(ledger.summary(), summary);
            assert_eq!(ledger.close().is_ok(), is_quick);
        }
    }

    #[test]
    fn a_difference_fails_the_quick_form_however_noisy() {
        let (mut ledger, far) = (Ledger::new(true), Estimate { value: 5.0, error: 0.5 });
        ledger.agree("far", far, exact(1.0), TENTH);
        ledger.within("far", far, exact(1.0), TENTH);
        ledger.beyond("far", far, exact(1.0), TENTH);
        ledger.differ("far", &[(far, exact(1.0))], TENTH);
        assert_eq!(ledger.summary(), "2 passed, 2 failed, 0 skipped");
        assert!(ledger.close().is_err());
    }

    #[test]
    fn what_must_differ_fails_if_it_is_equal_or_no_number() {
        let mut ledger = Ledger::new(true);
        for value in [1.0, f64::NAN] {
            ledger.beyond("spoilt", exact(value), exact(1.0), TENTH);
            ledger.differ("spoilt", &[(exact(value), exact(1.0))], TENTH);
        }
        assert_eq!(ledger.summary(), "0 passed, 4 failed, 0 skipped");
    }

    #[test]
    fn settings_that_are_left_out_count_and_show_nothing() {
        let (mut quick, mut full) = (Ledger::new(true), Ledger::new(false));
        assert_eq!(quick.settings("some", 5..10, |place| place % 4 == 0), [5, 9]);
        assert_eq!(full.settings("some", 5..10, |_| false).len(), 5);
        assert_eq!(quick.summary(), "0 passed, 0 failed, 3 skipped");
        assert_eq!(full.summary(), "0 passed, 0 failed, 0 skipped");
        assert!(quick.close().is_err());
    }
}

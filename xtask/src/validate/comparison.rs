//! Whether two results agree, differ, or are too noisy to tell.

use std::fmt;

use observables::Estimate;
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::binned::Binned;

/// Two things differ if a difference as large as theirs is less likely than this.
const AGREEMENT: f64 = 1e-4;
/// A fault is seen if it is this many standard errors. Then it fails 87% of the comparisons.
const SEEN: f64 = 5.0;
/// A tolerance is tested if it is this many standard errors.
const TESTED: f64 = 3.0;

/// The size of a fault or of a tolerance.
#[derive(Clone, Copy)]
pub(super) enum Size {
    /// As a part of the expected value.
    Relative(f64),
    Absolute(f64),
}

/// C_F in place of C_A/2: the least that a wrong colour factor does to a rate.
pub(super) const COLOUR_FACTOR: f64 = 1.0 / 9.0;

impl Size {
    fn at(self, expected: Estimate) -> f64 {
        match self {
            Self::Relative(part) => part * expected.value.abs(),
            Self::Absolute(size) => size,
        }
    }

    /// A difference, in the unit of this size.
    fn like(self, difference: f64, expected: Estimate) -> Self {
        match self {
            Self::Relative(_) => Self::Relative(difference / expected.value.abs()),
            Self::Absolute(_) => Self::Absolute(difference),
        }
    }

    /// Whether a fault of this size would show in a comparison of these two.
    pub(super) fn is_seen(self, found: Estimate, expected: Estimate) -> bool {
        SEEN * error(found, expected) <= self.at(expected)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Relative(part) => write!(out, "{:.3}%", 100.0 * part),
            Self::Absolute(size) => write!(out, "{size:.5}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Agree,
    Differ,
    TooNoisy,
    /// A result or its error is no number.
    Invalid,
}

impl Verdict {
    fn new(chi_squared: f64, differ: bool, is_resolved: bool) -> Self {
        match (differ, is_resolved) {
            _ if chi_squared.is_nan() => Self::Invalid,
            (true, _) => Self::Differ,
            (false, true) => Self::Agree,
            (false, false) => Self::TooNoisy,
        }
    }
}

pub(super) fn exact(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

/// That of the difference. The floor is for numbers that have no statistical error at all.
fn error(found: Estimate, expected: Estimate) -> f64 {
    let (error, floor) = (found.error.hypot(expected.error), 1e-12 * expected.value.abs());
    error + floor + f64::MIN_POSITIVE
}

fn chi_squared(found: Estimate, expected: Estimate) -> f64 {
    ((found.value - expected.value) / error(found, expected)).powi(2)
}

/// The chance of a χ² at least this large.
fn chance(chi_squared: f64, freedom: usize) -> f64 {
    let law = ChiSquared::new(freedom as f64).ok().filter(|_| chi_squared.is_finite());
    law.map_or(0.0, |law| law.sf(chi_squared))
}

fn both(found: Estimate, expected: Estimate) -> String {
    let [found, expected] =
        [found, expected].map(|it| format!("{:.6} ± {:.6}", it.value, it.error));
    format!("{found} against {expected}")
}

/// Independent pairs of numbers that must be equal, and that a `fault` would make unequal.
pub(super) fn equal(pairs: &[(Estimate, Estimate)], fault: Size) -> (Verdict, String) {
    let sum = pairs.iter().map(|&(found, expected)| chi_squared(found, expected)).sum();
    let p = chance(sum, pairs.len());
    let is_seen = pairs.iter().all(|&(found, expected)| fault.is_seen(found, expected));
    let describe = |&(found, expected): &(Estimate, Estimate)| {
        let least = fault.like(SEEN * error(found, expected), expected);
        format!("{}, sees {least}", both(found, expected))
    };
    let pairs = pairs.iter().map(describe).collect::<Vec<_>>().join("; ");
    (Verdict::new(sum, p < AGREEMENT, is_seen), format!("{pairs} for {fault}, p = {p:.2e}"))
}

/// Two numbers that need only be close. Noise neither passes nor fails this.
pub(super) fn close(found: Estimate, expected: Estimate, tolerance: Size) -> (Verdict, String) {
    let (off, allowed) = (found.value - expected.value, tolerance.at(expected));
    let (is_inside, chi_squared) = (off.abs() < allowed, chi_squared(found, expected));
    let differ = !is_inside && chance(chi_squared, 1) < AGREEMENT;
    let off = tolerance.like(off, expected);
    (
        Verdict::new(chi_squared, differ, is_inside && TESTED * error(found, expected) <= allowed),
        format!("{}, off by {off} of {tolerance} allowed", both(found, expected)),
    )
}

/// Two histograms that must be equal. The `fault` changes each bin by this part of it, but for the
/// most precise one, which may just hold the rest of the events.
pub(super) fn equal_bins(found: &Binned, expected: &Binned, fault: f64) -> (Verdict, String) {
    let Some(bins) = found.pooled(expected) else {
        return (Verdict::Invalid, "the numbers of bins differ".into());
    };
    let sum: f64 = bins.iter().map(|&[found, expected]| chi_squared(found, expected)).sum();
    let freedom = (bins.len() - 1).max(1);
    let p = chance(sum, freedom);

    let entries = bins.iter().map(|&[found, it]| (it.value / error(found, it)).powi(2));
    let entries = entries.clone().sum::<f64>() - entries.fold(0.0, f64::max);
    let least = Size::Relative((seen_excess(freedom) / entries).sqrt());
    (
        Verdict::new(sum, p < AGREEMENT, fault * fault * entries >= seen_excess(freedom)),
        format!(
            "χ² = {sum:.1} in {} bins, sees {least} for {}, p = {p:.2e}",
            bins.len(),
            Size::Relative(fault)
        ),
    )
}

/// What a fault must add to χ² to be seen as often as in one number, or more: the root of χ² scatters
/// by at most 1 about the root of the added amount and the other degrees of freedom.
fn seen_excess(freedom: usize) -> f64 {
    let limit = |freedom: f64| {
        ChiSquared::new(freedom).map_or(f64::NAN, |law| law.inverse_cdf(1.0 - AGREEMENT).sqrt())
    };
    (limit(freedom as f64) - limit(1.0) + SEEN).powi(2) - (freedom - 1) as f64
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::Size::{Absolute, Relative};
    use super::Verdict::{Agree, Differ, Invalid, TooNoisy};
    use super::*;

    fn measured(value: f64, error: f64) -> Estimate {
        Estimate { value, error }
    }

    #[test]
    fn numbers_agree_only_if_the_fault_would_show() {
        for (found, expected, verdict) in [
            (measured(-10.7, 0.19), exact(-10.0), Agree),
            (measured(10.8, 0.19), exact(10.0), Differ),
            (measured(10.0, 0.21), exact(10.0), TooNoisy),
            (measured(10.0, 0.15), measured(10.0, 0.15), TooNoisy),
            (measured(30.0, 3.0), exact(10.0), Differ),
            (exact(10.0), exact(10.0), Agree),
            (measured(0.0, 0.0), exact(10.0), Differ),
            (measured(10.0, f64::INFINITY), exact(10.0), TooNoisy),
            (measured(10.0, f64::NAN), exact(10.0), Invalid),
            (exact(f64::NAN), exact(10.0), Invalid),
        ] {
            for fault in [Relative(0.1), Absolute(1.0)] {
                assert_eq!(equal(&[(found, expected)], fault).0, verdict, "{found:?}");
            }
        }
    }

    #[test]
    fn noise_neither_passes_nor_fails_a_tolerance() {
        for (found, verdict) in [
            (measured(10.9, 0.01), Agree),
            (measured(8.9, 0.01), Differ),
            (measured(10.0, 0.4), TooNoisy),
            (measured(11.1, 0.3), TooNoisy),
            (measured(12.0, 0.4), Differ),
            (exact(f64::NAN), Invalid),
        ] {
            assert_eq!(close(found, exact(10.0), Relative(0.1)).0, verdict, "{found:?}");
        }
    }

    /// Events in twenty bins, of which the odd ones are too full and the others too empty.
    fn sample(events: u32, fault: f64, rng: &mut ChaCha8Rng) -> Binned {
        let mut bins = vec![[0.0; 2]; 20];
        for _ in 0..events {
            let bin = 2 * rng.random_range(0..10) + usize::from(rng.random_bool(0.5 + 0.5 * fault));
            bins[bin] = bins[bin].map(|sum| sum + 1.0);
        }
        Binned::new(bins, [f64::from(events); 2], f64::from(events))
    }

    #[test]
    fn histograms_that_can_agree_show_their_fault() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut count = |events, fault, verdict| {
            let once = |_: &u32| {
                let pair = [fault, 0.0].map(|fault| sample(events, fault, &mut rng));
                equal_bins(&pair[0], &pair[1], 0.1).0 == verdict
            };
            (0..100).filter(once).count()
        };
        assert_eq!(count(9000, 0.0, TooNoisy), 100);
        assert_eq!(count(12_000, 0.0, Agree), 100);
        assert!(count(12_000, 0.1, Differ) >= 87);
    }

    #[test]
    fn rounding_makes_no_bin() {
        let histogram = |rounding| Binned::new(vec![[1e6; 2]; 2], [2e6 + rounding, 2e6], 2e6);
        assert_eq!(equal_bins(&histogram(1e-9), &histogram(-1e-9), 0.1).0, Agree);
    }

    #[test]
    fn one_full_bin_shows_no_shape() {
        let histogram = |bins| Binned::new(bins, [1e9; 2], 1e9);
        let [one, two] = [vec![[1e9; 2]], vec![[1e9; 2], [0.0; 2]]].map(histogram);
        assert_eq!(equal_bins(&two, &two, 0.1).0, TooNoisy);
        assert_eq!(equal_bins(&one, &two, 0.1).0, Invalid);
    }
}

//! The logarithms of the inner loop, and its choices.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// The natural logarithm of a positive, normal number, to 1e-13.
///
/// Without the special cases of a library's, it compiles to a few vector instructions.
#[inline(always)]
pub(crate) fn ln(value: f64) -> f64 {
    /// An integer in the last bits of this number can be read off by subtracting it.
    const TWO_TO_52: f64 = 4_503_599_627_370_496.0;
    let (one, lowest) = (1.0_f64.to_bits(), FRAC_1_SQRT_2.to_bits());
    // The value is 2ᵏ m with m between √½ and √2, and ln m = 2 artanh((m − 1)/(m + 1)).
    let biased = value.to_bits().wrapping_add(one - lowest);
    let m = f64::from_bits((biased & ((1 << 52) - 1)) + lowest);
    let k = f64::from_bits(biased >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let z = (m - 1.0) / (m + 1.0);
    let x = z * z;
    let pair = |n: f64| 2.0 / n + 2.0 / (n + 2.0) * x;
    let series =
        (pair(1.0) + x * x * pair(5.0)) + (x * x) * (x * x) * (pair(9.0) + x * x * pair(13.0));
    k * LN_2 + z * series
}

/// The natural logarithm of a positive, normal number, plus up to 0.06.
///
/// A number's bits, read as an integer, are the binary logarithm joined by straight lines.
#[inline(always)]
pub(crate) fn just_above_ln(value: f64) -> f64 {
    let steps = value.to_bits().cast_signed() - 1.0_f64.to_bits().cast_signed();
    steps as f64 * (LN_2 * f64::EPSILON) + 0.0597
}

/// `a` if a condition holds and otherwise `b`, without a branch, which would be a toss-up.
#[inline(always)]
pub(crate) fn choose(condition: bool, a: f64, b: f64) -> f64 {
    f64::from_bits(std::hint::select_unpredictable(condition, a.to_bits(), b.to_bits()))
}

#[test]
fn the_logarithms_agree_with_the_standard_library() {
    for step in -30_000..30_000 {
        let value = (1e-3 * f64::from(step)).exp();
        let values = [value, 1.0 / value, 1e-20 * value, 1e20 * value];
        assert!(values.iter().all(|&value| (ln(value) - value.ln()).abs() < 1e-13));
        assert!(values.iter().all(|&it| (0.0..0.06).contains(&(just_above_ln(it) - it.ln()))));
    }
}

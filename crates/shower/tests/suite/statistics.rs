//! Means, and whether two of them agree.

/// The mean of some values, and its variance.
pub(crate) fn mean(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let [n, sum, squares] =
        values.fold([0.0; 3], |[n, sum, squares], x| [n + 1.0, sum + x, squares + x * x]);
    (sum / n, (squares / n - (sum / n).powi(2)) / n)
}

pub(crate) fn assert_agree(found: (f64, f64), expected: (f64, f64)) {
    assert!(
        (found.0 - expected.0).abs() <= 4.0 * (found.1 + expected.1).sqrt(),
        "{found:?} and {expected:?}"
    );
}

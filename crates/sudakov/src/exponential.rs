//! Two exponentials at once.

use std::array::from_fn;
use std::f64::consts::{LN_2, LOG2_E};

/// e⁻ˣ for x from 0 to 700, to 1e-13.
///
/// Without the special cases of a library's it compiles to a few vector instructions, and spares
/// the shower's inner loop two calls.
#[inline(always)]
pub(crate) fn decay(values: [f64; 2]) -> [f64; 2] {
    /// Adding this rounds to an integer, and leaves that and an exponent's bias in the last bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    // Each result is 2ᵏ eʳ, with r within half of ln 2.
    let values = values.map(|x| if x < 700.0 { x } else { 700.0 });
    let rounded = values.map(|x| ROUNDER - x * LOG2_E);
    let r: [f64; 2] = from_fn(|i| (ROUNDER - rounded[i]) * LN_2 - values[i]);
    from_fn(|i| {
        let (r, r2) = (r[i], r[i] * r[i]);
        let pair = |n: f64, factorial: f64| 1.0 / factorial + r * (1.0 / (factorial * (n + 1.0)));
        let [low, middle, high] = [
            pair(0.0, 1.0) + r2 * pair(2.0, 2.0),
            pair(4.0, 24.0) + r2 * pair(6.0, 720.0),
            pair(8.0, 40_320.0) + r2 * pair(10.0, 3_628_800.0),
        ];
        let r4 = r2 * r2;
        (low + r4 * middle + (r4 * r4) * high) * f64::from_bits(rounded[i].to_bits() << 52)
    })
}

#[test]
fn it_agrees_with_the_standard_library() {
    for step in 0..70_000 {
        let values = [1e-2 * f64::from(step), 1e-5 * f64::from(step)];
        assert!(
            decay(values).iter().zip(values).all(|(ours, x)| (ours * x.exp() - 1.0).abs() < 1e-13)
        );
    }
}

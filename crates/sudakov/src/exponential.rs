//! The exponential function of the shower's inner loop.

use std::f64::consts::{LN_2, LOG2_E};

/// eˣ for x within ±700, to 1e-13.
///
/// Without the special cases of a library's, it compiles to a few vector instructions.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    /// Adding this rounds to an integer, and leaves that and an exponent's bias in the last bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    // The result is 2ᵏ eʳ, with r within half of ln 2.
    let x = if x > -700.0 { x } else { -700.0 };
    let x = if x < 700.0 { x } else { 700.0 };
    let rounded = ROUNDER + x * LOG2_E;
    let r = (ROUNDER - rounded) * LN_2 + x;
    let (r2, r4) = (r * r, (r * r) * (r * r));
    let pair = |n: f64, factorial: f64| 1.0 / factorial + r * (1.0 / (factorial * (n + 1.0)));
    let [low, middle, high] = [
        pair(0.0, 1.0) + r2 * pair(2.0, 2.0),
        pair(4.0, 24.0) + r2 * pair(6.0, 720.0),
        pair(8.0, 40_320.0) + r2 * pair(10.0, 3_628_800.0),
    ];
    (low + r4 * middle + (r4 * r4) * high) * f64::from_bits(rounded.to_bits() << 52)
}

#[test]
fn it_agrees_with_the_standard_library() {
    for step in -70_000..70_000 {
        for x in [1e-2 * f64::from(step), 1e-5 * f64::from(step)] {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-13);
        }
    }
}

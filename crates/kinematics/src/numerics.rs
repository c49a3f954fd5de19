//! Functions of floats for inner loops. They leave out the special cases of the standard library's,
//! so that a loop over them compiles to vector instructions.

use std::f64::consts::{LN_2, LOG2_E};

/// The larger of two numbers, or `b` if either is not a number. Unlike `f64::max`, this is one
/// instruction.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The smaller of two numbers, or `b` if either is not a number.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// eˣ with a relative error below 1e-13. Beyond ±700, x is taken to be ±700.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    /// Adding this rounds to an integer, and leaves that and an exponent's bias in the last bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    // The result is 2ᵏ eʳ, with r within half of ln 2.
    let x = smaller(larger(x, -700.0), 700.0);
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
fn the_exponential_agrees_with_the_standard_library() {
    for step in -70_000..70_000 {
        for x in [1e-2 * f64::from(step), 1e-5 * f64::from(step)] {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-13);
        }
    }
}

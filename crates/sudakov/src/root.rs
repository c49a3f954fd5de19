//! Root finding.

/// Newton's method doubles the digits, so after a step this small the next would be rounding.
const LAST_STEP: f64 = 1e-7;
const MAX_STEPS: usize = 60;

/// The root of a rising function, which gives its value and its slope, between two bounds.
///
/// Newton's method starts this `part` of the way between them, and bisects if it would leave them.
#[inline]
pub(crate) fn solve(
    function: impl Fn(f64) -> (f64, f64),
    [mut low, mut high]: [f64; 2],
    part: f64,
) -> f64 {
    let (mut x, tolerance) = (low + part * (high - low), LAST_STEP * (high - low));
    for _ in 0..MAX_STEPS {
        let (value, slope) = function(x);
        if value < 0.0 {
            low = x;
        } else {
            high = x;
        }
        let next = x - value / slope;
        if !(low..=high).contains(&next) {
            x = 0.5 * (low + high);
        } else if (next - x).abs() < tolerance {
            return next;
        } else {
            x = next;
        }
    }
    x
}

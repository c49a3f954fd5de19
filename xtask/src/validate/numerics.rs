//! Small formulas that several checks need.

use kinematics::FourMomentum;

/// The nodes and widths of the midpoint rule.
pub(super) fn midpoints(low: f64, high: f64, count: u32) -> impl Iterator<Item = (f64, f64)> {
    let width = (high - low) / f64::from(count);
    (0..count).map(move |node| (low + width * (f64::from(node) + 0.5), width))
}

/// The momentum transverse to the beams.
pub(super) fn pt(p: FourMomentum) -> f64 {
    p.px.hypot(p.py)
}

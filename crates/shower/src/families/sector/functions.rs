//! How a sector function is shared between the antenna's own trials and those on its poles.

use antenna::sector;
use phasespace::Invariants;

/// The u from which on the [collinear term](sector::collinear_term) of the end B is tried on its pole.
/// Below it, the term fits into the room that the global function leaves under the eikonal.
pub(super) const POLE_START: f64 = 0.4;

/// Whether the collinear terms of the ends A and B are left to the antenna's own trials at a point.
#[inline(always)]
pub(crate) fn is_below_poles(Invariants { u, v }: Invariants) -> [bool; 2] {
    [v <= POLE_START, u <= POLE_START]
}

/// A smooth function above the collinear term of the end B, for u up to [`POLE_START`].
pub(crate) fn bound_below_pole(Invariants { u, v }: Invariants) -> f64 {
    let shape = |u: f64| u * (1.0 - u).powi(3);
    sector::collinear_term(Invariants::new(POLE_START, v)) * shape(u) / shape(POLE_START)
}

#[test]
fn the_smooth_function_is_a_bound() {
    for step in 1..=400 {
        let point = Invariants::new(POLE_START * f64::from(step) / 400.0, 0.1);
        assert!(sector::collinear_term(point) <= (1.0 + 1e-12) * bound_below_pole(point));
    }
}

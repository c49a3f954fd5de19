//! What a sector shower adds to the antenna functions.
//!
//! There, one antenna carries the whole collinear limit of a gluon at its end, which a global shower
//! shares between the gluon's two antennae.

use phasespace::Invariants;

/// The factor on f for a gluon's splitting.
#[doc(hidden)]
pub const SPLITTING_FACTOR: f64 = 2.0;

/// What an emission's f gains if the end B is a gluon. For A it is the mirror image.
#[inline]
#[doc(hidden)]
pub fn collinear_term(Invariants { u, v }: Invariants) -> f64 {
    u * (2.0 + (1.0 - u) * (1.0 - u)) / ((1.0 - u) * v)
}

/// The sum of that over those of the ends A and B that are `whole`: gluons that have another antenna
/// to take over from.
#[inline]
#[doc(hidden)]
pub fn collinear_terms(whole: [bool; 2], point: Invariants) -> f64 {
    f64::from(whole[0]) * collinear_term(point.mirrored())
        + f64::from(whole[1]) * collinear_term(point)
}

#[test]
fn one_antenna_has_the_whole_splitting_kernel() {
    let gg = crate::Emission::standard(crate::Kind::GluonGluon);
    for z in [0.01, 0.3, 0.5, 0.9] {
        let kernel = 2.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        let near_b = Invariants::new(z, 1e-10);
        for (whole, point) in [([false, true], near_b), ([true, false], near_b.mirrored())] {
            let f = gg.value(point) + collinear_terms(whole, point);
            assert!((1e-10 * f / kernel - 1.0).abs() < 1e-7);
        }
    }
}

//! What a sector shower adds to the antenna functions.
//!
//! There, one antenna carries the whole collinear limit of a gluon at its end, which a global shower
//! shares between the gluon's two antennae.
//!
//! ```
//! use antenna::{Emission, Kind, sector};
//! use phasespace::Invariants;
//!
//! // Where r is collinear to b and takes half of their momentum, v f is the whole kernel.
//! let (gg, point) = (Emission::standard(Kind::GluonGluon), Invariants::new(0.5, 1e-9));
//! let f = gg.value(point) + sector::collinear_terms(gg.kind().gluon_ends(), point);
//! assert!((point.v * f - 4.5).abs() < 1e-6);
//! ```

use phasespace::Invariants;

/// The factor on f for a gluon's splitting, since one antenna makes all of it.
pub const SPLITTING_FACTOR: f64 = 2.0;

/// G(u, v) = [2u/(1 − u) + u (1 − u)]/v, which an emission's f gains if the end B is a gluon.
/// For the end A it is the mirror image.
#[inline]
pub fn collinear_term(Invariants { u, v }: Invariants) -> f64 {
    u * (2.0 + (1.0 - u) * (1.0 - u)) / ((1.0 - u) * v)
}

/// All that an emission's f gains, if the ends A and B are or are not gluons.
#[inline]
pub fn collinear_terms([a, b]: [bool; 2], point: Invariants) -> f64 {
    f64::from(a) * collinear_term(point.mirrored()) + f64::from(b) * collinear_term(point)
}

#[test]
fn one_antenna_has_the_whole_splitting_kernel() {
    let gg = crate::Emission::standard(crate::Kind::GluonGluon);
    for z in [0.01, 0.3, 0.5, 0.9] {
        let kernel = 2.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        let near_b = Invariants::new(z, 1e-10);
        for (gluon_ends, point) in [([false, true], near_b), ([true, false], near_b.mirrored())] {
            let f = gg.value(point) + collinear_terms(gluon_ends, point);
            assert!((1e-10 * f / kernel - 1.0).abs() < 1e-7);
        }
    }
}

//! The functions f of antennae whose end A comes in, or is a resonance that decays.
//!
//! Here u = 2 pa·pr/S and v = 2 pr·pb/S, with the S of each family's map, and z = s/S. Helicities
//! are summed, and averaged for the parents. `gluons` says which of A and B are gluons, and `mass2`
//! is a squared mass over S.

use phasespace::Invariants;

use crate::emission::check_range;
use crate::{AntennaError, FiniteTerms, maximum};

/// Finite terms F for one of these emissions, whose function becomes f (1 + u v F/2).
///
/// That adds F to f for a soft gluon, and changes no soft or collinear limit. Away from those it also
/// scales an incoming gluon's pole at small z. As a factor it vanishes with f, in a dead cone for one,
/// so that weights can take one choice of F to any other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Finite(FiniteTerms);

impl Finite {
    /// These finite terms.
    ///
    /// # Errors
    /// If they make the function negative anywhere in the unit square, or a coefficient is out of range.
    pub fn new(terms: FiniteTerms) -> Result<Self, AntennaError> {
        check_range(terms)?;
        let finite = Self(terms);
        let (depth, place) = maximum_on_square(|point| -finite.factor(point));
        if depth > 1e-12 {
            Err(AntennaError::Negative { value: -depth, place })
        } else {
            Ok(finite)
        }
    }

    /// The factor on f.
    #[inline]
    pub fn factor(&self, point: Invariants) -> f64 {
        1.0 + 0.5 * point.u * point.v * self.0.value(point)
    }

    /// The most that this factor times a smooth function `shape` reaches in the unit square.
    pub fn largest_factor(&self, shape: impl Fn(Invariants) -> f64) -> f64 {
        maximum_on_square(|point| shape(point) * self.factor(point)).0
    }
}

fn maximum_on_square(function: impl Fn(Invariants) -> f64) -> (f64, Invariants) {
    let reflected = |Invariants { u, v }| Invariants::new(1.0 - u, 1.0 - v);
    let (lower, upper) = (maximum(&function), maximum(|point| function(reflected(point))));
    if lower.0 >= upper.0 { lower } else { (upper.0, reflected(upper.1)) }
}

/// An emission between two incoming partons, for which z = 1 − u − v.
#[inline]
pub fn initial_initial(gluons: [bool; 2], point: Invariants) -> f64 {
    let (Invariants { u, v }, z) = (point, point.w());
    let (u_bar, v_bar) = (1.0 - u, 1.0 - v);
    let eikonal = |numerator: f64| numerator / (2.0 * u * v);
    match gluons {
        [false, false] => eikonal(1.0 + z * z + u_bar * u_bar + v_bar * v_bar),
        [true, false] => {
            eikonal(1.0 + v_bar * z * z + u_bar * u_bar + v_bar.powi(3)) + small_z(point)
        }
        [false, true] => initial_initial([true, false], point.mirrored()),
        [true, true] => {
            eikonal(1.0 + z.powi(3) + u_bar.powi(3) + v_bar.powi(3))
                + small_z(point)
                + small_z(point.mirrored())
        }
    }
}

/// An emission between an incoming and a final parton, for which z = 1 − v.
#[inline]
pub fn initial_final(gluons: [bool; 2], point: Invariants, mass2_b: f64) -> f64 {
    signed_initial_final(gluons, point, mass2_b).max(0.0)
}

/// An emission between a resonance and one of its decay products, for which z = 1 − v.
#[inline]
pub fn resonance_final(b_is_gluon: bool, point: Invariants, [mass2_a, mass2_b]: [f64; 2]) -> f64 {
    let Invariants { u, v } = point;
    let (u_bar, z) = (1.0 - u, 1.0 - v);
    let shared = if b_is_gluon { u_bar } else { 1.0 };
    let numerator = 1.0 + z * z + shared * (u_bar + (z - u).powi(2)) - 2.0 * v * v;
    let dead_cone = mass2_a * numerator / (2.0 * u * u);
    (signed_initial_final([false, b_is_gluon], point, mass2_b) - dead_cone).max(0.0)
}

/// The final gluon B splits into the quarks r and b of one flavour. Here v is the pair's squared
/// mass over S. Its C is 1.
#[inline]
pub fn final_splitting(Invariants { u, v }: Invariants, mass2: f64) -> f64 {
    (1.0 - v) * (u * u + (1.0 - u).powi(2) + 2.0 * mass2 / v) / (2.0 * v)
}

/// The incoming quark A comes from a gluon. Its C is 1.
#[inline]
pub fn quark_from_gluon(u: f64, z: f64) -> f64 {
    (z * z + (1.0 - z).powi(2)) / u
}

/// The incoming gluon A comes from a quark or antiquark of one flavour. Its C is 8/3.
#[inline]
pub fn gluon_from_quark(u: f64, z: f64) -> f64 {
    (1.0 + (1.0 - z).powi(2)) / (2.0 * u * z)
}

/// Two incoming gluons come from a quark and its antiquark, which also make a gluon. This has no
/// pole, and is one antenna's half of qq̄ → Hg over gg → H, C included.
#[inline]
pub fn gluons_from_quark_pair(point: Invariants) -> f64 {
    32.0 / 9.0 * (point.u * point.u + point.v * point.v) / point.w()
}

/// Mass terms can make this negative near the edge of phase space.
#[inline]
fn signed_initial_final(
    [a_is_gluon, b_is_gluon]: [bool; 2],
    point: Invariants,
    mass2_b: f64,
) -> f64 {
    let Invariants { u, v } = point;
    let (u_bar, z) = (1.0 - u, 1.0 - v);
    let (z_power, pole) = if a_is_gluon { (z.powi(3), small_z(point)) } else { (z * z, 0.0) };
    if b_is_gluon {
        let finite = if a_is_gluon { 3.0 - 2.0 * v } else { (3.0 + 2.0 * u - u * u - v) / 2.0 };
        return (u_bar.powi(3) + z_power + u * (1.0 - 2.0 * u)) / (u * v) + pole + finite;
    }
    let n = 1.0 + z_power;
    let massless = (1.0 + u_bar * u_bar) * n / (2.0 * u * v) + pole;
    if mass2_b == 0.0 {
        return massless;
    }
    massless - mass2_b / (2.0 * v * v) * ((n - 2.0 * u * u) / u_bar + u_bar * n)
}

/// The pole of an incoming gluon that hands on little of its momentum.
#[inline]
fn small_z(Invariants { u, v }: Invariants) -> f64 {
    (1.0 + v.powi(3)) / (u * (1.0 - v))
}

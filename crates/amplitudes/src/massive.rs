//! e⁺e⁻ → QQ̄ and QQ̄g for massive quarks, in closed form. Additive matching asks for them at every
//! point of its sampling. They are tested against the recursion.

use kinematics::{FourMomentum, Parton};
use num_complex::Complex64;

use crate::Squared;
use crate::colour::COLOURS;
use crate::final_state::Pair;
use crate::helicity::beams;

const C_F: f64 = (COLOURS * COLOURS - 1.0) / (2.0 * COLOURS);

/// Summed over the beams' helicities, if there is at most one gluon. `exchange` has the couplings for
/// each hand of the electron and the quark.
pub(crate) fn quarks_and_gluon(
    energy: f64,
    [[ll, lr], [rl, rr]]: [[Complex64; 2]; 2],
    pair: &Pair,
    gluons: &[Parton],
) -> Option<Squared> {
    let ([p, q], m2) = (pair.map(|quark| quark.momentum), pair[0].mass.powi(2));
    let [electron, positron] = beams(energy);
    // `chiral` is for one hand of the quark, and `flipped` for the interference of the two.
    let sum = |chiral: &dyn Fn(FourMomentum, FourMomentum) -> f64, flipped: f64| {
        let sum = (ll.norm_sqr() + rr.norm_sqr()) * chiral(positron, electron)
            + (lr.norm_sqr() + rl.norm_sqr()) * chiral(electron, positron)
            + (ll * lr.conj() + rl * rr.conj()).re * m2 * flipped;
        16.0 * COLOURS * sum
    };
    let full = match *gluons {
        [] => sum(&|a, b| p.dot(a) * q.dot(b), electron.dot(positron)),
        [Parton { momentum: k, .. }] => {
            let (over_p, over_q) = (1.0 / p.dot(k), 1.0 / q.dot(k));
            let current = p * over_p - q * over_q;
            let (pq, at_p, at_q) =
                (p.dot(q) * over_p * over_q, m2 * over_p.powi(2), m2 * over_q.powi(2));
            let eikonal = 2.0 * pq - at_p - at_q;
            let from_p = k * (over_p + pq - at_p) + current;
            let from_q = k * (over_q + pq - at_q) - current;
            let chiral =
                |a, b| (eikonal * p.dot(a) + from_p.dot(a)) * q.dot(b) + p.dot(a) * from_q.dot(b);
            let hard = 2.0 * k.dot(electron) * k.dot(positron) * over_p * over_q;
            C_F * sum(&chiral, eikonal * electron.dot(positron) - hard)
        }
        _ => return None,
    };
    Some(Squared::new(full, 1.0, 1.0))
}

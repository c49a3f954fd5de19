//! The colour sum for two quark pairs, with the interference of identical quarks.

use num_complex::Complex64;

use crate::Squared;
use crate::colour::COLOURS;
use crate::final_state::Pair;
use crate::quark_line::spins;

/// Squares the `amplitudes` of two fermion lines that exchange a gluon, given their spins.
///
/// Such an exchange joins each quark by colour to the other line's antiquark. So the flow of the
/// colour `singlets` belongs to the lines that run across them.
pub(crate) fn square<const N: usize>(
    singlets: [Pair; 2],
    amplitudes: impl Fn([Pair; 2], [[usize; 2]; 2]) -> [Complex64; N],
) -> Squared {
    let [[q1, a1], [q2, a2]] = singlets;
    let flows = [[[q1, a2], [q2, a1]], singlets];
    let has_flavours = flows.map(|lines| {
        lines.iter().all(|[quark, antiquark]| quark.flavour.pdg() == -antiquark.flavour.pdg())
    });
    let of_flow = |flow: usize, line_spins @ [first, second]: [[usize; 2]; 2]| {
        if has_flavours[flow] && spins(&q1).contains(&first) && spins(&q2).contains(&second) {
            amplitudes(flows[flow], line_spins)
        } else {
            [Complex64::ZERO; N]
        }
    };

    let (mut own_flow, mut other_flow, mut interference) = (0.0, 0.0, 0.0);
    for state in 0..16_usize {
        let [s_q1, s_a1, s_q2, s_a2] = [0, 1, 2, 3].map(|bit| state >> bit & 1);
        let across = of_flow(0, [[s_q1, s_a2], [s_q2, s_a1]]);
        let along = of_flow(1, [[s_q1, s_a1], [s_q2, s_a2]]);
        for (x, y) in across.into_iter().zip(along) {
            own_flow += x.norm_sqr();
            other_flow += y.norm_sqr();
            interference += (x * y.conj()).re;
        }
    }
    Squared::new(colour_sum([own_flow, other_flow], interference), own_flow, own_flow + other_flow)
}

/// The `interference` of the two flows has the colour factor −1/N, and a minus sign for exchanging
/// fermions.
pub(crate) fn colour_sum([own_flow, other_flow]: [f64; 2], interference: f64) -> f64 {
    (COLOURS * COLOURS - 1.0) / 4.0 * (own_flow + other_flow + 2.0 * interference / COLOURS)
}

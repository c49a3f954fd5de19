//! Helicity amplitudes in closed form, for the massless final states that a matched shower asks for
//! most. They are several times faster than the recursion, against which they are tested.

use std::array::from_fn;

use kinematics::{FourMomentum, Parton};
use num_complex::Complex64;

use crate::colour::COLOURS;

const GLUON_COLOURS: f64 = COLOURS * COLOURS - 1.0;

/// The spinor products of massless momenta, with `⟨ij⟩[ji]` = s_ij.
struct Products<const N: usize>([[Complex64; N]; N]);

impl<const N: usize> Products<N> {
    fn new(momenta: [FourMomentum; N]) -> Self {
        let spinors = momenta.map(|p| {
            // The two forms differ by a phase, and each is stable in its own hemisphere.
            let root = (p.e + p.pz.abs()).sqrt();
            let across = Complex64::new(p.px, p.py) * (1.0 / root);
            if p.pz < 0.0 { [across.conj(), root.into()] } else { [root.into(), across] }
        });
        let mut angles = [[Complex64::ZERO; N]; N];
        for (i, a) in spinors.iter().enumerate() {
            for (j, b) in spinors[..i].iter().enumerate() {
                angles[i][j] = a[0] * b[1] - a[1] * b[0];
                angles[j][i] = -angles[i][j];
            }
        }
        Self(angles)
    }

    /// ⟨ij⟩.
    #[inline]
    fn a(&self, i: usize, j: usize) -> Complex64 {
        self.0[i][j]
    }

    /// `[ij]`.
    #[inline]
    fn b(&self, i: usize, j: usize) -> Complex64 {
        self.0[j][i].conj()
    }

    #[inline]
    fn s(&self, i: usize, j: usize) -> f64 {
        self.0[i][j].norm_sqr()
    }

    #[inline]
    fn t(&self, i: usize, j: usize, k: usize) -> f64 {
        self.s(i, j) + self.s(j, k) + self.s(k, i)
    }

    /// ⟨i|(k + l)|j].
    #[inline]
    fn across(&self, i: usize, [k, l]: [usize; 2], j: usize) -> Complex64 {
        self.a(i, k) * self.b(k, j) + self.a(i, l) * self.b(l, j)
    }
}

/// The piece of H → gggg over H → gg that belongs to the ring of the gluons in this order. With
/// four gluons the rings do not interfere.
pub(crate) fn ring_of_four(gluons: [FourMomentum; 4]) -> f64 {
    let (p, mass2) =
        (Products::new(gluons), gluons.into_iter().sum::<FourMomentum>().mass_squared());
    let turns: [[usize; 4]; 4] = from_fn(|first| from_fn(|i| (first + i) % 4));
    let around: Complex64 = turns.iter().map(|turn| p.a(turn[0], turn[1])).product();
    let inverse = around.inv();
    let two_of_each = [[1, 2, 3], [2, 1, 3], [3, 1, 2]].map(|[j, k, l]| {
        (p.a(0, j).powu(4) * inverse + p.b(k, l).powu(4) * inverse.conj()).norm_sqr()
    });
    let one_unlike = turns.map(|[i, j, k, l]| {
        let [to_j, to_k, to_l] =
            [p.across(i, [k, l], j), p.across(i, [j, l], k), p.across(i, [j, k], l)];
        let pole = |root: Complex64, [a, b, c]: [usize; 3]| {
            root * root * (1.0 / (p.t(a, b, c) * p.s(a, b) * p.s(b, c)))
        };
        let poles = pole(to_k * p.b(j, l), [j, i, l])
            + pole(to_l * p.b(j, k), [i, j, k])
            + pole(to_j * p.b(k, l), [i, l, k]);
        let rest =
            p.s(j, k) * to_j / p.a(l, i) + p.s(k, l) * to_l / p.a(i, j) + p.t(j, k, l) * p.b(j, l);
        (poles + rest * p.b(j, l) / (p.b(i, j) * p.a(j, k) * p.a(k, l) * p.b(l, i))).norm_sqr()
    });
    let sum =
        mass2.powi(4) * inverse.norm_sqr() + two_of_each.iter().chain(&one_unlike).sum::<f64>();
    COLOURS * COLOURS * sum / (mass2 * mass2)
}

/// The electron and the positron.
pub(crate) fn beams(energy: f64) -> [FourMomentum; 2] {
    [1.0, -1.0].map(|sign| FourMomentum::new(1.0, 0.0, 0.0, sign) * (0.5 * energy))
}

/// e⁺e⁻ → qq̄ with up to two gluons in colour order, summed over the beams' helicities. `exchange`
/// has the couplings for each hand of the electron and the quark.
///
/// Gives the sum over colours, and the leading-colour pieces of this flow and of all.
pub(crate) fn quarks_and_gluons(
    energy: f64,
    exchange: [[Complex64; 2]; 2],
    [quark, antiquark]: [FourMomentum; 2],
    gluons: &[Parton],
) -> Option<(f64, [f64; 2])> {
    let [electron, positron] = beams(energy);
    let [[ll, lr], [rl, rr]] = exchange.map(|row| row.map(|coupling| 4.0 * coupling.norm_sqr()));
    let (alike, unlike) = (ll + rr, lr + rl);
    let s = |a: FourMomentum, b| 2.0 * a.dot(b);
    let angular = |p, [first, second]: [FourMomentum; 2]| {
        alike * s(p, first).powi(2) + unlike * s(p, second).powi(2)
    };
    let both = || angular(quark, [positron, electron]) + angular(antiquark, [electron, positron]);
    match *gluons {
        [] => Some((0.5 * COLOURS * both(), [1.0; 2])),
        [Parton { momentum: gluon, .. }] => {
            let eikonal = energy * energy / (s(quark, gluon) * s(gluon, antiquark));
            Some((GLUON_COLOURS * eikonal * both(), [1.0; 2]))
        }
        [first, second] => {
            let p = Products::new([
                quark,
                first.momentum,
                second.momentum,
                antiquark,
                electron,
                positron,
            ]);
            let (mut own, mut other, mut abelian) = (0.0, 0.0, 0.0);
            for (weight, leptons) in [(alike, [4, 5]), (unlike, [5, 4])] {
                let [a, b, c, d] = two_gluons(&p, [2, 1], leptons);
                for (x, y) in two_gluons(&p, [1, 2], leptons).into_iter().zip([a, b, d, c]) {
                    own += weight * x.norm_sqr();
                    other += weight * y.norm_sqr();
                    abelian += weight * (x + y).norm_sqr();
                }
            }
            let full = GLUON_COLOURS * COLOURS * (own + other - abelian / (COLOURS * COLOURS));
            Some((full, [own, own + other]))
        }
        _ => None,
    }
}

/// The amplitudes for the helicities ++, −−, +− and −+ of the gluons i and j between the quarks 0
/// and 3.
#[inline]
fn two_gluons(p: &Products<6>, [i, j]: [usize; 2], [m, n]: [usize; 2]) -> [Complex64; 4] {
    let (q, r) = (0, 3);
    let (left, right, middle) = (1.0 / p.t(q, i, j), 1.0 / p.t(i, j, r), 1.0 / p.s(i, j));
    let [over_qi, over_ij, over_jr] = [p.a(q, i), p.a(i, j), p.a(j, r)].map(|angle| angle.inv());
    // The inverses of the square brackets.
    let [under_qi, under_ij, under_jr] = [over_qi, over_ij, over_jr].map(|inverse| -inverse.conj());
    let (before, after) = (p.across(j, [q, i], n), p.across(m, [j, r], i));
    let (rm, qn) = (p.a(r, m), p.b(q, n));
    [
        -rm * rm * p.b(n, m) * over_qi * over_ij * over_jr,
        qn * qn * p.a(m, n) * under_qi * under_ij * under_jr,
        (p.a(j, q) * p.b(q, i) * rm * before * over_qi * left
            - p.a(j, r) * p.b(r, i) * qn * after * under_jr * right
            - before * after * over_qi * under_jr)
            * middle,
        (p.a(i, r).powu(2) * qn * p.across(m, [i, r], j) * over_jr * right
            - p.b(q, j).powu(2) * rm * p.across(i, [q, j], n) * under_qi * left
            + p.b(q, j) * p.a(i, r) * qn * rm * under_qi * over_jr)
            * middle,
    ]
}

/// Four massless quarks or antiquarks, with the beams.
pub(crate) struct FourQuarks(Products<6>);

impl FourQuarks {
    pub(crate) fn new(energy: f64, [a, b, c, d]: [FourMomentum; 4]) -> Self {
        let [electron, positron] = beams(energy);
        Self(Products::new([a, b, c, d, positron, electron]))
    }

    /// For each hand of the beams, the amplitude without couplings for the boson to make the first of
    /// two `lines`, which radiates the second. Each has the places of its quark and its antiquark.
    /// `hands` are 0 for left and 1 for right.
    pub(crate) fn line_radiating_pair(
        &self,
        lines: [[usize; 2]; 2],
        hands: [usize; 2],
    ) -> [Complex64; 2] {
        let p = &self.0;
        // Each current is ⟨first|γ|second]. Reading a line with two vertices backwards changes its sign.
        let current = |line: [usize; 2], hand: usize| [line[hand], line[1 - hand]];
        let ([a, b], [c, d]) = (current(lines[0], hands[0]), current(lines[1], hands[1]));
        let factor = if hands[0] == 0 { 4.0 } else { -4.0 } / p.s(c, d);
        [0, 1].map(|hand| {
            let [e, f] = current([4, 5], hand);
            (p.a(a, c) * p.across(e, [a, c], d) * p.b(f, b) / p.t(a, c, d)
                - p.a(a, e) * p.across(c, [b, d], f) * p.b(d, b) / p.t(b, c, d))
                * factor
        })
    }
}

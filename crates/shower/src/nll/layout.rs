//! The map's numbers as rows of a [sheet](crate::sheet).

use kinematics::FourMomentum;
use num_complex::Complex64;
use phasespace::Azimuth;

use super::map::{self, Daughters, Fractions, Shape, Spinor};
use crate::sheet::Rows;

#[inline(always)]
fn parts(Spinor([up, down]): Spinor) -> [f64; 4] {
    [up.re, up.im, down.re, down.im]
}

#[inline(always)]
fn spinor(row: &[f64], place: usize) -> Spinor {
    let part = |at: usize| Complex64::new(row[4 * place + at], row[4 * place + at + 1]);
    Spinor([part(0), part(2)])
}

/// What the map needs, with the uniform number for the azimuth last.
#[inline(always)]
pub(super) fn of_parents(
    [i, j]: [Spinor; 2],
    Shape { s, s_i, s_j }: Shape,
    FourMomentum { e, px, py, pz }: FourMomentum,
    Fractions { roots: [root_a, root_b], .. }: Fractions,
    turn: f64,
) -> [f64; 18] {
    let ([i0, i1, i2, i3], [j0, j1, j2, j3]) = (parts(i), parts(j));
    [i0, i1, i2, i3, j0, j1, j2, j3, s, s_i, s_j, e, px, py, pz, root_a, root_b, turn]
}

/// Adds the daughters to each row of parents.
#[inline(always)]
#[allow(clippy::redundant_closure, reason = "only a closure is sure to be inlined")]
pub(super) fn branch_all(rows: &mut Rows<38>) {
    rows.work_out(
        #[inline(always)]
        |row| branch(row),
    );
}

#[inline(always)]
fn branch(row: [f64; 18]) -> [f64; 20] {
    let [.., s, s_i, s_j, e, px, py, pz, root_a, root_b, turn] = row;
    let Daughters { spinors: [i, k, j], s: [s_ik, s_kj], scaling: [of_i, of_j], recoil: q } =
        map::branch(
            [spinor(&row, 0), spinor(&row, 1)],
            Shape { s, s_i, s_j },
            FourMomentum::new(e, px, py, pz),
            Fractions::from_roots([root_a, root_b]),
            Azimuth::from_uniform(turn),
        );
    let ([i0, i1, i2, i3], [k0, k1, k2, k3], [j0, j1, j2, j3]) = (parts(i), parts(k), parts(j));
    [i0, i1, i2, i3, k0, k1, k2, k3, j0, j1, j2, j3, s_ik, s_kj, of_i, of_j, q.e, q.px, q.py, q.pz]
}

#[inline(always)]
pub(super) fn daughters(row: [f64; 20]) -> Daughters {
    let [.., s_ik, s_kj, of_i, of_j, e, px, py, pz] = row;
    Daughters {
        spinors: [spinor(&row, 0), spinor(&row, 1), spinor(&row, 2)],
        s: [s_ik, s_kj],
        scaling: [of_i, of_j],
        recoil: FourMomentum::new(e, px, py, pz),
    }
}

//! The map of a collision, in the frame where its colourless system has no momentum along the beams.
//!
//! No parton changes its direction. The colourless system takes all the transverse recoil, and the
//! incoming partons bring what is then needed.

use kinematics::FourMomentum;
use num_complex::Complex64;
use phasespace::Azimuth;

use crate::families::nll::map::Emitted;
use crate::families::nll::{self, Fractions, Spinor};

/// All that fixes the momenta of the incoming partons and of the colourless system.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Balance {
    /// The sum of the final partons.
    pub(super) partons: FourMomentum,
    /// The squared mass of the colourless system.
    pub(super) mass2: f64,
    /// 1 if the first incoming parton moves along +z, and otherwise −1.
    pub(super) direction: f64,
}

impl Balance {
    #[inline(always)]
    pub(super) fn singlet(&self) -> FourMomentum {
        let FourMomentum { px, py, .. } = self.partons;
        FourMomentum::new((self.mass2 + px * px + py * py).sqrt(), -px, -py, 0.0)
    }

    /// Those of the two incoming partons.
    #[inline(always)]
    pub(super) fn energies(&self) -> [f64; 2] {
        let (sum, difference) =
            (self.singlet().e + self.partons.e, self.direction * self.partons.pz);
        [0.5 * (sum + difference), 0.5 * (sum - difference)]
    }

    /// The spinors of the two incoming partons, if they have these energies.
    #[inline(always)]
    pub(super) fn spinors(&self, energies: [f64; 2]) -> [Spinor; 2] {
        let [first, second] = energies.map(|energy| Complex64::from((2.0 * energy).sqrt()));
        let none = Complex64::ZERO;
        if self.direction > 0.0 {
            [Spinor([first, none]), Spinor([none, second])]
        } else {
            [Spinor([none, first]), Spinor([second, none])]
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parents {
    pub(crate) spinors: [Spinor; 2],
    pub(super) s: f64,
    pub(crate) are_incoming: [bool; 2],
    pub(crate) fractions: Fractions,
    pub(super) balance: Balance,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Daughters {
    /// An incoming end is there as it was, and the recoil is what the final partons gain.
    pub(super) own: nll::Daughters,
    pub(super) balance: Balance,
    /// Those of the two incoming partons.
    pub(super) energies: [f64; 2],
}

impl Parents {
    #[inline(always)]
    pub(super) fn branch(&self, azimuth: Azimuth) -> Daughters {
        let Self {
            spinors, s, are_incoming, fractions: fractions @ Fractions { a, b, .. }, ..
        } = *self;
        let emitted = Emitted::new(spinors, fractions.roots, azimuth);
        let [i, j] = spinors.map(Spinor::momentum);
        // Two final partons keep their energy, or else a narrow antenna would turn its whole jet.
        let growth = if are_incoming == [false; 2] {
            -emitted.transverse.e / (i.e + j.e + emitted.transverse.e)
        } else {
            0.0
        };
        // What an end keeps of itself, and the part of it that the final partons gain.
        let end =
            |is_incoming, part: f64| if is_incoming { [1.0, part] } else { [1.0 - part, growth] };
        let (of_i, of_j, r) = (end(are_incoming[0], a), end(are_incoming[1], b), 1.0 + growth);
        let recoil = i * of_i[1] + j * of_j[1] + emitted.transverse * r;
        self.balanced(emitted.daughters((spinors, s), fractions, ([of_i[0], of_j[0]], r), recoil))
    }

    /// The three daughters, with the incoming partons that balance them.
    #[inline(always)]
    pub(crate) fn balanced(&self, own: nll::Daughters) -> Daughters {
        let balance = Balance { partons: self.balance.partons + own.recoil, ..self.balance };
        Daughters { own, balance, energies: balance.energies() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: FourMomentum, [px, py, pz, e]: [f64; 4]) {
        let miss = found - FourMomentum::new(e, px, py, pz);
        assert!(miss.spatial_norm().max(miss.e.abs()) < 1e-6, "{found:?}");
    }

    /// The figures are those of a separate prototype, which keeps all momenta in one plane here.
    #[test]
    fn an_ii_an_if_and_an_ff_branching_give_the_momenta_of_the_prototype() {
        let mut balance = Balance { mass2: 1e4, direction: 1.0, ..Balance::default() };
        let born = balance.spinors(balance.energies());
        let mut step = |spinors: [Spinor; 2], are_incoming, fractions: [f64; 2], phi| {
            let (s, fractions) = (
                spinors[0].product(spinors[1]).norm_sqr(),
                Fractions::from_roots(fractions.map(f64::sqrt)),
            );
            let daughters = Parents { spinors, s, are_incoming, fractions, balance }
                .branch(Azimuth::from_angle(phi));
            balance = daughters.balance;
            daughters
        };
        let angle = 4.0_f64.atan2(3.0);

        let first = step(born, [true; 2], [0.6, 0.1], angle);
        assert_close(first.own.spinors[1].momentum(), [14.696_938_46, 19.595_917_94, 25.0, 35.0]);
        let [_, backward] = first.balance.spinors(first.energies);
        assert_close(backward.momentum(), [0.0, 0.0, -56.478_150_7, 56.478_150_7]);

        let second = step([first.own.spinors[1], backward], [false, true], [0.3, 0.2], angle);
        let [i, k, _] = second.own.spinors;
        assert_close(k.momentum(), [16.508_311_54, 22.011_082_05, -12.028_113_41, 30.028_113_41]);
        assert_close(
            second.balance.singlet(),
            [-26.796_168_46, -35.728_224_61, 0.0, 109.519_590_4],
        );

        let third = step([i, k], [false; 2], [0.25, 0.15], 0.0);
        let new = third.own.spinors[1].momentum();
        assert_close(new, [9.697_781_994, 12.930_375_99, 3.946_762_594, 16.637_864_46]);
        let [forward, backward] = third.energies;
        assert!((forward - 85.832_339_63).abs().max((backward - 79.381_561_06).abs()) < 1e-6);
    }
}

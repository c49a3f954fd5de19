//! Berends-Giele currents of a quark and an antiquark: the Dirac equation in the gluons' field.

use kinematics::Parton;

use crate::currents::{Currents, Leg, Run};
use crate::final_state::Pair;
use crate::spinor::{Spinor, Vector, vector_current};

/// The spins of a quark and its antiquark that can couple. Without a mass, chirality is conserved.
pub(crate) fn spins(quark: &Parton) -> &'static [[usize; 2]] {
    if quark.mass == 0.0 { &[[0, 0], [1, 1]] } else { &[[0, 0], [1, 1], [0, 1], [1, 0]] }
}

fn spinors([quark, antiquark]: &Pair, spins: [usize; 2]) -> [Spinor; 2] {
    [
        Spinor::states(quark.momentum, quark.mass)[spins[0]],
        Spinor::states(antiquark.momentum, -antiquark.mass)[spins[1]],
    ]
}

/// The virtual gluon that turns into a pair. Its two states are its real and its imaginary part.
pub(crate) fn pair_leg(pair: &Pair, spins: [usize; 2]) -> Leg {
    let momentum = pair[0].momentum + pair[1].momentum;
    let [chi, psi] = spinors(pair, spins);
    Leg {
        momentum,
        states: vector_current(chi, psi).map(|part| part * (1.0 / momentum.mass_squared())),
    }
}

/// The two ends of a quark line, each dressed with any number of the gluons next to it.
pub(crate) struct QuarkLine {
    gluons: usize,
    /// For k gluons in a state, the spinor is at 2ᵏ + state.
    quark: Vec<Spinor>,
    antiquark: Vec<Spinor>,
}

impl QuarkLine {
    /// The line whose gluons are the `count` legs of `gluons`, in order from the quark.
    pub(crate) fn new(pair: &Pair, spins: [usize; 2], gluons: &Currents, count: usize) -> Self {
        let [quark, antiquark] = spinors(pair, spins).map(|bare| vec![bare; 2 << count]);
        let mut line = Self { gluons: count, quark, antiquark };
        let mass = pair[0].mass;
        for taken in 1..=count {
            let k_quark = pair[0].momentum + gluons.momentum(Run { start: 0, length: taken });
            let k_antiquark =
                pair[1].momentum + gluons.momentum(Run { start: count - taken, length: taken });
            for state in 0..1 << taken {
                let (mut chi, mut psi) = (Spinor::default(), Spinor::default());
                for length in 1..=taken {
                    let rest = taken - length;
                    let j = gluons.current(Run { start: rest, length }, state >> rest);
                    chi = chi + line.quark(rest, state).slashed(j);
                    let j = gluons
                        .current(Run { start: count - taken, length }, state & ((1 << length) - 1));
                    psi = psi + line.antiquark(rest, state >> length).slashed(j);
                }
                line.quark[(1 << taken) + state] = chi.slashed_plus(k_quark, mass)
                    * (-1.0 / (k_quark.mass_squared() - mass * mass));
                line.antiquark[(1 << taken) + state] = psi.slashed_plus(k_antiquark, -mass)
                    * (1.0 / (k_antiquark.mass_squared() - mass * mass));
            }
        }
        line
    }

    /// The quark with the first `gluons`, whose state is in the low bits of `state`.
    #[inline]
    pub(crate) fn quark(&self, gluons: usize, state: usize) -> Spinor {
        self.quark[(1 << gluons) + (state & ((1 << gluons) - 1))]
    }

    /// The antiquark with the last `gluons`, likewise.
    #[inline]
    pub(crate) fn antiquark(&self, gluons: usize, state: usize) -> Spinor {
        self.antiquark[(1 << gluons) + (state & ((1 << gluons) - 1))]
    }

    /// The left- and right-handed currents to which a colourless boson couples, anywhere on the line.
    pub(crate) fn chiral_currents(&self, state: usize) -> [Vector; 2] {
        let mut sums = [Vector::default(); 2];
        for before in 0..=self.gluons {
            let psi = self.antiquark(self.gluons - before, state >> before);
            let currents = self.quark(before, state).chiral_currents(psi);
            for (sum, component) in sums.as_flattened_mut().iter_mut().zip(currents.as_flattened())
            {
                *sum += component;
            }
        }
        sums
    }
}

//! Berends-Giele currents of gluons.
//!
//! They solve the Yang-Mills equation in Lorenz gauge, one run of neighbouring legs at a time. With
//! linear polarisations they are real. Carrying the field strength F beside the current J turns the
//! three- and four-gluon vertices into one rule, for a run P that is cut into X and Y:
//!
//! ```text
//! k_P² J_P = Σ (J_X·k_Y) J_Y + J_X·F_Y − (X ↔ Y),      F_P = k_P ∧ J_P − Σ J_X ∧ J_Y.
//! ```

use std::array::from_fn;

use kinematics::{FourMomentum, Parton};

/// An external leg with its two real states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) momentum: FourMomentum,
    pub(crate) states: [FourMomentum; 2],
}

impl Leg {
    pub(crate) fn gluons(gluons: &[Parton]) -> Vec<Self> {
        gluons.iter().map(|gluon| Self::gluon(gluon.momentum)).collect()
    }

    /// A gluon with two linear polarisations.
    pub(crate) fn gluon(momentum: FourMomentum) -> Self {
        let [x, y, z] = (momentum * (1.0 / momentum.spatial_norm())).spatial();
        let (pole, shrink) = (1.0_f64.copysign(z), 1.0 / (1.0 + z.abs()));
        let states = [
            FourMomentum::new(0.0, 1.0 - shrink * x * x, -shrink * x * y, -pole * x),
            FourMomentum::new(0.0, -shrink * x * y, 1.0 - shrink * y * y, -pole * y),
        ];
        Self { momentum, states }
    }
}

/// An antisymmetric tensor, as its components 01, 02, 03, 12, 13 and 23.
#[derive(Clone, Copy, Debug, Default)]
struct Tensor([f64; 6]);

impl Tensor {
    #[inline]
    fn plus_wedge(self, a: FourMomentum, b: FourMomentum) -> Self {
        let wedge = [
            a.e * b.px - a.px * b.e,
            a.e * b.py - a.py * b.e,
            a.e * b.pz - a.pz * b.e,
            a.px * b.py - a.py * b.px,
            a.px * b.pz - a.pz * b.px,
            a.py * b.pz - a.pz * b.py,
        ];
        Self(from_fn(|i| self.0[i] + wedge[i]))
    }

    /// v_μ F^μν.
    #[inline]
    fn contract(self, v: FourMomentum) -> FourMomentum {
        let [tx, ty, tz, xy, xz, yz] = self.0;
        FourMomentum::new(
            v.px * tx + v.py * ty + v.pz * tz,
            v.e * tx + v.py * xy + v.pz * xz,
            v.e * ty - v.px * xy + v.pz * yz,
            v.e * tz - v.px * xz - v.py * yz,
        )
    }

    /// F_μν G^μν.
    #[inline]
    fn dot(self, other: Self) -> f64 {
        let [a, b, c, d, e, f] = from_fn(|i| self.0[i] * other.0[i]);
        2.0 * (d + e + f - a - b - c)
    }
}

/// Neighbouring legs, which may wrap around a ring. A *state* of it has one bit for each leg.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) start: usize,
    pub(crate) length: usize,
}

/// The current and field strength of every run of some legs, in every state.
pub(crate) struct Currents {
    legs: usize,
    momenta: Vec<FourMomentum>,
    fields: Vec<(FourMomentum, Tensor)>,
}

impl Currents {
    /// The currents of the runs along an open chain of gluons.
    pub(crate) fn along(legs: &[Leg]) -> Self {
        let runs = (2..=legs.len())
            .flat_map(|length| (0..=legs.len() - length).map(move |start| Run { start, length }));
        Self::new(legs, runs, |_, _| FourMomentum::default())
    }

    /// The currents of the runs around a ring, with a `source` on the right of the equation.
    pub(crate) fn around(legs: &[Leg], source: impl Fn(Run, usize) -> FourMomentum) -> Self {
        let runs = (2..legs.len())
            .flat_map(|length| (0..legs.len()).map(move |start| Run { start, length }));
        Self::new(legs, runs, source)
    }

    /// `runs` are those of two or more legs, shortest first.
    fn new(
        legs: &[Leg],
        runs: impl Iterator<Item = Run>,
        source: impl Fn(Run, usize) -> FourMomentum,
    ) -> Self {
        let count = legs.len();
        let mut currents = Self {
            legs: count,
            momenta: vec![FourMomentum::default(); count * (count + 1)],
            fields: vec![Default::default(); count << (count + 1)],
        };
        for (start, leg) in legs.iter().enumerate() {
            currents.momenta[count + start] = leg.momentum;
            for (state, &current) in leg.states.iter().enumerate() {
                let index = currents.first_state(Run { start, length: 1 }) + state;
                currents.fields[index] =
                    (current, Tensor::default().plus_wedge(leg.momentum, current));
            }
        }
        for run in runs {
            currents.solve(run, &source);
        }
        currents
    }

    fn solve(&mut self, run: Run, source: &impl Fn(Run, usize) -> FourMomentum) {
        let first = self.first_state(run);
        let mut momentum = FourMomentum::default();
        for cut in 1..run.length {
            let x = Run { length: cut, ..run };
            let y = Run { start: (run.start + cut) % self.legs, length: run.length - cut };
            let (k_x, k_y) = (self.momentum(x), self.momentum(y));
            let (first_x, first_y) = (self.first_state(x), self.first_state(y));
            momentum = k_x + k_y;
            for state in 0..1 << run.length {
                let (j_x, f_x) = self.fields[first_x + (state & ((1 << cut) - 1))];
                let (j_y, f_y) = self.fields[first_y + (state >> cut)];
                let (j, f) = &mut self.fields[first + state];
                *j +=
                    j_y * j_x.dot(k_y) + f_y.contract(j_x) - j_x * j_y.dot(k_x) - f_x.contract(j_y);
                *f = f.plus_wedge(j_y, j_x);
            }
        }
        self.momenta[run.length * self.legs + run.start] = momentum;
        let propagator = 1.0 / momentum.mass_squared();
        for (state, (j, f)) in self.fields[first..][..1 << run.length].iter_mut().enumerate() {
            *j = (*j + source(run, state)) * propagator;
            *f = f.plus_wedge(momentum, *j);
        }
    }

    #[inline]
    fn first_state(&self, run: Run) -> usize {
        (run.start << (self.legs + 1)) + (1 << run.length)
    }

    #[inline]
    pub(crate) fn momentum(&self, run: Run) -> FourMomentum {
        self.momenta[run.length * self.legs + run.start]
    }

    #[inline]
    pub(crate) fn current(&self, run: Run, state: usize) -> FourMomentum {
        self.fields[self.first_state(run) + state].0
    }

    /// The coefficient of a ring's ordering in tr F²: the amplitude of a scalar that couples to it.
    pub(crate) fn field_strength_squared(&self, state: usize) -> f64 {
        let mut sum = 0.0;
        for end in 1..self.legs {
            for start in 0..end {
                let x = Run { start, length: end - start };
                let y = Run { start: end, length: self.legs - x.length };
                let twice_around = state | state << self.legs;
                let strength = |run: Run| {
                    self.fields[self.first_state(run)
                        + (twice_around >> run.start & ((1 << run.length) - 1))]
                        .1
                };
                sum += strength(x).dot(strength(y));
            }
        }
        sum
    }
}

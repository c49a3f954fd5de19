//! Leading-order DGLAP evolution, which is solved in closed form for Mellin moments.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::mellin::harmonic_sum;

const C_F: f64 = 4.0 / 3.0;
const C_A: f64 = 3.0;

/// One moment of each density.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moments {
    pub(crate) gluon: Complex64,
    /// Of d to t, each with its antiquark second.
    pub(crate) quarks: [[Complex64; 2]; 6],
}

/// A range of scales with a fixed number of flavours, and the one-loop coupling in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    pub(crate) flavours: usize,
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// At the start.
    pub(crate) alpha_s: f64,
}

impl Stage {
    fn beta0(&self) -> f64 {
        11.0 - 2.0 * self.flavours as f64 / 3.0
    }

    /// The stage that follows up to `end`, with one more flavour.
    pub(crate) fn next(&self, end: f64) -> Self {
        let alpha_s = self.alpha_s / self.coupling_falls_by(self.end);
        Self { flavours: self.flavours + 1, start: self.end, end, alpha_s }
    }

    fn coupling_falls_by(&self, q: f64) -> f64 {
        1.0 + self.alpha_s * self.beta0() / (2.0 * PI) * (q / self.start).ln()
    }

    /// ∫ αs/(2π) d ln Q² from the start to `q`.
    pub(crate) fn time(&self, q: f64) -> f64 {
        2.0 / self.beta0() * self.coupling_falls_by(q).ln()
    }

    /// The inverse of [`Self::time`].
    pub(crate) fn scale(&self, time: f64) -> f64 {
        let fall = (time * self.beta0() / 2.0).exp_m1();
        self.start * (2.0 * PI * fall / (self.alpha_s * self.beta0())).exp()
    }
}

/// One moment of the splitting functions, with `qg` summed over quarks and antiquarks.
pub(crate) struct Splitting {
    flavours: usize,
    qq: Complex64,
    qg: Complex64,
    gq: Complex64,
    gg: Complex64,
}

impl Splitting {
    pub(crate) fn new(n: Complex64, flavours: usize) -> Self {
        let (sum, nf) = (harmonic_sum(n), flavours as f64);
        let mixing = (n * n + n + 2.0) / (n * (n + 1.0));
        let poles = (n * (n - 1.0)).inv() + ((n + 1.0) * (n + 2.0)).inv();
        Self {
            flavours,
            qq: C_F * (1.5 + (n * (n + 1.0)).inv() - 2.0 * sum),
            qg: nf * mixing / (n + 2.0),
            gq: C_F * mixing / (n - 1.0),
            gg: 2.0 * C_A * (poles - sum + 11.0 / 12.0) - nf / 3.0,
        }
    }

    /// The moments after this much of [`Stage::time`].
    pub(crate) fn evolve(&self, mut moments: Moments, time: f64) -> Moments {
        let Self { flavours, qq, qg, gq, gg } = *self;
        let quarks = moments.quarks[..flavours].as_flattened_mut();
        let (singlet, gluon) = (quarks.iter().sum::<Complex64>(), moments.gluon);

        // The exponential of a 2 × 2 matrix, from its two eigenvalues.
        let (mean, half_difference) = ((qq + gg) / 2.0, (qq - gg) / 2.0);
        let root = (half_difference * half_difference + qg * gq).sqrt();
        let [plus, minus] = [mean + root, mean - root].map(|rate| (rate * time).exp());
        let (even, odd) = ((plus + minus) / 2.0, (plus - minus) / (2.0 * root));
        let new_singlet = even * singlet + odd * (half_difference * singlet + qg * gluon);
        moments.gluon = even * gluon + odd * (gq * singlet - half_difference * gluon);

        // Differences between quarks do not mix with the gluon, which feeds all of them alike.
        let unmixed = (qq * time).exp();
        let gain = (new_singlet - unmixed * singlet) / quarks.len() as f64;
        for quark in quarks {
            *quark = unmixed * *quark + gain;
        }
        moments
    }
}

#[test]
fn momentum_and_quark_number_are_conserved() {
    for flavours in 3..=6 {
        let Splitting { qq, qg, gq, gg, .. } = Splitting::new(2.0.into(), flavours);
        assert!((qq + gq).norm() < 1e-14 && (qg + gg).norm() < 1e-13);
        assert!(Splitting::new(1.0.into(), flavours).qq.norm() < 1e-14);
    }
}

//! What is kept about a lane's final-final antennae, and about its last trial.

use antenna::Kind;
use kinematics::FourMomentum;

use crate::Channel;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    /// At the index of their colour end. Only those in the race are up to date.
    pub(super) antennae: Vec<Antenna>,
    /// The [rows](crate::staircase::Staircase::to_row) of their trial couplings, unless all have the same.
    pub(super) staircases: Vec<[f64; 5]>,
    /// Those of the antennae whose trials are being drawn.
    pub(super) kinds: [Kind; 4],
    pub(super) trial: Trial,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Antenna {
    pub(super) s: f64,
    pub(super) log_s: f64,
    /// The mean growth of coupling times exponent between two trials; infinite if it has none.
    pub(super) spacing: f64,
    pub(super) kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub(super) channel: Channel,
    /// The random bits whose second half is for its azimuth.
    pub(super) bits: f64,
    /// Once it has been shaped: the indices of A and B, and the momenta of a, r and b.
    pub(super) ends: [usize; 2],
    pub(super) daughters: [FourMomentum; 3],
}

impl Default for Memory {
    fn default() -> Self {
        let (antennae, staircases, bits, ends, daughters) = Default::default();
        let trial = Trial { channel: Channel::Emission, bits, ends, daughters };
        Self { antennae, staircases, kinds: Kind::ALL, trial }
    }
}

impl Memory {
    #[inline(always)]
    pub(super) fn make_room(&mut self, count: usize, has_staircases: bool) {
        if self.antennae.len() < count {
            let none = Antenna { s: 0.0, log_s: 0.0, spacing: 0.0, kind: Kind::GluonGluon };
            self.antennae.resize(count, none);
            self.staircases.resize(if has_staircases { count } else { 0 }, [1.0; 5]);
        }
    }
}

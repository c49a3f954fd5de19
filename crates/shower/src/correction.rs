//! What a matrix-element correction tells the chain.

use std::ops::Range;

use rand::Rng;

use crate::{Branching, Configuration};

/// A factor R on the probability of branchings, which may depend on all the momenta.
///
/// The shower stays unitary, since its Sudakov factor takes R in by itself. Pass one to
/// [`Shower::evolve_corrected`](crate::Shower::evolve_corrected).
pub trait Correction {
    /// How the correction acts on the next branching of a configuration. This is asked as each decay
    /// or hard process starts, and again after each of its branchings and at the floor, until the answer is
    /// `None` or the floor has been passed.
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach>;

    /// Sets R for a trial that leads from the configuration last given to [`reach`](Self::reach) to
    /// `after`: first for the central settings, and then for each variation. All are 1 on entry.
    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]);

    /// Is told that trial's probability with R, over αs, from which it can choose its widening.
    fn note(&mut self, _probability: f64) {}

    /// The hardest trial of a direct branching within a range of Q², for the configuration last given
    /// to [`reach`](Self::reach). If the shower rejects it, it asks again below it.
    fn direct(
        &mut self,
        _configuration: &Configuration,
        _scales2: Range<f64>,
        _rng: &mut dyn Rng,
    ) -> Option<Direct> {
        None
    }
}

/// A trial of several final-state branchings at one scale, such as the paper's 2 → 4.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direct {
    /// The branchings, each of the configuration that those before it make. There is at least one.
    pub steps: Vec<Branching>,
    /// The Q² of all their couplings, from which the evolution then goes on.
    pub scale2: f64,
    /// The antenna's s, for couplings that follow it.
    pub s: f64,
    /// The probability to accept it, over one αs for each step.
    pub probability: f64,
}

impl Direct {
    /// The trial with these fields.
    pub fn new(steps: Vec<Branching>, scale2: f64, s: f64, probability: f64) -> Self {
        Self { steps, scale2, s, probability }
    }
}

/// Which trials a [`Correction`] sees, and how many of them it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The factor on the number of trials, which makes room for R. It is at least 1. A trial that
    /// it does not cover is an [overshoot](crate::Outcome::overshoots).
    pub widening: f64,
    /// The Q² of the evolution variable below which R is 1.
    pub(crate) floor2: f64,
}

impl Reach {
    /// All trials, with this widening.
    pub fn new(widening: f64) -> Self {
        Self { widening, floor2: 0.0 }
    }

    /// The same for the trials above this Q² of the evolution variable, below which R is 1.
    pub fn down_to(self, floor2: f64) -> Self {
        Self { floor2, ..self }
    }
}

//! What a family says about a trial branching.

use antenna::Kind;
use phasespace::Invariants;

use crate::Channel;

/// A trial branching. It is accepted with the probability αs · `density` / `overestimate`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    /// The indices of the colour end A and of the anticolour end B.
    pub(crate) ends: [usize; 2],
    pub(crate) channel: Channel,
    /// Where it is, with u on the side of A.
    pub(crate) point: Invariants,
    /// Its ln Q².
    pub(crate) scale: f64,
    /// The antenna's s, and its logarithm for a coupling that follows it.
    pub(crate) s: f64,
    pub(crate) log_s: f64,
    /// C f, the antenna function of this channel with its colour factor. Only a matching needs it.
    pub(crate) function: f64,
    /// The true density without the coupling: C f, times any Jacobian and parton densities.
    pub(crate) density: f64,
    /// The density from which it was drawn, with the coupling of the trials.
    pub(crate) overestimate: f64,
    /// A uniform random number below the overestimate, which αs · `density` has to exceed.
    pub(crate) threshold: f64,
    /// Whether the overestimate is a proven bound, so that passing it is an error. Otherwise a
    /// weight makes up for that.
    pub(crate) is_bound: bool,
    /// If variations change the density only by adding final-final finite terms: those of which
    /// kind of antenna, and the factor on them.
    pub(crate) finite_terms: Option<(Kind, f64)>,
}

impl Default for Trial {
    /// One that is never accepted.
    fn default() -> Self {
        Self {
            ends: [0; 2],
            channel: Channel::Emission,
            point: Invariants::new(0.0, 0.0),
            scale: 0.0,
            s: 0.0,
            log_s: 0.0,
            function: 0.0,
            density: 0.0,
            overestimate: 1.0,
            threshold: 1.0,
            is_bound: true,
            finite_terms: None,
        }
    }
}

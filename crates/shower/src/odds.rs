//! What a family says about a trial.

use antenna::Kind;
use phasespace::Invariants;

/// How likely a trial is to be a branching: the coupling times `density`, over `ceiling`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Odds {
    /// The ln Q² and the ln s that the coupling depends on.
    pub(crate) scale: f64,
    pub(crate) log_s: f64,
    /// The central coupling there.
    pub(crate) alpha_s: f64,
    /// The true density of this one channel, without the coupling.
    pub(crate) density: f64,
    /// The density from which the trial was drawn, with its coupling.
    pub(crate) ceiling: f64,
    /// A uniform number below the ceiling.
    pub(crate) level: f64,
    /// Whether the ceiling is a proven bound, so that passing it is an error. Otherwise it is an
    /// estimate, and a weight makes up for it.
    pub(crate) is_bound: bool,
    pub(crate) point: Invariants,
    /// If variations change the density only through finite terms: whose, and the factor on them.
    pub(crate) finite_terms: Option<(Kind, f64)>,
}

impl Default for Odds {
    fn default() -> Self {
        Self {
            scale: 0.0,
            log_s: 0.0,
            alpha_s: 0.0,
            density: 0.0,
            ceiling: 1.0,
            level: 1.0,
            is_bound: true,
            point: Invariants::new(0.0, 0.0),
            finite_terms: None,
        }
    }
}

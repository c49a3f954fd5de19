//! The factor on the first branching, for the central coupling and for each variation.

use std::f64::consts::TAU;

use antenna::{Coupling, Running};
use phasespace::{Invariants, Variable};
use shower::{Radiation, Scale};

use super::{OneLoop, analytic};
use crate::MatchingError;
use crate::history::Setup;

/// The steps in ln p⊥ and in rapidity of the search for the headroom.
const SEARCH_STEPS: u32 = 40;

pub(crate) struct LoopFactor {
    one_loop: OneLoop,
    kappa: Vec<f64>,
    radiations: Vec<Radiation>,
    /// A coupling too weak for any cap, whose inverse is the integral of β across the thresholds.
    weak: Coupling,
    /// The matching cut over the energy.
    pub(crate) cut: f64,
    /// The factor on the number of trials that makes room for it.
    pub(crate) headroom: f64,
}

impl LoopFactor {
    pub(crate) fn new(setup: &Setup, kappa: &[f64]) -> Result<Self, MatchingError> {
        let (shower, energy) = (&setup.shower, setup.process.energy());
        let one_loop = OneLoop::new(shower, setup.cut / energy)?;
        if kappa.len() != one_loop.nodes() || !kappa.iter().all(|kappa| kappa.is_finite()) {
            return Err(MatchingError::OneLoop("its table needs a finite value for every node"));
        }
        let mut factor = Self {
            cut: one_loop.cut,
            one_loop,
            kappa: kappa.to_vec(),
            radiations: shower.radiations().copied().collect(),
            weak: Coupling::new(Running::OneLoop, 1e-3).unwrap_or_default(),
            headroom: 1.0,
        };
        let s = energy * energy;
        factor.headroom = factor.find_headroom(s, shower.cutoff.edge(Variable::Pt, s));
        Ok(factor)
    }

    /// The most by which the corrected density passes the eikonal one, for Q² above an `edge`.
    /// That is well below the largest factor, which belongs to hard gluons of half that density.
    fn find_headroom(&self, s: f64, edge: f64) -> f64 {
        let parts = || (0..=SEARCH_STEPS).map(|step| f64::from(step) / f64::from(SEARCH_STEPS));
        let points = parts().flat_map(|depth| {
            let product = 0.25 * (edge / s).powf(depth);
            parts().map(move |part| product.powf(0.5 * part)).map(move |u| (u, product / u))
        });
        let ratios = points.filter(|(u, v)| u + v < 1.0).flat_map(|(u, v)| {
            let tree = 0.5 * ((1.0 - u).powi(2) + (1.0 - v).powi(2));
            self.at(s, Invariants::new(u, v)).map(move |factor| factor * tree)
        });
        ratios.fold(1.0, f64::max)
    }

    /// 1 + a k′ for the branching of an antenna with this `s`, where k′ = κ + β ln(μ²/p⊥²) + K, but
    /// without K if the coupling has it.
    pub(crate) fn at(&self, s: f64, point: Invariants) -> impl Iterator<Item = f64> {
        let (kappa, pt2) =
            (self.one_loop.grid.interpolate(&self.kappa, point), point.u * point.v * s);
        let (flavours, log_pt2) = (self.one_loop.flavours as f64, pt2.ln());
        self.radiations.iter().map(move |Radiation { coupling, scale, factor, freeze, .. }| {
            let followed2 = if *scale == Scale::Evolution { 4.0 * pt2 } else { s };
            let log_mu2 = (factor * factor * followed2 + freeze * freeze).ln();
            let running = if coupling.running() == Running::Fixed {
                analytic::beta(flavours) * (s.ln() - log_pt2)
            } else {
                TAU / self.weak.at_log(log_mu2) - TAU / self.weak.at_log(log_pt2)
            };
            // Across a threshold, the coupling's own K has the flavours of μ in place of those of p⊥.
            let cmw = if coupling.has_cmw() {
                5.0 / 3.0 * TAU * (coupling.b0_at_log(log_pt2) - coupling.b0_at_log(log_mu2))
            } else {
                analytic::cmw(flavours)
            };
            let term = coupling.at_log(log_mu2) / TAU * (kappa + running + cmw);
            // The second form is the same at this order, and stays positive.
            if term >= 0.0 { 1.0 + term } else { 1.0 / (1.0 - term) }
        })
    }
}

//! Trials that are flat in the logarithms of s_ar and s_rb.
//!
//! In that measure a branching has the density C f u v z W, where W is the factor of the map.

use std::f64::consts::PI;

use antenna::Charge;
use phasespace::{DecayMap, Invariants, Variable};
use sudakov::{Eikonal, TrialFunction};

use crate::chain::trial_coupling::TrialCoupling;
use crate::chain::variation::Radiations;
use crate::numerics::ln;
use crate::{End, Settings, System};

/// Bounds on C f u v, for the emission and for the splitting into one flavour.
pub(super) const EMISSION_SLICE: f64 = 2.0 * Charge::Octet.colour_factor();
pub(super) const SPLITTING_SLICE: f64 = 0.5;

/// What is kept about an antenna until that antenna changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Antenna {
    /// The resonance and its decay product, and which end the resonance is.
    pub(super) ends: [usize; 2],
    pub(super) end: End,
    pub(super) s: f64,
    /// How many flavours B can split into.
    pub(super) flavours: usize,
    /// The bound on the emission, with room for its finite terms.
    pub(super) emission_slice: f64,
    largest_s: f64,
    ordering: Variable,
    /// The ln Q² at the far corner of the trials' region.
    reach: f64,
    /// A bound on z W.
    measure: f64,
    /// The mean growth of coupling times exponent between two trials.
    spacing: f64,
    coupling: TrialCoupling,
}

impl Antenna {
    /// The antenna between a resonance and its decay product, unless it has no phase space.
    pub(super) fn new(
        settings: &Settings,
        (radiations, shared): (&Radiations, &TrialCoupling),
        System { configuration, headroom, .. }: &System,
        (ends, end): ([usize; 2], End),
        emission_slice: f64,
    ) -> Option<Self> {
        let Settings { ordering, cutoff, .. } = *settings;
        let (s, [m_a, m_b]) = (configuration.s(ends), configuration.masses(ends));
        let map = DecayMap::emission(m_a, m_b);
        let largest_s = map.largest_s(s);
        let z = s / largest_s;
        let measure = z * map.measure(s, Invariants::new(0.0, 1.0 - z));
        if !(measure.is_finite() && 4.0 * (largest_s - s) > cutoff.q * cutoff.q) {
            return None;
        }

        let b_is_gluon = configuration.partons()[ends[1]].flavour.is_gluon();
        let flavours = if b_is_gluon { settings.split_masses.len() } else { 0 };
        let slices = emission_slice + flavours as f64 * SPLITTING_SLICE;
        // Unlike between final partons, u reaches 1 whatever v is: the edge is that of a large s.
        let (reach, edge, branches) = match ordering {
            Variable::Mass => (2.0 * largest_s, cutoff.edge(ordering, f64::INFINITY), 2.0),
            _ => (4.0 * (largest_s - s), cutoff.edge(ordering, largest_s), 1.0),
        };
        Some(Self {
            ends,
            end,
            s,
            flavours,
            emission_slice,
            largest_s,
            ordering,
            reach: ln(reach),
            measure,
            spacing: 8.0 * PI / (branches * slices * measure * headroom),
            coupling: shared.with(shared.steps_for(radiations, edge, s)),
        })
    }

    /// The width of all channels together.
    pub(super) fn slices(&self) -> f64 {
        self.emission_slice + self.flavours as f64 * SPLITTING_SLICE
    }

    /// The trials' density for a slice of width 1, with their coupling.
    pub(super) fn height(&self, scale: f64) -> f64 {
        self.measure * self.coupling.at(scale)
    }

    #[inline(always)]
    pub(super) fn next_scale(&self, scale: f64, uniform: f64) -> f64 {
        let (function, growth) = (Eikonal::unit_square(self.ordering), -self.spacing * ln(uniform));
        self.coupling.next_scale(&function, self.reach, scale, growth)
    }

    /// A point on the contour at `scale`.
    #[inline(always)]
    pub(super) fn point(&self, scale: f64, uniform: f64) -> Invariants {
        let share = Eikonal::unit_square(self.ordering).point(self.reach - scale, uniform);
        if self.ordering == Variable::Mass {
            let (s_ar, s_rb) = (share.u * self.largest_s, share.v * self.largest_s);
            Invariants::new(s_ar / (self.s + s_rb), s_rb / (self.s + s_rb))
        } else {
            let s_rb = share.v * (self.largest_s - self.s);
            Invariants::new(share.u, s_rb / (self.s + s_rb))
        }
    }
}

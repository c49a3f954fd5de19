//! An incoming parton, as its beam sees it.

use antenna::Charge;
use kinematics::Flavour;
use kinematics::numerics::larger;

use super::bounds::{Bound, Bounds};
use super::ratios::{Densities, END_POINT, Incoming, MAX_FRACTION};
use crate::numerics::ln;
use crate::{Beam, Configuration};

/// An incoming end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) incoming: Incoming,
    /// Whether its beam is the antiparticle of the set's.
    pub(crate) is_conjugate: bool,
    /// ζ, the largest v/(1 − v) that its beam allows.
    pub(crate) reach: f64,
    pub(crate) log_reach: f64,
    pub(crate) first_bound: usize,
    /// The range that a conversion draws from: that of v for a quark, and of ln(1 − v) for a gluon.
    pub(crate) conversion_range: f64,
}

impl Side {
    /// The side of an incoming parton.
    #[inline(always)]
    pub(crate) fn new(
        configuration: &Configuration,
        parton: usize,
        beams: &[Beam; 2],
        densities: &Densities,
        bounds: &Bounds,
    ) -> Self {
        let parton = &configuration.partons()[parton];
        let beam = beams[usize::from(parton.momentum.pz < 0.0)];
        Self::with_energy(parton.flavour, parton.momentum.e, beam, densities, bounds)
    }

    /// The side of a parton that has this energy out of its beam's.
    #[inline(always)]
    pub(crate) fn with_energy(
        flavour: Flavour,
        energy: f64,
        beam: Beam,
        densities: &Densities,
        bounds: &Bounds,
    ) -> Self {
        let (x, is_conjugate) = (energy / beam.energy, beam.flavour != densities.pdf.particle());
        let is_at_end_point = x > END_POINT;
        let highest = if is_at_end_point { 0.5 * (1.0 + x) } else { MAX_FRACTION };
        let reach = larger(highest / x - 1.0, f64::EPSILON);
        let (log_x, log_reach) = (ln(x), ln(reach));
        let flavour = conjugate_if(is_conjugate, flavour);
        let (first_bound, floor) = bounds.locate(flavour, log_reach);
        let conversion_range = if is_at_end_point {
            0.0
        } else if flavour.is_gluon() {
            MAX_FRACTION.ln() - log_x
        } else {
            1.0 - x * MAX_FRACTION.recip()
        };
        let incoming = Incoming { flavour, is_at_end_point, log_x, floor };
        Self { incoming, is_conjugate, reach, log_reach, first_bound, conversion_range }
    }

    /// This side opposite another incoming parton. At the end point it is then held: it keeps its
    /// momentum, and the other one radiates in its own half of the antenna, which a reach of 1 covers.
    #[inline]
    pub(crate) fn facing_a_beam(self) -> Self {
        if self.incoming.is_at_end_point {
            Self { reach: 1.0, log_reach: 0.0, ..self }
        } else {
            self
        }
    }

    /// The trials' rate of its conversion. A quark's falls with the `damping` of z.
    #[inline]
    pub(crate) fn conversion_rate(&self, bound: Bound, damping: f64) -> f64 {
        let height = if self.incoming.flavour.is_gluon() {
            Charge::Triplet.colour_factor()
        } else {
            damping
        };
        height * bound.conversion * self.conversion_range
    }
}

#[inline]
pub(crate) fn conjugate_if(condition: bool, flavour: Flavour) -> Flavour {
    if condition && !flavour.is_gluon() { Flavour::from_pdg(-flavour.pdg()) } else { flavour }
}

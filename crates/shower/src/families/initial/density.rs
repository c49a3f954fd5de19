//! How dense the branchings of an antenna with an incoming end are. Scales are ln p⊥².

use antenna::{Charge, crossed};
use kinematics::Flavour;
use phasespace::Invariants;
use rand::{Rng, RngExt};

use super::branch::Branching;
use super::ratios::Densities;
use super::side::conjugate_if;
use super::trial::Channel;
use crate::numerics::ln;
use crate::{Configuration, CrossedTerms};

impl Branching {
    /// Settles what A comes from and the ratio of densities, and gives C f. `None` where the densities
    /// vanish.
    #[inline(always)]
    pub(super) fn weigh(
        &mut self,
        configuration: &Configuration,
        terms: &CrossedTerms,
        densities: &Densities,
        scale: f64,
        shift: f64,
        rng: &mut impl Rng,
    ) -> Option<f64> {
        let point @ Invariants { u, v } = self.point;
        let z = if self.b.is_some() { point.w() } else { 1.0 - v };
        let function = match self.channel {
            Channel::Emission => self.emission(configuration) * self.finite(terms).factor(point),
            Channel::QuarkFromGluon => {
                self.source = Flavour::GLUON;
                crossed::quark_from_gluon(u, z)
            }
            Channel::GluonFromQuark => {
                self.pick_quark(densities, scale, shift, rng)?;
                Charge::Triplet.colour_factor() * crossed::gluon_from_quark(u, z)
            }
            Channel::GluonsFromQuarkPair => {
                self.pick_quark(densities, scale, shift, rng)?;
                crossed::gluons_from_quark_pair(point)
            }
            Channel::Splitting(_) => {
                crossed::final_splitting(point, self.split_mass.powi(2) / self.large_s)
            }
        };
        self.ratio = self.ratio_at(densities, scale, shift);
        (self.ratio > 0.0).then_some(function)
    }

    /// Has A come from a quark or antiquark.
    #[inline(always)]
    fn pick_quark(
        &mut self,
        densities: &Densities,
        scale: f64,
        shift: f64,
        rng: &mut impl Rng,
    ) -> Option<()> {
        let gluon = &self.a.0.incoming;
        let log_x = gluon.log_x + ln(self.a.1);
        let (quark, share) = densities.pick_quark(gluon, log_x, scale, shift, rng.random())?;
        (self.source, self.share) = (quark, share);
        Some(())
    }

    /// The finite terms of its antenna, out of those of all.
    #[inline(always)]
    pub(super) fn finite(&self, terms: &CrossedTerms) -> crossed::Finite {
        if self.b.is_some() { terms.initial_initial } else { terms.initial_final }
    }

    #[inline(always)]
    fn emission(&self, configuration: &Configuration) -> f64 {
        let partons = self.ends.map(|end| &configuration.partons()[end]);
        let gluons = partons.map(|parton| parton.flavour.is_gluon());
        let function = if self.b.is_some() {
            crossed::initial_initial(gluons, self.point)
        } else {
            crossed::initial_final(gluons, self.point, partons[1].mass.powi(2) / self.large_s)
        };
        function
            * Charge::colour_factor_between(
                self.ends.map(|end| configuration.charge(end)),
                self.point,
            )
    }

    /// W, with the densities at a shifted scale.
    #[inline(always)]
    pub(super) fn ratio_at(&self, densities: &Densities, scale: f64, shift: f64) -> f64 {
        let (a, growth) = (&self.a.0.incoming, self.a.1);
        let of_a = densities.ratio(a, self.source, a.log_x + ln(growth), scale, shift);
        let Some((side, growth)) = &self.b else { return of_a };
        let b = &side.incoming;
        let source = if self.channel == Channel::GluonsFromQuarkPair {
            conjugate_if(side.is_conjugate == self.a.0.is_conjugate, self.source)
        } else {
            b.flavour
        };
        of_a * densities.ratio(b, source, b.log_x + ln(*growth), scale, shift)
    }
}

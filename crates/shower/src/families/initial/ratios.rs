//! The densities as backward evolution sees them. Scales are ln p⊥².

use std::sync::Arc;

use kinematics::Flavour;
use kinematics::numerics::{larger, smaller};
use pdf::Pdf;

/// No branching may give an incoming parton more of its beam's momentum, unless it is at the end point.
pub(crate) const MAX_FRACTION: f64 = 0.98;
/// A parton with more is at the end point, where grids are unreliable. Its ratio is 1, it does not
/// convert, and it can go half of the way to x = 1.
pub(crate) const END_POINT: f64 = 0.97;
/// A ratio of one flavour's densities gets near this only where that density is about to vanish.
pub(crate) const MAX_SAME_RATIO: f64 = 20.0;
/// The shape of a heavy quark's density is taken no closer than this to its threshold.
const SHAPE_MARGIN: f64 = 0.2;
/// Over the threshold of a heavy quark, the scale from which a gluon can come from it.
const TWICE_THE_MASS: f64 = 2.0 * std::f64::consts::LN_2;

/// How low the density of one flavour is followed, at one x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    /// The least that it counts for in a denominator.
    pub(crate) density: f64,
    /// The ln μ² below which a heavy quark has no density, and a light parton's ratios are frozen.
    pub(crate) scale: f64,
}

/// An incoming parton, with the flavour that it would have in the set's own particle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Incoming {
    pub(crate) flavour: Flavour,
    pub(crate) is_at_end_point: bool,
    pub(crate) log_x: f64,
    pub(crate) floor: Floor,
}

#[derive(Clone, Debug)]
pub(crate) struct Densities {
    pub(crate) pdf: Arc<Pdf>,
    /// How many flavours convert.
    pub(crate) flavours: usize,
    /// Those of charm and bottom.
    pub(crate) thresholds: [f64; 2],
}

impl Densities {
    pub(crate) fn new(pdf: Arc<Pdf>, flavours: usize) -> Self {
        let thresholds = [4, 5].map(|pdg| 2.0 * pdf.threshold(Flavour::from_pdg(pdg)).ln());
        Self { pdf, flavours, thresholds }
    }

    #[inline]
    pub(crate) fn threshold(&self, flavour: Flavour) -> Option<f64> {
        self.thresholds.get((flavour.pdg().unsigned_abs() as usize).wrapping_sub(4)).copied()
    }

    /// Whether a parton can come from another species.
    #[inline]
    pub(crate) fn converts(&self, flavour: Flavour) -> bool {
        let quark = if flavour.is_gluon() { 1 } else { flavour.pdg().unsigned_abs() };
        quark as usize <= self.flavours
    }

    /// The quarks and antiquarks that a gluon can come from. A heavy one needs twice its mass.
    #[inline]
    pub(crate) fn quarks(&self, scale: f64) -> impl Iterator<Item = Flavour> + Clone {
        let is_open = move |&quark: &Flavour| {
            self.threshold(quark).is_none_or(|threshold| scale > threshold + TWICE_THE_MASS)
        };
        let pdgs = (1..=i32::from(self.flavours as u8)).flat_map(|pdg| [pdg, -pdg]);
        pdgs.map(Flavour::from_pdg).filter(is_open)
    }

    /// The ln μ² at which a parton's ratios are taken. `shift` is the logarithm of the squared
    /// factor on that scale. A heavy quark has none, so that its threshold stays where it is.
    #[inline]
    pub(crate) fn factorisation(
        &self,
        flavour: Flavour,
        floor: Floor,
        converts: bool,
        scale: f64,
        shift: f64,
    ) -> f64 {
        match self.threshold(flavour) {
            None => larger(scale + shift, floor.scale),
            Some(_) if converts => scale,
            Some(_) => larger(scale, floor.scale + SHAPE_MARGIN),
        }
    }

    /// The ln μ² of what a parton converts from. A low factor does not take a heavy quark below
    /// twice its mass, or a higher one would have branchings that no weight can give.
    #[inline]
    pub(crate) fn source_scale(&self, source: Flavour, log_mu2: f64, scale: f64) -> f64 {
        self.threshold(source)
            .map_or(log_mu2, |its| larger(log_mu2, smaller(scale, its + TWICE_THE_MASS)))
    }

    /// Whether a heavy quark is below its threshold. Its density then counts as zero, so that only
    /// the floor is left in the denominator, and it converts at once.
    #[inline]
    pub(crate) fn has_vanished(&self, flavour: Flavour, floor: Floor, log_mu2: f64) -> bool {
        self.threshold(flavour).is_some() && log_mu2 <= floor.scale
    }

    /// R: the momentum density of the flavour `new` at `log_x`, over that of `old`.
    #[inline(always)]
    pub(crate) fn ratio(
        &self,
        old: &Incoming,
        new: Flavour,
        log_x: f64,
        scale: f64,
        shift: f64,
    ) -> f64 {
        let converts = new != old.flavour;
        if old.is_at_end_point {
            return f64::from(!converts);
        }
        let log_mu2 = self.factorisation(old.flavour, old.floor, converts, scale, shift);
        let mut at = self.pdf.at_scale(log_mu2);
        let before = if self.has_vanished(old.flavour, old.floor, log_mu2) {
            0.0
        } else {
            at.xf(old.flavour, old.log_x)
        };
        let source_scale = self.source_scale(new, log_mu2, scale);
        if source_scale > log_mu2 {
            at = self.pdf.at_scale(source_scale);
        }
        let ratio = larger(at.xf(new, log_x), 0.0) / larger(before, old.floor.density);
        if converts { ratio } else { smaller(ratio, MAX_SAME_RATIO) }
    }

    /// Picks the quark that a gluon comes from, in proportion to the densities at `log_x`. Also
    /// gives the share that it has of their sum.
    pub(crate) fn pick_quark(
        &self,
        gluon: &Incoming,
        log_x: f64,
        scale: f64,
        shift: f64,
        uniform: f64,
    ) -> Option<(Flavour, f64)> {
        let log_mu2 = self.factorisation(gluon.flavour, gluon.floor, true, scale, shift);
        let at = self.pdf.at_scale(log_mu2).at(log_x);
        let (mut candidates, mut total) = ([(Flavour::GLUON, 0.0, 0.0); 10], 0.0);
        for (candidate, quark) in candidates.iter_mut().zip(self.quarks(scale)) {
            let its_scale = self.source_scale(quark, log_mu2, scale);
            let at = if its_scale > log_mu2 { self.pdf.at_scale(its_scale).at(log_x) } else { at };
            let density = larger(at.xf(quark), 0.0);
            total += density;
            *candidate = (quark, density, total);
        }
        let (quark, density, _) =
            candidates.into_iter().find(|&(.., sum)| sum > uniform * total)?;
        Some((quark, density / total))
    }
}

//! The cross section in the boson's mass and rapidity: channels times parton densities.

use std::sync::Arc;

use kinematics::Flavour;
use pdf::{AtScale, Pdf};

use super::boson::{Boson, Channel, MAX_CHANNELS};

/// The choices that a hadronic Born cross section depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HardScales {
    /// The factorisation scale over the boson's mass.
    pub factorisation: f64,
    /// The strong coupling of the hard process.
    pub alpha_s: f64,
}

impl HardScales {
    /// The factorisation scale as a multiple of the boson's mass, and the coupling.
    pub const fn new(factorisation: f64, alpha_s: f64) -> Self {
        Self { factorisation, alpha_s }
    }
}

pub(super) struct Luminosity {
    pub(super) boson: Boson,
    pub(super) pdf: Arc<Pdf>,
    pub(super) ln_energy_squared: f64,
    pub(super) alpha_s: f64,
    /// ln(μ_F²/m²).
    pub(super) scale_shift: f64,
}

/// What the cross section at one mass needs, for any rapidity.
#[derive(Clone, Copy)]
pub(super) struct AtMass<'a> {
    pub(super) mass: f64,
    pub(super) ln_mass_squared: f64,
    largest_rapidity: f64,
    densities: AtScale<'a>,
    channels: ([Channel; MAX_CHANNELS], usize),
}

impl Luminosity {
    #[inline]
    pub(super) fn at(&self, mass_variable: f64) -> AtMass<'_> {
        let ln_mass_squared = self.boson.ln_mass_squared(mass_variable);
        let fixed = if let Boson::Higgs { mass } = self.boson { Some(mass) } else { None };
        let mass = fixed.unwrap_or_else(|| (0.5 * ln_mass_squared).exp());
        AtMass {
            mass,
            ln_mass_squared,
            largest_rapidity: 0.5 * (self.ln_energy_squared - ln_mass_squared).max(0.0),
            densities: self.pdf.at_scale(ln_mass_squared + self.scale_shift),
            channels: self.boson.channels(mass, self.alpha_s),
        }
    }
}

impl AtMass<'_> {
    pub(super) fn channels(&self) -> &[Channel] {
        &self.channels.0[..self.channels.1]
    }

    /// The rapidity, towards the first parton, that is this fraction of the largest.
    pub(super) fn rapidity(&self, fraction: f64) -> f64 {
        fraction * self.largest_rapidity
    }

    /// Both partons' ln x there.
    pub(super) fn ln_xs(&self, fraction: f64) -> [f64; 2] {
        [fraction - 1.0, -fraction - 1.0].map(|factor| factor * self.largest_rapidity)
    }

    /// Each channel's cross section, for each unit of that fraction.
    #[inline]
    pub(super) fn rates(&self, fraction: f64) -> [f64; MAX_CHANNELS] {
        let beams = self.ln_xs(fraction).map(|ln_x| self.densities.at(ln_x));
        let mut rates = [0.0; MAX_CHANNELS];
        for (rate, channel) in rates.iter_mut().zip(self.channels()) {
            *rate =
                self.largest_rapidity * channel.cross_section * product(&beams, channel.partons);
        }
        rates
    }
}

/// The product of both x f. A negative one counts as zero, since no shower could start from it.
#[inline]
pub(super) fn product(beams: &[pdf::Densities; 2], partons: [Flavour; 2]) -> f64 {
    beams[0].xf(partons[0]).max(0.0) * beams[1].xf(partons[1]).max(0.0)
}

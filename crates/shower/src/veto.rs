//! The vetoes that turn trials into branchings, and the weights of the variations.

use antenna::{Kind, Splitting};
use kinematics::Flavour;
use phasespace::{EvolutionVariable, Invariants, Map, Variable};
use rand::Rng;

use crate::trial::{Antenna, Trials};
use crate::{Channel, End, ShowerError};

/// How far rounding may take a probability outside 0 to 1.
const ROUNDING: f64 = 1e-6;

/// C f of an antenna's channels at one point.
struct Densities {
    /// C for the emission, or 0 outside its phase space.
    colour_factor: f64,
    emission: f64,
    splittings: f64,
}

/// The trial that has won the race, at ln Q² = `scale`.
pub(crate) struct Trial<'a> {
    pub(crate) antenna: &'a Antenna,
    pub(crate) kind: Kind,
    pub(crate) masses: [f64; 2],
    pub(crate) scale: f64,
}

impl Trials {
    /// Gives a trial its point, and accepts it with the true density over the trial's. Either way,
    /// `weights` take on how much likelier each variation finds the outcome.
    #[inline(always)]
    pub(crate) fn attempt(
        &self,
        trial: &Trial,
        max_pt_scale2: f64,
        weights: &mut [f64],
        rng: &mut impl Rng,
    ) -> Result<Option<(Channel, Invariants)>, ShowerError> {
        let Trial { antenna: antenna @ &Antenna { s, log_s, .. }, kind, scale, .. } = *trial;
        let [for_point, for_channel] = two_uniforms(rng);
        let point = self.point(kind, log_s - scale, for_point);
        if point.w() <= 0.0
            || !self.settings.cutoff.resolves(s, point)
            || s * Variable::Pt.y(point) > max_pt_scale2
        {
            return Ok(None);
        }

        let (coupling, densities) = (self.coupling.at(scale, log_s), self.densities(trial, point));
        let ceiling =
            self.staircase(antenna).at(scale) * self.overestimate(kind, log_s - scale, point);
        let (emission, rate) =
            (coupling * densities.emission, coupling * (densities.emission + densities.splittings));
        if !(emission >= -ROUNDING * ceiling && rate <= (1.0 + ROUNDING) * ceiling) {
            let probability = if emission < 0.0 { emission } else { rate } / ceiling;
            return Err(ShowerError::Acceptance { probability, place: point });
        }

        // The channels lie side by side under the ceiling, and one number picks one or none.
        let level = ceiling * for_channel;
        let channel = if level >= rate {
            None
        } else if level < emission {
            Some(Channel::Emission)
        } else {
            self.splitting_at(trial, point, (level - emission) / coupling)
        };

        if !weights.is_empty() {
            // The outcome's probability is linear in the coupling, and in the coupling times C f.
            let (constant, slope, counts_emission, splittings) = match channel {
                Some(Channel::Emission) => (0.0, 1.0 / emission, 1.0, 0.0),
                Some(Channel::Splitting { .. }) => (0.0, 1.0 / coupling, 0.0, 1.0),
                None => {
                    (ceiling / (ceiling - rate), -1.0 / (ceiling - rate), 1.0, densities.splittings)
                }
            };
            let finite = self.settings.radiation.antennae.of(kind).finite_terms().value(point);
            for (weight, varied) in weights.iter_mut().zip(&self.variations) {
                let its_coupling =
                    varied.coupling.as_ref().map_or(coupling, |its| its.at(scale, log_s));
                let shift = varied
                    .finite_terms
                    .as_ref()
                    .map_or(0.0, |its| its[kind as usize].value(point) - finite);
                let its_emission = densities.emission + densities.colour_factor * shift;
                *weight *=
                    constant + slope * its_coupling * (counts_emission * its_emission + splittings);
            }
        }
        Ok(channel.map(|channel| (channel, point)))
    }

    #[inline(always)]
    fn densities(&self, trial: &Trial, point: Invariants) -> Densities {
        let (s, masses) = (trial.antenna.s, trial.masses);
        let mut splittings = 0.0;
        if !self.settings.split_masses.is_empty() {
            self.for_each_splitting(trial, point, |_, density| splittings += density);
        }
        if !Map::emission(self.settings.recoil, masses[0], masses[1]).contains(s, point) {
            return Densities { colour_factor: 0.0, emission: 0.0, splittings };
        }
        let function = self.settings.radiation.antennae.of(trial.kind);
        let colour_factor = function.colour_factor(point);
        let emission = colour_factor * function.massive_value(point, s, masses);
        Densities { colour_factor, emission, splittings }
    }

    /// The splitting in which the running sum of their densities passes `level`.
    fn splitting_at(&self, trial: &Trial, point: Invariants, mut level: f64) -> Option<Channel> {
        let mut chosen = None;
        self.for_each_splitting(trial, point, |channel, density| {
            if level >= 0.0 || chosen.is_none() {
                chosen = Some(channel);
            }
            level -= density;
        });
        chosen
    }

    /// Visits every splitting whose phase space holds the point, with its f.
    #[inline]
    fn for_each_splitting(
        &self,
        trial: &Trial,
        point: Invariants,
        mut visit: impl FnMut(Channel, f64),
    ) {
        for (end, is_gluon) in
            [End::Colour, End::Anticolour].into_iter().zip(trial.kind.gluon_ends())
        {
            if !is_gluon {
                continue;
            }
            let (point, [_, recoiler_mass]) = (end.view(point), end.first(trial.masses));
            for (pdg, &mass) in (1..).zip(&self.settings.split_masses) {
                if Map::splitting(mass, recoiler_mass).contains(trial.antenna.s, point) {
                    let channel = Channel::Splitting { end, quark: Flavour::from_pdg(pdg), mass };
                    visit(channel, Splitting::new(mass).value(point, trial.antenna.s));
                }
            }
        }
    }
}

/// Two uniform numbers from (0, 1) out of one draw. Their 32 bits resolve probabilities of 2e-10.
#[inline(always)]
pub(crate) fn two_uniforms(rng: &mut impl Rng) -> [f64; 2] {
    let bits = rng.next_u64();
    [bits as u32, (bits >> 32) as u32]
        .map(|half| (f64::from(half) + 0.5) / (f64::from(u32::MAX) + 1.0))
}

#[cfg(test)]
mod tests {
    use antenna::{Antennae, Emission, FiniteTerms};
    use kinematics::{FourMomentum, Parton};
    use rand::SeedableRng;

    use super::*;
    use crate::{Configuration, Settings};

    #[test]
    fn a_probability_above_one_is_an_error() {
        let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
        let ring = Configuration::new([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
        let mut trials = Trials::new(Settings::default()).unwrap();
        let mut antennae = [Antenna::default()];

        let hard = Emission::new(Kind::GluonGluon, FiniteTerms::constant(500.0)).unwrap();
        trials.settings.radiation.antennae = Antennae::default().with(hard);
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        trials.renew(&mut antennae, &ring, [0; 4], 0.0, &mut rng);
        let trial =
            Trial { antenna: &antennae[0], kind: Kind::GluonGluon, masses: [0.0; 2], scale: 8.0 };
        let error =
            (0..100).find_map(|_| trials.attempt(&trial, f64::INFINITY, &mut [], &mut rng).err());
        assert!(
            matches!(error, Some(ShowerError::Acceptance { probability, .. }) if probability > 1.0)
        );
    }
}

//! The vetoes that turn trials into branchings, and the weights of the variations.

use std::f64::consts::TAU;

use antenna::Splitting;
use kinematics::Flavour;
use phasespace::{Azimuth, EvolutionVariable, Invariants, Map, Variable};
use rand::{Rng, RngExt};

use crate::trial::{Antenna, Trials};
use crate::{Branching, Channel, End, ShowerError};

/// How far rounding may take a probability outside 0 to 1.
const ROUNDING: f64 = 1e-6;

/// C f of an antenna's channels at one point.
struct Densities {
    /// C for the emission, or 0 outside its phase space.
    colour_factor: f64,
    emission: f64,
    splittings: f64,
}

impl Trials {
    /// Completes the trial that won at ln Q² = `scale`, and accepts it with the true density over
    /// the trial's. Either way, `weights` take on how much likelier each variation finds the outcome.
    #[inline]
    pub(crate) fn attempt(
        &self,
        antenna: &Antenna,
        scale: f64,
        max_pt_scale2: f64,
        weights: &mut [f64],
        rng: &mut impl Rng,
    ) -> Result<Option<Branching>, ShowerError> {
        let coupling = self.couplings[0].at(scale, antenna.log_s);
        let dice = rng.random::<f64>() * antenna.max_coupling;
        // The coupling alone can decide against the trial, before its point is drawn.
        if dice >= coupling && weights.is_empty() {
            return Ok(None);
        }

        let (point, overestimate) = self.point(antenna, scale, rng.random());
        if point.w() <= 0.0
            || !self.settings.cutoff.resolves(antenna.s, point)
            || antenna.s * Variable::Pt.y(point) > max_pt_scale2
        {
            return Ok(None);
        }

        let densities = self.densities(antenna, point);
        let ceiling = antenna.max_coupling * overestimate;
        let rate = coupling * (densities.emission + densities.splittings);
        if !(coupling * densities.emission >= -ROUNDING * ceiling
            && rate <= (1.0 + ROUNDING) * ceiling)
        {
            let worst = if densities.emission < 0.0 { coupling * densities.emission } else { rate };
            return Err(ShowerError::Acceptance { probability: worst / ceiling, place: point });
        }

        // The channels lie side by side under the ceiling, and the dice picks one or none.
        let level = dice * overestimate;
        let channel = if level >= rate {
            None
        } else if level < coupling * densities.emission {
            Some(Channel::Emission)
        } else {
            self.splitting_at(antenna, point, level / coupling - densities.emission)
        };

        let finite = self.settings.radiation.antennae.of(antenna.kind).finite_terms();
        for ((weight, varied), its_coupling) in
            weights.iter_mut().zip(&self.settings.variations).zip(&self.couplings[1..])
        {
            let its_coupling = its_coupling.at(scale, antenna.log_s);
            let shift =
                varied.antennae.of(antenna.kind).finite_terms().value(point) - finite.value(point);
            let its_emission = densities.emission + densities.colour_factor * shift;
            *weight *= match channel {
                Some(Channel::Emission) => {
                    its_coupling * its_emission / (coupling * densities.emission)
                }
                Some(Channel::Splitting { .. }) => its_coupling / coupling,
                None => {
                    (ceiling - its_coupling * (its_emission + densities.splittings))
                        / (ceiling - rate)
                }
            };
        }

        Ok(channel.map(|channel| {
            let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
            Branching { ends: antenna.ends, channel, point, azimuth }
        }))
    }

    #[inline]
    fn densities(&self, antenna: &Antenna, point: Invariants) -> Densities {
        let Antenna { s, masses, .. } = *antenna;
        let mut splittings = 0.0;
        if !self.settings.split_masses.is_empty() {
            self.for_each_splitting(antenna, point, |_, density| splittings += density);
        }
        if !Map::emission(self.settings.recoil, masses[0], masses[1]).contains(s, point) {
            return Densities { colour_factor: 0.0, emission: 0.0, splittings };
        }
        let function = self.settings.radiation.antennae.of(antenna.kind);
        let colour_factor = function.colour_factor(point);
        let emission = colour_factor * function.massive_value(point, s, masses);
        Densities { colour_factor, emission, splittings }
    }

    /// The splitting in which the running sum of their densities passes `level`.
    fn splitting_at(
        &self,
        antenna: &Antenna,
        point: Invariants,
        mut level: f64,
    ) -> Option<Channel> {
        let mut chosen = None;
        self.for_each_splitting(antenna, point, |channel, density| {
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
        antenna: &Antenna,
        point: Invariants,
        mut visit: impl FnMut(Channel, f64),
    ) {
        for (end, is_gluon) in
            [End::Colour, End::Anticolour].into_iter().zip(antenna.kind.gluon_ends())
        {
            if !is_gluon {
                continue;
            }
            let (point, [_, recoiler_mass]) = (end.view(point), end.first(antenna.masses));
            for (pdg, &mass) in (1..).zip(&self.settings.split_masses) {
                if Map::splitting(mass, recoiler_mass).contains(antenna.s, point) {
                    let channel = Channel::Splitting { end, quark: Flavour::from_pdg(pdg), mass };
                    visit(channel, Splitting::new(mass).value(point, antenna.s));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use kinematics::{FourMomentum, Parton};
    use rand::SeedableRng;

    use super::*;
    use crate::{Configuration, Settings};

    #[test]
    fn a_probability_above_one_is_an_error() {
        let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
        let ring = Configuration::new([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
        let trials = Trials::new(Settings::default()).unwrap();
        let mut antenna = trials.antenna(&ring, 0).unwrap();
        antenna.max_coupling /= 100.0;
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let error = (0..100)
            .find_map(|_| trials.attempt(&antenna, 2.0, f64::INFINITY, &mut [], &mut rng).err());
        assert!(
            matches!(error, Some(ShowerError::Acceptance { probability, .. }) if probability > 1.0)
        );
    }
}

//! Photons from the outgoing charges of a system, and their splitting into fermions. Scales are ln Q².
//!
//! Each pair of opposite charges is an antenna. A veto on their sum adds the interference of like
//! charges, so that soft photons come from the whole multipole.

mod charges;
mod fermions;
mod map;
mod trial;

use std::borrow::Cow;

use antenna::{Coupling, Running, Splitting};
use charges::{Antenna, Multipole};
use fermions::{ALPHA_0, Fermions};
use kinematics::FourMomentum;
use kinematics::numerics::exp;
use map::Parents;
use phasespace::{Azimuth, Invariants, Map};
use rand::{Rng, RngExt};
use trial::{Radiator, slice_of};

use super::crossed::Daughters;
use crate::chain::family::{Family, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::variation::Radiations;
use crate::event::configuration::Member;
use crate::numerics::ln;
use crate::{
    Channel, Configuration, End, PhotonSources, Photons, Radiation, Settings, System, Verdict,
};

/// The numbers of the three radiators. All charges radiate down to the gluons' cutoff, and the leptons
/// go on alone from there.
const ALL_CHARGES: usize = 0;
const LEPTONS: usize = 1;
const SPLITTINGS: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct PhotonFamily {
    sources: PhotonSources,
    /// Its coupling is α₀, which no variation changes. The running is a part of the density.
    radiations: Radiations,
    fermions: Fermions,
    quark_cutoff: f64,
    lepton_cutoff: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// Those of the first two radiators.
    multipoles: [Multipole; 2],
    /// The photons that can split.
    photons: Vec<usize>,
    /// The last trial's radiator, its ends A and B, and whether its photon belongs to a lepton.
    radiator: usize,
    ends: [Option<Member>; 2],
    is_from_lepton: bool,
}

impl PhotonFamily {
    pub(crate) fn new(settings: &Settings, photons: Photons) -> Self {
        let coupling = Coupling::new(Running::Fixed, ALPHA_0).unwrap_or_default();
        let radiation = Radiation { coupling, ..Radiation::default() };
        Self {
            sources: photons.sources,
            radiations: Radiations::new(&Settings { radiation, ..Settings::default() }),
            fermions: Fermions::new(settings, photons),
            quark_cutoff: 2.0 * settings.cutoff.q.ln(),
            lepton_cutoff: 2.0 * (2.0 * photons.lepton_cutoff).ln(),
        }
    }

    /// The trial of an emission at this u, by the antenna that a number below their `bounds` picks.
    fn emission(
        &self,
        memory: &mut Memory,
        winner: &Winner<Radiator>,
        u: f64,
        pick: f64,
    ) -> Option<Trial> {
        let Multipole { charges, antennae } = &memory.multipoles[winner.index];
        let (antenna, threshold) = slice_of(antennae, Antenna::bound, pick)?;
        let (point, density) = antenna.density(charges, u, 0.25 * exp(winner.scale))?;
        let [a, b] = antenna.ends.map(|end| charges[end]);
        let nearer = if a.member.is_some() && point.u < point.v { a } else { b };
        (memory.ends, memory.is_from_lepton) = ([a.member, b.member], nearer.is_lepton);
        Some(Trial {
            ends: antenna.ends,
            point,
            s: antenna.s,
            ..self.trial_of(winner, density, antenna.bound(), threshold)
        })
    }

    /// The trial of a splitting at this v, whose photon recoils against the nearest charge.
    fn splitting(
        &self,
        configuration: &Configuration,
        memory: &mut Memory,
        winner: &Winner<Radiator>,
        v: f64,
        pick: f64,
    ) -> Option<Trial> {
        let of_one = 0.5 * self.fermions.charge_factor();
        let photon = *memory.photons.get((pick / of_one) as usize)?;
        let (fermion, threshold) =
            slice_of(&self.fermions.0, |it| 0.5 * it.charge_factor, pick % of_one)?;
        let (recoiler, s) =
            charges::nearest(configuration, configuration.spectators[photon], self.sources)?;
        let point = Invariants::new(0.25 * exp(winner.scale) / (s * v), v);
        let map = Map::splitting(fermion.mass, configuration.member(recoiler).mass);
        if winner.scale < fermion.cutoff || !map.contains(s, point) {
            return None;
        }
        memory.ends = [Some(Member::Spectator(photon)), Some(recoiler)];
        let density =
            fermion.charge_factor * Splitting::new(fermion.mass).value(point, s) * point.u;
        Some(Trial {
            channel: Channel::Splitting {
                end: End::Colour,
                quark: fermion.flavour,
                mass: fermion.mass,
            },
            point,
            s,
            ..self.trial_of(winner, density, 0.5 * fermion.charge_factor, threshold)
        })
    }

    fn trial_of(
        &self,
        winner: &Winner<Radiator>,
        density: f64,
        bound: f64,
        threshold: f64,
    ) -> Trial {
        Trial {
            scale: winner.scale,
            density: self.fermions.running(winner.scale) * density,
            overestimate: winner.radiator.alpha * bound,
            threshold: winner.radiator.alpha * threshold,
            ..Trial::default()
        }
    }
}

impl Family for PhotonFamily {
    type Memory = Memory;
    type Radiator = Option<Radiator>;
    type Region = ();
    /// The u of an emission, or the v of a splitting.
    type Point = f64;
    type Parents = Parents;
    type Daughters = Daughters;

    const MOST_RADIATORS: Option<usize> = Some(3);
    const IS_QCD: bool = false;

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.radiates_photons
    }

    fn changed(
        &self,
        System { configuration, .. }: &System,
        Memory { multipoles: [all, leptons], photons, .. }: &mut Memory,
        _: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<> {
        let mut species = configuration.outgoing().map(|(_, it)| it.flavour);
        let has_others = species.any(|it| self.sources.contains(it) && !it.is_lepton());
        all.antennae.clear();
        if has_others {
            all.gather(configuration, self.sources);
        }
        leptons.antennae.clear();
        let has_leptons = configuration.species.iter().any(|it| it.flavour.lepton_mass().is_some());
        if has_leptons {
            leptons.gather(configuration, PhotonSources::Leptons);
        }
        photons.clear();
        photons.extend(configuration.radiated_photons().filter(|_| !self.fermions.0.is_empty()));
        // No gluon takes a radiator away, and a photon starts the race again.
        let radiators =
            [(ALL_CHARGES, has_others), (LEPTONS, has_leptons), (SPLITTINGS, !photons.is_empty())];
        radiators.into_iter().filter_map(|(index, exists)| exists.then_some(index))
    }

    fn radiator(&self, system: &System, memory: &Memory, index: usize) -> Option<Radiator> {
        let (largest_s, bounds) = if index == SPLITTINGS {
            let total: FourMomentum =
                system.configuration.outgoing().map(|(_, it)| it.momentum).sum();
            (
                total.mass_squared(),
                0.5 * self.fermions.charge_factor() * memory.photons.len() as f64,
            )
        } else {
            let antennae = memory.multipoles[index].antennae.iter();
            (
                antennae.clone().map(|it| it.reach).reduce(f64::max)?,
                antennae.map(Antenna::bound).sum(),
            )
        };
        let reach = ln(4.0 * largest_s);
        let (top, bottom) = match index {
            ALL_CHARGES => (reach, self.quark_cutoff),
            LEPTONS if !memory.multipoles[ALL_CHARGES].antennae.is_empty() => {
                (reach.min(self.quark_cutoff), self.lepton_cutoff)
            }
            _ => (reach, self.lepton_cutoff),
        };
        let alpha = ALPHA_0 * self.fermions.running(top);
        Some(Radiator { is_splitting: index == SPLITTINGS, top, bottom, reach, bounds, alpha })
    }

    fn next_scale(&self, radiator: &mut Option<Radiator>, scale: f64, uniform: f64) -> f64 {
        radiator.map_or(NO_TRIAL, |radiator| radiator.next_scale(scale, uniform))
    }

    fn region(&self, _: &System, _: &Memory, _: &Winner<Option<Radiator>>, _: f64) {}

    fn point(&self, radiator: &Option<Radiator>, (): &(), scale: f64, uniform: f64) -> f64 {
        radiator.map_or(0.0, |radiator| radiator.point(scale, uniform))
    }

    fn trial(
        &self,
        system: &System,
        memory: &mut Memory,
        &Winner { index, radiator, scale }: &Winner<Option<Radiator>>,
        &point: &f64,
        uniform: f64,
        _: &mut impl Rng,
    ) -> Option<Trial> {
        let winner = &Winner { index, radiator: radiator.as_ref()?, scale };
        let pick = uniform * winner.radiator.bounds;
        memory.radiator = index;
        if index == SPLITTINGS {
            self.splitting(&system.configuration, memory, winner, point, pick)
        } else {
            self.emission(memory, winner, point, pick)
        }
    }

    fn parents(
        &self,
        System { configuration, .. }: &System,
        memory: &Memory,
        trial: &Trial,
    ) -> Parents {
        let mother = || &memory.multipoles[memory.radiator].charges[0];
        let ends = memory.ends.map(|end| end.map(|member| configuration.member(member)));
        Parents {
            momenta: ends.map(|end| end.map_or_else(|| mother().momentum, |it| it.momentum)),
            masses: ends.map(|end| end.map_or_else(|| mother().mass, |it| it.mass)),
            has_mother: memory.ends[0].is_none(),
            channel: trial.channel,
            point: trial.point,
        }
    }

    fn map(&self, parents: &Parents, azimuth: Azimuth) -> Daughters {
        parents.daughters(azimuth)
    }

    fn momenta(daughters: &Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Borrowed(&daughters.momenta)
    }

    /// The veto for coherence.
    fn examine(
        &self,
        memory: &mut Memory,
        trial: &Trial,
        daughters: &Daughters,
        rng: &mut impl Rng,
    ) -> Verdict {
        let Some(multipole) =
            memory.multipoles.get(memory.radiator).filter(|it| it.charges.len() > 2)
        else {
            return Verdict::Keep;
        };
        let [a, photon, b] = daughters.momenta;
        let momentum = |place: usize| match (place, multipole.charges[place]) {
            _ if place == trial.ends[0] => a,
            _ if place == trial.ends[1] => b,
            (_, mother) if mother.member.is_none() => mother.momentum,
            (_, other) => daughters.moved(other.momentum),
        };
        if rng.random::<f64>() < multipole.coherence(photon, momentum) {
            Verdict::Keep
        } else {
            Verdict::Veto
        }
    }

    fn branch(
        &self,
        configuration: &mut Configuration,
        memory: &mut Memory,
        trial: &Trial,
        daughters: &Daughters,
    ) {
        let [a, r, b] = daughters.momenta;
        daughters.move_recoilers(configuration);
        for (end, momentum) in memory.ends.into_iter().zip([a, b]) {
            if let Some(member) = end {
                configuration.move_member(member, momentum);
            }
        }
        match (trial.channel, memory.ends[0]) {
            (Channel::Splitting { quark: fermion, mass, .. }, Some(Member::Spectator(photon))) => {
                configuration.split_photon(photon, fermion, mass, [a, r]);
            }
            _ => configuration.add_photon(r, memory.is_from_lepton),
        }
    }
}

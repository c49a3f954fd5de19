//! The NLL shower of two incoming partons that make a massive colourless system, after van Beekveld et al.
//! (arXiv:2205.02237, 2207.09467). Its initial-initial, initial-final and final-final antennae are one family.
//!
//! The parton densities, with their floors, thresholds and bounds, are those of the global shower.

mod density;
mod map;
mod record;
mod trial;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use density::Branching;
use density::global_antennae;
use kinematics::{Flavour, FourMomentum};
pub(crate) use map::{Daughters, Parents};
use phasespace::{Azimuth, Invariants};
use rand::Rng;
use record::Record;
use trial::{Antenna, Kind, Proposal};

use super::trial::{Trials, highest_radiations};
use super::{Point, Spinor, may_be_matched};
use crate::chain::family::{Family, Refusal, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::variation::{Radiations, Variation};
use crate::families::initial::LOG_FOUR;
use crate::families::initial::bounds::Bounds;
use crate::families::initial::ratios::Densities;
use crate::families::initial::side::Side;
use crate::numerics::ln;
use crate::{Channel, Configuration, End, InitialState, Settings, ShowerKind, System, Verdict};

#[derive(Clone, Debug)]
pub(crate) struct NllCollision {
    pub(crate) settings: Settings,
    radiations: Radiations,
    pub(crate) densities: Densities,
    bounds: Arc<Bounds>,
    /// For the final-final antennae.
    trials: Trials,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// The system's momenta. Those of its configuration are stale until the evolution has ended.
    pub(crate) record: Record,
    /// Those of the two incoming partons, at their indices.
    pub(crate) sides: Vec<Side>,
    /// The last trial.
    pub(crate) branching: Branching,
}

/// An antenna in the race, by the index of its colour end.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Radiator {
    Absent,
    Final(super::Antenna),
    Incoming(Antenna),
}

impl NllCollision {
    pub(crate) fn new(settings: &Settings, initial: &InitialState) -> Self {
        let densities = Densities::new(initial.pdf.clone(), initial.flavours);
        Self {
            bounds: Arc::new(Bounds::new(
                &densities,
                &highest_radiations(settings),
                settings.cutoff,
            )),
            densities,
            radiations: Radiations::new(settings),
            trials: Trials::new(settings),
            settings: settings.clone(),
        }
    }

    /// Gives the incoming partons these energies.
    #[inline(always)]
    fn set_incoming(&self, configuration: &Configuration, memory: &mut Memory, energies: [f64; 2]) {
        let Memory { record, sides, .. } = memory;
        record.set_incoming(configuration, energies);
        sides.clear();
        for (index, energy) in energies.into_iter().enumerate() {
            let (flavour, beam) = (configuration.partons()[index].flavour, record.beams[index]);
            sides.push(Side::with_energy(flavour, energy, beam, &self.densities, &self.bounds));
        }
    }
}

impl Family for NllCollision {
    type Memory = Memory;
    type Radiator = Radiator;
    type Region = ();
    type Point = Option<Proposal>;
    type Parents = Parents;
    type Daughters = Daughters;

    const HAS_OWN_RECORD: bool = true;

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == ShowerKind::Nll && system.configuration.is_crossed(0)
    }

    fn start(&self, system: &mut System, memory: &mut Memory) -> Result<(), Refusal> {
        let beams = system.beams.ok_or((0, "is an incoming parton without a beam"))?;
        memory.record.load(system, beams, &self.settings);
        self.set_incoming(&system.configuration, memory, memory.record.balance.energies());
        Ok(())
    }

    /// Every branching changes both incoming partons, and so their antennae too.
    #[inline(always)]
    fn changed(
        &self,
        System { configuration, .. }: &System,
        _: &mut Memory,
        antennae: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<> {
        let [before_first, before_second] =
            [0, 1].map(|index| configuration.previous(index).unwrap_or(0));
        let (mut all, mut count) = ([0; 8], 2);
        all[1] = 1;
        for index in [before_first, before_second].into_iter().chain(antennae) {
            // The places that are not taken yet hold 0, which is among them anyway.
            let is_new = all.iter().fold(true, |is_new, &other| is_new & (other != index));
            all[count % 8] = index * usize::from(is_new);
            count += usize::from(is_new);
        }
        all.into_iter().take(count)
    }

    #[inline(always)]
    fn radiator(
        &self,
        system: &System,
        Memory { record, sides, .. }: &Memory,
        i: usize,
    ) -> Radiator {
        let (s, headroom) = (record.legs[i].s, system.headroom);
        let Some(j) = system.configuration.next(i).filter(|_| s > 0.0) else {
            return Radiator::Absent;
        };
        match [sides.get(i), sides.get(j)] {
            [None, None] => {
                Radiator::Final(super::Antenna { s, log_s: ln(s), extra_width: 0.0, headroom })
            }
            ends => {
                let is_fusion =
                    may_be_matched(system) && sides[0].incoming.flavour == Flavour::GLUON;
                Radiator::Incoming(Antenna::new(s, ends, is_fusion, headroom))
            }
        }
    }

    #[inline(always)]
    fn first_scale(&self, radiator: &mut Radiator, mut scale: f64, uniform: f64) -> f64 {
        if let Radiator::Incoming(antenna) = radiator {
            let Some(log_kt2) = antenna.start(&self.bounds, scale - LOG_FOUR) else {
                return NO_TRIAL;
            };
            scale = log_kt2 + LOG_FOUR;
        }
        self.next_scale(radiator, scale, uniform)
    }

    #[inline(always)]
    fn next_scale(&self, radiator: &mut Radiator, scale: f64, uniform: f64) -> f64 {
        match radiator {
            Radiator::Absent => NO_TRIAL,
            Radiator::Final(antenna) => self.trials.next_scale(*antenna, scale, uniform),
            Radiator::Incoming(antenna) => {
                let next = antenna.descend(&self.bounds, scale - LOG_FOUR, uniform);
                next.map_or(NO_TRIAL, |log_kt2| log_kt2 + LOG_FOUR)
            }
        }
    }

    fn region(&self, _: &System, _: &Memory, _: &Winner<Radiator>, _: f64) {}

    #[inline(always)]
    fn point(&self, radiator: &Radiator, (): &(), scale: f64, uniform: f64) -> Option<Proposal> {
        match radiator {
            Radiator::Absent => None,
            Radiator::Final(antenna) => {
                let point = self.trials.point(*antenna, scale, uniform);
                Some(Proposal { kind: Kind::EmissionOrSplitting, point })
            }
            Radiator::Incoming(antenna) => antenna.propose(&self.bounds, scale - LOG_FOUR, uniform),
        }
    }

    #[inline(always)]
    fn trial(
        &self,
        system: &System,
        Memory { record, sides, branching }: &mut Memory,
        &Winner { index: i, scale, .. }: &Winner<Radiator>,
        proposal: &Option<Proposal>,
        uniform: f64,
        rng: &mut impl Rng,
    ) -> Option<Trial> {
        let &Proposal { kind, point: Point { fractions, height, trial_coupling } } =
            proposal.as_ref()?;
        let ends = [i, system.configuration.next(i)?];
        *branching = Branching::new(system, (record, sides), ends, fractions)?;
        let (beams, scales) =
            ((&sides[..], &self.densities), [scale - LOG_FOUR, self.radiations.shift]);
        // Most trials are far above the density, and can be dropped before the parton densities are looked
        // up. Variations keep them, which makes their weights less noisy.
        let ceiling = if self.radiations.variations.is_empty() {
            branching.ceiling(system, kind, height)
        } else {
            height
        };
        let whole @ [_, threshold] = [ceiling, height * uniform];
        if threshold >= ceiling {
            return None;
        }
        let (channel, [slice, threshold]) = match kind {
            Kind::EmissionOrSplitting => {
                let masses = &self.settings.shell_masses[..self.settings.split_masses.len()];
                branching.place.densities.channel(masses, ceiling, threshold)
            }
            Kind::Conversion(end) => {
                let from = branching.pick_source(end, beams, scales, rng)?;
                (branching.convert(end, from)?, whole)
            }
            Kind::DoubleConversion => {
                let from = branching.pick_source(End::Colour, beams, scales, rng)?;
                (branching.convert_both(from)?, whole)
            }
        };
        branching.ratio = Some(branching.ratio_at(beams, scales)).filter(|&ratio| ratio > 0.0)?;

        let own = branching.function(channel);
        let (point, function) = if branching.place.is_watched {
            branching.place.as_antenna(branching.are_incoming(), own / global_antennae(channel))
        } else {
            (Invariants::new(fractions.b, fractions.a), 0.0)
        };
        let compensation = branching.compensation(channel, &self.radiations.coupling, scale);
        Some(Trial {
            ends,
            channel,
            point,
            scale,
            s: branching.place.shape.s,
            // No coupling follows it, since incoming partons cannot radiate with such a one.
            log_s: 0.0,
            function,
            density: own * compensation * branching.ratio / branching.chance,
            overestimate: trial_coupling * slice,
            threshold: trial_coupling * threshold,
            is_bound: branching.are_incoming() == [false; 2],
            finite_terms: None,
        })
    }

    fn varied_density(
        &self,
        Memory { sides, branching, .. }: &Memory,
        trial: &Trial,
        variation: &Variation,
    ) -> f64 {
        let ratio = variation.shift.map_or(branching.ratio, |shift| {
            branching.ratio_at((sides, &self.densities), [trial.scale - LOG_FOUR, shift])
        });
        let coupling = variation.coupling.as_ref().unwrap_or(&self.radiations.coupling);
        let compensation = branching.compensation(trial.channel, coupling, trial.scale);
        branching.function(trial.channel) * compensation * ratio / branching.chance
    }

    #[inline(always)]
    fn parents(&self, _: &System, Memory { record, branching, .. }: &Memory, _: &Trial) -> Parents {
        let place = &branching.place;
        Parents {
            spinors: place.ends.map(|end| record.legs[end].spinor),
            s: place.shape.s,
            are_incoming: branching.are_incoming(),
            fractions: place.fractions,
            balance: record.balance,
        }
    }

    #[inline(always)]
    fn map(&self, parents: &Parents, azimuth: Azimuth) -> Daughters {
        parents.branch(azimuth)
    }

    /// They are in the frame of the record, and an incoming end is as it was.
    fn momenta(daughters: &Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Owned(daughters.own.spinors.map(Spinor::momentum))
    }

    fn momenta_in_event<'a>(
        memory: &Memory,
        daughters: &'a Daughters,
    ) -> Cow<'a, [FourMomentum; 3]> {
        let ([i, j], [p_i, p_k, p_j]) = (memory.branching.place.ends, *Self::momenta(daughters));
        let incoming = daughters.balance.spinors(daughters.energies);
        let end = |index: usize, own| incoming.get(index).map_or(own, |spinor| spinor.momentum());
        Cow::Owned([end(i, p_i), p_k, end(j, p_j)].map(|momentum| memory.record.in_event(momentum)))
    }

    /// Vetoes the rare branching whose recoil would ask too much of a beam.
    #[inline(always)]
    fn examine(
        &self,
        Memory { record, sides, branching }: &mut Memory,
        trial: &Trial,
        Daughters { own, energies, .. }: &Daughters,
        rng: &mut impl Rng,
    ) -> Verdict {
        match record.legs.examine(&mut branching.place, trial.channel, own, rng) {
            Verdict::Keep => {}
            verdict => return verdict,
        }
        let fits = |index: usize| {
            energies[index] < (1.0 + sides[index].reach) * record.legs[index].spinor.energy()
        };
        if fits(0) && fits(1) { Verdict::Keep } else { Verdict::Veto }
    }

    #[inline(always)]
    fn branch(
        &self,
        configuration: &mut Configuration,
        memory: &mut Memory,
        trial: &Trial,
        daughters: &Daughters,
    ) {
        let Memory { record, branching, .. } = memory;
        if trial.channel == Channel::DoubleConversion
            && let Some(quark) = branching.flavour(End::Anticolour)
        {
            record.legs.open_ring(configuration, branching.place.ends, quark.pdg());
        }
        let ([i, j], k) = (branching.place.ends, configuration.partons().len());
        record.legs.branch(configuration, &branching.place, trial.channel, &daughters.own);
        record.balance = daughters.balance;
        self.set_incoming(configuration, memory, daughters.energies);
        if memory.branching.place.is_watched {
            memory.record.show(configuration, [i, k, j]);
        }
    }

    fn finish(&self, configuration: &mut Configuration, memory: &mut Memory) {
        memory.record.store(configuration, &self.settings);
    }
}

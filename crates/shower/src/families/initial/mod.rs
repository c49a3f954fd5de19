//! Antennae with an incoming end, initial-initial and initial-final, evolved back towards the beams.

pub(super) mod bounds;
pub(super) mod branch;
mod density;
mod floors;
pub(super) mod ratios;
pub(super) mod side;
mod trial;

use std::borrow::Cow;
use std::sync::Arc;

use antenna::crossed::{Finite, initial_final};
use bounds::Bounds;
use branch::Branching;
use kinematics::FourMomentum;
use kinematics::numerics::exp;
use phasespace::{Azimuth, Invariants};
use rand::Rng;
use ratios::Densities;
use trial::{Antenna, FiniteHeadroom, Proposal};

use super::crossed::{self, Daughters};
use crate::chain::family::{Family, Winner};
use crate::chain::race::NO_TRIAL;
use crate::chain::trial::Trial;
use crate::chain::variation::{Radiations, Variation};
use crate::numerics::ln;
use crate::{
    Channel, Configuration, CrossedTerms, End, InitialRecoil, InitialState, Settings, ShowerKind,
    System,
};

/// ln Q² less ln p⊥².
pub(super) const LOG_FOUR: f64 = 2.0 * std::f64::consts::LN_2;

#[derive(Clone, Debug)]
pub(crate) struct Initial {
    radiations: Radiations,
    densities: Densities,
    bounds: Arc<Bounds>,
    terms: CrossedTerms,
    finite_headroom: FiniteHeadroom,
    split_masses: Vec<f64>,
    recoil: InitialRecoil,
}

/// An antenna in the race.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Radiator {
    antenna: Antenna,
    /// A, which comes in, and B. `end` says which end A is.
    ends: [usize; 2],
    end: End,
    /// That of its system.
    headroom: f64,
}

pub(crate) struct Parents {
    branching: Branching,
    momenta: [FourMomentum; 2],
    mass_b: f64,
}

impl Initial {
    pub(crate) fn new(settings: &Settings, initial: &InitialState) -> Self {
        let (densities, radiations) =
            (Densities::new(initial.pdf.clone(), initial.flavours), Radiations::new(settings));
        Self {
            bounds: Arc::new(Bounds::new(&densities, &radiations, settings.cutoff)),
            radiations,
            densities,
            terms: settings.radiation.crossed_terms,
            finite_headroom: finite_headroom(settings),
            split_masses: settings.split_masses.clone(),
            recoil: initial.recoil,
        }
    }
}

fn finite_headroom(settings: &Settings) -> FiniteHeadroom {
    let on_triangle = |finite: Finite| antenna::maximum(|point| finite.factor(point)).0;
    // The part of its bound that an emission with a final end takes. It is small where u v is large.
    let share = |point @ Invariants { u, v }: Invariants| {
        let of = |gluons: [bool; 2]| {
            0.5 * u * v * initial_final(gluons, point, 0.0) * if gluons[0] { 1.0 - v } else { 1.0 }
        };
        antenna::Kind::ALL.iter().map(|kind| of(kind.gluon_ends())).fold(0.0, f64::max)
    };
    FiniteHeadroom {
        initial_initial: crossed::headroom(settings, |terms| terms.initial_initial, on_triangle),
        initial_final: crossed::headroom(
            settings,
            |terms| terms.initial_final,
            |finite| finite.largest_factor(share),
        ),
    }
}

#[allow(clippy::ref_option, reason = "it is the family's memory")]
#[inline(always)]
fn last(memory: &Option<Branching>) -> &Branching {
    memory.as_ref().expect("the chain asks only about a trial that was made")
}

impl Family for Initial {
    /// Its last trial.
    type Memory = Option<Branching>;
    type Radiator = Option<Radiator>;
    type Region = ();
    type Point = Option<Proposal>;
    type Parents = Parents;
    type Daughters = Daughters;

    const MOST_RADIATORS: Option<usize> = Some(4);

    fn radiations(&self) -> &Radiations {
        &self.radiations
    }

    fn radiates_in(&self, system: &System) -> bool {
        system.shower == ShowerKind::Global
            && system.mother.is_none()
            && system.configuration.is_crossed(0)
    }

    #[inline(always)]
    fn changed(
        &self,
        system: &System,
        _: &mut Self::Memory,
        antennae: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<> {
        crossed::changed(&system.configuration, antennae)
    }

    #[inline(always)]
    fn radiator(&self, system: &System, _: &Self::Memory, index: usize) -> Option<Radiator> {
        let Self { densities, bounds, finite_headroom, split_masses, .. } = self;
        let ((ends, end), beams) =
            crossed::ends(&system.configuration, index).zip(system.beams.as_ref())?;
        let antenna = Antenna::new(
            system,
            ends,
            split_masses.len(),
            beams,
            densities,
            bounds,
            finite_headroom,
        )?;
        Some(Radiator { antenna, ends, end, headroom: system.headroom })
    }

    #[inline(always)]
    fn first_scale(&self, radiator: &mut Option<Radiator>, scale: f64, uniform: f64) -> f64 {
        let Some(Radiator { antenna, .. }) = radiator else { return NO_TRIAL };
        let Some(log_pt2) = antenna.start(&self.bounds, scale - LOG_FOUR) else { return NO_TRIAL };
        self.next_scale(radiator, log_pt2 + LOG_FOUR, uniform)
    }

    #[inline(always)]
    fn next_scale(&self, radiator: &mut Option<Radiator>, scale: f64, uniform: f64) -> f64 {
        let Some(Radiator { antenna, headroom, .. }) = radiator else { return NO_TRIAL };
        let next = antenna.descend(&self.bounds, scale - LOG_FOUR, -ln(uniform) / *headroom);
        next.map_or(NO_TRIAL, |log_pt2| log_pt2 + LOG_FOUR)
    }

    fn region(&self, _: &System, _: &Self::Memory, _: &Winner<Option<Radiator>>, _: f64) {}

    /// The channel decides how the point is drawn, and so is picked here.
    #[inline(always)]
    fn point(
        &self,
        radiator: &Option<Radiator>,
        (): &(),
        scale: f64,
        uniform: f64,
    ) -> Option<Proposal> {
        Some(radiator.as_ref()?.antenna.propose(&self.bounds, exp(scale - LOG_FOUR), uniform))
    }

    #[inline(always)]
    fn trial(
        &self,
        System { configuration, headroom, .. }: &System,
        memory: &mut Self::Memory,
        &Winner { radiator, scale, .. }: &Winner<Option<Radiator>>,
        proposal: &Option<Proposal>,
        uniform: f64,
        rng: &mut impl Rng,
    ) -> Option<Trial> {
        let (Radiator { antenna, ends, end, .. }, proposal) =
            radiator.as_ref().zip(proposal.as_ref())?;
        let (ends, end) =
            if proposal.is_mirrored { ([ends[1], ends[0]], end.other()) } else { (*ends, *end) };
        let branching = memory.insert(Branching::new(
            configuration,
            antenna,
            ends,
            end,
            proposal,
            &self.split_masses,
        )?);
        let (log_pt2, shift) = (scale - LOG_FOUR, self.radiations.shift);
        let function =
            branching.weigh(configuration, &self.terms, &self.densities, log_pt2, shift, rng)?;
        let overestimate = headroom * proposal.overestimate;
        Some(Trial {
            ends: end.first(ends),
            channel: branching.public_channel(),
            point: end.view(proposal.point),
            scale,
            s: antenna.s,
            log_s: antenna.log_s,
            function,
            density: function * proposal.jacobian * branching.ratio / branching.share,
            overestimate,
            threshold: overestimate * uniform,
            is_bound: false,
            finite_terms: None,
        })
    }

    fn varied_density(&self, memory: &Self::Memory, trial: &Trial, variation: &Variation) -> f64 {
        let (branching, mut density) = (last(memory), trial.density);
        if let Some(shift) = variation.shift {
            density *= branching.ratio_at(&self.densities, trial.scale - LOG_FOUR, shift)
                / branching.ratio;
        }
        if let (Some(varied), Channel::Emission) = (&variation.crossed_terms, trial.channel) {
            let [varied, central] = [varied, &self.terms].map(|terms| branching.finite(terms));
            density *= crossed::finite_ratio(varied, central, branching.point);
        }
        density
    }

    #[inline(always)]
    fn parents(
        &self,
        System { configuration, .. }: &System,
        memory: &Self::Memory,
        _: &Trial,
    ) -> Parents {
        let branching = *last(memory);
        let [_, mass_b] = configuration.masses(branching.ends);
        Parents { branching, momenta: configuration.momenta(branching.ends), mass_b }
    }

    #[inline(always)]
    fn map(&self, Parents { branching, momenta, mass_b }: &Parents, azimuth: Azimuth) -> Daughters {
        branching.daughters(*momenta, *mass_b, self.recoil, azimuth).in_order_of_ends(branching.end)
    }

    fn momenta(daughters: &Daughters) -> Cow<'_, [FourMomentum; 3]> {
        Cow::Borrowed(&daughters.momenta)
    }

    #[inline(always)]
    fn branch(
        &self,
        configuration: &mut Configuration,
        memory: &mut Self::Memory,
        _: &Trial,
        daughters: &Daughters,
    ) {
        last(memory).carry_out(configuration, daughters);
    }
}

//! What two partons can fuse into, and how often.

use std::f64::consts::{PI, SQRT_2, TAU};

use amplitudes::Electroweak;
use kinematics::{Flavour, FourMomentum, Particle, Status};
use rand::{Rng, RngExt};

use crate::error::{MatchingError, positive};
use crate::process::{PICOBARN, back_to_back};

/// In GeV⁻².
const FERMI_CONSTANT: f64 = 1.166_378_7e-5;
const MUON_MASS: f64 = 0.105_658_375_5;
pub(super) const MAX_CHANNELS: usize = 5;

/// What a [`Collision`](crate::Collision) makes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Boson {
    /// qq̄ → γ*/Z → μ⁺μ⁻. The muons' mass enters only their momenta.
    DrellYan {
        /// The couplings, and the Z's mass and width.
        electroweak: Electroweak,
        /// The lowest and the highest mass of the pair, in GeV.
        mass_range: [f64; 2],
        /// How many of d, u, s, c and b collide.
        flavours: usize,
    },
    /// gg → H, undecayed, for an infinitely heavy top quark.
    Higgs {
        /// In GeV.
        mass: f64,
    },
}

/// A parton that fuses with its antiparticle from the other beam.
#[derive(Clone, Copy)]
pub(super) struct Channel {
    pub(super) partons: [Flavour; 2],
    /// Times both x f, this is dσ/dy in pb for each unit of the [mass variable](Boson::edges). It
    /// counts either parton coming from either beam.
    pub(super) cross_section: f64,
    /// The part of it that sends the μ⁻ along the quark, as (1 + cos θ)².
    pub(super) forward: f64,
}

impl Boson {
    /// The lowest and the highest mass that a collider of this energy makes.
    pub(super) fn masses(&self, energy: f64) -> Result<[f64; 2], MatchingError> {
        match *self {
            Self::DrellYan { electroweak, mass_range: [low, high], flavours } => {
                positive("Z mass", electroweak.z_mass)?;
                positive("Z width", electroweak.z_width)?;
                if !(1..=MAX_CHANNELS).contains(&flavours) {
                    return Err(MatchingError::IncomingFlavours(flavours));
                }
                let is_open = 2.0 * MUON_MASS < low && low < high && low < energy;
                let error = MatchingError::MassRange { low, high, energy };
                is_open.then_some([low, high.min(energy)]).ok_or(error)
            }
            Self::Higgs { mass } if positive("Higgs mass", mass)? < energy => Ok([mass; 2]),
            Self::Higgs { mass } => Err(MatchingError::HiggsTooHeavy { mass, energy }),
        }
    }

    /// Values of the mass variable between which the cross section changes little. That variable is
    /// ln m², or for a fixed mass a dummy that runs from 0 to 1.
    pub(super) fn edges(&self, masses: [f64; 2], energy: f64) -> Vec<f64> {
        let Self::DrellYan { electroweak: Electroweak { z_mass, z_width, .. }, .. } = self else {
            return vec![0.0, 1.0];
        };
        let [low, high, pole, limit] =
            [masses[0], masses[1], *z_mass, energy].map(|m| 2.0 * m.ln());
        let next = |&edge: &f64| {
            let near_pole = 0.1 * (edge - pole).hypot(z_width / z_mass);
            let near_limit = 0.02 * (limit - edge) + 1e-3 * (limit - low);
            (edge < high).then(|| high.min(edge + near_pole.min(near_limit).clamp(1e-9, 0.1)))
        };
        std::iter::successors(Some(low), next).collect()
    }

    /// ln m² at a value of the [mass variable](Self::edges).
    #[inline]
    pub(super) fn ln_mass_squared(&self, mass_variable: f64) -> f64 {
        if let Self::Higgs { mass } = self { 2.0 * mass.ln() } else { mass_variable }
    }

    pub(super) fn power_of_alpha_s(&self) -> i32 {
        if let Self::Higgs { .. } = self { 2 } else { 0 }
    }

    /// The channels at this mass, and the number of them that are in use.
    #[inline]
    pub(super) fn channels(&self, mass: f64, alpha_s: f64) -> ([Channel; MAX_CHANNELS], usize) {
        match self {
            Self::DrellYan { electroweak, flavours, .. } => {
                let [down, up] =
                    [1, 2].map(|pdg| electroweak.drell_yan(Flavour::from_pdg(pdg), mass * mass));
                let channel = |(pdg, [forward, backward]): (i32, [f64; 2])| Channel {
                    partons: [pdg, -pdg].map(Flavour::from_pdg),
                    cross_section: 2.0 * PICOBARN * (forward + backward),
                    forward: 2.0 * PICOBARN * forward,
                };
                ([(1, down), (2, up), (3, down), (4, up), (5, down)].map(channel), *flavours)
            }
            Self::Higgs { .. } => {
                let cross_section =
                    PICOBARN * FERMI_CONSTANT * alpha_s.powi(2) / (288.0 * SQRT_2 * PI);
                let channel = Channel { partons: [Flavour::GLUON; 2], cross_section, forward: 0.0 };
                ([channel; MAX_CHANNELS], 1)
            }
        }
    }
}

/// μ⁻ and μ⁺ from a boson on the beam line, whose quark came along z with this sign.
#[inline]
pub(super) fn muons(
    boson: &Particle,
    channel: &Channel,
    quark_direction: f64,
    rng: &mut impl Rng,
) -> [Particle; 2] {
    let is_forward = channel.cross_section * rng.random::<f64>() < channel.forward;
    let cosine = 2.0 * rng.random::<f64>().cbrt() - 1.0;
    let (sine, (sin, cos)) =
        ((1.0 - cosine * cosine).sqrt(), (TAU * rng.random::<f64>()).sin_cos());
    let along = if is_forward { quark_direction } else { -quark_direction };
    let [minus, plus] =
        back_to_back(boson.mass, MUON_MASS, [sine * cos, sine * sin, along * cosine]);
    let muon = |pdg, at_rest: FourMomentum| {
        let momentum = at_rest.boost_from_rest_frame(boson.momentum);
        Particle::new(Flavour::from_pdg(pdg), Status::Final, momentum, MUON_MASS)
    };
    [muon(13, minus), muon(-13, plus)]
}

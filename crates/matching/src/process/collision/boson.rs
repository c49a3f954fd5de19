//! What two partons can fuse into, and how often.

use std::f64::consts::{PI, SQRT_2, TAU};

use amplitudes::Electroweak;
use kinematics::{Flavour, FourMomentum, Particle, Status};
use rand::{Rng, RngExt};

use crate::error::{MatchingError, positive};
use crate::process::PICOBARN;

/// In GeV⁻².
const FERMI_CONSTANT: f64 = 1.166_378_7e-5;
const MUON_MASS: f64 = 0.105_658_375_5;
pub(super) const MAX_CHANNELS: usize = 8;
/// The pairs of a down-type and an up-type quark that make a W, with the Particle Data Group's 2024 |V|.
/// Those with a bottom quark would add a thousandth.
const MIXING: [(i32, i32, f64); 4] =
    [(1, 2, 0.974_35), (3, 2, 0.225_01), (1, 4, 0.224_87), (3, 4, 0.973_49)];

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
    /// q q̄′ → W → μν, of both charges.
    W {
        /// The couplings, and the W's mass and width.
        electroweak: Electroweak,
        /// The lowest and the highest mass of the pair, in GeV.
        mass_range: [f64; 2],
        /// How many of d, u, s, c and b collide. The last makes no W.
        flavours: usize,
    },
    /// gg → H, undecayed, for an infinitely heavy top quark.
    Higgs {
        /// In GeV.
        mass: f64,
    },
}

/// Two partons that fuse. A quark comes before its antiquark.
#[derive(Clone, Copy)]
pub(super) struct Channel {
    pub(super) partons: [Flavour; 2],
    /// Times both x f, this is dσ/dy in pb for each unit of the [mass variable](Boson::edges). It
    /// counts either parton coming from either beam.
    pub(super) cross_section: f64,
    /// The part of it that sends the μ⁻ or the neutrino along the quark, as (1 + cos θ)².
    pub(super) forward: f64,
}

impl Channel {
    /// The channel with these two parts of a cross section in GeV⁻².
    #[inline]
    fn of_quarks(partons: [i32; 2], [forward, backward]: [f64; 2]) -> Self {
        Self {
            partons: partons.map(Flavour::from_pdg),
            cross_section: 2.0 * PICOBARN * (forward + backward),
            forward: 2.0 * PICOBARN * forward,
        }
    }

    /// The vector boson that its quarks make, and the lepton and the antilepton of its decay.
    pub(super) fn vector_boson(&self) -> (Flavour, [Flavour; 2]) {
        let charge = self.partons[0].charge() + self.partons[1].charge();
        let (boson, leptons) = match charge.round() as i32 {
            0 => (23, [13, -13]),
            1 => (24, [14, -13]),
            _ => (-24, [13, -14]),
        };
        (Flavour::from_pdg(boson), leptons.map(Flavour::from_pdg))
    }
}

impl Boson {
    /// The couplings of a vector boson.
    pub(crate) fn electroweak(&self) -> Option<&Electroweak> {
        match self {
            Self::DrellYan { electroweak, .. } | Self::W { electroweak, .. } => Some(electroweak),
            Self::Higgs { .. } => None,
        }
    }

    /// The mass and the width of a vector boson.
    fn pole(&self) -> Option<[f64; 2]> {
        let is_w = matches!(self, Self::W { .. });
        self.electroweak()
            .map(|it| if is_w { [it.w_mass, it.w_width] } else { [it.z_mass, it.z_width] })
    }

    /// The lowest and the highest mass that a collider of this energy makes.
    pub(super) fn masses(&self, energy: f64) -> Result<[f64; 2], MatchingError> {
        match *self {
            Self::DrellYan { mass_range: [low, high], flavours, .. }
            | Self::W { mass_range: [low, high], flavours, .. } => {
                let (names, fewest) = match self {
                    Self::W { .. } => (["W mass", "W width"], 2),
                    _ => (["Z mass", "Z width"], 1),
                };
                for (name, value) in names.into_iter().zip(self.pole().into_iter().flatten()) {
                    positive(name, value)?;
                }
                if !(fewest..=5).contains(&flavours) {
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
        let Some([mass, width]) = self.pole() else { return vec![0.0, 1.0] };
        let [low, high, pole, limit] = [masses[0], masses[1], mass, energy].map(|m| 2.0 * m.ln());
        let next = |&edge: &f64| {
            let near_pole = 0.1 * (edge - pole).hypot(width / mass);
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
                let channel = |pdg: i32| {
                    Channel::of_quarks([pdg, -pdg], if pdg % 2 == 0 { up } else { down })
                };
                // The last three only fill the array.
                ([1, 2, 3, 4, 5, 5, 5, 5].map(channel), *flavours)
            }
            Self::W { electroweak, flavours, .. } => {
                let unmixed = electroweak.charged_drell_yan(mass * mass);
                let channel = |index: usize| {
                    let (down, up, mixing) = MIXING[index / 2];
                    let partons = if index.is_multiple_of(2) { [up, -down] } else { [down, -up] };
                    Channel::of_quarks(partons, [mixing * mixing * unmixed, 0.0])
                };
                let open =
                    MIXING.iter().filter(|(down, up, _)| *down.max(up) as usize <= *flavours);
                (std::array::from_fn(channel), 2 * open.count())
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

/// The lepton and the antilepton from a boson on the beam line, whose quark came along z with this sign.
#[inline]
pub(super) fn leptons(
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
    let flavours = channel.vector_boson().1;
    let masses @ [first, second] = flavours.map(|lepton| lepton.lepton_mass().unwrap_or(0.0));
    let energy = 0.5 * (boson.mass + (first * first - second * second) / boson.mass);
    let momentum = ((energy - first) * (energy + first)).sqrt();
    [(0, energy, momentum), (1, boson.mass - energy, -momentum)].map(|(index, e, p)| {
        let at_rest =
            FourMomentum::new(e, p * (sine * cos), p * (sine * sin), p * (along * cosine));
        Particle::new(
            flavours[index],
            Status::Final,
            at_rest.boost_from_rest_frame(boson.momentum),
            masses[index],
        )
    })
}

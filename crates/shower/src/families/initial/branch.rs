//! A branching of an antenna with an incoming end, and what it does to a configuration.

use kinematics::{Flavour, FourMomentum, Parton};
use phasespace::{Azimuth, InitialFinalMap, InitialInitialMap, Invariants};

use super::side::{Side, conjugate_if};
use super::trial::{Antenna, Channel, Proposal};
use crate::families::crossed::Daughters;
use crate::{Configuration, End, InitialRecoil};

/// A trial branching inside phase space, as the incoming end A sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branching {
    /// A, which comes in, and B. `end` says which end A is.
    pub(super) ends: [usize; 2],
    pub(super) end: End,
    pub(super) channel: Channel,
    pub(super) point: Invariants,
    /// The S that the point is taken over.
    pub(super) large_s: f64,
    /// The incoming ends, each with the factor by which its momentum grows.
    pub(super) a: (Side, f64),
    pub(super) b: Option<(Side, f64)>,
    /// The mass of the quarks, if B splits.
    pub(super) split_mass: f64,
    /// What A comes from, as a flavour of the set's own particle.
    pub(super) source: Flavour,
    /// The probability with which that flavour was picked.
    pub(super) share: f64,
    /// W, the product of the ratios of densities.
    pub(super) ratio: f64,
}

impl Branching {
    /// The trial that a proposal makes, unless it lies outside phase space.
    #[inline(always)]
    pub(super) fn new(
        configuration: &Configuration,
        antenna: &Antenna,
        ends: [usize; 2],
        end: End,
        &Proposal { channel, is_mirrored, point, .. }: &Proposal,
        split_masses: &[f64],
    ) -> Option<Self> {
        let split_mass = if let Channel::Splitting(flavour) = channel {
            *split_masses.get(flavour)?
        } else {
            0.0
        };
        let (a, b, z) = if let Some(b) = antenna.b {
            let (a, b) = if is_mirrored { (b, antenna.a) } else { (antenna.a, b) };
            let [growth_a, growth_b] = match [a, b].map(|side| side.incoming.is_at_end_point) {
                [false, false] => InitialInitialMap::x_ratios(point),
                [false, true] if point.u < point.v => [1.0 / point.w(), 1.0],
                [true, false] if point.v < point.u => [1.0, 1.0 / point.w()],
                _ => return None,
            };
            ((a, growth_a), Some((b, growth_b)), point.w())
        } else {
            ((antenna.a, 1.0 / (1.0 - point.v)), None, 1.0 - point.v)
        };
        let (large_s, source) = (antenna.s / z, a.0.incoming.flavour);
        let trial = Self {
            ends,
            end,
            channel,
            point,
            large_s,
            a,
            b,
            split_mass,
            source,
            share: 1.0,
            ratio: 1.0,
        };

        let fits_beam = |(side, growth): &(Side, f64)| *growth < 1.0 + side.reach;
        let has_room = b.as_ref().map_or_else(
            || trial.final_map(configuration.partons()[ends[1]].mass).contains(antenna.s, point),
            fits_beam,
        );
        (z > 0.0 && fits_beam(&a) && has_room).then_some(trial)
    }

    #[inline]
    fn final_map(&self, mass_b: f64) -> InitialFinalMap {
        match self.channel {
            Channel::Splitting(_) => InitialFinalMap::splitting(self.split_mass),
            _ => InitialFinalMap::emission(mass_b),
        }
    }

    /// Its channel as the rest of the shower knows it.
    #[inline(always)]
    pub(super) fn public_channel(&self) -> crate::Channel {
        match self.channel {
            Channel::Emission => crate::Channel::Emission,
            Channel::QuarkFromGluon | Channel::GluonFromQuark => {
                let from = conjugate_if(self.a.0.is_conjugate, self.source);
                crate::Channel::Conversion { end: self.end, from }
            }
            Channel::GluonsFromQuarkPair => crate::Channel::DoubleConversion,
            Channel::Splitting(flavour) => {
                let quark = Flavour::from_pdg(i32::from(flavour as u8) + 1);
                crate::Channel::Splitting { end: self.end.other(), quark, mass: self.split_mass }
            }
        }
    }

    #[inline]
    pub(super) fn carry_out(&self, configuration: &mut Configuration, daughters: &Daughters) {
        let ends @ [a, b] = self.ends;
        let p_r = daughters.place(configuration, self.end.first(ends));
        match self.channel {
            Channel::Emission => configuration.insert_gluon(self.end.first(ends), self.end, p_r),
            Channel::QuarkFromGluon => {
                let antiparticle = conjugate_if(true, configuration.partons()[a].flavour);
                configuration.join_quark(a, Parton::new(antiparticle, p_r, 0.0));
            }
            Channel::GluonFromQuark => {
                let quark = conjugate_if(self.a.0.is_conjugate, self.source);
                let line = if quark.is_quark() { End::Colour } else { End::Anticolour };
                configuration.split_gluon(a, line, quark, Parton::new(quark, p_r, 0.0));
            }
            Channel::GluonsFromQuarkPair => {
                let quark = conjugate_if(self.a.0.is_conjugate, self.source);
                let end = if quark.is_quark() { End::Anticolour } else { End::Colour };
                open_ring(configuration, end.first(ends), quark.pdg().abs());
                configuration.insert_gluon(end.first(ends), End::Colour, p_r);
            }
            // r stays connected to a.
            Channel::Splitting(flavour) => {
                let pdg = i32::from(flavour as u8) + 1;
                let [flavour_b, flavour_r] = self.end.first([pdg, -pdg].map(Flavour::from_pdg));
                configuration.split_gluon(
                    b,
                    self.end.other(),
                    flavour_b,
                    Parton::new(flavour_r, p_r, self.split_mass),
                );
            }
        }
    }

    /// The map, for parents with these momenta of which B has this mass.
    #[inline(always)]
    pub(super) fn daughters(
        &self,
        parents: [FourMomentum; 2],
        mass_b: f64,
        recoil: InitialRecoil,
        azimuth: Azimuth,
    ) -> Daughters {
        if let Some((b, growth_b)) = &self.b {
            let (daughters, transformation) =
                InitialInitialMap::branch(parents, self.point, azimuth);
            if self.a.0.incoming.is_at_end_point || b.incoming.is_at_end_point {
                let boost = boost_along(parents, self.a.1 * parents[0].e / daughters[0].e);
                return Daughters::global(
                    [parents[0] * self.a.1, boost(daughters[1]), parents[1] * *growth_b],
                    |momentum| boost(transformation(momentum)),
                );
            }
            return Daughters::global(daughters, transformation);
        }
        let map = self.final_map(mass_b);
        // The global map can ask more of the beam than the local one, and then gives way to it.
        if recoil == InitialRecoil::Global
            && !matches!(self.channel, Channel::Splitting(_))
            && let Some((daughters, transformation)) =
                map.branch_globally(parents, self.point, azimuth)
            && daughters[0].e < (1.0 + self.a.0.reach) * parents[0].e
        {
            return Daughters::global(daughters, transformation);
        }
        Daughters::local(map.branch(parents, self.point, azimuth))
    }
}

/// The boost that multiplies the massless `a` by `factor`, and divides the massless `b` by it.
fn boost_along([a, b]: [FourMomentum; 2], factor: f64) -> impl Fn(FourMomentum) -> FourMomentum {
    let [along_a, along_b] = [factor, 1.0 / factor].map(|its| (its - 1.0) / a.dot(b));
    move |p| p + a * (along_a * p.dot(b)) + b * (along_b * p.dot(a))
}

/// Turns a configuration's two incoming gluons into an antiquark and a quark, with one line left.
pub(crate) fn open_ring(
    configuration: &mut Configuration,
    [antiquark, quark]: [usize; 2],
    pdg: i32,
) {
    let mut partons = [0, 1].map(|index| configuration.partons()[index]);
    (partons[antiquark].flavour, partons[antiquark].anticolour) = (Flavour::from_pdg(-pdg), 0);
    (partons[quark].flavour, partons[quark].colour) = (Flavour::from_pdg(pdg), 0);
    let spectators = std::mem::take(&mut configuration.spectators);
    configuration.reset(partons, 2, configuration.last_tag());
    configuration.spectators = spectators;
}

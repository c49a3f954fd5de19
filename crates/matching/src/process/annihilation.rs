use std::f64::consts::PI;

use amplitudes::{ElectronPositron, Electroweak};
use kinematics::{Flavour, Parton};
use phasespace::Azimuth;
use rand::{Rng, RngExt};

use super::{PICOBARN, back_to_back, own_flow};
use crate::error::positive;
use crate::{MatchingError, Process};

/// e⁺e⁻ → γ*/Z → qq̄, in pb, with the electron along +z.
#[derive(Clone, Debug)]
pub struct Annihilation {
    energy: f64,
    quarks: Vec<Quark>,
    cross_section: f64,
    amplitudes: ElectronPositron,
}

/// An open flavour.
#[derive(Clone, Debug)]
struct Quark {
    flavour: Flavour,
    mass: f64,
    /// |M|² as a polynomial in the cosine between quark and electron, which is exactly quadratic.
    angular: [f64; 3],
    /// The cross section of this flavour and all before it.
    cumulative: f64,
}

impl Annihilation {
    /// The collision at `energy` into those of the `quarks` (flavour and mass) that are open.
    /// In its matrix elements, gluons split into the first `split_flavours` flavours.
    ///
    /// # Errors
    /// If no flavour is open, or the inputs give no finite cross section.
    pub fn new(
        energy: f64,
        electroweak: Electroweak,
        quarks: &[(Flavour, f64)],
        split_flavours: usize,
    ) -> Result<Self, MatchingError> {
        positive("energy", energy)?;
        let open = || {
            quarks
                .iter()
                .copied()
                .filter(|&(flavour, mass)| flavour.is_quark() && 2.0 * mass < energy)
        };
        let from_boson: Vec<Flavour> = open().map(|(flavour, _)| flavour).collect();
        let from_gluons: Vec<Flavour> =
            (1..=6).take(split_flavours).map(Flavour::from_pdg).collect();
        if from_boson.is_empty() {
            return Err(MatchingError::NoOpenFlavour(energy));
        }
        let amplitudes =
            ElectronPositron::new(electroweak).with_flavours(&from_boson, &from_gluons);

        let mut process = Self { energy, quarks: Vec::new(), cross_section: 0.0, amplitudes };
        for (flavour, mass) in open() {
            let [backward, across, forward] = [-1.0, 0.0, 1.0].map(|cosine| {
                process
                    .tree(&pair(energy, flavour, mass, [1.0 - cosine * cosine, 0.0, cosine]))
                    .unwrap_or_default()
            });
            let angular = [across, 0.5 * (forward - backward), 0.5 * (forward + backward) - across];
            let velocity = (1.0 - (2.0 * mass / energy).powi(2)).sqrt();
            let mean = angular[0] + angular[2] / 3.0;
            process.cross_section += PICOBARN * velocity * mean / (16.0 * PI * energy * energy);
            process.quarks.push(Quark {
                flavour,
                mass,
                angular,
                cumulative: process.cross_section,
            });
        }
        positive("Born cross section", process.cross_section)?;
        Ok(process)
    }
}

#[inline]
pub(super) fn pair(energy: f64, flavour: Flavour, mass: f64, direction: [f64; 3]) -> [Parton; 2] {
    let [quark, antiquark] = back_to_back(energy, mass, direction);
    [
        Parton::new(flavour, quark, mass).with_tags(501, 0),
        Parton::new(Flavour::from_pdg(-flavour.pdg()), antiquark, mass).with_tags(0, 501),
    ]
}

impl Process for Annihilation {
    fn resonance(&self) -> Flavour {
        Flavour::Z
    }

    fn energy(&self) -> f64 {
        self.energy
    }

    fn cross_section(&self) -> f64 {
        self.cross_section
    }

    fn born(&self, rng: &mut dyn Rng) -> [Parton; 2] {
        let drawn = self.cross_section * rng.random::<f64>();
        let index = self.quarks.iter().filter(|quark| quark.cumulative < drawn).count();
        let Quark { flavour, mass, angular: [flat, odd, even], .. } = self.quarks[index];
        // The distribution is inverted, since rejection would spoil the even spread of Sobol points.
        // |cos θ| follows the constant or the square, and then the odd part picks the sign.
        let drawn = (flat + even / 3.0) * rng.random::<f64>();
        let size = if drawn <= flat { drawn / flat } else { (3.0 * (drawn - flat) / even).cbrt() };
        let asymmetry = odd * size / (flat + even * size * size);
        let cosine = size.copysign(1.0 + asymmetry - 2.0 * rng.random::<f64>());
        let sine = (1.0 - size * size).max(0.0).sqrt();
        let [x, y] = Azimuth::from_uniform(rng.random()).cos_sin();
        pair(self.energy, flavour, mass, [sine * x, sine * y, cosine])
    }

    fn tree(&self, partons: &[Parton]) -> Option<f64> {
        own_flow(partons, |partons| {
            self.amplitudes.squared(partons).map(|squared| squared.full * squared.flow_share)
        })
    }

    /// The massless result, for every flavour.
    fn one_loop(&self, _: &[Parton; 2], _: f64) -> f64 {
        2.0
    }

    /// The massless result, 1 + αs/π.
    fn total_correction(&self, _: f64) -> Option<f64> {
        Some(2.0)
    }
}

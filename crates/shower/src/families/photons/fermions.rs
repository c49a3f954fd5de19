//! The fermions that photons split into, and the running of α that goes with them. Scales are ln Q².

use std::f64::consts::PI;

use kinematics::Flavour;

use super::charges::squared_charges;
use crate::{PhotonSources, Photons, Settings};

/// α for real photons.
pub(super) const ALPHA_0: f64 = 1.0 / 137.036;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fermion {
    pub(super) flavour: Flavour,
    pub(super) mass: f64,
    /// C = 4 Nc Q² of a photon's splitting into it.
    pub(super) charge_factor: f64,
    /// The scale below which that does not happen.
    pub(super) cutoff: f64,
    /// The scale above which it screens charges.
    threshold: f64,
}

/// All that a photon can split into.
#[derive(Clone, Debug)]
pub(super) struct Fermions(pub(super) Vec<Fermion>);

impl Fermions {
    pub(super) fn new(settings: &Settings, photons: Photons) -> Self {
        let leptons = [11, 13, 15].map(Flavour::from_pdg).into_iter().filter_map(|lepton| {
            Some((lepton, lepton.lepton_mass()?, 2.0 * photons.lepton_cutoff))
        });
        let quarks =
            (1..).zip(&settings.split_masses).filter(|_| photons.sources == PhotonSources::All);
        let quarks = quarks.map(|(pdg, &mass)| (Flavour::from_pdg(pdg), mass, settings.cutoff.q));
        let fermion = |(flavour, mass, q): (Flavour, f64, f64)| Fermion {
            flavour,
            mass,
            charge_factor: 4.0 * squared_charges(flavour),
            cutoff: 2.0 * q.ln(),
            threshold: 2.0 * q.max(2.0 * mass).ln(),
        };
        Self(leptons.chain(quarks).filter(|_| photons.splitting).map(fermion).collect())
    }

    /// α over [`ALPHA_0`]. Without splitting it does not run, so that the real photons are the same.
    pub(super) fn running(&self, scale: f64) -> f64 {
        let screening = |it: &Fermion| 0.25 * it.charge_factor * (scale - it.threshold).max(0.0);
        1.0 / (1.0 - ALPHA_0 / (3.0 * PI) * self.0.iter().map(screening).sum::<f64>())
    }

    /// The sum of their C.
    pub(super) fn charge_factor(&self) -> f64 {
        self.0.iter().map(|it| it.charge_factor).sum()
    }
}

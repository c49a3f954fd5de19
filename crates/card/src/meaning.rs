//! What the values of a card mean to the shower, the matching and the analysis.

use std::sync::Arc;

use antenna::{Antennae, Coupling, Emission, FiniteTerms, Kind, Running, crossed};
use kinematics::Flavour;
use matching::{Annihilation, Electroweak, HiggsDecay, Merging, Process, Regulator, Scheme, Term};
use observables::Observable;
use phasespace::Cutoff;
use shower::{PhotonSources, Photons, Radiation, Settings, ShowerKind};

use crate::values::key;
use crate::{
    CardError, MatchingMethod, Measured, MergingMethod, PhotonsFrom, ProcessKind, RegulatorKind,
    Values,
};

impl Values {
    /// Whether the hard events come from files.
    pub fn reads_file(&self) -> bool {
        self.process.kind == ProcessKind::File
    }

    /// Whether events with different numbers of partons are merged.
    pub fn merges(&self) -> bool {
        self.merging.method != MergingMethod::None
    }

    /// How they are merged, if they are.
    ///
    /// # Errors
    /// If a key is left out that only files can give.
    pub fn merging(&self) -> Result<Option<Merging>, CardError> {
        if !self.merges() {
            return Ok(None);
        }
        let needed = |key| CardError::value(key, "must be set, since no file has given it");
        let stated = &self.merging;
        let mut merging = Merging::new(
            stated.scale.ok_or_else(|| needed(key!(merging.scale)))?,
            stated.partons.ok_or_else(|| needed(key!(merging.partons)))?,
        );
        (merging.born_scale, merging.has_ratios) = (stated.born_scale, stated.mlm == Some(true));
        let usual = if merging.has_ratios { 1.0 } else { merging.radius };
        merging.radius = stated.radius.unwrap_or(usual);
        Ok(Some(merging))
    }

    /// These values without any matching.
    pub fn unmatched(&self) -> Self {
        let mut values = self.clone();
        let matching = &mut values.matching;
        (matching.tree, matching.r#loop, matching.terms) = (0, false, vec![Term::Born]);
        matching.loop_partons = 0;
        values
    }

    /// The process that [`matching`] takes: H → gg for `process.kind = "h-gg"`, and otherwise
    /// e⁺e⁻ → qq̄ at `process.energy`. Proton beams have a [`matching::Collision`] instead.
    ///
    /// # Errors
    /// If it is closed at this energy.
    pub fn hard_process(&self) -> Result<Arc<dyn Process>, CardError> {
        let (energy, split_flavours) = (self.process.energy, self.shower.split_flavours);
        let masses = self.quark_masses();
        Ok(match self.process.kind {
            ProcessKind::HiggsDecay => {
                let open = masses.iter().take(split_flavours).filter(|&&mass| 2.0 * mass < energy);
                let process = HiggsDecay::new(energy, open.count());
                Arc::new(process.map_err(CardError::about(key!(process.energy)))?)
            }
            ProcessKind::Annihilation
            | ProcessKind::DrellYan
            | ProcessKind::ChargedDrellYan
            | ProcessKind::GluonFusion
            | ProcessKind::File => {
                let quarks = (1..)
                    .zip(masses)
                    .filter(|(pdg, _)| self.process.flavours.contains(&(*pdg as usize)));
                let quarks: Vec<_> =
                    quarks.map(|(pdg, mass)| (Flavour::from_pdg(pdg), mass)).collect();
                let process =
                    Annihilation::new(energy, self.electroweak(), &quarks, split_flavours);
                Arc::new(process.map_err(CardError::about(key!(process.flavours)))?)
            }
        })
    }

    pub(crate) fn electroweak(&self) -> Electroweak {
        let mut electroweak = Electroweak::default();
        electroweak.alpha_inverse = self.electroweak.alpha_inverse;
        electroweak.z_mass = self.electroweak.z_mass;
        electroweak.z_width = self.electroweak.z_width;
        (electroweak.w_mass, electroweak.w_width) =
            (self.electroweak.w_mass, self.electroweak.w_width);
        electroweak.sin2_theta_w = self.electroweak.sin2_theta_w;
        electroweak
    }

    pub(crate) fn quark_masses(&self) -> [f64; 5] {
        [0.0, 0.0, 0.0, self.masses.charm, self.masses.bottom]
    }

    /// The settings of the shower, without variations.
    ///
    /// # Errors
    /// As for [`radiation`](Self::radiation).
    pub fn settings(&self) -> Result<Settings, CardError> {
        let mut settings = Settings::default();
        settings.kind = self.shower.kind;
        settings.global_fallback = self.reads_file() || self.collides_protons();
        settings.ordering = self.shower.ordering;
        settings.cutoff = Cutoff::new(self.cutoff.variable, self.cutoff.q);
        settings.recoil = self.shower.recoil;
        settings.restart = self.shower.restart;
        settings.method = self.shower.method;
        settings.coloured_resonances = self.shower.coloured_resonances;
        settings.split_masses =
            self.quark_masses().into_iter().take(self.shower.split_flavours).collect();
        if settings.kind == ShowerKind::Nll {
            settings.split_masses.fill(0.0);
            settings.shell_masses = self.quark_masses();
            settings.match_first_branching = self.matching.tree > 0 && !settings.global_fallback;
            settings.spin_correlations = self.shower.spin_correlations;
        }
        settings.match_decays = self.matching.decays && self.reads_file();
        settings.photons = self.photons();
        settings.radiation = self.radiation()?;
        Ok(settings)
    }

    /// How photons are radiated, if they are.
    pub fn photons(&self) -> Option<Photons> {
        let mut photons = Photons::default();
        photons.sources = match self.shower.photons {
            PhotonsFrom::None => return None,
            PhotonsFrom::Leptons => PhotonSources::Leptons,
            PhotonsFrom::All => PhotonSources::All,
        };
        (photons.splitting, photons.lepton_cutoff) =
            (self.shower.photon_splitting, self.cutoff.leptons);
        Some(photons)
    }

    /// The part of the settings that weights can vary.
    ///
    /// # Errors
    /// If the coupling is out of range, or an antenna function is negative somewhere.
    pub fn radiation(&self) -> Result<Radiation, CardError> {
        let running = match self.coupling.loops {
            0 => Running::Fixed,
            1 => Running::OneLoop,
            _ => Running::TwoLoop,
        };
        let mut radiation = Radiation::default();
        radiation.coupling = Coupling::new(running, self.coupling.alpha_s)
            .map_err(CardError::about(key!(coupling.alpha_s)))?
            .with_max(self.coupling.max)
            .map_err(CardError::about(key!(coupling.max)))?
            .with_cmw(self.coupling.cmw);
        radiation.scale = self.coupling.scale;
        radiation.factor = self.coupling.factor;
        radiation.freeze = self.coupling.freeze;
        radiation.pdf_factor = self.pdf.factor;
        radiation.antennae = self.antennae()?;
        let terms = &mut radiation.crossed_terms;
        for (key, finite, stated) in [
            (key!(antenna.ii), &mut terms.initial_initial, self.antenna.ii),
            (key!(antenna.r#if), &mut terms.initial_final, self.antenna.r#if),
            (key!(antenna.rf), &mut terms.resonance_final, self.antenna.rf),
        ] {
            if stated != FiniteTerms::default() {
                *finite = crossed::Finite::new(stated).map_err(CardError::about(key))?;
            }
        }
        Ok(radiation)
    }

    fn antennae(&self) -> Result<Antennae, CardError> {
        let mut antennae = Antennae::default();
        for (key, kind, finite) in [
            (key!(antenna.gg), Kind::GluonGluon, self.antenna.gg),
            (key!(antenna.qg), Kind::QuarkGluon, self.antenna.qg),
            (key!(antenna.qq), Kind::QuarkAntiquark, self.antenna.qq),
        ] {
            if finite != kind.standard_terms() {
                antennae =
                    antennae.with(Emission::new(kind, finite).map_err(CardError::about(key))?);
            }
        }
        Ok(antennae)
    }

    /// Whether matrix elements, if any, correct the shower's own branchings instead of adding terms.
    pub fn is_unitary(&self) -> bool {
        self.matching.method == MatchingMethod::Unitary
    }

    /// The terms of the whole prediction, of which `matching.terms` are generated.
    pub fn all_terms(&self) -> Vec<Term> {
        if self.is_unitary() {
            return vec![Term::Born];
        }
        Term::up_to(self.matching.tree, self.matching.r#loop)
    }

    /// How the terms are generated, without variations.
    pub fn scheme(&self) -> Scheme {
        let mut scheme = Scheme::new(self.matching.terms.clone());
        scheme.k_factor = self.is_unitary() && self.matching.r#loop;
        scheme.factor = self.matching.factor;
        scheme.regulator = Some(match self.matching.regulator {
            RegulatorKind::Cut => Regulator::Cut(self.matching.cut),
            RegulatorKind::Sudakov => Regulator::Sudakov,
        });
        scheme
    }

    /// The observables that get histograms.
    pub fn observables(&self) -> Vec<Observable> {
        let observable = |measured: &Measured| match *measured {
            Measured::Histogram(observable) => Some(observable),
            Measured::JetRates => None,
        };
        self.analysis.observables.iter().filter_map(observable).collect()
    }

    /// The cuts of the jet rates, if those are asked for.
    pub fn y_cuts(&self) -> Option<Vec<f64>> {
        self.analysis
            .observables
            .contains(&Measured::JetRates)
            .then(|| self.analysis.y_cuts.clone())
    }
}

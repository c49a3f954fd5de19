//! What the values of a card mean to the shower and the matching.

use std::path::Path;
use std::sync::Arc;

use antenna::{Antennae, Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::Flavour;
use matching::{
    Annihilation, Electroweak, HiggsDecay, MatchingError, Process, Regulator, Scheme, Term,
};
use observables::Observable;
use phasespace::{Cutoff, Recoil, Variable};
use shower::{MAX_MASS_OVER_CUTOFF, Method, Radiation, Restart, Scale, Settings};

use super::keys::{JET_RATES, coefficient_keys};
use super::{CardError, Values};

impl Values {
    /// Refuses combinations of keys that make no sense.
    pub(super) fn check(&self) -> Result<(), CardError> {
        let refuse = |key: &str, problem: &str| Err(CardError::value(key, problem));
        let (tree, terms) = (self.count("matching.tree"), self.terms());
        if self.reads_file() {
            if terms != [Term::Born] || self.all_terms().len() > 1 {
                let key = if tree > 0 { "matching.tree" } else { "matching.loop" };
                return refuse(
                    key,
                    "events from a file cannot be matched, because their matrix elements are not known",
                );
            }
            return self.radiation().map(drop);
        }

        let (energy, cutoff) = (self.number("process.energy"), self.number("cutoff.q"));
        if self.file().is_some() {
            refuse("process.file", "is only read with process.kind = \"lhe\"")
        } else if cutoff >= energy {
            refuse(
                "cutoff.q",
                &format!("{cutoff} GeV must be below process.energy, which is {energy} GeV"),
            )
        } else if energy > MAX_MASS_OVER_CUTOFF * cutoff {
            refuse(
                "cutoff.q",
                &format!(
                    "process.energy over the cutoff is {:e}, past the limit of {MAX_MASS_OVER_CUTOFF:e}",
                    energy / cutoff
                ),
            )
        } else if tree == 0 && self.flag("matching.loop") {
            refuse(
                "matching.loop",
                "needs matching.tree = 1 or more: the one-loop term holds the integral of the shower's finite terms, which only the three-parton term cancels",
            )
        } else if terms.is_empty() {
            refuse("matching.terms", "lists no term")
        } else if let Some(term) = terms.iter().find(|term| !self.all_terms().contains(term)) {
            refuse(
                "matching.terms",
                &format!("{term} is beyond what matching.tree and matching.loop ask for"),
            )
        } else if tree > 1 && self.word("shower.restart") != "markov" {
            refuse(
                "shower.restart",
                &format!("cannot be history: {}", MatchingError::NeedsMarkovRestart),
            )
        } else if tree > 1
            && self.word("matching.regulator") == "cut"
            && self.number("matching.cut") >= energy
        {
            refuse("matching.cut", "must be below process.energy")
        } else {
            self.radiation().and(self.process().map(drop))
        }
    }

    pub(crate) fn reads_file(&self) -> bool {
        self.word("process.kind") == "lhe"
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.get("process.file")?.as_str().map(Path::new)
    }

    fn quark_masses(&self) -> [f64; 5] {
        [0.0, 0.0, 0.0, self.number("masses.charm"), self.number("masses.bottom")]
    }

    /// The process, or for a file e⁺e⁻ → qq̄.
    pub(crate) fn process(&self) -> Result<Arc<dyn Process>, CardError> {
        let (energy, masses) = (self.number("process.energy"), self.quark_masses());
        let split_flavours = self.count("shower.split_flavours");
        if self.word("process.kind") == "h-gg" {
            let open =
                masses.iter().take(split_flavours).filter(|&&mass| 2.0 * mass < energy).count();
            return Ok(Arc::new(
                HiggsDecay::new(energy, open).map_err(CardError::about("process.energy"))?,
            ));
        }
        let mut electroweak = Electroweak::default();
        electroweak.alpha_inverse = self.number("electroweak.alpha_inverse");
        electroweak.z_mass = self.number("electroweak.z_mass");
        electroweak.z_width = self.number("electroweak.z_width");
        electroweak.sin2_theta_w = self.number("electroweak.sin2_theta_w");
        let flavours = self.list("process.flavours").filter_map(toml::Value::as_integer);
        let quarks: Vec<_> =
            flavours.map(|pdg| (Flavour::from_pdg(pdg as i32), masses[pdg as usize - 1])).collect();
        let process = Annihilation::new(energy, electroweak, &quarks, split_flavours);
        Ok(Arc::new(process.map_err(CardError::about("process.flavours"))?))
    }

    /// Whether the process or the shower can make a quark with a mass.
    pub(crate) fn has_massive_quarks(&self) -> bool {
        let from_boson = |pdg: usize| {
            self.word("process.kind") == "ee-qq"
                && self.list("process.flavours").any(|listed| *listed == (pdg as u32).into())
        };
        (1..).zip(self.quark_masses()).any(|(pdg, mass)| {
            mass > 0.0 && (from_boson(pdg) || pdg <= self.count("shower.split_flavours"))
        })
    }

    pub(crate) fn settings(&self) -> Result<Settings, CardError> {
        let variable = |key| if self.word(key) == "pt" { Variable::Pt } else { Variable::Mass };
        let mut settings = Settings::default();
        settings.ordering = variable("shower.ordering");
        settings.cutoff = Cutoff::new(variable("cutoff.variable"), self.number("cutoff.q"));
        settings.recoil = match self.word("shower.recoil") {
            "ariadne" => Recoil::Ariadne,
            "longitudinal" => Recoil::Longitudinal,
            _ => Recoil::Antenna,
        };
        settings.restart = if self.word("shower.restart") == "markov" {
            Restart::Markov
        } else {
            Restart::History
        };
        settings.method = if self.word("shower.method") == "table" {
            Method::Table
        } else {
            Method::Overestimate
        };
        settings.split_masses = self.quark_masses()[..self.count("shower.split_flavours")].to_vec();
        settings.radiation = self.radiation()?;
        Ok(settings)
    }

    pub(crate) fn radiation(&self) -> Result<Radiation, CardError> {
        let running =
            [Running::Fixed, Running::OneLoop, Running::TwoLoop][self.count("coupling.loops")];
        let coupling = Coupling::new(running, self.number("coupling.alpha_s"))
            .map_err(CardError::about("coupling.alpha_s"))?;
        let coupling = coupling
            .with_max(self.number("coupling.max"))
            .map_err(CardError::about("coupling.max"))?;
        let mut radiation = Radiation::default();
        radiation.coupling = coupling.with_cmw(self.flag("coupling.cmw"));
        radiation.scale = if self.word("coupling.scale") == "evolution" {
            Scale::Evolution
        } else {
            Scale::AntennaMass
        };
        radiation.factor = self.number("coupling.factor");
        radiation.freeze = self.number("coupling.freeze");
        radiation.antennae = self.antennae()?;
        Ok(radiation)
    }

    fn antennae(&self) -> Result<Antennae, CardError> {
        let mut antennae = Antennae::default();
        for (name, kind) in
            [("gg", Kind::GluonGluon), ("qg", Kind::QuarkGluon), ("qq", Kind::QuarkAntiquark)]
        {
            let [c00, c10, c01, c20, c11, c02] =
                coefficient_keys(name).map(|key| self.number(&key));
            let finite = FiniteTerms { c00, c10, c01, c20, c11, c02 };
            if finite != kind.standard_terms() {
                antennae = antennae.with(
                    Emission::new(kind, finite)
                        .map_err(CardError::about(&format!("antenna.{name}")))?,
                );
            }
        }
        Ok(antennae)
    }

    pub(crate) fn scheme(&self) -> Scheme {
        let mut scheme = Scheme::new(self.terms());
        scheme.factor = self.number("matching.factor");
        let is_cut = self.word("matching.regulator") == "cut";
        scheme.regulator = Some(if is_cut {
            Regulator::Cut(self.number("matching.cut"))
        } else {
            Regulator::Sudakov
        });
        scheme
    }

    pub(crate) fn observables(&self) -> Vec<Observable> {
        self.list("analysis.observables")
            .filter_map(|name| Observable::from_name(name.as_str()?))
            .collect()
    }

    /// The cuts of the jet rates, if those are asked for.
    pub(crate) fn y_cuts(&self) -> Option<Vec<f64>> {
        let is_wanted =
            self.list("analysis.observables").any(|name| name.as_str() == Some(JET_RATES));
        is_wanted.then(|| self.list("analysis.y_cuts").filter_map(toml::Value::as_float).collect())
    }

    /// Whether weights on the events of `central` can give this prediction exactly.
    pub(crate) fn is_reweighting_of(&self, central: &Self) -> bool {
        self.differences(central).all(|(key, _)| {
            key.starts_with("coupling.") || key.starts_with("antenna.") || key == "matching.factor"
        })
    }
}

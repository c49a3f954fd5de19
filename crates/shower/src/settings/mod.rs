//! Everything that defines a shower.

pub(crate) mod initial_state;
pub(crate) mod photons;
pub(crate) mod radiation;

use antenna::Antennae;
use initial_state::InitialState;
use phasespace::{Cutoff, Recoil, Variable};
use photons::{PhotonSources, Photons};
use radiation::{Radiation, Scale};

use crate::ShowerError;

/// Which shower runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShowerKind {
    /// The paper's: every antenna radiates into its whole phase space.
    #[default]
    Global,
    /// Each configuration has one history, that of its clusterings of smallest
    /// [resolution](crate::Clustering::resolution). It has final-state antennae only.
    Sector,
    /// Accurate to next-to-leading logarithms with the two-loop CMW coupling, for massless partons in
    /// colour singlets, or in a collision that makes a massive colourless system. It has a map and densities of its own, and keeps no history.
    Nll,
}

/// The scale from which the evolution goes on after a branching.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restart {
    /// The scale of that branching.
    #[default]
    History,
    /// The smallest scale among the clusterings of the new configuration.
    Markov,
}

/// How trial branchings are drawn. Both ways give the same distributions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// From an eikonal overestimate, in closed form.
    #[default]
    Overestimate,
    /// As in the paper, from the splined exponent and the analytic primitive.
    Table,
}

/// Where tops and other heavy coloured particles radiate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColouredResonances {
    /// In their production, and then in their decays.
    #[default]
    All,
    /// Only in their decays.
    Decays,
    /// Nowhere.
    None,
}

/// Everything that defines a shower. Start from the default, and assign to the fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub struct Settings {
    /// Which shower.
    pub kind: ShowerKind,
    /// Whether a system that this shower cannot take gets the global one. Otherwise it is an error.
    pub global_fallback: bool,
    /// The evolution variable.
    pub ordering: Variable,
    /// The recoil map of emissions.
    pub recoil: Recoil,
    /// The scale after a branching.
    pub restart: Restart,
    /// The edge of the resolved region.
    pub cutoff: Cutoff,
    /// The masses of the flavours that gluons split into, in the order d, u, s, c, b, t.
    pub split_masses: Vec<f64>,
    /// NLL: the masses that d, u, s, c and b get after the shower, unless they came with their own.
    pub shell_masses: [f64; 5],
    /// NLL: whether the first branching of two partons follows the matrix element of H → gg, or
    /// that of a vector's decay into qq̄.
    pub match_first_branching: bool,
    /// NLL: whether the azimuths of branchings follow the spins of final gluons.
    pub spin_correlations: bool,
    /// Whether the first gluon of a [known two-body decay](antenna::Decay) follows its matrix element.
    /// A hook that changes densities in that decay takes the place of this.
    pub match_decays: bool,
    /// How photons are radiated, if they are.
    pub photons: Option<Photons>,
    /// Where heavy coloured particles radiate.
    pub coloured_resonances: ColouredResonances,
    /// What incoming partons need to radiate. Without it they do not.
    pub initial_state: Option<InitialState>,
    /// The antenna functions and the coupling.
    pub radiation: Radiation,
    /// Alternatives to `radiation`, each of which gets a weight.
    pub variations: Vec<Radiation>,
    /// How trials are drawn.
    pub method: Method,
    /// Whether events keep the partons that have branched.
    pub keep_history: bool,
    /// Stops each decay or hard process after this many branchings, to study the first ones.
    pub max_branchings: Option<usize>,
}

impl Default for Settings {
    /// The paper's standard gluon shower.
    fn default() -> Self {
        Self {
            kind: ShowerKind::Global,
            global_fallback: false,
            ordering: Variable::Pt,
            recoil: Recoil::Ariadne,
            restart: Restart::History,
            cutoff: Cutoff::new(Variable::Pt, 1.0),
            split_masses: Vec::new(),
            shell_masses: [0.0; 5],
            match_first_branching: false,
            spin_correlations: true,
            match_decays: false,
            photons: None,
            coloured_resonances: ColouredResonances::All,
            initial_state: None,
            radiation: Radiation::default(),
            variations: Vec::new(),
            method: Method::Overestimate,
            keep_history: false,
            max_branchings: None,
        }
    }
}

impl Settings {
    /// The central radiation, and then each variation.
    pub fn radiations(&self) -> impl Iterator<Item = &Radiation> + Clone {
        std::iter::once(&self.radiation).chain(&self.variations)
    }

    /// Those of the global shower that goes with this one. Its gluons split into quarks that have the
    /// masses which the NLL shower would give them afterwards.
    pub(crate) fn global(&self) -> Self {
        let mut global = Self { kind: ShowerKind::Global, ..self.clone() };
        if self.kind == ShowerKind::Nll {
            global.split_masses = self.shell_masses[..self.split_masses.len()].to_vec();
        }
        global
    }

    /// Checks that every number is in range, and that the choices go together.
    ///
    /// # Errors
    /// Names the first setting that is not.
    pub fn check(&self) -> Result<(), ShowerError> {
        let within = |name, value: f64, low: f64, high: f64| {
            if (low..=high).contains(&value) {
                Ok(())
            } else {
                Err(ShowerError::Setting { name, value })
            }
        };
        within("cutoff", self.cutoff.q, 1e-12, 1e12)?;
        within("number of flavours to split into", self.split_masses.len() as f64, 0.0, 6.0)?;
        for &mass in self.split_masses.iter().chain(&self.shell_masses) {
            within("quark mass", mass, 0.0, 1e12)?;
        }
        for radiation in self.radiations() {
            within("scale factor", radiation.factor, 1e-12, 1e12)?;
            within("freezing scale", radiation.freeze, 0.0, 1e12)?;
            within("factor on the scale of the parton densities", radiation.pdf_factor, 1e-6, 1e6)?;
        }
        let usual = (Variable::Pt, Restart::History, Method::Overestimate);
        if self.kind == ShowerKind::Sector && (self.ordering, self.restart, self.method) != usual {
            return Err(ShowerError::Unsupported(
                "the sector shower needs pt ordering, the history restart and the overestimate method",
            ));
        }
        if let Some(obstacle) = self.obstacle_to_nll() {
            return Err(ShowerError::Unsupported(obstacle));
        }
        if let Some(photons) = self.photons {
            within("cutoff of leptons", photons.lepton_cutoff, 1e-9, 1e12)?;
            self.check_photons(photons).map_err(ShowerError::Unsupported)?;
        }
        let Some(initial) = &self.initial_state else { return Ok(()) };
        within("number of incoming flavours", initial.flavours as f64, 0.0, 5.0)?;
        self.obstacle_to_initial_state()
            .map_or(Ok(()), |choice| Err(ShowerError::NoInitialState(choice)))
    }

    fn check_photons(&self, photons: Photons) -> Result<(), &'static str> {
        if (self.ordering, self.restart) != (Variable::Pt, Restart::History) {
            Err("photons need pt ordering and the history restart, to compete with gluons")
        } else if photons.sources == PhotonSources::All && self.kind != ShowerKind::Global {
            Err("only the global shower has photons from quarks")
        } else {
            Ok(())
        }
    }

    /// A choice that does not go with the NLL shower, or needs it.
    fn obstacle_to_nll(&self) -> Option<&'static str> {
        if self.kind != ShowerKind::Nll {
            let needs_it = self.match_first_branching || self.shell_masses != [0.0; 5];
            return needs_it
                .then_some("shell_masses and match_first_branching need the NLL shower");
        }
        let choices =
            |it: &Self| (it.ordering, it.cutoff.variable, it.recoil, it.restart, it.method);
        let obstacles = [
            (
                choices(self) != choices(&Self::default())
                    || self.radiations().any(|its| its.antennae != Antennae::default()),
                "the NLL shower has its own ordering, cutoff variable, recoil, restart, method and \
                 antenna functions: leave them at their defaults",
            ),
            (
                self.split_masses.len() > 5 || self.split_masses.iter().any(|&mass| mass > 0.0),
                "the NLL shower splits gluons into up to five massless flavours: see shell_masses",
            ),
        ];
        obstacles.into_iter().find_map(|(is_there, obstacle)| is_there.then_some(obstacle))
    }

    /// A choice that backward evolution, which follows the densities down in p⊥, cannot make.
    fn obstacle_to_initial_state(&self) -> Option<&'static str> {
        let choices = [
            (self.kind == ShowerKind::Sector && !self.global_fallback, "the sector shower"),
            (self.ordering != Variable::Pt, "mass ordering"),
            (self.cutoff.variable != Variable::Pt, "a cutoff in mass"),
            (self.restart != Restart::History, "the Markov restart"),
            (
                self.radiations().any(|its| its.scale != Scale::Evolution),
                "a coupling at the antenna's mass",
            ),
        ];
        choices.into_iter().find_map(|(is_made, choice)| is_made.then_some(choice))
    }
}

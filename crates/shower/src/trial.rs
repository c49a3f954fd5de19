//! Trial branchings: an overestimate of everything that an antenna can do.

use std::f64::consts::PI;

use antenna::{Coupling, Kind, Laurent, Splitting};
use phasespace::{Invariants, Map};
use rand::{Rng, RngExt};
use rand_distr::Exp1;
use sudakov::{Eikonal, Tabulated, TrialFunction};

use crate::{Configuration, MAX_MASS_OVER_CUTOFF, Method, Radiation, Scale, Settings, ShowerError};

/// The least factor by which trials outnumber branchings when there are variations. A vetoed trial
/// weighs (1 − p′)/(1 − p), which would be wild if the probability p came close to 1.
const HEADROOM: f64 = 2.0;

/// What the chain keeps about an antenna until that antenna changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Antenna {
    pub(crate) ends: [usize; 2],
    pub(crate) kind: Kind,
    pub(crate) masses: [f64; 2],
    pub(crate) s: f64,
    pub(crate) log_s: f64,
    /// The ln Q² below which no branching is resolved.
    edge: f64,
    /// The coupling of its trials.
    pub(crate) max_coupling: f64,
    /// The mean growth of the exponent between two trials.
    spacing: f64,
}

/// A coupling as a function of a branching's ln Q² and ln s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchingCoupling {
    coupling: Coupling,
    scale: Scale,
    log_factor2: f64,
    freeze2: f64,
}

impl BranchingCoupling {
    fn new(&Radiation { coupling, scale, factor, freeze, .. }: &Radiation) -> Self {
        Self { coupling, scale, log_factor2: 2.0 * factor.ln(), freeze2: freeze * freeze }
    }

    #[inline]
    pub(crate) fn at(&self, log_q2: f64, log_s: f64) -> f64 {
        let log_mu2 =
            self.log_factor2 + if self.scale == Scale::Evolution { log_q2 } else { log_s };
        if self.freeze2 == 0.0 {
            self.coupling.at_log(log_mu2)
        } else {
            self.coupling.at(log_mu2.exp() + self.freeze2)
        }
    }
}

/// One trial function for each kind of antenna, covering C f of its emission and its splittings.
#[derive(Clone, Debug)]
pub(crate) enum Functions {
    Eikonal([Eikonal; 4]),
    Tabulated(Vec<Tabulated>),
}

/// The source of trial branchings.
#[derive(Clone, Debug)]
pub(crate) struct Trials {
    pub(crate) settings: Settings,
    /// The central coupling, and then each variation's.
    pub(crate) couplings: Vec<BranchingCoupling>,
    functions: Functions,
    /// The edge and the trial coupling, if they are the same for all antennae.
    common_limits: Option<(f64, f64)>,
}

impl Trials {
    pub(crate) fn new(settings: Settings) -> Result<Self, ShowerError> {
        settings.check()?;
        let couplings = settings.radiations().map(BranchingCoupling::new).collect();
        let functions = match settings.method {
            Method::Overestimate => Functions::Eikonal(Kind::ALL.map(|kind| {
                let cover = cover(&settings, kind);
                Eikonal::covering(settings.ordering, |point| cover.value(point))
            })),
            Method::Table => {
                let largest_s = (MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2);
                let y_min = settings.cutoff.edge(settings.ordering, largest_s) / largest_s;
                let table =
                    |&kind| Tabulated::new(settings.ordering, cover(&settings, kind), y_min);
                Functions::Tabulated(Kind::ALL.iter().map(table).collect::<Result<_, _>>()?)
            }
        };
        let are_common = settings.ordering == settings.cutoff.variable
            && settings.radiations().all(|radiation| radiation.scale == Scale::Evolution);
        let mut trials = Self { settings, couplings, functions, common_limits: None };
        trials.common_limits = are_common.then(|| trials.limits(1.0, 0.0));
        Ok(trials)
    }

    /// The edge of an antenna's resolved region in ln Q², and a coupling that none above it exceeds.
    fn limits(&self, s: f64, log_s: f64) -> (f64, f64) {
        let edge = self.settings.cutoff.edge(self.settings.ordering, s).ln();
        let headroom = if self.couplings.len() > 1 { HEADROOM } else { 1.0 };
        let central = headroom * self.couplings[0].at(edge, log_s);
        (
            edge,
            self.couplings[1..].iter().map(|varied| varied.at(edge, log_s)).fold(central, f64::max),
        )
    }

    /// The antenna whose colour end is parton `a`, unless it has no resolved branchings.
    #[inline]
    pub(crate) fn antenna(&self, configuration: &Configuration, a: usize) -> Option<Antenna> {
        let ends = [a, configuration.next(a)?];
        let (s, masses) = (configuration.s(ends), configuration.masses(ends));
        if s - 2.0 * masses[0] * masses[1] <= self.settings.cutoff.q.powi(2) {
            return None;
        }
        let log_s = s.ln();
        let (edge, max_coupling) = self.common_limits.unwrap_or_else(|| self.limits(s, log_s));
        let measure = Map::emission(self.settings.recoil, masses[0], masses[1]).measure(s);
        let spacing = 4.0 * PI / (max_coupling * measure);
        Some(Antenna {
            ends,
            kind: configuration.kind(ends),
            masses,
            s,
            log_s,
            edge,
            max_coupling,
            spacing,
        })
    }

    /// The ln Q² of an antenna's next trial below `scale`: the solution of R = Δ(scale, next).
    #[inline]
    pub(crate) fn next_scale(
        &self,
        antenna: &Antenna,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<f64> {
        let depth = (antenna.log_s - scale).max(0.0);
        let growth = antenna.spacing * rng.sample::<f64, _>(Exp1);
        let next = antenna.log_s
            - match &self.functions {
                Functions::Eikonal(all) => all[antenna.kind as usize].next_depth(depth, growth),
                Functions::Tabulated(all) => all[antenna.kind as usize].next_depth(depth, growth),
            };
        (next > antenna.edge).then_some(next)
    }

    /// A point on the contour of `scale`, and the trial function there.
    #[inline]
    pub(crate) fn point(&self, antenna: &Antenna, scale: f64, uniform: f64) -> (Invariants, f64) {
        #[inline]
        fn draw(function: &impl TrialFunction, depth: f64, uniform: f64) -> (Invariants, f64) {
            let point = function.point(depth, uniform);
            (point, function.value(point))
        }
        let depth = antenna.log_s - scale;
        match &self.functions {
            Functions::Eikonal(all) => draw(&all[antenna.kind as usize], depth, uniform),
            Functions::Tabulated(all) => draw(&all[antenna.kind as usize], depth, uniform),
        }
    }
}

/// A function above the sum of C f over an antenna's channels, in every variation.
fn cover(settings: &Settings, kind: Kind) -> Laurent {
    let central = settings.radiation.antennae.of(kind);
    let varied = settings.variations.iter().map(|radiation| radiation.antennae.of(kind).laurent());
    let emission = varied.fold(central.laurent(), |cover, next| cover.covering(&next));
    let bounds = settings.split_masses.iter().map(|&mass| Splitting::new(mass).bound());
    let splitting = bounds.fold(Laurent::default(), |sum, bound| sum + bound);
    let [a, b] = kind.gluon_ends().map(f64::from);
    emission * central.max_colour_factor() + splitting * a + splitting.mirrored() * b
}

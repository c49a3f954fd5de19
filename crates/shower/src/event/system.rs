//! A hard process or a decay, which is showered by itself.

use std::ops::Range;

use antenna::{Charge, Decay};
use kinematics::Flavour;
use kinematics::numerics::larger;
use phasespace::{Cutoff, EvolutionVariable, Invariants, Variable};

use crate::chain::trial::Trial;
use crate::{
    Beam, Channel, Configuration, MAX_MASS_OVER_CUTOFF, Origin, Reach, Settings, ShowerError,
    ShowerKind, Start,
};

/// Trials are made for quarks and gluons. A heavy octet has a quark's function, and more charge.
const HEAVY_OCTET_HEADROOM: f64 = Charge::Octet.colour_factor() / Charge::Triplet.colour_factor();

/// An event's hard process, or one of its decays, on its way through the shower.
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) configuration: Configuration,
    pub(crate) mother: Option<Flavour>,
    pub(crate) products: Vec<Flavour>,
    pub(crate) is_hard_process: bool,
    pub(crate) beams: Option<[Beam; 2]>,
    pub(crate) shower: ShowerKind,
    pub(crate) origin: Origin,
    /// The Q² of the cutoff, and the one from which the evolution starts.
    pub(crate) scales2: Range<f64>,
    /// The type I Q² above which branchings are vetoed.
    pub(crate) max_pt_scale2: f64,
    /// A factor on the overestimates of all its trials.
    pub(crate) headroom: f64,
    /// How a caller's hook acts on its next branching, if one does.
    pub(crate) reach: Option<Reach>,
    /// The matrix element that its first gluon is to follow.
    pub(crate) decay: Option<Decay>,
    pub(crate) radiates_photons: bool,
}

impl System {
    /// Its partons as they are now.
    pub fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    /// The resonance whose decay it is, or `None` for the hard process.
    pub fn mother(&self) -> Option<Flavour> {
        self.mother
    }

    /// What it made before the shower, coloured or not. A resonance stands for all its decay products.
    pub fn products(&self) -> &[Flavour] {
        &self.products
    }

    /// Whether it is the hard process. A decay counts as that if its mother is the
    /// [sole resonance](kinematics::Particle::sole_resonance).
    pub fn is_hard_process(&self) -> bool {
        self.is_hard_process
    }

    /// The beams along +z and −z, if it has incoming partons that radiate.
    pub fn beams(&self) -> Option<[Beam; 2]> {
        self.beams
    }

    /// The shower that has it.
    pub fn shower(&self) -> ShowerKind {
        self.shower
    }

    /// The Q² of the cutoff, and that at which its evolution started, in GeV². The second is infinite
    /// if every antenna has its whole phase space.
    pub fn scales2(&self) -> Range<f64> {
        self.scales2.clone()
    }

    pub(crate) fn new() -> Self {
        Self {
            configuration: Configuration::default(),
            mother: None,
            products: Vec::new(),
            is_hard_process: false,
            beams: None,
            shower: ShowerKind::Global,
            origin: Origin::Quarks,
            scales2: 0.0..f64::INFINITY,
            max_pt_scale2: f64::INFINITY,
            headroom: 1.0,
            reach: None,
            decay: None,
            radiates_photons: false,
        }
    }

    /// Becomes another system, with other partons that radiate only as the plain QCD shower has it.
    pub(crate) fn take_over(&mut self, other: &Self, configuration: &Configuration) {
        self.configuration.clone_from(configuration);
        (self.mother, self.beams, self.shower) = (other.mother, other.beams, other.shower);
        (self.decay, self.radiates_photons) = (None, false);
    }

    /// Makes room for a hook that acts on the next branching, or else for none.
    pub(crate) fn set_hook(&mut self, reach: Option<Reach>) {
        let own = if self.configuration.has_heavy_octet() { HEAVY_OCTET_HEADROOM } else { 1.0 };
        self.reach = reach;
        self.headroom = own * reach.map_or(1.0, |reach| reach.widening.max(1.0));
        self.decay = self.decay.filter(|_| reach.is_none_or(|reach| reach.only_vetoes));
        if let Some(decay) = self.decay {
            self.headroom *=
                decay.excess(self.configuration.s([0, 1]), self.configuration.masses([0, 1]));
        }
    }

    /// The exact C f of a trial, if that is the first gluon of a matched decay.
    pub(crate) fn exact_function(&self, trial: &Trial) -> Option<f64> {
        let decay = self.decay.filter(|_| trial.channel == Channel::Emission)?;
        // A decaying top is the first of the two partons.
        let point = if trial.ends[0] == 0 { trial.point } else { trial.point.mirrored() };
        let function = match (decay, self.shower) {
            (Decay::Gluons, ShowerKind::Sector) => Decay::gluons_in_sector(point),
            (_, ShowerKind::Nll) => decay.value(point, trial.s, [0.0; 2]),
            _ => decay.value(point, trial.s, self.configuration.masses([0, 1])),
        };
        Some(decay.colour_factor() * function.max(0.0))
    }

    /// Ends the matching of a decay that has made a parton, and says whether it goes on.
    pub(crate) fn keeps_decay(&mut self) -> bool {
        self.decay = self.decay.filter(|_| self.configuration.partons().len() == 2);
        self.set_hook(self.reach);
        self.decay.is_some()
    }

    /// Sets the scales between which it is showered.
    pub(crate) fn set_start(
        &mut self,
        start: Start,
        settings: &Settings,
    ) -> Result<(), ShowerError> {
        let Self { configuration, .. } = self;
        let heaviest = configuration.antennae().map(|ends| configuration.s(ends)).fold(0.0, larger);
        if heaviest > ((1.0 + 1e-9) * MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2) {
            return Err(ShowerError::TooHeavy(heaviest.sqrt()));
        }
        self.origin = Origin::of(configuration.partons());
        (self.scales2, self.max_pt_scale2) =
            (settings.cutoff.q.powi(2)..f64::INFINITY, f64::INFINITY);
        match start {
            Start::PhaseSpace => {}
            Start::Pt(pt) | Start::PtExceptDecays(pt) => {
                // The other ordering needs a veto, since its contours cross those of p⊥.
                self.max_pt_scale2 = 4.0 * pt * pt;
                if settings.ordering == Variable::Pt {
                    self.scales2.end = self.max_pt_scale2;
                }
            }
            Start::Clusterings(origin) => {
                self.origin = origin;
                self.scales2.end = self.smallest_scale_squared(settings);
            }
        }
        Ok(())
    }

    /// The smallest Q² among its clusterings, from which a Markov shower goes on.
    pub(crate) fn smallest_scale_squared(&self, settings: &Settings) -> f64 {
        let (ordering, flavours) = (settings.ordering, settings.split_masses.len());
        self.configuration.smallest_scale_squared(ordering, self.origin, flavours).max(0.0)
    }
}

/// Whether a branching with this `s` is above the cutoff, eq. (32), and below a system's limit on p⊥.
#[inline(always)]
pub(crate) fn is_in_range(cutoff: Cutoff, max_pt_scale2: f64, s: f64, point: Invariants) -> bool {
    cutoff.resolves(s, point) & (s * Variable::Pt.y(point) <= max_pt_scale2)
}

//! Showers an event record, one decay or hard process at a time.

use antenna::Charge;
use kinematics::Event;
use phasespace::Variable;
use rand::Rng;

use crate::chain::Chain;
use crate::correction::{Correction, Uncorrected};
use crate::family::Limits;
use crate::final_final::{FinalFinal, Resolutions, Sector};
use crate::initial::Initial;
use crate::mixed::Mixed;
use crate::nll::Nll;
use crate::record::Record;
use crate::resonance_final::ResonanceFinal;
use crate::{
    Configuration, MAX_MASS_OVER_CUTOFF, Origin, Outcome, Settings, ShowerError, ShowerKind, Start,
};

/// Trials are made for quarks and gluons. A heavy octet has a quark's function, and more charge.
const HEAVY_OCTET_WIDENING: f64 = Charge::Octet.colour_factor() / Charge::Triplet.colour_factor();

/// A shower, with the working memory for one event at a time. Clone it for each thread.
#[derive(Clone, Debug)]
pub struct Shower {
    chain: Chain,
    record: Record,
    final_final: FinalFinal,
    resolutions: Resolutions,
    resonance_final: ResonanceFinal,
    initial: Option<Initial>,
    nll: Option<Nll>,
}

impl Shower {
    /// The shower with these settings.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(settings: Settings) -> Result<Self, ShowerError> {
        settings.check()?;
        Ok(Self {
            chain: Chain::new(&settings),
            record: Record::default(),
            resolutions: Resolutions::default(),
            resonance_final: ResonanceFinal::new(&settings),
            initial: settings.initial_state.as_ref().map(|state| Initial::new(&settings, state)),
            nll: (settings.kind == ShowerKind::Nll).then(|| Nll::new(&settings)),
            final_final: FinalFinal::new(settings)?,
        })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        self.final_final.settings()
    }

    /// For each variation, the factor by which it changes the weight of the last event.
    pub fn variation_factors(&self) -> &[f64] {
        self.chain.weights.varied()
    }

    /// Showers the coloured particles of an event.
    ///
    /// The hard process comes first, and then each decay on its own, which leaves the momentum of
    /// its resonance as it is. Decay products follow a resonance that has recoiled. The weights
    /// change only if a trial [overshoots](Outcome::overshoots).
    ///
    /// # Errors
    /// If a parton is off shell or badly tagged, or the event passes a limit. In the second case
    /// the event is left without its final partons.
    pub fn evolve(
        &mut self,
        event: &mut Event,
        start: Start,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        self.evolve_with(event, start, &mut Uncorrected, rng)
    }

    /// Like [`evolve`](Self::evolve), with a correction to the branchings.
    ///
    /// # Errors
    /// Likewise, and if the correction gives a factor that is negative or not a number.
    pub fn evolve_corrected(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: &mut dyn Correction,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        if self.nll.is_some() {
            return Err(ShowerError::Unsupported("the NLL shower takes no correction"));
        }
        self.evolve_with(event, start, correction, rng)
    }

    fn evolve_with(
        &mut self,
        event: &mut Event,
        start: Start,
        correction: &mut (impl Correction + ?Sized),
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        if let Start::Pt(value) | Start::PtExceptDecays(value) = start
            && (value.is_nan() || value < 0.0)
        {
            return Err(ShowerError::Setting { name: "starting transverse momentum", value });
        }
        self.chain.weights.reset();
        self.chain.outcome = Outcome::default();
        for system in 0..self.record.open(event)? {
            self.record.load(
                system,
                self.final_final.settings(),
                &mut self.chain.state.configuration,
            )?;
            if let Some(nll) = &mut self.nll {
                nll.load(&mut self.chain.state.configuration).map_err(|(leg, problem)| {
                    ShowerError::Particle { index: self.record.line(leg), problem }
                })?;
            }
            if self.chain.state.configuration.antennae().next().is_some() {
                self.chain.state.limits = self.limits(system, start)?;
                self.run(event, correction, rng)?;
            }
            self.record.store(&self.chain.state.configuration, event);
        }

        let Chain { weights, outcome, .. } = &self.chain;
        if weights.overshoots() > 0 {
            event.weight *= weights.central();
            event.named_weights.iter_mut().for_each(|weight| *weight *= weights.central());
        }
        let silent_antennae = self.record.close(event, self.final_final.settings());
        Ok(Outcome { silent_antennae, overshoots: weights.overshoots(), ..*outcome })
    }

    /// Runs the chain with the families that the loaded system has.
    fn run(
        &mut self,
        event: &mut Event,
        correction: &mut (impl Correction + ?Sized),
        rng: &mut impl Rng,
    ) -> Result<(), ShowerError> {
        let Self { chain, record, final_final, resolutions, resonance_final, initial, nll } = self;
        let beams = record.beams();
        let configuration = &chain.state.configuration;
        chain.state.widening =
            if configuration.has_heavy_octet() { HEAVY_OCTET_WIDENING } else { 1.0 };
        let observe = |configuration: &Configuration, a| record.observe(event, configuration, a);
        if let Some(nll) = nll {
            chain.run(nll, &mut Uncorrected, rng, observe)?;
            nll.store(&mut chain.state.configuration);
            Ok(())
        } else if final_final.settings().kind == ShowerKind::Sector {
            if !configuration.crossed().is_empty() {
                return Err(ShowerError::Unsupported(
                    "the sector shower has no antennae that end on an incoming parton or on a decaying \
                     coloured resonance: use the global shower",
                ));
            }
            chain.run(&mut Sector { final_final, resolutions }, correction, rng, observe)
        } else if configuration.crossed().is_empty() {
            chain.run(final_final, correction, rng, observe)
        } else if let Some((initial, beams)) = initial.as_mut().zip(beams) {
            initial.beams = beams;
            chain.run(&mut Mixed { final_final, crossed: initial }, correction, rng, observe)
        } else {
            chain.run(
                &mut Mixed { final_final, crossed: resonance_final },
                correction,
                rng,
                observe,
            )
        }
    }

    /// What `start` means for the loaded system.
    fn limits(&self, system: usize, start: Start) -> Result<Limits, ShowerError> {
        let (settings, configuration) = (self.settings(), &self.chain.state.configuration);
        let heaviest =
            configuration.antennae().map(|ends| configuration.s(ends)).fold(0.0, f64::max).sqrt();
        if heaviest > (1.0 + 1e-9) * MAX_MASS_OVER_CUTOFF * settings.cutoff.q {
            return Err(ShowerError::TooHeavy(heaviest));
        }
        let origin = Origin::of(configuration.partons());
        let whole = Limits { scale2: f64::INFINITY, max_pt_scale2: f64::INFINITY, origin };
        Ok(match start {
            Start::PhaseSpace => whole,
            Start::PtExceptDecays(_) if self.record.is_bare_decay(system, configuration) => whole,
            Start::Pt(pt) | Start::PtExceptDecays(pt) => {
                // The other ordering needs a veto, since its contours cross those of p⊥.
                let max_pt_scale2 = 4.0 * pt * pt;
                let scale2 =
                    if settings.ordering == Variable::Pt { max_pt_scale2 } else { whole.scale2 };
                Limits { scale2, max_pt_scale2, origin }
            }
            Start::Clusterings(origin) => {
                let flavours = settings.split_masses.len();
                let scale2 =
                    configuration.smallest_scale_squared(settings.ordering, origin, flavours);
                Limits { scale2: scale2.max(0.0), origin, ..whole }
            }
        })
    }
}

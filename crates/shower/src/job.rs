//! An event on its way through the shower, one decay or hard process at a time.

use antenna::Charge;
use kinematics::Event;
use phasespace::Variable;

use crate::lane::{Lane, Limits};
use crate::numerics::larger;
use crate::record::Record;
use crate::{Configuration, MAX_MASS_OVER_CUTOFF, Origin, Outcome, Settings, ShowerError, Start};

/// Trials are made for quarks and gluons. A heavy octet has a quark's function, and more charge.
const HEAVY_OCTET_WIDENING: f64 = Charge::Octet.colour_factor() / Charge::Triplet.colour_factor();

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) event: Event,
    pub(crate) record: Record,
    start: Start,
    /// The system that is loaded or comes next, and how many there are.
    system: usize,
    systems: usize,
    pub(crate) is_loaded: bool,
}

impl Default for Job {
    fn default() -> Self {
        let (event, record, system, systems, is_loaded) = Default::default();
        Self { event, record, start: Start::PhaseSpace, system, systems, is_loaded }
    }
}

impl Job {
    /// Takes its event apart.
    pub(crate) fn open(&mut self, start: Start) -> Result<(), ShowerError> {
        (self.start, self.system, self.systems, self.is_loaded) = (start, 0, 0, false);
        if let Start::Pt(value) | Start::PtExceptDecays(value) = start
            && (value.is_nan() || value < 0.0)
        {
            return Err(ShowerError::Setting { name: "starting transverse momentum", value });
        }
        self.systems = self.record.open(&mut self.event)?;
        Ok(())
    }

    /// The systems that have yet to be stored.
    pub(crate) fn systems_left(&self) -> usize {
        self.systems - self.system
    }

    /// Puts the next system into a lane.
    pub(crate) fn load(&mut self, settings: &Settings, lane: &mut Lane) -> Result<(), ShowerError> {
        self.is_loaded = true;
        self.record.load(self.system, settings, &mut lane.state.configuration)?;
        Self::forget_correction(lane);
        Ok(())
    }

    /// Leaves a lane with the trials that its system needs by itself.
    pub(crate) fn forget_correction(Lane { state, .. }: &mut Lane) {
        state.is_corrected = false;
        state.widening =
            if state.configuration.has_heavy_octet() { HEAVY_OCTET_WIDENING } else { 1.0 };
    }

    /// Takes the showered system back.
    pub(crate) fn store(&mut self, configuration: &Configuration) {
        self.record.store(configuration, &mut self.event);
        (self.system, self.is_loaded) = (self.system + 1, false);
    }

    /// Puts the event together again.
    pub(crate) fn close(
        &mut self,
        settings: &Settings,
        lane: &mut Lane,
    ) -> Result<Outcome, ShowerError> {
        if let Some(error) = lane.failure.take() {
            return Err(error);
        }
        let (Lane { weights, outcome, .. }, event) = (lane, &mut self.event);
        if weights.overshoots() > 0 {
            event.weight *= weights.central();
            event.named_weights.iter_mut().for_each(|weight| *weight *= weights.central());
        }
        let silent_antennae = self.record.close(event, settings);
        Ok(Outcome { silent_antennae, overshoots: weights.overshoots(), ..*outcome })
    }

    /// What the event's start means for the loaded system.
    pub(crate) fn limits(
        &self,
        settings: &Settings,
        configuration: &Configuration,
    ) -> Result<Limits, ShowerError> {
        let heaviest = configuration.antennae().map(|ends| configuration.s(ends)).fold(0.0, larger);
        if heaviest > ((1.0 + 1e-9) * MAX_MASS_OVER_CUTOFF * settings.cutoff.q).powi(2) {
            return Err(ShowerError::TooHeavy(heaviest.sqrt()));
        }
        let origin = Origin::of(configuration.partons());
        let whole = Limits { scale2: f64::INFINITY, max_pt_scale2: f64::INFINITY, origin };
        Ok(match self.start {
            Start::PhaseSpace => whole,
            Start::PtExceptDecays(_) if self.record.is_bare_decay(self.system, configuration) => {
                whole
            }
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

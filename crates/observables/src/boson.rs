//! The colourless part of a hadron collision.

use kinematics::{Event, Particle, Status};

use crate::Observable::{self, BosonPt, BosonRapidity, Log10BosonPt};
use crate::clustering::{pt_squared, rapidity};
use crate::measurement::Measurement;

pub(crate) const OBSERVABLES: [Observable; 3] = [BosonPt, Log10BosonPt, BosonRapidity];

/// A smaller p⊥, in GeV, is the rounding in an event that has none.
const LEAST_PT: f64 = 1e-3;

pub(crate) fn measure(event: &Event, measurement: &mut Measurement) {
    let is_part = |particle: &&Particle| {
        !(particle.flavour.is_parton() || particle.is_radiation)
            && (particle.colour, particle.anticolour) == (0, 0)
            && matches!(particle.status, Status::Final | Status::Resonance)
            && particle.resonance(&event.particles).is_none()
    };
    let parts = event.particles.iter().filter(is_part).map(|particle| particle.momentum);
    let Some(boson) = parts.reduce(|sum, part| sum + part).filter(|sum| sum.is_finite()) else {
        return;
    };
    let (pt, rapidity) = (pt_squared(boson).sqrt(), rapidity(boson));
    measurement.set(BosonPt, pt);
    if pt > LEAST_PT {
        measurement.set(Log10BosonPt, pt.log10());
    }
    if rapidity.is_finite() {
        measurement.set(BosonRapidity, rapidity);
    }
}

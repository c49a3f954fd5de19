use kinematics::{Event, FourMomentum};

use crate::Observable::{
    self, CParameter, HeavyJetMass, Log10Y23, OneMinusThrust, Partons, Quarks, TotalBroadening,
    WideBroadening,
};
use crate::boson;
use crate::durham::Durham;
use crate::jets::Jets;
use crate::measurement::Measurement;
use crate::shapes::{c_parameter, hemispheres};
use crate::thrust::ThrustFinder;

const TOP: i32 = 6;

/// Measures events, and does only the work that its observables need.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each need is independent of the others")]
pub struct Analyser {
    needs_thrust: bool,
    needs_c: bool,
    needs_jets: bool,
    needs_boson: bool,
    hadronic_jets: Option<Jets>,
    momenta: Vec<FourMomentum>,
    thrust: ThrustFinder,
    durham: Durham,
}

impl Analyser {
    /// An analyser for these observables.
    pub fn new(observables: &[Observable]) -> Self {
        let any_of =
            |group: &[Observable]| group.iter().any(|observable| observables.contains(observable));
        Self {
            needs_thrust: any_of(&[OneMinusThrust, HeavyJetMass, TotalBroadening, WideBroadening]),
            needs_c: any_of(&[CParameter]),
            needs_jets: any_of(&Observable::ALL[Log10Y23 as usize..]),
            needs_boson: any_of(&boson::OBSERVABLES),
            hadronic_jets: Jets::needed_for(observables),
            ..Self::default()
        }
    }

    /// This analyser, with measurements that can also fill [`JetRates`](crate::JetRates).
    pub fn with_jet_rates(self) -> Self {
        Self { needs_jets: true, ..self }
    }

    /// Measures the final partons of an event, and its boson.
    pub fn measure(&mut self, event: &Event) -> Measurement {
        let partons = event.final_state().filter(|particle| particle.flavour.is_parton());
        let mut measurement = self.shapes(partons.clone().map(|parton| parton.momentum));
        if self.needs_boson {
            boson::measure(event, &mut measurement);
        }
        if let Some(jets) = &mut self.hadronic_jets {
            let light = partons.clone().filter(|parton| parton.flavour.pdg().abs() != TOP);
            jets.measure(light.map(|parton| parton.momentum), &mut measurement);
        }
        measurement.set(Quarks, partons.filter(|parton| !parton.flavour.is_gluon()).count() as f64);
        measurement
    }

    /// Measures any particles, such as hadrons. [`Observable::Partons`] counts them, and there is
    /// no boson.
    pub fn measure_momenta(
        &mut self,
        momenta: impl IntoIterator<Item = FourMomentum>,
    ) -> Measurement {
        let mut measurement = self.shapes(momenta);
        if let Some(jets) = &mut self.hadronic_jets {
            jets.measure(self.momenta.iter().copied(), &mut measurement);
        }
        measurement
    }

    /// The count, and what suits a lepton collider.
    fn shapes(&mut self, momenta: impl IntoIterator<Item = FourMomentum>) -> Measurement {
        self.momenta.clear();
        self.momenta.extend(momenta);
        let mut measurement = Measurement::default();
        measurement.set(Partons, self.momenta.len() as f64);
        let moving = self.momenta.iter().any(|momentum| momentum.spatial_dot(*momentum) > 0.0);
        if self.momenta.len() < 2
            || !moving
            || !self.momenta.iter().all(|momentum| momentum.is_finite())
        {
            return measurement;
        }

        if self.needs_thrust {
            let shape = hemispheres(&self.momenta, self.thrust.axis(&self.momenta));
            let [a, b] = shape.broadenings;
            measurement.set(OneMinusThrust, (1.0 - shape.thrust).max(0.0));
            measurement.set(HeavyJetMass, shape.masses[0].max(shape.masses[1]).max(0.0));
            measurement.set(TotalBroadening, a + b);
            measurement.set(WideBroadening, a.max(b));
        }
        if self.needs_c {
            measurement.set(CParameter, c_parameter(&self.momenta));
        }
        if self.needs_jets {
            // A later merging can be at a smaller distance, so each threshold is a running maximum.
            let mut threshold = 0.0_f64;
            self.durham.cluster(&self.momenta, |jets_left, distance| {
                threshold = threshold.max(distance);
                if let 2..=5 = jets_left {
                    measurement.jet_thresholds[jets_left - 2] = threshold;
                    if distance > 0.0 {
                        let observable = Observable::ALL[Log10Y23 as usize + jets_left - 2];
                        measurement.set(observable, distance.log10());
                    }
                }
            });
        }
        measurement
    }
}

use std::f64::consts::LOG10_E;

use kinematics::{Event, FourMomentum};

use crate::Observable::{
    self, CParameter, HeavyJetMass, Log10Y23, OneMinusThrust, Partons, Quarks, TotalBroadening,
    WideBroadening,
};
use crate::durham::Durham;
use crate::jets::Jets;
use crate::lanes::{Block, totals};
use crate::measurement::Measurement;
use crate::shapes::{c_parameter, hemispheres};
use crate::thrust::ThrustFinder;
use crate::{boson, leptons};

const TOP: i32 = 6;

/// Measures events, and does only the work that its observables need.
#[derive(Clone, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each need is independent of the others")]
pub struct Analyser {
    needs_thrust: bool,
    needs_c: bool,
    needs_jets: bool,
    needs_boson: bool,
    needs_leptons: bool,
    hadronic_jets: Option<Jets>,
    momenta: Vec<FourMomentum>,
    blocks: Vec<Block>,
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
            needs_leptons: any_of(&Observable::LEPTON_PAIR),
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
        if self.needs_leptons {
            leptons::measure(event, &mut measurement);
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
        if self.momenta.len() >= 2 && (self.needs_thrust || self.needs_c || self.needs_jets) {
            measure_shapes(self, &mut measurement);
        }
        measurement
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn measure_shapes(analyser: &mut Analyser, measurement: &mut Measurement) {
    measure_shapes_inline(analyser, measurement);
}

/// Measures the analyser's momenta, if they are finite and not all at rest. All that it calls is
/// inlined, and so gets the instructions of its caller.
#[inline(always)]
fn measure_shapes_inline(analyser: &mut Analyser, measurement: &mut Measurement) {
    let Analyser { momenta, blocks, thrust, durham, .. } = analyser;
    Block::load(blocks, momenta);
    let totals @ [energy, momentum] = totals(blocks);
    if !(momentum > 0.0 && momentum.is_finite() && energy.is_finite()) {
        return;
    }

    if analyser.needs_thrust {
        let shape = hemispheres(blocks, totals, thrust.axis(momenta, blocks));
        let [a, b] = shape.broadenings;
        measurement.set(OneMinusThrust, (1.0 - shape.thrust).max(0.0));
        measurement.set(HeavyJetMass, shape.masses[0].max(shape.masses[1]).max(0.0));
        measurement.set(TotalBroadening, a + b);
        measurement.set(WideBroadening, a.max(b));
    }
    if analyser.needs_c {
        measurement.set(CParameter, c_parameter(blocks));
    }
    if analyser.needs_jets {
        // The last is for all steps that leave more than five jets.
        let mut largest = [0.0; 5];
        durham.cluster(momenta, blocks, |jets_left, distance| {
            let step = &mut largest[(jets_left - 2).min(4)];
            *step = distance.max(*step);
        });
        let distances = largest.map(|distance| distance / (energy * energy));
        // A later merging can be at a smaller distance, so each threshold is a running maximum.
        let mut threshold = distances[4];
        for (step, &y) in distances[..4].iter().enumerate().rev() {
            threshold = threshold.max(y);
            measurement.jet_thresholds[step] = threshold;
            if y > 0.0 {
                measurement.set(Observable::ALL[Log10Y23 as usize + step], LOG10_E * y.ln());
            }
        }
    }
}

#[test]
fn the_instructions_change_no_bit() {
    let mut analyser = Analyser::new(&Observable::ALL);
    for count in 2..60 {
        let momentum = |i: i32| {
            FourMomentum::on_shell(
                0.0,
                [1.3, 2.9, 7.1].map(|k| (k * f64::from(i * i + count)).sin()),
            )
        };
        let chosen = analyser.measure_momenta((0..count).map(momentum));
        let mut plain = Measurement::default();
        plain.set(Partons, f64::from(count));
        measure_shapes_inline(&mut analyser, &mut plain);
        assert_eq!(chosen, plain);
    }
}

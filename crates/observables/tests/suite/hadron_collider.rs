//! Jets against FastJet, and what counts as the boson.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};
use observables::Observable::{BosonPt, BosonRapidity, JetDeltaPhi, Jets, Log10BosonPt, Log10Kt01};
use observables::{Analyser, Measurement, Observable};
use serde_json::Value;

fn momentum([pt, rapidity, azimuth, mass]: [f64; 4]) -> FourMomentum {
    let transverse_mass = pt.hypot(mass);
    let (e, pz) = (transverse_mass * rapidity.cosh(), transverse_mass * rapidity.sinh());
    FourMomentum::new(e, pt * azimuth.cos(), pt * azimuth.sin(), pz)
}

#[test]
fn jets_and_splitting_scales_are_fastjets() {
    let reference: Value = serde_json::from_str(include_str!("../fastjet.json")).unwrap();
    let mut analyser = Analyser::new(Observable::HADRON_COLLIDER);
    let events = reference["events"].as_array().unwrap();
    assert!(events.len() >= 30);
    for event in events {
        let particles: Vec<[f64; 4]> = serde_json::from_value(event["particles"].clone()).unwrap();
        let measurement = analyser.measure_momenta(particles.into_iter().map(momentum));
        for observable in Observable::every().skip(Jets as usize) {
            match (measurement.value(observable), event[observable.name()].as_f64()) {
                (Some(ours), Some(theirs)) => {
                    assert!((ours - theirs).abs() < 1e-8, "{observable:?} is {ours}: {event}");
                }
                (ours, theirs) => assert_eq!(ours, theirs, "{observable:?} of {event}"),
            }
        }
    }
}

/// Each line has its PDG number, its status, its mother and its momentum.
fn measure(lines: &[(i32, Status, Option<usize>, FourMomentum)]) -> Measurement {
    let mut event = Event::default();
    for &(pdg, status, mother, momentum) in lines {
        let mut particle = Particle::new(Flavour::from_pdg(pdg), status, momentum, momentum.mass());
        particle.mothers = mother.map(|mother| (mother, mother));
        event.particles.push(particle);
    }
    Analyser::new(Observable::HADRON_COLLIDER).measure(&event)
}

#[test]
fn the_boson_is_what_the_hard_process_makes_without_colour() {
    use Status::{Final, Incoming, Resonance};
    let (z, a) = (momentum([30.0, -1.5, 1.0, 91.0]), momentum([50.0, -1.0, 1.2, 0.0]));
    let (beam, gluon) = (FourMomentum::new(9.0, 0.0, 0.0, 9.0), momentum([30.0, 2.0, 4.0, 0.0]));
    for lines in [
        vec![(23, Final, None, z), (21, Final, None, gluon), (22, Incoming, None, beam)],
        vec![(13, Final, None, a), (-13, Final, None, z - a)],
        vec![(23, Resonance, None, z), (13, Final, Some(0), a), (-13, Final, Some(0), z - a)],
        vec![(23, Resonance, None, z), (5, Final, Some(0), a), (-5, Final, Some(0), z - a)],
        vec![(25, Final, None, z), (6, Resonance, None, z + a), (24, Final, Some(1), a)],
    ] {
        let found = [BosonPt, Log10BosonPt, BosonRapidity].map(|its| measure(&lines).value(its));
        for (found, expected) in found.into_iter().zip([30.0, 30_f64.log10(), -1.5]) {
            assert!((found.unwrap() - expected).abs() < 1e-12, "{lines:?}");
        }
    }
    let tops = measure(&[(6, Resonance, None, z), (24, Final, Some(0), a), (-6, Final, None, z)]);
    assert_eq!([BosonPt, Jets].map(|its| tops.value(its)), [None, Some(0.0)]);

    let born =
        measure(&[(25, Final, None, momentum([1e-9, 1.0, 0.0, 125.0])), (21, Final, None, beam)]);
    assert_eq!([Log10BosonPt, Log10Kt01].map(|its| born.value(its)), [None, None]);
}

#[test]
fn back_to_back_jets_are_inside_the_histogram() {
    let jets = [50.0, -50.0].map(|px| FourMomentum::new(50.0, px, 0.0, 0.0));
    let azimuth = Analyser::new(&[JetDeltaPhi]).measure_momenta(jets).value(JetDeltaPhi).unwrap();
    let mut histogram = JetDeltaPhi.hadron_collider_histogram();
    histogram.fill(azimuth, 1.0);
    assert_eq!(histogram.bins().last().unwrap().sumw(), 1.0);
}

#[test]
fn every_observable_has_its_own_name_and_place() {
    for (place, observable) in Observable::every().enumerate() {
        assert_eq!(observable as usize, place);
        assert_eq!(Observable::from_name(observable.name()), Some(observable));
    }
}

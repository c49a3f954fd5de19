//! Photons, and the matched first gluon of decays.

use std::collections::BTreeSet;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour, FourMomentum, Particle};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{PhotonSources, Photons, Settings, Shower, ShowerKind, Start};

use crate::common::{assert_sound, collision, decay, showered};

const ELECTRON: f64 = 0.000_510_998_95;

fn plain(pdg: i32, mass: f64) -> (i32, [u32; 2], f64) {
    (pdg, [0; 2], mass)
}

fn annihilation(energy: f64, products: [(i32, [u32; 2], f64); 2]) -> Event {
    collision([plain(11, 0.5 * energy), plain(-11, 0.5 * energy)], products)
}

/// Tops, with one W that decays into quarks and one into leptons.
fn tops() -> Event {
    let mut event = annihilation(1000.0, [(6, [1, 0], 173.0), (-6, [0, 1], 173.0)]);
    decay(&mut event, 2, [(5, [1, 0], 4.8), plain(24, 80.4)]);
    decay(&mut event, 3, [(-5, [0, 1], 4.8), plain(-24, 80.4)]);
    decay(&mut event, 5, [(2, [2, 0], 0.0), (-1, [0, 2], 0.0)]);
    decay(&mut event, 7, [plain(11, ELECTRON), plain(-12, 0.0)]);
    event
}

fn with_photons() -> Settings {
    let mut settings = Settings::default();
    (settings.photons, settings.match_decays) = (Some(Photons::default()), true);
    settings.split_masses = vec![0.0, 0.0, 0.0, 1.5, 4.8];
    settings
}

fn photons(event: &Event) -> impl Iterator<Item = &Particle> {
    event.final_state().filter(|it| it.flavour == Flavour::PHOTON)
}

#[test]
fn every_decay_keeps_its_momentum_and_its_charge() {
    let mut settings = with_photons();
    settings.keep_history = true;
    let (mut mothers, mut pairs) = (Vec::new(), 0);
    for (event, _) in showered(&settings, &tops(), 1).take(3000) {
        assert_sound(&event);
        let lines = &event.particles;
        for resonance in [6, -6, 24, -24].map(Flavour::from_pdg) {
            let line = lines.iter().position(|it| it.flavour == resonance);
            let daughters = lines.iter().filter(|it| it.resonance(lines) == line);
            assert!(
                (daughters.map(|it| it.flavour.charge()).sum::<f64>() - resonance.charge()).abs()
                    < 1e-9
            );
        }
        mothers.extend(
            photons(&event)
                .map(|it| it.resonance(lines).map_or(0, |line| lines[line].flavour.pdg())),
        );
        pairs += event.final_state().filter(|it| it.flavour == Flavour::POSITRON).count();
    }
    assert!([0, 6, -6, 24, -24].iter().all(|mother| mothers.contains(mother)) && pairs > 0);
}

#[test]
fn an_electron_of_a_tev_keeps_its_mass_and_its_dead_cone() {
    let mut settings = with_photons();
    settings.max_branchings = Some(1);
    let mut w_pair = annihilation(4000.0, [plain(24, 80.4), plain(-24, 80.4)]);
    decay(&mut w_pair, 3, [plain(11, ELECTRON), plain(-12, 0.0)]);
    for hard in [annihilation(2000.0, [plain(11, ELECTRON), plain(-11, ELECTRON)]), w_pair] {
        // The photons within a third of the dead cone's angle, and in a ring outside it.
        let mut counts = [0.0; 2];
        for (event, _) in showered(&settings, &hard, 2).take(100_000) {
            let electron =
                event.final_state().find(|it| it.flavour == Flavour::ELECTRON).unwrap().momentum;
            let Some(photon) = photons(&event).find(|it| !it.is_radiation).map(|it| it.momentum)
            else {
                continue;
            };
            assert!((electron.mass_squared() / ELECTRON.powi(2) - 1.0).abs() < 0.02);
            let chord: FourMomentum =
                electron * electron.spatial_norm().recip() - photon * photon.e.recip();
            let angle = chord.spatial_norm() * electron.e / ELECTRON;
            if (0.003..0.1).contains(&(photon.e / electron.e)) {
                counts[0] += f64::from(angle < 1.0 / 3.0);
                counts[1] += f64::from((3.0..30.0).contains(&angle));
            }
        }
        // With t = θ²E²/m², soft photons go as t dt/(1 + t)², which gives 0.0054 and 4.4.
        assert!(counts[1] > 300.0 && counts[0] < 0.006 * counts[1], "{counts:?}");
    }
}

#[test]
fn events_are_the_same_in_step_and_alone() {
    let mut settings = with_photons();
    settings.variations = vec![settings.radiation];
    settings.variations[0].coupling = Coupling::new(Running::OneLoop, 0.11).unwrap();
    let (mut shower, mut rng) =
        (Shower::new(settings.clone()).unwrap(), ChaCha8Rng::seed_from_u64(3));
    while shower.room() > 0 {
        shower.submit(&mut tops(), Start::PhaseSpace, None, &mut rng).unwrap();
    }
    let (mut alone, mut event) = (showered(&settings, &tops(), 3), Event::default());
    while let Some(outcome) = shower.collect(&mut event) {
        outcome.unwrap();
        assert_eq!(alone.next(), Some((event.clone(), shower.variation_factors().to_vec())));
    }
}

#[test]
fn other_showers_have_photons_from_leptons_only() {
    for kind in [ShowerKind::Sector, ShowerKind::Nll] {
        let mut settings = with_photons();
        (settings.kind, settings.global_fallback, settings.split_masses) = (kind, true, Vec::new());
        assert!(Shower::new(settings.clone()).is_err());
        settings.photons.as_mut().unwrap().sources = PhotonSources::Leptons;
        let events: Vec<_> =
            showered(&settings, &tops(), 4).take(100).map(|(event, _)| event).collect();
        events.iter().for_each(assert_sound);
        let mothers = events
            .iter()
            .flat_map(|event| photons(event).map(|it| &event.particles[it.mothers.unwrap().0]));
        assert_eq!(mothers.map(|it| it.flavour.pdg()).collect::<BTreeSet<_>>(), [-24].into());
    }
}

#[test]
fn finite_terms_drop_out_of_a_matched_gluon() {
    let mut settings = Settings::default();
    settings.variations = vec![settings.radiation];
    let hard = Emission::new(Kind::QuarkAntiquark, FiniteTerms::constant(5.0)).unwrap();
    settings.variations[0].antennae = settings.radiation.antennae.with(hard);
    settings.max_branchings = Some(1);
    for (mother, is_known) in [(25, true), (9_000_001, false)] {
        let mut event = annihilation(500.0, [plain(mother, 125.0), plain(23, 91.2)]);
        decay(&mut event, 2, [(5, [1, 0], 4.8), (-5, [0, 1], 4.8)]);
        settings.match_decays = true;
        let is_one = |(_, factors): (Event, Vec<f64>)| (factors[0] - 1.0).abs() < 1e-12;
        assert_eq!(showered(&settings, &event, 5).take(200).all(is_one), is_known);
    }
}

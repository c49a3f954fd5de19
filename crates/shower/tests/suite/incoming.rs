//! Initial-state radiation, with the built-in parton densities.

use std::f64::consts::PI;

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour, Status};
use pdf::Pdf;
use phasespace::Variable;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, InitialRecoil, InitialState, Settings, Shower, ShowerError, Start};

use crate::common::{assert_sound, collision, decay, drell_yan, line, showered};
use crate::statistics::{assert_agree, mean};

const BEAM_ENERGY: f64 = 6500.0;

fn settings(beams: [i32; 2]) -> Settings {
    let mut initial = InitialState::new(Pdf::les_houches());
    initial.beams = Some(beams.map(|pdg| Beam::new(Flavour::from_pdg(pdg), BEAM_ENERGY)));
    let mut settings = Settings::default();
    (settings.initial_state, settings.cutoff.q) = (Some(initial), 3.0);
    settings.split_masses = vec![0.0, 0.0, 0.0, 1.5, 4.8];
    settings
}

fn tops() -> Event {
    let mut event = collision(
        [(21, [1, 2], 900.0), (21, [2, 3], 100.0)],
        [(6, [1, 0], 173.0), (-6, [0, 3], 173.0)],
    );
    decay(&mut event, 2, [(5, [1, 0], 4.8), (24, [0, 0], 80.0)]);
    decay(&mut event, 5, [(2, [4, 0], 0.0), (-1, [0, 4], 0.0)]);
    event
}

#[test]
fn events_stay_whole_and_within_their_beams() {
    let mut with_z =
        collision([(2, [1, 0], 5000.0), (21, [2, 1], 3.0)], [(23, [0, 0], 91.0), (2, [2, 0], 0.0)]);
    decay(&mut with_z, 2, [(15, [0, 0], 1.777), (-15, [0, 0], 1.777)]);
    let scattering =
        collision([(1, [1, 0], 200.0), (11, [0, 0], 27.0)], [(1, [1, 0], 0.0), (11, [0, 0], 0.0)]);
    for recoil in [InitialRecoil::Global, InitialRecoil::Local] {
        for (hard, second) in [
            (drell_yan(4, [300.0, 7.0]), -2212),
            (drell_yan(2, [0.992 * BEAM_ENERGY, 7.0]), 2212),
            (drell_yan(-1, [7.0, 0.9999 * BEAM_ENERGY]), 2212),
            (tops(), 2212),
            (with_z.clone(), 2212),
            (scattering.clone(), 11),
        ] {
            let mut settings = settings([2212, second]);
            settings.initial_state.as_mut().unwrap().recoil = recoil;
            for (event, _) in showered(&settings, &hard, 1).take(1000) {
                assert_sound(&event);
                for incoming in
                    event.particles.iter().filter(|line| line.status == Status::Incoming)
                {
                    assert!(
                        incoming.momentum.e < BEAM_ENERGY
                            && incoming.momentum.e == incoming.momentum.pz.abs()
                    );
                }
            }
        }
    }
}

#[test]
fn no_bottom_quark_is_left_in_the_beam_below_its_threshold() {
    let events = showered(&settings([2212; 2]), &drell_yan(5, [100.0, 20.0]), 1).take(2000);
    for (event, _) in events {
        assert!(event.particles[..2].iter().all(|incoming| incoming.flavour.pdg().abs() != 5));
    }
}

#[test]
fn an_antiproton_is_the_mirror_image_of_a_proton() {
    let quarks = |beam, pdg: i32| {
        let events = showered(
            &settings([beam, beam]),
            &drell_yan(pdg, [2000.0, 1.0]),
            beam.unsigned_abs().into(),
        );
        mean(events.take(5000).map(|(event, _)| f64::from(event.particles[0].flavour.pdg() == pdg)))
    };
    assert_agree(quarks(-2212, -2), quarks(2212, 2));
    // A valence quark seldom comes from a gluon.
    assert!(quarks(2212, 2).0 > quarks(2212, -2).0 + 0.1);
}

#[test]
fn weights_agree_with_a_direct_run() {
    let (mut weighted, mut direct) = (settings([2212; 2]), settings([2212; 2]));
    (direct.radiation.factor, direct.radiation.pdf_factor) = (0.7, 3.0);
    weighted.variations.push(direct.radiation);
    let hard = drell_yan(1, [300.0, 7.0]);
    let measures: [fn(&Event) -> f64; 2] = [
        |event| event.particles.len() as f64 - 10.0,
        |event| f64::from(event.particles[1].flavour.is_gluon()),
    ];
    for measure in measures {
        assert_agree(
            mean(
                showered(&weighted, &hard, 1)
                    .take(20_000)
                    .map(|(event, factors)| factors[0] * measure(&event)),
            ),
            mean(showered(&direct, &hard, 2).take(20_000).map(|(event, _)| measure(&event))),
        );
    }
}

/// If no incoming strange quark is to convert between two scales, DGLAP has that chance as the
/// exponential of −∫ d ln μ² (αs/2π) (P_qg ⊗ g)/s. A weak coupling keeps all else from happening.
/// Gives that chance for one side, and the mean number of incoming gluons with the antiquark at `other_x`.
fn conversions(other_x: f64) -> (f64, (f64, f64)) {
    let (alpha_s, x, low, high) = (0.02, 0.1, 2.0_f64, 6.0_f64);
    let mut settings = settings([2212; 2]);
    (settings.cutoff.q, settings.max_branchings) = (2.0 * low, Some(1));
    settings.radiation.coupling = Coupling::new(Running::Fixed, 1e-6 * alpha_s).unwrap();
    settings.variations.push(settings.radiation);
    settings.radiation.coupling = Coupling::new(Running::Fixed, alpha_s).unwrap();
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let hard = drell_yan(3, [x * BEAM_ENERGY, other_x * BEAM_ENERGY]);
    let found = mean((0..400_000).map(|_| {
        let mut event = hard.clone();
        shower.evolve(&mut event, Start::Pt(high), &mut rng).unwrap();
        1e6 * shower.variation_factors()[0]
            * event.particles[..2].iter().filter(|line| line.flavour.is_gluon()).count() as f64
    }));

    let (pdf, steps) =
        (Pdf::les_houches(), || (0..100).map(|step| (f64::from(step) + 0.5) / 100.0));
    let rate = |mu: f64| {
        let kernel = |z: f64| 0.5 * (z * z + (1.0 - z).powi(2)) * pdf.xf(Flavour::GLUON, x / z, mu);
        steps().map(|step| kernel(x + step * (1.0 - x))).sum::<f64>() * (1.0 - x)
            / 100.0
            / pdf.xf(Flavour::from_pdg(3), x, mu)
    };
    let integral = steps().map(|step| rate(low * (high / low).powf(step))).sum::<f64>() / 100.0
        * 2.0
        * (high / low).ln();
    (alpha_s / (2.0 * PI) * integral, found)
}

#[test]
fn conversions_follow_the_evolution_equation() {
    let (one_side, found) = conversions(0.1);
    assert_agree(found, (2.0 * one_side, 0.0));
}

#[test]
fn a_parton_at_the_end_point_leaves_the_other_side_its_evolution() {
    for other_x in [0.992, 1.0] {
        let (one_side, found) = conversions(other_x);
        assert_agree(found, (one_side, 0.0));
    }
}

/// A boost along the beams changes no x.
#[test]
fn a_fixed_target_gives_the_fractions_of_the_centre_of_mass() {
    let mass = 0.93827;
    let mean_x = |rapidities: [f64; 2], target: usize, is_listed: bool| {
        let light_cones = [mass * rapidities[0].exp(), mass * (-rapidities[1]).exp()];
        let mut fractions = [0.2; 2];
        fractions[target] = 0.5;
        let mut hard = drell_yan(2, [0, 1].map(|side| 0.5 * fractions[side] * light_cones[side]));
        let mut settings = settings([2212; 2]);
        let beams = &mut settings.initial_state.as_mut().unwrap().beams;
        *beams = Some(rapidities.map(|y| Beam::new(Flavour::from_pdg(2212), mass * y.cosh())));
        for y in rapidities.into_iter().rev().filter(|_| is_listed) {
            hard.particles.push(line(2212, [0, 0], mass, [0.0, 0.0, mass * y.sinh()]));
            (hard.particles.last_mut().unwrap().status, *beams) = (Status::Beam, None);
        }
        let events = showered(&settings, &hard, 1).take(3000);
        let xs =
            events.map(|(event, _)| 2.0 * event.particles[target].momentum.e / light_cones[target]);
        mean(xs.inspect(|&x| assert!(x < 1.0)))
    };
    for (target, at_rest) in [(0, [0.0, -9.6]), (1, [9.6, 0.0])] {
        let expected = mean_x([4.8, -4.8], target, false);
        for is_listed in [false, true] {
            assert_agree(mean_x(at_rest, target, is_listed), expected);
        }
    }
}

#[test]
fn what_cannot_be_evolved_backwards_is_refused_with_the_reason() {
    let evolve = |settings: Settings, mut event: Event| {
        Shower::new(settings)?.evolve(
            &mut event,
            Start::PhaseSpace,
            &mut ChaCha8Rng::seed_from_u64(1),
        )
    };
    let problem = |settings, event| evolve(settings, event).unwrap_err().to_string();
    let z = || drell_yan(1, [45.0; 2]);
    assert!(problem(settings([211, 2212]), z()).contains("not those of its beam"));
    assert!(
        problem(settings([2212; 2]), drell_yan(1, [7000.0, 1.0]))
            .contains("more energy than its beam")
    );
    assert!(problem(settings([2212; 2]), drell_yan(6, [500.0; 2])).contains("no parton density"));

    let mut mass_ordered = settings([2212; 2]);
    mass_ordered.ordering = Variable::Mass;
    assert_eq!(evolve(mass_ordered, z()), Err(ShowerError::NoInitialState("mass ordering")));

    let (mut unknown, mut listed) = (settings([2212; 2]), z());
    unknown.initial_state.as_mut().unwrap().beams = None;
    assert!(problem(unknown.clone(), z()).contains("lists no beams"));
    for pz in [BEAM_ENERGY, -BEAM_ENERGY] {
        listed.particles.push(line(2212, [0, 0], 0.0, [0.0, 0.0, pz]));
        listed.particles.last_mut().unwrap().status = Status::Beam;
    }
    assert_eq!(evolve(unknown, listed), evolve(settings([2212; 2]), z()));
}

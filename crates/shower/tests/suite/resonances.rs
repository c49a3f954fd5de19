//! Tops and other heavy coloured particles, in their production and their decays.

use std::f64::consts::PI;

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour, Status};
use phasespace::{Cutoff, Variable};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{ColouredResonances, Restart, Settings, Shower, ShowerKind, Start};

use crate::common::{assert_sound, collision, decay, showered};
use crate::statistics::{assert_agree, mean};

const GLUINO: i32 = 1_000_021;
const SQUARK: i32 = 1_000_002;

fn annihilation(energy: f64, products: [(i32, [u32; 2], f64); 2]) -> Event {
    collision([(11, [0, 0], 0.5 * energy), (-11, [0, 0], 0.5 * energy)], products)
}

/// t → b W(ud̄) and t̄ → b̄ W(τν).
fn tops() -> Event {
    let mut event = annihilation(1000.0, [(6, [1, 0], 173.0), (-6, [0, 1], 171.0)]);
    decay(&mut event, 2, [(5, [1, 0], 4.8), (24, [0, 0], 80.0)]);
    decay(&mut event, 3, [(-5, [0, 1], 4.8), (-24, [0, 0], 81.0)]);
    decay(&mut event, 5, [(2, [2, 0], 0.0), (-1, [0, 2], 0.0)]);
    decay(&mut event, 7, [(15, [0, 0], 1.777), (-16, [0, 0], 0.0)]);
    event
}

/// One gluino decays through a squark, and the other into a gluon and a massless gravitino.
fn cascade() -> Event {
    let mut event = annihilation(3000.0, [(GLUINO, [1, 2], 900.0), (GLUINO, [2, 1], 900.0)]);
    decay(&mut event, 2, [(SQUARK, [1, 0], 600.0), (-2, [0, 2], 0.0)]);
    decay(&mut event, 4, [(2, [1, 0], 0.0), (1_000_022, [0, 0], 100.0)]);
    decay(&mut event, 3, [(21, [2, 1], 0.0), (1_000_039, [0, 0], 0.0)]);
    event
}

fn partons(event: &Event) -> f64 {
    event.final_state().filter(|line| line.flavour.is_parton()).count() as f64
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn every_decay_stays_whole(
        hard in select(vec![tops(), cascade()]), variables in [select(vec![Variable::Pt, Variable::Mass]), select(vec![Variable::Pt, Variable::Mass])],
        restart in select(vec![Restart::History, Restart::Markov]),
        places in select(vec![ColouredResonances::All, ColouredResonances::Decays]), seed: u64,
    ) {
        let mut settings = Settings::default();
        (settings.ordering, settings.cutoff) = (variables[0], Cutoff::new(variables[1], 2.0));
        (settings.restart, settings.coloured_resonances) = (restart, places);
        settings.split_masses = vec![0.0, 0.0, 0.0, 1.5, 4.8];
        for (event, _) in showered(&settings, &hard, seed).take(30) {
            assert_sound(&event);
        }
    }
}

#[test]
fn the_settings_choose_where_tops_radiate() {
    let hard = tops();
    let places = [ColouredResonances::All, ColouredResonances::Decays, ColouredResonances::None];
    let radiate = places.map(|places| {
        let mut settings = Settings::default();
        settings.coloured_resonances = places;
        let events: Vec<Event> =
            showered(&settings, &hard, 1).take(50).map(|(event, _)| event).collect();
        let has_gluon_from = |system| {
            events.iter().any(|event| {
                event.final_state().any(|line| {
                    line.flavour.is_gluon() && line.resonance(&event.particles) == system
                })
            })
        };
        let has_moved =
            events.iter().any(|event| event.particles[2].momentum != hard.particles[2].momentum);
        [has_gluon_from(None), has_moved, has_gluon_from(Some(2))]
    });
    assert_eq!(radiate, [[true; 3], [false, false, true], [false; 3]]);
}

#[test]
fn spins_and_lifetimes_come_out_again() {
    let mut hard = tops();
    for line in &mut hard.particles {
        (line.spin, line.lifetime) = (-1.0, f64::from(line.flavour.pdg().abs()));
    }
    let (event, _) = showered(&Settings::default(), &hard, 1).next().unwrap();
    assert!(partons(&event) > 4.0);
    for line in event.particles.iter().filter(|line| !line.flavour.is_gluon()) {
        assert_eq!((line.spin, line.lifetime), (-1.0, f64::from(line.flavour.pdg().abs())));
    }
}

#[test]
fn a_resonance_without_tags_gets_those_of_its_decay() {
    let mut untagged = tops();
    (untagged.particles[2].colour, untagged.particles[3].anticolour) = (0, 0);
    let [found, expected] =
        [untagged, tops()].map(|hard| showered(&Settings::default(), &hard, 1).next().unwrap().0);
    assert!(found.final_state().eq(expected.final_state()));
}

#[test]
fn a_junction_is_counted_and_a_circle_of_mothers_is_refused() {
    let evolve = |event: &mut Event| {
        Shower::new(Settings::default())?.evolve(
            event,
            Start::PhaseSpace,
            &mut ChaCha8Rng::seed_from_u64(1),
        )
    };
    let mut event = annihilation(1000.0, [(SQUARK, [1, 0], 300.0), (-SQUARK, [0, 1], 300.0)]);
    decay(&mut event, 2, [(-1, [0, 2], 0.0), (-3, [0, 3], 0.0)]);
    assert_eq!(evolve(&mut event).unwrap().silent_antennae, 2);

    let mut event = tops();
    event.particles[2].mothers = Some((5, 5));
    assert!(evolve(&mut event).unwrap_err().to_string().contains("circle"));
}

#[test]
fn a_weight_agrees_with_a_direct_run() {
    let (mut weighted, mut direct) = (Settings::default(), Settings::default());
    direct.radiation.factor = 0.8;
    weighted.variations.push(direct.radiation);
    assert_agree(
        mean(
            showered(&weighted, &tops(), 1)
                .take(10_000)
                .map(|(event, factors)| factors[0] * (partons(&event) - 20.0)),
        ),
        mean(showered(&direct, &tops(), 2).take(10_000).map(|(event, _)| partons(&event) - 20.0)),
    );
}

/// The region above a cutoff is the same for both orderings, which draw their trials differently.
#[test]
fn the_chance_that_a_decay_does_not_radiate_does_not_depend_on_the_ordering() {
    for contour in [Variable::Pt, Variable::Mass] {
        let [pt, mass] = [Variable::Pt, Variable::Mass].map(|ordering| {
            let mut settings = Settings::default();
            (settings.ordering, settings.cutoff) = (ordering, Cutoff::new(contour, 30.0));
            (settings.coloured_resonances, settings.max_branchings) =
                (ColouredResonances::Decays, Some(1));
            settings.radiation.coupling = Coupling::new(Running::Fixed, 0.1).unwrap();
            settings.split_masses = vec![0.0, 4.8];
            mean(
                showered(&settings, &cascade(), ordering as u64)
                    .take(10_000)
                    .map(|(event, _)| partons(&event)),
            )
        });
        assert_agree(pt, mass);
    }
}

/// Soft gluons from a pair with the velocity β number (αs C/π) [(1 + β²)/(2β) ln((1 + β)/(1 − β)) − 1]
/// for each unit of ln E, where C is 2 C_F for triplets and 2 C_A for octets.
#[test]
fn heavy_triplets_and_octets_radiate_the_soft_gluons_of_their_colour_and_mass() {
    let (beta, alpha_s, count) = (0.8_f64, 0.02, 200_000);
    let per_colour = alpha_s / PI
        * ((1.0 + beta * beta) / (2.0 * beta) * ((1.0 + beta) / (1.0 - beta)).ln() - 1.0);
    for (pdgs, other, colour) in [([SQUARK, -SQUARK], 0, 8.0 / 3.0), ([GLUINO, GLUINO], 2, 6.0)] {
        let hard =
            annihilation(1000.0, [(pdgs[0], [1, other], 300.0), (pdgs[1], [other, 1], 300.0)]);
        // The weight of a tiny coupling removes the Sudakov factor.
        let mut settings = Settings::default();
        (settings.cutoff.q, settings.max_branchings) = (0.01, Some(1));
        settings.radiation.coupling = Coupling::new(Running::Fixed, 1e-6 * alpha_s).unwrap();
        settings.variations.push(settings.radiation);
        settings.radiation.coupling = Coupling::new(Running::Fixed, alpha_s).unwrap();
        let soft = showered(&settings, &hard, 1).take(count).map(|(event, factors)| {
            let last = event
                .particles
                .last()
                .filter(|line| line.flavour.is_gluon() && line.status == Status::Final);
            1e6 * factors[0]
                * f64::from(last.is_some_and(|gluon| (0.02..2.0).contains(&gluon.momentum.e)))
        });
        assert_agree(mean(soft), (colour * per_colour * 100.0_f64.ln(), 0.0));
    }
}

#[test]
fn each_system_has_the_shower_that_can_take_it() {
    // The partons of the hadronic W, and those of the antitop.
    let count = |event: &Event, mother: usize| {
        let lines = &event.particles;
        event
            .final_state()
            .filter(|line| line.flavour.is_parton() && line.resonance(lines) == Some(mother))
            .count() as f64
    };
    let mut global = Settings::default();
    (global.cutoff.q, global.split_masses) = (2.0, vec![0.0, 0.0, 0.0, 1.5, 4.8]);
    let mut boson = annihilation(1000.0, [(24, [0, 0], 80.0), (-24, [0, 0], 80.0)]);
    decay(&mut boson, 2, [(2, [2, 0], 0.0), (-1, [0, 2], 0.0)]);
    let line = |event: &Event, pdg| {
        event.particles.iter().position(|line| line.flavour.pdg() == pdg).unwrap()
    };
    let mean_of = |settings: &Settings, hard: &Event, pdg, seed| {
        mean(
            showered(settings, hard, seed)
                .take(6000)
                .map(|(event, _)| count(&event, line(&event, pdg))),
        )
    };

    for kind in [ShowerKind::Sector, ShowerKind::Nll] {
        let mut alone = global.clone();
        alone.kind = kind;
        if kind == ShowerKind::Nll {
            (alone.shell_masses, alone.split_masses) = ([0.0, 0.0, 0.0, 1.5, 4.8], vec![0.0; 5]);
        }
        let mut mixed = alone.clone();
        mixed.global_fallback = true;
        let own = mean_of(&mixed, &tops(), 24, 1);
        assert_agree(own, mean_of(&alone, &boson, 24, 2));
        let other = mean_of(&global, &boson, 24, 3);
        assert!((own.0 - other.0).abs() > 4.0 * (own.1 + other.1).sqrt(), "{own:?} and {other:?}");
        assert_agree(mean_of(&mixed, &tops(), -6, 4), mean_of(&global, &tops(), -6, 5));

        let (mut shower, rng) = (Shower::new(mixed).unwrap(), &mut ChaCha8Rng::seed_from_u64(1));
        let mut event = tops();
        shower.evolve(&mut event, Start::PhaseSpace, rng).unwrap();
        assert_sound(&event);
        let found = shower
            .assignments()
            .iter()
            .map(|its| (its.mother.map(Flavour::pdg), its.obstacle.is_none()));
        let expected = [
            (None, kind == ShowerKind::Sector),
            (Some(6), false),
            (Some(-6), false),
            (Some(24), true),
        ];
        assert_eq!(found.collect::<Vec<_>>(), expected);
        let refused = Shower::new(alone).unwrap().evolve(&mut tops(), Start::PhaseSpace, rng);
        assert!(refused.unwrap_err().to_string().contains(" shower "));
    }
}

//! Whole events: conservation laws, limits, and agreement between equivalent ways to run.

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, FourMomentum, Particle, Parton, Status};
use phasespace::{Cutoff, Recoil, Variable};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Configuration, Method, Origin, Restart, Scale, Settings, Shower, ShowerError, Start};

use crate::multiplicities::assert_agree;

/// A gluon pair for flavour 21, or else a quark pair.
fn pair(pdg: i32, mass: f64, energy: f64) -> Event {
    Event::from_partons(crate::pairs::pair(pdg, mass, energy, 0.0, 1))
}

fn with_quarks() -> Settings {
    let mut settings = Settings::default();
    settings.split_masses = vec![0.0, 0.0, 0.0, 1.5, 4.8];
    settings
}

fn showered(shower: &mut Shower, born: &Event, start: Start, rng: &mut ChaCha8Rng) -> Event {
    let mut event = born.clone();
    shower.evolve(&mut event, start, rng).unwrap();
    event
}

fn means(settings: Settings, born: &Event, seed: u64) -> [(f64, f64); 2] {
    crate::multiplicities::measure(settings, born, Start::PhaseSpace, 20_000, seed)
}

fn any_settings() -> impl Strategy<Value = Settings> {
    let variable = || select(vec![Variable::Pt, Variable::Mass]);
    let recoil = select(vec![Recoil::Ariadne, Recoil::Longitudinal, Recoil::Antenna]);
    let restart = select(vec![Restart::History, Restart::Markov]);
    let scale = select(vec![Scale::Evolution, Scale::AntennaMass]);
    (variable(), variable(), recoil, restart, scale, any::<bool>()).prop_map(
        |(ordering, contour, recoil, restart, scale, keep_history)| {
            let mut settings = with_quarks();
            (settings.ordering, settings.cutoff) = (ordering, Cutoff::new(contour, 1.0));
            (settings.recoil, settings.restart) = (recoil, restart);
            (settings.radiation.scale, settings.keep_history) = (scale, keep_history);
            settings
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn momentum_shells_flavour_and_colour_are_conserved(
        settings in any_settings(), (pdg, mass) in select(vec![(21, 0.0), (1, 0.0), (5, 4.8)]),
        log_energy in 1.0..6.0, seed: u64,
    ) {
        let energy = 10f64.powf(log_energy);
        let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(seed));
        let event = showered(&mut shower, &pair(pdg, mass, energy), Start::PhaseSpace, &mut rng);
        let partons: Vec<&Particle> = event.final_state().collect();

        let total: FourMomentum = partons.iter().map(|parton| parton.momentum).sum();
        prop_assert!((total.e - energy).abs() + total.spatial_norm() < 1e-10 * energy);
        for parton in &partons {
            let on_shell = FourMomentum::on_shell(parton.mass, parton.momentum.spatial());
            prop_assert!((on_shell.e - parton.momentum.e).abs() < 1e-10 * energy);
            let expected = match parton.flavour.pdg().abs() { 4 => 1.5, 5 => 4.8, _ => 0.0 };
            prop_assert_eq!(parton.mass, expected);
            prop_assert_eq!(parton.colour == 0, parton.flavour.is_antiquark());
            prop_assert_eq!(parton.anticolour == 0, parton.flavour.is_quark());
        }
        let count = |pdg| partons.iter().filter(|parton| parton.flavour.pdg() == pdg).count();
        prop_assert!((1..=5).all(|pdg| count(pdg) == count(-pdg)));
        // In colour order each anticolour is the colour before it, around the end of a ring too.
        for (i, parton) in partons.iter().enumerate() {
            prop_assert_eq!(parton.colour, partons[(i + 1) % partons.len()].anticolour);
            prop_assert!(parton.colour == 0 || partons[..i].iter().all(|other| other.colour != parton.colour));
        }
    }

    #[test]
    fn the_last_branching_is_among_the_clusterings(
        mut settings in any_settings(), (pdg, mass) in select(vec![(21, 0.0), (1, 0.0), (5, 4.8)]),
        steps in 1..6_usize, seed: u64,
    ) {
        let born = pair(pdg, mass, 200.0);
        settings.cutoff.q = 3.0;
        settings.split_masses = vec![0.0, 0.0, 0.0, 0.5, 4.8];
        let [before, after] = [steps - 1, steps].map(|steps| {
            settings.max_branchings = Some(steps);
            let mut shower = Shower::new(settings.clone()).unwrap();
            let event = showered(&mut shower, &born, Start::PhaseSpace, &mut ChaCha8Rng::seed_from_u64(seed));
            Configuration::new(event.final_state().map(Particle::to_parton))
        });
        prop_assume!(after.partons().len() > before.partons().len());
        let same = |a: &Parton, b: &Parton| a.flavour == b.flavour && (a.momentum - b.momentum).spatial_norm() < 1e-6;
        let links = |configuration: &Configuration| -> Vec<[Parton; 2]> {
            configuration.antennae().map(|ends| ends.map(|end| configuration.partons()[end])).collect()
        };
        let origin = if pdg == 21 { Origin::Gluons } else { Origin::Quarks };
        let undoes_it = |clustering| {
            let found = links(&after.cluster(&clustering, settings.recoil));
            links(&before).iter().all(|[a, b]| found.iter().any(|[c, d]| same(a, c) && same(b, d)))
        };
        prop_assert!(after.clusterings(origin, 5).any(undoes_it));
    }
}

#[test]
fn the_table_and_the_overestimate_agree() {
    for (ordering, born) in
        [(Variable::Pt, pair(21, 0.0, 60.0)), (Variable::Mass, pair(5, 4.8, 60.0))]
    {
        let mut settings = with_quarks();
        settings.ordering = ordering;
        let overestimate = means(settings.clone(), &born, 1);
        settings.method = Method::Table;
        assert_agree(means(settings, &born, 2), overestimate);
    }
}

#[test]
fn tiny_masses_give_the_massless_shower() {
    let (mut light, mut massless) = (Settings::default(), Settings::default());
    (light.split_masses, massless.split_masses) = (vec![1e-5; 5], vec![0.0; 5]);
    assert_agree(means(light, &pair(5, 1e-5, 91.0), 1), means(massless, &pair(5, 0.0, 91.0), 2));
}

#[test]
fn a_weight_agrees_with_a_direct_run() {
    let (born, mut weighted, mut direct) = (pair(1, 0.0, 91.0), with_quarks(), with_quarks());
    let hard = Emission::new(Kind::QuarkGluon, FiniteTerms::constant(10.0)).unwrap();
    direct.radiation.antennae = direct.radiation.antennae.with(hard);
    direct.radiation.factor = 1.0;
    weighted.variations.push(direct.radiation);
    assert_agree(means(weighted, &born, 1), means(direct, &born, 2));
}

#[test]
fn the_no_branching_probability_is_the_sudakov_factor() {
    // 19.0319… and 38.2338… are the integrals of the gg function over y > 0.01.
    for (variable, exponent) in [(Variable::Pt, 19.031_914_8), (Variable::Mass, 38.233_812_6)] {
        for ordering in [Variable::Pt, Variable::Mass] {
            let mut settings = Settings::default();
            (settings.ordering, settings.cutoff) = (ordering, Cutoff::new(variable, 10.0));
            settings.radiation.coupling = Coupling::new(Running::Fixed, 0.1).unwrap();
            let (mut shower, mut rng) =
                (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
            let born = pair(21, 0.0, 100.0);
            let unbranched = (0..100_000).filter(|_| {
                showered(&mut shower, &born, Start::PhaseSpace, &mut rng).particles.len() == 2
            });
            let expected = 1e5 * (-2.0 * 0.1 * 3.0 / (4.0 * std::f64::consts::PI) * exponent).exp();
            let variance = expected * (1.0 - expected / 1e5);
            assert!((unbranched.count() as f64 - expected).abs() < 4.0 * variance.sqrt());
        }
    }
}

#[test]
fn a_transverse_momentum_limit_holds_for_both_orderings() {
    for ordering in [Variable::Pt, Variable::Mass] {
        let mut settings = Settings::default();
        (settings.ordering, settings.max_branchings) = (ordering, Some(1));
        let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
        let hardest = (0..2000).fold(0.0, |hardest: f64, _| {
            let event = showered(&mut shower, &pair(1, 0.0, 100.0), Start::Pt(5.0), &mut rng);
            let [a, r, b] = event.particles[..] else { return hardest };
            hardest
                .max((4.0 * a.momentum.dot(r.momentum) * r.momentum.dot(b.momentum)).sqrt() / 100.0)
        });
        assert!((4.9..=5.0).contains(&hardest));
    }
}

#[test]
fn the_history_conserves_momentum_at_every_branching() {
    let mut settings = with_quarks();
    settings.keep_history = true;
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let particles =
        showered(&mut shower, &pair(21, 0.0, 500.0), Start::PhaseSpace, &mut rng).particles;
    let branched = particles.iter().filter(|particle| particle.status == Status::Branched).count();
    assert_eq!(branched, 2 * (particles.len() - branched - 2));
    for first in (0..branched).step_by(2) {
        let daughters =
            particles.iter().filter(|particle| particle.mothers == Some((first, first + 1)));
        let sum: FourMomentum = daughters.map(|daughter| daughter.momentum).sum();
        assert!(
            (sum - particles[first].momentum - particles[first + 1].momentum).spatial_norm()
                < 1e-10
        );
    }
}

#[test]
fn bad_events_and_limits_are_errors() {
    let evolve = |settings, mut event: Event| {
        Shower::new(settings)?.evolve(
            &mut event,
            Start::PhaseSpace,
            &mut ChaCha8Rng::seed_from_u64(1),
        )
    };
    let spoilers: [fn(&mut Particle); 5] = [
        |parton| parton.momentum.px = f64::NAN,
        |parton| parton.momentum.e *= 1.01,
        |parton| parton.colour = 0,
        |parton| (parton.colour, parton.anticolour) = (1, 3),
        |parton| parton.mothers = Some((7, 7)),
    ];
    for spoil in spoilers {
        let mut event = pair(21, 0.0, 100.0);
        spoil(&mut event.particles[1]);
        assert!(matches!(
            evolve(Settings::default(), event),
            Err(ShowerError::Particle { index: 1, .. })
        ));
    }
    assert!(matches!(
        evolve(Settings::default(), pair(21, 0.0, 2e6)),
        Err(ShowerError::TooHeavy(_))
    ));
    let mut strong = Settings::default();
    strong.radiation.coupling = Coupling::new(Running::Fixed, 1.0).unwrap();
    assert_eq!(evolve(strong, pair(21, 0.0, 1e6)), Err(ShowerError::TooManyPartons));
}

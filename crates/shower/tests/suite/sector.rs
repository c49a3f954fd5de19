//! The sector shower, and corrections to branchings.

use std::f64::consts::PI;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour, FourMomentum, Particle, Parton};
use phasespace::{Recoil, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{
    Channel, Configuration, Correction, Origin, Reach, Restart, Settings, Shower, ShowerError,
    ShowerKind, Start,
};

/// Partons with these flavours, masses and momenta, tagged in this order.
fn chain(partons: &[(i32, f64, [f64; 3])]) -> Event {
    let count = partons.len() as u32;
    Event::from_partons(partons.iter().zip(1..).map(|(&(pdg, mass, spatial), tag)| {
        let parton =
            Parton::new(Flavour::from_pdg(pdg), FourMomentum::on_shell(mass, spatial), mass);
        let before = if tag == 1 { count } else { tag - 1 };
        parton
            .with_tags(if pdg < 0 { 0 } else { tag }, if pdg == 21 || pdg < 0 { before } else { 0 })
    }))
}

fn pair(pdg: i32, mass: f64) -> Event {
    chain(&[
        (pdg, mass, [30.0, 0.0, 40.0]),
        (if pdg == 21 { 21 } else { -pdg }, mass, [-30.0, 0.0, -40.0]),
    ])
}

fn sector() -> Settings {
    let mut settings = Settings::default();
    (settings.kind, settings.split_masses) = (ShowerKind::Sector, vec![0.0, 0.0, 0.0, 1.5, 4.8]);
    settings
}

/// The veto looks at few clusterings, and this at all of them.
#[test]
fn undoing_the_smallest_resolution_undoes_the_last_branching() {
    let with_soft_gluon = chain(&[
        (2, 0.0, [0.0, 0.0, 50.0]),
        (21, 0.0, [3.0, 0.0, 1.0]),
        (-2, 0.0, [-3.0, 0.0, -51.0]),
    ]);
    let borns = [pair(21, 0.0), pair(1, 0.0), pair(5, 4.8), with_soft_gluon];
    let recoils = [Recoil::Ariadne, Recoil::Longitudinal, Recoil::Antenna];
    let (mut emissions, mut splittings) = (0, 0);
    for (born, recoil) in borns.iter().flat_map(|born| recoils.map(|recoil| (born, recoil))) {
        let mut settings = sector();
        (settings.recoil, settings.radiation.coupling) =
            (recoil, Coupling::new(Running::Fixed, 0.3).unwrap());
        let mut showers = [0, 1, 2, 3, 4, 5, 6, 7, 8].map(|steps| {
            settings.max_branchings = Some(steps);
            Shower::new(settings.clone()).unwrap()
        });
        for seed in 0..500 {
            let stages = showers.each_mut().map(|shower| {
                let mut event = born.clone();
                shower
                    .evolve(&mut event, Start::PhaseSpace, &mut ChaCha8Rng::seed_from_u64(seed))
                    .unwrap();
                Configuration::new(event.final_state().map(Particle::to_parton))
            });
            let origin = Origin::of(stages[0].partons());
            for (before, after) in stages.iter().zip(&stages[1..]) {
                if after.partons().len() == before.partons().len() {
                    break;
                }
                let all = after.clusterings(origin, 5);
                let smallest =
                    all.min_by(|a, b| a.resolution().total_cmp(&b.resolution())).unwrap();
                *(if smallest.channel == Channel::Emission {
                    &mut emissions
                } else {
                    &mut splittings
                }) += 1;
                let undone = after.cluster(&smallest, recoil);
                let is_there = |old: &Parton| {
                    undone.partons().iter().any(|new| {
                        new.flavour == old.flavour
                            && (new.momentum - old.momentum).spatial_norm() < 1e-6
                    })
                };
                assert!(before.partons().iter().all(is_there), "seed {seed}");
            }
        }
    }
    assert!(emissions > 10_000 && splittings > 1000, "{emissions} and {splittings}");
}

#[test]
fn a_weight_agrees_with_a_direct_run() {
    let (mut weighted, mut direct) = (sector(), sector());
    let hard = Emission::new(Kind::QuarkGluon, FiniteTerms::constant(10.0)).unwrap();
    (direct.radiation.antennae, direct.radiation.factor) =
        (direct.radiation.antennae.with(hard), 1.0);
    weighted.variations.push(direct.radiation);
    let [found, expected] = [(weighted, 1), (direct, 2)].map(|(settings, seed)| {
        let (mut shower, mut rng) =
            (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(seed));
        mean(|| {
            let outcome = shower.evolve(&mut pair(5, 4.8), Start::PhaseSpace, &mut rng).unwrap();
            shower.variation_factors().first().unwrap_or(&1.0) * outcome.branchings as f64
        })
    });
    assert!(
        (found.0 - expected.0).abs() < 4.0 * found.1.hypot(expected.1),
        "{found:?} and {expected:?}"
    );
}

/// The mean of some draws, and its error.
fn mean(mut draw: impl FnMut() -> f64) -> (f64, f64) {
    let values: Vec<f64> = (0..30_000).map(|_| draw()).collect();
    let mean = values.iter().sum::<f64>() / 3e4;
    (mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>().sqrt() / 3e4)
}

#[test]
fn what_the_sector_shower_cannot_do_is_refused() {
    let changes: [fn(&mut Settings); 3] = [
        |settings| settings.ordering = Variable::Mass,
        |settings| settings.restart = Restart::Markov,
        |settings| settings.method = shower::Method::Table,
    ];
    for change in changes {
        let mut settings = sector();
        change(&mut settings);
        assert!(matches!(Shower::new(settings), Err(ShowerError::Unsupported(_))));
    }
}

/// Doubles the first branching.
struct Doubling(Reach);

impl Correction for Doubling {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        (configuration.partons().len() == 2).then_some(self.0)
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        assert_eq!([before, after].map(|it| it.partons().len()), [2, 3]);
        factors.fill(2.0);
    }
}

#[test]
fn the_sudakov_factor_takes_a_correction_in_whether_or_not_the_trials_cover_it() {
    // The integrals of the gg function over y > 0.01 and y > 0.1.
    let (all, hard) = (19.031_914_8, 4.874_363_26);
    let cases = [
        (Reach::new(2.0), 2.0 * all, false),
        (Reach::new(1.0), 2.0 * all, true),
        (Reach::new(2.0).down_to(1000.0), all + hard, false),
    ];
    for (reach, exponent, must_overshoot) in cases {
        let mut settings = Settings::default();
        (settings.cutoff.q, settings.radiation.coupling) =
            (10.0, Coupling::new(Running::Fixed, 0.05).unwrap());
        let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
        let mut overshoots = 0;
        let (found, error) = mean(|| {
            let mut event = pair(21, 0.0);
            let outcome = shower
                .evolve_corrected(&mut event, Start::PhaseSpace, &mut Doubling(reach), &mut rng)
                .unwrap();
            overshoots += outcome.overshoots;
            event.weight * f64::from(outcome.branchings == 0)
        });
        let expected = (-2.0 * 0.05 * 3.0 / (4.0 * PI) * exponent).exp();
        assert!((found - expected).abs() < 4.0 * error, "{found} for {expected}");
        assert_eq!(overshoots > 0, must_overshoot);
    }
}

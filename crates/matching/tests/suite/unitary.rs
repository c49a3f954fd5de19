//! Unitary matching against MadGraph's jet rates and the next-to-leading-order totals.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour, FourMomentum, Status};
use matching::{
    Annihilation, Electroweak, HardEvents, HiggsDecay, MatchingError, Process, Scheme, Term,
    Unitary,
};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Radiation, Restart, Settings, Shower, ShowerKind, Start};

const KINDS: [ShowerKind; 2] = [ShowerKind::Global, ShowerKind::Sector];

fn up_quarks() -> Arc<dyn Process> {
    let quarks = [(Flavour::from_pdg(2), 0.0)];
    Arc::new(Annihilation::new(91.1876, Electroweak::default(), &quarks, 0).unwrap())
}

fn radiation(alpha_s: f64, c00: f64) -> Radiation {
    let mut radiation = Radiation::default();
    radiation.coupling = Coupling::new(Running::Fixed, alpha_s).unwrap();
    for kind in Kind::ALL {
        radiation.antennae =
            radiation.antennae.with(Emission::new(kind, FiniteTerms::constant(c00)).unwrap());
    }
    radiation
}

/// Showers some events, and shows each with its variation factors.
fn run(settings: Settings, extra_partons: usize, events: u32, mut see: impl FnMut(&Event, &[f64])) {
    let (process, mut rng) = (up_quarks(), ChaCha8Rng::seed_from_u64(1));
    let mut correction =
        Unitary::new(process.clone(), &settings, extra_partons, 10.0, &mut rng).unwrap();
    let mut shower = Shower::new(settings).unwrap();
    for _ in 0..events {
        let mut event = Event::from_partons(process.born(&mut rng));
        shower.evolve_corrected(&mut event, Start::PhaseSpace, &mut correction, &mut rng).unwrap();
        see(&event, shower.variation_factors());
    }
}

/// The smallest Durham distance between two partons.
fn durham(momenta: &[FourMomentum]) -> f64 {
    let pairs =
        momenta.iter().enumerate().flat_map(|(i, a)| momenta[..i].iter().map(move |b| (a, b)));
    let distances = pairs.map(|(a, b)| 2.0 * a.dot(*b) * (a.e / b.e).min(b.e / a.e));
    distances.fold(f64::INFINITY, f64::min) / 91.1876_f64.powi(2)
}

#[test]
fn hard_four_jet_events_have_the_rate_of_the_matrix_element() {
    for (kind, c00) in KINDS.into_iter().zip([0.0, 10.0]) {
        let mut settings = Settings::default();
        (settings.kind, settings.cutoff.q, settings.max_branchings) = (kind, 14.0, Some(2));
        settings.radiation = radiation(0.4, c00);
        settings.variations.push(radiation(1e-6, 10.0 - c00));
        let (events, mut sum, mut squares) = (150_000, 0.0, 0.0);
        run(settings, 2, events, |event, factors| {
            assert_eq!(event.weight, 1.0);
            let momenta: Vec<_> = event.final_state().map(|parton| parton.momentum).collect();
            if momenta.len() == 4 && durham(&momenta) > 0.04 {
                let weight = factors[0] * (TAU / 1e-6).powi(2) / f64::from(events);
                (sum, squares) = (sum + weight, squares + weight * weight);
            }
        });
        let error = f64::sqrt(squares);
        assert!((sum - 5.433_69).abs() < 4.0 * error && error < 0.2, "{kind:?}: {sum} ± {error}");
    }
}

#[test]
fn finite_terms_drop_out_of_matched_branchings() {
    for kind in KINDS {
        let mut settings = Settings::default();
        (settings.kind, settings.cutoff.q, settings.max_branchings) = (kind, 10.0, Some(1));
        settings.radiation = radiation(0.2, 0.0);
        settings.variations.push(radiation(0.2, 10.0));
        run(settings, 1, 1000, |_, factors| assert!((factors[0] - 1.0).abs() < 1e-9));
    }
}

#[test]
fn the_history_of_a_direct_branching_conserves_momentum() {
    let mut settings = Settings::default();
    (settings.keep_history, settings.cutoff.q) = (true, 10.0);
    settings.radiation = radiation(0.4, 0.0);
    run(settings, 3, 2000, |event, _| {
        let particles = &event.particles;
        let branched = particles.iter().filter(|it| it.status == Status::Branched).count();
        assert_eq!(branched, 2 * (event.final_state().count() - 2));
        for first in (0..branched).step_by(2) {
            let daughters = particles.iter().filter(|it| it.mothers == Some((first, first + 1)));
            let sum: FourMomentum = daughters.map(|daughter| daughter.momentum).sum();
            assert!(
                (sum - particles[first].momentum - particles[first + 1].momentum).spatial_norm()
                    < 1e-9
            );
        }
    });
}

#[test]
fn born_events_carry_the_total_of_each_variation() {
    let mut settings = Settings::default();
    (settings.radiation, settings.variations) = (radiation(0.1, 0.0), vec![radiation(0.12, 10.0)]);
    let mut scheme = Scheme::new(vec![Term::Born]);
    (scheme.k_factor, scheme.varied_factors) = (true, vec![0.5]);
    let higgs = 95.0 / 4.0 - 7.0 * 5.0 / 6.0;
    let cases: [(Arc<dyn Process>, _); 2] = [
        (up_quarks(), [1.0, 1.0]),
        (Arc::new(HiggsDecay::new(120.0, 5).unwrap()), [higgs, higgs + 23.0 / 6.0 * 0.25_f64.ln()]),
    ];
    let (mut event, mut rng) = (Event::default(), ChaCha8Rng::seed_from_u64(1));
    for (process, [central, varied]) in cases {
        let born = process.cross_section();
        HardEvents::new(process, &settings, &scheme, &mut rng)
            .unwrap()
            .generate(0.5, &mut event, &mut rng);
        assert!((event.weight / born - 1.0 - 0.1 / PI * central).abs() < 1e-12);
        assert!((event.named_weights[0] / born - 1.0 - 0.12 / PI * varied).abs() < 1e-12);
    }
}

#[test]
fn showers_that_do_not_fit_a_method_are_refused() {
    let (mut settings, mut rng) = (Settings::default(), ChaCha8Rng::seed_from_u64(1));
    let mut unitary = |settings: &Settings, partons, cut| {
        Unitary::new(up_quarks(), settings, partons, cut, &mut rng).err()
    };
    assert!(matches!(unitary(&settings, 4, 10.0), Some(MatchingError::UnknownTerm(_))));
    assert!(matches!(unitary(&settings, 2, f64::NAN), Some(MatchingError::NotPositive { .. })));
    settings.restart = Restart::Markov;
    assert!(matches!(unitary(&settings, 2, 10.0), Some(MatchingError::Shower(_))));
    (settings.restart, settings.kind) = (Restart::History, ShowerKind::Sector);
    let additive =
        HardEvents::new(up_quarks(), &settings, &Scheme::new(Term::up_to(1, false)), &mut rng);
    assert!(matches!(additive.err(), Some(MatchingError::Shower(_))));
}

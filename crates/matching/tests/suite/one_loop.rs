//! Three jets at one loop: the correction against a separate calculation, and its factor in a shower.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use antenna::{Coupling, Running};
use kinematics::{Event, Flavour};
use matching::{Annihilation, Electroweak, HiggsDecay, MatchingError, OneLoop, Process, Unitary};
use phasespace::{Invariants, Recoil, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Radiation, Settings, Shower, ShowerKind, Start};

const ENERGY: f64 = 100.0;

fn settings(kind: ShowerKind) -> Settings {
    let mut settings = Settings::default();
    (settings.kind, settings.split_masses) = (kind, vec![0.0; 5]);
    settings
}

fn annihilation(energy: f64) -> Arc<dyn Process> {
    let quarks = [(Flavour::from_pdg(2), 0.0)];
    Arc::new(Annihilation::new(energy, Electroweak::default(), &quarks, 5).unwrap())
}

fn unitary(process: Arc<dyn Process>, settings: &Settings, extra_partons: usize) -> Unitary {
    let (cut, mut rng) = (0.1 * process.energy(), ChaCha8Rng::seed_from_u64(1));
    Unitary::new(process, settings, extra_partons, cut, &mut rng).unwrap()
}

/// The values are those of `xtask/reference/one-loop.json`.
#[test]
fn the_loop_and_k_are_those_of_a_separate_calculation() {
    let point = Invariants::new(0.2, 0.3);
    assert!((OneLoop::finite_part(point) + 6.420_569_198).abs() < 1e-8);
    for (kind, k, noise) in
        [(ShowerKind::Global, 19.2195, 0.02), (ShowerKind::Sector, 19.911, 0.05)]
    {
        let one_loop = OneLoop::new(&settings(kind), 0.1).unwrap();
        assert!((one_loop.subtracted_loop(point) - 17.805_561_459).abs() < 1e-8);
        let found = one_loop.k(point, 1);
        assert!((found - k).abs() < 4.0 * noise, "{kind:?}: {found}");
    }
}

#[test]
fn the_usual_settings_have_their_tables_and_no_others() {
    for kind in [ShowerKind::Global, ShowerKind::Sector] {
        let mut settings = settings(kind);
        for recoil in [Recoil::Ariadne, Recoil::Longitudinal, Recoil::Antenna] {
            settings.recoil = recoil;
            let one_loop = OneLoop::new(&settings, 0.1 + f64::EPSILON).unwrap();
            let kappa = one_loop.shipped().unwrap();
            assert_eq!(kappa.len(), one_loop.nodes());
            assert!((one_loop.kappa(60) - kappa[60]).abs() < 1.5e-3, "{kind:?}, {recoil:?}");
        }
        assert_eq!(OneLoop::new(&settings, 0.11).unwrap().shipped(), None);
        settings.split_masses.pop();
        assert_eq!(OneLoop::new(&settings, 0.1).unwrap().shipped(), None);
    }
}

/// The chance of no branching above Q = `cutoff`, for a factor on the exact three-parton density.
/// The `rate` is a times that factor, as a function of p⊥².
fn sudakov_factor(cutoff: f64, rate: impl Fn(f64) -> f64) -> f64 {
    let (least, steps) = ((0.5 * cutoff / ENERGY).powi(2), 400);
    let logarithmic = |low: f64, high: f64| {
        let step = (high / low).ln().max(0.0) / f64::from(steps);
        (0..steps).map(move |i| (low * (step * (f64::from(i) + 0.5)).exp(), step))
    };
    let cells = logarithmic(least, 1.0).flat_map(|(u, du)| {
        logarithmic(least / u, 1.0 - u).map(move |(v, dv)| (u, v, du * dv)).filter(|it| it.2 > 0.0)
    });
    let density = |(u, v, area): (f64, f64, f64)| {
        area * 4.0 / 3.0 * ((1.0 - u).powi(2) + (1.0 - v).powi(2)) * rate(u * v * ENERGY * ENERGY)
    };
    (-cells.map(density).sum::<f64>()).exp()
}

#[test]
fn each_weight_has_the_sudakov_factor_of_its_own_coupling_and_scale() {
    const KAPPA: f64 = 2.0;
    let (beta, k) = (23.0 / 6.0, 3.0 * (67.0 / 18.0 - PI * PI / 6.0) - 25.0 / 9.0);
    let radiation = |running, alpha_s, cmw, factor| {
        let mut radiation = Radiation::default();
        radiation.coupling = Coupling::new(running, alpha_s).unwrap().with_cmw(cmw);
        radiation.factor = factor;
        radiation
    };
    let mut settings = settings(ShowerKind::Global);
    (settings.cutoff.q, settings.max_branchings) = (20.0, Some(1));
    settings.radiation = radiation(Running::Fixed, 0.2, false, 0.5);
    // The second has a negative k′. Every scale stays above the bottom threshold.
    settings.variations = vec![
        radiation(Running::OneLoop, 0.15, false, 1.0),
        radiation(Running::TwoLoop, 0.13, true, 0.25),
    ];
    let kappa = vec![KAPPA; OneLoop::new(&settings, 0.1).unwrap().nodes()];
    let process = annihilation(ENERGY);
    let mut correction = unitary(process.clone(), &settings, 2).with_one_loop(&kappa).unwrap();

    let (mut shower, mut rng) =
        (Shower::new(settings.clone()).unwrap(), ChaCha8Rng::seed_from_u64(2));
    let (events, mut sums) = (100_000, [0.0; 3]);
    for _ in 0..events {
        let mut event = Event::from_partons(process.born(&mut rng));
        shower.evolve_corrected(&mut event, Start::PhaseSpace, &mut correction, &mut rng).unwrap();
        assert_eq!(event.weight, 1.0);
        if event.final_state().count() == 2 {
            let weights = [1.0].iter().chain(shower.variation_factors());
            sums.iter_mut()
                .zip(weights)
                .for_each(|(sum, weight)| *sum += weight / f64::from(events));
        }
    }
    for (place, (found, its)) in sums.into_iter().zip(settings.radiations()).enumerate() {
        let expected = |has_factor: bool| {
            sudakov_factor(20.0, |pt2| {
                let mu2 = if place == 0 { ENERGY * ENERGY } else { 4.0 * its.factor.powi(2) * pt2 };
                let a = its.coupling.at(mu2) / TAU;
                let term = a * (KAPPA + beta * (mu2 / pt2).ln() + if place < 2 { k } else { 0.0 });
                let factor = if place < 2 { 1.0 + term } else { 1.0 / (1.0 - term) };
                if has_factor { a * factor } else { a }
            })
        };
        // The errors are 0.0016, and direct branchings take up to 0.002.
        assert!((found - expected(true)).abs() < 0.008, "{place}: {found} for {}", expected(true));
        assert!((found - expected(false)).abs() > 0.016, "{place}: {found}");
    }
}

#[test]
fn a_lighter_event_is_showered_like_one_at_its_own_energy() {
    let mut settings = settings(ShowerKind::Global);
    settings.radiation.coupling = Coupling::new(Running::Fixed, 0.3).unwrap();
    (settings.cutoff.q, settings.max_branchings) = (10.0, Some(2));
    let kappa = OneLoop::new(&settings, 0.1).unwrap().shipped().unwrap();
    // The finite terms drop out of matched branchings. A cut that stayed at 100 GeV would match none.
    let mut hard = settings.radiation;
    let emission =
        antenna::Emission::new(antenna::Kind::QuarkGluon, antenna::FiniteTerms::constant(10.0));
    hard.antennae = hard.antennae.with(emission.unwrap());
    settings.variations.push(hard);
    let mut correction = unitary(annihilation(1000.0), &settings, 2).with_one_loop(&kappa).unwrap();
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(3));
    let (process, mut unvaried) = (annihilation(ENERGY), 0);
    for _ in 0..500 {
        let mut event = Event::from_partons(process.born(&mut rng));
        shower.evolve_corrected(&mut event, Start::PhaseSpace, &mut correction, &mut rng).unwrap();
        let is_unvaried = (shower.variation_factors()[0] - 1.0).abs() < 1e-9;
        unvaried += usize::from(is_unvaried && event.final_state().count() == 4);
    }
    assert!(unvaried > 50, "{unvaried}");
}

#[test]
fn what_it_does_not_go_with_is_refused() {
    let usual = settings(ShowerKind::Global);
    let kappa = OneLoop::new(&usual, 0.1).unwrap().shipped().unwrap();
    let mut by_mass = usual.clone();
    by_mass.ordering = Variable::Mass;
    let higgs = Arc::new(HiggsDecay::new(ENERGY, 5).unwrap());
    let not_finite = vec![f64::NAN; kappa.len()];
    let errors = [
        (unitary(higgs, &usual, 1).with_one_loop(&kappa).err(), "e+ e-"),
        (unitary(annihilation(ENERGY), &usual, 1).with_one_loop(&kappa).err(), "second extra"),
        (unitary(annihilation(ENERGY), &usual, 2).with_one_loop(&kappa[1..]).err(), "every node"),
        (unitary(annihilation(ENERGY), &usual, 2).with_one_loop(&not_finite).err(), "finite"),
        (OneLoop::new(&by_mass, 0.1).err(), "pt ordering"),
        (OneLoop::new(&settings(ShowerKind::Nll), 0.1).err(), "global or the sector"),
        (OneLoop::new(&usual, 1e-4).err(), "cut"),
        (OneLoop::new(&usual, f64::NAN).err(), "cut"),
    ];
    for (error, word) in errors {
        assert!(matches!(error, Some(MatchingError::OneLoop(why)) if why.contains(word)), "{word}");
    }
}

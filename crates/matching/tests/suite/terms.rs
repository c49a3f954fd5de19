//! Born processes and matching terms against closed forms.

use std::f64::consts::PI;
use std::sync::Arc;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour, Parton};
use matching::{
    Annihilation, Electroweak, Expansion, HardEvents, HiggsDecay, MatchingError, Process, Scheme,
    Term,
};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Settings, ShowerKind};

const ALPHA_S: f64 = 0.1;

fn settings(kind: Kind, finite: FiniteTerms) -> Settings {
    let mut settings = Settings::default();
    settings.cutoff.q = 0.1;
    settings.radiation.coupling = Coupling::new(Running::Fixed, ALPHA_S).unwrap();
    settings.radiation.antennae =
        settings.radiation.antennae.with(Emission::new(kind, finite).unwrap());
    settings
}

fn higgs(flavours: usize) -> Arc<dyn Process> {
    Arc::new(HiggsDecay::new(120.0, flavours).unwrap())
}

fn collision(energy: f64, pdg: i32, mass: f64) -> Result<Annihilation, MatchingError> {
    Annihilation::new(energy, Electroweak::default(), &[(Flavour::from_pdg(pdg), mass)], 0)
}

fn weights(
    process: Arc<dyn Process>,
    settings: &Settings,
    terms: Vec<Term>,
) -> Result<Vec<f64>, MatchingError> {
    let (born, mut rng) = (process.cross_section(), ChaCha8Rng::seed_from_u64(1));
    let (hard, mut event) =
        (HardEvents::new(process, settings, &Scheme::new(terms), &mut rng)?, Event::default());
    let weight = |index| {
        hard.generate(f64::from(index) / 2e4, &mut event, &mut rng);
        event.weight / born
    };
    Ok((0..20_000).map(weight).collect())
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn each_first_order_term_has_its_integral() {
    let finite = FiniteTerms { c10: 12.0, c02: 6.0, ..FiniteTerms::constant(4.0) };
    let (integral, gluons, quarks) =
        (4.5, 3.0 * ALPHA_S / (2.0 * PI), 8.0 / 3.0 * ALPHA_S / (4.0 * PI));
    let z: Arc<dyn Process> = Arc::new(collision(91.0, 2, 0.0).unwrap());
    for (process, kind, term, expected) in [
        (higgs(0), Kind::GluonGluon, Term::Real(1), gluons * (4.0 / 3.0 - integral)),
        (higgs(0), Kind::GluonGluon, Term::Virtual, gluons * (87.0 / 6.0 + integral)),
        (z.clone(), Kind::QuarkAntiquark, Term::Real(1), -quarks * integral),
        (z, Kind::QuarkAntiquark, Term::Virtual, quarks * (1.5 + integral)),
    ] {
        let found = mean(&weights(process, &settings(kind, finite), vec![term]).unwrap());
        assert!((found / expected - 1.0).abs() < 0.01, "{term}: {found} for {expected}");
    }
}

#[test]
fn finite_terms_cancel_for_massive_quarks_too() {
    let hard = FiniteTerms { c10: 12.0, c02: 6.0, ..FiniteTerms::constant(10.0) };
    let [soft, hard] = [FiniteTerms::default(), hard].map(|finite| {
        let process = Arc::new(collision(25.0, 5, 4.8).unwrap());
        mean(
            &weights(process, &settings(Kind::QuarkAntiquark, finite), Term::up_to(1, true))
                .unwrap(),
        )
    });
    assert!((hard - soft).abs() < 1e-3, "{soft} and {hard}");
}

#[test]
fn the_standard_higgs_shower_needs_no_three_parton_term() {
    for flavours in [0, 5] {
        let mut settings = settings(Kind::GluonGluon, Kind::GluonGluon.standard_terms());
        settings.split_masses = vec![0.0; flavours];
        let all = weights(higgs(flavours), &settings, Term::up_to(1, true)).unwrap();
        let expected = 1.0 + ALPHA_S / PI * (95.0 / 4.0 - 7.0 * flavours as f64 / 6.0);
        assert!(all.iter().all(|&weight| weight == all[0]) && (all[0] - expected).abs() < 1e-12);
        let alone = weights(higgs(flavours), &settings, vec![Term::Real(1)]);
        assert!(alone.unwrap().iter().all(|&weight| weight == 0.0));
    }
}

#[test]
fn a_hard_higgs_shower_gets_weights_of_plus_or_minus_one() {
    let settings = settings(Kind::GluonGluon, FiniteTerms::constant(10.0));
    let all = weights(higgs(0), &settings, Term::up_to(1, true)).unwrap();
    assert!(
        all.iter().all(|weight| weight.abs() == all[0]) && all.iter().any(|&weight| weight < 0.0)
    );
}

#[test]
fn the_second_term_needs_the_markov_restart() {
    let refusal = weights(higgs(0), &Settings::default(), vec![Term::Real(2)]);
    assert_eq!(refusal, Err(MatchingError::NeedsMarkovRestart));
}

#[test]
fn far_below_the_z_the_cross_section_is_the_photons() {
    let (energy, mass, alpha) = (4.0_f64, 1.5_f64, 1.0 / Electroweak::default().alpha_inverse);
    let velocity = (1.0 - 4.0 * mass * mass / (energy * energy)).sqrt();
    let point = 3.893_794e8 * 4.0 * PI * alpha * alpha / (3.0 * energy * energy);
    let expected = point * 3.0 * 4.0 / 9.0 * velocity * (3.0 - velocity * velocity) / 2.0;
    assert!((collision(energy, 4, mass).unwrap().cross_section() / expected - 1.0).abs() < 1e-4);
    assert_eq!(collision(3.0, 4, mass).err(), Some(MatchingError::NoOpenFlavour(3.0)));
}

#[test]
fn on_the_z_the_asymmetry_is_the_product_of_the_couplings() {
    let electroweak = Electroweak::default();
    let parity = |charge: f64| {
        let ratio = 1.0 - 4.0 * charge * electroweak.sin2_theta_w;
        2.0 * ratio / (1.0 + ratio * ratio)
    };
    let (process, mut rng) =
        (collision(electroweak.z_mass, 5, 0.0).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let signs: Vec<f64> =
        (0..1_000_000).map(|_| process.born(&mut rng)[0].momentum.pz.signum()).collect();
    assert!((mean(&signs) - 0.75 * parity(1.0) * parity(1.0 / 3.0)).abs() < 4e-3);
}

#[test]
fn slow_quarks_have_the_angles_of_their_matrix_element() {
    let (process, mut rng) = (collision(12.0, 5, 4.8).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let squared_cosine = |_| {
        let p = process.born(&mut rng)[0].momentum;
        p.pz * p.pz / p.spatial_dot(p)
    };
    // Through a photon they go as 2 − β² + β² cos²θ, here with β² = 0.36.
    let expected = (1.64 / 3.0 + 0.36 / 5.0) / (1.64 + 0.36 / 3.0);
    let found = mean(&(0..400_000).map(squared_cosine).collect::<Vec<_>>());
    assert!((found - expected).abs() < 2e-3, "{found} for {expected}");
}

#[test]
fn the_error_of_the_unweighted_integral_is_its_spread() {
    let settings = settings(Kind::QuarkAntiquark, FiniteTerms::constant(1.0));
    let integral = |seed| {
        let (process, scheme) =
            (collision(91.0, 2, 0.0).unwrap(), Scheme::new(vec![Term::Real(1)]));
        let born = process.cross_section();
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let hard = HardEvents::new(Arc::new(process), &settings, &scheme, rng).unwrap();
        (hard.unit_weight() / born, hard.shares()[0].normalisation_error)
    };
    let (values, errors): (Vec<f64>, Vec<f64>) = (0..20).map(integral).unzip();
    let squares: Vec<f64> = values.iter().map(|it| (it / mean(&values) - 1.0).powi(2)).collect();
    let ratio = mean(&squares).sqrt() / mean(&errors);
    assert!((0.5..1.6).contains(&ratio), "{ratio}");
}

/// A sector shower makes three gluons only by the clustering of smallest u v, whose w is the largest.
#[test]
fn the_expansion_of_a_sector_shower_counts_one_clustering() {
    const Y_MIN: f64 = 0.05;
    let collinear = |u: f64, v: f64| (2.0 * u / (1.0 - u) + u * (1.0 - u)) / v;
    let in_sector = |(u, v): (f64, f64)| {
        let w = 1.0 - u - v;
        let global = w * (2.0 + u * u + v * v) / (u * v) + 8.0 / 3.0;
        (w > u.max(v)).then(|| global + collinear(u, v) + collinear(v, u))
    };
    let width = (0.5 - Y_MIN) / 1000.0;
    let grid = || (0..1000).map(|step| Y_MIN + width * (f64::from(step) + 0.5));
    let sum: f64 = grid().flat_map(|u| grid().map(move |v| (u, v))).filter_map(in_sector).sum();
    // Two antennae, each with C = 3.
    let expected = 6.0 * ALPHA_S / (4.0 * PI) * sum * width * width;

    let mut settings = settings(Kind::GluonGluon, FiniteTerms::constant(8.0 / 3.0));
    settings.kind = ShowerKind::Sector;
    let (scheme, mut rng) = (Scheme::new(vec![Term::Born]), ChaCha8Rng::seed_from_u64(1));
    let expansion = Expansion::new(higgs(0), &settings, &scheme, 1, &mut rng).unwrap();
    // The invariant of two gluons is 1 − x of the third.
    let mut is_separated =
        |gluons: &[Parton]| gluons.iter().all(|gluon| 1.0 - gluon.momentum.e / 60.0 > Y_MIN);
    let (found, error) = expansion.rate(&mut is_separated, 20_000, &mut rng);
    assert!(
        error < 0.02 * expected && (found - expected).abs() < 4.0 * error,
        "{found} {expected}"
    );
}

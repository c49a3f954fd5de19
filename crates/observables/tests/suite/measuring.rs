//! Observables against brute force and infrared safety, and histograms against their merging.

use std::ops::Range;

use kinematics::FourMomentum;
use observables::{Analyser, BinningError, Histogram, JetRates, Measurement, Observable};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Balanced events, from spherical through pencil-like to exactly planar.
fn event(particles: Range<usize>) -> impl Strategy<Value = Vec<FourMomentum>> {
    let squeeze = (prop_oneof![Just(1.0), 0.02..1.0], prop_oneof![Just(1.0), Just(0.0), 0.02..1.0]);
    (prop::collection::vec(prop::array::uniform3(-9.0..9.0), particles), squeeze).prop_map(
        |(all, (a, b))| {
            let massless = |[x, y, z]: [f64; 3]| FourMomentum::on_shell(0.0, [a * x, b * y, z]);
            let mut momenta: Vec<_> = all.into_iter().map(massless).collect();
            momenta.push(FourMomentum::on_shell(
                0.0,
                (-momenta.iter().copied().sum::<FourMomentum>()).spatial(),
            ));
            momenta
        },
    )
}

fn measure(momenta: &[FourMomentum]) -> Measurement {
    Analyser::new(&Observable::ALL).measure_momenta(momenta.iter().copied())
}

fn cosine(a: FourMomentum, b: FourMomentum) -> f64 {
    a.spatial_dot(b) / (a.spatial_norm() * b.spatial_norm())
}

/// The distance of every step, from two jets left upwards.
fn plain_durham(mut jets: Vec<FourMomentum>) -> Vec<f64> {
    let (energy, mut distances) = (jets.iter().map(|jet| jet.e).sum::<f64>(), Vec::new());
    while jets.len() > 2 {
        let y = |i: usize, j: usize| {
            2.0 * (jets[i].e.min(jets[j].e) / energy).powi(2) * (1.0 - cosine(jets[i], jets[j]))
        };
        let pairs = (0..jets.len()).flat_map(|i| (0..i).map(move |j| (y(i, j), i, j)));
        let (distance, i, j) = pairs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let gone = jets.remove(i);
        jets[j] += gone;
        distances.insert(0, distance);
    }
    distances
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, max_global_rejects: 4000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default()
    })]

    #[test]
    fn thrust_and_c_are_their_definitions(momenta in event(2..13)) {
        let total: f64 = momenta.iter().map(|p| p.e).sum();
        let signed = |signs: u32| (0..).zip(&momenta).map(|(i, &p)| if signs >> i & 1 == 1 { p } else { -p }).sum::<FourMomentum>();
        let thrust = (0..1 << momenta.len()).map(|signs| signed(signs).spatial_norm()).fold(0.0, f64::max) / total;
        let pairs = momenta.iter().flat_map(|&a| momenta.iter().map(move |&b| a.e * b.e * (1.0 - cosine(a, b).powi(2))));
        let measurement = measure(&momenta);
        prop_assert!((1.0 - measurement.value(Observable::OneMinusThrust).unwrap() - thrust).abs() < 1e-12);
        prop_assert!((measurement.value(Observable::CParameter).unwrap() - 1.5 * pairs.sum::<f64>() / (total * total)).abs() < 1e-12);
    }

    /// The thrust plane holds two momenta, unless the event is planar.
    #[test]
    fn many_particles_have_the_thrust_of_the_best_plane(momenta in event(13..30)) {
        prop_assume!(momenta[0].py != 0.0);
        let mut longest = 0.0_f64;
        for (i, j) in (0..momenta.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let (a, b) = (momenta[i], momenta[j]);
            let normal = FourMomentum::new(0.0, a.py * b.pz - a.pz * b.py, a.pz * b.px - a.px * b.pz, a.px * b.py - a.py * b.px);
            let others = (0..momenta.len()).filter(|&k| k != i && k != j).map(|k| momenta[k]);
            let sum: FourMomentum = others.map(|p| p * p.spatial_dot(normal).signum()).sum();
            longest = [a + b, a - b, b - a, -a - b].iter().fold(longest, |so_far, &both| so_far.max((sum + both).spatial_norm()));
        }
        let thrust = longest / momenta.iter().map(|p| p.e).sum::<f64>();
        prop_assert!((1.0 - measure(&momenta).value(Observable::OneMinusThrust).unwrap() - thrust).abs() < 1e-12);
    }

    #[test]
    fn jets_are_those_of_the_plain_algorithm(momenta in event(2..40)) {
        let (distances, measurement) = (plain_durham(momenta.clone()), measure(&momenta));
        for (step, &observable) in Observable::ALL[7..].iter().enumerate() {
            let found = measurement.value(observable).map(|log| 10f64.powf(log));
            prop_assert_eq!(found.is_some(), step < distances.len());
            prop_assert!(found.is_none_or(|found| (found - distances[step]).abs() < 1e-12));
        }
        let mut rates = JetRates::new(vec![1e-3, 1e-2, 0.1]).unwrap();
        rates.fill(&measurement, 1.0);
        for (index, &cut) in rates.y_cuts().iter().enumerate() {
            let jets = distances.iter().rposition(|&y| y > cut).map_or(2, |step| step + 3).min(6);
            prop_assert!(JetRates::JETS.iter().all(|&n| rates.with_jets(n)[index].sumw() == f64::from(n == jets)));
        }
    }

    #[test]
    fn soft_and_collinear_particles_change_nothing(momenta in event(2..13), z in 0.05..0.95, soft in prop::array::uniform3(-1e-10..1e-10)) {
        let split = [&[momenta[0] * z, momenta[0] * (1.0 - z), FourMomentum::on_shell(0.0, soft)], &momenta[1..]].concat();
        let (before, after) = (measure(&momenta), measure(&split));
        for &observable in &Observable::ALL[2..] {
            if let Some(value) = before.value(observable) {
                prop_assert!((after.value(observable).unwrap() - value).abs() < 1e-5, "{observable:?}");
            }
        }
    }

    #[test]
    fn merging_is_exact(entries in prop::collection::vec((-0.5..1.5, -1e3..1e3), 1..200), cut in 0..200_usize) {
        let filled = |entries: &[(f64, f64)]| {
            let mut histogram = Histogram::new(0.0, 1.0, 3).unwrap();
            for &(x, weight) in entries {
                histogram.fill(x, weight);
            }
            histogram
        };
        let (first, second) = entries.split_at(cut % entries.len());
        let mut merged: Histogram = serde_json::from_str(&serde_json::to_string(&filled(second)).unwrap()).unwrap();
        merged.merge(&filled(first), 1.0).unwrap();
        let numbers = |histogram: &Histogram| {
            (histogram.mean(), histogram.bins().iter().map(|bin| (bin.sumw(), bin.sumw2())).collect::<Vec<_>>())
        };
        prop_assert_eq!(numbers(&merged), numbers(&filled(&entries)));
    }
}

#[test]
fn three_partons_have_the_known_shapes() {
    // Energies 5, 4 and 3 make a right-angled triangle, whose height is 12/5.
    let momenta = [[0.0, 0.0, 5.0], [2.4, 0.0, -3.2], [-2.4, 0.0, -1.8]]
        .map(|p| FourMomentum::on_shell(0.0, p));
    let expected = [
        (Observable::HeavyJetMass, 1.0 / 6.0),
        (Observable::TotalBroadening, 0.2),
        (Observable::WideBroadening, 0.2),
    ];
    for (observable, value) in expected {
        assert!((measure(&momenta).value(observable).unwrap() - value).abs() < 1e-14);
    }
}

#[test]
fn entries_outside_enter_the_mean_but_no_bin() {
    let mut histogram = Histogram::new(0.0, 1.0, 2).unwrap();
    for x in [-1.0, 0.25, 1.0, 3.75] {
        histogram.fill(x, 2.0);
    }
    assert_eq!([histogram.bins()[0].sumw(), histogram.bins()[1].sumw()], [2.0, 0.0]);
    let mean = histogram.mean().unwrap();
    assert!(mean.value == 1.0 && (mean.error - 12.125_f64.sqrt() / 4.0).abs() < 1e-15);
    assert_eq!(
        histogram.merge(&Histogram::new(0.0, 1.0, 3).unwrap(), 1.0),
        Err(BinningError::Mismatch)
    );
    assert_eq!(Histogram::new(0.0, f64::NAN, 3), Err(BinningError::Invalid));
}

#[test]
fn momenta_at_rest_or_out_of_range_are_survived() {
    let hard = [[0.0, 0.0, 5.0], [2.4, 0.0, -3.2], [-2.4, 0.0, -1.8]]
        .map(|p| FourMomentum::on_shell(0.0, p));
    let y23 = |momenta: &[FourMomentum]| measure(momenta).value(Observable::Log10Y23);
    for count in [1, 9, 30] {
        let padded = [&hard[..], &vec![FourMomentum::default(); count]].concat();
        assert!((y23(&padded).unwrap() - y23(&hard).unwrap()).abs() < 1e-12);
        for energy in [1e200, f64::INFINITY, f64::NAN] {
            let huge = vec![FourMomentum::new(energy, 1.0, 0.0, 0.0); count + 2];
            assert_eq!(y23(&[&hard[..], &huge].concat()), None);
        }
    }
}

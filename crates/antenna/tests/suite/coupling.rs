//! The coupling against the renormalisation-group equation and a peer.

use std::f64::consts::PI;

use antenna::{Coupling, Running};

/// Integrates the one-loop dαs/d ln μ² from the Z mass to `mu`.
fn integrated(mu: f64) -> f64 {
    let (steps, start) = (200_000, 2.0 * 91.188_f64.ln());
    let step = (2.0 * mu.ln() - start) / f64::from(steps);
    (0..steps).fold(0.118, |alpha: f64, i| {
        let here = (0.5 * (start + step * f64::from(i))).exp();
        let nf = 3.0 + f64::from(here > 1.5) + f64::from(here > 4.8);
        alpha - step * alpha * alpha * (33.0 - 2.0 * nf) / (12.0 * PI)
    })
}

#[test]
fn one_loop_running_solves_the_renormalisation_group_equation() {
    for mu in [1.0, 3.0, 10.0, 91.188, 1000.0] {
        assert!((Coupling::default().at(mu * mu) / integrated(mu) - 1.0).abs() < 1e-4);
    }
}

#[test]
fn two_loop_running_is_pythias() {
    // AlphaStrong of Pythia 8.317, at second order with five flavours.
    let pythia =
        [(1.0, 0.530_405_64), (3.0, 0.256_091_06), (10.0, 0.178_278_50), (1e3, 0.086_843_86)];
    let coupling = Coupling::new(Running::TwoLoop, 0.118).unwrap();
    for (mu, expected) in pythia {
        assert!(
            (coupling.at(mu * mu) / expected - 1.0).abs() < 1e-5,
            "{mu}: {}",
            coupling.at(mu * mu)
        );
    }
}

#[test]
fn it_is_continuous_falling_and_capped() {
    for running in [Running::OneLoop, Running::TwoLoop] {
        for alpha_s in [1e-6, 0.118, 0.3, 1.0] {
            let coupling = Coupling::new(running, alpha_s).unwrap();
            for mu2 in [1.5 * 1.5, 4.8 * 4.8] {
                assert!((coupling.at(mu2 - 1e-9) / coupling.at(mu2 + 1e-9) - 1.0).abs() < 1e-7);
            }
            let values: Vec<f64> =
                (-900..900).map(|i| coupling.with_cmw(true).at_log(0.01 * f64::from(i))).collect();
            assert!(values.is_sorted_by(|a, b| a >= b) && values[0] <= 2.0);
        }
        assert_eq!(Coupling::new(running, 0.118).unwrap().with_max(0.7).unwrap().at(1e-4), 0.7);
    }
}

#[test]
fn cmw_has_the_known_constant() {
    let alpha_s = Coupling::new(Running::Fixed, 0.2).unwrap().with_cmw(true).at(100.0);
    assert!((alpha_s / 0.2 - 1.0 - 3.454_09 * 0.2 / (2.0 * PI)).abs() < 1e-6);
}

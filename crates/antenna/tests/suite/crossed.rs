//! The antennae with an incoming or decaying end, against their soft and collinear limits.

use antenna::FiniteTerms;
use antenna::crossed::{
    Finite, final_splitting, gluon_from_quark, initial_final, initial_initial, quark_from_gluon,
    resonance_final,
};
use phasespace::{DecayMap, InitialFinalMap, Invariants};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const TINY: f64 = 1e-9;

/// The splitting function of a parton that keeps the part z, without its colour factor.
fn kernel(is_gluon: bool, z: f64) -> f64 {
    if is_gluon {
        2.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z))
    } else {
        (1.0 + z * z) / (1.0 - z)
    }
}

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() < 1e-5 * expected.abs().max(1.0)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

    #[test]
    fn a_soft_gluon_sees_the_eikonal(gluons: [bool; 2], ratio in 0.1..10.0_f64, [a, b] in [0.0..0.3, 0.0..0.3_f64]) {
        let point @ Invariants { u, v } = Invariants::new(TINY * ratio, TINY);
        let b = if gluons[1] { 0.0 } else { b };
        let eikonal = |a: f64, b: f64| (2.0 - 2.0 * a / ratio - 2.0 * b * ratio).max(0.0);
        prop_assert!(is_close(u * v * initial_initial(gluons, point), 2.0));
        prop_assert!(is_close(u * v * initial_final(gluons, point, b), eikonal(0.0, b)));
        prop_assert!(is_close(u * v * resonance_final(gluons[1], point, [a, b]), eikonal(a, b)));
    }

    #[test]
    fn an_incoming_parton_has_its_splitting_function(gluons: [bool; 2], z in 0.02..0.98) {
        let point = Invariants::new(TINY, 1.0 - z);
        prop_assert!(is_close(TINY * initial_initial(gluons, point), kernel(gluons[0], z)));
        prop_assert!(is_close(TINY * initial_initial(gluons, point.mirrored()), kernel(gluons[1], z)));
        prop_assert!(is_close(TINY * initial_final(gluons, point, 0.0), kernel(gluons[0], z)));
        prop_assert!(is_close(TINY * resonance_final(gluons[1], point, [0.0; 2]), kernel(false, z)));
        // The quark's kernel with the gluon's part, shared between the gluon's two antennae.
        prop_assert!(is_close(2.0 * TINY * gluon_from_quark(TINY, z), kernel(false, 1.0 - z)));
        prop_assert!(is_close(TINY * quark_from_gluon(TINY, z), 1.0 - 2.0 * z * (1.0 - z)));
    }

    #[test]
    fn a_final_parton_has_its_splitting_function(a_is_gluon: bool, z in 0.02..0.98, mass in 0.0..1.0_f64, top in 0.5..2.0) {
        // `mass` is m² over 2 pr·pb, which stays finite in the quasi-collinear limit.
        let at = |z: f64| Invariants::new(1.0 - z, TINY);
        let quark = (kernel(false, z) - 2.0 * mass).max(0.0);
        prop_assert!(is_close(TINY * initial_final([a_is_gluon, false], at(z), mass * TINY), quark));
        prop_assert!(is_close(TINY * resonance_final(false, at(z), [top, mass * TINY]), quark));
        // A gluon's two antennae each have one of its soft poles.
        let both = |function: &dyn Fn(Invariants) -> f64| TINY * (function(at(z)) + function(at(1.0 - z)));
        let gluon = kernel(true, z);
        prop_assert!((both(&|point| initial_final([a_is_gluon, true], point, 0.0)) / gluon - 1.0).abs() < 1e-5);
        prop_assert!((both(&|point| resonance_final(true, point, [top, 0.0])) / gluon - 1.0).abs() < 1e-5);
        prop_assert!(is_close(both(&|point| final_splitting(point, mass * TINY)), 1.0 - 2.0 * z * (1.0 - z) + 2.0 * mass));
    }

    #[test]
    fn the_trials_cover_every_function(gluons: [bool; 2], [u, v] in [1e-3..1.0, 1e-3..1.0_f64], [b, x] in [0.0..1.0, 0.0..1.0_f64]) {
        let (point, b) = (Invariants::new(u, v), if gluons[1] { 0.0 } else { b });
        if point.w() > 0.0 {
            let pole = if gluons == [false; 2] { 1.0 } else { (1.0 - u) * (1.0 - v) };
            prop_assert!(u * v * pole * initial_initial(gluons, point) <= 2.0);
        }
        if InitialFinalMap::emission(b).contains(1.0 - v, point) {
            let pole = if gluons[0] { 1.0 - v } else { 1.0 };
            prop_assert!(u * v * pole * initial_final(gluons, point, b * b) <= 2.0);
        }
        // A resonance of mass 1, with v scaled into its range.
        let (map, s) = (DecayMap::emission(1.0, b), 1.0 + b * b - (x * (1.0 - b)).powi(2));
        let v = v * (1.0 - s / map.largest_s(s));
        let (point, large_s) = (Invariants::new(u, v), s / (1.0 - v));
        if map.contains(s, point) {
            prop_assert!(u * v * resonance_final(gluons[1], point, [1.0 / large_s, b * b / large_s]) <= 2.0);
        }
    }
}

#[test]
fn finite_terms_add_their_value_for_a_soft_gluon_and_no_pole() {
    let finite = Finite::new(FiniteTerms::constant(5.0)).unwrap();
    let added = |u, v| {
        let point = Invariants::new(u, v);
        let functions = [
            initial_initial([true, false], point),
            initial_final([false, true], point, 0.0),
            resonance_final(false, point, [0.0; 2]),
        ];
        functions.map(|f| f * (finite.factor(point) - 1.0))
    };
    assert!(added(1e-4, 1e-4).iter().all(|added| (added - 5.0).abs() < 0.01));
    assert!([added(1e-9, 0.3), added(0.3, 1e-9)].as_flattened().iter().all(|&added| added < 10.0));

    // At u = v = 1 the factor is 1 + F/2.
    assert!(Finite::new(FiniteTerms::constant(-2.0)).is_ok());
    assert!(Finite::new(FiniteTerms::constant(-2.01)).is_err());
}

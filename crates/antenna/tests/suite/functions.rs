//! The antenna functions against their limits, the matrix elements and the paper's primitives.

use antenna::{AntennaError, Antennae, Emission, FiniteTerms, Kind, Splitting};
use phasespace::{Invariants, Map, Variable};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn point() -> impl Strategy<Value = Invariants> {
    (0.01..0.99, 0.01..0.99).prop_map(|(sum, share)| Invariants::from_sum_and_share(sum, share))
}

fn close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found / expected - 1.0).abs() < tolerance
}

fn weighted(kind: Kind, point: Invariants) -> f64 {
    let emission = Emission::standard(kind);
    emission.colour_factor(point) * emission.value(point)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn soft_gluons_see_the_eikonal(share in 0.01..0.99) {
        let point = Invariants::from_sum_and_share(1e-8, share);
        for kind in Kind::ALL {
            prop_assert!(close(Emission::standard(kind).value(point), 2.0 / (point.u * point.v), 1e-7));
        }
    }

    #[test]
    fn collinear_limits_are_the_altarelli_parisi_kernels(z in 0.01..0.99) {
        let u = 1e-10;
        let at = |z: f64| Invariants::new(u, 1.0 - z);
        let p_qq = 4.0 / 3.0 * (1.0 + z * z) / (1.0 - z);
        let p_gg = 3.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        // The colour factor of qg reaches 2 C_F only for a hard collinear gluon.
        prop_assert!(close(u * weighted(Kind::QuarkAntiquark, at(z)), 2.0 * p_qq, 1e-6));
        prop_assert!(close(u * Emission::standard(Kind::QuarkGluon).value(at(z)), 0.75 * p_qq, 1e-6));
        let both = weighted(Kind::GluonGluon, at(z)) + weighted(Kind::GluonGluon, at(1.0 - z));
        prop_assert!(close(u * both, 2.0 * p_gg, 1e-6));
        let p_qg = 0.5 * (z * z + (1.0 - z).powi(2));
        prop_assert!(close(u * Splitting::new(0.0).value(at(z), 1.0), p_qg, 1e-6));
    }

    #[test]
    fn standard_terms_give_the_three_parton_matrix_elements(point in point()) {
        let (Invariants { u, v }, w) = (point, point.w());
        let gg = |u, v| Emission::standard(Kind::GluonGluon).value(Invariants::new(u, v));
        let higgs = (1.0 + u.powi(4) + v.powi(4) + w.powi(4)) / (u * v * w);
        prop_assert!(close(gg(u, v) + gg(v, w) + gg(w, u), higgs, 1e-12));
        let z = ((1.0 - u).powi(2) + (1.0 - v).powi(2)) / (u * v);
        prop_assert!(close(Emission::standard(Kind::QuarkAntiquark).value(point), z, 1e-12));
    }

    #[test]
    fn laurent_forms_agree_and_bound_the_splittings(point in point(), mass in 0.0..0.3) {
        let finite = FiniteTerms { c00: 1.0, c10: 2.0, c01: 3.0, c20: 4.0, c11: 5.0, c02: 6.0 };
        for kind in Kind::ALL {
            let emission = Emission::new(kind, finite).unwrap();
            prop_assert!(close(emission.laurent().value(point), emission.value(point), 1e-11));
        }
        let set = Antennae::default().with(Emission::new(Kind::QuarkGluon, finite).unwrap());
        let image = set.of(Kind::GluonAntiquark).value(point.mirrored());
        prop_assert!(close(image, set.of(Kind::QuarkGluon).value(point), 1e-12));

        let (light, heavy) = (Splitting::new(0.0), Splitting::new(mass));
        prop_assert!(close(light.bound().value(point), light.value(point, 1.0), 1e-10));
        if Map::splitting(mass, 0.0).contains(1.0, point) {
            prop_assert!(heavy.value(point, 1.0) <= heavy.bound().value(point));
        }
    }

    #[test]
    fn primitives_are_the_papers(y in 0.01..0.5, z in 0.3..0.7) {
        let s_pt = |z: f64| {
            y * y / (192.0 * z.powi(3)) - y / (32.0 * z * z) + (8.0 + y) / (16.0 * z) - z / 4.0
                + (-12.0 * z + 3.0 * z * z - 2.0 * z.powi(3) + 12.0 * z.ln()) / (6.0 * y)
        };
        // With the two signs that the paper misprints put right.
        let s_mass = |z: f64| {
            (-6.0 * (8.0 + y * y - 2.0 * z + z * y) * z - 8.0 * z.powi(3)
                + 3.0 * (2.0 - y) * (8.0 + y * y) * z.ln()) / (24.0 * y)
        };
        let singular = Emission::new(Kind::GluonGluon, FiniteTerms::default()).unwrap().laurent();
        let ours = |variable| {
            let primitive = singular.primitive(variable, y);
            primitive(z).0 - primitive(0.25).0
        };
        prop_assert!(close(ours(Variable::Pt), s_pt(z) - s_pt(0.25), 1e-10));
        prop_assert!(close(ours(Variable::Mass), s_mass(z) - s_mass(0.25), 1e-10));
    }
}

#[test]
fn a_narrow_negative_dip_is_found_with_its_place() {
    // On the edge w = 0, f is F = 100 (u − 0.3777)² − 1e-6.
    let centre = 0.3777;
    let finite = FiniteTerms {
        c10: -200.0 * centre,
        c20: 100.0,
        ..FiniteTerms::constant(100.0 * centre * centre - 1e-6)
    };
    let Err(AntennaError::Negative { place, .. }) = Emission::new(Kind::GluonGluon, finite) else {
        panic!("the dip was missed");
    };
    assert!((place.u - centre).abs() < 1e-3 && place.w().abs() < 1e-3);
}

#[test]
fn negative_terms_are_allowed_while_the_function_is_not() {
    assert!(Emission::new(Kind::QuarkAntiquark, FiniteTerms::constant(-2.0)).is_ok());
    assert!(Emission::new(Kind::QuarkAntiquark, FiniteTerms::constant(-2.01)).is_err());
    assert!(Emission::new(Kind::GluonGluon, FiniteTerms::constant(f64::NAN)).is_err());
}

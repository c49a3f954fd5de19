//! Tables and trial functions against high-precision quadrature and closed forms.

use std::sync::LazyLock;

use antenna::{Emission, FiniteTerms, Kind};
use phasespace::{EvolutionVariable, Invariants, Variable};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sudakov::{Eikonal, Table, TableError, Tabulated, TrialFunction};

const VARIABLES: [Variable; 2] = [Variable::Pt, Variable::Mass];

static TABLES: LazyLock<[Table; 2]> = LazyLock::new(|| {
    let gg = Emission::standard(Kind::GluonGluon);
    VARIABLES.map(|variable| Table::new(&variable, |point| gg.value(point), 1e-24).unwrap())
});

#[test]
fn the_gluon_table_matches_25_digit_quadrature() {
    let rows = [
        (0.5, [0.591_519_930_68, 0.706_958_818_608]),
        (0.1, [4.874_363_260_59, 8.784_008_557_14]),
        (0.01, [19.031_914_814_6, 38.233_812_603]),
        (1e-4, [78.588_093_514_2, 161.279_461_821]),
        (1e-8, [324.845_263_595, 662.025_154_582]),
    ];
    for (y, expected) in rows {
        for (table, expected) in TABLES.iter().zip(expected) {
            let error = table.exponent(y).unwrap() / expected - 1.0;
            println!("y = {y}: {error:.1e}");
            assert!(error.abs() < 1e-8);
        }
    }
}

#[test]
fn a_constant_function_gives_the_area_above_the_contour() {
    let table = Table::new(&Variable::Mass, |_| 1.0, 1e-6).unwrap();
    for y in [0.999, 0.9, 0.5, 1e-3] {
        assert!((table.exponent(y).unwrap() / (0.5 * (1.0 - y) * (1.0 - y)) - 1.0).abs() < 1e-8);
    }
}

/// The paper's soft shower has f = 0 on the edge w = 0, and so at y = 1.
#[test]
fn a_function_without_finite_terms_can_be_tabulated() {
    let [y, root] = [0.1_f64, 0.9_f64.sqrt()];
    let areas = [0.5 * root - 0.25 * y * ((1.0 + root) / (1.0 - root)).ln(), 0.5 * 0.9 * 0.9];
    let soft = |kind| Emission::new(kind, FiniteTerms::default()).unwrap().laurent();
    for ((variable, standard), area) in VARIABLES.into_iter().zip(TABLES.iter()).zip(areas) {
        assert!(Kind::ALL.iter().all(|&kind| Tabulated::new(variable, soft(kind), 1e-3).is_ok()));
        let expected = standard.exponent(y).unwrap() - 8.0 / 3.0 * area;
        for scale in [1.0, 1e-20] {
            let table = Tabulated::new(variable, soft(Kind::GluonGluon) * scale, 1e-3).unwrap();
            assert!((table.exponent(-y.ln()) / (scale * expected) - 1.0).abs() < 1e-8);
        }
    }
}

#[test]
fn bad_input_is_an_error() {
    assert!(matches!(Table::new(&Variable::Pt, |_| 1.0, f64::NAN), Err(TableError::Range(_))));
    for value in [-1.0, f64::NAN] {
        assert!(matches!(Table::new(&Variable::Pt, |_| value, 0.1), Err(TableError::Integrand(_))));
    }
    for outside in [f64::NAN, -1.0, 1e300] {
        assert_eq!((TABLES[0].exponent(outside), TABLES[0].y_at(outside)), (None, None));
    }
}

/// Weighting trials by f/f̂ must integrate f, here over the half u < v between two contours.
#[test]
fn both_trial_functions_integrate_a_lopsided_function() {
    fn integral(trials: &impl TrialFunction, function: impl Fn(Invariants) -> f64) -> f64 {
        let (step, mut depth, mut sum) = (2e-3, 1.0, 0.0);
        while depth < 6.0 {
            let middle = trials.depth_at(trials.exponent(depth) + 0.5 * step);
            let points = (0..20)
                .map(|i| trials.point(middle, (f64::from(i) + (1e4 * depth).fract()) / 20.0));
            let inside = points.filter(|point| point.w() > 0.0 && point.u < point.v);
            sum += step / 20.0 * inside.map(|p| function(p) / trials.value(middle, p)).sum::<f64>();
            depth = trials.depth_at(trials.exponent(depth) + step);
        }
        sum
    }
    let finite = FiniteTerms { c10: 20.0, c02: 3.0, ..FiniteTerms::default() };
    let qg = Emission::new(Kind::QuarkGluon, finite).unwrap();
    for variable in VARIABLES {
        let half = |p: Invariants| qg.value(if p.u < p.v { p } else { p.mirrored() }) / 2.0;
        let table = Table::new(&variable, half, 1e-3).unwrap();
        let [top, bottom] = [1.0, 6.0].map(|depth: f64| table.exponent((-depth).exp()).unwrap());
        let function = |point| qg.value(point);
        let tabulated = integral(&Tabulated::new(variable, qg.laurent(), 1e-3).unwrap(), function);
        let eikonal = integral(&Eikonal::covering(variable, &[function]).0, function);
        for found in [tabulated, eikonal] {
            assert!((found / (bottom - top) - 1.0).abs() < 2e-3, "{found} for {}", bottom - top);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_spline_inverts(root_depth in 0.0..7.4_f64) {
        let y = (-root_depth * root_depth).exp();
        for table in TABLES.iter() {
            prop_assert!((table.y_at(table.exponent(y).unwrap()).unwrap() / y - 1.0).abs() < 1e-11);
        }
    }

    #[test]
    fn eikonal_points_lie_on_their_contour(depth in 0.0..30.0_f64, uniform in 0.0..1.0) {
        for variable in VARIABLES {
            let point = Eikonal::covering(variable, &[|_| 1.0]).0.point(depth, uniform);
            prop_assert!((variable.y(point).ln() + depth).abs() < 1e-12);
        }
    }
}

//! The built-in set against its input and the sum rules.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use kinematics::Flavour;
use pdf::{LoadError, Pdf};

/// ∫ dx/x of a function of all x f and of x, continued as a power below the grid.
fn integral(q: f64, integrand: impl Fn([f64; 13], f64) -> f64) -> f64 {
    let (pdf, steps) = (Pdf::les_houches(), 20_000);
    let (scale, edge) = (pdf.at_scale(2.0 * q.ln()), pdf.x_range().start().ln());
    let at = |ln_x: f64| integrand(scale.at(ln_x).partons(), ln_x.exp());
    let step = -edge / f64::from(steps);
    let tail = at(edge) / (at(edge + 1.0) / at(edge)).ln();
    tail + step * (0..steps).map(|k| at(edge + (f64::from(k) + 0.5) * step)).sum::<f64>()
}

#[test]
fn the_sum_rules_hold_at_every_scale() {
    for q in [SQRT_2, 1.9, 4.5, 4.7, 30.0, 175.0, 300.0, 1e5] {
        let momentum = integral(q, |xf, x| x * xf.iter().sum::<f64>());
        let down = integral(q, |xf, _| xf[7] - xf[5]);
        let up = integral(q, |xf, _| xf[8] - xf[4]);
        for sum in [momentum, down, up / 2.0] {
            assert!((sum - 1.0).abs() < 3e-5, "{sum} at Q = {q}");
        }
    }
}

#[test]
fn it_starts_from_the_input() {
    for x in [1e-8_f64, 1e-3, 0.2, 0.7] {
        let gluon = Pdf::les_houches().xf(Flavour::GLUON, x, SQRT_2);
        assert!((gluon / (1.7 * x.powf(-0.1) * (1.0 - x).powi(5)) - 1.0).abs() < 1e-4);
    }
}

#[test]
fn heavy_quarks_rise_from_zero_at_their_masses() {
    let pdf = Pdf::les_houches();
    for (pdg, mass) in [(4, SQRT_2), (-5, 4.5), (6, 175.0)] {
        let quark = Flavour::from_pdg(pdg);
        assert_eq!(pdf.threshold(quark), mass);
        for x in [1e-6, 0.01, 0.8] {
            assert_eq!([0.9, 1.0].map(|factor| pdf.xf(quark, x, factor * mass)), [0.0; 2]);
            assert!(pdf.xf(quark, x, 1.0001 * mass) > 0.0);
        }
    }
}

#[test]
fn it_is_made_once_and_says_what_it_is() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let pdf = shareable(Pdf::load("les-houches", 0).unwrap());
    assert!(Arc::ptr_eq(&pdf, &Pdf::les_houches()));
    assert_eq!((pdf.is_fit(), pdf.lhapdf_id()), (false, None));
    assert_eq!((pdf.x_range(), pdf.q_range()), (1e-9..=1.0, SQRT_2..=1e5));
    assert_eq!(format!("{pdf:?}"), r#"Pdf { name: "les-houches", member: 0, .. }"#);
    assert!(matches!(Pdf::load("les-houches", 1), Err(LoadError::NoSuchMember { members: 1, .. })));
}

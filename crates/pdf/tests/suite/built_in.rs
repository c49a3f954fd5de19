//! The built-in sets against their inputs and the sum rules, and the fit against its authors' grid.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use kinematics::Flavour;
use pdf::{Identity, LoadError, Pdf};
use serde_json::Value;

/// ∫ dx/x of a function of all x f and of x, continued as a power below the grid.
fn integral(pdf: &Pdf, q: f64, integrand: impl Fn([f64; 13], f64) -> f64) -> f64 {
    let steps = 20_000;
    let (scale, edge) = (pdf.at_scale(2.0 * q.ln()), pdf.x_range().start().ln());
    let at = |ln_x: f64| integrand(scale.at(ln_x).partons(), ln_x.exp());
    let step = -edge / f64::from(steps);
    let tail = at(edge) / (at(edge + 1.0) / at(edge)).ln();
    tail + step * (0..steps).map(|k| at(edge + (f64::from(k) + 0.5) * step)).sum::<f64>()
}

#[test]
fn the_toy_obeys_the_sum_rules_at_every_scale() {
    let pdf = Pdf::les_houches();
    for q in [SQRT_2, 1.9, 4.5, 4.7, 30.0, 175.0, 300.0, 1e5] {
        let momentum = integral(&pdf, q, |xf, x| x * xf.iter().sum::<f64>());
        let down = integral(&pdf, q, |xf, _| xf[7] - xf[5]);
        let up = integral(&pdf, q, |xf, _| xf[8] - xf[4]);
        for sum in [momentum, down, up / 2.0] {
            assert!((sum - 1.0).abs() < 3e-5, "{sum} at Q = {q}");
        }
    }
}

#[test]
fn the_toy_starts_from_its_input() {
    for x in [1e-8_f64, 1e-3, 0.2, 0.7] {
        let gluon = Pdf::les_houches().xf(Flavour::GLUON, x, SQRT_2);
        assert!((gluon / (1.7 * x.powf(-0.1) * (1.0 - x).powi(5)) - 1.0).abs() < 1e-4);
    }
}

#[test]
fn heavy_quarks_rise_from_zero_at_their_masses() {
    let (toy, fit) = (&Pdf::les_houches(), &Pdf::mstw2008lo());
    for (pdf, pdg, mass) in
        [(toy, 4, SQRT_2), (toy, -5, 4.5), (toy, 6, 175.0), (fit, -4, 1.4), (fit, 5, 4.75)]
    {
        let quark = Flavour::from_pdg(pdg);
        assert_eq!(pdf.threshold(quark), mass);
        for x in [1e-6, 0.01, 0.8] {
            assert_eq!([0.9, 1.0].map(|factor| pdf.xf(quark, x, factor * mass)), [0.0; 2]);
            assert!(pdf.xf(quark, x, 1.0001 * mass) > 0.0);
        }
    }
}

#[test]
fn the_toy_is_made_once_and_says_what_it_is() {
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

#[test]
fn the_fit_obeys_the_sum_rules_at_every_scale() {
    let pdf = Pdf::mstw2008lo();
    for q in [1.0, 1.2, 1.4, 3.0, 4.75, 30.0, 1e3, 1e5] {
        let momentum = integral(&pdf, q, |xf, x| x * xf.iter().sum::<f64>());
        let down = integral(&pdf, q, |xf, _| xf[7] - xf[5]);
        let up = integral(&pdf, q, |xf, _| xf[8] - xf[4]);
        // The steep gluon has momentum below the grid, which a pure power only estimates.
        assert!((momentum - 1.0).abs() < 1e-3, "{momentum} at Q = {q}");
        for number in [down, up / 2.0] {
            assert!((number - 1.0).abs() < 3e-4, "{number} at Q = {q}");
        }
    }
}

#[test]
fn the_fit_starts_from_the_published_formulas() {
    for x in [1e-6_f64, 3e-5, 1e-3, 0.05, 0.2, 0.45, 0.7, 0.9] {
        let [.., sbar, ubar, dbar, g, d, u, s, _, _, _] =
            Pdf::mstw2008lo().at_scale(0.0).at(x.ln()).partons();
        let power = |factor: f64, a, b| factor * x.powf(a) * (1.0 - x).powf(b);
        let bracket = |root: f64, linear: f64| 1.0 + root * x.sqrt() + linear * x;
        let sea = bracket(-2.9012, 16.865);
        for (name, ours, published) in [
            ("g", g, power(0.001_221_6, -0.836_57, 2.3882) * bracket(-38.997, 1445.5)),
            ("u - ubar", u - ubar, power(1.4335, 0.452_32, 3.0409) * bracket(-2.3737, 8.9924)),
            ("d - dbar", d - dbar, power(5.0903, 0.719_78, 5.1244) * bracket(-4.3654, 7.4730)),
            ("sea", 2.0 * (ubar + dbar) + s + sbar, power(0.599_64, -0.162_76, 8.8801) * sea),
            (
                "dbar - ubar",
                dbar - ubar,
                power(8.9413, 1.8760, 10.8801) * (bracket(0.0, 8.4703) - 36.507 * x * x),
            ),
            ("s + sbar", s + sbar, power(0.103_02, -0.162_76, 13.242) * sea),
            ("s - sbar", s - sbar, power(-0.011_523, 0.2, 10.285) * (1.0 - x / 0.017_414)),
        ] {
            // At small x, a difference is lost in the rounding of its terms.
            let limit = 3e-4 * published.abs() + 1e-8 * ubar.abs();
            assert!(
                (ours - published).abs() < limit,
                "{name} is {ours} for {published} at x = {x}"
            );
        }
    }
}

/// The limits are what a separately written evolution of the same parameters reaches. The grid has
/// more c and b near their thresholds, and at x = 10⁻⁴ a gluon above the published formula.
#[test]
fn the_fit_agrees_with_its_authors_grid() {
    let grid: Value = serde_json::from_str(include_str!("../mstw2008lo.json")).unwrap();
    let numbers = |list: &Value| serde_json::from_value::<Vec<f64>>(list.clone()).unwrap();
    let (pdf, mut deviations) = (Pdf::mstw2008lo(), Vec::new());
    for row in grid["rows"].as_array().unwrap() {
        let (pdg, q) = (row["pdg"].as_i64().unwrap() as i32, row["q"].as_f64().unwrap());
        for (x, theirs) in numbers(&grid["x"]).into_iter().zip(numbers(&row["xf"])) {
            let deviation = (pdf.xf(Flavour::from_pdg(pdg), x, q) / theirs - 1.0).abs();
            assert!(deviation < 0.013, "{pdg} is off by {deviation:e} at x = {x}, Q = {q}");
            deviations.push(deviation);
        }
    }
    assert_eq!(deviations.len(), 160);
    assert!(deviations.iter().filter(|&&deviation| deviation < 4e-4).count() >= 80);
}

#[test]
fn the_fit_is_made_once_and_says_what_it_is() {
    let pdf = Pdf::load("mstw2008lo", 0).unwrap();
    assert!(Arc::ptr_eq(&pdf, &Pdf::load("mstw2008lo/0", 0).unwrap()));
    assert_eq!((pdf.name(), pdf.is_fit(), pdf.lhapdf_id()), ("mstw2008lo", true, Some(21_000)));
    assert_eq!((pdf.x_range(), pdf.q_range()), (1e-6..=1.0, 1.0..=1e5));
    assert_eq!(pdf.xf(Flavour::GLUON, 1e-8, 10.0), pdf.xf(Flavour::GLUON, 1e-6, 10.0));
    assert_eq!(pdf.threshold(Flavour::from_pdg(6)), f64::INFINITY);
    assert!(matches!(Pdf::load("mstw2008lo", 1), Err(LoadError::NoSuchMember { members: 1, .. })));
}

/// Stored results have them, and are merged only if theirs are the same.
#[test]
fn the_fingerprints_are_fixed_and_differ() {
    assert_eq!([Pdf::les_houches(), Pdf::mstw2008lo()].map(|pdf| pdf.fingerprint()), [0, 1]);
}

#[test]
fn an_event_file_can_name_a_built_in_set() {
    for name in ["les-houches", "mstw2008lo"] {
        let identity = Identity::of(name).unwrap();
        assert_eq!((&*identity.name, identity.member, identity.is_installed), (name, 0, true));
    }
    for number in ["21000", "21050"] {
        // Where LHAPDF's copy is installed, the number means that.
        let name = Pdf::load(number, 0).map_or("mstw2008lo".into(), |pdf| pdf.name().to_owned());
        let identity = Identity::of(number).unwrap();
        assert_eq!((identity.name, identity.member, identity.is_installed), (name, 0, true));
    }
}

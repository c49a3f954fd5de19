//! The resummation against the table of a separate prototype.

use serde_json::Value;

use super::{Partons, Resummation, Shape, multiplicity};

fn rows(name: &str) -> Vec<(Partons, Value)> {
    let table: Value = serde_json::from_str(include_str!("nll.json")).unwrap();
    let partons =
        |row: &Value| if row["process"] == "qq" { Partons::Quarks } else { Partons::Gluons };
    table[name].as_array().unwrap().iter().map(|row| (partons(row), row.clone())).collect()
}

fn assert_close(found: f64, expected: &Value) {
    assert!((found / expected.as_f64().unwrap() - 1.0).abs() < 1e-9, "{found} against {expected}");
}

#[test]
fn every_shape_has_the_tabulated_terms() {
    assert_eq!(rows("nll").len(), 50);
    for (partons, row) in rows("nll") {
        let shape = match row["observable"].as_str().unwrap() {
            "y23" => Shape::RootY23,
            "fc1" => Shape::FractionalCorrelation,
            "bt" => Shape::TotalBroadening,
            "bw" => Shape::WideBroadening,
            _ => Shape::Thrust,
        };
        let found = Resummation::new(partons, shape, row["lambda"].as_f64().unwrap()).unwrap();
        assert_close(found.g1, &row["g1"]);
        assert_close(found.g2, &row["g2_without_F"]);
        assert_close(found.r_prime, &row["Rprime"]);
        assert_close(found.multiple_emissions, &row["F"]);
        for (alpha_s, expected) in row["ln_sigma"].as_object().unwrap() {
            assert_close(found.log_fraction(alpha_s.parse().unwrap()), expected);
        }
    }
}

#[test]
fn the_multiplicity_is_the_tabulated_one() {
    assert_eq!(rows("multiplicity").len(), 18);
    for (partons, row) in rows("multiplicity") {
        let [xi, alpha_s] = ["xi", "alphas"].map(|key| row[key].as_f64().unwrap());
        assert_close(multiplicity(partons, alpha_s, (xi / alpha_s).sqrt()).unwrap(), &row["NDL"]);
    }
}

#[test]
fn no_logarithm_gives_the_born_event_and_bad_arguments_are_refused() {
    let broadening = |lambda| Resummation::new(Partons::Gluons, Shape::TotalBroadening, lambda);
    assert!(broadening(0.0).unwrap().log_fraction(0.1).abs() < 1e-15);
    assert_eq!(multiplicity(Partons::Quarks, 0.1, 0.0), Ok(2.0));
    assert!([0.1, -0.82, f64::NAN].into_iter().all(|lambda| broadening(lambda).is_err()));
    assert!(multiplicity(Partons::Quarks, 0.0, 1.0).is_err());
    assert!(multiplicity(Partons::Quarks, 0.1, f64::NAN).is_err());
}

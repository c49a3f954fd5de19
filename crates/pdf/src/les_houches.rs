//! The built-in toy: the input of the Les Houches benchmark (hep-ph/0204316), at leading order.

use std::f64::consts::SQRT_2;
use std::sync::{Arc, LazyLock};

use num_complex::Complex64;

use crate::evolution::{Moments, Stage};
use crate::info::Info;
use crate::mellin::moment_of_powers;
use crate::set::Pdf;
use crate::tabulation::{Input, Q_MAX, fractions, tabulate};

pub(crate) const NAME: &str = "les-houches";
const MASSES: [f64; 6] = [0.0, 0.0, 0.0, SQRT_2, 4.5, 175.0];
const FIRST_STAGE: Stage = Stage { flavours: 4, start: SQRT_2, end: MASSES[4], alpha_s: 0.35 };
const X_MIN: f64 = 1e-9;
/// The sea and the gluon rise like x^−0.1.
const INPUT: Input = Input { moments, rightmost_pole: 1.1 };

impl Pdf {
    /// The built-in set `les-houches`, which is a toy and no fit to data. The first call works it out.
    ///
    /// It is the Les Houches benchmark's proton at Q = √2 GeV, evolved at leading order with
    /// αs(√2 GeV) = 0.35, and with c, b and t entering at √2, 4.5 and 175 GeV.
    pub fn les_houches() -> Arc<Self> {
        static SET: LazyLock<Arc<Pdf>> = LazyLock::new(|| {
            let second_stage = FIRST_STAGE.next(MASSES[5]);
            let stages = [FIRST_STAGE, second_stage, second_stage.next(Q_MAX)];
            let info = Info { masses: MASSES.map(Some), floor: 0.0, ..Info::default() };
            let tables = tabulate(INPUT, &stages, &fractions(X_MIN));
            Arc::new(Pdf::from_tables(NAME, 0, info, &tables).into_built_in(0).into_toy())
        });
        Arc::clone(&SET)
    }
}

fn moments(n: Complex64) -> Moments {
    let term = |factor: f64, a, b| factor * moment_of_powers(n, a, b);
    let (anti_down, anti_up) = (term(0.193_987_5, -0.1, 6), term(0.193_987_5, -0.1, 7));
    let mut quarks = [[Complex64::ZERO; 2]; 6];
    quarks[0] = [term(3.064_32, 0.8, 4) + anti_down, anti_down];
    quarks[1] = [term(5.1072, 0.8, 3) + anti_up, anti_up];
    quarks[2] = [0.2 * (anti_down + anti_up); 2];
    Moments { gluon: term(1.7, -0.1, 5), quarks }
}

#[cfg(test)]
mod tests {
    use kinematics::Flavour;
    use serde_json::Value;

    use super::*;

    fn benchmark() -> (Value, Vec<f64>) {
        let tables: Value =
            serde_json::from_str(include_str!("../tests/les-houches-lo.json")).unwrap();
        let xs = serde_json::from_value(tables["x"].clone()).unwrap();
        (tables, xs)
    }

    /// The largest relative difference at the benchmark's x with this index.
    fn deviation(table: &Value, index: usize, xf: impl Fn(Flavour) -> f64) -> f64 {
        let xf = |pdg| xf(Flavour::from_pdg(pdg));
        let deviation = |(name, values): (&String, &Value)| {
            let ours = match name.as_str() {
                "u_v" => xf(2) - xf(-2),
                "d_v" => xf(1) - xf(-1),
                "L_m" => xf(-1) - xf(-2),
                "L_p" => 2.0 * (xf(-1) + xf(-2)),
                "s_p" => xf(3) + xf(-3),
                "c_p" => xf(4) + xf(-4),
                "b_p" => xf(5) + xf(-5),
                _ => xf(21),
            };
            (ours / values[index].as_f64().unwrap() - 1.0).abs()
        };
        table.as_object().unwrap().iter().map(deviation).max_by(f64::total_cmp).unwrap()
    }

    #[test]
    fn the_evolution_gives_the_benchmark_to_its_five_digits() {
        let (benchmark, xs) = benchmark();
        for (scheme, stages) in [
            ("four_flavours", vec![Stage { end: 100.0, ..FIRST_STAGE }]),
            ("variable", vec![FIRST_STAGE, FIRST_STAGE.next(100.0)]),
        ] {
            let table = tabulate(INPUT, &stages, &xs).pop().unwrap();
            for (index, x) in xs.iter().enumerate() {
                let knot = (index + 1) * table.qs.len() - 1;
                let xf = |flavour| table.column(flavour).nth(knot).unwrap().1;
                let deviation = deviation(&benchmark[scheme], index, xf);
                assert!(deviation < 5e-5, "{scheme} is off by {deviation:e} at x = {x}");
            }
        }
    }

    #[test]
    fn the_interpolated_set_gives_the_benchmark() {
        let ((benchmark, xs), pdf) = (benchmark(), Pdf::les_houches());
        for (index, &x) in xs.iter().enumerate() {
            let deviation = deviation(&benchmark["variable"], index, |its| pdf.xf(its, x, 100.0));
            assert!(deviation < 1e-4, "off by {deviation:e} at x = {x}");
        }
    }
}

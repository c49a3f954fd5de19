//! The built-in set: the input of the Les Houches benchmark (hep-ph/0204316), at leading order.

use std::f64::consts::SQRT_2;
use std::sync::{Arc, LazyLock};

use kinematics::Flavour;
use num_complex::Complex64;

use crate::block::Table;
use crate::evolution::{Moments, Splitting, Stage};
use crate::info::Info;
use crate::mellin::{Contour, moment_of_powers};
use crate::set::Pdf;

const MASSES: [f64; 6] = [0.0, 0.0, 0.0, SQRT_2, 4.5, 175.0];
const FIRST_STAGE: Stage = Stage { flavours: 4, start: SQRT_2, end: MASSES[4], alpha_s: 0.35 };
const Q_MAX: f64 = 1e5;
const X_MIN: f64 = 1e-9;
/// The step between scales in [`Stage::time`], in which densities change about evenly.
const TIME_STEP: f64 = 0.006;
/// Of the sea and the gluon, which rise like x^−0.1.
const RIGHTMOST_POLE: f64 = 1.1;

impl Pdf {
    /// The name of the built-in set.
    pub(crate) const BUILT_IN: &str = "les-houches";

    /// The built-in set, which is a toy and no fit to data. The first call works it out.
    ///
    /// It is the Les Houches benchmark's proton at Q = √2 GeV, evolved at leading order with
    /// αs(√2 GeV) = 0.35, and with c, b and t entering at √2, 4.5 and 175 GeV.
    pub fn les_houches() -> Arc<Self> {
        static SET: LazyLock<Arc<Pdf>> = LazyLock::new(|| {
            let second_stage = FIRST_STAGE.next(MASSES[5]);
            let stages = [FIRST_STAGE, second_stage, second_stage.next(Q_MAX)];
            let info = Info { masses: MASSES.map(Some), floor: 0.0, ..Info::default() };
            let tables = tabulate(&stages, &fractions());
            Arc::new(Pdf::from_tables(Pdf::BUILT_IN, 0, info, &tables).into_built_in())
        });
        Arc::clone(&SET)
    }
}

fn input(n: Complex64) -> Moments {
    let term = |factor: f64, a, b| factor * moment_of_powers(n, a, b);
    let (anti_down, anti_up) = (term(0.193_987_5, -0.1, 6), term(0.193_987_5, -0.1, 7));
    let mut quarks = [[Complex64::ZERO; 2]; 6];
    quarks[0] = [term(3.064_32, 0.8, 4) + anti_down, anti_down];
    quarks[1] = [term(5.1072, 0.8, 3) + anti_up, anti_up];
    quarks[2] = [0.2 * (anti_down + anti_up); 2];
    Moments { gluon: term(1.7, -0.1, 5), quarks }
}

/// The knots in x, which crowd towards 1 as the densities fall faster.
fn fractions() -> Vec<f64> {
    let step = |x: f64| 0.16 * (1.02 - x) / (1.0 + 7.0 * x);
    let next = |&x: &f64| (x > X_MIN).then(|| x * (-step(x)).exp());
    let mut xs: Vec<f64> = std::iter::successors(Some(1.0), next).collect();
    xs.reverse();
    let stretch = X_MIN.ln() / xs[0].ln();
    std::iter::once(X_MIN).chain(xs[1..].iter().map(|x| x.powf(stretch))).collect()
}

/// A block without values yet.
fn empty_table(stage: &Stage, xs: &[f64]) -> Table {
    let duration = stage.time(stage.end);
    let steps = (duration / TIME_STEP).ceil() as u32;
    let inner = (1..steps).map(|step| stage.scale(duration * f64::from(step) / f64::from(steps)));
    let quarks = (1..=stage.flavours as u8).map(i32::from).flat_map(|pdg| [pdg, -pdg]);
    Table {
        xs: xs.to_vec(),
        qs: [stage.start].into_iter().chain(inner).chain([stage.end]).collect(),
        flavours: quarks.chain([Flavour::GLUON.pdg()]).map(Flavour::from_pdg).collect(),
        values: Vec::new(),
    }
}

/// A block for each stage.
fn tabulate(stages: &[Stage], xs: &[f64]) -> Vec<Table> {
    let mut tables: Vec<Table> = stages.iter().map(|stage| empty_table(stage, xs)).collect();
    let ys: Vec<f64> = xs.iter().filter(|&&x| x < 1.0).map(|x| -x.ln()).collect();
    for ys in ys.chunk_by(|&y, &next| Contour::octave(y) == Contour::octave(next)) {
        let contour = Contour::new(Contour::octave(ys[0]), RIGHTMOST_POLE);
        let weights: Vec<_> = ys.iter().map(|&y| contour.weights(y)).collect();
        let mut latest: Vec<Moments> = contour.nodes().map(input).collect();
        for (stage, table) in stages.iter().zip(&mut tables) {
            let nodes = contour.nodes().zip(&mut latest);
            let rows: Vec<_> = nodes.map(|(n, start)| evolve(n, start, stage, &table.qs)).collect();
            for weights in &weights {
                let start = table.values.len();
                table.values.resize(start + rows[0].len(), 0.0);
                for (weight, row) in weights.iter().zip(&rows) {
                    for (value, moment) in table.values[start..].iter_mut().zip(row) {
                        *value += (weight * moment).re;
                    }
                }
            }
        }
    }
    for table in &mut tables {
        // Nothing is left at x = 1.
        table.values.resize(xs.len() * table.qs.len() * table.flavours.len(), 0.0);
    }
    tables
}

/// One moment at each scale and for each flavour of a block. Leaves `moments` at the last scale.
fn evolve(n: Complex64, moments: &mut Moments, stage: &Stage, qs: &[f64]) -> Vec<Complex64> {
    let (splitting, start) = (Splitting::new(n, stage.flavours), *moments);
    let mut row = Vec::with_capacity(qs.len() * (2 * stage.flavours + 1));
    for &q in qs {
        *moments = splitting.evolve(start, stage.time(q));
        row.extend(moments.quarks[..stage.flavours].as_flattened());
        row.push(moments.gluon);
    }
    row
}

#[cfg(test)]
mod tests {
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
            let table = tabulate(&stages, &xs).pop().unwrap();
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

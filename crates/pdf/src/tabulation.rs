//! The grid of a proton that is given at one scale, by evolving its moments.

use kinematics::Flavour;
use num_complex::Complex64;

use crate::block::Table;
use crate::evolution::{Moments, Splitting, Stage};
use crate::mellin::Contour;

/// The highest scale of a grid, in GeV.
pub(crate) const Q_MAX: f64 = 1e5;
/// The step between scales in [`Stage::time`], in which densities change about evenly.
const TIME_STEP: f64 = 0.006;

/// The densities at the start of the first stage.
#[derive(Clone, Copy)]
pub(crate) struct Input {
    pub(crate) moments: fn(Complex64) -> Moments,
    /// It is at 1 + λ if the steepest x f rises like x^−λ.
    pub(crate) rightmost_pole: f64,
}

/// The knots in x, which crowd towards 1 as the densities fall faster.
pub(crate) fn fractions(x_min: f64) -> Vec<f64> {
    let step = |x: f64| 0.16 * (1.02 - x) / (1.0 + 7.0 * x);
    let next = |&x: &f64| (x > x_min).then(|| x * (-step(x)).exp());
    let mut xs: Vec<f64> = std::iter::successors(Some(1.0), next).collect();
    xs.reverse();
    let stretch = x_min.ln() / xs[0].ln();
    std::iter::once(x_min).chain(xs[1..].iter().map(|x| x.powf(stretch))).collect()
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
pub(crate) fn tabulate(input: Input, stages: &[Stage], xs: &[f64]) -> Vec<Table> {
    let mut tables: Vec<Table> = stages.iter().map(|stage| empty_table(stage, xs)).collect();
    let ys: Vec<f64> = xs.iter().filter(|&&x| x < 1.0).map(|x| -x.ln()).collect();
    for ys in ys.chunk_by(|&y, &next| Contour::octave(y) == Contour::octave(next)) {
        let contour = Contour::new(Contour::octave(ys[0]), input.rightmost_pole);
        let weights: Vec<_> = ys.iter().map(|&y| contour.weights(y)).collect();
        let mut latest: Vec<Moments> = contour.nodes().map(input.moments).collect();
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

//! The paper's evolution contours, and its two-jet rate and thrust before and after matching.

use anyhow::{Context, Result};
use generator::Results;
use observables::Observable;
use phasespace::{EvolutionVariable, Invariants, Variable};
use report::{Axis, Curve, Plot, Point, Style};

use super::sheet::save;
use crate::tools::{card, generate};

pub(super) const FINITE_TERMS: [(&str, f64); 3] =
    [("standard", 8.0 / 3.0), ("soft", 0.0), ("hard", 10.0)];
/// As many as the paper has for each curve.
const EVENTS: u64 = 2_500_000;

fn line(label: &str, points: impl Iterator<Item = Invariants>) -> Curve {
    Curve::new(
        label,
        Style::Line,
        points.map(|p| Point { edges: [p.u; 2], value: p.v, errors: [0.0; 2] }).collect(),
    )
}

pub(super) fn contours() -> Result<()> {
    let panels = [0.5, 0.1, 0.01].map(|y| {
        let contour = |label, variable: Variable| {
            let (low, high) = variable.z_range(y);
            let branch = (0..=60).map(move |step| {
                variable.point(y, low * (high / low).powf(f64::from(step) / 60.0))
            });
            let image = branch
                .clone()
                .rev()
                .map(Invariants::mirrored)
                .filter(|_| variable.has_mirror_branch());
            line(label, image.chain(branch))
        };
        let edge = line("edge", [Invariants::new(0.0, 1.0), Invariants::new(1.0, 0.0)].into_iter());
        let curves = vec![
            contour("type I (pt)", Variable::Pt),
            contour("type II (mass)", Variable::Mass),
            edge,
        ];
        let mut plot = Plot::new(
            Axis::linear("y_ar").between(0.0, 1.0),
            Axis::linear("y_rb").between(0.0, 1.0),
            curves,
        );
        plot.title = format!("y = {y}");
        plot.to_svg()
    });
    save("contours", &panels, 3)
}

/// (hard − soft)/standard for the share of the events with 0.1 < 1 − T < 0.3, and for the two-jet
/// rate at y_cut = 0.04.
fn spreads(runs: &[Results]) -> Option<[f64; 2]> {
    let values = |results: &Results| {
        let central = results.central();
        let tail: f64 = central.histogram(Observable::OneMinusThrust)?.bins()[5..15]
            .iter()
            .map(observables::Bin::sumw)
            .sum();
        let rates = central.jet_rates()?;
        let two_jets =
            rates.with_jets(2)[rates.y_cuts().iter().position(|&cut| cut == 0.04)?].sumw();
        Some([tail, two_jets].map(|sum| sum / central.weights().sumw()))
    };
    let [standard, soft, hard] = [values(&runs[0])?, values(&runs[1])?, values(&runs[2])?];
    Some([0, 1].map(|i| (hard[i] - soft[i]) / standard[i]))
}

pub(super) fn before_and_after() -> Result<()> {
    let (mut thrust, mut two_jets) = (Vec::new(), Vec::new());
    for (title, matching) in
        [("unmatched", ""), ("matched to H → ggg", "matching.tree=1 matching.factor=0.5")]
    {
        let run = |(seed, (_, c00))| {
            generate(
                &card(&[
                    "coupling.scale=antenna-mass",
                    matching,
                    &format!("antenna.gg.c00={c00}"),
                ])?,
                EVENTS,
                seed,
            )
        };
        let runs = (1..).zip(FINITE_TERMS).map(run).collect::<Result<Vec<_>>>()?;
        let [tail, rate] = spreads(&runs).context("an observable is missing")?;
        println!(
            "{title}: hard less soft is {:+.1}% for 0.1 < 1 − T < 0.3, and {:+.1}% for two jets at 0.04",
            100.0 * tail,
            100.0 * rate
        );

        let panel =
            |x: Axis, y: Axis, ratio: [f64; 2], curve: &dyn Fn(&str, &Results) -> Option<Curve>| {
                let curves = FINITE_TERMS
                    .iter()
                    .zip(&runs)
                    .filter_map(|((name, _), results)| curve(name, results));
                let mut plot = Plot::new(x, y, curves.collect());
                (plot.title, plot.ratio) =
                    (title.into(), Some(Axis::linear("over standard").between(ratio[0], ratio[1])));
                plot.to_svg()
            };
        let (x, y) = (
            Axis::linear("1 − T").between(0.0, 0.42),
            Axis::log("1/σ dσ/d(1 − T)").between(1e-3, 30.0),
        );
        thrust.push(panel(x, y, [0.4, 2.2], &|name, results| {
            report::distribution(name, results, Observable::OneMinusThrust)
        }));
        let (x, y) = (Axis::log("Durham y_cut"), Axis::linear("two-jet rate").between(0.0, 1.05));
        two_jets.push(panel(x, y, [0.6, 1.3], &|name, results| report::jet_rate(name, results, 2)));
    }
    save("thrust", &thrust, 2)?;
    save("two-jet-rate", &two_jets, 2)
}

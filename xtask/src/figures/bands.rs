//! Uncertainty bands, and how matching narrows them.

use anyhow::{Context, Result};
use generator::{Prediction, Results};
use observables::Observable;
use report::{Axis, Curve, Plot};

use super::save;
use crate::tools::{card, generate};

const EVENTS: u64 = 1_000_000;
/// One coupling for the shower and the terms, so that what is left of the band is of higher order.
const FOUR_JETS: &str = "process.kind=ee-qq shower.restart=markov coupling.loops=0 coupling.alpha_s=0.13 analysis.observables=[log10_y34]";

pub(super) fn standard() -> Result<()> {
    let results = generate(
        &card(&["process.kind=ee-qq matching.tree=1 matching.loop=true"])?.with_bands()?,
        EVENTS,
        1,
    )?;
    let panel = |observable: Observable, x: Axis, y: Axis| {
        let mut plot =
            Plot::new(x, y, report::distribution("", &results, observable).into_iter().collect());
        plot.title = "e⁺e⁻ at the Z, matched at first order, with --bands".into();
        plot.ratio = Some(Axis::linear("over central").between(0.3, 1.7));
        plot.to_svg()
    };
    let thrust = panel(
        Observable::OneMinusThrust,
        Axis::linear("1 − T").between(0.0, 0.38),
        Axis::log("1/σ dσ/dx").between(3e-3, 50.0),
    );
    let jets = panel(
        Observable::Log10Y23,
        Axis::linear("log₁₀ y₂₃").between(-4.6, -0.4),
        Axis::linear("1/σ dσ/dx"),
    );
    save("bands", &[thrust, jets], 2)
}

/// The share of the events with log₁₀ y₃₄ > −2.
fn tail(prediction: &Prediction) -> Result<f64> {
    let bins = prediction.histogram(Observable::Log10Y34).context("no y34")?.bins();
    Ok(bins[18..].iter().map(observables::Bin::sumw).sum::<f64>() / prediction.weights().sumw())
}

pub(super) fn four_jets() -> Result<()> {
    let panel = |title: &str, curves: Vec<Curve>| {
        let mut plot = Plot::new(
            Axis::linear("log₁₀ y₃₄").between(-3.6, -1.0),
            Axis::log("1/σ dσ/dx").between(1e-3, 1.0),
            curves,
        );
        (plot.title, plot.ratio) = (title.into(), Some(Axis::linear("ratio").between(0.4, 2.2)));
        plot.to_svg()
    };
    let curve = |label: &str, results: &Results| {
        report::distribution(label, results, Observable::Log10Y34).context("no y34")
    };
    let variation = |name: &str, c00: u32| {
        ["gg.c00", "qg.c00", "qq.c00"]
            .map(|key| {
                format!("variations.{name}.antenna.{key}={c00} variations.{name}.antenna.qg.c01=0")
            })
            .join(" ")
    };

    let mut panels = Vec::new();
    for tree in 0..=2 {
        let results = generate(
            &card(&[
                FOUR_JETS,
                &variation("soft", 0),
                &variation("hard", 10),
                &format!("matching.tree={tree}"),
            ])?,
            2 * EVENTS,
            1,
        )?;
        let [soft, hard] = [0, 1].map(|place| tail(&results.variations()[place]));
        println!(
            "tree = {tree}: hard less soft is {:+.1}% for y34 > 0.01",
            100.0 * (hard? - soft?) / tail(results.central())?
        );
        panels.push(panel(
            &format!("tree = {tree}, from soft to hard finite terms"),
            vec![curve("", &results)?],
        ));
    }
    let mut curves = Vec::new();
    for (label, regulator) in [
        ("cut 9.1 GeV", ""),
        ("cut 4.6 GeV", "matching.cut=4.56"),
        ("cut 18.2 GeV", "matching.cut=18.24"),
        ("sudakov", "matching.regulator=sudakov"),
    ] {
        let results = generate(&card(&[FOUR_JETS, "matching.tree=2", regulator])?, EVENTS, 1)?;
        println!("{label}: {:.2}% of the events have y34 > 0.01", 100.0 * tail(results.central())?);
        curves.push(curve(label, &results)?);
    }
    panels.push(panel("tree = 2, for each regulator", curves));
    save("y34", &panels, 2)
}

//! Uncertainty bands, and how matching narrows them.

use anyhow::{Context, Result};
use generator::{Prediction, Results};
use observables::Observable;
use report::{Axis, Curve, Plot};

use super::sheet::save;
use crate::tools::{card, generate};

const EVENTS: u64 = 1_000_000;
/// One coupling for the shower and the terms, so that what is left of the band is of higher order.
const FOUR_JETS: &str =
    "process.kind=ee-qq coupling.loops=0 coupling.alpha_s=0.13 analysis.observables=[log10_y34]";
const ADDITIVE: &str = "shower.restart=markov";

pub(super) fn standard() -> Result<()> {
    let results = generate(
        &card(&["process.kind=ee-qq matching.tree=1 matching.loop=true"])?.with_bands()?,
        EVENTS,
        1,
    )?;
    println!("{}", report::summary(&results));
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

    let band = |method: &str, settings: &str, tree: usize| -> Result<String> {
        let (soft, hard) = (variation("soft", 0), variation("hard", 10));
        let card = card(&[FOUR_JETS, settings, &soft, &hard, &format!("matching.tree={tree}")])?;
        let results = generate(&card, 2 * EVENTS, 1)?;
        let [soft, hard] = [0, 1].map(|place| tail(&results.variations()[place]));
        let central = tail(results.central())?;
        println!(
            "{method}, tree = {tree}: {:.2}% of the events have y34 > 0.01, and hard less soft is {:+.1}% of that",
            100.0 * central,
            100.0 * (hard? - soft?) / central
        );
        let title = if tree == 0 { "unmatched".into() } else { format!("{method}, tree = {tree}") };
        Ok(panel(&format!("{title}: soft to hard finite terms"), vec![curve("", &results)?]))
    };

    let mut panels =
        (0..=2).map(|tree| band("additive", ADDITIVE, tree)).collect::<Result<Vec<_>>>()?;
    let mut curves = Vec::new();
    for (label, regulator) in [
        ("cut 9.1 GeV", ""),
        ("cut 4.6 GeV", "matching.cut=4.56"),
        ("cut 18.2 GeV", "matching.cut=18.24"),
        ("sudakov", "matching.regulator=sudakov"),
    ] {
        let results =
            generate(&card(&[FOUR_JETS, ADDITIVE, "matching.tree=2", regulator])?, EVENTS, 1)?;
        println!("{label}: {:.2}% of the events have y34 > 0.01", 100.0 * tail(results.central())?);
        curves.push(curve(label, &results)?);
    }
    panels.push(panel("additive, tree = 2, for each regulator", curves));
    for kind in ["global", "sector"] {
        let (method, settings) =
            (format!("unitary {kind}"), format!("matching.method=unitary shower.kind={kind}"));
        let all = (0..=2).map(|tree| band(&method, &settings, tree)).collect::<Result<Vec<_>>>()?;
        panels.extend(all.into_iter().last());
    }
    save("y34", &panels, 2)
}

//! The figure of merged Z + jets against ATLAS's data, and the example files of the manual.

use anyhow::{Context, Result};
use generator::Card;
use report::{Axis, Curve, Plot, Point, Style};

use crate::validate::merging::samples::Samples;
use crate::validate::merging::spectra::Spectra;
use crate::validate::merging::tables::{ATLAS, Z_FILES, Z_MERGING, card};
use crate::{shared, tools};

/// How often each event is showered, and the seed.
const ROUNDS: (u64, u64) = (16, 1);
const OBSERVABLES: [&str; 2] = ["atlas_jets", "atlas_jet1_pt"];

pub(crate) fn examples() -> Result<()> {
    let folder = tools::root().join("docs/examples");
    std::fs::create_dir_all(&folder)?;
    let mut samples = Samples::new(&folder, (60, 1));
    samples.protons((0.118, 1.0)).and_then(|_| samples.powheg()).map(drop)
}

pub(crate) fn figure() -> Result<()> {
    let data = shared::merging(ATLAS).context("the data are missing")?;
    let mut data: Vec<Vec<Point>> = formats::yoda::read(std::fs::File::open(data)?)?
        .into_iter()
        .map(|its| its.points)
        .collect();
    let total: f64 = data[0].iter().map(|point| point.value).sum();
    // The samples have too few events for the rest.
    data[0].truncate(5);
    data[1].retain(|point| point.edges[1] <= 300.0);
    let edges = |points: &Vec<Point>| {
        points.iter().map(|it| it.edges[0]).chain(points.last().map(|it| it.edges[1])).collect()
    };
    let empty = Spectra::new(OBSERVABLES.into_iter().map(String::from).zip(data.iter().map(edges)));

    let with = |samples, keys: &str| card(samples, keys)?.context("the samples are missing");
    let banded: Card = with(&Z_FILES, Z_MERGING)?.with_bands()?;
    let mut all = vec![empty.filled(&banded, None, ROUNDS)?];
    for name in ["scale-up", "scale-down", "factorisation-up", "factorisation-down"] {
        all.push(empty.filled(
            &with(&Z_FILES, &format!("{Z_MERGING} variations.own.{}", key(&banded, name)))?,
            Some("own"),
            ROUNDS,
        )?);
    }
    for name in ["merging-scale-up", "initial-recoil-local"] {
        all.push(empty.filled(
            &with(&Z_FILES, &format!("{Z_MERGING} {}", key(&banded, name)))?,
            None,
            ROUNDS,
        )?);
    }
    let born = empty.filled(&with(&Z_FILES[..1], "")?, None, ROUNDS)?;

    let figures = [
        ("z-jets", "jets above 30 GeV", "σ [pb]"),
        ("z-leading-jet", "p⊥ of the leading jet [GeV]", "dσ/dp⊥ [pb/GeV]"),
    ];
    for ((name, data), (file, x, y)) in OBSERVABLES.into_iter().zip(data).zip(figures) {
        let scaled = |spectra: &Spectra| -> Vec<Point> {
            let factor =
                total / spectra.bins(OBSERVABLES[0]).iter().map(|bin| bin.value).sum::<f64>();
            let point = |(bin, &Point { edges, .. }): (observables::Estimate, &Point)| {
                let unit = factor / (edges[1] - edges[0]);
                Point { edges, value: unit * bin.value, errors: [unit * bin.error; 2] }
            };
            spectra.bins(name).into_iter().zip(&data).map(point).collect()
        };
        let varied: Vec<_> = all.iter().map(scaled).collect();
        let mut merged = Curve::new("Z + jets, merged", Style::Steps, varied[0].clone());
        let envelope = |bin: usize| {
            let values = varied.iter().map(|points| points[bin].value);
            [values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max)]
        };
        merged.band = (0..data.len()).map(envelope).collect();
        let alone = Curve::new("Z alone", Style::Steps, scaled(&born));
        let curves = vec![Curve::new("ATLAS, 13 TeV", Style::Markers, data), merged, alone];
        let mut plot = Plot::new(Axis::linear(x), Axis::log(y), curves);
        plot.ratio = Some(Axis::linear("over data").between(0.0, 1.7));
        std::fs::write(tools::root().join(format!("docs/figures/{file}.svg")), plot.to_svg())?;
    }
    Ok(())
}

/// The setting of one of a card's variations.
fn key(card: &Card, variation: &str) -> String {
    card.changes(variation).concat().replace(' ', "")
}

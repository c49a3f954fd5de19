//! The figure of the Z's line shape, with our photons and with Pythia's.

use anyhow::{Context, Result};
use observables::{Bin, Histogram, Observable};
use report::{Axis, Curve, Plot, Point, Style};

use crate::tools;

const DRELL_YAN: &str =
    "process.kind=pp-z process.mass_range=[60,120] pdf.set=mstw2008lo cutoff.q=20";
const OUR_EVENTS: u64 = 2_000_000;
const PYTHIAS_EVENTS: u64 = 200_000;

pub(crate) fn figure() -> Result<()> {
    let ours = tools::generate(&tools::card(&[DRELL_YAN, "shower.photons=all"])?, OUR_EVENTS, 1)?;
    let files = ["z-bare", "z-dressed"];
    for ((observable, theirs), file) in
        Observable::LEPTON_PAIR.into_iter().zip(pythias()?).zip(files)
    {
        let own = ours.central().histogram(observable).context("there is no histogram")?;
        let curves = vec![
            Curve::new("Pythia's photons", Style::Markers, shape(&theirs)),
            Curve::new("Yagi's photons", Style::Steps, shape(own)),
        ];
        let mut plot = Plot::new(
            Axis::linear(observable.label()),
            Axis::log("share of the events in 2 GeV"),
            curves,
        );
        plot.ratio = Some(Axis::linear("over Pythia").between(0.8, 1.2));
        std::fs::write(tools::root().join(format!("docs/figures/{file}.svg")), plot.to_svg())?;
    }
    Ok(())
}

/// Pythia's bare and dressed masses, from our events without photons.
fn pythias() -> Result<[Histogram; 2]> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("events.lhe");
    let mut yagi = std::process::Command::new(tools::yagi()?);
    yagi.args(["run", "--events", &PYTHIAS_EVENTS.to_string(), "--seed", "2", "--out"])
        .arg(folder.path());
    tools::output(
        yagi.arg("--write").arg(&file).args(DRELL_YAN.split(' ').flat_map(|key| ["--set", key])),
    )?;
    let mut python = tools::python()?;
    python.arg("xtask/python/pythia_line_shape.py").arg(&file).arg("crates/card/cards/pythia.cmnd");
    let mut histograms = Observable::LEPTON_PAIR.map(Observable::histogram);
    for line in tools::output(&mut python)?.lines().filter_map(|line| line.strip_prefix("masses "))
    {
        for (histogram, mass) in histograms.iter_mut().zip(line.split(' ')) {
            histogram.fill(mass.parse()?, 1.0);
        }
    }
    Ok(histograms)
}

/// A histogram with its bins joined in pairs, and with the area 1.
fn shape(histogram: &Histogram) -> Vec<Point> {
    let total: f64 = histogram.bins().iter().map(Bin::sumw).sum();
    let point = |(pair, low): (&[Bin], i32)| {
        let (sum, variance) = (pair[0].sumw() + pair[1].sumw(), pair[0].sumw2() + pair[1].sumw2());
        Point {
            edges: [low, low + 2].map(f64::from),
            value: sum / total,
            errors: [variance.sqrt() / total; 2],
        }
    };
    histogram.bins().chunks(2).zip((60..).step_by(2)).map(point).collect()
}

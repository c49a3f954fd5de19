//! CKKW-L merging and POWHEG's veto.
//!
//! Where the matrix element of the first parton is the shower's own first branching, a merging must give
//! back the unmerged shower exactly. The checks on our own samples rest on that.

pub(crate) mod inverses;
mod powheg;
pub(crate) mod samples;
pub(crate) mod spectra;
pub(crate) mod tables;

use std::path::{Path, PathBuf};

use anyhow::Result;
use generator::{Card, Control, Options, Prediction, Results, Run};
use observables::{Estimate, Observable};
use serde_json::Value;

use super::binned::Binned;
use super::comparison::{COLOUR_FACTOR, Size, exact};
use super::ledger::Ledger;
use crate::tools;
use samples::{LEPTON_CUT, LEPTONS, PROTON_CUT, PROTONS, Samples};
use spectra::Spectra;

const EVENTS: u64 = 100_000;
const MERGED: &str = "merging.method=ckkw-l";
const AT_LEP: (&str, [Observable; 3]) = (
    "analysis.observables=[partons,one_minus_thrust,log10_y23]",
    [Observable::Partons, Observable::OneMinusThrust, Observable::Log10Y23],
);
const AT_THE_LHC: (&str, [Observable; 3]) = (
    "pdf.set=mstw2008lo cutoff.q=4 analysis.observables=[jets,boson_pt,log10_kt12]",
    [Observable::Jets, Observable::BosonPt, Observable::Log10Kt12],
);

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let folder = tempfile::tempdir()?;
    println!("\nmerging and POWHEG, on samples of our own");
    inverses::check(ledger)?;
    leptons(ledger, folder.path())?;
    protons(ledger, folder.path())?;
    powheg::check(ledger, folder.path())?;
    println!("\nmerging and POWHEG, on the samples of other programs");
    tables::check(ledger)
}

/// The setting of `process.file`.
pub(crate) fn files(paths: &[PathBuf]) -> String {
    format!("process.file={}", paths.iter().map(|path| path.to_string_lossy()).collect::<Value>())
}

fn card_for(paths: &[PathBuf], settings: &[&str]) -> Result<Card> {
    let words = settings.iter().flat_map(|it| it.split_whitespace()).map(String::from);
    Ok(Card::parse("process.kind = 'lhe'", &words.chain([files(paths)]).collect::<Vec<_>>())?)
}

/// Runs a card on all the events of its files.
fn run(ledger: &mut Ledger, paths: &[PathBuf], settings: &[&str]) -> Result<Results> {
    let mut options = Options::default();
    options.seed = ledger.next_run(0).1;
    let finished = Run::new(&card_for(paths, settings)?, &options)?.execute(&Control::default())?;
    finished.failure.map_or(Ok(finished.results), |failure| Err(failure.into()))
}

fn close(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-9
}

fn compare(
    ledger: &mut Ledger,
    what: &str,
    [found, expected]: [&Prediction; 2],
    observables: [Observable; 3],
) -> Result<()> {
    ledger.agree(
        &format!("{what}: total"),
        found.cross_section(),
        expected.cross_section(),
        Size::Relative(0.04),
    );
    for observable in observables {
        let [found, expected] = [Binned::of(found, observable)?, Binned::of(expected, observable)?];
        ledger.same_shape(
            &format!("{what}: {}", observable.name()),
            &found,
            &expected,
            COLOUR_FACTOR,
        );
    }
    Ok(())
}

fn leptons(ledger: &mut Ledger, folder: &Path) -> Result<()> {
    let (paths, (analysis, observables)) =
        (Samples::new(folder, ledger.next_run(EVENTS)).leptons(0.118)?, AT_LEP);
    let cases = [
        (LEPTON_CUT, ""),
        (15.0, "coupling.alpha_s=0.14 coupling.factor=0.3"),
        (8.0, "shower.kind=sector shower.recoil=antenna"),
    ];
    for (scale, settings) in ledger.settings("lepton mergings", cases, |place| place == 0) {
        let merged =
            run(ledger, &paths, &[MERGED, analysis, settings, &format!("merging.scale={scale}")])?;
        let plain = ledger.generate(&tools::card(&[LEPTONS, analysis, settings])?, 2 * EVENTS)?;
        compare(
            ledger,
            &format!("e⁺e⁻ merged at {scale} GeV"),
            [merged.central(), plain.central()],
            observables,
        )?;
    }
    let card = card_for(&paths, &[MERGED, "merging.scale=10"])?;
    let (_, step) = step_at(10.0, "kt23", &card, (2, ledger.next_run(0).1))?;
    ledger.within(
        "e⁺e⁻: no step in kt23 at the merging scale",
        step,
        exact(1.0),
        Size::Absolute(0.1),
    );
    Ok(())
}

fn protons(ledger: &mut Ledger, folder: &Path) -> Result<()> {
    let (analysis, observables) = AT_THE_LHC;
    let plain = ledger.generate(&tools::card(&[PROTONS, analysis])?, 2 * EVENTS)?;
    // The second sample has another coupling and another factorisation scale.
    let mut paths = <[PathBuf; 2]>::default();
    for scales in
        ledger.settings("other scales in a sample", [(0.15, 3.0), (0.118, 1.0)], |place| place == 1)
    {
        paths = Samples::new(folder, ledger.next_run(EVENTS)).protons(scales)?;
        let merged = run(ledger, &paths, &[MERGED, analysis])?;
        compare(
            ledger,
            &format!("Z merged from {scales:?}"),
            [merged.central(), plain.central()],
            observables,
        )?;
    }

    let born = run(ledger, &paths[..1], &[analysis])?;
    for (what, keys) in [
        ("N = 0", "merging.partons=0"),
        ("a scale out of reach", "merging.partons=1 merging.scale=1e4"),
    ] {
        let merged = run(ledger, &paths[..1], &[MERGED, analysis, keys])?;
        let [found, expected] = [&merged, &born].map(|it| it.central().cross_section().value);
        ledger.record(close(found, expected), &format!("Z with {what}: weights of 1"), "");
        compare(
            ledger,
            &format!("Z with {what}"),
            [merged.central(), born.central()],
            observables,
        )?;
    }

    let changes = ["coupling.factor=0.25", "pdf.factor=2", "antenna.ii.c00=8"];
    let weights: Vec<String> =
        (0..).zip(changes).map(|(name, key)| format!("variations.{name}.{key}")).collect();
    let varied = run(ledger, &paths, &[MERGED, analysis, &weights.join(" ")])?;
    for (place, change) in
        ledger.settings("merged weights", changes.into_iter().enumerate(), |place| place == 0)
    {
        let separate = run(ledger, &paths, &[MERGED, analysis, change])?;
        let what = format!("weight for {change}");
        compare(ledger, &what, [&varied.variations()[place], separate.central()], observables)?;
    }

    let scale = 2.0 * PROTON_CUT;
    let card = card_for(&paths, &[MERGED, analysis, &format!("merging.scale={scale}")])?;
    let (_, step) = step_at(scale, "kt01", &card, (2, ledger.next_run(0).1))?;
    ledger.within("Z: no step in kt01 at the merging scale", step, exact(1.0), Size::Absolute(0.1));
    Ok(())
}

/// The factor by which a spectrum jumps at a scale, beyond the slope that it has on either side.
fn step_at(
    scale: f64,
    observable: &str,
    card: &Card,
    rounds: (u64, u64),
) -> Result<(Spectra, Estimate)> {
    let edges = (-2..=2).map(|bin| scale * (0.2 * f64::from(bin)).exp()).collect();
    let spectra = Spectra::new([(observable.into(), edges)]).filled(card, None, rounds)?;
    // These powers take any parabola in the logarithms to 1.
    let terms = spectra.bins(observable).into_iter().zip([0.5, -1.5, 1.5, -0.5]);
    let (value, variance) =
        terms.fold((1.0, 0.0), |(value, variance), (bin, power): (Estimate, f64)| {
            (value * bin.value.powf(power), variance + (power * bin.error / bin.value).powi(2))
        });
    Ok((spectra, Estimate { value, error: value * f64::sqrt(variance) }))
}

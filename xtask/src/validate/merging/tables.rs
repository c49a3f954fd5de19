//! MadGraph's and POWHEG's samples, against what other showers and ATLAS have.

use std::path::PathBuf;

use anyhow::{Context, Result};
use generator::Card;
use observables::Estimate;
use serde_json::Value;

use super::spectra::Spectra;
use super::{files, step_at};
use crate::validate::comparison::Size;
use crate::validate::ledger::Ledger;
use crate::validate::tables::number;
use crate::{shared, tools};

const TUNE: &str = "process.kind=lhe coupling.loops=1 coupling.alpha_s=0.130";
pub(crate) const Z_FILES: [&str; 3] = ["z0_kt20", "z1_kt20", "z2_kt20"];
pub(crate) const Z_MERGING: &str = "merging.method=ckkw-l merging.born_scale=91.188";
pub(crate) const ATLAS: &str = "ATLAS_2017_I1514251.yoda";

/// What a bin, by its observable and lower edge, may differ by besides three standard errors. `None`
/// leaves it out. The total has the name "".
type Tolerance = fn(&str, f64) -> Option<f64>;

/// Some samples, the settings for them, how often each event is showered, and their tables.
type Case<'a> = (&'a [&'a str], &'a str, u64, &'a [(&'a str, Tolerance)]);

/// It is the same algorithm.
const PLAIN: Tolerance = |name, _| Some(if name.is_empty() { 0.01 } else { 0.03 });
const PYTHIA_LEPTONS: Tolerance = |name, edge| match name {
    "" => Some(0.03),
    _ if name.starts_with("jets") && edge < 3.0 => Some(0.06),
    _ => Some(0.15),
};
const PYTHIA_Z: Tolerance = |name, edge| match name {
    "" => Some(0.03),
    _ if name.contains("jets") => (edge < 3.0).then_some(0.15),
    // The shower makes these jets. The plain table, to which they are held, has 2.4 to 3.1 times Pythia's.
    "jet3_pt" | "kt34" if edge >= 60.0 => None,
    "kt23" if edge >= 100.0 => None,
    _ if edge >= 110.0 => Some(0.45),
    "kt23" | "kt34" => Some(0.3),
    _ => Some(0.15),
};
const PYTHIA_VETO: Tolerance =
    |name, _| ["", "jet1_pt", "system_pt"].contains(&name).then_some(0.2);

/// The card of the tables for some samples, unless a file is missing.
pub(crate) fn card(samples: &[&str], settings: &str) -> Result<Option<Card>> {
    let paths = samples.iter().map(|name| shared::merging(&format!("samples/{name}.lhe.gz")));
    let Some(paths) = paths.collect::<Option<Vec<PathBuf>>>() else { return Ok(None) };
    let mut keys = vec![files(&paths), "cutoff.q=2".into()];
    if !samples[0].starts_with("ee") {
        let Some(grid) = shared::grid("the merging tables") else { return Ok(None) };
        keys.extend([
            format!("pdf.set={}", Value::from(grid.to_string_lossy())),
            "cutoff.q=4".into(),
        ]);
    }
    keys.extend([TUNE, settings].iter().flat_map(|it| it.split_whitespace()).map(String::from));
    Ok(Some(Card::parse("", &keys)?))
}

struct Table(String, Value);

impl Table {
    fn read(name: &str) -> Result<Self> {
        let path = tools::root().join(format!("xtask/reference/merging/{name}.json"));
        Ok(Self(name.into(), serde_json::from_str(&std::fs::read_to_string(path)?)?))
    }

    fn observables(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.1["observables"].as_object().into_iter().flatten()
    }

    fn empty(&self) -> Spectra {
        Spectra::new(self.observables().map(|(name, its)| (name.clone(), numbers(&its["edges"]))))
    }

    /// For the total and each observable, the most of its allowance that a bin takes, and that bin.
    fn strains(&self, ours: &Spectra, tolerance: Tolerance) -> Result<Vec<(String, f64, String)>> {
        let total = Estimate { value: number(&self.1["sigma"])?, error: number(&self.1["error"])? };
        let mut all = vec![(String::new(), vec![(0.0, ours.total(), total)])];
        for (name, its) in self.observables() {
            let [edges, values, errors] = ["edges", "sigma", "error"].map(|key| numbers(&its[key]));
            let theirs =
                values.into_iter().zip(errors).map(|(value, error)| Estimate { value, error });
            all.push((name.clone(), itertools::izip!(edges, ours.bins(name), theirs).collect()));
        }
        let weight = ours.total().error.powi(2) / ours.total().value;
        let worst = |(name, bins): (String, Vec<(f64, Estimate, Estimate)>)| {
            let strains = bins.into_iter().filter_map(|(edge, ours, theirs)| {
                // An empty bin has the error of the events that were expected in it.
                let own =
                    if ours.error > 0.0 { ours.error } else { (weight * theirs.value).sqrt() };
                // The errors of a bin with a handful of events mean nothing.
                let error = Some(own.hypot(theirs.error)).filter(|it| *it < 0.25 * theirs.value)?;
                let allowed = tolerance(&name, edge)? * theirs.value + 3.0 * error;
                let ratio = format!(
                    "{:.3} ± {:.3} of theirs",
                    ours.value / theirs.value,
                    error / theirs.value
                );
                Some(((ours.value - theirs.value).abs() / allowed, format!("{ratio} from {edge}")))
            });
            let (strain, detail) = strains.max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((if name.is_empty() { "total".into() } else { name }, strain, detail))
        };
        Ok(all.into_iter().filter_map(worst).collect())
    }

    fn compare(&self, ledger: &mut Ledger, ours: &Spectra, tolerance: Tolerance) -> Result<()> {
        for (name, strain, detail) in self.strains(ours, tolerance)? {
            let detail = format!("{detail}, {:.0}% of its allowance", 100.0 * strain);
            ledger.record(strain <= 1.0, &format!("{}: {name}", self.0), &detail);
        }
        Ok(())
    }
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let mlm = ["z0_xqcut20", "z1_xqcut20", "z2_xqcut20"];
    let cases: [Case; 6] = [
        (
            &["ee_91_kt5"],
            "merging.method=ckkw-l",
            40,
            &[("ee-merged-plain", PLAIN), ("ee-merged-pythia", PYTHIA_LEPTONS)],
        ),
        (&Z_FILES, Z_MERGING, 30, &[("z-merged-plain", PLAIN), ("z-merged-pythia", PYTHIA_Z)]),
        (&mlm, Z_MERGING, 20, &[("mlm-sudakov-plain", PLAIN)]),
        (
            &["powheg_z"],
            "",
            20,
            &[("powheg-z-veto-plain", PLAIN), ("powheg-z-veto-pythia", PYTHIA_VETO)],
        ),
        (&["powheg_jj"], "", 30, &[("powheg-jj-veto-plain", PLAIN)]),
        (&["powheg_tt"], "", 10, &[("powheg-tt-veto-pythia", PYTHIA_VETO)]),
    ];
    for (samples, settings, rounds, tables) in cases {
        let Some(card) = card(samples, settings)? else {
            ledger.skip(tables[0].0, "its files are missing");
            continue;
        };
        let ours =
            Table::read(tables[0].0)?.empty().filled(&card, None, ledger.next_run(rounds))?;
        for &(name, tolerance) in tables {
            Table::read(name)?.compare(ledger, &ours, tolerance)?;
        }
        if samples == Z_FILES {
            against_atlas(ledger, &ours)?;
        }
    }
    if ledger.is_quick {
        ledger.skip("other merging scales, and no veto", "to save time");
        return Ok(());
    }
    without_veto(ledger)?;
    other_scales(ledger)
}

/// The tables can tell the veto from a start at SCALUP.
fn without_veto(ledger: &mut Ledger) -> Result<()> {
    let Some(card) = card(&["powheg_jj"], "process.start=scalup")? else { return Ok(()) };
    let table = Table::read("powheg-jj-veto-plain")?;
    let strains = table.strains(&table.empty().filled(&card, None, ledger.next_run(30))?, PLAIN)?;
    let (name, strain, detail) =
        strains.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).context("no bins")?;
    ledger.record(strain > 1.0, "dijets from SCALUP fail that table", &format!("{name}: {detail}"));
    Ok(())
}

/// The totals of the plain shower at other merging scales, and the spectrum of the first jet across those.
fn other_scales(ledger: &mut Ledger) -> Result<()> {
    let cases = [
        (&["ee_91_kt5"][..], "merging.method=ckkw-l", "kt23", [(8.0, 41_600.0), (15.0, 42_500.0)]),
        (&Z_FILES, Z_MERGING, "kt01", [(30.0, 1606.0), (45.0, 1559.0)]),
    ];
    for (samples, settings, jet, totals) in cases {
        for (scale, total) in totals {
            let Some(card) = card(samples, &format!("{settings} merging.scale={scale}"))? else {
                continue;
            };
            let (ours, step) = step_at(scale, jet, &card, ledger.next_run(30))?;
            // The sheet gives these totals to 1.5%.
            let what = format!("{} at {scale} GeV", samples[0]);
            ledger.within(
                &format!("{what}: total"),
                ours.total(),
                Estimate { value: total, error: 0.0 },
                Size::Relative(0.015),
            );
            ledger.record(
                (step.value - 1.0).abs() < 0.1 + 3.0 * step.error,
                &format!("{what}: step in {jet}"),
                &format!("{:.3} ± {:.3}", step.value, step.error),
            );
        }
    }
    Ok(())
}

/// Scaled to the data's total, the rates of one to three jets.
fn against_atlas(ledger: &mut Ledger, ours: &Spectra) -> Result<()> {
    let Some(path) = shared::merging(ATLAS) else { return Ok(()) };
    let data = formats::yoda::read(std::fs::File::open(path)?)?;
    let (data, ours) = (&data.first().context("no data")?.points, ours.bins("atlas_jets"));
    let factor =
        data.iter().map(|it| it.value).sum::<f64>() / ours.iter().map(|it| it.value).sum::<f64>();
    for jets in 1..=3 {
        let ratio = factor * ours[jets].value / data[jets].value;
        let detail = format!("{ratio:.3} of the data, with a factor of {factor:.2}");
        ledger.record((ratio - 1.0).abs() < 0.15, &format!("ATLAS: Z with {jets} jets"), &detail);
    }
    Ok(())
}

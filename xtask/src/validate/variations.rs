//! Each kind of weight against a direct run of its setting.

use anyhow::{Context, Result};
use observables::Observable;

use super::binned::Binned;
use super::comparison::Size;
use super::ledger::Ledger;
use crate::tools::card;

const EVENTS: u64 = 300_000;
const COMMON: [(&str, &str); 7] = [
    ("factor", "coupling.factor=0.8"),
    ("value", "coupling.alpha_s=0.122"),
    ("loops", "coupling.loops=2"),
    ("cmw", "coupling.cmw=true"),
    ("freeze", "coupling.freeze=1"),
    ("cap", "coupling.max=0.22"),
    ("scale", "coupling.scale=antenna-mass"),
];
const GLUONS: [(&str, &str); 3] = [
    ("soft", "antenna.gg.c00=0"),
    ("hard", "antenna.gg.c00=10"),
    ("lopsided", "antenna.gg.c20=12"),
];
const QUARKS: [(&str, &str); 3] =
    [("qq", "antenna.qq.c00=10"), ("qg", "antenna.qg.c10=9"), ("terms", "matching.factor=0.5")];

/// The parts by which wrong weights for this change would move the cross section and the bins.
/// Finite terms move the bins more than the coupling does, and have noisier weights.
pub(super) fn wrong_weights(change: &str) -> [f64; 2] {
    [0.05, if change.starts_with("antenna") { 0.1 } else { 0.05 }]
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let matchings = [
        ("unmatched", ""),
        ("matched at first order", "matching.tree=1 matching.loop=true"),
        ("matched to two partons", "matching.tree=2 matching.regulator=sudakov"),
    ];
    // With this cutoff the couplings stay close enough for all the weights to be usable.
    let processes = [
        ("H → gg", "cutoff.q=3", GLUONS),
        ("e⁺e⁻ → qq̄", "process.kind=ee-qq masses.bottom=4.8 cutoff.q=3", QUARKS),
    ];
    for (process, settings, own) in processes {
        for (place, (how, matching)) in matchings.into_iter().enumerate() {
            println!("\n{process}, {how}: weights against direct runs");
            let few = [COMMON[1], own[1]];
            let all = if place == 2 { few.into() } else { [&COMMON[..], &own].concat() };
            let variations = ledger.settings("weights", all.clone(), |at| few.contains(&all[at]));
            let tables: Vec<String> = variations
                .iter()
                .map(|(name, change)| format!("variations.{name}.{change}"))
                .collect();
            let weighted =
                ledger.generate(&card(&[settings, matching, &tables.join(" ")])?, EVENTS)?;
            // Unmatched, a direct run has the Born cross section, so this shows that weights average 1.
            for (name, change) in variations {
                let direct = ledger.generate(&card(&[settings, matching, change])?, EVENTS)?;
                ledger.same_prediction(
                    change,
                    [weighted.variation(name).context("a variation is missing")?, direct.central()],
                    wrong_weights(change),
                )?;
            }
            let plain = ledger.generate(&card(&[settings, matching])?, EVENTS)?;
            ledger.same_prediction(
                "central, without variations",
                [weighted.central(), plain.central()],
                wrong_weights(""),
            )?;
        }
    }
    incoming_partons(ledger)
}

/// Whole showers of protons, with the bands' finite terms for the antennae that have an incoming end.
fn incoming_partons(ledger: &mut Ledger) -> Result<()> {
    println!("\ngg → H, unmatched: weights against direct runs");
    let settings = "process.kind=pp-h process.start=phase-space cutoff.q=8 \
        analysis.observables=[partons,log10_boson_pt]";
    let variations = [
        ("soft", "antenna={ii={c00=-2},if={c00=-2}}"),
        ("ii", "antenna.ii.c00=8"),
        ("if", "antenna.if.c00=8"),
    ];
    let tables = variations.map(|(name, change)| format!("variations.{name}.{change}")).join(" ");
    let weighted = ledger.generate(&card(&[settings, &tables])?, EVENTS)?;
    for (name, change) in variations {
        let direct = ledger.generate(&card(&[settings, change])?, EVENTS)?;
        let [found, expected] =
            [weighted.variation(name).context("a variation is missing")?, direct.central()];
        let (what, [of_total, of_bins]) = (format!("{name}: cross section"), wrong_weights(change));
        let [ours, theirs] = [found.cross_section(), expected.cross_section()];
        ledger.agree(&what, ours, theirs, Size::Relative(of_total));
        for observable in [Observable::Partons, Observable::Log10BosonPt] {
            let [ours, theirs] =
                [Binned::of(found, observable)?, Binned::of(expected, observable)?];
            ledger.same_shape(&format!("{name}: {}", observable.name()), &ours, &theirs, of_bins);
        }
    }
    Ok(())
}

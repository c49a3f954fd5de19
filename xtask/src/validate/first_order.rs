//! First-order matching cancels the finite terms.

use std::f64::consts::PI;

use anyhow::Result;
use generator::Results;

use super::comparison::{Size, exact};
use super::ledger::Ledger;
use super::weak_coupling::{WEAK_WEIGHT, jet_coefficient, reference_coefficient};
use crate::tools::card;

const MATCHED: &str = "matching.tree=1 matching.loop=true";
const FINITE_TERMS: [(&str, &str); 4] = [
    ("soft", "c00=0"),
    ("standard", "c00=2.6666666666666665"),
    ("hard", "c00=10"),
    ("asymmetric", "c00=1 c10=14 c01=-1 c20=3 c11=-6 c02=5"),
];
/// Less than any of these finite terms does to a three-jet rate that is not matched.
const UNMATCHED: Size = Size::Relative(0.1);
/// A lost increment changes the cross section and the bins by more than these parts.
const LOST_INCREMENT: [f64; 2] = [0.03, 0.05];

fn finite_terms(antenna: &str, coefficients: &str) -> String {
    coefficients
        .split(' ')
        .map(|coefficient| format!("antenna.{antenna}.{coefficient}"))
        .collect::<Vec<_>>()
        .join(" ")
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    totals(ledger)?;
    three_jet_rates(ledger)?;
    increments(ledger)
}

fn totals(ledger: &mut Ledger) -> Result<()> {
    let half_scale = 215.0 / 12.0 + 23.0 / 6.0 * 0.25_f64.ln();
    for (process, antenna, settings, coefficient) in [
        ("H → gg", "gg", "", 95.0 / 4.0),
        ("H → gg with five flavours", "gg", "shower.split_flavours=5", 215.0 / 12.0),
        ("the same at μ = m/2", "gg", "shower.split_flavours=5 matching.factor=0.5", half_scale),
        ("e⁺e⁻ → qq̄", "qq", "process.kind=ee-qq", 1.0),
    ] {
        println!("\n{process}: the total over the Born one, against next-to-leading order");
        for (name, coefficients) in FINITE_TERMS {
            let card = card(&[
                MATCHED,
                settings,
                &finite_terms(antenna, coefficients),
                "coupling.loops=0 analysis.observables=[]",
            ])?;
            let results = ledger.generate(&card, 2_000_000)?;
            let (mut total, born) =
                (results.central().cross_section(), results.central().terms()[0].integral.value);
            (total.value, total.error) = (total.value / born, total.error / born);
            ledger.within(name, total, exact(1.0 + coefficient * 0.118 / PI), Size::Relative(1e-3));
        }
    }
    Ok(())
}

fn three_jet_rates(ledger: &mut Ledger) -> Result<()> {
    let processes = [
        ("H → gg", "gg", "", "standard"),
        ("e⁺e⁻ → qq̄", "qq", "process.kind=ee-qq process.flavours=[2]", "soft"),
    ];
    for (place, (process, antenna, settings, exact_terms)) in processes.into_iter().enumerate() {
        println!("\n{process}: the three-jet rate at weak coupling, over αs/2π");
        for (name, coefficients) in FINITE_TERMS {
            for (how, matching) in [("matched", MATCHED), ("unmatched", "")] {
                let common = "coupling.alpha_s=0.1 cutoff.q=8 analysis.observables=[jet_rates]";
                let card = card(&[
                    WEAK_WEIGHT,
                    common,
                    settings,
                    matching,
                    &finite_terms(antenna, coefficients),
                ])?;
                let results = ledger.generate(&card, 3_000_000)?;
                for y_cut in [0.02, 0.04] {
                    let what = format!("{name}, {how}, y_cut = {y_cut}");
                    let found = jet_coefficient(
                        &results,
                        results.central().terms()[0].integral.value,
                        3,
                        y_cut,
                    )?;
                    let expected = reference_coefficient(place, 3, y_cut)?;
                    // One choice of finite terms is the matrix element itself.
                    if how == "matched" || name == exact_terms {
                        ledger.agree(&what, found, expected, UNMATCHED);
                    } else {
                        ledger.differ(&what, &[(found, expected)], UNMATCHED);
                    }
                }
            }
        }
    }
    Ok(())
}

fn increments(ledger: &mut Ledger) -> Result<()> {
    println!("\nan unmatched run merged with its increments, against a matched run");
    for (name, settings, matching, increments) in [
        ("H → gg", "antenna.gg.c00=10", MATCHED, &["[real-1,virtual]"][..]),
        (
            "e⁺e⁻",
            "process.kind=ee-qq antenna.qq.c00=10 masses.bottom=4.8",
            MATCHED,
            &["[real-1,virtual]"],
        ),
        (
            "two partons",
            "antenna.gg.c00=0 shower.restart=markov",
            "matching.tree=2",
            &["[real-1]", "[real-2]"],
        ),
    ] {
        let mut parts = vec![ledger.generate(&card(&[settings])?, 1_000_000)?];
        for terms in increments {
            parts.push(ledger.generate(
                &card(&[settings, matching, &format!("matching.terms={terms}")])?,
                200_000,
            )?);
        }
        let whole = ledger.generate(&card(&[settings, matching])?, 1_000_000)?;
        let merged = Results::merge(parts)?;
        ledger.same_prediction(name, [merged.central(), whole.central()], LOST_INCREMENT)?;
    }
    Ok(())
}

//! Matching to two and three extra partons gives the four-jet and five-jet rates of MadGraph.

use anyhow::Result;
use generator::EventStream;
use observables::{Analyser, Estimate, JetRates, Observable};

use super::ledger::Ledger;
use super::weak_coupling::{WEAK_WEIGHT, coefficient, jet_coefficient, reference_coefficient};
use crate::tools::card;

const COMMON: &str = "shower.restart=markov cutoff.q=8 analysis.observables=[jet_rates]";
const PROCESSES: [(&str, &str); 2] = [
    ("H → gluons", "coupling.alpha_s=0.15"),
    (
        "e⁺e⁻ → uū + gluons",
        "coupling.alpha_s=0.3 process.kind=ee-qq process.flavours=[2] shower.split_flavours=0",
    ),
];
const Y_CUT: f64 = 0.02;

fn finite_terms(c00: u32) -> String {
    format!("antenna.gg.c00={c00} antenna.qg.c00={c00} antenna.qg.c01=0 antenna.qq.c00={c00}")
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let mut choices = Vec::new();
    for c00 in [0, 10] {
        for ordering in ["pt", "mass"] {
            choices.extend(
                ["ariadne", "longitudinal", "antenna"].map(|recoil| (c00, ordering, recoil)),
            );
        }
    }
    for (place, (process, settings)) in PROCESSES.into_iter().enumerate() {
        for &(c00, ordering, recoil) in choices.iter().step_by(if ledger.is_quick { 11 } else { 1 })
        {
            println!(
                "\n{process} with c00 = {c00}, {ordering} ordering and {recoil} recoil: rates over (αs/2π)ⁿ⁻²"
            );
            let shower = format!(
                "{settings} {} shower.ordering={ordering} shower.recoil={recoil}",
                finite_terms(c00)
            );
            let matched = ledger
                .generate(&card(&[WEAK_WEIGHT, COMMON, &shower, "matching.tree=3"])?, 400_000)?;
            let unmatched = ledger.generate(&card(&[WEAK_WEIGHT, COMMON, &shower])?, 4_000_000)?;
            for (jets, precision) in [(4, 0.02), (5, 0.05)] {
                let (found, expected) = (
                    jet_coefficient(&matched, jets, Y_CUT)?,
                    reference_coefficient(place, jets, Y_CUT)?,
                );
                agree(ledger, &format!("{jets} jets, matched"), found, expected, precision);
                ledger.differ(
                    &format!("{jets} jets, unmatched,"),
                    jet_coefficient(&unmatched, jets, Y_CUT)?,
                    expected,
                );
            }
            ledger.agree(
                "4 jets at y_cut = 0.04, matched",
                jet_coefficient(&matched, 4, 0.04)?,
                reference_coefficient(place, 4, 0.04)?,
            );
        }

        println!("\n{process} with the Sudakov regulator");
        let damped = ledger.generate(
            &card(&[WEAK_WEIGHT, COMMON, settings, "matching.tree=3 matching.regulator=sudakov"])?,
            400_000,
        )?;
        for jets in [4, 5] {
            ledger.agree(
                &format!("{jets} jets"),
                jet_coefficient(&damped, jets, Y_CUT)?,
                reference_coefficient(place, jets, Y_CUT)?,
            );
        }
    }
    four_quarks(ledger)
}

/// Agreement that counts only if the error is small enough, in a full run.
fn agree(ledger: &mut Ledger, what: &str, found: Estimate, expected: Estimate, precision: f64) {
    ledger.agree(what, found, expected);
    if !ledger.is_quick {
        let error = found.error / expected.value;
        ledger.record(
            error < precision,
            &format!("{what}: error"),
            &format!("{:.2}% of {}% allowed", 100.0 * error, 100.0 * precision),
        );
    }
}

fn four_quarks(ledger: &mut Ledger) -> Result<()> {
    println!("\ne⁺e⁻ → four quarks of five flavours");
    let (events, seed) = ledger.next_run(1_500_000);
    let card =
        card(&[WEAK_WEIGHT, COMMON, "process.kind=ee-qq coupling.alpha_s=0.3 matching.tree=2"])?;
    let born = crate::tools::generate(&card, 1000, seed)?.central().terms()[0].integral.value;
    let mut stream = EventStream::new(&card, &crate::tools::options(events, seed))?;
    let (mut analyser, mut rates) =
        (Analyser::new(&[]).with_jet_rates(), JetRates::new(vec![0.02, 0.04])?);
    while let Some(event) = stream.next_event()? {
        let measurement = analyser.measure(event);
        if measurement.value(Observable::Quarks) == Some(4.0) {
            rates.fill(&measurement, event.named_weights[0]);
        }
    }
    for (&y_cut, weights) in rates.y_cuts().iter().zip(rates.with_jets(4)) {
        let found = coefficient(&weights, 4, born * events as f64);
        ledger.agree(
            &format!("4 jets at y_cut = {y_cut}"),
            found,
            reference_coefficient(2, 4, y_cut)?,
        );
    }
    Ok(())
}

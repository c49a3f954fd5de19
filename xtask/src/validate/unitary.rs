//! Unitary matching, from events: its jet rates as αs → 0, its band, and its weights.

use std::f64::consts::TAU;

use antenna::{Coupling, Running};
use anyhow::{Context, Result};
use generator::Prediction;
use kinematics::{Event, Parton};
use matching::{Expansion, Unitary};
use observables::{Analyser, Bin, Estimate, Histogram, JetRates, Observable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Shower, Start};

use super::comparison::{Size, exact};
use super::higher_orders::unmatched;
use super::ledger::Ledger;
use super::variations::wrong_weights;
use super::weak_coupling::{WEAK, coefficient, reference_coefficient};
use crate::tools::card;

const SHOWERS: [&str; 2] = ["shower.kind=global", "shower.kind=sector"];
/// The processes of `jet-rates.json`.
const PROCESSES: [&str; 2] =
    ["process.kind=h-gg", "process.kind=ee-qq process.flavours=[2] shower.split_flavours=0"];
/// Every clustering of jets at y_cut = 0.02 lies above 0.115 times the energy, and so above these.
const CUTS: &str = "cutoff.q=10 matching.cut=10";
const Y_CUTS: [f64; 2] = [0.02, 0.04];
const BATCH: u32 = 10_000;
const MAX_EVENTS: u32 = 5_000_000;
const SOFT: u32 = 0;
const HARD: u32 = 10;
/// The fault that a rate with quarks must show: one flavour of five is lost.
const LOST_FLAVOUR: Size = Size::Relative(0.2);
/// How much the matching may change the number of partons.
const PARTONS: Size = Size::Relative(0.04);

fn finite_terms(c00: u32) -> String {
    let keys = ["gg", "qg", "qq"].map(|kind| format!("antenna.{kind}.c00={c00}"));
    format!("{} antenna.qg.c01=0", keys.join(" "))
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    four_jets(ledger)?;
    five_jets(ledger)?;
    with_quarks(ledger)?;
    for shower in SHOWERS {
        band(ledger, shower)?;
        weights(ledger, shower)?;
    }
    Ok(())
}

/// What is counted: this many jets, from partons of which at least `quarks` are quarks.
#[derive(Clone, Copy)]
struct Count {
    jets: usize,
    quarks: f64,
}

/// The rates as αs → 0 at the first of [`Y_CUTS`], from as many events as it takes to see a `fault`
/// in the `expected` ones. The quick form stops at three times that error.
/// The events have a coupling at which they branch often, and carry the weight of a tiny one.
fn rates(
    ledger: &mut Ledger,
    settings: &[&str],
    Count { jets, quarks }: Count,
    (expected, fault): (&[Estimate], Size),
) -> Result<Vec<Estimate>> {
    let tree = format!("matching.method=unitary matching.tree={}", jets - 2);
    let card = card(&[CUTS, &tree, "coupling.loops=0", &settings.join(" ")])?;
    let (process, mut shower_settings) =
        (card.central().hard_process()?, card.central().settings()?);
    let mut weak = shower_settings.radiation;
    weak.coupling = Coupling::new(Running::Fixed, WEAK)?;
    // Later branchings only bring more powers of the tiny coupling.
    (shower_settings.variations, shower_settings.max_branchings) = (vec![weak], Some(jets - 2));
    let mut rng = ChaCha8Rng::seed_from_u64(ledger.next_run(0).1);
    let cut = card.central().matching.cut;
    let mut correction = Unitary::new(process.clone(), &shower_settings, jets - 2, cut, &mut rng)?;
    let (mut shower, mut analyser) =
        (Shower::new(shower_settings)?, Analyser::new(&[]).with_jet_rates());

    let gain = if ledger.is_quick { 3.0 } else { 1.0 };
    let is_enough = |(rate, &its): (&Estimate, &Estimate)| {
        rate.error > 0.0 && fault.is_seen(Estimate { error: rate.error / gain, ..*rate }, its)
    };
    let (mut rates, mut events, mut overshoots) =
        (JetRates::new(Y_CUTS[..expected.len()].into())?, 0, 0);
    loop {
        for _ in 0..BATCH {
            let mut event = Event::from_partons(process.born(&mut rng));
            overshoots += shower
                .evolve_corrected(&mut event, Start::PhaseSpace, &mut correction, &mut rng)?
                .overshoots;
            if event.particles.len() == jets {
                let measurement = analyser.measure(&event);
                if measurement.value(Observable::Quarks) >= Some(quarks) {
                    rates.fill(&measurement, event.weight * shower.variation_factors()[0]);
                }
            }
        }
        events += BATCH;
        let found: Vec<_> = rates
            .with_jets(jets)
            .iter()
            .map(|weights| coefficient(weights, jets, f64::from(events)))
            .collect();
        if found.iter().zip(expected).all(is_enough) || events >= MAX_EVENTS {
            println!("\n{}: {events} events, {overshoots} overshoots", settings.join(" "));
            return Ok(found);
        }
    }
}

/// Each of some showers with both processes, and with soft and hard finite terms.
fn cases<const N: usize>(showers: [&str; N]) -> impl Iterator<Item = (&str, usize, String)> {
    showers.into_iter().flat_map(|shower| {
        [(0, SOFT), (1, HARD), (1, SOFT), (0, HARD)]
            .map(|(process, c00)| (shower, process, finite_terms(c00)))
    })
}

fn four_jets(ledger: &mut Ledger) -> Result<()> {
    let recoils = ["ariadne", "longitudinal", "antenna"].map(|it| format!("shower.recoil={it}"));
    let all = cases([SHOWERS[0], SHOWERS[1], "shower.ordering=mass"]).take(10).enumerate();
    for (place, (shower, process, terms)) in ledger.settings("4 jets", all, |place| place % 5 == 0)
    {
        let coupling = ["coupling.alpha_s=0.25", "coupling.alpha_s=0.45"][process];
        let settings = [PROCESSES[process], shower, &recoils[place % 3], &terms, coupling];
        let expected = Y_CUTS
            .iter()
            .map(|&y_cut| reference_coefficient(process, 4, y_cut))
            .collect::<Result<Vec<_>>>()?;
        let found =
            rates(ledger, &settings, Count { jets: 4, quarks: 0.0 }, (&expected, unmatched(4)))?;
        for ((found, expected), y_cut) in found.into_iter().zip(expected).zip(Y_CUTS) {
            ledger.agree(&format!("4 jets at {y_cut}"), found, expected, unmatched(4));
        }
    }
    Ok(())
}

fn five_jets(ledger: &mut Ledger) -> Result<()> {
    for (shower, process, terms) in ledger.settings("5 jets", cases(SHOWERS), |place| place == 0) {
        let coupling = ["coupling.alpha_s=0.2", "coupling.alpha_s=0.25"][process];
        let settings = [PROCESSES[process], shower, &terms, coupling];
        let expected = reference_coefficient(process, 5, Y_CUTS[0])?;
        let found =
            rates(ledger, &settings, Count { jets: 5, quarks: 0.0 }, (&[expected], unmatched(5)))?
                [0];
        ledger.agree("5 jets at 0.02", found, expected, unmatched(5));
    }
    Ok(())
}

/// Final states with quarks: against MadGraph, or else against the integral of the matrix element.
fn with_quarks(ledger: &mut Ledger) -> Result<()> {
    let four_quarks = Count { jets: 4, quarks: 4.0 };
    for shower in ledger.settings("showers with quarks", SHOWERS, |place| place == 1) {
        let settings = ["process.kind=ee-qq", shower, "coupling.alpha_s=0.25"];
        let expected = reference_coefficient(2, 4, Y_CUTS[0])?;
        let found = rates(ledger, &settings, four_quarks, (&[expected], LOST_FLAVOUR))?[0];
        ledger.agree("4 quarks at 0.02", found, expected, LOST_FLAVOUR);
        let cases = [
            (
                "process.kind=ee-qq process.flavours=[5] masses.bottom=20",
                Count { jets: 3, quarks: 2.0 },
            ),
            ("process.kind=ee-qq process.flavours=[2]", four_quarks),
            ("shower.split_flavours=5", Count { jets: 4, quarks: 2.0 }),
        ];
        for (process, count) in ledger.settings("processes with quarks", cases, |place| place == 0)
        {
            let expected = integrated(ledger, process, count)?;
            let found = rates(
                ledger,
                &[process, shower, "coupling.alpha_s=0.2"],
                count,
                (&[expected], LOST_FLAVOUR),
            )?[0];
            ledger.agree(
                &format!("{} jets, against the integral", count.jets),
                found,
                expected,
                LOST_FLAVOUR,
            );
        }
    }
    Ok(())
}

/// What [`rates`] must give at the first cut, from the sampling of the additive terms.
fn integrated(
    ledger: &mut Ledger,
    process: &str,
    Count { jets, quarks }: Count,
) -> Result<Estimate> {
    let card = card(&[CUTS, process, &format!("matching.tree={}", jets - 2)])?;
    let (values, alpha_s) = (card.central(), 0.1);
    let mut shower = values.settings()?;
    shower.radiation.coupling = Coupling::new(Running::Fixed, alpha_s)?;
    let (points, seed) = ledger.next_run(150_000);
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let expansion =
        Expansion::new(values.hard_process()?, &shower, &values.scheme(), jets - 2, &mut rng)?;
    let mut analyser = Analyser::new(&[]).with_jet_rates();
    let last_merging = [Observable::Log10Y23, Observable::Log10Y34][jets - 3];
    let mut counts = |partons: &[Parton]| {
        let measurement = analyser.measure_momenta(partons.iter().map(|parton| parton.momentum));
        partons.iter().filter(|parton| !parton.flavour.is_gluon()).count() as f64 >= quarks
            && measurement.value(last_merging) > Some(Y_CUTS[0].log10())
    };
    let (value, error) = expansion.rate(&mut counts, points as usize, &mut rng);
    let unit = (alpha_s / TAU).powf(jets as f64 - 2.0);
    Ok(Estimate { value: value / unit, error: error / unit })
}

/// The share of the events with y₃₄ > 0.01.
fn four_jet_share(prediction: &Prediction) -> Result<Estimate> {
    let bins = &prediction.histogram(Observable::Log10Y34).context("no y34")?.bins()[18..];
    let sum = |of: fn(&Bin) -> f64| bins.iter().map(of).sum::<f64>();
    let total = prediction.weights().sumw();
    Ok(Estimate { value: sum(Bin::sumw) / total, error: sum(Bin::sumw2).sqrt() / total })
}

fn partons(prediction: &Prediction) -> Result<Estimate> {
    prediction.histogram(Observable::Partons).and_then(Histogram::mean).context("no partons")
}

/// Direct runs with the usual, soft and hard finite terms, where the additive band does not close.
fn band(ledger: &mut Ledger, shower: &str) -> Result<()> {
    println!("\ne⁺e⁻ at the Z with αs = 0.13, matching.tree=2 and {shower}");
    let common = "process.kind=ee-qq coupling.loops=0 coupling.alpha_s=0.13 matching.method=unitary \
                  analysis.observables=[log10_y34,partons]";
    let (mut shares, mut counts) = (Vec::new(), Vec::new());
    let all =
        [("usual", String::new()), ("soft", finite_terms(SOFT)), ("hard", finite_terms(HARD))];
    for (name, terms) in all {
        let results =
            ledger.generate(&card(&[common, shower, &terms, "matching.tree=2"])?, 1_000_000)?;
        let (central, weights) = (results.central(), results.central().weights());
        shares.push(four_jet_share(central)?);
        let negative = central.negative_fraction();
        ledger.record(negative == 0.0, &format!("{name}: negative weights"), &negative.to_string());
        let effective = weights.effective_entries() / weights.entries() as f64;
        let detail = format!("{:.3}% of at least 95%", 100.0 * effective);
        ledger.record(effective > 0.95, &format!("{name}: effective events"), &detail);
        let plain = ledger.generate(&card(&[common, shower, &terms])?, 200_000)?;
        counts.push([partons(central)?, partons(plain.central())?]);
    }
    for (name, &[matched, plain]) in ["usual", "soft"].into_iter().zip(&counts) {
        ledger.within(&format!("{name}: partons, against unmatched"), matched, plain, PARTONS);
    }
    // Hard terms add partons that any matching must take back. The qq̄ antenna makes the first
    // branching and no other, and with its usual terms it is the matrix element. So this unmatched
    // shower is what tree = 1 must give, and it has 5% fewer partons than the hard one.
    let hard = finite_terms(HARD);
    let mut count = |change| {
        partons(ledger.generate(&card(&[common, shower, &hard, change])?, 200_000)?.central())
    };
    let (exact_first, matched_first) = (count("antenna.qq.c00=0")?, count("matching.tree=1")?);
    let what = |tree| format!("hard: partons at tree={tree}, against an exact first antenna");
    ledger.agree(&what(1), matched_first, exact_first, Size::Relative(0.02));
    ledger.within(&what(2), counts[2][0], exact_first, PARTONS);

    let [usual, soft, hard] = shares[..] else { unreachable!() };
    let (value, error) =
        ((hard.value - soft.value) / usual.value, hard.error.hypot(soft.error) / usual.value);
    let (what, width) = ("y34 > 0.01: (hard − soft)/usual", Estimate { value, error });
    ledger.within(what, width, exact(0.0), Size::Absolute(0.1));
    Ok(())
}

/// The total with the one-loop term, and variations against direct runs.
fn weights(ledger: &mut Ledger, shower: &str) -> Result<()> {
    println!("\nH → gg with matching.tree=2, the one-loop term and {shower}: weights");
    let common = "matching.method=unitary matching.tree=2 matching.loop=true cutoff.q=3 \
                  shower.split_flavours=3";
    let changes = ["antenna.gg.c00=10", "coupling.alpha_s=0.125"];
    let varied = format!("variations.hard.{} variations.strong.{}", changes[0], changes[1]);
    let weighted = ledger.generate(&card(&[common, shower, &varied])?, 100_000)?;
    let alpha_s = Coupling::new(Running::OneLoop, 0.118)?.at(120.0 * 120.0);
    let total = 1.0 + 2.0 * alpha_s / TAU * (95.0 / 4.0 - 7.0 * 3.0 / 6.0);
    ledger.agree(
        "the total",
        weighted.central().cross_section(),
        exact(total),
        Size::Relative(0.01),
    );
    for (name, change) in ["hard", "strong"].into_iter().zip(changes) {
        let direct = ledger.generate(&card(&[common, shower, change])?, 100_000)?;
        let found = weighted.variation(name).context("a variation is missing")?;
        ledger.same_prediction(change, [found, direct.central()], wrong_weights(change))?;
    }
    Ok(())
}

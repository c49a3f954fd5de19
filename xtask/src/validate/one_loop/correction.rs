//! The loop, k and the tables of κ, without events.

use anyhow::{Context, Result};
use itertools::iproduct;
use matching::OneLoop;
use phasespace::Invariants;
use serde_json::Value;

use super::{estimate, list, mean, number};
use crate::loop_tables::{self, one_loop};
use crate::tools::in_parallel;
use crate::validate::comparison::Size;
use crate::validate::ledger::Ledger;

/// The estimates of k at each point.
const SEEDS: u64 = 10;
/// A fault in k that must be seen. It is less than the 2 of the events' weight.
const FAULT: Size = Size::Absolute(1.0);
/// The root mean square by which two tables may differ. Both have noise, and ours is interpolated.
const TABLE_TOLERANCE: f64 = 0.2;

pub(super) fn check(ledger: &mut Ledger, reference: &Value) -> Result<()> {
    let points = list(&reference["points"])?;
    the_loop(ledger, points)?;
    k(ledger, points)?;
    shipped_tables(ledger)?;
    reference_tables(ledger, &reference["kappa"])
}

fn point(entry: &Value) -> Result<Invariants> {
    Ok(Invariants::new(number(&entry["u"])?, number(&entry["v"])?))
}

fn the_loop(ledger: &mut Ledger, points: &[Value]) -> Result<()> {
    println!("\nthe loop of e⁺e⁻ → qq̄g");
    let one_loop = one_loop("global", "ariadne", 0.1)?;
    for entry in points {
        let point @ Invariants { u, v } = point(entry)?;
        for (name, found) in
            [("F", OneLoop::finite_part(point)), ("W", one_loop.subtracted_loop(point))]
        {
            let expected = number(&entry[name])?;
            let detail = format!("{found:.9} against {expected:.9}");
            ledger.record((found - expected).abs() < 1e-8, &format!("{name} at {u}, {v}"), &detail);
        }
    }
    Ok(())
}

fn k(ledger: &mut Ledger, points: &[Value]) -> Result<()> {
    println!("\nk, from the four-parton amplitudes and the matching's paths");
    let usual = loop_tables::shipped().map(|(kind, recoil)| (kind, recoil, 0.1));
    let settings = usual.chain(["global", "sector"].map(|kind| (kind, "ariadne", 0.02)));
    // The quick form keeps one point for each shower.
    let cases =
        ledger.settings("k", iproduct!(settings, points), |place| place % 16 == 0 && place < 20);
    for ((kind, recoil, cut), entry) in cases {
        let (one_loop, point) = (one_loop(kind, recoil, cut)?, point(entry)?);
        let first = SEEDS * ledger.next_run(0).1;
        let found = mean(&in_parallel(first..first + SEEDS, |seed| one_loop.k(point, seed as u32)));
        let known = if cut == 0.1 { &entry["k"][recoil] } else { &entry["k_ariadne_cut_0.02"] };
        let what = format!("{kind}, {recoil}, cut {cut}, at {}, {}", point.u, point.v);
        ledger.agree(&what, found, estimate(&known[kind])?, FAULT);
    }
    Ok(())
}

/// A change to the code moves nearly every node, so some of them are enough.
fn shipped_tables(ledger: &mut Ledger) -> Result<()> {
    println!("\nthe shipped tables of κ, against what `cargo xtask loop-tables` gives today");
    let stride = if ledger.is_quick { 149 } else { 7 };
    for (kind, recoil) in loop_tables::shipped() {
        let one_loop = one_loop(kind, recoil, 0.1)?;
        let shipped = one_loop.shipped().filter(|its| its.len() == one_loop.nodes());
        let shipped = shipped.with_context(|| format!("no whole table for {kind}, {recoil}"))?;
        let offs = in_parallel((3..shipped.len()).step_by(stride), |node| {
            (one_loop.kappa(node) - shipped[node]).abs()
        });
        // Another maths library may tip the rounding of the last digit.
        let passes = offs.iter().all(|&off| off < 1.5e-3);
        let largest = offs.iter().copied().fold(0.0, f64::max);
        let detail = format!("{} nodes, off by {largest:.3} at most", offs.len());
        ledger.record(passes, &format!("{kind}, {recoil}"), &detail);
    }
    Ok(())
}

fn reference_tables(ledger: &mut Ledger, tables: &Value) -> Result<()> {
    println!("\nthe interpolated tables of κ, at the nodes of the reference");
    let settings = [("global", 0.1), ("sector", 0.1), ("global", 0.02)];
    for (kind, cut) in ledger.settings("tables that are worked out", settings, |place| place < 2) {
        let one_loop = one_loop(kind, "ariadne", cut)?;
        let kappa = one_loop
            .shipped()
            .unwrap_or_else(|| in_parallel(0..one_loop.nodes(), |node| one_loop.kappa(node)));
        let mut squares = Vec::new();
        for (height, row) in
            list(&tables["H"])?.iter().zip(list(&tables[format!("{kind}_cut_{cut}")])?)
        {
            for (t, expected) in list(&tables["t"])?.iter().zip(list(row)?) {
                let (height, t) = (number(height)?, number(t)?);
                let [u, v] = [t, -t].map(|t| 0.5 * (t * height).exp() / height.cosh());
                let found = one_loop.interpolate(&kappa, Invariants::new(u, v));
                squares
                    .push((found.context("the table is not whole")? - number(expected)?).powi(2));
            }
        }
        let spread = mean(&squares).value.sqrt();
        let detail =
            format!("{} nodes, off by {spread:.3} of {TABLE_TOLERANCE} allowed", squares.len());
        ledger.record(spread < TABLE_TOLERANCE, &format!("{kind}, cut {cut}"), &detail);
    }
    Ok(())
}

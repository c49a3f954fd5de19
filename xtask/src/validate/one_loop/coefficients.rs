//! The B of (1/σ) ∫ O dσ = A a + B a², from generated events, with a = αs/(2π).
//!
//! Events are made at a moderate coupling, and carry the exact weights of two tiny ones, a₁ and 2a₁.
//! Their results O₁ and O₂ give B = (O₂/2 − O₁)/a₁² and A = O₁/a₁ − a₁B without extrapolation.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use generator::EventStream;
use itertools::Itertools;
use observables::{Analyser, Estimate, Measurement, Observable};
use serde_json::{Value, json};

use super::{estimate, list, mean, number};
use crate::tools;
use crate::tools::in_parallel;
use crate::validate::comparison::{Size, exact};
use crate::validate::ledger::Ledger;

const CARD: &str = "process.kind=ee-qq matching.method=unitary matching.tree=2 matching.loop=true \
    coupling.loops=0 coupling.alpha_s=0.04";
const CORRECTED: &str = "matching.loop_partons=1";
const WEAK: f64 = 1e-6;
/// The independent batches of events whose spread gives the errors.
const BATCHES: u64 = 64;
/// Seeing this fault takes an error below 3%.
const FAULT: Size = Size::Relative(0.15);

/// A mean over the events.
struct Quantity {
    name: &'static str,
    observable: Observable,
    /// Its observable in the reference.
    key: &'static str,
    function: Function,
}

#[derive(Clone, Copy)]
enum Function {
    Moment(i32),
    Bin(f64, f64),
}

const fn quantity(
    name: &'static str,
    observable: Observable,
    key: &'static str,
    function: Function,
) -> Quantity {
    Quantity { name, observable, key, function }
}

const QUANTITIES: [Quantity; 8] = {
    use Function::{Bin, Moment};
    use Observable::{CParameter, HeavyJetMass, Log10Y23, OneMinusThrust, TotalBroadening};
    [
        quantity("⟨1 − T⟩", OneMinusThrust, "one_minus_thrust", Moment(1)),
        quantity("⟨C⟩", CParameter, "c_parameter", Moment(1)),
        quantity("0.06 < 1 − T < 0.1", OneMinusThrust, "one_minus_thrust", Bin(0.06, 0.1)),
        quantity("y23 > 0.01", Log10Y23, "y23", Bin(0.01, 1.0)),
        quantity("⟨(1 − T)²⟩", OneMinusThrust, "one_minus_thrust", Moment(2)),
        quantity("⟨M_H²/s⟩", HeavyJetMass, "heavy_jet_mass", Moment(1)),
        quantity("⟨B_T⟩", TotalBroadening, "total_broadening", Moment(1)),
        quantity("0.2 < C < 0.32", CParameter, "c_parameter", Bin(0.2, 0.32)),
    ]
};
/// The first of them are also tried without the correction, and under a change of scale.
const MAIN: usize = 4;

impl Quantity {
    fn value(&self, measurement: &Measurement) -> f64 {
        let Some(value) = measurement.value(self.observable) else { return 0.0 };
        let value =
            if self.observable == Observable::Log10Y23 { 10_f64.powf(value) } else { value };
        match self.function {
            Function::Moment(power) => value.powi(power),
            Function::Bin(low, high) => f64::from((low..high).contains(&value)),
        }
    }

    fn entry<'a>(&self, reference: &'a Value) -> Result<&'a Value> {
        let (field, wanted) = match self.function {
            Function::Moment(power) => ("moment", json!(power)),
            Function::Bin(low, high) => ("bin", json!([low, high])),
        };
        let mut entries = list(&reference["coefficients"])?.iter();
        let found = entries.find(|its| its["observable"] == self.key && its[field] == wanted);
        found.with_context(|| format!("the reference lacks {}", self.name))
    }
}

/// A and B of one batch: for each coupling, and in it for each quantity.
type Series = Vec<[[f64; 2]; QUANTITIES.len()]>;

pub(super) fn check(ledger: &mut Ledger, reference: &Value) -> Result<()> {
    for kind in ledger.settings("B", ["global", "sector"], |place| place == 0) {
        second_order(ledger, reference, kind)?;
        scale_variation(ledger, kind)?;
    }
    Ok(())
}

fn second_order(ledger: &mut Ledger, reference: &Value, kind: &str) -> Result<()> {
    println!("\nB of the {kind} shower, with the correction and without");
    let shower = format!("shower.kind={kind}");
    let events = if ledger.is_quick { 4_000_000 } else { 28_000_000 };
    let corrected = generate(ledger, &[&shower, CORRECTED], &[""], events)?;
    let plain = generate(ledger, &[&shower], &[""], 2_500_000)?;
    for (place, quantity) in QUANTITIES.iter().enumerate() {
        let entry = quantity.entry(reference)?;
        let (a, expected) =
            (number(&entry["A_with_cutoff"])?, estimate(&entry[kind]["corrected"])?);
        let b = |batches: &[Series]| at_first_order(a, batches.iter().map(|it| it[0][place]));
        ledger.agree(quantity.name, b(&corrected), expected, FAULT);
        if place < MAIN {
            let what = format!("{} without it", quantity.name);
            ledger.differ(&what, &[(b(&plain), expected)], FAULT);
        }
    }
    Ok(())
}

/// A running coupling at 2p⊥ in place of p⊥/2 lowers B by β ln 16 times A, unless the correction
/// makes up for that. The weights share their events, so few are needed.
fn scale_variation(ledger: &mut Ledger, kind: &str) -> Result<()> {
    println!("\nthe change in B of the {kind} shower from μ = p⊥/2 to 2p⊥, over β A ln 16");
    let couplings = [
        "coupling.loops=2 coupling.cmw=true coupling.factor=0.25",
        "coupling.loops=2 coupling.cmw=true coupling.factor=1",
    ];
    let shower = format!("shower.kind={kind}");
    let corrected = generate(ledger, &[&shower, CORRECTED], &couplings, 64_000)?;
    let plain = generate(ledger, &[&shower], &couplings, 64_000)?;
    for (place, quantity) in QUANTITIES[..MAIN].iter().enumerate() {
        let change = |batches: &[Series]| {
            let a = mean(&batches.iter().map(|batch| batch[0][place][0]).collect_vec()).value;
            let line = |batch: &Series| {
                let ([own_a, low], [_, high]) = (batch[0][place], batch[1][place]);
                [own_a, (high - low) / (23.0 / 6.0 * 16_f64.ln() * a)]
            };
            at_first_order(a, batches.iter().map(line))
        };
        ledger.within(quantity.name, change(&corrected), exact(0.0), Size::Absolute(1e-3));
        // Fewer flavours run below the bottom threshold, which adds a little.
        let what = format!("{} without it", quantity.name);
        ledger.within(&what, change(&plain), exact(-1.0), Size::Absolute(0.1));
    }
    Ok(())
}

/// The batches of a card with two weak weights for each of these `couplings`.
fn generate(
    ledger: &mut Ledger,
    settings: &[&str],
    couplings: &[&str],
    events: u64,
) -> Result<Vec<Series>> {
    let mut weights = Vec::new();
    for (name, (keys, alpha_s)) in
        couplings.iter().cartesian_product([WEAK, 2.0 * WEAK]).enumerate()
    {
        weights.push(format!("variations.w{name}.coupling.alpha_s={alpha_s:e}"));
        weights.extend(keys.split_whitespace().map(|key| format!("variations.w{name}.{key}")));
    }
    let card = tools::card(&[CARD, &settings.join(" "), &weights.join(" ")])?;
    // Each stream starts with a pilot run, so there are only enough to keep a few cores busy.
    let streams = if ledger.is_quick { 1 } else { 4 };
    let runs = (0..streams).map(|_| ledger.next_run(events / BATCHES)).collect_vec();
    let batches = in_parallel(runs.into_iter(), |(events, seed)| {
        let mut stream = EventStream::new(&card, &tools::options(u64::MAX, seed))?;
        (0..BATCHES / streams).map(|_| batch(&mut stream, events)).collect::<Result<Vec<_>>>()
    });
    batches.into_iter().flatten_ok().collect()
}

fn batch(stream: &mut EventStream, events: u64) -> Result<Series> {
    let observables = QUANTITIES.iter().map(|quantity| quantity.observable).unique().collect_vec();
    let mut analyser = Analyser::new(&observables);
    let mut sums = vec![(0.0, [0.0; QUANTITIES.len()]); stream.weight_names().len()];
    for _ in 0..events {
        let event = stream.next_event()?.context("the events have ended")?;
        // Two partons add nothing, and five or more only at the third order.
        let measurement =
            matches!(event.final_state().count(), 3 | 4).then(|| analyser.measure(event));
        for ((total, sums), weight) in sums.iter_mut().zip(&event.named_weights) {
            *total += weight;
            for (sum, quantity) in sums.iter_mut().zip(&QUANTITIES) {
                *sum += measurement.as_ref().map_or(0.0, |its| weight * quantity.value(its));
            }
        }
    }
    let a = WEAK / TAU;
    let series = |pair: &[(f64, [f64; QUANTITIES.len()])]| {
        std::array::from_fn(|place| {
            let [first, second] = [0, 1].map(|weight| pair[weight].1[place] / pair[weight].0);
            let b = (0.5 * second - first) / (a * a);
            [first / a - a * b, b]
        })
    };
    Ok(sums.chunks(2).map(series).collect())
}

/// B at the exact A, from a straight line through the batches' A and B, whose noise is largely shared.
fn at_first_order(exact_a: f64, batches: impl Iterator<Item = [f64; 2]>) -> Estimate {
    let (a, b): (Vec<f64>, Vec<f64>) = batches.map(|[a, b]| (a - exact_a, b)).unzip();
    let (centre, count) = (mean(&a).value, a.len() as f64);
    let spread: f64 = a.iter().map(|a| (a - centre).powi(2)).sum();
    let slope = a.iter().zip(&b).map(|(a, b)| (a - centre) * b).sum::<f64>() / spread;
    let Estimate { value, error } =
        mean(&a.iter().zip(&b).map(|(a, b)| b - slope * a).collect_vec());
    // The slope has an error too.
    let widening = (count - 1.0) / (count - 2.0) * (1.0 + count * centre * centre / spread);
    Estimate { value, error: error * widening.sqrt() }
}

//! The shower's expansion in αs against fixed-order formulas.
//!
//! At a coupling weak enough to have no Sudakov suppression, hardly an event would branch. So events
//! are generated at a moderate fixed coupling, and carry the exact weight of a tiny one.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};
use generator::{EventStream, Results};
use kinematics::{Event, Particle};
use observables::{Analyser, Estimate, Observable, Weights};
use serde_json::Value;

use super::comparison::{COLOUR_FACTOR, Size, exact};
use super::ledger::Ledger;
use super::numerics::midpoints;
use crate::tools;

pub(super) const WEAK: f64 = 1e-8;
pub(super) const WEAK_WEIGHT: &str = "coupling.loops=0 variations.weak.coupling.alpha_s=1e-8";

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    event_shapes(ledger)?;
    splittings(ledger)?;
    dead_cone(ledger)
}

/// The rate of some jets at a cut, over the `born` cross section and over (αs/2π)^(jets − 2).
pub(super) fn jet_coefficient(
    results: &Results,
    born: f64,
    jets: usize,
    y_cut: f64,
) -> Result<Estimate> {
    let weak = results.variation("weak").context("no weak weight")?;
    let rates = weak.jet_rates().context("no jet rates")?;
    let weights = rates.with_jets(jets)
        [rates.y_cuts().iter().position(|&cut| cut == y_cut).context("no such cut")?];
    Ok(coefficient(&weights, jets, born * weak.weights().entries() as f64))
}

/// The same from the weights of those events, and the weight that as many Born events would have.
pub(super) fn coefficient(weights: &Weights, jets: usize, born_weight: f64) -> Estimate {
    let unit = born_weight * (WEAK / TAU).powf(jets as f64 - 2.0);
    Estimate { value: weights.sumw() / unit, error: weights.sumw2().sqrt() / unit }
}

/// The same from `jet-rates.json`, for its process at this place.
pub(super) fn reference_coefficient(process: usize, jets: usize, y_cut: f64) -> Result<Estimate> {
    let reference: Value = serde_json::from_str(include_str!("../../reference/jet-rates.json"))?;
    let rates = reference["processes"][process]["rates"].as_array().into_iter().flatten();
    let found = rates.filter(|rate| rate["n"] == jets && rate["ycut"] == y_cut).find_map(|rate| {
        Some(Estimate { value: rate["coefficient"].as_f64()?, error: rate["error"].as_f64()? })
    });
    found.context("no such reference rate")
}

/// The means of some functions of the three-parton events, in units of αs/(2π).
fn first_order<const N: usize>(
    ledger: &mut Ledger,
    settings: &str,
    mut functions: impl FnMut(&Event, [&Particle; 3]) -> [f64; N],
) -> Result<[Estimate; N]> {
    let (events, seed) = ledger.next_run(8_000_000);
    let mut stream =
        EventStream::new(&tools::card(&[WEAK_WEIGHT, settings])?, &tools::options(events, seed))?;
    let mut sums = [Weights::default(); N];
    while let Some(event) = stream.next_event()? {
        let values = match &event.particles[..] {
            [_, _, _, a, b, c] => functions(event, [a, b, c]),
            _ => [0.0; N],
        };
        for (sum, value) in sums.iter_mut().zip(values) {
            sum.fill(value * event.named_weights[0] / event.weight * TAU / WEAK);
        }
    }
    Ok(sums.map(|sum| sum.mean()))
}

fn event_shapes(ledger: &mut Ledger) -> Result<()> {
    let expected = [("1 − T", 2.103_47), ("C", 8.637_89), ("B_T", 4.067_87), ("y23", 0.894_22)];
    let shapes = [
        Observable::OneMinusThrust,
        Observable::CParameter,
        Observable::TotalBroadening,
        Observable::Log10Y23,
    ];
    let mut analyser = Analyser::new(&shapes);
    for ordering in ["pt", "mass"] {
        println!("\nleading-order means in e⁺e⁻, with {ordering} ordering");
        let settings = format!(
            "process.kind=ee-qq coupling.alpha_s=0.004 cutoff.q=0.001 shower.ordering={ordering}"
        );
        let means = first_order(ledger, &settings, |event, _| {
            let measurement = analyser.measure(event);
            let [thrust, c, broadening, log_y] =
                shapes.map(|shape| measurement.value(shape).unwrap_or(f64::NAN));
            [thrust, c, broadening, 10f64.powf(log_y)]
        })?;
        for (mean, (name, expected)) in means.into_iter().zip(expected) {
            ledger.agree(name, mean, exact(expected), Size::Relative(COLOUR_FACTOR));
        }
    }
    Ok(())
}

fn integrate(low: f64, high: f64, function: impl Fn(f64) -> f64) -> f64 {
    midpoints(low, high, 4000).map(|(at, width)| width * function(at)).sum()
}

fn splittings(ledger: &mut Ledger) -> Result<()> {
    println!("\nsplittings in H → gg, against the integral of their antenna");
    let settings = "shower.split_flavours=5 masses.charm=1.5 masses.bottom=4.8 coupling.alpha_s=0.03 cutoff.q=2";
    let flavours = [(1, 0.0), (4, 1.5), (5, 4.8)];
    let counts = first_order(ledger, settings, |_, partons| {
        flavours.map(|(pdg, _)| f64::from(partons.iter().any(|parton| parton.flavour.pdg() == pdg)))
    })?;
    for (count, (_, mass)) in counts.into_iter().zip(flavours) {
        let (cutoff, m2) = ((2.0_f64 / 120.0).powi(2), (mass / 120.0_f64).powi(2));
        let integral = integrate((cutoff / 4.0).ln(), 0.0, |log_u| {
            // The quarks share 1 − y in a range that their velocity in the pair's frame sets.
            let (u, y) = (log_u.exp(), log_u.exp() + 2.0 * m2);
            let velocity = (1.0 - 4.0 * m2 / y).max(0.0).sqrt();
            let [low, high] = [-velocity, velocity].map(|offset| 0.5 * (1.0 - y) * (1.0 + offset));
            let low = low.max(cutoff / (4.0 * u));
            u * integrate(low, high.max(low), |v| {
                (v * v + (1.0 - y - v).powi(2) + 2.0 * m2 / y) / (2.0 * y)
            })
        });
        // Two gluons split in two antennae each.
        ledger.agree(
            &format!("quarks of {mass} GeV"),
            count,
            exact(4.0 * integral * TAU / (4.0 * PI)),
            Size::Relative(COLOUR_FACTOR),
        );
    }
    Ok(())
}

/// Gluons against x = θ/θ₀, where θ is their angle to the b quark and θ₀ its mass over its energy.
fn dead_cone(ledger: &mut Ledger) -> Result<()> {
    const EDGES: [f64; 7] = [0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
    const FRACTIONS: std::ops::Range<f64> = 0.5..0.95;
    println!("\nthe dead cone of b quarks at 10 TeV, against the quasi-collinear formula");
    let settings = "process.kind=ee-qq process.energy=1e4 process.flavours=[5] masses.bottom=4.8 coupling.alpha_s=0.015 cutoff.q=0.2";
    let found: [Estimate; 6] = first_order(ledger, settings, |_, [quark, gluon, antiquark]| {
        let mut bins = [0.0; 6];
        for b in [quark.momentum, antiquark.momentum] {
            let angle = (b.spatial_dot(gluon.momentum) / (b.spatial_norm() * gluon.momentum.e))
                .min(1.0)
                .acos();
            let bin = EDGES
                .windows(2)
                .position(|edges| (edges[0]..edges[1]).contains(&(angle * b.e / 4.8)));
            if let Some(bin) = bin.filter(|_| FRACTIONS.contains(&(b.e / (b.e + gluon.momentum.e))))
            {
                bins[bin] += 0.5;
            }
        }
        bins
    })?;
    for (found, edges) in found.into_iter().zip(EDGES.windows(2)) {
        let [inner, outer] = [edges[0], edges[1]].map(|x| 1.0 + x * x);
        let over_z = |kernel: &dyn Fn(f64) -> f64| {
            4.0 / 3.0 * integrate(FRACTIONS.start, FRACTIONS.end, |z| kernel(z) / (1.0 - z))
        };
        let mass_term = over_z(&|z| 2.0 * z * (1.0 / inner - 1.0 / outer));
        let expected = over_z(&|z| (1.0 + z * z) * (outer / inner).ln()) - mass_term;
        // Inside the cone the fault is a missing mass term, which hardly matters far outside it.
        let fault = Size::Absolute(mass_term.max(COLOUR_FACTOR * expected));
        let what = format!("θ/θ₀ from {} to {}", edges[0], edges[1]);
        ledger.agree(&what, found, exact(expected), fault);
    }
    Ok(())
}

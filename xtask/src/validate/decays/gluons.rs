//! The first gluon of a two-body decay, against its matrix element.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use antenna::{Coupling, Decay, Running};
use anyhow::Result;
use kinematics::{Event, FourMomentum};
use observables::{Estimate, Weights};
use phasespace::Invariants;
use serde::Deserialize;

use super::events::{self, HIGGS, Species, light};
use super::{settings, shower_each, table};
use crate::validate::comparison::{Size, exact};
use crate::validate::ledger::Ledger;

const WEAK: f64 = 1e-8;
/// A comparison that would see this fault has errors under 2%.
const FAULT: Size = Size::Relative(0.09);
/// The cases that have PDG codes: those of the mother and the daughters.
const CODES: [(&str, [i32; 3]); 9] = [
    ("tt", [6, 5, 24]),
    ("t-bH+", [6, 5, 37]),
    ("z-bb", [23, 5, -5]),
    ("w-cb", [24, 4, -5]),
    ("z-tt", [23, 6, -6]),
    ("photon-tt", [22, 6, -6]),
    ("h-bb", [25, 5, -5]),
    ("h-tt", [35, 6, -6]),
    ("a-tt", [36, 6, -6]),
];

#[derive(Deserialize)]
struct Case {
    is_top: bool,
    spin: u8,
    eta: f64,
    masses: [f64; 3],
    points: Vec<[f64; 3]>,
    /// The least energy fraction and angle of the gluon, and its probability over αs.
    rates: Vec<[f64; 3]>,
}

pub(in crate::validate) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\nthe first gluon of a decay");
    let cases: BTreeMap<String, Case> = table("gluons")?;
    for (name, case) in &cases {
        let miss = case
            .points
            .iter()
            .map(|&[u, v, f]| (case.value(Invariants::new(u, v)) / f - 1.0).abs());
        let miss = miss.fold(0.0, f64::max);
        ledger.record(
            miss < 1e-8,
            &format!("{name}: f against Dirac traces"),
            &format!("off by {miss:.1e}"),
        );
    }
    for (name, codes) in CODES {
        let case = &cases[name];
        let species = [0, 1, 2].map(|place| (codes[place], case.masses[place]));
        let others: &[&str] = match name {
            "h-bb" => &["shower.kind=sector", "shower.ordering=mass antenna.qq.c00=4"],
            "tt" => &["antenna.rf.c00=4"],
            _ => &[],
        };
        for keys in [""].iter().chain(others) {
            compare(ledger, &format!("{name} {keys}"), species, keys, &case.rates)?;
        }
        if matches!(name, "tt" | "h-bb") {
            let found = rates(ledger, species, "matching.decays=false", &case.rates)?;
            ledger.differ(
                &format!("{name}, unmatched: hard rate"),
                &[(found[1], exact(case.rates[1][2]))],
                FAULT,
            );
        }
    }
    let of_gluons = massless_rates(three_gluons);
    for keys in ["antenna.gg.c00=0", "shower.kind=sector antenna.gg.c00=9", "shower.kind=nll"] {
        let species = [(25, HIGGS), light(21), light(21)];
        compare(ledger, &format!("h-gg {keys}"), species, keys, &of_gluons)?;
    }
    let (species, keys) = ([(25, HIGGS), light(3), light(-3)], "shower.kind=nll");
    compare(ledger, &format!("h-ss {keys}"), species, keys, &massless_rates(quarks_and_gluon))?;
    helicities(ledger)
}

impl Case {
    fn value(&self, point: Invariants) -> f64 {
        let Self { eta, masses: [mother, a, b], .. } = *self;
        match (self.is_top, self.spin) {
            (true, 0) => {
                Decay::TopToScalar.value(point, mother * mother + a * a - b * b, [mother, a])
            }
            (true, _) => {
                Decay::TopToVector.value(point, mother * mother + a * a - b * b, [mother, a])
            }
            (false, 0) => {
                Decay::Scalar { eta }.value(point, mother * mother - a * a - b * b, [a, b])
            }
            (false, _) => {
                Decay::Vector { eta }.value(point, mother * mother - a * a - b * b, [a, b])
            }
        }
    }
}

fn compare(
    ledger: &mut Ledger,
    what: &str,
    species: [Species; 3],
    keys: &str,
    expected: &[[f64; 3]],
) -> Result<()> {
    let found = rates(ledger, species, keys, expected)?;
    for ((found, expected), kind) in found.into_iter().zip(expected).zip(["soft", "hard"]) {
        ledger.agree(&format!("{}: {kind} rate", what.trim()), found, exact(expected[2]), FAULT);
    }
    Ok(())
}

/// The probabilities over αs, as αs → 0, of a gluon that passes each of some cuts.
fn rates(
    ledger: &mut Ledger,
    [mother, a, b]: [Species; 3],
    keys: &str,
    cuts: &[[f64; 3]],
) -> Result<Vec<Estimate>> {
    // Events are made with a coupling at which gluons are common, and get weights for a tiny one.
    let (alpha_s, cutoff) = ((0.2 / cuts[0][2]).min(0.5), 0.004 * mother.1);
    let mut settings = settings(&format!(
        "coupling.loops=0 coupling.alpha_s={alpha_s} cutoff.q={cutoff} shower.split_flavours=0 {keys}"
    ))?;
    let mut weak = settings.radiation;
    weak.coupling = Coupling::new(Running::Fixed, WEAK)?;
    (settings.variations, settings.max_branchings) = (vec![weak], Some(1));
    let mut sums = vec![Weights::default(); cuts.len()];
    let make = |rng: &mut _| events::two_body(mother, [a, b], rng);
    shower_each(settings, make, ledger.next_run(1_500_000), |_, event, factors| {
        let gluon = softest_gluon(event);
        for (sum, &[x, angle, _]) in sums.iter_mut().zip(cuts) {
            let passes =
                gluon.is_some_and(|(energy, least)| 2.0 * energy > x * mother.1 && least > angle);
            sum.fill(f64::from(passes) * event.weight * factors[0] / WEAK);
        }
    })?;
    Ok(sums.iter().map(Weights::mean).collect())
}

fn cosine(p: FourMomentum, q: FourMomentum) -> f64 {
    p.spatial_dot(q) / (p.spatial_norm() * q.spatial_norm())
}

/// The energy of the softest gluon of a decay that has branched, and its least angle to another parton.
fn softest_gluon(event: &Event) -> Option<(f64, f64)> {
    let daughters = event.final_state().filter(|_| event.particles.len() > 5);
    let gluons = daughters.clone().filter(|it| it.flavour.is_gluon()).map(|it| it.momentum);
    let gluon = gluons.min_by(|a, b| a.e.total_cmp(&b.e))?;
    let others = daughters.filter(|it| it.flavour.is_parton() && it.momentum != gluon);
    Some((gluon.e, others.map(|it| cosine(it.momentum, gluon)).fold(-1.0, f64::max).acos()))
}

/// C f of H → ggg for both antennae, where the gluon between the two others is the softest.
fn three_gluons(u: f64, v: f64, w: f64) -> f64 {
    f64::from(w > u.max(v)) * 6.0 * (1.0 + u.powi(4) + v.powi(4) + w.powi(4)) / (u * v * w)
}

/// C f of H → qq̄g.
fn quarks_and_gluon(u: f64, v: f64, w: f64) -> f64 {
    8.0 / 3.0 * (1.0 + w * w) / (u * v)
}

/// The cuts and rates of a [`Case`] without masses, by a quadrature over the energy fractions.
fn massless_rates(function: fn(f64, f64, f64) -> f64) -> [[f64; 3]; 2] {
    const NODES: u32 = 2000;
    let node = |step: u32| (f64::from(step) + 0.5) / f64::from(NODES);
    [[0.1, 0.3], [0.4, 0.8]].map(|[least_x, least_angle]| {
        let mut sum = 0.0;
        for (first, second) in itertools::iproduct!(0..NODES, 0..NODES) {
            let x = least_x + (1.0 - least_x) * node(first);
            let [u, v, w] = [x * node(second), x * (1.0 - node(second)), 1.0 - x];
            let angle = |y: f64, other: f64| (1.0 - 2.0 * y / (x * other)).acos();
            if angle(u, 1.0 - v).min(angle(v, 1.0 - u)) > least_angle {
                sum += x * function(u, v, w);
            }
        }
        [least_x, least_angle, sum / (4.0 * PI) * (1.0 - least_x) / f64::from(NODES).powi(2)]
    })
}

/// The fractions of W bosons from tops that have the helicities +, − and 0 must stay as they are.
fn helicities(ledger: &mut Ledger) -> Result<()> {
    let fractions = |event: &Event| {
        let line =
            |pdg| event.particles.iter().find(|it| it.flavour.pdg() == pdg).map(|it| it.momentum);
        let [top, w, muon] = [6, 24, -13].map(|pdg| line(pdg).unwrap_or_default());
        let c = -cosine(top.boost_to_rest_frame(w), muon.boost_to_rest_frame(w));
        // The moments that project on each helicity.
        [2.5 * c * c + c - 0.5, 2.5 * c * c - c - 0.5, 2.0 - 5.0 * c * c]
    };
    let (mut born, mut shifts) = ([Weights::default(); 3], [Weights::default(); 3]);
    shower_each(
        settings("masses.bottom=4.8")?,
        events::tops,
        ledger.next_run(200_000),
        |hard, event, _| {
            for (helicity, (before, after)) in
                fractions(hard).into_iter().zip(fractions(event)).enumerate()
            {
                born[helicity].fill(before);
                shifts[helicity].fill(after - before);
            }
        },
    )?;
    for (helicity, name) in ["+", "−", "0"].into_iter().enumerate() {
        let what = format!("W of helicity {name}, from {:.3}: shift", born[helicity].mean().value);
        ledger.within(&what, shifts[helicity].mean(), exact(0.0), Size::Absolute(0.002));
    }
    Ok(())
}

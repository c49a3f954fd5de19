//! The boson's p⊥ as αs → 0, against a quadrature of the matrix elements with one jet.
//!
//! The densities are made the same at every scale, so that no choice of scale enters either side.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result};
use generator::{Card, EventStream};
use kinematics::{Event, Flavour};
use matching::Electroweak;
use observables::{Histogram, Weights};
use pdf::Pdf;

use super::comparison::{COLOUR_FACTOR, Size, exact};
use super::ledger::Ledger;
use super::numerics::midpoints;
use crate::tools;

const ENERGY: f64 = 13_000.0;
const WEAK: f64 = 1e-8;
const CHANNELS: [&str; 3] = ["qq̄", "qg", "gg"];
/// Muons that forget the polarisation have A₀ = 2/3, and those that ignore the recoil have 0. Every
/// range of p⊥ is at least this far from one of the two.
const WRONG_POLARISATION: Size = Size::Absolute(0.4);

#[derive(Clone, Copy, PartialEq)]
enum Boson {
    Z,
    W,
    Higgs,
}

impl Boson {
    /// The strength with which a quark and an antiquark of these flavours make it.
    fn strength(self, quark: i32, antiquark: i32) -> f64 {
        let mixing: f64 = match (self, quark.min(antiquark), quark.max(antiquark)) {
            (Self::Z, ..) if quark == antiquark => {
                return Electroweak::default()
                    .drell_yan(Flavour::from_pdg(quark), self.mass().powi(2))
                    .iter()
                    .sum();
            }
            (Self::Higgs, ..) => f64::from(quark == antiquark),
            (Self::W, 1, 2) | (Self::W, 3, 4) => 0.974,
            (Self::W, 2, 3) | (Self::W, 1, 4) => 0.225,
            _ => 0.0,
        };
        mixing * mixing
    }

    /// The W is taken off its shell, at the mass of the Z.
    fn mass(self) -> f64 {
        if self == Self::Higgs { 125.0 } else { 91.2 }
    }
}

/// The shower alone, at small p⊥. Its qg channel falls short by a power of p⊥/m, which is 2% at 3 GeV.
/// That this is all in the antenna function shows in the corrected branching, which has no such gap.
pub(super) fn check_shower(ledger: &mut Ledger) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let set = frozen_set(folder.path())?;
    compare(ledger, (&set, "global"), Boson::Z, 0, 0.03, &[0.1, 0.2, 0.4])?;
    compare(ledger, (&set, "global"), Boson::Z, 1, 0.03, &[1.0, 2.0, 4.0])
}

/// The corrected first branching of a kind of shower, everywhere.
pub(super) fn check_matched(ledger: &mut Ledger, shower: &str) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let set = frozen_set(folder.path())?;
    for boson in [Boson::Z, Boson::Higgs, Boson::W] {
        compare(ledger, (&set, shower), boson, 1, 0.06, &[10.0, 50.0, 100.0])?;
        compare(ledger, (&set, shower), boson, 1, 0.5, &[100.0, 300.0, 3000.0])?;
    }
    Ok(())
}

/// Writes the built-in set at 100 GeV as one that does not evolve, and gives its path.
fn frozen_set(folder: &Path) -> Result<String> {
    let (source, folder) = (Pdf::les_houches(), folder.join("frozen"));
    let xs: Vec<f64> = (0..200)
        .map(|knot| 1.0 / (1.0 + (16.0 - 0.11 * f64::from(knot)).exp()))
        .chain([1.0])
        .collect();
    let pdgs = [-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 21];
    let line = |words: Vec<String>| words.join(" ");
    let mut grid = String::from("Format: lhagrid1\n---\n");
    writeln!(
        grid,
        "{}\n0.05 10 1000 1e5\n{}",
        line(xs.iter().map(f64::to_string).collect()),
        line(pdgs.map(|pdg| pdg.to_string()).into())
    )?;
    for &x in &xs {
        let row =
            line(pdgs.map(|pdg| source.xf(Flavour::from_pdg(pdg), x, 100.0).to_string()).into());
        grid += &format!("{row}\n").repeat(4);
    }
    std::fs::create_dir(&folder)?;
    std::fs::write(
        folder.join("frozen.info"),
        "Format: lhagrid1\nNumMembers: 1\nParticle: 2212\n",
    )?;
    std::fs::write(folder.join("frozen_0000.dat"), grid + "---\n")?;
    Ok(folder.to_string_lossy().into())
}

/// Compares each channel between some `edges` in p⊥, from events made with this coupling.
fn compare(
    ledger: &mut Ledger,
    (set, shower): (&str, &str),
    boson: Boson,
    tree: usize,
    alpha_s: f64,
    edges: &[f64; 3],
) -> Result<()> {
    let kind = ["pp-z", "pp-w", "pp-h"][boson as usize];
    println!(
        "\n{kind} with matching.tree = {tree}, over Born and in units of αs/(2π), against the matrix elements"
    );
    let text = format!(
        "process = {{ kind = '{kind}', mass_range = [91.19, 91.21], start = 'phase-space' }}
         pdf.set = {set:?}
         shower.kind = {shower:?}
         matching.tree = {tree}
         cutoff.q = {}
         coupling = {{ loops = 0, cmw = false, alpha_s = {alpha_s} }}
         variations.weak.coupling.alpha_s = {WEAK:e}",
        2.0 * edges[0]
    );
    let (events, seed) = ledger.next_run(2_000_000);
    let mut stream =
        EventStream::new(&Card::parse(&text, &[""; 0])?, &tools::options(events, seed))?;
    let born_couplings = if boson == Boson::Higgs { (WEAK / alpha_s).powi(2) } else { 1.0 };
    let (mut sums, mut polarisation) = ([[Weights::default(); 2]; 3], Histogram::new(0.0, 1.0, 1)?);
    while let Some(event) = stream.next_event()? {
        let weight = event.named_weights[0] / event.weight / born_couplings * TAU / WEAK;
        let has_one_jet =
            event.final_state().filter(|particle| particle.flavour.is_parton()).count() == 1;
        let pt = event.particles[2].momentum.px.hypot(event.particles[2].momentum.py);
        let gluons = event.particles[..2].iter().filter(|parton| parton.flavour.is_gluon()).count();
        for (channel, bins) in sums.iter_mut().enumerate() {
            for (sum, bin) in bins.iter_mut().zip(edges.windows(2)) {
                sum.fill(
                    weight
                        * f64::from(
                            has_one_jet && channel == gluons && (bin[0]..bin[1]).contains(&pt),
                        ),
                );
            }
        }
        if boson != Boson::Higgs && has_one_jet && gluons == 0 {
            polarisation.fill(excess_of_a0(event), weight);
        }
    }

    let pdf = Pdf::load(set, 0)?;
    for (bin, edges) in edges.windows(2).enumerate() {
        let expected = quadrature(&pdf, boson, [edges[0], edges[1]]);
        for channel in (0..3).filter(|&channel| expected[channel] > 0.0) {
            // The far tail and qq̄ → Hg are rare, and can only show that they are lost or doubled.
            let is_rare = edges[0] >= 300.0 || (boson, channel) == (Boson::Higgs, 0);
            let fault = Size::Relative(if is_rare { 1.0 } else { COLOUR_FACTOR });
            let what = format!("{}, p⊥ from {} to {} GeV", CHANNELS[channel], edges[0], edges[1]);
            ledger.agree(&what, sums[channel][bin].mean(), exact(expected[channel]), fault);
        }
    }
    if boson != Boson::Higgs && tree == 1 {
        ledger.agree(
            "qq̄, A₀ less p⊥²/(m² + p⊥²)",
            polarisation.mean().context("no event has a gluon")?,
            exact(0.0),
            WRONG_POLARISATION,
        );
    }
    Ok(())
}

/// In the Collins-Soper frame, 4 − 10 cos²θ averages to A₀, which for qq̄ is p⊥²/(m² + p⊥²).
fn excess_of_a0(event: &Event) -> f64 {
    let [minus, plus] = [3, 4].map(|line| event.particles[line].momentum);
    let pair = minus + plus;
    let (mass2, pt2) = (pair.mass_squared(), pair.px * pair.px + pair.py * pair.py);
    let cosine = 2.0 * (minus.pz * plus.e - minus.e * plus.pz) / (mass2 * (mass2 + pt2)).sqrt();
    4.0 - 10.0 * cosine * cosine - pt2 / (mass2 + pt2)
}

/// The cross section of each channel in a range of p⊥, over Born's and over αs/(2π).
fn quadrature(pdf: &Pdf, boson: Boson, [low, high]: [f64; 2]) -> [f64; 3] {
    let (mass, scale) = (boson.mass(), pdf.at_scale(5.0));
    let m2 = mass * mass;
    let pairs = itertools::iproduct!(1..=5, 1..=5)
        .map(|(q, anti)| (q as usize, anti as usize, boson.strength(q, anti)));
    let pairs: Vec<_> = pairs.filter(|(.., strength)| *strength > 0.0).collect();
    // The luminosities of qq̄, qg, gq and gg.
    let luminosities = |xs: [f64; 2]| {
        let [a, b] = xs.map(|x| scale.at(x.ln()).partons());
        let sum = |term: &dyn Fn(usize, usize) -> f64| {
            let both_ways = |&(q, anti, strength): &(usize, usize, f64)| {
                strength * (term(6 + q, 6 - anti) + term(6 - anti, 6 + q))
            };
            pairs.iter().map(both_ways).sum::<f64>()
        };
        [
            sum(&|q, anti| a[q] * b[anti]),
            sum(&|q, _| a[q] * b[6]),
            sum(&|q, _| a[6] * b[q]),
            a[6] * b[6],
        ]
    };
    let widest = (ENERGY / mass).ln();
    let at_born = |y: f64| {
        luminosities([y, -y].map(|y| mass / ENERGY * y.exp()))
            [if boson == Boson::Higgs { 3 } else { 0 }]
    };
    let born =
        midpoints(-widest, widest, 400).map(|(y, width)| width * at_born(y)).sum::<f64>() / m2;

    let mut sums = [0.0; 3];
    for (log_pt, pt_width) in midpoints(low.ln(), high.ln(), 60) {
        let (pt, reach) = (log_pt.exp(), ENERGY.ln() - log_pt);
        let mt = mass.hypot(pt);
        for ((y, y_width), (jet, jet_width)) in itertools::iproduct!(
            midpoints(-widest, widest, 60),
            midpoints(-reach, reach, 100).collect::<Vec<_>>()
        ) {
            let xs = [1.0, -1.0]
                .map(|side: f64| (mt * (side * y).exp() + pt * (side * jet).exp()) / ENERGY);
            let (s, t, u) = (
                xs[0] * xs[1] * ENERGY * ENERGY,
                -xs[0] * ENERGY * pt * (-jet).exp(),
                -xs[1] * ENERGY * pt * jet.exp(),
            );
            // dσ/dt, where the Born cross section is δ(s − m²). In qg, t is between the two quarks.
            let (annihilation, compton, fusion): (f64, &dyn Fn(f64, f64) -> f64, f64) = match boson
            {
                Boson::Z | Boson::W => (
                    4.0 / 3.0 * (t * t + u * u + 2.0 * m2 * s) / (t * u),
                    &|t, u| -0.5 * (s * s + u * u + 2.0 * m2 * t) / (s * u),
                    0.0,
                ),
                Boson::Higgs => (
                    32.0 / 9.0 * (t * t + u * u) / (s * m2),
                    &|t, u| -4.0 / 3.0 * (s * s + u * u) / (t * m2),
                    3.0 * (m2.powi(4) + s.powi(4) + t.powi(4) + u.powi(4)) / (s * t * u * m2),
                ),
            };
            let [qq, qg, gq, gg] = luminosities(xs);
            let terms = [qq * annihilation, qg * compton(t, u) + gq * compton(u, t), gg * fusion];
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += 2.0 * pt * pt * pt_width * y_width * jet_width * term / (s * s * born);
            }
        }
    }
    sums
}

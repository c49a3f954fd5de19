//! The planes of declusterings in whole showers.
//!
//! Each Cambridge jet is declustered along its harder branch, and only steps whose softer share is above
//! 0.1 count. Δψ₁₂ lies between the event's step of highest k_t and the highest on that step's softer
//! branch, and Δψ₁₁′ between the highest of each jet.

use antenna::{Coupling, Running};
use anyhow::{Result, ensure};
use kinematics::Parton;
use observables::Estimate;
use phasespace::{Cutoff, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::Settings;
use shower::probe::{Probe, Sight, Study};
use sudakov::resummation::Partons;

use super::super::cambridge::{Jet, cluster, cross};
use super::super::limit::coupling;
use super::super::series::Tally;
use super::super::variant::born;
use super::super::{record_limit, scan};
use super::correlation;
use crate::validate::ledger::Ledger;

const LAMBDA: f64 = -0.5;
/// Four-vectors do not resolve the angles within a jet much below e⁻³⁰, which sets the last.
const COUPLINGS: [f64; 3] = [0.5 / 14.0, 0.5 / 20.0, 0.5 / 30.0];
const EVENTS: u64 = 1_000_000;
/// For Δψ₁₂, and for Δψ₁₁′, which has a fifth of the events.
const ALLOWANCES: [f64; 2] = [0.04, 0.08];
const LEAST_SHARE: f64 = 0.1;
/// Softer gluons are not made, nor any from partons with less than the second part of a jet's energy.
/// They would be thousands, and are in no step that counts.
const SOFTEST: [f64; 2] = [0.04, 0.01];

#[derive(Clone, Copy, Default)]
struct Plane {
    normal: [f64; 3],
    is_quark_pair: bool,
}

#[derive(Clone, Copy, Default)]
struct Notes {
    /// The net number of each flavour, as the digits of one number.
    flavour: i64,
    /// The highest step along the harder branch, and the highest on that step's softer branch.
    kt: f64,
    first: Plane,
    second: Plane,
}

fn merge(hard: &Jet<Notes>, soft: &Jet<Notes>) -> Notes {
    let (flavour, kt) = (hard.notes.flavour + soft.notes.flavour, soft.kt_from(hard));
    if soft.momentum.e < LEAST_SHARE * (hard.momentum.e + soft.momentum.e) || kt < hard.notes.kt {
        return Notes { flavour, ..hard.notes };
    }
    let normal = cross(hard.direction, soft.direction - hard.direction);
    let first = Plane { normal, is_quark_pair: flavour == 0 && soft.notes.flavour != 0 };
    Notes { flavour, kt, first, second: soft.notes.first }
}

/// The shower with a running coupling and without soft gluons.
struct Hard {
    alpha_s: f64,
    /// The coupling that the shower believes it has.
    fixed: f64,
}

impl Study for Hard {
    fn weigh(
        &mut self,
        &Sight { fractions, energies, colour_factor, log_kt, .. }: &Sight,
    ) -> Option<f64> {
        let end = usize::from(fractions[1] * energies[1] > fractions[0] * energies[0]);
        let is_kept =
            energies[end] > SOFTEST[1] && (colour_factor.is_none() || fractions[end] > SOFTEST[0]);
        let factor = if is_kept { coupling(self.alpha_s, log_kt) / self.fixed } else { 0.0 };
        (energies[0].max(energies[1]) > SOFTEST[1]).then_some(factor)
    }
}

/// a₂/a₀ of Δψ₁₂ if the second step is g → qq̄, and that of Δψ₁₁′ if both are.
fn measure(partons: Partons, alpha_s: f64, (events, seed): (u64, u64)) -> Result<[Estimate; 2]> {
    let (end, mut settings) = (LAMBDA / alpha_s, Settings::default());
    let study = &mut Hard { alpha_s, fixed: coupling(alpha_s, end) };
    settings.radiation.coupling = Coupling::new(Running::Fixed, study.fixed)?;
    settings.cutoff = Cutoff::new(Variable::Pt, 2.0 * end.exp());
    settings.split_masses = vec![0.0; 5];
    let (mut probe, mut rng) = (Probe::new(&settings), ChaCha8Rng::seed_from_u64(seed));

    let leaf = |parton: &Parton| {
        let pdg = if parton.flavour.is_gluon() { 0 } else { parton.flavour.pdg() };
        (
            parton.momentum,
            Notes { flavour: i64::from(pdg.signum()) << (8 * pdg.abs()), ..Notes::default() },
        )
    };
    let mut tallies = [(Tally::default(), 0); 2];
    for _ in 0..events {
        ensure!(probe.reset(&born(partons, false)), "the Born partons were refused");
        probe.evolve(study, 0.0, &mut rng)?;
        let [a, b] = cluster(probe.partons().iter().map(leaf), |hard, soft, _| merge(hard, soft));
        let highest = if a.kt > b.kt { a } else { b };
        let pairs = [
            (highest.second.is_quark_pair, highest.first, highest.second),
            (a.first.is_quark_pair && b.first.is_quark_pair, a.first, b.first),
        ];
        for ((tally, count), (counts, first, second)) in tallies.iter_mut().zip(pairs) {
            if counts {
                tally.add(correlation(first.normal, second.normal));
                *count += 1;
            }
        }
    }
    Ok(tallies.map(|(tally, count)| tally.mean(count, 1.0)))
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    let cases = [(Partons::Quarks, -0.612, None), (Partons::Gluons, -0.529, Some(0.416))];
    for (partons, of_one_jet, of_both) in ledger.settings("all orders", cases, |_| false) {
        let [within, between] =
            scan(ledger, COUPLINGS, EVENTS, |alpha_s, sample| measure(partons, alpha_s, sample))?;
        record_limit(ledger, &format!("{partons:?}: Δψ₁₂"), &within, of_one_jet, ALLOWANCES[0]);
        if let Some(expected) = of_both {
            record_limit(ledger, &format!("{partons:?}: Δψ₁₁′"), &between, expected, ALLOWANCES[1]);
        }
    }
    Ok(())
}

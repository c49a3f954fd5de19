//! The observables of the tables, by their names there. One that is not finite makes no entry.

use kinematics::{Event, FourMomentum, Particle, Status};

use crate::validate::numerics::pt;

const COLLIDER_ENERGY: f64 = 13_000.0;
const MUON: i32 = 13;
const NO_ENTRY: f64 = f64::NAN;

/// Quarks up to the b, and gluons.
fn is_parton(particle: &Particle) -> bool {
    matches!(particle.flavour.pdg().abs(), 1..=5 | 21)
}

fn total(event: &Event, is_wanted: impl Fn(&Particle) -> bool) -> FourMomentum {
    event.final_state().filter(|particle| is_wanted(particle)).map(|its| its.momentum).sum()
}

fn total_of(event: &Event, numbers: &[i32]) -> FourMomentum {
    total(event, |particle| numbers.contains(&particle.flavour.pdg()))
}

fn abs_rapidity(momentum: FourMomentum) -> f64 {
    (momentum.pz.abs() / momentum.e).atanh()
}

/// Values up to `least` are zeros that rounding has blurred.
fn log10_above(least: f64, value: f64) -> f64 {
    if value > least { value.log10() } else { NO_ENTRY }
}

fn log10(value: f64) -> f64 {
    log10_above(1e-3, value)
}

/// A proton collision. Partons are ranked by p⊥, and the boson is all that is no parton.
pub(super) fn protons(event: &Event) -> Vec<(&'static str, f64)> {
    let partons = || event.final_state().filter(|particle| is_parton(particle));
    let mut ranked: Vec<(f64, FourMomentum)> =
        partons().map(|parton| (pt(parton.momentum), parton.momentum)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let count = ranked.len() as f64;
    let log10_pt = |rank: usize| ranked.get(rank).map_or(NO_ENTRY, |&(pt, _)| log10(pt));
    let azimuth_apart = match ranked[..] {
        [(_, a), (_, b), ..] => (a.px * b.py - a.py * b.px).abs().atan2(a.px * b.px + a.py * b.py),
        _ => NO_ENTRY,
    };
    let pseudorapidities: f64 = ranked.iter().map(|(pt, its)| (its.pz.abs() / pt).asinh()).sum();
    let (all, boson) = (total(event, |_| true), total(event, |particle| !is_parton(particle)));
    let muon = total_of(event, &[MUON]);
    vec![
        ("partons", count),
        ("quarks", partons().filter(|parton| !parton.flavour.is_gluon()).count() as f64),
        ("log10_ht", log10(ranked.iter().map(|(pt, _)| pt).sum())),
        ("log10_pt1", log10_pt(0)),
        ("log10_pt2", log10_pt(1)),
        ("log10_pt3", log10_pt(2)),
        ("abs_y1", ranked.first().map_or(NO_ENTRY, |&(_, hardest)| abs_rapidity(hardest))),
        ("abs_y_mean", pseudorapidities / count),
        ("dphi12", azimuth_apart),
        ("log10_x_plus", ((all.e + all.pz) / COLLIDER_ENERGY).log10()),
        ("log10_x_minus", ((all.e - all.pz) / COLLIDER_ENERGY).log10()),
        ("log10_mass", log10(all.mass())),
        ("log10_boson_pt", log10(pt(boson))),
        ("boson_abs_y", abs_rapidity(boson)),
        ("lepton_pt", pt(muon)),
        ("lepton_abs_y", abs_rapidity(muon)),
    ]
}

/// tt̄ → b μ⁺ν b̄ μ⁻ν̄ without g → qq̄, with the tops as they decay.
pub(super) fn tops(event: &Event) -> Vec<(&'static str, f64)> {
    let [top, antitop] = [6, -6].map(|pdg| {
        let is_it = |its: &&Particle| its.status == Status::Resonance && its.flavour.pdg() == pdg;
        event.particles.iter().rfind(is_it).map(|top| top.momentum).unwrap_or_default()
    });
    let [b, antib, lepton] = [5, -5, -MUON].map(|pdg| total_of(event, &[pdg]));
    let [w, antiw] = [[-MUON, MUON + 1], [MUON, -MUON - 1]].map(|pair| total_of(event, &pair));
    // A daughter's energy in its top's frame, over that in a decay to it and its sister alone.
    let share = |daughter: FourMomentum, top: FourMomentum, sister: FourMomentum| {
        let born = top.mass_squared() + daughter.mass_squared() - sister.mass_squared();
        2.0 * daughter.dot(top) / born
    };
    let [b_in_top, w_in_top] = [b, w].map(|daughter| daughter.boost_to_rest_frame(top));
    let cosine =
        b_in_top.spatial_dot(w_in_top) / (b_in_top.spatial_norm() * w_in_top.spatial_norm());
    let gluons = event.final_state().filter(|particle| particle.flavour.is_gluon());
    let energies = gluons.map(|gluon| gluon.momentum.e);
    vec![
        ("partons", event.final_state().filter(|particle| is_parton(particle)).count() as f64),
        ("x_b", share(b, top, w)),
        ("x_bbar", share(antib, antitop, antiw)),
        ("x_w", share(w, top, b)),
        ("log10_mass_hadronic", log10_above(0.1, (top - w).mass())),
        ("mass_bl", (b + lepton).mass()),
        ("b_w_acollinearity", log10_above(1e-4, 1.0 + cosine)),
        ("log10_gluon_energy", log10(energies.clone().sum())),
        ("log10_hardest_gluon_energy", log10(energies.fold(0.0, f64::max))),
    ]
}

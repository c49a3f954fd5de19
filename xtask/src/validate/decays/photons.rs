//! Photons against a separate implementation, and the first one against its exact spectrum.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use kinematics::{Event, Flavour};
use observables::{Estimate, Weights};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;
use shower::Settings;

use super::events::{self, W, Z, light, two_body};
use super::photon_observables::{self, Decay};
use super::{settings, shower_each, table};
use crate::validate::comparison::{COLOUR_FACTOR, Size, exact};
use crate::validate::ledger::Ledger;

const NO_GLUONS: &str = "coupling.loops=0 coupling.alpha_s=1e-12";

#[derive(Deserialize)]
struct Case {
    /// The mean of each observable, its error, and a relative tolerance.
    target: BTreeMap<String, [f64; 3]>,
    #[serde(default, rename = "x_dN_dx")]
    spectrum: BTreeMap<String, f64>,
}

pub(in crate::validate) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\nphotons");
    for (name, case) in table::<BTreeMap<String, Case>>("photons")? {
        let (decay, extra) = name.split_once('+').unwrap_or((&name, ""));
        let keys = match extra {
            "pairs" => format!("{NO_GLUONS} masses.charm=1.5 masses.bottom=4.8"),
            "gluons" => "shower.photon_splitting=false shower.split_flavours=0".into(),
            _ => format!("{NO_GLUONS} shower.photon_splitting=false"),
        };
        let settings = settings(&format!("shower.photons=all cutoff.q=2 {keys}"))?;
        against_target(ledger, &name, decay, settings.clone(), &case)?;
        if !case.spectrum.is_empty() {
            first_photon(ledger, decay, settings, &case)?;
        }
    }
    Ok(())
}

fn hard_event(decay: &str, rng: &mut ChaCha8Rng) -> Event {
    let (mother, daughters) = match decay {
        "h-4l" => return events::four_leptons(rng),
        "like-signs" => return events::like_signs(),
        "z-mumu" => ((23, Z), [13, -13]),
        "z-ee" => ((23, Z), [11, -11]),
        "z-uu" => ((23, Z), [2, -2]),
        "w-munu" => ((24, W), [-13, 14]),
        _ => ((24, W), [2, -1]),
    };
    two_body(mother, daughters.map(light), rng)
}

/// Each observable must lie within its tolerance and four standard errors.
fn against_target(
    ledger: &mut Ledger,
    name: &str,
    decay: &str,
    settings: Settings,
    case: &Case,
) -> Result<()> {
    let observables = case.target.keys().map(|name| photon_observables::named(name));
    let observables: Vec<_> =
        observables.collect::<Option<_>>().context("an observable is unknown")?;
    let (mut sums, run) = (vec![Weights::default(); observables.len()], ledger.next_run(1_000_000));
    shower_each(
        settings,
        |rng| hard_event(decay, rng),
        run,
        |hard, event, _| {
            let decay = Decay::new(hard, event);
            sums.iter_mut()
                .zip(&observables)
                .for_each(|(sum, observable)| sum.fill(observable(&decay)));
        },
    )?;
    let strains =
        case.target.iter().zip(sums).map(|((observable, &[value, error, tolerance]), sum)| {
            // A count that has come out as none has no error of its own.
            let own = if sum.mean().value == 0.0 {
                (value / run.0 as f64).sqrt()
            } else {
                sum.mean().error
            };
            let (off, error) = (sum.mean().value - value, own.hypot(error));
            let detail = format!(
                "{observable} is {:.3} ± {:.3} of its target",
                1.0 + off / value,
                error / value
            );
            (off.abs() / (tolerance * value + 4.0 * error), detail)
        });
    let (strain, detail) =
        strains.max_by(|a, b| a.0.total_cmp(&b.0)).context("there is no target")?;
    let what = format!("{name}: the worst of {} observables", observables.len());
    ledger.record(
        strain <= 1.0,
        &what,
        &format!("{detail}, {:.0}% of its allowance", 100.0 * strain),
    );
    Ok(())
}

/// The first order is the rate of the first photon without its Sudakov factor. That factor is the share
/// of the events that have had no photon of higher p⊥.
fn first_photon(
    ledger: &mut Ledger,
    decay: &str,
    mut settings: Settings,
    case: &Case,
) -> Result<()> {
    settings.max_branchings = Some(1);
    let lowest = case.spectrum.values().copied().fold(1.0, f64::min);
    let (run, mut photons) = (ledger.next_run((5e4 / lowest) as u64), Vec::new());
    shower_each(
        settings,
        |rng| hard_event(decay, rng),
        run,
        |_, event, _| photons.extend(pt2_and_x(event)),
    )?;
    photons.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (x, &expected) in &case.spectrum {
        let x: f64 = x.parse()?;
        let half = (0.1 * x).min(0.03);
        let inside = photons.iter().enumerate().filter(|(_, photon)| (photon.1 - x).abs() < half);
        let weights =
            inside.map(|(harder, photon)| photon.1 / (2.0 * half * (run.0 - harder as u64) as f64));
        let (value, variance) =
            weights.fold((0.0, 0.0), |sums, weight| (sums.0 + weight, sums.1 + weight * weight));
        let found = Estimate { value, error: f64::sqrt(variance) };
        ledger.agree(
            &format!("{decay}: the first photon's x dN/dx at {x}"),
            found,
            exact(expected),
            Size::Relative(COLOUR_FACTOR),
        );
    }
    Ok(())
}

/// The p⊥² and the energy fraction of the photon of a two-body decay at rest.
fn pt2_and_x(event: &Event) -> Option<(f64, f64)> {
    let [_, _, mother, a, b, photon] = &event.particles[..] else { return None };
    let (k, mass) = (photon.momentum, mother.mass);
    let pt2 = if mother.flavour == Flavour::Z {
        4.0 * a.momentum.dot(k) * b.momentum.dot(k) / (mass * mass)
    } else {
        2.0 * a.momentum.dot(k) * k.e / (k.e + a.momentum.e)
    };
    Some((pt2, 2.0 * k.e / mass))
}

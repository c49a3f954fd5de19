//! The NLL shower of a collision that makes a colour singlet, against the resummation as αs → 0.

mod jets;
mod measure;
mod recoil;
pub(super) mod toy;

use anyhow::Result;
use measure::Collision;
use observables::Estimate;
use sudakov::resummation::Partons;

use super::{
    AZIMUTH_ALLOWANCE, COUPLINGS, JETS_ALLOWANCE, Subject, THRUST_COUPLINGS, Variant,
    record_failure, record_limit, scan,
};
use crate::validate::comparison::Size;
use crate::validate::ledger::Ledger;

const ALLOWANCE: f64 = 0.02;
/// What [`Collision::transverse`] gives: each name, its limit, and the allowance on that.
const TRANSVERSE: [(&str, f64, f64); 5] = [
    ("the leading jet", 1.0, JETS_ALLOWANCE),
    ("Σ p⊥", 1.0, ALLOWANCE),
    ("the boson in b space", 1.0, ALLOWANCE),
    ("the boson's p⊥", 1.0, ALLOWANCE),
    ("⟨cos Δφ₁₂⟩ itself", 0.0, AZIMUTH_ALLOWANCE),
];
const EVOLUTION: [&str; 3] = ["DGLAP: a gluon", "DGLAP: another quark", "DGLAP: ⟨x_Born/x⟩"];

/// For each coupling. Quarks have the rarer outcomes, and get the first.
const TRANSVERSE_EVENTS: [u64; 2] = [2_400_000, 1_100_000];
const THRUST_EVENTS: [u64; 2] = [230_000, 170_000];
const EVOLUTION_EVENTS: [u64; 2] = [260_000, 55_000];
const FAILURE_EVENTS: u64 = 200_000;

pub(crate) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\ncollisions: a p⊥ after a later branching over that before, for any azimuth");
    recoil::check(ledger)?;
    println!("\ncollisions at αs = 0.01: shower over resummation, against a separate prototype");
    one_coupling(ledger)?;
    for partons in
        ledger.settings("limits and failures", [Partons::Quarks, Partons::Gluons], |_| false)
    {
        let subject = Subject(partons, Variant::Product);
        println!(
            "\nincoming {partons:?} at λ = {}: shower over resummation, as αs → 0",
            subject.lambda()
        );
        limits(ledger, Collision(subject))?;
        println!("\nspoilt showers, which must fail");
        local_recoil(ledger, partons)?;
        if partons == Partons::Quarks {
            other_failures(ledger)?;
        }
    }
    Ok(())
}

/// What the quick form has time for. The faults that it must see are those of the local recoil.
fn one_coupling(ledger: &mut Ledger) -> Result<()> {
    for (partons, of_jet, of_cosine) in [
        (Partons::Quarks, [1.0485, 0.0020, 0.106], [0.0114, 0.0036, 0.22]),
        (Partons::Gluons, [0.9694, 0.0018, 0.069], [0.0020, 0.0035, 0.15]),
    ] {
        let collision = Collision(Subject(partons, Variant::Product));
        let [jet, .., cosine] = collision.transverse(0.01, ledger.next_run(2 * FAILURE_EVENTS))?;
        for (place, found, [value, error, fault]) in [(0, jet, of_jet), (4, cosine, of_cosine)] {
            let what = format!("{partons:?}: {}", TRANSVERSE[place].0);
            ledger.agree(&what, found, Estimate { value, error }, Size::Absolute(fault));
        }
    }
    Ok(())
}

fn limits(ledger: &mut Ledger, collision: Collision) -> Result<()> {
    let process = usize::from(collision.0.0 == Partons::Gluons);
    let measure = |alpha_s, sample| collision.transverse(alpha_s, sample);
    let all = scan(ledger, COUPLINGS, TRANSVERSE_EVENTS[process], measure)?;
    for ((what, limit, allowance), series) in TRANSVERSE.into_iter().zip(&all) {
        record_limit(ledger, what, series, limit, allowance);
    }
    let measure = |alpha_s, sample| Ok([collision.beam_thrust(alpha_s, sample)?]);
    let [thrust] = scan(ledger, THRUST_COUPLINGS, THRUST_EVENTS[process], measure)?;
    record_limit(ledger, "beam thrust", &thrust, 1.0, ALLOWANCE);

    let measure = |alpha_s, sample| collision.evolution(alpha_s, sample);
    let all = scan(ledger, COUPLINGS, EVOLUTION_EVENTS[process], measure)?;
    for (what, series) in EVOLUTION.into_iter().zip(&all) {
        record_limit(ledger, what, series, 1.0, ALLOWANCE);
    }
    Ok(())
}

fn local_recoil(ledger: &mut Ledger, partons: Partons) -> Result<()> {
    // Places in `TRANSVERSE`, with the prototype's limits. The others hardly notice the recoil.
    let failures: &[_] = if partons == Partons::Gluons {
        &[(0, [0.923, 0.006]), (2, [1.124, 0.008]), (4, [-0.151, 0.010])]
    } else {
        &[(0, [0.915, 0.007]), (2, [1.191, 0.009]), (3, [0.892, 0.006]), (4, [-0.246, 0.012])]
    };
    let collision = Collision(Subject(partons, Variant::Local));
    let all = scan(ledger, COUPLINGS, FAILURE_EVENTS, |alpha_s, sample| {
        collision.transverse(alpha_s, sample)
    })?;
    for &(place, expected) in failures {
        let (what, limit, allowance) = TRANSVERSE[place];
        record_failure(
            ledger,
            &format!("local: {what}"),
            all[place].fit().0,
            (limit, allowance),
            expected,
        );
    }
    Ok(())
}

/// Each is at one coupling, since the mean colour factor's ratios have no limit.
fn other_failures(ledger: &mut Ledger) -> Result<()> {
    let quarks = |variant| Collision(Subject(Partons::Quarks, variant));
    let thrust =
        quarks(Variant::MeanColour).beam_thrust(0.01, ledger.next_run(FAILURE_EVENTS / 5))?;
    record_failure(
        ledger,
        "mean colour: beam thrust at 0.01",
        thrust,
        (1.0, ALLOWANCE),
        [0.615, 0.006],
    );
    for (name, variant, place, expected) in [
        ("mean colour", Variant::MeanColour, 1, [0.884, 0.016]),
        ("frozen densities", Variant::FrozenDensities, 0, [0.886, 0.007]),
        ("no conversions", Variant::NoConversions, 0, [1.524, 0.012]),
    ] {
        let (what, limit, allowance) = TRANSVERSE[place];
        let found = quarks(variant).transverse(0.0025, ledger.next_run(3 * FAILURE_EVENTS))?[place];
        record_failure(
            ledger,
            &format!("{name}: {what} at 0.0025"),
            found,
            (limit, allowance),
            expected,
        );
    }
    Ok(())
}

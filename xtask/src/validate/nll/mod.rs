//! The NLL shower against the resummation as αs → 0, and spoilt showers that must fail. This
//! file has the checks of final states.
//!
//! The family and the chain are the product's own. Where a figure is expected that is not the
//! resummation's, it is that of a separate prototype.

mod cambridge;
mod limit;
pub(super) mod protons;
mod recoil;
mod series;
mod shapes;
mod slice;
pub(super) mod spin;
mod variant;

use antenna::{Coupling, Running};
use anyhow::Result;
use observables::Estimate;
pub(crate) use series::{Series, Subject};
use sudakov::resummation::Partons;
pub(crate) use variant::Variant;

use super::comparison::{Size, exact};
use super::ledger::Ledger;

pub(crate) const COUPLINGS: [f64; 3] = [0.01, 0.005, 0.0025];
/// Thrust needs many more trials at a small coupling, and hardly depends on it.
pub(crate) const THRUST_COUPLINGS: [f64; 3] = [0.02, 0.01, 0.005];
const MULTIPLICITY_COUPLINGS: [f64; 3] = [0.008, 0.002, 0.0005];

/// How far a limit may be from the resummation: a straight line misses terms in αs².
const JETS_ALLOWANCE: f64 = 0.01;
const SHAPES_ALLOWANCE: f64 = 0.03;
const AZIMUTH_ALLOWANCE: f64 = 0.02;
const MULTIPLICITY_ALLOWANCE: f64 = 0.003;

/// For each coupling.
const JETS_EVENTS: u64 = 4_000_000;
const SUMS_EVENTS: u64 = 2_500_000;
const THRUST_EVENTS: u64 = 100_000;
const MULTIPLICITY_EVENTS: u64 = 1_000_000;
const SLICE_EVENTS: u64 = 20_000;

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\nthe coupling, and the k_t of a gluon after later branchings over that before");
    coupling(ledger)?;
    recoils(ledger);
    for partons in [Partons::Quarks, Partons::Gluons] {
        let subject = Subject(partons, Variant::Product);
        println!("\n{partons:?} at λ = {}: shower over resummation, as αs → 0", subject.lambda());
        limits(ledger, subject)?;
    }
    println!("\nnon-global logarithms at large Nc, against a dipole cascade");
    let found = slice::fraction(ledger.next_run(SLICE_EVENTS))?;
    ledger.agree("transverse energy in a slice", found, slice::CASCADE, slice::NON_GLOBAL);
    println!("\nspoilt showers, which must fail");
    failures(ledger)
}

/// The shower's coupling differs from that of these checks only beyond NLL, at relative order αs².
fn coupling(ledger: &mut Ledger) -> Result<()> {
    let (alpha_s, log) = (1e-4, 5000.0);
    let own = Coupling::new(Running::TwoLoop, alpha_s)?;
    let top = 2.0 * (91.188_f64.ln() + log);
    let ratio = own.with_cmw(true).at_log(top - 2.0 * log) / limit::coupling(own.at_log(top), -log);
    let order = (ratio - 1.0) / alpha_s;
    ledger.record(
        order.abs() < 0.01,
        "the shower's own coupling",
        &format!("off by {order:.1e} αs"),
    );
    Ok(())
}

fn recoils(ledger: &mut Ledger) {
    let mut record = |what: &str, found: [f64; 2], expected: [f64; 2], tolerance: f64| {
        let passes = (0..2).all(|end| (found[end] - expected[end]).abs() < tolerance);
        let detail = format!("{found:.10?} against {expected:.6?}, within {tolerance:e}");
        ledger.record(passes, what, &detail);
    };
    for distance in [-20.0, -10.0, -5.0, 5.0, 10.0_f64] {
        // The first gluon gives up its part of the second one's momentum along its own direction.
        let expected = [1.0 - 0.5 * (-distance.abs()).exp(); 2];
        let found = recoil::after_soft_gluon(Variant::Product, distance);
        record(&format!("a soft gluon {distance:+} away in rapidity"), found, expected, 1e-6);
    }
    let found = recoil::after_hard_collinear_gluons(Variant::Product);
    record("two hard gluons in the other jet", found, [1.0; 2], 1e-6);
    for (distance, expected) in [(-10.0, [0.75, 1.25]), (-5.0, [0.746, 1.247])] {
        let found = recoil::after_soft_gluon(Variant::Ariadne, distance);
        record(&format!("Ariadne fails: a soft gluon {distance:+} away"), found, expected, 2e-3);
    }
}

/// N series, from a measurement at each coupling.
fn scan<const N: usize>(
    ledger: &mut Ledger,
    couplings: [f64; 3],
    events: u64,
    measure: impl Fn(f64, (u64, u64)) -> Result<[Estimate; N]>,
) -> Result<[Series; N]> {
    let mut all = std::array::from_fn(|_| Series::default());
    for alpha_s in couplings {
        // Even a tenth of these events would take too long for the quick form.
        let sample = ledger.next_run(if ledger.is_quick { events / 2 } else { events });
        for (Series(series), found) in all.iter_mut().zip(measure(alpha_s, sample)?) {
            series.push((alpha_s, found));
        }
    }
    Ok(all)
}

/// The series of √y₂₃ and of ⟨cos Δψ₁₂⟩.
fn jets(ledger: &mut Ledger, subject: Subject) -> Result<[Series; 2]> {
    scan(ledger, COUPLINGS, JETS_EVENTS, |alpha_s, sample| {
        let (ratio, azimuths) = subject.jets(alpha_s, sample)?;
        Ok([ratio, azimuths.mean(f64::cos)])
    })
}

fn record_limit(ledger: &mut Ledger, what: &str, series: &Series, expected: f64, allowance: f64) {
    let (found, slope) = series.fit();
    let what = format!("{what}, slope {slope:+.1}");
    ledger.within(&what, found, exact(expected), Size::Absolute(allowance));
}

fn limits(ledger: &mut Ledger, subject: Subject) -> Result<()> {
    let [y23, cosine] = jets(ledger, subject)?;
    record_limit(ledger, "⟨cos Δψ₁₂⟩ itself", &cosine, 0.0, AZIMUTH_ALLOWANCE);
    record_limit(ledger, "√y₂₃", &y23, 1.0, JETS_ALLOWANCE);

    let sums = scan(ledger, COUPLINGS, SUMS_EVENTS, |alpha_s, run| subject.sums(alpha_s, run))?;
    for (what, series) in ["FC₁", "total broadening", "wide broadening"].into_iter().zip(&sums) {
        record_limit(ledger, what, series, 1.0, SHAPES_ALLOWANCE);
    }
    let measure = |alpha_s, sample| Ok([subject.thrust(alpha_s, sample)?]);
    let [thrust] = scan(ledger, THRUST_COUPLINGS, THRUST_EVENTS, measure)?;
    record_limit(ledger, "1 − T", &thrust, 1.0, SHAPES_ALLOWANCE);

    let measure = |alpha_s, sample| Ok([subject.multiplicity(alpha_s, sample)?]);
    let [partons] = scan(ledger, MULTIPLICITY_COUPLINGS, MULTIPLICITY_EVENTS, measure)?;
    record_limit(ledger, "multiplicity at αs L² = 5", &partons, 1.0, MULTIPLICITY_ALLOWANCE);
    Ok(())
}

/// Checks that the test above is failed, and by as much as the prototype fails it.
fn record_failure(
    ledger: &mut Ledger,
    what: &str,
    found: Estimate,
    (right, allowance): (f64, f64),
    [value, error]: [f64; 2],
) {
    ledger.beyond(what, found, exact(right), Size::Absolute(allowance));
    let (what, amount) = (format!("{what}: the amount"), Size::Absolute((value - right).abs()));
    ledger.agree(&what, found, Estimate { value, error }, amount);
}

fn failures(ledger: &mut Ledger) -> Result<()> {
    for (partons, of_y23, of_cosine) in [
        (Partons::Quarks, [0.956, 0.002], [-0.170, 0.003]),
        (Partons::Gluons, [0.970, 0.005], [-0.092, 0.008]),
    ] {
        let [y23, cosine] = jets(ledger, Subject(partons, Variant::Ariadne))?.map(|it| it.fit().0);
        let what = |observable| format!("Ariadne, {partons:?}: {observable}");
        record_failure(ledger, &what("⟨cos Δψ₁₂⟩"), cosine, (0.0, AZIMUTH_ALLOWANCE), of_cosine);
        record_failure(ledger, &what("√y₂₃"), y23, (1.0, JETS_ALLOWANCE), of_y23);
    }

    // This fault is one of double logarithms, so its ratios have no limit.
    let subject = Subject(Partons::Quarks, Variant::MeanColour);
    let thrust = subject.thrust(0.01, ledger.next_run(THRUST_EVENTS))?;
    let what = "mean colour: 1 − T at 0.01";
    record_failure(ledger, what, thrust, (1.0, SHAPES_ALLOWANCE), [0.624, 0.004]);
    let partons = subject.multiplicity(0.0005, ledger.next_run(MULTIPLICITY_EVENTS))?;
    let (what, expected) = ("mean colour: partons at 0.0005", [11.34, 0.01].map(|it| it / 11.002));
    record_failure(ledger, what, partons, (1.0, MULTIPLICITY_ALLOWANCE), expected);
    Ok(())
}

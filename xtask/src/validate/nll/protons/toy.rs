//! Parton densities that solve the leading-order DGLAP equations in closed form, with Q = 1.
//!
//! Each of the ten quarks and antiquarks has x f = S/(10 x), and the gluon has (1 − S)/x. A pure power
//! keeps its shape, but for terms of the order of x from the edge at x = 1.

use std::f64::consts::PI;
use std::sync::Arc;

use anyhow::Result;
use itertools::{Itertools, iproduct};
use kinematics::Flavour;
use pdf::Pdf;
use shower::{Beam, InitialState, Settings};
use sudakov::resummation::Partons;

/// That of both Born partons.
pub(crate) const BORN_X: f64 = 1e-6;
/// The quarks' share S at Q, and at the fixed point of the evolution.
const SHARE_AT_Q: f64 = 0.6;
const FIXED_POINT: f64 = 15.0 / 31.0;
/// The knots are this far apart in ln x, and there are this many steps in ln μ.
const X_STEP: f64 = 0.1;
const SCALE_STEPS: i32 = 60;

/// S at the scale where αs(Q) ln μ is `lambda`.
fn quark_share(lambda: f64) -> f64 {
    let b0 = 23.0 / (12.0 * PI);
    let time = -(2.0 * b0 * lambda).ln_1p() / (2.0 * PI * b0);
    FIXED_POINT + (SHARE_AT_Q - FIXED_POINT) * (31.0 / 9.0 * time).exp()
}

/// The Born luminosity at that scale, over the one at Q.
pub(super) fn luminosity_ratio(partons: Partons, lambda: f64) -> f64 {
    let own = |share: f64| if partons == Partons::Gluons { 1.0 - share } else { share };
    (own(quark_share(lambda)) / own(SHARE_AT_Q)).powi(2)
}

/// Settings with these densities in a grid down to this ln μ, which the shower reads as it does any set.
pub(crate) fn settings(alpha_s: f64, lowest: f64) -> Result<Settings> {
    let x_steps = (1.0 - BORN_X.ln()) / X_STEP;
    let xs = (-x_steps as i32..=0).map(|step| (X_STEP * f64::from(step)).exp());
    let log_mus = (0..=SCALE_STEPS)
        .map(|step| lowest * f64::from(SCALE_STEPS - step) / f64::from(SCALE_STEPS));
    let row = |(x, log_mu): (f64, f64)| {
        let share = quark_share(alpha_s * log_mu);
        format!("{}{:e}", format!("{:e} ", share / (10.0 * x)).repeat(10), (1.0 - share) / x)
    };
    let grid = format!(
        "Format: lhagrid1\n---\n{:e}\n{:e}\n-5 -4 -3 -2 -1 1 2 3 4 5 21\n{}\n---\n",
        xs.clone().format(" "),
        log_mus.clone().map(f64::exp).format(" "),
        iproduct!(xs, log_mus).map(row).format("\n")
    );
    let pdf = Pdf::parse("toy", 0, "Format: lhagrid1\nMCharm: 0\nMBottom: 0", &grid)?;

    let mut settings = Settings::default();
    settings.initial_state.insert(InitialState::new(Arc::new(pdf))).beams =
        Some([Beam::new(Flavour::from_pdg(2212), 0.5 / BORN_X); 2]);
    Ok(settings)
}

#[test]
fn the_luminosities_are_those_of_the_prototype() {
    assert!((luminosity_ratio(Partons::Quarks, -0.5) - 1.581_592_662).abs() < 1e-8);
    assert!((luminosity_ratio(Partons::Gluons, -0.3) - 0.727_700_988).abs() < 1e-8);
}

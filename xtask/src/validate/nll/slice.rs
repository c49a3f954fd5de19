//! A non-global observable at large Nc: the transverse energy in the slice |y| < 1.

use std::f64::consts::TAU;

use antenna::{Coupling, Running};
use anyhow::{Result, ensure};
use kinematics::FourMomentum;
use observables::Estimate;
use phasespace::{Cutoff, Variable};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::Settings;
use shower::probe::{Probe, Sight, Study};
use sudakov::resummation::Partons;

use super::variant::born;
use crate::validate::comparison::Size;

const ALPHA_S: f64 = 0.0026;
/// The limit is Q e⁻ᴸ, at which ∫ αs/(2π) dln k_t is 0.12.
const LOG: f64 = 0.12 * TAU / ALPHA_S;
const DEPTH: f64 = 10.0;
const MAX_RAPIDITY: f64 = 5.0;

/// What a dipole cascade without recoil gives.
pub(super) const CASCADE: Estimate = Estimate { value: 0.1624, error: 0.0003 };
/// Primary gluons alone would give 0.237.
pub(super) const NON_GLOBAL: Size = Size::Absolute(0.237 - CASCADE.value);

/// Gluons at wide angles, all with C_A/2.
struct LargeNc;

impl Study for LargeNc {
    fn weigh(&mut self, sight: &Sight) -> Option<f64> {
        let [is_wide, can_be] = sight.positions.map(|it| it.ln().abs() < 2.0 * MAX_RAPIDITY);
        can_be.then_some(f64::from(is_wide) * 1.5 / sight.colour_factor?)
    }
}

/// The fraction of the events that stay below the limit.
pub(super) fn fraction((events, seed): (u64, u64)) -> Result<Estimate> {
    let mut settings = Settings::default();
    settings.radiation.coupling = Coupling::new(Running::Fixed, ALPHA_S)?;
    settings.cutoff = Cutoff::new(Variable::Pt, 2.0 * (-LOG - DEPTH).exp());
    let (mut probe, mut rng) = (Probe::new(&settings), ChaCha8Rng::seed_from_u64(seed));
    let mut passed = 0.0;
    for _ in 0..events {
        ensure!(probe.reset(&born(Partons::Quarks, false)), "the Born partons were refused");
        probe.evolve(&mut LargeNc, 0.0, &mut rng)?;
        let is_inside = |p: &FourMomentum| p.pz.abs() < 1.0_f64.tanh() * p.e;
        let energy: f64 = probe.momenta().filter(is_inside).map(|p| p.px.hypot(p.py)).sum();
        passed += f64::from(energy < (-LOG).exp());
    }
    let value = passed / events as f64;
    Ok(Estimate { value, error: (value * (1.0 - value) / events as f64).sqrt() })
}

//! The gluon shower of Giele, Kosower and Skands for H → gg, as section 5 of their paper
//! (arXiv:0707.3652) describes it. The equation numbers are the paper's.
//!
//!     cargo run --example paper

use std::error::Error;
use std::f64::consts::PI;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::FourMomentum;
use phasespace::{Azimuth, Map, Recoil, Variable};
use rand::{Rng, RngExt, SeedableRng};
use sudakov::{Tabulated, TrialFunction};

/// The Higgs mass, and the cutoff on the type I scale Q of eq. (36), in GeV.
const MASS: f64 = 120.0;
const CUTOFF: f64 = 1.0;
const N_C: f64 = 3.0;

pub(crate) struct GluonShower {
    trials: Tabulated,
    coupling: Coupling,
}

impl GluonShower {
    /// The shower whose antenna function, eq. (48), has the finite term `c00`.
    pub(crate) fn new(c00: f64) -> Result<Self, Box<dyn Error + Send + Sync>> {
        let function = Emission::new(Kind::GluonGluon, FiniteTerms::constant(c00))?.laurent();
        // The spline of the Sudakov exponent, eq. (51), as a function of the depth ln(s/Q²).
        let trials = Tabulated::new(Variable::Pt, function, (CUTOFF / MASS).powi(2))?;
        Ok(Self { trials, coupling: Coupling::new(Running::OneLoop, 0.118)? })
    }

    /// The gluons of one decay, by the Markov chain of eq. (15). Each forms an antenna with the
    /// next, and the last with the first.
    pub(crate) fn event(&self, rng: &mut impl Rng) -> Vec<FourMomentum> {
        let alpha_s = |q2: f64| self.coupling.at(q2 / 4.0); // Eq. (49), with K_R = 1/2.
        let alpha_max = alpha_s(CUTOFF * CUTOFF);
        let mut gluons = [0.5, -0.5].map(|z| FourMomentum::new(0.5, 0.0, 0.0, z) * MASS).to_vec();
        let mut q2 = MASS * MASS;
        loop {
            // Each antenna solves the trial equation (50), and the hardest trial wins.
            let (mut winner, mut trial_q2) = (None, CUTOFF * CUTOFF);
            for a in 0..gluons.len() {
                let b = (a + 1) % gluons.len();
                let s = 2.0 * gluons[a].dot(gluons[b]);
                let exponent = self.trials.exponent((s / q2).ln().max(0.0))
                    - rng.random::<f64>().ln() * 4.0 * PI / (alpha_max * N_C);
                let its_q2 = s * (-self.trials.depth_at(exponent)).exp();
                if its_q2 > trial_q2 {
                    (winner, trial_q2) = (Some((a, b, s)), its_q2);
                }
            }
            // The cutoff, eq. (32), is in the evolution variable, so the chain ends there.
            let Some((a, b, s)) = winner else { return gluons };

            // The veto, eq. (58). Accepted or not, the evolution goes on from the trial's scale.
            q2 = trial_q2;
            if rng.random::<f64>() < alpha_s(q2) / alpha_max {
                // z by eqs. (52) to (57), and then the momenta by eqs. (38) to (41).
                let point = self.trials.point((s / q2).ln(), rng.random());
                let (map, azimuth) = (Map::emission(Recoil::Ariadne, 0.0, 0.0), rng.random());
                let [p_a, p_r, p_b] =
                    map.branch([gluons[a], gluons[b]], point, Azimuth::from_uniform(azimuth));
                (gluons[a], gluons[b]) = (p_a, p_b);
                gluons.insert(a + 1, p_r);
            }
        }
    }
}

/// Prints how the number of gluons depends on the finite term, which leading logarithms leave open.
fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    const EVENTS: u32 = 3000;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for (name, c00) in [("soft", 0.0), ("standard", 8.0 / 3.0), ("hard", 10.0)] {
        let shower = GluonShower::new(c00)?;
        let counts: Vec<f64> = (0..EVENTS).map(|_| shower.event(&mut rng).len() as f64).collect();
        let mean = counts.iter().sum::<f64>() / f64::from(EVENTS);
        let squares: f64 = counts.iter().map(|count| (count - mean).powi(2)).sum();
        let error = squares.sqrt() / f64::from(EVENTS);
        println!("{name:>8} shower, c00 = {c00:5.2}: {mean:.2} ± {error:.2} gluons");
    }
    Ok(())
}

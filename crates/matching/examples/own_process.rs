//! Matches a process of your own: a scalar that decays into massless quarks.
//!
//!     cargo run --release -p yagi-matching --example own_process

use std::error::Error;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use kinematics::{Event, Flavour, FourMomentum, Parton};
use matching::{HardEvents, Process, Scheme, Term};
use rand::{Rng, RngExt, SeedableRng};
use shower::{Settings, Shower};

const MASS: f64 = 125.0;
const ALPHA_S: f64 = 0.113;

struct YukawaDecay;

impl Process for YukawaDecay {
    fn resonance(&self) -> Flavour {
        Flavour::HIGGS
    }

    fn energy(&self) -> f64 {
        MASS
    }

    fn cross_section(&self) -> f64 {
        1.0
    }

    fn born(&self, rng: &mut dyn Rng) -> [Parton; 2] {
        let (z, phi) = (2.0 * rng.random::<f64>() - 1.0, TAU * rng.random::<f64>());
        let direction = [(1.0 - z * z).sqrt() * phi.cos(), (1.0 - z * z).sqrt() * phi.sin(), z];
        let parton = |pdg, p: f64| {
            Parton::new(
                Flavour::from_pdg(pdg),
                FourMomentum::on_shell(0.0, direction.map(|x| p * x)),
                0.0,
            )
        };
        [parton(5, MASS / 2.0).with_tags(1, 0), parton(-5, -MASS / 2.0).with_tags(0, 1)]
    }

    fn tree(&self, partons: &[Parton]) -> Option<f64> {
        let find = |pdg| partons.iter().find(|parton| parton.flavour.pdg() == pdg);
        match partons.len() {
            2 => Some(1.0),
            3 => {
                let [quark, gluon, antiquark] =
                    [find(5)?, find(21)?, find(-5)?].map(|p| p.momentum);
                let [u, v] = [quark, antiquark].map(|p| 2.0 * p.dot(gluon) / (MASS * MASS));
                Some(8.0 / 3.0 * (1.0 + (1.0 - u - v).powi(2)) / (u * v * MASS * MASS))
            }
            _ => None,
        }
    }

    /// The matrix element is the antenna function plus 2, which integrates to 4/3 in these units.
    /// The rest of the known 34/3 is this term. The Yukawa coupling is taken at the scale `mu`.
    fn one_loop(&self, _: &[Parton; 2], mu: f64) -> f64 {
        10.0 + 8.0 * (mu / MASS).ln()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for c00 in [0.0, 2.0, 10.0] {
        let mut settings = Settings::default();
        settings.radiation.coupling = Coupling::new(Running::Fixed, ALPHA_S)?;
        let emission = Emission::new(Kind::QuarkAntiquark, FiniteTerms::constant(c00))?;
        settings.radiation.antennae = settings.radiation.antennae.with(emission);

        let scheme = Scheme::new(Term::up_to(1, true));
        let hard = HardEvents::new(Arc::new(YukawaDecay), &settings, &scheme, &mut rng)?;
        let mut shower = Shower::new(settings)?;
        let (events, mut event, mut total) = (200_000, Event::default(), 0.0);
        for index in 0..events {
            let term = hard.generate(f64::from(index) / f64::from(events), &mut event, &mut rng);
            shower.evolve(&mut event, hard.start(term), &mut rng)?;
            total += event.weight / f64::from(events);
        }
        println!("c00 = {c00:>2}: the width is {total:.4} times the Born one");
    }
    println!("at next-to-leading order it is {:.4}", 1.0 + 17.0 / 3.0 * ALPHA_S / PI);
    Ok(())
}

//! Showers H → gg with an antenna function of its own, and prints the numbers of gluons.

use kinematics::{Event, Flavour, FourMomentum, Parton};
use phasespace::Invariants;
use rand::SeedableRng;
use shower::{Hook, Reach, Settings, Shower, ShowerError, Start, System, TrialBranching, Verdict};

/// Keeps only the soft term of the antenna function.
struct Eikonal;

impl Hook for Eikonal {
    fn acts_on(&mut self, _: &System) -> Option<Reach> {
        // This function is below the shower's own, so the usual trials cover it.
        Some(Reach::new(1.0))
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        let Invariants { u, v } = trial.point();
        trial.match_to(3.0 * 2.0 * (1.0 - u - v) / (u * v));
        Verdict::Keep
    }
}

fn main() -> Result<(), ShowerError> {
    let gluon = |pz| Parton::new(Flavour::GLUON, FourMomentum::new(60.0, 0.0, 0.0, pz), 0.0);
    let born = Event::from_partons([gluon(60.0).with_tags(1, 2), gluon(-60.0).with_tags(2, 1)]);
    let mut shower = Shower::new(Settings::default())?;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);

    let mut counts = [0; 9];
    for _ in 0..10_000 {
        let mut event = born.clone();
        shower.evolve_with_hook(&mut event, Start::PhaseSpace, &mut Eikonal, &mut rng)?;
        counts[(event.final_state().count() / 3).min(8)] += 1;
    }
    for (bin, count) in counts.into_iter().enumerate() {
        println!("from {:2} gluons |{}", 3 * bin, "#".repeat(count / 80));
    }
    Ok(())
}

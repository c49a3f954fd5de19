//! The Born cross sections at 13 TeV with a published set, against a separate quadrature.

use std::sync::Arc;

use anyhow::Result;
use kinematics::Event;
use matching::{Boson, Collision, Electroweak, HardScales};
use observables::{Estimate, Weights};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::validate::comparison::{Size, exact};
use crate::validate::ledger::Ledger;

const EVENTS: u64 = 1_000_000;
const TOLERANCE: Size = Size::Relative(0.005);

pub(super) fn check(ledger: &mut Ledger, pdf: &Arc<Pdf>) -> Result<()> {
    println!("\nBorn cross sections in pb, with {}", pdf.name());
    let mut electroweak = Electroweak::default();
    (electroweak.alpha_inverse, electroweak.sin2_theta_w) = (1.0 / 0.007_817_51, 0.2312);
    (electroweak.z_mass, electroweak.z_width) = (91.1876, 2.505_077);
    let drell_yan = Boson::DrellYan { electroweak, mass_range: [66.0, 116.0], flavours: 5 };
    for (name, boson, expected) in
        [("pp-z", drell_yan, 1439.7), ("pp-h", Boson::Higgs { mass: 125.0 }, 16.644)]
    {
        let scales = HardScales::new(1.0, 0.123_806);
        let collision = Collision::new(boson, Arc::clone(pdf), 13_000.0, scales, &[])?;
        let (events, seed) = ledger.next_run(EVENTS);
        let (mut rng, mut event) = (ChaCha8Rng::seed_from_u64(seed), Event::default());
        let (mut weights, mut heavier) = (Weights::default(), 0);
        for _ in 0..events {
            collision.generate(&mut event, &mut rng);
            weights.fill(event.weight);
            heavier += u64::from(event.weight != collision.unit_weight());
        }
        let Estimate { value, error } = weights.mean();
        let error = error.hypot(value * collision.shares()[0].normalisation_error);
        ledger.within(name, Estimate { value, error }, exact(expected), TOLERANCE);
        let detail = format!("{heavier} of {events} are larger");
        ledger.record(heavier == 0, &format!("{name}: equal weights"), &detail);
    }
    Ok(())
}

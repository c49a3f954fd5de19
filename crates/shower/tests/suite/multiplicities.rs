//! The mean numbers of partons and of quarks, by which two ways to run a shower are compared.

use kinematics::Event;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Settings, Shower, Start};

use crate::statistics;

/// Both means and their variances, under the first variation if there is one.
pub(crate) fn measure(
    settings: Settings,
    born: &Event,
    start: Start,
    events: usize,
    seed: u64,
) -> [(f64, f64); 2] {
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(seed));
    let weighted_numbers = |_| {
        let mut event = born.clone();
        shower.evolve(&mut event, start, &mut rng).unwrap();
        let weight = shower.variation_factors().first().copied().unwrap_or(1.0);
        let quarks = event.final_state().filter(|parton| !parton.flavour.is_gluon()).count();
        [event.final_state().count(), quarks].map(|number| weight * number as f64)
    };
    let numbers: Vec<[f64; 2]> = (0..events).map(weighted_numbers).collect();
    [0, 1].map(|which| statistics::mean(numbers.iter().map(|both| both[which])))
}

pub(crate) fn assert_agree(found: [(f64, f64); 2], expected: [(f64, f64); 2]) {
    for (found, expected) in found.into_iter().zip(expected) {
        statistics::assert_agree(found, expected);
    }
}

//! The first gluon of two-body decays, and photons.

pub(crate) mod events;
pub(super) mod gluons;
mod photon_observables;
pub(super) mod photons;

use anyhow::Result;
use kinematics::Event;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::de::DeserializeOwned;
use shower::{Settings, Shower, Start};

use crate::tools;

/// So many different hard events are showered over and over.
const HARD_EVENTS: usize = 20_000;

fn table<T: DeserializeOwned>(name: &str) -> Result<T> {
    let path = tools::root().join(format!("xtask/reference/decays/{name}.json"));
    Ok(serde_json::from_str(&std::fs::read_to_string(path)?)?)
}

/// The shower that a card with these keys gives to the events of a file.
fn settings(keys: &str) -> Result<Settings> {
    Ok(tools::card(&["process.kind=lhe", keys])?.central().settings()?)
}

/// Showers events in step. `look` gets each before and after that, with its variations' factors.
fn shower_each(
    settings: Settings,
    make: impl Fn(&mut ChaCha8Rng) -> Event,
    (events, seed): (u64, u64),
    mut look: impl FnMut(&Event, &Event, &[f64]),
) -> Result<()> {
    let (mut shower, mut rng) = (Shower::new(settings)?, ChaCha8Rng::seed_from_u64(seed));
    let hard: Vec<Event> = (0..HARD_EVENTS).map(|_| make(&mut rng)).collect();
    let mut submitted = hard.iter().cycle().take(events as usize).peekable();
    let (mut collected, mut event) = (hard.iter().cycle(), Event::default());
    while submitted.peek().is_some() {
        for next in submitted.by_ref().take(shower.room()) {
            event.clone_from(next);
            shower.submit(&mut event, Start::PhaseSpace, None, &mut rng)?;
        }
        while let Some(outcome) = shower.collect(&mut event) {
            outcome?;
            look(collected.next().unwrap_or(&event), &event, shower.variation_factors());
        }
    }
    Ok(())
}

//! The standard set of variations.

use kinematics::Event;
use matching::{HardEvents, Scheme, Term};
use observables::Weights;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Shower, Start};
use toml::Value;

use crate::card::{Values, Variation};
use crate::{Card, CardError};

const PILOT_EVENTS: u64 = 2000;
/// The least effective sample size, per event, for which the pilot trusts weights. It is well above
/// the tenth at which a run warns, because a short pilot misses the rarest weights.
const PILOT_THRESHOLD: f64 = 0.4;

impl Card {
    /// This card with the standard variations: the scale factor up and down by 2, soft and hard
    /// finite terms, the other ordering and the other recoil maps.
    ///
    /// A short pilot run decides which of them get weights. Variations of the same name stay as
    /// they are.
    ///
    /// # Errors
    /// If a varied setting is out of range.
    pub fn with_bands(&self) -> Result<Self, CardError> {
        let (mut card, central) = (self.clone(), &self.central);
        for (name, changes) in standard_set(central) {
            if card.variations.iter().any(|variation| variation.name == name) {
                continue;
            }
            let mut values = central.clone();
            for (key, value) in changes {
                values.set(&key, value);
            }
            let has_weights = values.is_reweighting_of(central)
                && pilot(central, &values).is_some_and(|share| share > PILOT_THRESHOLD);
            card.variations.push(Variation { name, values, separate: !has_weights });
        }
        Self::from_table(card.to_table())
    }
}

fn standard_set(central: &Values) -> Vec<(String, Vec<(String, Value)>)> {
    let scale = |by: f64| {
        vec![("coupling.factor".to_owned(), (by * central.number("coupling.factor")).into())]
    };
    let finite = |c00: f64| {
        let keys = ["gg", "qg", "qq"].into_iter().flat_map(crate::card::coefficient_keys);
        keys.map(|key| (key.clone(), if key.ends_with("c00") { c00 } else { 0.0 }.into())).collect()
    };
    let mut set = vec![
        ("scale-up".to_owned(), scale(2.0)),
        ("scale-down".to_owned(), scale(0.5)),
        ("finite-soft".to_owned(), finite(0.0)),
        ("finite-hard".to_owned(), finite(10.0)),
    ];
    for (choice, words) in
        [("ordering", &["pt", "mass"][..]), ("recoil", &["ariadne", "longitudinal", "antenna"])]
    {
        let key = format!("shower.{choice}");
        let others = words.iter().filter(|&&word| word != central.word(&key));
        set.extend(
            others.map(|&word| (format!("{choice}-{word}"), vec![(key.clone(), word.into())])),
        );
    }
    set
}

/// The effective sample size per event of a variation's weights on unmatched events. Its seed is
/// fixed, so that all runs of a card decide alike.
fn pilot(central: &Values, varied: &Values) -> Option<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut settings = central.settings().ok()?;
    settings.variations.push(varied.radiation().ok()?);
    let born = HardEvents::new(
        central.process().ok()?,
        &settings,
        &Scheme::new(vec![Term::Born]),
        &mut rng,
    )
    .ok()?;
    let (mut shower, mut event, mut weights) =
        (Shower::new(settings).ok()?, Event::default(), Weights::default());
    for _ in 0..PILOT_EVENTS {
        born.generate(0.0, &mut event, &mut rng);
        shower.evolve(&mut event, Start::PhaseSpace, &mut rng).ok()?;
        weights.fill(shower.variation_factors()[0]);
    }
    // The weights average 1. If the pilot falls short of that, it has missed the large ones.
    Some(weights.mean().value.min(1.0) * weights.effective_entries() / PILOT_EVENTS as f64)
}

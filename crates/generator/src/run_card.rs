//! The card as a run takes it: from a file, and with bands that a pilot has tried.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use card::{CardError, Values, Variation};
use kinematics::Event;
use matching::{HardEvents, Scheme, Term};
use observables::Weights;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Shower, Start};

use crate::Error;

const PILOT_EVENTS: u64 = 2000;
/// The least effective sample size, per event, for which the pilot trusts weights. It is well above
/// the tenth at which a run warns, because a short pilot misses the rarest weights.
const PILOT_THRESHOLD: f64 = 0.4;

/// A checked run card, with a value for every key. It displays as TOML.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Card(pub(crate) card::Card);

impl Card {
    /// The default card, with a comment on every key.
    pub const DEFAULT_TEXT: &str = card::DEFAULT_TEXT;

    /// The text of a shipped card, named with or without `.toml`, or of the Pythia settings
    /// `NAME.cmnd`.
    ///
    /// # Errors
    /// If there is none of this name. The error lists the names.
    pub fn shipped(name: &str) -> Result<&'static str, CardError> {
        card::shipped(name)
    }

    /// The names that [`shipped`](Self::shipped) knows.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        card::shipped_names()
    }

    /// The card with this text, after `overrides` of the form `KEY=VALUE`.
    ///
    /// # Errors
    /// Names the first key that is wrong.
    pub fn parse(text: &str, overrides: &[impl AsRef<str>]) -> Result<Self, CardError> {
        card::Card::parse(text, overrides).map(Self)
    }

    /// The card in this file, after `overrides` of the form `KEY=VALUE`.
    ///
    /// # Errors
    /// If the file cannot be read, or the card is wrong.
    pub fn read(path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(card::MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(Error::io(path))?;
        let table = card::parse_bytes(&bytes).map_err(|problem| Error::file(path, problem))?;
        Ok(Self(card::Card::from_table(table, overrides)?))
    }

    /// This card with the standard variations: the scale factor up and down by 2, soft and hard
    /// finite terms, the other ordering and the other recoil maps.
    ///
    /// A short pilot run decides which of them get weights. Variations of the same name stay as
    /// they are.
    ///
    /// # Errors
    /// If a varied setting is out of range.
    pub fn with_bands(&self) -> Result<Self, CardError> {
        let has_usable_weights = |varied: &Values| {
            pilot(self.central(), varied).is_some_and(|share| share > PILOT_THRESHOLD)
        };
        self.0.with_bands(has_usable_weights).map(Self)
    }

    /// The central settings, with a field for every key.
    pub fn central(&self) -> &Values {
        self.0.central()
    }

    pub(crate) fn variations(&self) -> &[Variation] {
        self.0.variations()
    }

    /// Whether the card asks for any matching.
    pub fn is_matched(&self) -> bool {
        self.central().all_terms().len() > 1
    }

    /// The keys in which this card's central settings differ from another's, as `key = value`.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        self.0.differences(&other.0)
    }

    /// What the variation of this name changes, as `key = value`.
    pub fn changes(&self, variation: &str) -> Vec<String> {
        self.0.changes(variation)
    }
}

impl fmt::Display for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The effective sample size per event of a variation's weights on unmatched events. Its seed is
/// fixed, so that all runs of a card decide alike.
fn pilot(central: &Values, varied: &Values) -> Option<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut settings = central.settings().ok()?;
    settings.variations.push(varied.radiation().ok()?);
    let born = HardEvents::new(
        central.hard_process().ok()?,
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

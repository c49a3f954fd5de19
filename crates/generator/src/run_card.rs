//! The card as a run takes it: from text or from a file.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use card::{CardError, Values, Variation};

use crate::Error;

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

    /// The central settings, with a field for every key.
    #[doc(hidden)]
    pub fn central(&self) -> &Values {
        self.0.central()
    }

    pub(crate) fn variations(&self) -> &[Variation] {
        self.0.variations()
    }

    /// Whether the card asks for any matching.
    pub fn is_matched(&self) -> bool {
        self.central().matching.tree > 0 || self.central().matching.r#loop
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

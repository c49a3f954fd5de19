//! The card as a run takes it: from text or from a file.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use card::{CardError, Values, Variation};

use crate::Error;

/// The size of the largest card file.
const MAX_BYTES: u64 = 1 << 20;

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

    /// The card in this file, after `overrides` of the form `KEY=VALUE`. The file is in UTF-8, in
    /// UTF-16 with its mark, or has comments in a Windows code page.
    ///
    /// # Errors
    /// If the file cannot be read, or the card is wrong.
    pub fn read(path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(Error::io(path))?;
        let text = decode(&bytes).map_err(|problem| Error::file(path, problem))?;
        Self::parse(&text, overrides).map_err(|error| match Self::parse(&text, &[""; 0]) {
            // Bad syntax is the file's fault only if it remains without the overrides.
            Err(problem @ CardError::Syntax(_)) => Error::file(path, problem),
            _ => error.into(),
        })
    }

    /// This card with a change to the values of every prediction.
    pub(crate) fn changed(
        &self,
        change: impl Fn(&mut Values) -> Result<(), CardError>,
    ) -> Result<Self, CardError> {
        self.0.changed(change).map(Self)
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
        let own_tree = self.central().matching.tree > 0 && !self.central().reads_file();
        own_tree || self.central().matching.r#loop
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

fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err("it is larger than the limit of 1 MiB for a card".into());
    }
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => Ok(utf16(rest, u16::from_le_bytes)),
        [0xfe, 0xff, rest @ ..] => Ok(utf16(rest, u16::from_be_bytes)),
        _ => {
            // The code page is unknown, which matters only outside comments.
            let in_doubt = |line: &[u8]| {
                line.split(|&byte| byte == b'#')
                    .next()
                    .is_some_and(|code| str::from_utf8(code).is_err())
            };
            match bytes.split(|&byte| byte == b'\n').position(in_doubt) {
                Some(line) => {
                    Err(format!("line {} is not UTF-8: save the card as UTF-8", line + 1))
                }
                None => Ok(String::from_utf8_lossy(bytes).into_owned()),
            }
        }
    }
}

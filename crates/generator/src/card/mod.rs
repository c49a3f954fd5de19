//! The run card.

mod keys;
mod physics;
mod text;
mod values;

use std::fmt::{self, Display};
use std::path::Path;

pub(crate) use keys::coefficient_keys;
use thiserror::Error;
use toml::{Table, Value};
use values::{Given, flatten, nest};
pub(crate) use values::{Values, term_names};

use crate::Error;

const MAX_VARIATIONS: usize = 200;
const MAX_NAME_LENGTH: usize = 200;

/// What is wrong with a card.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum CardError {
    /// It is not TOML.
    #[error("{0}")]
    Syntax(String),
    /// It has a key that does not exist.
    #[error("unknown key `{}`: the nearest valid key is `{}`", key.escape_debug(), nearest.escape_debug())]
    UnknownKey {
        /// The key.
        key: String,
        /// The valid key that is spelled most like it.
        nearest: String,
    },
    /// A key has a value that it cannot have, alone or beside the others.
    #[error("{key}: {problem}")]
    Value {
        /// The key.
        key: String,
        /// What is wrong.
        problem: String,
    },
}

impl CardError {
    pub(crate) fn value(key: impl Into<String>, problem: impl Display) -> Self {
        Self::Value { key: key.into(), problem: problem.to_string() }
    }

    pub(crate) fn about<E: Display>(key: &str) -> impl FnOnce(E) -> Self {
        move |problem| Self::value(key, problem)
    }

    /// The same error, for a key of this variation.
    pub(crate) fn within(self, variation: &str) -> Self {
        match self {
            Self::Value { key, problem } => {
                Self::Value { key: format!("variations.{variation}.{key}"), problem }
            }
            other => other,
        }
    }
}

/// A named alternative to the central settings.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variation {
    pub(crate) name: String,
    pub(crate) values: Values,
    /// Whether it gets events of its own, by need or by choice.
    pub(crate) separate: bool,
}

/// A checked run card, with a value for every key. It displays as TOML.
#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    pub(crate) central: Values,
    pub(crate) variations: Vec<Variation>,
}

impl Default for Card {
    fn default() -> Self {
        Self { central: Values::resolve(Given::new()), variations: Vec::new() }
    }
}

impl Card {
    /// The default card, with a comment on every key.
    pub const DEFAULT_TEXT: &str = include_str!("default.toml");

    /// The card with this text, after `overrides` of the form `KEY=VALUE`.
    ///
    /// # Errors
    /// Names the first key that is wrong.
    pub fn parse(text: &str, overrides: &[impl AsRef<str>]) -> Result<Self, CardError> {
        Self::with_overrides(text::parse(text)?, overrides)
    }

    /// The card in this file, after `overrides` of the form `KEY=VALUE`.
    ///
    /// # Errors
    /// If the file cannot be read, or the card is wrong.
    pub fn read(path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self, Error> {
        let table =
            text::parse(&text::read(path)?).map_err(|problem| Error::file(path, problem))?;
        Ok(Self::with_overrides(table, overrides)?)
    }

    /// Whether the card asks for any matching.
    pub fn is_matched(&self) -> bool {
        self.central.all_terms().len() > 1
    }

    fn with_overrides(mut table: Table, overrides: &[impl AsRef<str>]) -> Result<Self, CardError> {
        for assignment in overrides {
            text::assign(&mut table, assignment.as_ref())?;
        }
        Self::from_table(table)
    }

    pub(crate) fn from_table(mut table: Table) -> Result<Self, CardError> {
        let variations = match table.remove("variations") {
            None => Table::new(),
            Some(Value::Table(variations)) if variations.len() <= MAX_VARIATIONS => variations,
            Some(_) => {
                return Err(CardError::value(
                    "variations",
                    format!("must hold up to {MAX_VARIATIONS} tables [variations.NAME]"),
                ));
            }
        };
        let given = flatten("", &table)?;
        let central = Values::resolve(given.clone());
        central.check()?;
        let variations = variations
            .into_iter()
            .map(|(name, table)| Variation::new(name, table, &given, &central));
        Ok(Self { variations: variations.collect::<Result<_, _>>()?, central })
    }

    /// Every central value, and what each variation changes.
    pub(crate) fn to_table(&self) -> Table {
        let variation = |variation: &Variation| {
            let mut table = nest(variation.values.differences(&self.central));
            table.insert("separate".into(), variation.separate.into());
            (variation.name.clone(), table.into())
        };
        let mut table = nest(&self.central.0);
        table.insert(
            "variations".into(),
            Value::Table(self.variations.iter().map(variation).collect()),
        );
        table
    }

    /// The keys in which this card's central settings differ from another's, as `key = value`.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        describe(&self.central, &other.central)
    }

    /// What the variation of this name changes, as `key = value`.
    pub fn changes(&self, variation: &str) -> Vec<String> {
        let found = self.variations.iter().find(|candidate| candidate.name == variation);
        found.map(|found| describe(&found.values, &self.central)).unwrap_or_default()
    }
}

fn describe(values: &Values, base: &Values) -> Vec<String> {
    values.differences(base).map(|(key, value)| format!("{key} = {value}")).collect()
}

impl Display for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_table().fmt(formatter)
    }
}

impl Variation {
    fn new(name: String, table: Value, base: &Given, central: &Values) -> Result<Self, CardError> {
        let key = format!("variations.{}", name.escape_debug());
        if name.trim().is_empty()
            || name.contains(char::is_control)
            || name.chars().count() > MAX_NAME_LENGTH
        {
            return Err(CardError::value(
                key,
                format!("a name needs 1 to {MAX_NAME_LENGTH} printable characters"),
            ));
        }
        let Value::Table(mut table) = table else {
            return Err(CardError::value(key, "must be a table of keys"));
        };
        let separate = table.remove("separate").map_or(Some(false), |flag| flag.as_bool());
        let separate = separate
            .ok_or_else(|| CardError::value(format!("{key}.separate"), "must be true or false"))?;

        let mut given = base.clone();
        given.extend(flatten(&format!("{key}."), &table)?);
        let values = Values::resolve(given);
        let is_shared = |key: &str| {
            key.starts_with("analysis.")
                || key == "process.file"
                || (key == "process.kind" && values.reads_file() != central.reads_file())
        };
        if let Some((shared, _)) = values.differences(central).find(|(key, _)| is_shared(key)) {
            return Err(CardError::value(
                shared,
                "is shared by all predictions of a run, and cannot be varied",
            )
            .within(&name));
        }
        values.check().map_err(|error| error.within(&name))?;
        Ok(Self { name, separate: separate || !values.is_reweighting_of(central), values })
    }
}

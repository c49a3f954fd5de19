use std::fmt::Display;

use thiserror::Error;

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
    /// No shipped card has this name.
    #[error("no shipped card is named `{}`: there are {}", name.escape_debug(), known.join(", "))]
    UnknownName {
        /// The name.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
    /// It cannot be merged with another.
    #[error("{0}")]
    Mismatch(String),
}

impl CardError {
    /// An error about the value of a key, for a program that finds a fault which the card alone
    /// does not show.
    pub fn value(key: impl Into<String>, problem: impl Display) -> Self {
        Self::Value { key: key.into(), problem: problem.to_string() }
    }

    pub(crate) fn about<E: Display>(key: &str) -> impl FnOnce(E) -> Self {
        move |problem| Self::value(key, problem)
    }

    /// The same error, with its key named as that of a variation: `variations.NAME.KEY`.
    pub fn in_variation(self, variation: &str) -> Self {
        match self {
            Self::Value { key, problem } => {
                Self::Value { key: format!("variations.{variation}.{key}"), problem }
            }
            other => other,
        }
    }
}

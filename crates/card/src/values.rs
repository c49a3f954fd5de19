//! Between TOML tables and typed values.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use toml::{Table, Value};

use crate::CardError;
use crate::declare::{Blank, Key};
use crate::keys::{CARD, Values};

/// The name of a key or a table, from its field. A misspelt one does not compile.
macro_rules! key {
    ($($field:ident).+) => {{
        let _ = |values: &$crate::keys::Values| _ = &values.$($field).+;
        $crate::declare::dotted![$($field)+]
    }};
}
pub(crate) use key;

pub(crate) static KEYS: LazyLock<Vec<&Key<Values>>> = LazyLock::new(|| CARD.all_keys());

/// Values in canonical form, under their dotted keys.
pub(crate) type Entries = BTreeMap<&'static str, Value>;

/// Whether a key is this one, or lies in the table of this name.
pub(crate) fn is_within(key: &str, name: &str) -> bool {
    key.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// What a card states, over the declared defaults.
#[derive(Clone)]
pub(crate) struct Stated {
    pub(crate) values: Values,
    pub(crate) keys: BTreeSet<&'static str>,
}

impl Stated {
    pub(crate) fn nothing() -> Self {
        let mut values = Values::blank();
        for key in KEYS.iter().filter(|key| !key.default.is_empty()) {
            let set = key.default.parse().map(|default| (key.set)(&mut values, &default));
            assert_eq!(set, Ok(Ok(())), "the declared default of {}", key.name);
        }
        Self { values, keys: BTreeSet::new() }
    }

    /// This, with the keys of a table on top. Errors name a key with `prefix` before it.
    pub(crate) fn with(&self, prefix: &str, table: &Table) -> Result<Self, CardError> {
        let (mut values, mut keys) = (self.values.clone(), BTreeSet::new());
        let mut pending: Vec<(String, &Value)> =
            table.iter().rev().map(|(name, value)| (name.clone(), value)).collect();
        while let Some((name, value)) = pending.pop() {
            let refuse = |problem| CardError::value(format!("{prefix}{name}"), problem);
            let is_table = KEYS.iter().any(|key| key.name != name && is_within(key.name, &name));
            if let Some(inner) = value.as_table().filter(|inner| is_table || !inner.is_empty()) {
                let inner = inner.iter().rev();
                pending.extend(inner.map(|(last, value)| (format!("{name}.{last}"), value)));
            } else if let Some(key) = KEYS.iter().find(|key| key.name == name) {
                (key.set)(&mut values, value).map_err(refuse)?;
                if !keys.insert(key.name) {
                    return Err(refuse("is given twice".into()));
                }
            } else if is_table {
                return Err(refuse(format!("must be a table of keys, not {value}")));
            } else {
                return Err(unknown(prefix, &name));
            }
        }
        Ok(Self { values, keys: &keys | &self.keys })
    }
}

/// Suggests the closest spelling, where a key under the wrong table is one slip away.
fn unknown(prefix: &str, name: &str) -> CardError {
    let spelling: String = name.to_lowercase().chars().take(100).collect();
    let last = |key: &str| key.rsplit('.').next().unwrap_or_default().to_owned();
    let distance = |known: &&str| {
        let whole = strsim::damerau_levenshtein(&spelling, known);
        (whole.min(2 + 2 * strsim::damerau_levenshtein(&last(&spelling), &last(known))), whole)
    };
    let extra = if prefix.is_empty() { "variations" } else { "separate" };
    let nearest = KEYS.iter().map(|key| key.name).chain([extra]).min_by_key(distance);
    CardError::UnknownKey {
        key: format!("{prefix}{name}"),
        nearest: format!("{prefix}{}", nearest.unwrap_or_default()),
    }
}

impl Values {
    pub(crate) fn entries(&self) -> Entries {
        KEYS.iter().filter_map(|key| Some((key.name, (key.get)(self)?))).collect()
    }

    /// The keys whose values are not those of `other`, with the values here.
    pub(crate) fn differences(&self, other: &Self) -> Entries {
        let (mut entries, others) = (self.entries(), other.entries());
        entries.retain(|key, value| others.get(key) != Some(value));
        entries
    }
}

/// The nested tables of some dotted keys.
pub(crate) fn nest(entries: Entries) -> Table {
    fn insert(table: &mut Table, key: &str, value: Value) {
        let Some((name, rest)) = key.split_once('.') else {
            table.insert(key.into(), value);
            return;
        };
        if let Value::Table(inner) = table.entry(name).or_insert(Table::new().into()) {
            insert(inner, rest, value);
        }
    }
    let mut table = Table::new();
    for (key, value) in entries {
        insert(&mut table, key, value);
    }
    table
}

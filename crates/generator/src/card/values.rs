//! A value for every key.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use matching::Term;
use toml::{Table, Value};

use super::{Card, CardError, keys};

/// Checked values under their dotted keys.
pub(super) type Given = BTreeMap<String, Value>;

static DEFAULTS: LazyLock<Given> = LazyLock::new(|| {
    let table = Card::DEFAULT_TEXT.parse().ok();
    table.and_then(|table| flatten("", &table).ok()).expect("a test checks the default card")
});

/// Checks each key of a table. Errors name it with `prefix` before it.
pub(super) fn flatten(prefix: &str, table: &Table) -> Result<Given, CardError> {
    let mut given = Given::new();
    let mut pending: Vec<(String, &Value)> =
        table.iter().rev().map(|(name, value)| (name.clone(), value)).collect();
    while let Some((key, value)) = pending.pop() {
        match value {
            Value::Table(inner) if !inner.is_empty() || keys::is_table(&key) => {
                pending.extend(
                    inner.iter().rev().map(|(name, value)| (format!("{key}.{name}"), value)),
                );
            }
            _ => {
                let value = keys::check(prefix, &key, value)?;
                if given.insert(key.clone(), value).is_some() {
                    return Err(CardError::value(format!("{prefix}{key}"), "is given twice"));
                }
            }
        }
    }
    Ok(given)
}

/// The nested tables of some dotted keys.
pub(super) fn nest<'a>(values: impl IntoIterator<Item = (&'a String, &'a Value)>) -> Table {
    fn insert(table: &mut Table, key: &str, value: &Value) {
        let Some((name, rest)) = key.split_once('.') else {
            table.insert(key.into(), value.clone());
            return;
        };
        if let Value::Table(inner) = table.entry(name).or_insert(Table::new().into()) {
            insert(inner, rest, value);
        }
    }
    let mut table = Table::new();
    for (key, value) in values {
        insert(&mut table, key, value);
    }
    table
}

/// The settings of one prediction: the central one, or a variation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Values(pub(super) Given);

impl Values {
    /// Completes what was given with the defaults, some of which depend on other keys.
    pub(super) fn resolve(given: Given) -> Self {
        let mut values = Self(given);
        let is = |values: &Self, kind: &str| {
            values.0.get("process.kind").and_then(Value::as_str) == Some(kind)
        };
        if is(&values, "ee-qq") {
            values.set_default("process.energy", 91.1876);
        }
        if is(&values, "ee-qq") || is(&values, "lhe") {
            values.set_default("shower.split_flavours", 5);
        }
        if values.0.contains_key("matching.terms") {
            let terms = values.terms();
            let has_loop = terms.contains(&Term::Virtual);
            let most = terms
                .iter()
                .map(|term| term.extra_partons())
                .fold(usize::from(has_loop), usize::max);
            values.set_default("matching.tree", most as u32);
            values.set_default("matching.loop", has_loop);
        }
        if values.0.get("matching.tree").and_then(Value::as_integer) > Some(1) {
            values.set_default("shower.restart", "markov");
        }
        if let Some(energy) = values.0.get("process.energy").and_then(Value::as_float) {
            values.set_default("matching.cut", energy / 10.0);
        }
        for (key, value) in DEFAULTS.iter() {
            values.set_default(key, value.clone());
        }
        values.set_default("matching.terms", term_names(&values.all_terms()));
        values.set_default("analysis.observables", keys::observable_names());
        let decades = [1e5, 1e4, 1e3, 1e2]
            .map(|decade| [10.0, 15.0, 20.0, 30.0, 40.0, 60.0].map(|step| step / decade));
        values.set_default("analysis.y_cuts", decades.as_flattened()[..22].to_vec());
        values
    }

    fn set_default(&mut self, key: &str, value: impl Into<Value>) {
        self.0.entry(key.into()).or_insert_with(|| value.into());
    }

    pub(crate) fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.0.insert(key.into(), value.into());
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key)
    }

    // Every key but `process.file` has a value of its rule's type, so these fail only for a typo
    // in this crate, which any test finds.

    pub(crate) fn number(&self, key: &str) -> f64 {
        self.0[key].as_float().expect("the key is a number")
    }

    pub(crate) fn count(&self, key: &str) -> usize {
        self.0[key].as_integer().expect("the key is a whole number") as usize
    }

    pub(crate) fn flag(&self, key: &str) -> bool {
        self.0[key].as_bool().expect("the key is a flag")
    }

    pub(crate) fn word(&self, key: &str) -> &str {
        self.0[key].as_str().expect("the key is a word")
    }

    pub(crate) fn list(&self, key: &str) -> impl Iterator<Item = &Value> {
        self.0[key].as_array().expect("the key is a list").iter()
    }

    /// The terms to generate, in order.
    pub(crate) fn terms(&self) -> Vec<Term> {
        self.list("matching.terms").filter_map(|name| name.as_str()?.parse().ok()).collect()
    }

    /// The terms of the whole prediction.
    pub(crate) fn all_terms(&self) -> Vec<Term> {
        Term::up_to(self.count("matching.tree"), self.flag("matching.loop"))
    }

    /// The keys whose values are not those of `other`, with the values here.
    pub(crate) fn differences<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (&'a String, &'a Value)> {
        self.0.iter().filter(|(key, value)| other.0.get(*key) != Some(value))
    }
}

pub(crate) fn term_names(terms: &[Term]) -> Vec<String> {
    terms.iter().map(Term::to_string).collect()
}

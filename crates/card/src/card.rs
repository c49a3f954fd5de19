//! A whole card: the central settings and their variations.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use toml::{Table, Value};

use crate::values::{Stated, nest};
use crate::{CardError, Values, Variation, following, refusals, text};

const MAX_VARIATIONS: usize = 200;
/// Physics that is on by default and that earlier releases lacked: the kind of process or shower that
/// it changes, and its switch.
const LATER_PHYSICS: [(&str, (&str, &str)); 2] =
    [("lhe", ("matching", "decays")), ("nll", ("shower", "spin_correlations"))];

/// A checked run card, with a value for every key. It displays as TOML.
#[derive(Clone, Debug)]
pub struct Card {
    pub(crate) central: Values,
    pub(crate) variations: Vec<Variation>,
    /// Keys that the release which stored this card did not have.
    pub(crate) later_keys: BTreeSet<&'static str>,
}

impl Default for Card {
    fn default() -> Self {
        let central = following::complete(&Stated::nothing());
        Self { central, variations: Vec::new(), later_keys: BTreeSet::new() }
    }
}

impl PartialEq for Card {
    fn eq(&self, other: &Self) -> bool {
        self.central == other.central && self.variations == other.variations
    }
}

impl Card {
    /// The card with this text, after `overrides` of the form `KEY=VALUE`.
    ///
    /// # Errors
    /// Names the first key that is wrong.
    pub fn parse(text: &str, overrides: &[impl AsRef<str>]) -> Result<Self, CardError> {
        let mut table = text::parse(text)?;
        for assignment in overrides {
            text::assign(&mut table, assignment.as_ref())?;
        }
        Ok(Self { later_keys: BTreeSet::new(), ..Self::from_table(table)? })
    }

    /// The card whose [`to_table`](Self::to_table) this is, in this release or an earlier one. Keys
    /// that were added since take their defaults, and are left out when it is stored again. But where a default
    /// turns on physics that the earlier release lacked, the key is set to turn that off.
    ///
    /// # Errors
    /// Names the first key that is wrong.
    pub fn from_stored(mut table: Table) -> Result<Self, CardError> {
        for (kind, (part, key)) in LATER_PHYSICS {
            if has_kind(&table, kind)
                && let Some(Value::Table(part)) = table.get_mut(part)
            {
                part.entry(key).or_insert(false.into());
            }
        }
        Self::from_table(table)
    }

    fn from_table(mut table: Table) -> Result<Self, CardError> {
        let variations = match table.remove("variations") {
            None => Table::new(),
            Some(Value::Table(variations)) if variations.len() <= MAX_VARIATIONS => variations,
            Some(_) => {
                let problem = format!("must hold up to {MAX_VARIATIONS} tables [variations.NAME]");
                return Err(CardError::value("variations", problem));
            }
        };
        let stated = Stated::nothing().with("", &table)?;
        let central = following::complete(&stated);
        refusals::check(&central)?;
        let variations = variations
            .into_iter()
            .map(|(name, table)| Variation::new(name, table, &stated, &central))
            .collect::<Result<_, _>>()?;
        let later_keys = &central.entries().into_keys().collect() - &stated.keys;
        Ok(Self { central, variations, later_keys })
    }

    /// Every central value, and what each variation changes.
    pub fn to_table(&self) -> Table {
        let variation = |variation: &Variation| {
            let mut table = nest(variation.values.differences(&self.central));
            table.insert("separate".into(), variation.separate.into());
            (variation.name.clone(), table.into())
        };
        let mut entries = self.central.entries();
        entries.retain(|key, _| !self.later_keys.contains(key));
        let mut table = nest(entries);
        let variations = self.variations.iter().map(variation).collect();
        table.insert("variations".into(), Value::Table(variations));
        table
    }

    /// This card with a change to the central settings and to those of each variation.
    ///
    /// # Errors
    /// If the change fails, or a key is then wrong.
    pub fn changed(
        &self,
        change: impl Fn(&mut Values) -> Result<(), CardError>,
    ) -> Result<Self, CardError> {
        let mut card = self.clone();
        change(&mut card.central)?;
        for Variation { name, values, .. } in &mut card.variations {
            change(values).map_err(|error| error.in_variation(name))?;
        }
        if card == *self { Ok(card) } else { Self::from_stored(card.to_table()) }
    }

    /// The central settings.
    pub fn central(&self) -> &Values {
        &self.central
    }

    /// The variations, in the card's order.
    pub fn variations(&self) -> &[Variation] {
        &self.variations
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

/// Whether a table, or one within it, has this `kind`.
fn has_kind(table: &Table, kind: &str) -> bool {
    table.get("kind").and_then(Value::as_str) == Some(kind)
        || table.values().filter_map(Value::as_table).any(|inner| has_kind(inner, kind))
}

fn describe(values: &Values, base: &Values) -> Vec<String> {
    values.differences(base).iter().map(|(key, value)| format!("{key} = {value}")).collect()
}

impl Display for Card {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_table().fmt(formatter)
    }
}

//! The card of runs that are merged.

use matching::Term;
use toml::Value;

use crate::values::{KEYS, is_within, key};
use crate::{Card, CardError, ProcessKind, Values};

impl Card {
    /// Makes this card describe the terms and the files of both.
    ///
    /// # Errors
    /// If they differ in a key that the terms of both depend on, or in their variations.
    pub fn merge(&mut self, other: &Self) -> Result<(), CardError> {
        merge_values(&mut self.central, &other.central, "")?;
        let lacks = |card: &Self, name: &str| card.variations.iter().all(|its| its.name != name);
        let mut names = self.variations.iter().chain(&other.variations).map(|its| &its.name);
        if let Some(lone) = names.find(|name| lacks(self, name) || lacks(other, name)) {
            return Err(CardError::Mismatch(format!("only some cards have variations.{lone}")));
        }
        for variation in &mut self.variations {
            for its in other.variations.iter().filter(|its| its.name == variation.name) {
                let prefix = format!("variations.{}.", variation.name);
                merge_values(&mut variation.values, &its.values, &prefix)?;
            }
        }
        self.later_keys = &self.later_keys & &other.later_keys;
        Ok(())
    }
}

/// Whether the distributions of the terms that `values` generates depend on a key.
fn depends_on(values: &Values, key: &str) -> bool {
    let (matching, is_unitary) = (&values.matching, values.is_unitary());
    let terms = &matching.terms;
    let has_cut = if is_unitary {
        matching.tree > 1
    } else {
        terms.iter().any(|term| term.extra_partons() > 1)
    };
    let has_hard_coupling = values.process.kind == ProcessKind::GluonFusion
        || values.collides_protons() && matching.tree > 0;
    let exceptions = [
        // Files and grids are compared by their content, which a card does not know.
        (key!(process.file), false),
        (key!(pdf.set), false),
        (key!(process.max_bad_events), false),
        (key!(shower.method), false),
        (key!(matching.tree), is_unitary),
        (key!(matching.r#loop), is_unitary),
        (key!(matching.terms), false),
        (key!(matching.decays), values.reads_file()),
        (
            key!(matching.factor),
            *terms != [Term::Born] || is_unitary && matching.r#loop || has_hard_coupling,
        ),
        (key!(matching.regulator), has_cut),
        (key!(matching.cut), has_cut),
    ];
    !exceptions.contains(&(key, false))
}

fn merge_values(values: &mut Values, other: &Values, prefix: &str) -> Result<(), CardError> {
    // Other defaults follow the process, so a difference there is the one to name.
    let mut keys = KEYS.clone();
    keys.sort_by_key(|key| (key.name != key!(process.kind), !is_within(key.name, key!(process))));
    for key in keys.into_iter().filter(|key| depends_on(other, key.name)) {
        let (own, its) = ((key.get)(values), (key.get)(other));
        if own != its && depends_on(values, key.name) {
            let [own, its] =
                [own, its].map(|it| it.as_ref().map_or("absent".into(), Value::to_string));
            return Err(CardError::Mismatch(format!(
                "the cards differ in {prefix}{}: it is {own} in one and {its} in another",
                key.name
            )));
        } else if let Some(its) = its.filter(|its| own.as_ref() != Some(its)) {
            (key.set)(values, &its).map_err(CardError::about(key.name))?;
        }
    }
    let Values { process, matching, .. } = values;
    for path in &other.process.file {
        if !process.file.contains(path) {
            process.file.push(path.clone());
        }
    }
    process.max_bad_events = process.max_bad_events.max(other.process.max_bad_events);
    matching.terms.extend(&other.matching.terms);
    matching.terms.sort();
    matching.terms.dedup();
    matching.tree = matching.tree.max(other.matching.tree);
    matching.r#loop |= other.matching.r#loop;
    Ok(())
}

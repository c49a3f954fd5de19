//! Alternatives to the central settings, and which keys they can change at what cost.

use toml::Value;

use crate::values::{Stated, is_within, key};
use crate::{CardError, Values, following, refusals};

const MAX_NAME_LENGTH: usize = 200;

/// Keys and tables that exact weights on the central events can vary.
const REWEIGHTED: &[&str] =
    &[key!(coupling), key!(antenna), key!(matching.factor), key!(pdf.factor)];
/// Keys and tables that all predictions of a run have in common.
const SHARED: &[&str] = &[
    key!(analysis),
    key!(process.file),
    key!(process.max_bad_events),
    key!(merging.method),
    key!(merging.partons),
    key!(merging.radius),
    key!(merging.mlm),
];

/// A named alternative to the central settings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variation {
    /// Its name.
    pub name: String,
    /// All its settings.
    pub values: Values,
    /// Whether it gets events of its own, by need or by choice.
    pub separate: bool,
}

impl Variation {
    /// The variation with the keys of `table` over those of the `base`, which gave `central`.
    pub(crate) fn new(
        name: String,
        table: Value,
        base: &Stated,
        central: &Values,
    ) -> Result<Self, CardError> {
        let key = format!("variations.{}", name.escape_debug());
        if name.trim().is_empty()
            || name.contains(char::is_control)
            || name.chars().count() > MAX_NAME_LENGTH
        {
            let problem = format!("a name needs 1 to {MAX_NAME_LENGTH} printable characters");
            return Err(CardError::value(key, problem));
        }
        let Value::Table(mut table) = table else {
            return Err(CardError::value(key, "must be a table of keys"));
        };
        let separate = table.remove("separate").map_or(Some(false), |flag| flag.as_bool());
        let separate = separate
            .ok_or_else(|| CardError::value(format!("{key}.separate"), "must be true or false"))?;

        let values = following::complete(&base.with(&format!("{key}."), &table)?);
        let beams = |values: &Values| (values.reads_file(), values.collides_protons());
        let is_shared = |key: &&str| {
            SHARED.iter().any(|shared| is_within(key, shared))
                || (*key == key!(process.kind) && beams(&values) != beams(central))
        };
        if let Some(shared) = values.differences(central).into_keys().find(is_shared) {
            let problem = "is shared by all predictions of a run, and cannot be varied";
            return Err(CardError::value(shared, problem).in_variation(&name));
        }
        refusals::check(&values).map_err(|error| error.in_variation(&name))?;
        Ok(Self { name, separate: separate || !is_reweighting(&values, central), values })
    }
}

/// Whether weights on the events of `central` can give the `varied` prediction exactly.
pub(crate) fn is_reweighting(varied: &Values, central: &Values) -> bool {
    let mut changed = varied.differences(central).into_keys();
    changed.all(|key| REWEIGHTED.iter().any(|name| is_within(key, name)))
}

//! What each key of a card may be. Their defaults are in `default.toml`.

use matching::{MAX_EXTRA_PARTONS, Term};
use observables::Observable;
use toml::Value;

use super::CardError;

pub(crate) const JET_RATES: &str = "jet_rates";
const COEFFICIENTS: [&str; 6] = ["c00", "c10", "c01", "c20", "c11", "c02"];
const MAX_LIST: usize = 1000;

#[derive(Clone, Debug)]
enum Rule {
    Flag,
    Path,
    Integer(i64, i64),
    Number(f64, f64),
    Word(Vec<String>),
    /// Distinct values, in any order.
    Set(Box<Rule>),
}

fn words(words: &[&str]) -> Rule {
    Rule::Word(words.iter().map(|&word| word.to_owned()).collect())
}

pub(super) fn observable_names() -> Vec<&'static str> {
    Observable::ALL.iter().map(|observable| observable.name()).chain([JET_RATES]).collect()
}

pub(crate) fn coefficient_keys(antenna: &str) -> [String; 6] {
    COEFFICIENTS.map(|coefficient| format!("antenna.{antenna}.{coefficient}"))
}

fn rules() -> Vec<(String, Rule)> {
    let (energy, mass, factor) =
        (Rule::Number(1e-6, 1e9), Rule::Number(0.0, 1e9), Rule::Number(1e-6, 1e6));
    let terms = Term::up_to(MAX_EXTRA_PARTONS, true).iter().map(Term::to_string).collect();
    let named = [
        ("process.kind", words(&["h-gg", "ee-qq", "lhe"])),
        ("process.energy", energy.clone()),
        ("process.flavours", Rule::Set(Box::new(Rule::Integer(1, 5)))),
        ("process.file", Rule::Path),
        ("process.start", words(&["auto", "scalup", "phase-space"])),
        ("process.final_state_only", Rule::Flag),
        ("electroweak.alpha_inverse", Rule::Number(1.0, 1e6)),
        ("electroweak.z_mass", energy.clone()),
        ("electroweak.z_width", energy.clone()),
        ("electroweak.sin2_theta_w", Rule::Number(0.001, 0.999)),
        ("shower.ordering", words(&["pt", "mass"])),
        ("shower.recoil", words(&["ariadne", "longitudinal", "antenna"])),
        ("shower.restart", words(&["history", "markov"])),
        ("shower.split_flavours", Rule::Integer(0, 5)),
        ("shower.method", words(&["overestimate", "table"])),
        ("cutoff.variable", words(&["pt", "mass"])),
        ("cutoff.q", energy),
        ("coupling.loops", Rule::Integer(0, 2)),
        ("coupling.alpha_s", Rule::Number(1e-12, 1.0)),
        ("coupling.scale", words(&["evolution", "antenna-mass"])),
        ("coupling.factor", factor.clone()),
        ("coupling.freeze", mass.clone()),
        ("coupling.max", Rule::Number(1e-12, 10.0)),
        ("coupling.cmw", Rule::Flag),
        ("masses.charm", mass.clone()),
        ("masses.bottom", mass),
        ("matching.tree", Rule::Integer(0, MAX_EXTRA_PARTONS.try_into().unwrap_or_default())),
        ("matching.loop", Rule::Flag),
        ("matching.factor", factor),
        ("matching.regulator", words(&["cut", "sudakov"])),
        ("matching.cut", Rule::Number(1e-9, 1e9)),
        ("matching.terms", Rule::Set(Box::new(Rule::Word(terms)))),
        ("analysis.observables", Rule::Set(Box::new(words(&observable_names())))),
        ("analysis.y_cuts", Rule::Set(Box::new(Rule::Number(1e-15, 1.0)))),
    ];
    let coefficients = ["gg", "qg", "qq"].into_iter().flat_map(coefficient_keys);
    let named = named.into_iter().map(|(key, rule)| (key.to_owned(), rule));
    named.chain(coefficients.map(|key| (key, Rule::Number(-1000.0, 1000.0)))).collect()
}

static RULES: std::sync::LazyLock<Vec<(String, Rule)>> = std::sync::LazyLock::new(rules);

/// Whether some key lies inside the table of this name.
pub(super) fn is_table(name: &str) -> bool {
    RULES.iter().any(|(key, _)| key.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')))
}

/// The value in its one canonical form. Errors name the key with `prefix` before it.
pub(super) fn check(prefix: &str, key: &str, value: &Value) -> Result<Value, CardError> {
    if let Some((_, rule)) = RULES.iter().find(|(known, _)| known == key) {
        return rule
            .apply(value)
            .map_err(|problem| CardError::value(format!("{prefix}{key}"), problem));
    }
    if is_table(key) {
        return Err(CardError::value(
            format!("{prefix}{key}"),
            format!("must be a table of keys, not {value}"),
        ));
    }
    let extra = if prefix.is_empty() { "variations" } else { "separate" };
    let known = RULES.iter().map(|(known, _)| known.as_str()).chain([extra]);
    Err(CardError::UnknownKey {
        key: format!("{prefix}{key}"),
        nearest: format!("{prefix}{}", nearest(key, known)),
    })
}

/// The closest spelling, where a key under the wrong table is one slip away.
fn nearest<'a>(key: &str, known: impl Iterator<Item = &'a str>) -> &'a str {
    let key: String = key.to_lowercase().chars().take(100).collect();
    let last = |key: &str| key.rsplit('.').next().unwrap_or_default().to_owned();
    let distance = |known: &&str| {
        let whole = strsim::damerau_levenshtein(&key, known);
        (whole.min(2 + 2 * strsim::damerau_levenshtein(&last(&key), &last(known))), whole)
    };
    known.min_by_key(distance).unwrap_or_default()
}

impl Rule {
    fn apply(&self, value: &Value) -> Result<Value, String> {
        let number = value.as_float().or(value.as_integer().map(|integer| integer as f64));
        let accepted = match (self, value) {
            (Self::Flag, Value::Boolean(_)) => Some(value.clone()),
            (Self::Path, Value::String(path)) if !path.is_empty() => Some(value.clone()),
            (&Self::Integer(low, high), _) => number
                .filter(|number| number.fract() == 0.0 && (low..=high).contains(&(*number as i64)))
                .map(|number| Value::Integer(number as i64)),
            (&Self::Number(low, high), _) => {
                number.filter(|number| (low..=high).contains(number)).map(Value::Float)
            }
            (Self::Word(words), Value::String(word)) => words
                .iter()
                .find(|known| known.eq_ignore_ascii_case(word.trim()))
                .cloned()
                .map(Value::String),
            (Self::Set(rule), Value::Array(items)) if items.len() <= MAX_LIST => {
                return rule.apply_to_set(items);
            }
            _ => None,
        };
        accepted.ok_or_else(|| format!("must be {}, not {value}", self.expectation()))
    }

    fn apply_to_set(&self, items: &[Value]) -> Result<Value, String> {
        let checked = items
            .iter()
            .map(|item| self.apply(item).map_err(|problem| format!("each entry {problem}")));
        let mut items = checked.collect::<Result<Vec<_>, _>>()?;
        let rank = |item: &Value| match (self, item) {
            (Self::Word(words), Value::String(word)) => {
                words.iter().take_while(|known| *known != word).count() as f64
            }
            _ => item
                .as_float()
                .or(item.as_integer().map(|integer| integer as f64))
                .unwrap_or_default(),
        };
        items.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        match items.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(format!("lists {} twice", pair[0])),
            None => Ok(Value::Array(items)),
        }
    }

    fn expectation(&self) -> String {
        match self {
            Self::Flag => "true or false".into(),
            Self::Path => "the name of a file, in quotes".into(),
            Self::Integer(low, high) => format!("a whole number from {low} to {high}"),
            Self::Number(low, high) => format!("a number from {low:?} to {high:?}"),
            Self::Word(words) => format!("one of {}", words.join(", ")),
            Self::Set(rule) => format!(
                "a list in brackets of at most {MAX_LIST} entries, each {}",
                rule.expectation()
            ),
        }
    }
}

//! From text and `--set` arguments to a TOML table.

use toml::{Table, Value};

use crate::CardError;

pub(crate) fn parse(text: &str) -> Result<Table, CardError> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let line = before.matches('\n').count();
        let shown: String =
            text.lines().nth(line).unwrap_or_default().trim_ascii().chars().take(80).collect();
        CardError::Syntax(format!(
            "line {}: {} in `{}`",
            line + 1,
            error.message().trim(),
            shown.replace(char::is_control, " ").replace('\u{a0}', "<no-break space>")
        ))
    })
}

/// Applies `KEY=VALUE`, in which the quotes around words are optional, also in a list.
pub(crate) fn assign(table: &mut Table, assignment: &str) -> Result<(), CardError> {
    let malformed = || CardError::Syntax(format!("`{assignment}` is not of the form KEY=VALUE"));
    let mut splits = assignment
        .match_indices('=')
        .map(|(at, _)| (&assignment[..at], assignment[at + 1..].trim()));
    let parsed =
        splits.find_map(|(key, value)| Some((format!("{key} = 0").parse::<Table>().ok()?, value)));
    let (path, text) = parsed.filter(|(path, _)| path.len() == 1).ok_or_else(malformed)?;

    let word = |text: &str| text.parse().unwrap_or_else(|_| Value::String(text.into()));
    let value = match (word(text), text.strip_prefix('[').and_then(|list| list.strip_suffix(']'))) {
        (Value::String(_), Some(list)) => {
            Value::Array(list.split(',').map(|item| word(item.trim())).collect())
        }
        (value, _) => value,
    };
    put(table, path, &value);
    Ok(())
}

/// Puts `value` where the one leaf of `path` is.
fn put(table: &mut Table, path: Table, value: &Value) {
    for (name, rest) in path {
        let entry = table.entry(name).or_insert(Value::Boolean(false));
        let Value::Table(rest) = rest else {
            *entry = value.clone();
            continue;
        };
        if !entry.is_table() {
            *entry = Table::new().into();
        }
        if let Value::Table(inner) = entry {
            put(inner, rest, value);
        }
    }
}

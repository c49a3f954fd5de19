//! From bytes and `--set` arguments to a TOML table.

use toml::{Table, Value};

use crate::CardError;

/// The size of the largest card.
#[doc(hidden)]
pub const MAX_BYTES: u64 = 1 << 20;

/// The keys of a card file in UTF-8, in UTF-16 with its mark, or with comments in a Windows code
/// page. They are checked by [`Card::from_table`](crate::Card::from_table).
///
/// # Errors
/// If it is too large, in another encoding, or not TOML.
#[doc(hidden)]
pub fn parse_bytes(bytes: &[u8]) -> Result<Table, CardError> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(CardError::Syntax("it is larger than the limit of 1 MiB for a card".into()));
    }
    parse(&decode(bytes)?)
}

fn decode(bytes: &[u8]) -> Result<String, CardError> {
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
                Some(line) => Err(CardError::Syntax(format!(
                    "line {} is not UTF-8: save the card as UTF-8",
                    line + 1
                ))),
                None => Ok(String::from_utf8_lossy(bytes).into_owned()),
            }
        }
    }
}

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

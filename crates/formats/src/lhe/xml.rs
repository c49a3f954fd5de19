//! The XML around the numbers. Real files get it wrong, and strict readers need it right.

use std::borrow::Cow;

use crate::text::Fields;

/// Elements that give a file its structure, so that they must not open inside copied text.
const STRUCTURE: [&str; 5] = ["LesHouchesEvents", "header", "init", "eventgroup", "event"];
/// Anything longer or deeper is taken for text, which keeps the work linear.
const MAX_TAG_BYTES: usize = 1 << 16;
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Text,
    Comment(&'a str),
    Data,
    Open { name: &'a str, attributes: &'a str, is_empty: bool },
    Close(&'a str),
}

/// The pieces of some text, each with its characters. A `<` that starts nothing is text.
pub(super) fn pieces(mut rest: &str) -> impl Iterator<Item = (Piece<'_>, &str)> {
    std::iter::from_fn(move || {
        let (piece, length) = markup(rest).or_else(|| {
            let next = memchr::memchr(b'<', rest.as_bytes().get(1..)?);
            Some((Piece::Text, next.map_or(rest.len(), |at| at + 1)))
        })?;
        let raw;
        (raw, rest) = rest.split_at(length);
        Some((piece, raw))
    })
}

fn markup(text: &str) -> Option<(Piece<'_>, usize)> {
    let body = text.strip_prefix('<')?;
    if let Some(comment) = body.strip_prefix("!--") {
        let comment = comment.split_once("-->").map_or(comment, |(inside, _)| inside);
        return Some((Piece::Comment(comment), text.len().min(comment.len() + 7)));
    } else if body.starts_with("![CDATA[") {
        return Some((Piece::Data, text.find("]]>").map_or(text.len(), |at| at + 3)));
    }
    let (is_closing, body) = body.strip_prefix('/').map_or((false, body), |body| (true, body));
    let (name, rest) = split_name(body)?;
    let mut attributes = Attributes(&rest[..rest.floor_char_boundary(MAX_TAG_BYTES)]);
    let room = attributes.0.len();
    attributes.by_ref().for_each(drop);
    let (attributes, end) = rest.split_at(room - attributes.0.len());
    let is_empty = end.trim_ascii_start().starts_with("/>");
    let after = end.trim_ascii_start().strip_prefix(if is_empty { "/>" } else { ">" })?;
    let piece =
        if is_closing { Piece::Close(name) } else { Piece::Open { name, attributes, is_empty } };
    Some((piece, text.len() - after.len()))
}

fn split_name(text: &str) -> Option<(&str, &str)> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-.:".contains(byte);
    let starts_well = text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    starts_well.then(|| text.split_at(text.bytes().take_while(is_in_name).count()))
}

/// The names and the still escaped values of a tag's attributes, with or without quotes.
#[derive(Clone)]
pub(super) struct Attributes<'a>(pub(super) &'a str);

impl<'a> Attributes<'a> {
    pub(super) fn get(mut self, wanted: &str) -> Option<&'a str> {
        self.find(|(name, _)| *name == wanted).map(|(_, value)| value)
    }
}

impl<'a> Iterator for Attributes<'a> {
    type Item = (&'a str, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        let (name, rest) = split_name(self.0.trim_ascii_start())?;
        let rest = rest.trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
        let value;
        (value, self.0) = if let quote @ ('"' | '\'') = rest.chars().next()? {
            rest[1..].split_once(quote)?
        } else {
            let end = rest.find(|c: char| c.is_whitespace() || "<>".contains(c));
            rest.split_at(rest[..end.unwrap_or(rest.len())].trim_end_matches('/').len())
        };
        Some((name, value))
    }
}

/// Appends attributes in double quotes, and each name once.
pub(super) fn write_attributes<'a>(
    attributes: impl Iterator<Item = (&'a str, &'a str)>,
    out: &mut String,
) {
    let mut seen = std::collections::BTreeSet::new();
    for (name, value) in attributes.filter(|(name, _)| seen.insert(*name)) {
        let value = escape_strays(value);
        let value = if value.contains(['"', '\n']) {
            value.replace('"', "&quot;").replace('\n', " ").into()
        } else {
            value
        };
        out.text(" ").text(name).text("=\"").text(&value).text("\"");
    }
}

fn is_forbidden(character: char) -> bool {
    (character < ' ' && !"\t\n".contains(character)) || "\u{fffe}\u{ffff}".contains(character)
}

/// Escapes what XML forbids in text, and leaves entities and all else as they are.
fn escape_strays(text: &str) -> Cow<'_, str> {
    let is_plain =
        |byte| matches!(byte, b'\n' | b' '..=0x7f) && !matches!(byte, b'<' | b'&' | b']');
    if text.bytes().all(is_plain) {
        return text.into();
    }
    let is_entity = |rest: &str| {
        let name = rest[..rest.floor_char_boundary(10)].split_once(';').unwrap_or_default().0;
        let code = match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok(),
            None => name.strip_prefix('#').and_then(|digits| digits.parse().ok()),
        };
        ["lt", "gt", "amp", "quot", "apos"].contains(&name)
            || (!name.contains('+')
                && code.and_then(char::from_u32).is_some_and(|c| !is_forbidden(c)))
    };
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '&' if !is_entity(&text[at + 1..]) => escaped.push_str("&amp;"),
            '>' if escaped.ends_with("]]") => escaped.push_str("&gt;"),
            _ if is_forbidden(character) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped.into()
}

/// Appends a comment, in which XML allows no two dashes in a row.
pub(super) fn write_comment(text: &str, out: &mut String) {
    let text = text.replace(is_forbidden, "\u{fffd}").replace("--", "- -").replace("--", "- -");
    out.text("<!--").text(&text).text(if text.ends_with('-') { " -->" } else { "-->" });
}

/// The text as well-formed XML, unchanged if it was. Elements are closed, and strays escaped.
pub(super) fn mended(text: &str) -> String {
    let (mut out, mut open) = (String::with_capacity(text.len()), Vec::new());
    let close = |open: &mut Vec<&str>, depth: usize, out: &mut String| {
        for name in open.drain(depth..).rev() {
            out.text("</").text(name).text(">");
        }
    };
    let has_namespaces = text.contains("xmlns:");
    for (piece, raw) in pieces(text) {
        match piece {
            Piece::Comment(comment) => write_comment(comment, &mut out),
            Piece::Data if raw.ends_with("]]>") => out += &raw.replace(is_forbidden, "\u{fffd}"),
            Piece::Open { name, attributes, is_empty }
                if !STRUCTURE.contains(&name)
                    && open.len() < MAX_DEPTH
                    && (has_namespaces || !name.contains(':')) =>
            {
                if are_well_formed(attributes) {
                    out += raw;
                } else {
                    write_attributes(Attributes(attributes), out.text("<").text(name));
                    out += if is_empty { "/>" } else { ">" };
                }
                open.extend((!is_empty).then_some(name));
            }
            Piece::Close(name) if let Some(depth) = open.iter().rposition(|its| *its == name) => {
                close(&mut open, depth, &mut out);
            }
            _ => out += &escape_strays(raw),
        }
    }
    if !open.is_empty() {
        close(&mut open, 0, &mut out);
        out.push('\n');
    }
    out
}

fn are_well_formed(text: &str) -> bool {
    let (mut attributes, mut seen) = (Attributes(text), std::collections::BTreeSet::new());
    loop {
        let before = attributes.0;
        let Some((name, value)) = attributes.next() else { return true };
        let whole = &before[..before.len() - attributes.0.len()];
        let is_quoted =
            whole.split_once('=').is_some_and(|(_, its)| its.trim_start().starts_with(['"', '\'']));
        if !(whole.starts_with(char::is_whitespace)
            && is_quoted
            && seen.insert(name)
            && escape_strays(value) == value)
        {
            return false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::mended;

    #[test]
    fn good_text_is_kept_and_bad_text_mended() {
        let good = "<a b='1' c=\"\" >x &lt; &#955; > <![CDATA[ a < b ]]><!-- <c> --><d/></a>\n";
        assert_eq!(mended(good), good);
        for (bad, expected) in [
            ("a < b && c <d \x1b", "a &lt; b &amp;&amp; c &lt;d \u{fffd}"),
            ("<a><pt></a></b>", "<a><pt></pt></a>&lt;/b>"),
            ("<a b=1 c='<'b='2'/>", "<a b=\"1\" c=\"&lt;\"/>"),
            ("<!-- a --- b ---><event>", "<!-- a - - - b - -->&lt;event>"),
            ("<slha>\n", "<slha>\n</slha>\n"),
        ] {
            assert_eq!(mended(bad), expected);
        }
    }
}

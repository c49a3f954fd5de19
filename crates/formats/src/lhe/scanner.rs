//! Cuts lines into tags and text. Real files are often not XML, so anything else is just text.
//!
//! All that the grammar does not [consume](Scanner::consume) is kept, to be written out again.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use crate::ReadError;
use crate::lines::Lines;
use crate::text::attribute_value;

/// The tags that mean something to the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    File,
    Header,
    Init,
    /// Declares a named weight, in the header.
    Declaration,
    Group,
    Event,
    /// Holds the named weights that have ids.
    WeightBlock,
    /// One named weight of an event.
    Weight,
    /// All its named weights, as a list.
    Weights,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open(Tag),
    Close(Tag),
    /// Some text on one line, never blank.
    Text,
    End,
}

pub(super) struct Scanner<'a> {
    pub(super) lines: Lines<'a>,
    /// The text of the last token, or the attributes of its tag.
    token: Range<usize>,
    /// The last token with its brackets.
    whole: Range<usize>,
    position: usize,
    /// What ends the comment or the CDATA that the scanner is in.
    skip_to: Option<&'static str>,
    kept: String,
    /// How much of the line has been kept or consumed.
    kept_to: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let (token, whole, position, skip_to, kept, kept_to) = Default::default();
        Ok(Self { lines: Lines::new(input)?, token, whole, position, skip_to, kept, kept_to })
    }

    /// Leaves the last token out of the kept text, with the blanks around it.
    pub(super) fn consume(&mut self) {
        let before = &self.lines.text[self.kept_to.min(self.whole.start)..self.whole.start];
        if !before.trim_ascii().is_empty() {
            self.kept.push_str(before);
        }
        self.kept_to = self.whole.end;
    }

    /// The lines that were kept up to the last token, which is consumed.
    pub(super) fn take_kept(&mut self) -> String {
        self.consume();
        self.end_kept_line();
        std::mem::take(&mut self.kept)
    }

    fn end_kept_line(&mut self) {
        if !(self.kept.is_empty() || self.kept.ends_with('\n')) {
            self.kept.push('\n');
        }
    }

    fn keep_rest_of_line(&mut self) {
        let rest = &self.lines.text[self.kept_to..];
        if self.kept_to == 0 || !rest.trim_ascii().is_empty() {
            self.kept.push_str(rest);
            self.kept.push('\n');
        }
        self.end_kept_line();
    }

    /// Whether the next token is on a later line, and not in a comment.
    #[inline]
    pub(super) fn is_between_lines(&self) -> bool {
        self.position >= self.lines.text.len() && self.skip_to.is_none()
    }

    pub(super) fn text(&self) -> &str {
        &self.lines.text[self.token.clone()]
    }

    /// The value of an attribute of the last tag.
    pub(super) fn attribute(&self, wanted: &str) -> Option<Cow<'_, str>> {
        let mut rest = self.text();
        loop {
            let (name, value) = rest.split_once('=')?;
            let value = value.trim_start();
            let (value, after) = match value.chars().next()? {
                quote @ ('"' | '\'') => value[1..].split_once(quote)?,
                _ => value.split_once(char::is_whitespace).unwrap_or((value, "")),
            };
            if name.split_whitespace().next_back() == Some(wanted) {
                return Some(attribute_value(value));
            }
            rest = after;
        }
    }

    /// The next token, which must come before `limit` bytes have been read.
    pub(super) fn next(&mut self, limit: u64) -> Result<Token, ReadError> {
        loop {
            if self.position >= self.lines.text.len() {
                self.keep_rest_of_line();
                (self.position, self.kept_to, self.token, self.whole) = Default::default();
                if !self.lines.advance()? {
                    return Ok(Token::End);
                }
                if self.lines.bytes_read > limit {
                    let megabytes = super::MAX_HEADER_BYTES >> 20;
                    return Err(self.lines.error(format!(
                        "a header or event is larger than the limit of {megabytes} MiB"
                    )));
                }
            }
            if let Some(token) = self.step()? {
                return Ok(token);
            }
        }
    }

    /// Moves on in the current line.
    fn step(&mut self) -> Result<Option<Token>, ReadError> {
        let (start, rest) = (self.position, &self.lines.text[self.position..]);
        if let Some(marker) = self.skip_to {
            let found = rest.find(marker);
            self.position += found.map_or(rest.len(), |at| at + marker.len());
            self.skip_to = self.skip_to.filter(|_| found.is_none());
            return Ok(None);
        }
        if rest.starts_with('<') {
            for (opening, closing) in [("<!--", "-->"), ("<![CDATA[", "]]>")] {
                if rest.starts_with(opening) {
                    (self.position, self.skip_to) = (start + opening.len(), Some(closing));
                    return Ok(None);
                }
            }
            if let Some(token) = self.tag()? {
                return Ok(Some(token));
            }
        }
        let rest = &self.lines.text[start..];
        let after_first = rest.as_bytes().get(1..).unwrap_or_default();
        let length = memchr::memchr(b'<', after_first).map_or(rest.len(), |at| at + 1);
        // A hash starts a comment, but a closing tag may follow it.
        let text = &rest[..memchr::memchr(b'#', &rest.as_bytes()[..length]).unwrap_or(length)];
        (self.token, self.position) = (start..start + text.len(), start + length);
        self.whole = self.token.clone();
        Ok((!text.trim_start().is_empty()).then_some(Token::Text))
    }

    fn tag(&mut self) -> Result<Option<Token>, ReadError> {
        let line = &self.lines.text;
        let Some(body) = line[self.position..].strip_prefix('<') else { return Ok(None) };
        let (is_closing, body) = body.strip_prefix('/').map_or((false, body), |body| (true, body));
        let is_in_name =
            |c: &u8| c.is_ascii_alphanumeric() || matches!(c, b'_' | b'-' | b':' | b'.');
        let name_length = body.bytes().take_while(is_in_name).count();
        let tag = match &body[..name_length] {
            "" => return Ok(None),
            "LesHouchesEvents" => Tag::File,
            "header" => Tag::Header,
            "init" => Tag::Init,
            "weight" | "weightinfo" => Tag::Declaration,
            "eventgroup" => Tag::Group,
            "rwgt" => Tag::WeightBlock,
            "event" => Tag::Event,
            "wgt" => Tag::Weight,
            "weights" => Tag::Weights,
            _ => Tag::Other,
        };

        let start = line.len() - body.len() + name_length;
        let mut end = if tag == Tag::Other {
            line[start..].find(['<', '>'])
        } else {
            end_of_attributes(&line[start..])
        }
        .map(|length| start + length);
        // These tags may go on over several lines.
        while end.is_none()
            && matches!(tag, Tag::File | Tag::Init | Tag::Group | Tag::Event | Tag::Weight)
        {
            let length = self.lines.text.len();
            self.lines.text.push('\n');
            if !self.lines.append()? {
                break;
            }
            end = self.lines.text[length..].find('>').map(|at| length + at);
        }
        let line = &self.lines.text;
        let end = end.unwrap_or(line.len());
        let is_empty_element = line[start..end].ends_with('/');
        self.whole = self.position..end + usize::from(line[end..].starts_with('>'));
        (self.token, self.position) = (start..end, self.whole.end);
        Ok(Some(if is_closing || (is_empty_element && tag != Tag::Declaration) {
            Token::Close(tag)
        } else {
            Token::Open(tag)
        }))
    }
}

/// The first `>` outside quotes.
fn end_of_attributes(text: &str) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match byte {
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    })
}

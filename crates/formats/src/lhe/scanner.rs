//! Cuts lines into tags and text. Real files are often not XML, so anything else is just text.

use std::io::Read;
use std::ops::Range;

use crate::ReadError;
use crate::lines::Lines;
use crate::text::{printable, unescape_xml};

/// The tags that mean something to the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    File,
    Header,
    Init,
    /// Declares a named weight, in the header.
    Declaration,
    Event,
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
    position: usize,
    /// What ends the comment, the CDATA or the unfinished tag that the scanner is in.
    skip_to: Option<&'static str>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        Ok(Self { lines: Lines::new(input)?, token: 0..0, position: 0, skip_to: None })
    }

    pub(super) fn text(&self) -> &str {
        &self.lines.text[self.token.clone()]
    }

    /// The value of an attribute of the last tag.
    pub(super) fn attribute(&self, wanted: &str) -> Option<String> {
        let mut rest = self.text();
        loop {
            let (name, value) = rest.split_once('=')?;
            let value = value.trim_start();
            let (value, after) = match value.chars().next()? {
                quote @ ('"' | '\'') => value[1..].split_once(quote)?,
                _ => value.split_once(char::is_whitespace).unwrap_or((value, "")),
            };
            if name.split_whitespace().next_back() == Some(wanted) {
                return Some(printable(unescape_xml(value).trim()));
            }
            rest = after;
        }
    }

    /// The next token, which must come before `limit` bytes have been read.
    pub(super) fn next(&mut self, limit: u64) -> Result<Token, ReadError> {
        loop {
            if self.position >= self.lines.text.len() {
                (self.position, self.token) = (0, 0..0);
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
            if let Some(token) = self.step() {
                return Ok(token);
            }
        }
    }

    /// Moves on in the current line.
    fn step(&mut self) -> Option<Token> {
        let (start, rest) = (self.position, &self.lines.text[self.position..]);
        if let Some(marker) = self.skip_to {
            let found = rest.find(marker);
            self.position += found.map_or(rest.len(), |at| at + marker.len());
            self.skip_to = self.skip_to.filter(|_| found.is_none());
            return None;
        }
        for (opening, closing) in [("<!--", "-->"), ("<![CDATA[", "]]>")] {
            if rest.starts_with(opening) {
                (self.position, self.skip_to) = (start + opening.len(), Some(closing));
                return None;
            }
        }
        if let Some(token) = self.tag() {
            return Some(token);
        }
        let rest = &self.lines.text[start..];
        let after_first = rest.as_bytes().get(1..).unwrap_or_default();
        let length = memchr::memchr(b'<', after_first).map_or(rest.len(), |at| at + 1);
        // A hash starts a comment, but a closing tag may follow it.
        let text = rest[..length].split('#').next().unwrap_or_default();
        (self.token, self.position) = (start..start + text.len(), start + length);
        (!text.trim().is_empty()).then_some(Token::Text)
    }

    fn tag(&mut self) -> Option<Token> {
        let line = &self.lines.text;
        let body = line[self.position..].strip_prefix('<')?;
        let (is_closing, body) = body.strip_prefix('/').map_or((false, body), |body| (true, body));
        let name_length = body
            .find(|c: char| !(c.is_ascii_alphanumeric() || "_-:.".contains(c)))
            .unwrap_or(body.len());
        let tag = match &body[..name_length] {
            "" => return None,
            "LesHouchesEvents" => Tag::File,
            "header" => Tag::Header,
            "init" => Tag::Init,
            "weight" | "weightinfo" => Tag::Declaration,
            "event" => Tag::Event,
            "wgt" => Tag::Weight,
            "weights" => Tag::Weights,
            _ => Tag::Other,
        };

        let start = line.len() - body.len() + name_length;
        let end = if tag == Tag::Other {
            line[start..].find(['<', '>'])
        } else {
            end_of_attributes(&line[start..])
        };
        let end = end.map_or(line.len(), |length| start + length);
        let is_finished = line[end..].starts_with('>');
        let is_empty_element = line[start..end].ends_with('/');
        (self.token, self.position) = (start..end, end + usize::from(is_finished));
        if !is_finished && matches!(tag, Tag::File | Tag::Init | Tag::Event | Tag::Weight) {
            self.skip_to = Some(">");
        }
        Some(if is_closing || (is_empty_element && tag != Tag::Declaration) {
            Token::Close(tag)
        } else {
            Token::Open(tag)
        })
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

//! The one place where input bytes become lines of text.

use std::io::{BufRead, ErrorKind, Read};

use thiserror::Error;

use crate::decode::{Bytes, decoded};

/// The longest line that the readers take.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("line {line}{}: {problem}", event.map(|event| format!(", event {event}")).unwrap_or_default())]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: u64,
    /// The event, counted from 1, if the line belongs to one.
    pub event: Option<u64>,
    /// The problem.
    pub problem: String,
}

/// Lines of plain or gzip input, in UTF-16, UTF-8 or else Latin-1, with any line ending.
pub(crate) struct Lines<'a> {
    input: Bytes<'a>,
    bytes: Vec<u8>,
    after_carriage_return: bool,
    pub(crate) text: String,
    pub(crate) number: u64,
    pub(crate) bytes_read: u64,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let failure = |error| ReadError { line: 1, event: None, problem: unreadable(&error) };
        Ok(Self {
            input: decoded(input).map_err(failure)?,
            bytes: Vec::new(),
            after_carriage_return: false,
            text: String::new(),
            number: 0,
            bytes_read: 0,
        })
    }

    pub(crate) fn error(&self, problem: impl Into<String>) -> ReadError {
        ReadError { line: self.number.max(1), event: None, problem: problem.into() }
    }

    /// Reads the next line into `text`, or gives `false` at the end of the input.
    pub(crate) fn advance(&mut self) -> Result<bool, ReadError> {
        self.text.clear();
        self.append()
    }

    /// Adds the next line to `text`, or gives `false` at the end of the input.
    pub(crate) fn append(&mut self) -> Result<bool, ReadError> {
        self.bytes.clear();
        self.number += 1;
        if !self.read_bytes().map_err(|problem| self.error(problem))? {
            self.number -= 1;
            return Ok(false);
        }
        self.bytes_read += self.bytes.len() as u64 + 1;
        match std::str::from_utf8(&self.bytes) {
            Ok(text) => self.text.push_str(text.trim_start_matches('\u{feff}')),
            Err(_) => self.text.extend(self.bytes.iter().copied().map(char::from)),
        }
        Ok(true)
    }

    /// Passes over the next line if `parse` finds all of it among the bytes that have arrived, and gives
    /// its value and its length. `text` stays as it is.
    #[inline]
    pub(crate) fn take<T>(&mut self, parse: impl Fn(&[u8]) -> Option<(T, usize)>) -> Option<T> {
        let buffer = self.input.buffer();
        let skipped = usize::from(self.after_carriage_return && buffer.first() == Some(&b'\n'));
        let (value, length) = parse(&buffer[skipped..])?;
        self.input.consume(skipped + length);
        (self.number, self.bytes_read) = (self.number + 1, self.bytes_read + length as u64);
        self.after_carriage_return = false;
        Some(value)
    }

    fn read_bytes(&mut self) -> Result<bool, String> {
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok(!self.bytes.is_empty()),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(unreadable(&error)),
            };
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..length]);
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            self.input.consume(length + usize::from(end.is_some()));
            if self.text.len() + self.bytes.len() > MAX_LINE_BYTES {
                return Err(format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes"));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

fn unreadable(error: &std::io::Error) -> String {
    format!("the file is truncated or cannot be read: {error}")
}

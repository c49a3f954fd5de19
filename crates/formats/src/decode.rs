//! Undoes gzip and UTF-16, which are recognised by a file's first bytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::GzDecoder;

pub(crate) type Bytes<'a> = BufReader<Box<dyn Read + Send + 'a>>;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const BUFFER_BYTES: usize = 1 << 16;

/// The text of `input` in an encoding that extends ASCII.
pub(crate) fn decoded<'a>(input: impl Read + Send + 'a) -> io::Result<Bytes<'a>> {
    let (mut start, mut input) = peek(buffered(input))?;
    if start == GZIP_MAGIC {
        (start, input) = peek(buffered(Gzip::Member(Box::new(GzDecoder::new(input)))))?;
    }
    let unit = match start[..] {
        [0xff, 0xfe] | [1..=0x7f, 0] => u16::from_le_bytes,
        [0xfe, 0xff] | [0, 1..=0x7f] => u16::from_be_bytes,
        _ => return Ok(input),
    };
    Ok(buffered(Utf16 { input, unit, text: Cursor::default() }))
}

fn buffered<'a>(input: impl Read + Send + 'a) -> Bytes<'a> {
    BufReader::with_capacity(BUFFER_BYTES, Box::new(input))
}

/// The first two bytes, and the whole input.
fn peek(mut input: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    if let Some(start) = input.fill_buf().ok().and_then(|buffer| buffer.get(..2)) {
        return Ok((start.to_vec(), input));
    }
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start)?;
    Ok((start.clone(), buffered(Cursor::new(start).chain(input))))
}

/// Gzip members, with the padding that tapes and transfers put after them.
enum Gzip<'a> {
    Member(Box<GzDecoder<Bytes<'a>>>),
    /// Anything else after a member is passed on, since it may hold events.
    Rest(Bytes<'a>),
}

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let member = match self {
                Self::Member(member) => member,
                Self::Rest(rest) => return rest.read(buffer),
            };
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let nothing: Bytes = BufReader::with_capacity(0, Box::new(io::empty()));
            let mut rest = std::mem::replace(member.get_mut(), nothing);
            let is_padding = |byte: &&u8| matches!(byte, 0 | 0x1a | 0xff | b'\n' | b'\r' | b' ');
            while let length @ 1.. = rest.fill_buf()?.iter().take_while(is_padding).count() {
                rest.consume(length);
            }
            *self = if rest.fill_buf()?.first() == GZIP_MAGIC.first() {
                Self::Member(Box::new(GzDecoder::new(rest)))
            } else {
                Self::Rest(rest)
            };
        }
    }
}

/// UTF-16 as UTF-8.
struct Utf16<'a> {
    input: Bytes<'a>,
    unit: fn([u8; 2]) -> u16,
    text: Cursor<String>,
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.fill_buf()?.is_empty() {
            let (mut units, mut bytes) = (Vec::new(), [0; 2]);
            let is_half = |unit: &u16| (0xd800..0xdc00).contains(unit);
            while (units.len() < 1024 || units.last().is_some_and(is_half))
                && units.len() < BUFFER_BYTES
                && !self.input.fill_buf()?.is_empty()
            {
                self.input.read_exact(&mut bytes)?;
                units.push((self.unit)(bytes));
            }
            self.text = Cursor::new(String::from_utf16_lossy(&units));
        }
        self.text.read(buffer)
    }
}

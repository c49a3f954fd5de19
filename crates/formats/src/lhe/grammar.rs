//! The order of tags and lines in a file.

use std::io::Read;

use super::plain::{self, Numbers};
use super::preamble::Preamble;
use super::record::{Group, Notes, Record};
use super::scanner::{Scanner, Tag, Token};
use super::weights::RawWeights;
use super::{Header, MAX_HEADER_BYTES, MAX_WEIGHTS, fields, notes};
use crate::ReadError;
use crate::text::parse_number;

/// What comes next among the events.
pub(super) enum Entry {
    /// With the named weights of its records, up to the last that has any.
    Group(Group, Vec<RawWeights>),
    /// An event that is broken, after which reading can go on.
    Broken(ReadError),
    /// With the text after the last event, and the line at which another file begins.
    End { trailer: String, next_file: Option<u64> },
}

pub(super) struct Grammar<'a> {
    scanner: Scanner<'a>,
    /// A token that was read too early.
    pending: Option<Token>,
    /// The byte count by which the header or the current event must have ended.
    limit: u64,
    /// The number of the event that is being read or looked for.
    pub(super) events: u64,
    /// Whether the input itself has failed or ended.
    is_lost: bool,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let scanner = Scanner::new(input)?;
        Ok(Self { scanner, pending: None, limit: 0, events: 0, is_lost: false })
    }

    pub(super) fn bytes_read(&self) -> u64 {
        self.scanner.lines.bytes_read
    }

    fn error(&self, problem: impl Into<String>) -> ReadError {
        self.scanner.lines.error(problem)
    }

    fn token(&mut self) -> Result<Token, ReadError> {
        let token = self.pending.take().map_or_else(|| self.scanner.next(self.limit), Ok);
        self.is_lost |= matches!(token, Err(_) | Ok(Token::End));
        token
    }

    /// The next token, which must not be the end of the input.
    fn next(&mut self, awaited: &str) -> Result<Token, ReadError> {
        match self.token()? {
            Token::End => {
                Err(self.error(format!("the file is truncated: it ends before {awaited}")))
            }
            token => Ok(token),
        }
    }

    /// The error for a token that belongs to what comes next.
    fn too_early(&mut self, token: Token, problem: &str) -> ReadError {
        self.pending = Some(token);
        self.error(problem)
    }

    /// Parses the next line of numbers.
    fn line<T>(
        &mut self,
        what: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<T, ReadError> {
        let token = self.next(what)?;
        if token != Token::Text {
            return Err(self.too_early(token, &format!("a tag stands where {what} should")));
        }
        self.scanner.consume();
        let parsed = parse(self.scanner.text()).map_err(|problem| self.error(problem));
        // A line that is cut short is better explained by the end of the file.
        parsed.map_err(|error| {
            self.pending = self.token().ok();
            let truncated =
                if self.pending == Some(Token::End) { "the file is truncated: " } else { "" };
            ReadError { problem: format!("{truncated}{}", error.problem), ..error }
        })
    }

    /// Likewise for a line of `I` integers and `R` other numbers, which are `N` in all.
    #[inline]
    fn numbers<const I: usize, const R: usize, const N: usize, T>(
        &mut self,
        what: &str,
        make: impl Fn(Numbers<I, R>) -> Result<T, String>,
    ) -> Result<T, ReadError> {
        let usual = |bytes: &[u8]| {
            let (numbers, length) = plain::line(bytes)?;
            Some((make(numbers).ok()?, length))
        };
        if self.pending.is_none()
            && self.scanner.is_between_lines()
            && let Some(made) = self.scanner.lines.take(usual)
        {
            return Ok(made);
        }
        self.line(what, |line| make(fields::integers_and_numbers::<I, R, N>(line, what)?))
    }

    /// The header, the text around it, and the names of the weights that it declares.
    pub(super) fn header(&mut self) -> Result<(Header, Preamble, Vec<String>), ReadError> {
        self.limit = self.bytes_read() + MAX_HEADER_BYTES;
        while !matches!(self.token()?, Token::Open(Tag::File) | Token::End) {}
        if self.is_lost {
            return Err(self.error("this is no Les Houches file: it has no <LesHouchesEvents> tag"));
        }
        self.scanner.take_kept();
        let mut preamble = Preamble::default();
        preamble.attributes[0] = self.scanner.text().into();
        let (mut header, mut declared, mut in_header) = (None, Vec::new(), false);
        loop {
            match self.next("the end of its <init> block")? {
                Token::Close(Tag::Init) if let Some(header) = header.take() => {
                    preamble.set_init(&self.scanner.take_kept());
                    return Ok((header, preamble, declared));
                }
                Token::Open(Tag::Init) if !in_header && header.is_none() => {
                    preamble.attributes[2] = self.scanner.text().into();
                    preamble.add_to_header(&self.scanner.take_kept(), true);
                    let (mut numbers, processes) = self.line("the beam line", fields::header)?;
                    for _ in 0..processes {
                        numbers.processes.push(self.line("a process line", fields::subprocess)?);
                    }
                    header = Some(numbers);
                }
                Token::Open(Tag::Event) if !in_header => {
                    return Err(self.error("an event comes before the <init> block has ended"));
                }
                token @ (Token::Open(Tag::Header) | Token::Close(Tag::Header)) => {
                    preamble.attributes[1].push_str(self.scanner.text());
                    preamble.add_to_header(&self.scanner.take_kept(), !in_header);
                    in_header = token == Token::Open(Tag::Header);
                }
                Token::Open(Tag::Declaration) if declared.len() <= MAX_WEIGHTS => {
                    let name = ["id", "name"].iter().find_map(|its| self.scanner.attribute(its));
                    declared.extend(name.map(String::from));
                }
                _ => {}
            }
        }
    }

    /// The next entry, or what keeps the file from having more.
    pub(super) fn entry(&mut self) -> Result<Entry, ReadError> {
        self.events += 1;
        self.limit = self.bytes_read() + MAX_HEADER_BYTES;
        let event = Some(self.events);
        self.find_entry(event).map_err(|error| ReadError { event, ..error })
    }

    fn find_entry(&mut self, event: Option<u64>) -> Result<Entry, ReadError> {
        let broken = |error| Entry::Broken(ReadError { event, ..error });
        let tag = loop {
            match self.next("its closing </LesHouchesEvents> tag")? {
                Token::Open(tag @ (Tag::Event | Tag::Group)) => break tag,
                Token::Close(Tag::File) => return self.trailer(),
                Token::Open(Tag::File) => {
                    return Err(
                        self.error("the file is truncated: another begins before it has ended")
                    );
                }
                Token::Close(Tag::Event | Tag::Group) => {
                    self.scanner.take_kept();
                    return Ok(broken(self.error("an event ends that never began")));
                }
                _ => {}
            }
        };
        match self.group(tag) {
            Err(error) if !self.is_lost && self.pass_over(tag).is_ok() => Ok(broken(error)),
            entry => entry,
        }
    }

    /// Goes to the end of a broken event or group.
    fn pass_over(&mut self, tag: Tag) -> Result<(), ReadError> {
        loop {
            let token = self.next("")?;
            let is_past =
                matches!(token, Token::Open(Tag::Group | Tag::File) | Token::Close(Tag::File))
                    || token == Token::Open(tag);
            if is_past || token == Token::Close(tag) {
                self.scanner.take_kept();
                self.pending = is_past.then_some(token);
                return Ok(());
            }
        }
    }

    /// The text before the last tag, and its attributes and trials.
    fn opening(&mut self) -> Result<(Notes, Option<f64>), ReadError> {
        let (before, attributes) = (self.scanner.take_kept(), self.scanner.text().into());
        let trials = ["trials", "ntries"].iter().find_map(|name| self.scanner.attribute(name));
        let trials = trials.map(|trials| parse_number(&trials)).transpose();
        Ok((
            Notes { before, attributes, ..Notes::default() },
            trials.map_err(|problem| self.error(problem))?,
        ))
    }

    fn group(&mut self, tag: Tag) -> Result<Entry, ReadError> {
        let number = self.events;
        if tag == Tag::Event {
            let (record, weights) = self.event()?;
            let group = Group { trials: record.trials, records: vec![record], number, notes: None };
            return Ok(Entry::Group(group, Vec::from_iter((weights.len() > 0).then_some(weights))));
        }
        let ((mut notes, trials), mut events) = (self.opening()?, Vec::new());
        loop {
            match self.next("the end of the event group")? {
                Token::Open(Tag::Event) => events.push(self.event()?),
                Token::Close(Tag::Group) if !events.is_empty() => break,
                token @ (Token::Open(Tag::Group | Tag::File)
                | Token::Close(Tag::Group | Tag::File | Tag::Event)) => {
                    return Err(self
                        .too_early(token, "the event group is empty, or its tags do not pair up"));
                }
                _ => {}
            }
        }
        notes.text = self.scanner.take_kept();
        let (records, weights): (Vec<_>, _) = events.into_iter().unzip();
        let trials = trials.unwrap_or(records[0].trials);
        Ok(Entry::Group(Group { records, number, trials, notes: Some(notes.into()) }, weights))
    }

    fn event(&mut self) -> Result<(Record, RawWeights), ReadError> {
        let line = self.scanner.lines.number;
        let (mut notes, trials) = self.opening()?;
        let (mut event, count) =
            self.numbers::<2, 4, 6, _>("the start of the event", fields::event)?;
        event.particles.reserve_exact(count);
        for _ in 0..count {
            let particle = |numbers| fields::particle(numbers, count);
            event.particles.push(self.numbers::<6, 7, 13, _>("a particle", particle)?);
        }
        let weights = self.weights()?;
        notes.text = self.scanner.take_kept();
        event.hard_scale = notes::hard_scale(&notes.text).unwrap_or_default();
        let (start, trials) = (notes::start(&notes.text, &event), trials.unwrap_or(1.0));
        let factorisation = notes::factorisation(&notes.text);
        let (stand_ins, late_weights) = Default::default();
        Ok((
            Record { event, line, trials, start, factorisation, stand_ins, late_weights, notes },
            weights,
        ))
    }

    /// Reads the rest of an event.
    fn weights(&mut self) -> Result<RawWeights, ReadError> {
        let (mut weights, mut in_list) = (RawWeights::default(), false);
        let number = |field: &str| parse_number(field).unwrap_or(f64::NAN);
        loop {
            let token = self.next("the end of the event")?;
            match token {
                Token::Close(Tag::Event) => return Ok(weights),
                Token::Open(Tag::Event | Tag::Group | Tag::File)
                | Token::Close(Tag::Group | Tag::File) => {
                    return Err(self.too_early(token, "the event has no </event> tag"));
                }
                Token::Open(Tag::Weight) => {
                    let id = self.scanner.attribute("id");
                    weights.push_id(&id.ok_or_else(|| self.error("a <wgt> tag has no id"))?);
                    self.scanner.consume();
                    let token = self.next("a weight")?;
                    if token != Token::Text {
                        weights.push_value(f64::NAN);
                        self.pending = Some(token);
                        continue;
                    }
                    weights.push_value(number(self.scanner.text().trim()));
                }
                Token::Text if in_list => {
                    weights.listed.extend(self.scanner.text().split_whitespace().map(number));
                }
                Token::Open(Tag::Weights | Tag::WeightBlock)
                | Token::Close(Tag::Weights | Tag::WeightBlock | Tag::Weight) => {
                    in_list = token == Token::Open(Tag::Weights);
                }
                _ => {
                    in_list = false;
                    continue;
                }
            }
            self.scanner.consume();
            if weights.len() > MAX_WEIGHTS {
                return Err(self.error(format!(
                    "the event has more than the limit of {MAX_WEIGHTS} named weights"
                )));
            }
        }
    }

    /// Text or another file may follow the closing tag, but events there would be lost.
    fn trailer(&mut self) -> Result<Entry, ReadError> {
        self.scanner.consume();
        loop {
            let token = self.token()?;
            if token == Token::Open(Tag::Event) || self.scanner.text().starts_with("\x1f\u{8b}") {
                return Err(
                    self.error("events or gzip data follow the closing </LesHouchesEvents> tag")
                );
            } else if matches!(token, Token::End | Token::Open(Tag::File)) {
                self.pending = Some(token);
                let next_file = (token != Token::End).then_some(self.scanner.lines.number);
                return Ok(Entry::End { trailer: self.scanner.take_kept(), next_file });
            }
        }
    }
}

use std::collections::VecDeque;
use std::io::Read;

use super::grammar::{Entry, Grammar};
use super::weights::{Layout, RawWeights};
use super::{Group, Header, Preamble, Record};
use crate::ReadError;
use crate::text::excerpt;

/// How far a reader looks ahead, since only the events tell which weights there are.
const FIRST_EVENTS: usize = 64;
const FIRST_BYTES: u64 = 8 << 20;

/// Streams the events of a file, in flat memory.
pub struct Reader<'a> {
    grammar: Grammar<'a>,
    header: Header,
    preamble: Preamble,
    layout: Layout,
    ahead: VecDeque<Result<Group, ReadError>>,
    /// How the file ends, once that is known.
    end: Option<Result<End, ReadError>>,
    /// What [`next_event`](Self::next_event) has left of a group, and its number.
    rest_of_group: (std::vec::IntoIter<Record>, u64),
}

#[derive(Default)]
struct End {
    trailer: String,
    /// The line at which another file begins.
    next_file: Option<u64>,
}

impl<'a> Reader<'a> {
    /// Reads up to the events. Gzip and UTF-16 are recognised by their content.
    ///
    /// # Errors
    /// If the input is no Les Houches file, or its `<init>` block is broken.
    pub fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let mut grammar = Grammar::new(input)?;
        let (header, preamble, declared) = grammar.header()?;
        let (layout, ahead, end, rest_of_group) = Default::default();
        let mut reader = Self { grammar, header, preamble, layout, ahead, end, rest_of_group };
        reader.look_ahead(declared);
        Ok(reader)
    }

    /// The beams, processes and weight names.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The text before the events.
    pub fn preamble(&self) -> &Preamble {
        &self.preamble
    }

    /// The text after the events, once they have been read.
    pub fn trailer(&self) -> &str {
        if let Some(Ok(end)) = &self.end { &end.trailer } else { "" }
    }

    /// The events that have been read ahead: at the start of a file, its first few dozen.
    pub fn upcoming(&self) -> impl Iterator<Item = &Group> + Clone {
        self.ahead.iter().flatten()
    }

    /// The next event or event group, or what is wrong with it; `None` after the closing tag.
    ///
    /// # Errors
    /// If the file cannot be read any further.
    pub fn next_group(&mut self) -> Result<Option<Result<Group, ReadError>>, ReadError> {
        let next =
            self.ahead.pop_front().or_else(|| Some(self.read()?.map(|raw| self.arrange(raw))));
        match self.end.take_if(|end| next.is_none() && end.is_err()) {
            Some(Err(error)) => Err(self.give_up(error)),
            _ => Ok(next),
        }
    }

    /// After the last event, goes on to the file that follows, as `cat` joins them, if one does.
    ///
    /// # Errors
    /// If its `<init>` block is broken.
    pub fn next_file(&mut self) -> Result<bool, ReadError> {
        if !self.ahead.is_empty() || !matches!(self.end, Some(Ok(End { next_file: Some(_), .. }))) {
            return Ok(false);
        }
        // The end of the last file was no event.
        self.grammar.events -= 1;
        let declared;
        (self.header, self.preamble, declared) =
            self.grammar.header().map_err(|error| self.give_up(error))?;
        self.end = None;
        self.look_ahead(declared);
        Ok(true)
    }

    /// The next event, or `None` after the closing tag or an error. Unlike
    /// [`next_group`](Self::next_group), it takes groups apart, and lets nothing stand in.
    ///
    /// # Errors
    /// If the event is broken or lacks a weight, the file ends early, or another follows it.
    pub fn next_event(&mut self) -> Result<Option<Record>, ReadError> {
        self.next_whole_event().map_err(|error| self.give_up(error))
    }

    fn next_whole_event(&mut self) -> Result<Option<Record>, ReadError> {
        if self.rest_of_group.0.len() == 0
            && let Some(group) = self.next_group()?.transpose()?
        {
            self.rest_of_group = (group.records.into_iter(), group.number);
        }
        let (line, event, problem) = match (self.rest_of_group.0.next(), &self.end) {
            (Some(record), _) if let Some(&place) = record.stand_ins.first() => {
                let name = excerpt(&self.header.weight_names[place]);
                let problem = format!("the weight `{name}` is missing, or no finite number");
                (record.line, self.rest_of_group.1, problem)
            }
            (None, Some(Ok(End { next_file: Some(line), .. }))) => {
                (*line, self.grammar.events, "a second Les Houches file follows the first".into())
            }
            (record, _) => return Ok(record),
        };
        Err(ReadError { line, event: Some(event), problem })
    }

    fn give_up(&mut self, error: ReadError) -> ReadError {
        (self.ahead, self.rest_of_group) = Default::default();
        self.end = Some(Ok(End::default()));
        error
    }

    fn look_ahead(&mut self, declared: Vec<String>) {
        let (mut first, limit) = (Vec::new(), self.grammar.bytes_read() + FIRST_BYTES);
        while first.len() < FIRST_EVENTS
            && self.grammar.bytes_read() < limit
            && let Some(raw) = self.read()
        {
            first.push(raw);
        }
        self.layout =
            Layout::new(first.iter().flatten().flat_map(|(_, weights)| weights), declared);
        self.header.weight_names.clone_from(&self.layout.names);
        self.ahead = first.into_iter().map(|raw| raw.map(|raw| self.arrange(raw))).collect();
    }

    fn read(&mut self) -> Option<Result<(Group, Vec<RawWeights>), ReadError>> {
        if self.end.is_none() {
            self.end = Some(match self.grammar.entry() {
                Ok(Entry::Group(group, weights)) => return Some(Ok((group, weights))),
                Ok(Entry::Broken(error)) => return Some(Err(error)),
                Ok(Entry::End { trailer, next_file }) => Ok(End { trailer, next_file }),
                Err(error) => Err(error),
            });
        }
        None
    }

    fn arrange(&self, (mut group, weights): (Group, Vec<RawWeights>)) -> Group {
        if !(weights.is_empty() && self.layout.names.is_empty()) {
            let mut weights = weights.into_iter();
            for record in &mut group.records {
                self.layout.arrange(weights.next().unwrap_or_default(), record);
            }
        }
        group
    }
}

use std::collections::HashMap;
use std::io::Read;

use kinematics::Event;

use super::scanner::{Scanner, Tag, Token};
use super::{Header, MAX_HEADER_BYTES, MAX_WEIGHTS, fields};
use crate::ReadError;
use crate::text::{excerpt, parse_number};

/// An event, and where it stood in its file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The event, with its named weights in the order of the [`Header`].
    pub event: Event,
    /// The line of its `<event>` tag.
    pub line: u64,
    /// How many tries the generator needed for it: the `trials` attribute, or else 1.
    pub trials: f64,
}

/// The named weights of an event, as the file gives them.
#[derive(Default)]
struct RawWeights {
    by_id: Vec<(String, f64)>,
    listed: Vec<f64>,
}

/// Streams the events of a file, in flat memory.
pub struct Reader<'a> {
    body: Body<'a>,
    header: Header,
    /// Where each id belongs among the named weights. Empty if the events list them without ids.
    places: HashMap<String, usize>,
    /// The first event, which is read early because only it tells which weights there are.
    first: Option<Result<Option<(Record, RawWeights)>, ReadError>>,
    is_finished: bool,
}

impl<'a> Reader<'a> {
    /// Reads up to the events. Gzip is recognised by its content, and may have several members.
    ///
    /// # Errors
    /// If the input is no Les Houches file, or its `<init>` block is broken.
    pub fn new(input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let mut body = Body { scanner: Scanner::new(input)?, limit: MAX_HEADER_BYTES, events: 0 };
        let (mut header, declared) = body.header()?;
        let first = body.event();
        let mut places = HashMap::new();
        if let Ok(Some((_, weights))) = &first {
            for (id, _) in &weights.by_id {
                places.entry(id.clone()).or_insert_with(|| {
                    header.weight_names.push(id.clone());
                    header.weight_names.len() - 1
                });
            }
            if places.is_empty() {
                let numbered = || {
                    (1..=weights.listed.len()).map(|number| format!("weight-{number}")).collect()
                };
                header.weight_names =
                    if declared.len() == weights.listed.len() { declared } else { numbered() };
            }
        }
        Ok(Self { body, header, places, first: Some(first), is_finished: false })
    }

    /// The beams, processes and weight names.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The next event, or `None` after the closing tag or an error.
    ///
    /// # Errors
    /// If the event is broken, or the file ends early.
    pub fn next_event(&mut self) -> Result<Option<Record>, ReadError> {
        if std::mem::replace(&mut self.is_finished, true) {
            return Ok(None);
        }
        let event = self.first.take().unwrap_or_else(|| self.body.event());
        let in_event = |error| ReadError { event: Some(self.body.events), ..error };
        let Some((mut record, weights)) = event.map_err(in_event)? else { return Ok(None) };
        let problem = |problem| in_event(ReadError { line: record.line, event: None, problem });
        record.event.named_weights = self.arrange(weights).map_err(problem)?;
        self.is_finished = false;
        Ok(Some(record))
    }

    fn arrange(&self, weights: RawWeights) -> Result<Vec<f64>, String> {
        let names = &self.header.weight_names;
        if self.places.is_empty() {
            let count = weights.listed.len() + weights.by_id.len();
            let fits = count == names.len() && weights.by_id.is_empty();
            let problem = || {
                format!(
                    "it has {count} named weights, unlike the {} of the first event",
                    names.len()
                )
            };
            return fits.then_some(weights.listed).ok_or_else(problem);
        }
        let mut values = vec![None; names.len()];
        for (id, value) in weights.by_id {
            let place = self
                .places
                .get(&id)
                .ok_or_else(|| format!("the first event has no weight `{}`", excerpt(&id)))?;
            if values[*place].replace(value).is_some_and(|earlier| earlier != value) {
                return Err(format!("the weight `{}` has two values", excerpt(&id)));
            }
        }
        let present = |(value, name): (Option<f64>, &String)| {
            value.ok_or_else(|| format!("the weight `{}` is missing", excerpt(name)))
        };
        values.into_iter().zip(names).map(present).collect()
    }
}

/// The grammar of the file.
struct Body<'a> {
    scanner: Scanner<'a>,
    /// The byte count by which the header or the current event must have ended.
    limit: u64,
    /// The number of the event that is being read or looked for.
    events: u64,
}

impl Body<'_> {
    fn error(&self, problem: impl Into<String>) -> ReadError {
        self.scanner.lines.error(problem)
    }

    /// The next token, which must not be the end of the input.
    fn next(&mut self, awaited: &str) -> Result<Token, ReadError> {
        match self.scanner.next(self.limit)? {
            Token::End => {
                Err(self.error(format!("the file is truncated: it ends before {awaited}")))
            }
            token => Ok(token),
        }
    }

    /// Parses the next line of numbers.
    fn line<T>(
        &mut self,
        what: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<T, ReadError> {
        if self.next(what)? != Token::Text {
            return Err(self.error(format!("a tag stands where {what} should")));
        }
        let parsed = parse(self.scanner.text()).map_err(|problem| self.error(problem));
        // A line that is cut short is better explained by the end of the file.
        parsed.map_err(|error| match self.scanner.next(self.limit) {
            Ok(Token::End) => {
                ReadError { problem: format!("the file is truncated: {}", error.problem), ..error }
            }
            _ => error,
        })
    }

    /// The header, and the names of the weights that it declares.
    fn header(&mut self) -> Result<(Header, Vec<String>), ReadError> {
        loop {
            match self.scanner.next(self.limit)? {
                Token::Open(Tag::File) => break,
                Token::End => {
                    return Err(
                        self.error("this is no Les Houches file: it has no <LesHouchesEvents> tag")
                    );
                }
                _ => {}
            }
        }
        let (mut header, mut declared, mut in_header) = (None, Vec::new(), false);
        loop {
            match (self.next("the end of its <init> block")?, header.take()) {
                (Token::Close(Tag::Init), Some(header)) => return Ok((header, declared)),
                (Token::Open(Tag::Init), None) if !in_header => header = Some(self.init()?),
                (Token::Open(Tag::Event), _) if !in_header => {
                    return Err(self.error("an event comes before the <init> block has ended"));
                }
                (token, so_far) => {
                    header = so_far;
                    in_header = token == Token::Open(Tag::Header)
                        || (in_header && token != Token::Close(Tag::Header));
                    if token == Token::Open(Tag::Declaration) && declared.len() <= MAX_WEIGHTS {
                        declared.extend(
                            self.scanner.attribute("id").or_else(|| self.scanner.attribute("name")),
                        );
                    }
                }
            }
        }
    }

    fn init(&mut self) -> Result<Header, ReadError> {
        let (mut header, processes) = self.line("the beam line", fields::header)?;
        for _ in 0..processes {
            header.processes.push(self.line("a process line", fields::subprocess)?);
        }
        Ok(header)
    }

    fn event(&mut self) -> Result<Option<(Record, RawWeights)>, ReadError> {
        self.events += 1;
        self.limit = self.scanner.lines.bytes_read + MAX_HEADER_BYTES;
        loop {
            match self.next("its closing </LesHouchesEvents> tag")? {
                Token::Open(Tag::Event) => break,
                Token::Close(Tag::File) => return self.trailer().map(|()| None),
                Token::Close(Tag::Event) => {
                    return Err(self.error("an event ends that never began"));
                }
                _ => {}
            }
        }
        let line = self.scanner.lines.number;
        let trials = ["trials", "ntries"].iter().find_map(|name| self.scanner.attribute(name));
        let trials = trials
            .map_or(Ok(1.0), |trials| parse_number(&trials))
            .map_err(|problem| self.error(problem))?;
        let (mut event, count) = self.line("the start of the event", fields::event)?;
        for _ in 0..count {
            event.particles.push(self.line("a particle", |line| fields::particle(line, count))?);
        }
        Ok(Some((Record { event, line, trials }, self.weights()?)))
    }

    /// Reads the rest of an event.
    fn weights(&mut self) -> Result<RawWeights, ReadError> {
        let (mut weights, mut in_list) = (RawWeights::default(), false);
        loop {
            match self.next("the end of the event")? {
                Token::Close(Tag::Event) => return Ok(weights),
                Token::Open(Tag::Event) | Token::Close(Tag::File) => {
                    return Err(self.error("the event has no </event> tag"));
                }
                Token::Open(Tag::Weight) => {
                    let id = self
                        .scanner
                        .attribute("id")
                        .ok_or_else(|| self.error("a <wgt> tag has no id"))?;
                    weights
                        .by_id
                        .push((id, self.line("a weight", |text| parse_number(text.trim()))?));
                }
                Token::Text if in_list => {
                    for field in self.scanner.text().split_whitespace() {
                        weights
                            .listed
                            .push(parse_number(field).map_err(|problem| self.error(problem))?);
                    }
                }
                token => in_list = token == Token::Open(Tag::Weights),
            }
            if weights.by_id.len().max(weights.listed.len()) > MAX_WEIGHTS {
                return Err(self.error(format!(
                    "the event has more than the limit of {MAX_WEIGHTS} named weights"
                )));
            }
        }
    }

    /// Text may follow the closing tag, but events there would be lost.
    fn trailer(&mut self) -> Result<(), ReadError> {
        loop {
            match self.scanner.next(self.limit)? {
                Token::End => return Ok(()),
                Token::Open(Tag::File) => {
                    return Err(self.error(
                        "a second Les Houches file follows the first: run each on its own",
                    ));
                }
                _ => {}
            }
        }
    }
}

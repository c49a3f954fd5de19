//! The unit of work: consecutive events of a run.

use std::ops::Range;

use super::Control;
use crate::Error;
use crate::input::{Entry, Input};

/// It is fixed, so that sums are taken in the same order on any number of threads.
const EVENTS_PER_CHUNK: u64 = 256;

/// Events to make.
pub(crate) struct Chunk {
    /// Their places in the slice.
    pub(super) places: Range<u64>,
    /// What they start from, if the run reads files.
    pub(super) entries: Vec<Entry>,
    /// What kept the files from giving more.
    pub(super) failure: Option<Error>,
}

/// The chunks of a run, until its events or its files end, or it is stopped.
pub(crate) struct Chunks<'a> {
    input: Option<&'a mut Input>,
    control: &'a Control,
    next: u64,
    end: u64,
}

impl<'a> Chunks<'a> {
    /// Those of so many `events`, or for `None` of all that the files have.
    pub(crate) fn new(
        events: Option<u64>,
        input: Option<&'a mut Input>,
        control: &'a Control,
    ) -> Self {
        Self { input, control, next: 0, end: events.unwrap_or(u64::MAX) }
    }

    pub(crate) fn was_stopped(&self) -> bool {
        self.control.is_stopped() && self.next < self.end
    }
}

impl Iterator for Chunks<'_> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        if self.next >= self.end || self.control.is_stopped() {
            return None;
        }
        let places = self.next..self.end.min(self.next.saturating_add(EVENTS_PER_CHUNK));
        let mut chunk = Chunk { places: places.clone(), entries: Vec::new(), failure: None };
        if let Some(input) = &mut self.input {
            for place in places {
                match input.next_entry() {
                    Ok(Some(entry)) => chunk.entries.push(entry),
                    ending => {
                        (chunk.failure, chunk.places.end, self.end) = (ending.err(), place, place);
                        break;
                    }
                }
            }
        }
        self.next = chunk.places.end;
        Some(chunk)
    }
}

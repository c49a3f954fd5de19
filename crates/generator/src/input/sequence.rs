//! The events of files that are samples of one process, as one sequence.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use formats::lhe::{Group, Header, Preamble, Record, Subprocess};
use kinematics::Event;
use observables::Estimate;

use super::contents::Contents;
use super::file::{self, File};
use super::source::{Convention, Reading, Source, average};
use super::{estimates, run_card};
use crate::Error;
use crate::slice::Slice;

/// An event of the sequence.
pub(crate) struct Entry {
    /// The event with its counter-events, or why it cannot be read.
    pub(crate) group: Result<Group, String>,
    pub(crate) path: Arc<Path>,
    /// The place of its sample among those that add, and its index in the sequence of that.
    pub(crate) sample: usize,
    pub(crate) index: u64,
    /// Its random stream. This follows from its file's content and its place there, so that other
    /// files shower independently, and a file showers alike alone or in a list.
    pub(crate) stream: u64,
    /// The factor that gives its process its share, and in a merging makes its weight one in pb.
    pub(crate) share: f64,
}

impl Entry {
    /// Refuses a group of events and counter-events if the run `merges`.
    pub(crate) fn check_mergeable(&self, merges: bool) -> Result<(), String> {
        match self.group.as_ref().map(|group| &group.records[..]) {
            Ok([first, _, ..]) if merges => {
                Err(self.locate(first, "an event group cannot be merged"))
            }
            _ => Ok(()),
        }
    }

    /// A problem with one of its records, and where that stands.
    pub(crate) fn locate(&self, record: &Record, problem: &str) -> String {
        let number = self.group.as_ref().map_or(0, |group| group.number);
        format!("line {}, event {number}: {problem}", record.line)
    }
}

/// A copy of an event whose weights have their process's [`share`](Entry::share).
#[inline]
pub(crate) fn with_share(event: &Event, share: f64) -> Event {
    let mut event = event.clone();
    for weight in event.named_weights.iter_mut().chain([&mut event.weight]) {
        *weight *= share;
    }
    event
}

/// A file that the sequence has reached.
struct Reached {
    source: Source,
    /// The index of its first event.
    offset: u64,
    /// The factor that brings its weights to the size of the first file's.
    scale: f64,
    processes: Vec<Subprocess>,
    shares: BTreeMap<i32, f64>,
    /// For each named weight of the first file its place in this one, unless they are the same.
    order: Option<Vec<usize>>,
}

/// Les Houches files, read as far as events are asked for.
pub(crate) struct Sequence {
    /// Those of the first file.
    pub(crate) header: Header,
    pub(crate) preamble: Preamble,
    /// `None` after the end or an error.
    file: Option<Box<File>>,
    waiting: VecDeque<PathBuf>,
    reached: Vec<Reached>,
    /// What each of them holds, in a merging.
    contents: Option<Contents>,
    /// The file whose order of named weights they all get.
    model: String,
    next_index: u64,
    /// The text after the last event of the last file.
    pub(crate) trailer: String,
}

impl Sequence {
    /// Opens the first file, and checks those of the others that can be read twice. In a merging, they
    /// have these `contents`, and get the named weights of the `lowest` sample.
    pub(super) fn open(
        paths: &[PathBuf],
        contents: Option<&Contents>,
        lowest: Option<&Self>,
    ) -> Result<Self, Error> {
        let (first, others) = (paths[0].as_path(), &paths[1..]);
        let mut file = File::open(first)?;
        let mut input = Self {
            header: file.reader.header().clone(),
            preamble: file.reader.preamble().clone(),
            file: None,
            waiting: others.iter().cloned().collect(),
            reached: Vec::new(),
            contents: contents.cloned(),
            model: file.source().path,
            next_index: 0,
            trailer: String::new(),
        };
        if let Some(lowest) = lowest {
            input.header.weight_names.clone_from(&lowest.header.weight_names);
            input.model.clone_from(&lowest.model);
        }
        input.reach(&mut file)?;
        input.file = Some(Box::new(file));

        let mut seen =
            Vec::from_iter(file::is_regular(first).then_some((first, input.first().fingerprint)));
        for path in others {
            if !file::is_regular(path) && (path == Path::new("-") || path.exists()) {
                continue;
            }
            let file = File::open(path)?;
            let source = file.source();
            input.check(&file, &source)?;
            if source.weighting < 0 {
                input.header.weighting = source.weighting;
            }
            let digest = |path| {
                let mut file = File::open(path)?;
                file.sum_weights();
                Ok::<_, Error>(file.digest())
            };
            for &(earlier, _) in seen.iter().filter(|(_, its)| its.matches(source.fingerprint)) {
                if digest(earlier)? == digest(path)? {
                    return Err(repeated(path, &earlier.display()));
                }
            }
            seen.push((path, source.fingerprint));
        }
        Ok(input)
    }

    /// The first file.
    pub(crate) fn first(&self) -> &Source {
        &self.reached[0].source
    }

    /// The files that have been reached.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        self.reached.iter().map(|file| &file.source)
    }

    /// Checks a file against the first, and gives the order of its named weights.
    fn check(&self, file: &File, source: &Source) -> Result<Vec<usize>, Error> {
        if let Some(first) = self.sources().next() {
            first.check_fits(source).map_err(|problem| Error::file(&file.name, problem))?;
            if run_card::powheg(&self.preamble) != run_card::powheg(file.reader.preamble()) {
                let problem = format!("it and {} do not need the same POWHEG veto", first.path);
                return Err(Error::file(&file.name, problem));
            }
        }
        let (own, its) = (&self.header.weight_names, &file.reader.header().weight_names);
        let mut places: HashMap<&String, usize> = its.iter().zip(0..).collect();
        let order: Result<Vec<usize>, _> =
            own.iter().map(|name| places.remove(name).ok_or(name)).collect();
        let extra = its.iter().find(|name| places.contains_key(name));
        order.and_then(|order| extra.map_or(Ok(order), Err)).map_err(|name| {
            let problem =
                format!("only one of {} and {} has the weight `{name}`", self.model, source.path);
            Error::file(&file.name, problem)
        })
    }

    fn reach(&mut self, file: &mut File) -> Result<(), Error> {
        let mut source = file.source();
        let (mut order, mut scale) = (None, 1.0);
        source.contents.clone_from(&self.contents);
        if !self.reached.is_empty() || self.header.weight_names != file.reader.header().weight_names
        {
            order = Some(self.check(file, &source)?).filter(|order| !order.is_sorted());
            scale = self.sources().next().map_or(1.0, |first| first.scale_for(&source));
        }
        let shares = if source.needs_shares() { file.shares()? } else { None };
        source.has_declared_shares = shares.is_some();
        self.reached.push(Reached {
            source,
            offset: self.next_index,
            scale,
            processes: file.reader.header().processes.clone(),
            shares: shares.unwrap_or_default(),
            order,
        });
        Ok(())
    }

    /// The event at this index, which must be past the last one, or `None` if the files end first.
    pub(crate) fn entry(&mut self, index: u64) -> Result<Option<Entry>, Error> {
        let Some(mut file) = self.file.take() else { return Ok(None) };
        loop {
            if let Some(group) = file.next_group()? {
                self.next_index += 1;
                if self.next_index > index {
                    let entry = self.adapt(group.map_err(|problem| problem.to_string()), &file);
                    self.file = Some(file);
                    return Ok(Some(entry));
                }
                continue;
            }
            if let [earlier @ .., last] = &mut self.reached[..] {
                last.source.fingerprint.whole = Some(file.digest());
                let is_same = |its: &&Reached| its.source.fingerprint == last.source.fingerprint;
                if let Some(same) =
                    earlier.iter().find(is_same).filter(|_| last.offset < self.next_index)
                {
                    return Err(repeated(&file.name, &same.source.path));
                }
            }
            if !file.next_part()? {
                let Some(path) = self.waiting.pop_front() else {
                    self.trailer = file.reader.trailer().into();
                    return Ok(None);
                };
                *file = File::open(&path)?;
            }
            self.reach(&mut file)?;
        }
    }

    /// Gives the last event that was read the named weights and the unit of the first file.
    fn adapt(&self, mut group: Result<Group, String>, file: &File) -> Entry {
        let Reached { source, offset, scale, shares, order, .. } =
            &self.reached[self.reached.len() - 1];
        for Record { event, stand_ins, late_weights, .. } in
            group.iter_mut().flat_map(|group| &mut group.records)
        {
            if let Some(order) = order {
                event.named_weights =
                    order.iter().map(|&place| event.named_weights[place]).collect();
                *stand_ins =
                    (0..order.len()).filter(|&new| stand_ins.contains(&order[new])).collect();
            }
            if *scale != 1.0 {
                let late = late_weights.iter_mut().map(|(_, weight)| weight);
                for weight in event.named_weights.iter_mut().chain([&mut event.weight]).chain(late)
                {
                    // So that a weight of one unit becomes exactly the first file's.
                    *weight =
                        *weight / source.unit.unwrap_or(1.0) * self.first().unit.unwrap_or(1.0);
                }
            }
        }
        let share =
            group.as_ref().ok().and_then(|group| shares.get(&group.records[0].event.process));
        let start = source.fingerprint.start.unwrap_or_default().0;
        Entry {
            share: share.copied().unwrap_or(1.0),
            group,
            path: file.name.clone(),
            sample: 0,
            index: self.next_index - 1,
            stream: start.wrapping_add(self.next_index - 1 - offset),
        }
    }

    /// What the first `done` places of a slice took from each file, of which it `skipped` those at
    /// these indices. The first file is there even if they took nothing from it.
    pub(crate) fn readings(&self, slice: Slice, done: u64, skipped: &[u64]) -> Vec<Reading> {
        let ends = self.reached.iter().skip(1).map(|next| next.offset).chain([u64::MAX]);
        let mut readings = Vec::new();
        for (Reached { source, offset, .. }, end) in self.reached.iter().zip(ends) {
            let [from, to] = [*offset, end].map(|index| slice.places_before(index).min(done));
            let lost = skipped.iter().filter(|index| (*offset..end).contains(index)).count() as u64;
            readings.push(Reading {
                source: source.clone(),
                first: slice.index(from).saturating_sub(*offset),
                step: slice.index(1) - slice.index(0),
                count: to - from,
                events: to - from - lost,
            });
        }
        // Threads read ahead, perhaps into files that the run has not come to.
        while readings.len() > 1 && readings.last().is_some_and(|last| last.count == 0) {
            readings.pop();
        }
        readings
    }

    /// Makes `header` describe the events of all `readings`.
    pub(crate) fn combine_headers(&self, readings: &[Reading], header: &mut Header) {
        if readings.len() == 1 {
            return;
        }
        let files = || self.reached.iter().zip(readings);
        header.weighting =
            files().fold(header.weighting, |least, (file, _)| least.min(file.source.weighting));
        for place in 0..header.processes.len() {
            // Some generators give several lines one number.
            let id = header.processes[place].id;
            let earlier = header.processes[..place].iter().filter(|its| its.id == id).count();
            let lines = files().filter_map(|(file, reading)| {
                Some((
                    file.processes.iter().filter(|its| its.id == id).nth(earlier)?,
                    file.scale,
                    reading.events,
                ))
            });
            let Estimate { value, error } = average(lines.clone().map(|(line, _, events)| {
                (Estimate { value: line.cross_section, error: line.error }, events)
            }));
            let max_weight =
                lines.map(|(line, scale, _)| scale * line.max_weight).fold(f64::MIN, f64::max);
            let process = &mut header.processes[place];
            process.max_weight = max_weight;
            if self.first().convention() != Convention::PerTrial {
                (process.cross_section, process.error) = (value, error);
            }
        }
    }

    /// A first cross section for the central weight, and for each named one.
    pub(crate) fn first_estimates(&self) -> Vec<Estimate> {
        let first = self.file.iter().flat_map(|file| file.reader.upcoming());
        estimates::from_first_events(self.first(), first, self.header.weight_names.len())
    }
}

fn repeated(path: &Path, earlier: &dyn std::fmt::Display) -> Error {
    Error::file(path, format!("the same events occur twice: {earlier} has them too"))
}

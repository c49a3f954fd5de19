//! A whole run: chunks of events on several threads, added up and written in order.

use std::ops::ControlFlow;
use std::path::PathBuf;

use formats::lhe::Header;
use observables::Estimate;

use super::chunk::{self, Chunk, Chunks, Product, Worker};
use super::control::{self, Control};
use super::pass::Pass;
use super::plan::{self, Column};
use super::{Options, pipeline};
use crate::input::Input;
use crate::output::{EventFile, Format};
use crate::results::{InputSummary, Part, Sample, Series, declared_cross_section};
use crate::slice::Slice;
use crate::{Card, Error, Results};

/// Events from which event files get a first cross section, for all events but their last.
const PILOT_EVENTS: u64 = 256;

const MASSLESS_NOTE: &str = "the events have massless charm or bottom quarks, and Pythia drops many such events. To hadronise \
    them, set masses.charm = 1.5 and masses.bottom = 4.8; for massless quarks from an input file, also give Pythia \
    LesHouches:setQuarkMass = 0";

/// What a run leaves, also if it was stopped or failed after some events.
#[derive(Debug)]
#[non_exhaustive]
pub struct Finished {
    /// The results of the events that were done.
    pub results: Results,
    /// The event files.
    pub files: Vec<PathBuf>,
    /// Advice on using those files.
    pub notes: Vec<String>,
    /// What ended the run early, unless it was asked to stop.
    pub failure: Option<Error>,
}

/// A run that is ready: its card is checked, its sampling adapted, and its files open.
pub struct Run {
    card: Card,
    seed: u64,
    threads: usize,
    slice: Slice,
    passes: Vec<Pass>,
    columns: Vec<Column>,
    input: Option<Input>,
    header: Header,
    files: Vec<EventFile>,
}

impl Run {
    /// Prepares a run.
    ///
    /// # Errors
    /// If the card, an option or a file cannot be used.
    pub fn new(card: &Card, options: &Options) -> Result<Self, Error> {
        let (seed, threads, slice) = (options.seed, options.threads()?, options.slice(card)?);
        options.check_files(&card.central().process.file)?;
        let input = plan::open_input(card)?;
        let columns =
            plan::columns(card, input.as_ref().map_or(&[], |input| &input.header().weight_names))?;

        let keep_history = options.write.iter().any(|path| Format::needs_history(path));
        let central = plan::central_pass(card, seed, keep_history)?;
        let header = plan::header(card, input.as_ref(), &central);
        let expected = match &input {
            Some(input) => declared_cross_section(input.header()),
            None if keep_history => first_estimate(&central),
            None => Estimate::default(),
        };
        let description = format!("Yagi {}, seed {seed}\n\n{card}", env!("CARGO_PKG_VERSION"));
        let files = options
            .write
            .iter()
            .map(|path| EventFile::create(path, &header, &description, expected));
        let files = files.collect::<Result<_, _>>()?;
        let passes = [vec![central], plan::separate_passes(card, seed)?].concat();
        Ok(Self { card: card.clone(), seed, threads, slice, passes, columns, input, header, files })
    }

    /// How many events this run will make, unless it reads a file to its end.
    pub fn events(&self) -> Option<u64> {
        self.slice.len()
    }

    /// Makes the events, and meanwhile calls `watch` every 50 ms on the calling thread, with the
    /// number that are done. If it breaks, the run stops as after [`Control::stop`].
    ///
    /// # Errors
    /// As for [`execute`](Self::execute).
    pub fn execute_watched(
        self,
        watch: impl FnMut(u64) -> ControlFlow<()>,
    ) -> Result<Finished, Error> {
        control::watched(|control| self.execute(control), watch)
            .map_err(|cause| Error::Option(format!("cannot start a thread: {cause}")))?
    }

    /// Makes the events.
    ///
    /// # Errors
    /// If a file cannot be written, or not even one event was done.
    pub fn execute(mut self, control: &Control) -> Result<Finished, Error> {
        let empty: Vec<Sample> = self
            .columns
            .iter()
            .map(|column| Sample::new(self.card.central(), self.passes[column.pass].hard_events()))
            .collect();
        let origin = self.input.as_ref().map(|input| input.path.clone());
        let mut summary = self.input.as_ref().map(|input| InputSummary::new(input.header()));
        let formats: Vec<Format> = self.files.iter().map(|file| file.format.clone()).collect();
        let mut worker = Worker {
            passes: std::mem::take(&mut self.passes),
            analyser: chunk::analyser(self.card.central()),
            columns: &self.columns,
            empty: &empty,
            formats: &formats,
            slice: self.slice,
            origin: origin.as_deref(),
        };

        let (mut samples, mut failure, mut output_failure) = (empty.clone(), None, None);
        let mut needs_masses = false;
        let mut chunks = Chunks::new(self.slice, self.input.as_mut(), control);
        pipeline::in_order(
            self.threads,
            &mut chunks,
            move |chunk: Chunk| worker.process(chunk),
            |product: Product| {
                for (sample, part) in samples.iter_mut().zip(&product.samples) {
                    sample.add(part);
                }
                if let Some(summary) = &mut summary {
                    summary.add(product.trials, product.silent_antennae);
                }
                control.set_done(samples[0].events());
                output_failure = self
                    .files
                    .iter_mut()
                    .zip(product.blocks)
                    .try_for_each(|(file, block)| file.append(block))
                    .err();
                failure = product.failure;
                needs_masses |= product.has_massless_heavy_quark;
                if failure.is_some() || output_failure.is_some() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );

        let events = samples[0].events();
        let was_stopped = chunks.was_stopped();
        if let Some(error) = output_failure.or_else(|| failure.take_if(|_| events == 0)) {
            return Err(error);
        }
        if events == 0 && (was_stopped || self.slice.shard.count == 1) {
            let stopped = || Error::Option("the run was stopped before its first event".into());
            return Err(origin
                .filter(|_| !was_stopped)
                .map_or_else(stopped, |path| Error::file(&path, "it has no events")));
        }
        let incomplete =
            failure.as_ref().map(Error::to_string).or(was_stopped.then(|| "it was stopped".into()));
        let part = Part { seed: self.seed, slice: self.slice, events, incomplete };
        let notes = needs_masses.then(|| MASSLESS_NOTE.to_owned()).into_iter().collect();
        Ok(Finished { notes, failure, ..self.finish(samples, summary, part)? })
    }

    fn finish(
        mut self,
        samples: Vec<Sample>,
        input: Option<InputSummary>,
        part: Part,
    ) -> Result<Finished, Error> {
        let series = self.columns.into_iter().zip(samples).map(|(column, sample)| Series {
            name: column.name,
            method: column.method,
            samples: vec![Sample { runs: vec![part.clone()], ..sample }],
        });
        let results = Results::new(self.card, input, series.collect());

        let cross_section = results.central().cross_section();
        if let (None, [process]) = (self.input, &mut self.header.processes[..]) {
            (process.cross_section, process.error) = (cross_section.value, cross_section.error);
        }
        let remark = part.incomplete.map(|reason| format!("incomplete: {reason}"));
        let files = self
            .files
            .into_iter()
            .map(|file| file.finish(&self.header, cross_section, remark.as_deref()));
        Ok(Finished {
            files: files.collect::<Result<_, _>>()?,
            results,
            notes: Vec::new(),
            failure: None,
        })
    }
}

fn first_estimate(central: &Pass) -> Estimate {
    let (mut pass, mut weights) = (central.clone(), observables::Weights::default());
    for index in 0..PILOT_EVENTS {
        if pass.generate(index, None).is_ok() {
            weights.fill(pass.event.weight);
        }
    }
    weights.mean()
}

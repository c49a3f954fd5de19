//! A whole run: chunks of events on several threads, added up and written in order.

use std::ops::ControlFlow;
use std::path::PathBuf;

use formats::hepmc3::MAX_CROSS_SECTIONS;
use observables::{Estimate, Weights};

use super::chunk::{Chunk, Chunks};
use super::control::{self, Control};
use super::pass::Pass;
use super::plan::{self, Column};
use super::survivors::Survivors;
use super::totals::Totals;
use super::worker::{self, Product, Worker};
use super::{Options, pipeline};
use crate::input::Input;
use crate::output::{EventFile, Format, Frame, Handover, is_stream};
use crate::results::{InputSummary, Part, Sample, Series};
use crate::slice::Slice;
use crate::{Card, Error, Results};

/// Events from which event files get a first cross section, for all events but their last.
const PILOT_EVENTS: u64 = 256;

const MASSLESS_NOTE: &str = "the events have massless charm or bottom quarks. Pythia needs the settings of `yagi card pythia.cmnd` \
    for them, and still fails a few in a thousand such events unless masses.charm = 1.5 and masses.bottom = 4.8";
/// A conversion emits a massless quark whatever the card says, and the remnants leave room for it.
const CONVERSION_NOTE: &str = "the events have massless charm or bottom quarks, for which Pythia needs the settings of `yagi card pythia.cmnd`";
const PIPE_NOTE: &str = "the Les Houches header that went into a pipe has the cross section as it was known before the run";
const MANY_WEIGHTS_NOTE: &str = "HepMC3 reads the cross sections of 1000 weights at most, and gives the others the central one. Only \
    the last event lists them all";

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
    /// For each sample of a merging, the factor on the weights that are written.
    written_factors: Vec<f64>,
    frame: Frame,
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
        card.prepare(options, |_, _| {})?;
        let (card, opened) = plan::open(card, slice)?;
        let (card, (sources, input)) = (&card, opened.unzip());
        let columns =
            plan::columns(card, input.as_ref().map_or(&[], |input| &input.header().weight_names))?;
        let keep_history = options.write.iter().any(|path| Format::needs_history(path));
        let central = plan::central_pass(card, input.as_ref(), seed, keep_history)?;
        let mut header = plan::header(card, input.as_ref(), &central);
        let mut cross_sections = match &input {
            Some(input) => input.first_estimates(),
            None if keep_history || options.write.iter().any(|path| is_stream(path)) => {
                first_estimates(&central)
            }
            None => vec![Estimate::default()],
        };
        // The shower's variations keep the cross section.
        cross_sections.resize(1 + header.weight_names.len(), cross_sections[0]);
        if let (None, [process]) = (&input, &mut header.processes[..]) {
            Estimate { value: process.cross_section, error: process.error } = cross_sections[0];
        }
        let mut frame = Frame {
            header,
            preamble: input.as_ref().map(|input| input.preamble().clone()).unwrap_or_default(),
            description: format!("Yagi {}, seed {seed}\n\n{card}", env!("CARGO_PKG_VERSION")),
            cross_sections,
            events: None,
            trailer: String::new(),
            remark: None,
        };
        let passes = [vec![central], plan::separate_passes(card, input.as_ref(), seed)?].concat();
        if let Some(sources) = &sources {
            plan::check_showers(card, sources, &passes)?;
        }
        let mut written_factors = Vec::new();
        if let Some(sources) =
            sources.filter(|_| card.central().merges() && !options.write.is_empty())
        {
            let named_weights = frame.header.weight_names.len();
            let survivors =
                Survivors::count(sources.open(slice)?, &passes[0], named_weights, threads);
            survivors.describe(&mut frame.header);
            (frame.cross_sections, written_factors) =
                (survivors.cross_sections(), survivors.factors());
        }
        let files = options
            .write
            .iter()
            .map(|path| EventFile::create(path, &frame, Handover::new(card)))
            .collect::<Result<_, _>>()?;
        Ok(Self {
            card: card.clone(),
            seed,
            threads,
            slice,
            passes,
            columns,
            input,
            written_factors,
            frame,
            files,
        })
    }

    /// How many events this run will make, unless it reads a file to its end.
    pub fn events(&self) -> Option<u64> {
        self.input.as_ref().map_or(self.slice.len(), Input::len)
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

    /// Makes the events, once every named pipe has its reader.
    ///
    /// # Errors
    /// If a file cannot be written, or not even one event was done.
    pub fn execute(mut self, control: &Control) -> Result<Finished, Error> {
        let stopped = || Error::Option("the run was stopped before its first event".into());
        for file in &mut self.files {
            if !file.begin(&self.frame, || control.is_stopped())? {
                return Err(stopped());
            }
        }
        let (mut totals, was_stopped) = self.generate(control)?;
        if totals.events() == 0 {
            if let Some(failure) = totals.failure.take() {
                return Err(failure);
            } else if was_stopped {
                return Err(stopped());
            } else if let Some(first) = self.input.iter().flat_map(Input::sources).next()
                && self.slice.shard.count == 1
            {
                let reason = totals
                    .tally
                    .first_reason()
                    .map(|first| format!(" that can be used; the first is {first}"));
                let problem = format!("it has no events{}", reason.unwrap_or_default());
                return Err(Error::file(first.path.as_ref(), problem));
            }
        }
        if plan::reads_pipe(&self.card) {
            plan::refuse_unused(&totals.tally.showers)?;
        }
        self.finish(totals, was_stopped)
    }

    /// The sums, and whether the run was stopped before its end.
    fn generate(&mut self, control: &Control) -> Result<(Totals, bool), Error> {
        let values = self.card.central();
        let empty: Vec<Vec<Sample>> = if let Some(input) = &self.input {
            let of_files = |(first, _)| vec![Sample::of_files(values, first); self.columns.len()];
            input.samples().map(of_files).collect()
        } else {
            let shares =
                |column: &Column| self.passes[column.pass].mixture().map(|(shares, _)| shares);
            vec![self.columns.iter().map(|column| Sample::new(values, shares(column))).collect()]
        };
        let events = self.events();
        let formats: Vec<Format> = self.files.iter().map(|file| file.format.clone()).collect();
        let mut worker = Worker {
            passes: std::mem::take(&mut self.passes),
            analyser: worker::analyser(values),
            columns: &self.columns,
            empty: &empty,
            written_factors: &self.written_factors,
            formats: &formats,
            weight_names: &self.frame.header.weight_names,
            slice: self.slice,
            max_bad_events: values.process.max_bad_events,
        };
        let (mut totals, mut written) =
            (Totals { samples: empty.clone(), ..Totals::default() }, Ok(()));
        let mut chunks = Chunks::new(events, self.input.as_mut(), control);
        pipeline::in_order(
            self.threads,
            &mut chunks,
            move |chunk: Chunk| worker.process(chunk),
            |product: Product| {
                written = totals.add(product, &mut self.files, values.process.max_bad_events);
                control.set_done(totals.events());
                if totals.failure.is_some() || written.is_err() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
        written.map(|()| (totals, chunks.was_stopped()))
    }

    fn finish(self, totals: Totals, was_stopped: bool) -> Result<Finished, Error> {
        let Self { card, seed, slice, columns, input, mut frame, mut files, .. } = self;
        let Totals { samples, tally, skipped, overshoots, mut failure, .. } = totals;
        let events: Vec<u64> = samples.iter().map(|predictions| predictions[0].events()).collect();
        let summary = input
            .as_ref()
            .map(|input| InputSummary { readings: input.readings(&events, &skipped), tally });
        let first_header = frame.header.clone();
        if let Some((sequence, summary)) =
            input.as_ref().and_then(Input::unmerged).zip(summary.as_ref())
        {
            sequence.combine_headers(&summary.readings, &mut frame.header);
            if failure.is_none() && !was_stopped {
                frame.trailer.clone_from(&sequence.trailer);
            }
        }
        let incomplete =
            failure.as_ref().map(Error::to_string).or(was_stopped.then(|| "it was stopped".into()));
        frame.remark = incomplete.as_ref().map(|reason| format!("incomplete: {reason}"));

        let mut series: Vec<Series> = (columns.iter())
            .map(|column| Series {
                name: column.name.clone(),
                method: column.method,
                samples: Vec::new(),
            })
            .collect();
        let mut firsts = input.iter().flat_map(Input::samples);
        for (place, (predictions, events)) in samples.into_iter().zip(events).enumerate() {
            let (file, slice) =
                firsts.next().map_or((None, slice), |(it, slice)| (Some(it.fingerprint), slice));
            let skipped = skipped.iter().filter(|(sample, _)| *sample == place).count() as u64;
            // What concerns the whole run stands in its first sample.
            let (overshoots, incomplete) =
                if place == 0 { (overshoots, incomplete.clone()) } else { (0, None) };
            let part = Part { seed, slice, events, skipped, overshoots, file, incomplete };
            for (series, sample) in series.iter_mut().zip(predictions) {
                series.samples.push(Sample { runs: vec![part.clone()], ..sample });
            }
        }
        let results = Results::new(card, summary, series);

        let vetoed: u64 = results.central().multiplicities().iter().map(|its| its.vetoed).sum();
        frame.events = Some(results.central().weights().entries() - vetoed);
        let predictions = std::iter::once(results.central()).chain(results.variations());
        for (column, prediction) in
            columns.iter().zip(predictions).filter(|(column, _)| column.pass == 0)
        {
            frame.cross_sections[column.named_weight.map_or(0, |place| 1 + place)] =
                prediction.cross_section();
        }
        if let (None, [process]) = (&input, &mut frame.header.processes[..]) {
            Estimate { value: process.cross_section, error: process.error } =
                frame.cross_sections[0];
        }
        let has_hadrons = frame.header.beams.iter().any(|beam| beam.flavour.is_hadron());
        let notes = [
            (
                totals.has_massless_heavy_quark,
                if has_hadrons { CONVERSION_NOTE } else { MASSLESS_NOTE },
            ),
            (
                frame.header != first_header && files.iter().any(EventFile::keeps_first_header),
                PIPE_NOTE,
            ),
            (
                frame.cross_sections.len() >= MAX_CROSS_SECTIONS
                    && files.iter().any(EventFile::is_hepmc),
                MANY_WEIGHTS_NOTE,
            ),
        ];
        let notes = notes
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, note)| note.into())
            .chain(files.iter().filter(|file| !file.is_hepmc()).take(1).flat_map(EventFile::notes))
            .collect();
        for file in &mut files {
            match file.end(&frame) {
                Err(error) if file.is_closed() => failure = failure.or(Some(error)),
                written => written?,
            }
        }
        let files = files.into_iter().map(|file| file.commit(frame.remark.is_none()));
        Ok(Finished { results, files: files.collect::<Result<_, _>>()?, notes, failure })
    }
}

/// The cross section of the central weight and of each named one, from a few events.
fn first_estimates(central: &Pass) -> Vec<Estimate> {
    let (mut pass, mut sums) = (central.clone(), vec![Weights::default()]);
    for index in 0..PILOT_EVENTS {
        if pass.generate(index, None).is_ok() {
            let event = &pass.event;
            sums.resize(1 + event.named_weights.len(), Weights::default());
            for (sum, &weight) in
                sums.iter_mut().zip([&event.weight].into_iter().chain(&event.named_weights))
            {
                sum.fill(weight);
            }
        }
    }
    sums.iter().map(Weights::mean).collect()
}

//! `yagi run`.

mod dry_run;
mod prepare;
mod signals;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Context;
use generator::{Card, Finished, Options, OutputFolder, Run, Shard};
use indicatif::{ProgressBar, ProgressStyle};
use signals::Signals;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A run card, the name of a shipped one, or Les Houches files whose headers choose the card
    /// [default: the card that `yagi card` prints]
    #[arg(value_name = "CARD | FILE")]
    inputs: Vec<PathBuf>,
    /// Events, over all shards [default: 100000, or a whole input file]
    #[arg(long, value_name = "N", value_parser = count, allow_negative_numbers = true)]
    events: Option<u64>,
    /// The seed of the event sequence
    #[arg(long, value_name = "S", default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,
    /// Threads [default: one for each core]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Override a key of the card, such as shower.recoil=antenna
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Add the standard variations, for an uncertainty band
    #[arg(long)]
    bands: bool,
    /// Make only part K of N of the events, with K from 0
    #[arg(long, value_name = "K/N", default_value_t)]
    shard: Shard,
    /// Write the events to a .lhe or .hepmc3 file, with or without .gz
    #[arg(long, value_name = "FILE")]
    write: Vec<PathBuf>,
    /// The folder for the results
    #[arg(long, value_name = "DIR", default_value = "yagi-out")]
    out: PathBuf,
    /// Check the card, the options and the files on a few events, and write nothing
    #[arg(long)]
    dry_run: bool,
}

/// A whole number, also as `1e6` or `1_000_000`.
fn count(text: &str) -> Result<u64, &'static str> {
    let number = text.replace('_', "").parse::<f64>().ok();
    let whole = number.filter(|number| number.fract() == 0.0 && (1.0..=1e15).contains(number));
    whole.map(|number| number as u64).ok_or("it must be a whole number from 1 to 1e15")
}

pub(crate) fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let started = Instant::now();
    let (card, choices) = Card::open(&arguments.inputs, &arguments.set)?;
    if !choices.is_empty() {
        crate::say(&format!("chosen from the files' headers:\n  {}\n", choices.join("\n  ")));
    }
    let card = if arguments.bands { card.with_bands()? } else { card };
    let mut options = Options::default();
    (options.events, options.seed, options.threads) =
        (arguments.events, arguments.seed, arguments.threads);
    (options.shard, options.write) = (arguments.shard, arguments.write);
    prepare::with_progress_bar(&card, &options)?;
    if arguments.dry_run {
        dry_run::try_out(&card, &options, &arguments.out)?;
        crate::say("the run can start");
        return Ok(ExitCode::SUCCESS);
    }

    let signals = Signals::catch().context("cannot catch signals")?;
    let run = Run::new(&card, &options)?;
    let folder = OutputFolder::new(&arguments.out)?;
    let Finished { results, files, notes, failure, .. } = supervise(run, &signals)?;
    crate::publish(&results, &folder)?;
    for file in files {
        crate::say(&format!("wrote the events to {}", file.display()));
    }
    for note in notes {
        crate::complain("note", &note);
    }
    crate::say(&format!("took {:.2} s", started.elapsed().as_secs_f64()));
    match failure {
        Some(failure) => Err(failure.into()),
        None if results.is_complete() => Ok(ExitCode::SUCCESS),
        None => Ok(ExitCode::from(128 + signals.received().unwrap_or_default())),
    }
}

/// Executes the run, with a progress bar on a terminal, and stops it on a signal.
fn supervise(run: Run, signals: &Signals) -> anyhow::Result<Finished> {
    let bar = match run.events() {
        Some(events) => ProgressBar::new(events)
            .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} events, {eta} left")?),
        None => ProgressBar::new_spinner()
            .with_style(ProgressStyle::with_template("{spinner} {pos} events")?),
    };
    let finished = run.execute_watched(|done| {
        bar.set_position(done);
        signals.received().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    });
    bar.finish_and_clear();
    Ok(finished?)
}

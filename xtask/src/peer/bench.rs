//! Timings of the `yagi` command and of Vincia.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use generator::Results;
use observables::Observable;

use crate::tools;

pub(super) const SHOWER_ONLY: &str = "--set analysis.observables=[]";

pub(super) struct Bench {
    yagi: PathBuf,
    pub(super) folder: tempfile::TempDir,
}

impl Bench {
    pub(super) fn new() -> Result<Self> {
        Ok(Self { yagi: tools::yagi()?, folder: tempfile::tempdir()? })
    }

    /// `yagi run`, with `@` for the scratch folder.
    fn command(&self, events: u32, threads: u32, arguments: &str) -> Command {
        let folder = self.folder.path().to_string_lossy();
        let mut command = Command::new(&self.yagi);
        command.current_dir(tools::root()).stdout(Stdio::null()).stderr(Stdio::null()).arg("run");
        command.args(
            format!("--events {events} --threads {threads} --out @ {arguments}")
                .split_whitespace()
                .map(|word| word.replace('@', &folder)),
        );
        command
    }

    /// The wall time of the whole command for each event, in µs.
    pub(super) fn time(&self, events: u32, threads: u32, arguments: &str) -> Result<f64> {
        let started = Instant::now();
        tools::run(&mut self.command(events, threads, arguments))?;
        let elapsed = started.elapsed();
        for name in ["events.lhe", "events.hepmc3", "events.hepmc3.gz"] {
            let _ = std::fs::remove_file(self.folder.path().join(name));
        }
        Ok(1e6 * elapsed.as_secs_f64() / f64::from(events))
    }

    pub(super) fn results(&self) -> Result<Results> {
        Ok(Results::read(self.folder.path())?)
    }

    pub(super) fn emissions(&self, arguments: &str) -> Result<f64> {
        self.time(20_000, 1, arguments)?;
        let partons = self
            .results()?
            .central()
            .histogram(Observable::Partons)
            .and_then(observables::Histogram::mean);
        Ok(partons.context("no partons")?.value - 2.0)
    }

    /// Prints the peak memory at these `events`, and at a tenth of them.
    pub(super) fn print_memory(&self, events: u32, arguments: &str) -> Result<()> {
        let (few, many) = (self.memory(events / 10, arguments)?, self.memory(events, arguments)?);
        println!(
            "peak memory is {few:.1} MB at {} events and {many:.1} MB at {events} (target: flat, under 100)",
            events / 10
        );
        Ok(())
    }

    /// The peak resident memory, in MB.
    pub(super) fn memory(&self, events: u32, arguments: &str) -> Result<f64> {
        let mut child =
            self.command(events, 2, &format!("{arguments} --write @/events.lhe.gz")).spawn()?;
        let (status, mut peak) =
            (Path::new("/proc").join(child.id().to_string()).join("status"), f64::NAN);
        while child.try_wait()?.is_none() {
            let text = std::fs::read_to_string(&status).unwrap_or_default();
            let kilobytes = text.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok()
            });
            peak = kilobytes.map_or(peak, |kilobytes| kilobytes / 1e3);
            std::thread::sleep(Duration::from_millis(10));
        }
        ensure!(child.wait()?.success(), "the run failed");
        Ok(peak)
    }
}

/// The cost of Vincia's shower for a card, in µs an event. Proton beams need two `files`.
pub(super) fn vincia(card: &str, events: u32, files: &[&Path]) -> Result<f64> {
    let mut command = tools::python()?;
    command.args(["xtask/python/vincia.py", card, &events.to_string()]).args(files);
    Ok(tools::output(&mut command)?.lines().last().unwrap_or_default().parse()?)
}

//! The speed of the `yagi` command, as ratios to Vincia and to itself within one run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use generator::Results;
use observables::Observable;

use crate::tools;

/// All measurements take turns this often, and the median of each counts.
const ROUNDS: usize = 5;
const VINCIA_EVENTS: &str = "6000";
const GLUONS: &str = "xtask/reference/hgg-running.toml";
const QUARKS: &str = "xtask/reference/zqq-emission.toml";
const SHOWER_ONLY: &str = "--set analysis.observables=[]";

struct Bench {
    yagi: PathBuf,
    folder: tempfile::TempDir,
}

impl Bench {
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
    fn time(&self, events: u32, threads: u32, arguments: &str) -> Result<f64> {
        let started = Instant::now();
        tools::run(&mut self.command(events, threads, arguments))?;
        let elapsed = started.elapsed();
        for name in ["events.lhe", "events.hepmc3"] {
            let _ = std::fs::remove_file(self.folder.path().join(name));
        }
        Ok(1e6 * elapsed.as_secs_f64() / f64::from(events))
    }

    fn results(&self) -> Result<Results> {
        Ok(Results::read(self.folder.path())?)
    }

    fn emissions(&self, arguments: &str) -> Result<f64> {
        self.time(20_000, 1, arguments)?;
        let partons = self
            .results()?
            .central()
            .histogram(Observable::Partons)
            .and_then(observables::Histogram::mean);
        Ok(partons.context("no partons")?.value - 2.0)
    }

    /// The peak resident memory, in MB.
    fn memory(&self, events: u32) -> Result<f64> {
        let mut child =
            self.command(events, 2, &format!("{GLUONS} --write @/events.lhe.gz")).spawn()?;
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

fn vincia(card: &str) -> Result<f64> {
    Ok(tools::output(tools::python()?.args(["xtask/python/vincia.py", card, VINCIA_EVENTS]))?
        .lines()
        .last()
        .unwrap_or_default()
        .parse()?)
}

/// The median cost of each case in µs an event.
fn measure(bench: &Bench) -> Result<BTreeMap<&'static str, f64>> {
    let weights = [GLUONS, "xtask/cards/ten-weights.toml"]
        .map(|path| std::fs::read_to_string(tools::root().join(path)));
    std::fs::write(
        bench.folder.path().join("weights.toml"),
        weights.into_iter().collect::<Result<String, _>>()?,
    )?;
    let gluons = format!("{GLUONS} {SHOWER_ONLY}");
    let cases = [
        ("gluons", 400_000, 1, gluons.clone()),
        ("gluons, two threads", 800_000, 2, gluons.clone()),
        ("quarks", 800_000, 1, format!("{QUARKS} {SHOWER_ONLY}")),
        ("observables", 200_000, 1, GLUONS.into()),
        ("lhe", 200_000, 1, format!("{gluons} --write @/events.lhe")),
        ("lhe, two threads", 200_000, 2, format!("{gluons} --write @/events.lhe")),
        ("hepmc3", 60_000, 1, format!("{gluons} --write @/events.hepmc3")),
        ("hepmc3, two threads", 60_000, 2, format!("{gluons} --write @/events.hepmc3")),
        ("10 TeV", 30_000, 1, format!("{gluons} --set process.energy=1e4")),
        ("weights", 150_000, 1, format!("@/weights.toml {SHOWER_ONLY}")),
        ("start-up", 1, 1, String::new()),
        ("matched", 100_000, 1, format!("{SHOWER_ONLY} --set matching.tree=2")),
    ];
    let mut times = BTreeMap::<_, Vec<f64>>::new();
    for _ in 0..ROUNDS {
        times.entry("vincia gluons").or_default().push(vincia("hgg-running")?);
        times.entry("vincia quarks").or_default().push(vincia("zqq-emission")?);
        for (name, events, threads, arguments) in &cases {
            times.entry(*name).or_default().push(bench.time(*events, *threads, arguments)?);
        }
        // The last case is the matched one, whose cost counts for each effective event.
        let weights = *bench.results()?.central().weights();
        times
            .entry("matched share")
            .or_default()
            .push(weights.effective_entries() / weights.entries() as f64);
    }
    let median = |(name, mut times): (&'static str, Vec<f64>)| {
        times.sort_by(f64::total_cmp);
        (name, times[ROUNDS / 2])
    };
    Ok(times.into_iter().map(median).collect())
}

pub(crate) fn peer() -> Result<()> {
    let bench = Bench { yagi: tools::yagi()?, folder: tempfile::tempdir()? };
    let time = measure(&bench)?;
    let ratio = |what: &str, slow: f64, fast: f64, target: &str| {
        println!("{what:<52}{slow:>9.2} µs {fast:>9.2} µs {:>8.2}   {target}", slow / fast);
    };
    let vincia = time["vincia gluons"];
    println!("{:<52}{:>12} {:>12} {:>8}   target", "first over second", "first", "second", "ratio");
    ratio("Vincia / hgg-running, shower only", vincia, time["gluons"], "≥ 60");
    ratio("Vincia / zqq-emission, shower only", time["vincia quarks"], time["quarks"], "≥ 60");
    ratio("Vincia / hgg-running with every observable", vincia, time["observables"], "≥ 25");
    ratio("Vincia / hgg-running writing Les Houches", vincia, time["lhe"], "≥ 12");
    ratio("Vincia / hgg-running writing HepMC3", vincia, time["hepmc3"], "≥ 12");
    ratio(
        "Vincia / effective event at matching.tree = 2",
        vincia,
        time["matched"] / time["matched share"],
        "> 1",
    );
    ratio("one thread / two, shower only", time["gluons"], time["gluons, two threads"], "≥ 1.8");
    ratio("one thread / two, writing Les Houches", time["lhe"], time["lhe, two threads"], "≥ 1.8");
    ratio("one thread / two, writing HepMC3", time["hepmc3"], time["hepmc3, two threads"], "≥ 1.8");
    ratio("ten weights / none", time["weights"], time["gluons"], "≤ 3");
    let (high, low) =
        (bench.emissions(&format!("{GLUONS} --set process.energy=1e4"))?, bench.emissions(GLUONS)?);
    ratio("an emission at 10 TeV / at 120 GeV", time["10 TeV"] / high, time["gluons"] / low, "≤ 2");
    println!("\na run of one event takes {:.1} ms (target: under 50)", time["start-up"] / 1e3);
    let (few, many) = (bench.memory(50_000)?, bench.memory(500_000)?);
    println!(
        "peak memory is {few:.1} MB at 50,000 events and {many:.1} MB at 500,000 (target: the same, under 100)"
    );
    Ok(())
}

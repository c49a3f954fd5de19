//! The speed of final-state showers.

use std::collections::BTreeMap;

use anyhow::Result;

use super::bench::{Bench, ROUNDS, SHOWER_ONLY, medians, ratio, vincia};
use crate::tools;

const GLUONS: &str = "xtask/reference/hgg-running.toml";
const QUARKS: &str = "xtask/reference/zqq-emission.toml";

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
        times.entry("vincia gluons").or_default().push(vincia("hgg-running", 6000, &[])?);
        times.entry("vincia quarks").or_default().push(vincia("zqq-emission", 6000, &[])?);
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
    Ok(medians(times))
}

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let time = measure(bench)?;
    let vincia = time["vincia gluons"];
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
    let (few, many) = (bench.memory(50_000, GLUONS)?, bench.memory(500_000, GLUONS)?);
    println!(
        "peak memory is {few:.1} MB at 50,000 events and {many:.1} MB at 500,000 (target: the same, under 100)"
    );
    Ok(())
}

//! The speed of final-state showers.

use anyhow::Result;

use super::bench::{Bench, SHOWER_ONLY, vincia};
use super::rounds::Rounds;
use super::rounds::Target::{AtLeast, AtMost, Toward};
use crate::tools;

const GLUONS: &str = "xtask/reference/hgg-running.toml";
const QUARKS: &str = "xtask/reference/zqq-emission.toml";
const LEP: &str = "crates/card/cards/lep.toml";

/// The cost of each case in µs an event.
fn measure(bench: &Bench) -> Result<Rounds> {
    let weights = [GLUONS, "xtask/cards/ten-weights.toml"]
        .map(|path| std::fs::read_to_string(tools::root().join(path)));
    std::fs::write(
        bench.folder.path().join("weights.toml"),
        weights.into_iter().collect::<Result<String, _>>()?,
    )?;
    let gluons = format!("{GLUONS} {SHOWER_ONLY}");
    let [lhe, hepmc3] =
        ["lhe", "hepmc3"].map(|ending| format!("{gluons} --write @/events.{ending}"));
    let high_energy = format!("{GLUONS} --set process.energy=1e4");
    let emissions = [bench.emissions(&high_energy)?, bench.emissions(GLUONS)?];
    Rounds::measure(|rounds| {
        rounds.note("vincia quarks", vincia("zqq-emission", 6000, &[])?);
        rounds.note("quarks", bench.time(1_000_000, 1, &format!("{QUARKS} {SHOWER_ONLY}"))?);

        rounds.note("observables", bench.time(300_000, 1, GLUONS)?);
        rounds.note("vincia", vincia("hgg-running", 5000, &[])?);
        let time = bench.time(600_000, 1, &gluons)?;
        rounds.note("gluons", time);
        rounds.note("weights", bench.time(300_000, 1, &format!("@/weights.toml {SHOWER_ONLY}"))?);
        rounds.note("gluons, two threads", bench.time(1_200_000, 2, &gluons)?);
        let at_10_tev = bench.time(40_000, 1, &format!("{high_energy} {SHOWER_ONLY}"))?;
        rounds.note("emission, 10 TeV", at_10_tev / emissions[0]);
        rounds.note("emission", time / emissions[1]);

        for (name, events, arguments) in [("lhe", 250_000, &lhe), ("hepmc3", 80_000, &hepmc3)] {
            rounds.note(name, bench.time(events, 1, arguments)?);
            rounds.note(&format!("{name}, two threads"), bench.time(events, 2, arguments)?);
        }
        let time = bench.time(100_000, 1, &format!("{SHOWER_ONLY} --set matching.tree=2"))?;
        let weights = *bench.results()?.central().weights();
        rounds.note("matched", time * weights.entries() as f64 / weights.effective_entries());

        rounds.note("default", bench.time(1, 1, "")?);
        rounds.note("lep", bench.time(1, 1, LEP)?);
        rounds.note("lep, bands", bench.time(1, 1, &format!("{LEP} --bands"))?);
        Ok(())
    })
}

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let rounds = measure(bench)?;
    for (what, cases, target) in [
        ("Vincia / hgg-running, shower only", ["vincia", "gluons"], Toward(150.0, 250.0)),
        ("Vincia / zqq-emission, shower only", ["vincia quarks", "quarks"], Toward(120.0, 200.0)),
        ("Vincia / hgg-running with every observable", ["vincia", "observables"], AtLeast(60.0)),
        ("Vincia / hgg-running writing Les Houches", ["vincia", "lhe"], AtLeast(12.0)),
        ("Vincia / hgg-running writing HepMC3", ["vincia", "hepmc3"], AtLeast(12.0)),
        ("Vincia / effective event at matching.tree = 2", ["vincia", "matched"], AtLeast(1.0)),
        ("one thread / two, shower only", ["gluons", "gluons, two threads"], AtLeast(1.8)),
        ("one thread / two, writing Les Houches", ["lhe", "lhe, two threads"], AtLeast(1.8)),
        ("one thread / two, writing HepMC3", ["hepmc3", "hepmc3, two threads"], AtLeast(1.8)),
        ("ten weights / none", ["weights", "gluons"], AtMost(1.8)),
        ("an emission at 10 TeV / at 120 GeV", ["emission, 10 TeV", "emission"], AtMost(2.0)),
    ] {
        rounds.print(what, cases, target);
    }
    println!();
    for (what, case, most) in [
        ("the default card", "default", 0.05),
        ("the lep card", "lep", 0.1),
        ("the lep card with --bands", "lep, bands", 1.0),
    ] {
        let seconds = rounds.median(case) / 1e6;
        let what = format!("a run of one event, {what}");
        println!("{what:<52}{seconds:>9.3} s{:43}{}", "", AtMost(most).beside(seconds));
    }
    bench.print_memory(500_000, GLUONS)
}

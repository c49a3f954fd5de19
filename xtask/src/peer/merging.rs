//! The speed of CKKW-L merging, for which our time includes reading the events.

use std::time::Instant;

use anyhow::{Context, Result};
use matching::{MAX_MERGED_PARTONS, Merging};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::Start;

use super::bench::{Bench, SHOWER_ONLY};
use super::protons::repeated;
use super::rounds::{Rounds, Target};
use crate::validate::merging::inverses::born_events;
use crate::validate::merging::samples::shower_with;
use crate::validate::merging::tables::{Z_MERGING, card};
use crate::{shared, tools};

/// The file has 3500 events, and is written this often into a longer one.
const COPIES: usize = 40;
const EVENTS: u32 = 140_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    histories()?;
    let files = shared::grid("merging").zip(shared::merging("samples/z2_kt20.lhe.gz"));
    let Some((set, file)) = files else { return Ok(()) };
    let long = repeated(bench, &file, COPIES)?;
    let card = card(&["z2_kt20"], &format!("{Z_MERGING} merging.partons=2"))?.context("no card")?;
    std::fs::write(bench.folder.path().join("merging.toml"), card.to_string())?;
    let arguments = format!("@/merging.toml {SHOWER_ONLY} --set process.file=@/hard.lhe");
    let rounds = Rounds::measure(|rounds| {
        let mut pythia = tools::python()?;
        pythia.arg("xtask/python/pythia_merging.py").arg(&long).arg(shared::member(&set));
        rounds.note(
            "pythia",
            tools::output(&mut pythia)?.lines().last().unwrap_or_default().parse()?,
        );
        rounds.note("yagi", bench.time(EVENTS, 1, &arguments)?);
        Ok(())
    })?;
    rounds.print(
        "Pythia's CKKW-L / z2_kt20, with reading",
        ["pythia", "yagi"],
        Target::AtLeast(25.0),
    );

    // A merging reads a whole file first, so the file itself must grow.
    let many = bench.memory(EVENTS, &arguments)?;
    repeated(bench, &file, COPIES / 10)?;
    let few = bench.memory(EVENTS / 10, &arguments)?;
    println!(
        "peak memory is {few:.1} MB at {} events and {many:.1} MB at {EVENTS} (target: flat)",
        EVENTS / 10
    );
    Ok(())
}

/// The cost of weighing states that the shower has made, up to the limit.
fn histories() -> Result<()> {
    for process in ["process.kind=pp-z", "process.kind=pp-h"] {
        for partons in [2, 4, 5, MAX_MERGED_PARTONS] {
            let mut shower =
                shower_with(process, |settings| settings.max_branchings = Some(partons))?;
            let (rng, merging) = (&mut ChaCha8Rng::seed_from_u64(1), Merging::new(0.0, partons));
            let mut times = Vec::new();
            for mut event in born_events(process, &tools::options(300, 1))? {
                shower.evolve(&mut event, Start::PhaseSpace, rng)?;
                if Merging::extra_partons(&event)? == partons {
                    let started = Instant::now();
                    merging.weigh(&event, 100.0, &mut shower, rng)?;
                    times.push(1e6 * started.elapsed().as_secs_f64());
                }
            }
            let (mean, most) = (
                times.iter().sum::<f64>() / times.len() as f64,
                times.iter().copied().fold(0.0, f64::max),
            );
            println!(
                "weighing {partons} extra partons ({process}): {mean:.0} µs, and at most {most:.0} µs"
            );
        }
    }
    Ok(())
}

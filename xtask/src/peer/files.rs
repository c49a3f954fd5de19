//! What compression and uncertainty bands add to the shower of an event file.

use std::process::Command;

use anyhow::{Context, Result};

use super::bench::{Bench, SHOWER_ONLY};
use super::protons::repeated;
use super::rounds::Rounds;
use super::rounds::Target::DownToward;
use crate::validate::merging::tables::card;
use crate::{shared, tools};

/// The file has 3500 events, and is written this often into a longer one.
const COPIES: usize = 20;
const EVENTS: u32 = 70_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let Some(file) = shared::merging("samples/z2_kt20.lhe.gz") else { return Ok(()) };
    let long = repeated(bench, &file, COPIES)?;
    tools::run(Command::new("gzip").args(["--keep", "--force"]).arg(long))?;
    let card = card(&["z2_kt20"], "")?.context("no card")?;
    std::fs::write(bench.folder.path().join("file.toml"), card.to_string())?;
    let time = |file: &str, options: &str| {
        bench.time(EVENTS, 1, &format!("@/file.toml --set process.file=@/{file} {options}"))
    };
    let rounds = Rounds::measure(|rounds| {
        rounds.note("plain", time("hard.lhe", SHOWER_ONLY)?);
        let writing = format!("{SHOWER_ONLY} --write @/events.hepmc3.gz");
        rounds.note("gzip", time("hard.lhe.gz", &writing)?);
        rounds.note("central", time("hard.lhe.gz", "")?);
        rounds.note("bands", time("hard.lhe.gz", "--bands")?);
        Ok(())
    })?;
    rounds.print(
        "z2_kt20 from gzip to HepMC3 in gzip / plain",
        ["gzip", "plain"],
        DownToward(2.0, 1.5),
    );
    rounds.print("z2_kt20 with --bands / without", ["bands", "central"], DownToward(3.5, 2.5));
    Ok(())
}

//! The speed of proton collisions, for which our time includes reading the hard events.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::bench::{Bench, SHOWER_ONLY, vincia};
use super::rounds::{Rounds, Target};
use crate::{shared, tools};

/// Each file has 10,000 events, and is written this often into a longer one.
const COPIES: usize = 20;
const EVENTS: u32 = 200_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    for (hard, least) in [("z", 65.0), ("jj", 75.0)] {
        let name = format!("{hard}-conv");
        let files = shared::grid(&name).zip(shared::hard_events(&format!("{hard}.lhe.gz"), &name));
        let Some((set, file)) = files else { continue };
        let long = repeated(bench, &file, COPIES)?;
        let card = std::fs::read_to_string(
            tools::root().join(format!("xtask/reference/hadron/{name}.toml")),
        )?;
        let card =
            card.replace(&format!("{:?}", shared::SET), &format!("{:?}", set.to_string_lossy()));
        std::fs::write(bench.folder.path().join("protons.toml"), card)?;
        let arguments = format!("@/protons.toml {SHOWER_ONLY} --set process.file=@/hard.lhe");
        let grid = shared::member(&set);
        let rounds = Rounds::measure(|rounds| {
            rounds.note("vincia", vincia(&name, 3000, &[&long, &grid])?);
            rounds.note("yagi", bench.time(EVENTS, 1, &arguments)?);
            Ok(())
        })?;
        rounds.print(
            &format!("Vincia / {name}, with reading"),
            ["vincia", "yagi"],
            Target::Toward(least, 100.0),
        );
        bench.print_memory(EVENTS, &arguments)?;
    }
    Ok(())
}

/// Writes the events of a compressed file so many times into `hard.lhe` in the scratch folder.
pub(super) fn repeated(bench: &Bench, file: &Path, copies: usize) -> Result<PathBuf> {
    let text = tools::output(Command::new("gzip").arg("--decompress").arg("--stdout").arg(file))?;
    let (first, end) =
        text.find("<event>").zip(text.find("</LesHouchesEvents>")).context("no events")?;
    let long = bench.folder.path().join("hard.lhe");
    std::fs::write(
        &long,
        [&text[..first], &text[first..end].repeat(copies), &text[end..]].concat(),
    )?;
    Ok(long)
}

//! The shower by itself: alone against in step, and the NLL shower against the global one.

use std::time::Instant;

use anyhow::{Context, Result};
use generator::{Card, EventStream};
use kinematics::Event;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Shower, Start};

use super::rounds::Rounds;
use super::rounds::Target::{AtMost, DownToward};
use crate::tools;
use crate::validate::merging::inverses::born_events;
use crate::validate::merging::samples::shower_with;

const EVENTS: usize = 64_000;
const EMISSIONS: usize = 500_000;

const GLUONS: &str = include_str!("../../reference/hgg-running.toml");
const NLL_GLUONS: &str = include_str!("../../reference/hgg-nll.toml");
const NLL_QUARKS: &str = include_str!("../../reference/zqq-nll.toml");
const NLL_PROTONS: &str =
    "process.kind = 'pp-z'\npdf.set = 'mstw2008lo'\nshower.kind = 'nll'\ncutoff.q = 2.0";

pub(super) fn compare() -> Result<()> {
    let settings = Card::parse(GLUONS, &[] as &[&str])?.central().settings()?;
    let born = born_events("process.kind=h-gg process.energy=120", &tools::options(500, 1))?;
    alone_and_in_step("hgg-running", Shower::new(settings)?, &born)?;
    let (protons, options) =
        ("process.kind=pp-z pdf.set=mstw2008lo cutoff.q=4", tools::options(500, 1));
    alone_and_in_step(
        "Drell-Yan",
        shower_with(protons, |_| {})?,
        &born_events(protons, &options)?,
    )?;
    for (name, card, energy) in [
        ("Z → qq̄", NLL_QUARKS, 91.1876),
        ("H → gg", NLL_GLUONS, 120.0),
        ("H → gg at 2000 TeV", NLL_GLUONS, 2e6),
        ("Drell-Yan", NLL_PROTONS, 13e3),
    ] {
        let energy = format!("process.energy={energy}");
        let stream = |keys: &str| -> Result<EventStream> {
            let keys: Vec<&str> = keys.split_whitespace().chain([&*energy]).collect();
            Ok(EventStream::new(&Card::parse(card, &keys)?, &tools::options(u64::MAX, 1))?)
        };
        let mut streams = [
            (
                "global",
                stream("shower.kind=global matching.tree=0 coupling.loops=2 coupling.cmw=true")?,
            ),
            ("nll", stream("shower.spin_correlations=false")?),
            ("spin", stream("")?),
        ];
        let rounds = Rounds::measure(|rounds| {
            for (case, stream) in &mut streams {
                rounds.note(case, emission(stream)?);
            }
            Ok(())
        })?;
        let most = AtMost(if card == NLL_PROTONS { 1.5 } else { 2.0 });
        rounds.print(&format!("{name}: an NLL emission / a global one"), ["nll", "global"], most);
        rounds.print(&format!("{name}: with spin / without"), ["spin", "nll"], AtMost(1.3));
    }
    Ok(())
}

/// The µs for an emission, in a process that has two final particles at first.
fn emission(stream: &mut EventStream) -> Result<f64> {
    let (started, mut made) = (Instant::now(), 0);
    while made < EMISSIONS {
        made += stream.next_event()?.context("no event")?.final_state().count() - 2;
    }
    Ok(1e6 * started.elapsed().as_secs_f64() / made as f64)
}

fn alone_and_in_step(name: &str, mut shower: Shower, born: &[Event]) -> Result<()> {
    let (rng, mut event) = (&mut ChaCha8Rng::seed_from_u64(1), Event::default());
    let mut born = born.iter().cycle();
    let rounds = Rounds::measure(|rounds| {
        let started = Instant::now();
        for _ in 0..EVENTS {
            event.clone_from(born.next().context("no event")?);
            shower.evolve(&mut event, Start::PhaseSpace, rng)?;
        }
        let halfway = Instant::now();
        for _ in 0..EVENTS / shower.room() {
            while shower.room() > 0 {
                event.clone_from(born.next().context("no event")?);
                shower.submit(&mut event, Start::PhaseSpace, None, rng)?;
            }
            while shower.collect(&mut event).transpose()?.is_some() {}
        }
        for (case, time) in [("alone", halfway - started), ("in step", halfway.elapsed())] {
            rounds.note(case, 1e6 * time.as_secs_f64() / EVENTS as f64);
        }
        Ok(())
    })?;
    rounds.print(
        &format!("{name}: one event alone / in step"),
        ["alone", "in step"],
        DownToward(1.6, 1.3),
    );
    Ok(())
}

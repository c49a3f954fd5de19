//! The speed of the sector shower, and of its unitary matching.

use anyhow::Result;

use super::bench::{Bench, SHOWER_ONLY, vincia};
use super::rounds::{Rounds, Target};

const CARDS: [&str; 2] = ["hgg-sector", "zqq-sector"];
const EVENTS: u32 = 200_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let matched = |card| format!("{card} at matching.tree = 2");
    let rounds = Rounds::measure(|rounds| {
        rounds.note("vincia", vincia(CARDS[0], 1000, &[])?);
        for card in CARDS {
            let arguments =
                format!("xtask/reference/{card}.toml {SHOWER_ONLY} --set matching.tree=");
            rounds.note(card, bench.time(EVENTS, 1, &format!("{arguments}0"))?);
            rounds.note(&matched(card), bench.time(EVENTS, 1, &format!("{arguments}2"))?);
        }
        Ok(())
    })?;
    rounds.print(
        "Vincia's sector shower / hgg-sector",
        ["vincia", CARDS[0]],
        Target::AtLeast(200.0),
    );
    for card in CARDS {
        let matched = matched(card);
        rounds.print(&format!("{matched} / unmatched"), [&matched, card], Target::AtMost(3.0));
    }
    Ok(())
}

//! The speed of the sector shower, and of its unitary matching.

use std::collections::BTreeMap;

use anyhow::Result;

use super::bench::{Bench, ROUNDS, SHOWER_ONLY, medians, ratio, vincia};

const CARDS: [&str; 2] = ["hgg-sector", "zqq-sector"];
const EVENTS: u32 = 200_000;

pub(super) fn compare(bench: &Bench) -> Result<()> {
    let mut times = BTreeMap::<_, Vec<f64>>::new();
    for _ in 0..ROUNDS {
        times.entry(("vincia", 0)).or_default().push(vincia(CARDS[0], 1000, &[])?);
        for (card, tree) in CARDS.into_iter().flat_map(|card| [(card, 0), (card, 2)]) {
            let arguments =
                format!("xtask/reference/{card}.toml {SHOWER_ONLY} --set matching.tree={tree}");
            times.entry((card, tree)).or_default().push(bench.time(EVENTS, 1, &arguments)?);
        }
    }
    let time = medians(times);
    ratio(
        "Vincia's sector shower / hgg-sector",
        time[&("vincia", 0)],
        time[&(CARDS[0], 0)],
        "≥ 200",
    );
    for card in CARDS {
        ratio(
            &format!("{card} at matching.tree = 2 / unmatched"),
            time[&(card, 2)],
            time[&(card, 0)],
            "≤ 3",
        );
    }
    Ok(())
}

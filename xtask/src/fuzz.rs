//! Feeds damaged files to the readers, and what they read to the shower and the writers.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use formats::{hepmc3, lhe, yoda};
use generator::EventShower;
use observables::{Analyser, Estimate, Observable};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::tools;

const SEEDS: [&str; 2] =
    ["crates/formats/tests/fixtures/events.lhe", "crates/formats/tests/fixtures/data.yoda"];
const NUMBERS: &str = "0 1 -1 2 3 4 5 -5 21 23 -9 501 502 1e-300 1e-30 1e-9 1e9 1e30 1e300 -1e300 2147483647 -2147483648 nan ---";
const MARKUP: &str = "< > </ /> <!-- --> <![CDATA[ ]]> \" ' = # é <event> </event> <init> <weights> <wgt <header> BEGIN END : [ ,";
/// Any one input should take a few milliseconds.
const HANG: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// More files to start from
    files: Vec<PathBuf>,
    /// How many inputs to try
    #[arg(long, default_value_t = 500_000)]
    inputs: u64,
    /// The seed of the damage
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let place = rng.random_range(0..=bytes.len());
    let around = |is_edge: fn(&u8) -> bool| {
        let start = bytes[..place].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
        start..bytes[place..].iter().position(is_edge).map_or(bytes.len(), |edge| place + edge)
    };
    let (word, line) = (around(u8::is_ascii_whitespace), around(|&byte| byte == b'\n'));
    let one_of = |words: &str, rng: &mut ChaCha8Rng| {
        words
            .split(' ')
            .collect::<Vec<_>>()
            .choose(rng)
            .map_or(Vec::new(), |word| word.bytes().collect())
    };
    let (range, new) = match rng.random_range(0..10) {
        0 => (place..place, vec![rng.random()]),
        1 => (place..place, one_of(MARKUP, rng)),
        2 => (line, Vec::new()),
        3 => (line.start..line.start, [&bytes[line], b"\n"].concat()),
        _ => (word, one_of(NUMBERS, rng)),
    };
    bytes.splice(range, new);
}

/// Does all that a run would. Whatever is accepted must come out finite, and read back.
fn exercise(bytes: &[u8], shower: &mut EventShower) -> usize {
    let distributions = yoda::read(bytes).map_or(0, |all| all.len());
    let Ok(mut reader) = lhe::Reader::new(bytes) else { return distributions };
    let (header, mut events) = (reader.header().clone(), 0);
    let mut text = lhe::Writer::header(&header, "");
    while let Ok(Some(record)) = reader.next_event() {
        if let Ok((event, _)) = shower.shower(&record.event) {
            Analyser::new(&Observable::ALL).measure(event);
            hepmc3::Writer::new(&header).event(
                event,
                0,
                Estimate::default(),
                None,
                &mut String::new(),
            );
            if event.particles.len() <= lhe::MAX_PARTICLES {
                lhe::Writer::new(&header).event(event, &mut text);
                events += 1;
            }
        }
    }
    text += &lhe::Writer::footer(None);
    let mut again = lhe::Reader::new(text.as_bytes()).expect("our header reads back");
    assert_eq!(
        std::iter::from_fn(|| again.next_event().expect("our events read back")).count(),
        events
    );
    distributions + events
}

pub(crate) fn fuzz(arguments: &Arguments) -> Result<()> {
    let paths =
        SEEDS.iter().map(|path| tools::root().join(path)).chain(arguments.files.iter().cloned());
    let mut originals = paths.map(std::fs::read).collect::<Result<Vec<_>, _>>()?;
    for bytes in &mut originals {
        // Keep the end of the header and the first events, so that the damage lands where it matters.
        let start =
            bytes.windows(6).position(|window| window == b"<init>").filter(|&start| start > 1000);
        if let Some(start) = start {
            bytes.splice(..start, *b"<LesHouchesEvents>");
        }
        bytes.truncate(6000);
    }
    let card = tools::card(&["process.kind=lhe process.final_state_only=true masses.bottom=4.8"])?;
    let (mut shower, mut rng) =
        (EventShower::new(&card, 1)?, ChaCha8Rng::seed_from_u64(arguments.seed));
    let mut accepted = 0;
    for _ in 0..arguments.inputs {
        let mut bytes = originals.choose(&mut rng).cloned().unwrap_or_default();
        for _ in 0..rng.random_range(1..8) {
            damage(&mut bytes, &mut rng);
        }
        let started = Instant::now();
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            exercise(&bytes, &mut shower)
        })) {
            Ok(count) if started.elapsed() < HANG => accepted += count,
            _ => {
                let path = tools::target()?.join("fuzz-finding");
                std::fs::write(&path, bytes)?;
                bail!("a panic or a hang on {}: keep it as a test", path.display());
            }
        }
    }
    println!(
        "{} inputs gave {accepted} events and distributions, and no panic or hang",
        arguments.inputs
    );
    Ok(())
}

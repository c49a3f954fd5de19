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

const SEEDS: [&str; 7] = [
    "crates/formats/tests/fixtures/events.lhe",
    "crates/formats/tests/fixtures/data.yoda",
    "crates/cli/tests/fixtures/faults/eventgroup.lhe",
    "crates/cli/tests/fixtures/faults/header-dropped.lhe",
    "crates/cli/tests/fixtures/faults/isr-photons.lhe",
    "crates/cli/tests/fixtures/faults/junction.lhe",
    "crates/cli/tests/fixtures/faults/yoda-histogram.yoda",
];
const NUMBERS: &str = "0 1 -1 2 3 4 5 -5 21 23 -9 501 502 1e-300 1e-30 1e-9 1e9 1e30 1e300 -1e300 2147483647 -2147483648 nan ---";
const MARKUP: &str = "< > </ /> <!-- --> <![CDATA[ ]]> \" ' = # é <event> </event> <init> <weights> <wgt <header> <eventgroup> </eventgroup> <scales> <scale> </scales> <pdfinfo/> & BEGIN END : [ ,";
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
    let distributions = yoda::read_objects(bytes).map_or(0, |all| all.len());
    let Ok(mut reader) = lhe::Reader::new(bytes) else { return distributions };
    let (header, mut groups) = (reader.header().clone(), 0);
    let mut text = lhe::Writer::header_with(reader.preamble(), &header, "", Some((1, 1.0)));
    while let Ok(Some(group)) = reader.next_group() {
        let Ok(group) = group else { continue };
        let showered = group.records.iter().map(|record| {
            let (event, _) = shower.shower(&record.event).ok()?;
            Analyser::new(&Observable::ALL).measure(event);
            hepmc3::Writer::new(&header).event(
                event,
                0,
                Estimate::default(),
                None,
                &mut String::new(),
            );
            // Beams alone leave no line.
            let lines = lhe::without_beams(&event.particles)
                .map_or(event.particles.len(), |kept| kept.len());
            (1..=lhe::MAX_PARTICLES).contains(&lines).then(|| event.clone())
        });
        if let Some(events) = showered.collect::<Option<Vec<_>>>() {
            lhe::Writer::new(&header).showered_group(&events, &group, &mut text);
            groups += 1;
        }
    }
    text += &lhe::Writer::footer_with(reader.trailer(), None);
    let mut again = lhe::Reader::new(text.as_bytes()).expect("our header reads back");
    let read = std::iter::from_fn(|| again.next_group().expect("our file reads back"));
    assert_eq!(read.collect::<Result<Vec<_>, _>>().expect("our events read back").len(), groups);
    distributions + groups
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

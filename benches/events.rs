//! The cost of whole events.

use criterion::Criterion;
use generator::{Card, EventStream, Options};
use observables::{Analyser, Observable};

const GLUONS: &str = include_str!("../xtask/reference/hgg-running.toml");
const QUARKS: &str = include_str!("../xtask/reference/zqq-emission.toml");
const TEN_WEIGHTS: &str = include_str!("../xtask/cards/ten-weights.toml");

fn stream(card: &str, overrides: &[&str]) -> EventStream {
    let mut options = Options::default();
    options.events = Some(u64::MAX);
    EventStream::new(&Card::parse(card, overrides).unwrap(), &options).unwrap()
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let weighted = [GLUONS, TEN_WEIGHTS].concat();
    let three_jets = Card::shipped("lep-nlo").unwrap();
    let cases: [(&str, &str, &[&str]); 10] = [
        ("hgg-running", GLUONS, &[]),
        ("hgg-running by the table", GLUONS, &["shower.method=table"]),
        ("hgg-running with ten weights", &weighted, &[]),
        ("hgg-running at 10 TeV", GLUONS, &["process.energy=1e4"]),
        ("zqq-emission", QUARKS, &[]),
        (
            "zqq with splitting and masses",
            "process.kind = 'ee-qq'",
            &["masses.charm=1.5", "masses.bottom=4.8"],
        ),
        ("hgg matched to one parton", GLUONS, &["matching.tree=1"]),
        ("hgg matched to two partons", "", &["matching.tree=2"]),
        ("lep-nlo", three_jets, &[]),
        ("lep-nlo without its one-loop correction", three_jets, &["matching.loop_partons=0"]),
    ];
    for (name, card, overrides) in cases {
        let mut stream = stream(card, overrides);
        criterion.bench_function(&format!("event/{name}"), |bencher| {
            bencher.iter(|| stream.next_event().unwrap().map(|event| event.weight));
        });
    }

    let (mut stream, mut analyser) = (stream(GLUONS, &[]), Analyser::new(&Observable::ALL));
    let events: Vec<_> = (0..5000).filter_map(|_| stream.next_event().unwrap().cloned()).collect();
    let mut events = events.iter().cycle();
    criterion.bench_function("observables/hgg-running", |bencher| {
        bencher.iter(|| events.next().map(|event| analyser.measure(event)));
    });
    criterion.final_summary();
}

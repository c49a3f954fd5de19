//! The cost of one emission, for each shower with the same cutoff, coupling and splittings. Each process
//! has two final particles at first.

use std::time::Instant;

use criterion::Criterion;
use generator::{Card, EventStream, Options};

const GLUONS: &str = include_str!("../xtask/reference/hgg-nll.toml");
const QUARKS: &str = include_str!("../xtask/reference/zqq-nll.toml");
const DRELL_YAN: &str =
    "process.kind = 'pp-z'\npdf.set = 'mstw2008lo'\nshower.kind = 'nll'\ncutoff.q = 2.0";

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut options = Options::default();
    options.events = Some(u64::MAX);
    for (name, card, energy) in [
        ("zqq", QUARKS, 91.1876),
        ("hgg", GLUONS, 120.0),
        ("hgg", GLUONS, 2e6),
        ("pp-z", DRELL_YAN, 13e3),
    ] {
        let energy_key = format!("process.energy={energy}");
        let global = [
            &energy_key,
            "shower.kind=global",
            "matching.tree=0",
            "coupling.loops=2",
            "coupling.cmw=true",
        ];
        let without_spin = [&energy_key, "shower.spin_correlations=false"];
        for (kind, overrides) in [
            ("global", &global[..]),
            ("nll", &global[..1]),
            ("nll without spin", &without_spin[..]),
        ] {
            let mut stream =
                EventStream::new(&Card::parse(card, overrides).unwrap(), &options).unwrap();
            criterion.bench_function(
                &format!("emission/{name} at {energy} GeV/{kind}"),
                |bencher| {
                    bencher.iter_custom(|wanted| {
                        let (started, mut made) = (Instant::now(), 0);
                        while made < wanted {
                            made += stream.next_event().unwrap().unwrap().final_state().count()
                                as u64
                                - 2;
                        }
                        started.elapsed().mul_f64(wanted as f64 / made as f64)
                    });
                },
            );
        }
    }
    criterion.final_summary();
}

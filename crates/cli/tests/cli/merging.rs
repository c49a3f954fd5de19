use crate::{Folder, events, number};

#[test]
fn merged_shards_are_the_single_run() {
    let folder = Folder::new();
    let run = "run --events 1000 --set antenna.gg.c00=10 --set matching.tree=1 --set matching.loop=true \
               --set variations.a.antenna.gg.c00=8 --set variations.b.cutoff.q=2";
    folder.yagi(&format!("{run} --out whole --write whole.lhe"));
    for shard in 0..3 {
        folder.yagi(&format!("{run} --shard {shard}/3 --out {shard} --write {shard}.lhe"));
    }
    assert!(
        events(&["0.lhe", "1.lhe", "2.lhe"].map(|name| folder.read(name)).concat())
            == events(&folder.read("whole.lhe"))
    );

    folder.refuses("merge 2 0 --out some", &["missing shards: 1/3"]);
    assert_eq!(folder.results("some")["complete"], false);
    folder.yagi("merge some 1 --out merged");
    let [mut merged, mut whole] = ["merged", "whole"].map(|name| folder.results(name));
    (merged["raw"], whole["raw"]) = Default::default();
    assert!(merged == whole);
    folder.refuses("merge whole 1 --out twice", &["same events"]);
}

#[test]
fn the_same_terms_are_averaged_and_different_ones_added() {
    let folder = Folder::new();
    let run = "run --set antenna.gg.c00=0 --set coupling.loops=0";
    folder.yagi(&format!("{run} --events 300 --out a"));
    folder.yagi(&format!("{run} --events 100 --seed 2 --out b"));
    folder.yagi(&format!(
        "{run} --events 2000 --set matching.terms=[real-1,virtual] --out increment"
    ));
    folder.yagi("merge a increment b --out all");

    let [a, b, increment, all] = ["a", "b", "increment", "all"].map(|name| folder.results(name));
    let bin = |results: &serde_json::Value| {
        number(&results["observables"]["one_minus_thrust"]["sumw"][2])
    };
    assert!(
        (bin(&all) / 2400.0 - (bin(&a) + bin(&b)) / 400.0 - bin(&increment) / 2000.0).abs() < 1e-12
    );
    let next_to_leading = 1.0 + 95.0 / 4.0 * 0.118 / std::f64::consts::PI;
    assert!((number(&all["cross_section"]["value"]) / next_to_leading - 1.0).abs() < 1e-3);
    assert_eq!(all["card"]["matching"]["terms"], serde_json::json!(["born", "virtual", "real-1"]));
    assert_eq!(all["warnings"], serde_json::json!([]));

    folder.yagi(&format!("{run} --events 10 --seed 3 --set matching.tree=1 --out matched"));
    folder.yagi(&format!("{run} --events 10 --seed 3 --set shower.recoil=antenna --out other"));
    folder.refuses("merge a matched --out x", &["matching.terms"]);
    folder.refuses("merge a other --out x", &["shower.recoil"]);
    folder.refuses("merge all b --out x", &["same events"]);
    assert!(!folder.path("x").exists());
}

#[test]
fn a_term_that_vanishes_can_be_run_alone_and_adds_nothing() {
    let folder = Folder::new();
    folder.yagi("run --events 100 --out born");
    assert!(
        folder.yagi("run --events 100 --set matching.terms=[real-1] --out real").contains("vanish")
    );
    folder.yagi("merge born real --out sum");
    let mean = |name| folder.results(name)["observables"]["partons"]["mean"].clone();
    assert_eq!(
        (mean("sum"), number(&folder.results("sum")["cross_section"]["value"])),
        (mean("born"), 1.0)
    );
}

#[test]
fn stored_results_of_format_1_open_whole() {
    let folder = Folder::new();
    folder.write("results.json", include_str!("../fixtures/results-1.json"));
    folder.yagi("merge . --out again");
    let (stored, again) = (folder.results("."), folder.results("again"));
    for field in ["card", "seed", "cross_section", "observables", "jet_rates", "variations"] {
        assert!(stored[field] == again[field], "{field}");
    }
}

#[test]
fn a_report_overlays_data() {
    let folder = Folder::new();
    folder.yagi("run --events 300");
    folder.write(
        "d.yoda",
        "BEGIN YODA_SCATTER2D_V2 /REF/X/d1\n---\n0.89 0.01 0.01 4 1 1\nEND YODA_SCATTER2D_V2\n",
    );
    folder.refuses("report yagi-out --data d.yoda", &["--map", "/REF/X/d1"]);
    folder.yagi("report yagi-out --data d.yoda --map thrust=d1");
    // The point, and its ratio.
    assert_eq!(folder.read("report.html").matches("<circle").count(), 2);
}

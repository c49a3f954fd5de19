//! Proton collisions and tops, through everything that a run can do.

use serde_json::Value;

use crate::{Folder, LHE, events, number};

/// gg → tt̄ → bW⁺ b̄W⁻, with the tops at rest.
const TOPS: &str = "<event>\n8 1 1 173 -1 -1
21 -1 0 0 501 502 0 0 173 173 0 0 9
21 -1 0 0 502 503 0 0 -173 173 0 0 9
6 2 1 2 501 0 0 0 0 173 173 0 9
-6 2 1 2 0 503 0 0 0 173 173 0 9
5 1 3 3 501 0 68.0028902 0 0 68.0028902 0 0 9
24 1 3 3 0 0 -68.0028902 0 0 104.9971098 80 0 9
-5 1 4 4 0 503 0 68.0028902 0 68.0028902 0 0 9
-24 1 4 4 0 0 0 -68.0028902 0 104.9971098 80 0 9
</event>\n";

fn with_tops() -> Folder {
    let folder = Folder::new();
    let header = "<LesHouchesEvents version=\"1.0\">\n<init>\n2212 2212 6500 6500 0 0 0 0 3 1\n500 1 1 1\n</init>\n";
    folder.write("tops.lhe", format!("{header}{}</LesHouchesEvents>\n", TOPS.repeat(300)));
    folder
}

fn partons(prediction: &Value) -> f64 {
    number(&prediction["observables"]["partons"]["mean"])
}

#[test]
fn shards_with_variations_merge_to_the_single_run() {
    let folder = with_tops();
    folder.write("card.toml", "cutoff.q = 6\n[variations.up]\npdf.factor = 2\n[variations.local]\nshower.initial_recoil = 'local'");
    let file = "--set process.kind=lhe --set process.file=tops.lhe";
    for process in
        ["--set process.kind=pp-z --set matching.tree=1", "--set process.kind=pp-h", file]
    {
        let run = format!("run card.toml {process} --events 300");
        folder.yagi(&format!("{run} --out whole --threads 2 --write whole.lhe"));
        for shard in 0..2 {
            folder.yagi(&format!(
                "{run} --shard {shard}/2 --out {shard} --threads 1 --write {shard}.lhe"
            ));
        }
        folder.yagi("merge 0 1 --out merged");

        let (whole, merged) = (folder.results("whole"), folder.results("merged"));
        for place in ["", "/variations/up", "/variations/local"] {
            let [whole, merged] =
                [&whole, &merged].map(|results| partons(results.pointer(place).unwrap()));
            assert!((merged / whole - 1.0).abs() < 1e-12, "{process} {place}");
        }
        assert_eq!(whole["variations"]["up"]["method"], "weights");
        assert_eq!(
            events(&folder.read("whole.lhe")),
            events(&(folder.read("0.lhe") + &folder.read("1.lhe")))
        );
    }
}

#[test]
fn the_bands_follow_the_beams() {
    let folder = with_tops();
    let names = |settings: &str| {
        folder.yagi(&format!(
            "{LHE}=tops.lhe --bands --events 20 --set cutoff.q=6 --out out {settings}"
        ));
        let results = folder.results("out");
        ["factorisation-up", "initial-recoil-local", "ordering-mass"]
            .map(|name| results["variations"].get(name).is_some())
    };
    assert_eq!(names(""), [true, true, false]);
    assert_eq!(names("--set process.final_state_only=true"), [false, false, true]);
}

#[test]
fn each_source_of_radiation_can_be_turned_off() {
    let folder = with_tops();
    let mean = |settings: &str| {
        folder.yagi(&format!("{LHE}=tops.lhe --out out {settings}"));
        partons(&folder.results("out"))
    };
    let final_state = "--set process.final_state_only=true";
    assert_eq!(mean(&format!("{final_state} --set shower.coloured_resonances=none")), 2.0);
    assert!(mean(final_state) > 6.0 && mean("") > mean(final_state) + 6.0);
}

#[test]
fn a_matched_first_jet_keeps_the_weights_equal_and_the_cross_section() {
    let folder = Folder::new();
    for kind in ["pp-z", "pp-h"] {
        let [plain, matched] = [0, 1].map(|tree| {
            let printed = folder.yagi(&format!("run --set process.kind={kind} --set matching.tree={tree} --set cutoff.q=10 --events 20000 --out out"));
            assert!(printed.contains("no fit to data"));
            folder.results("out")
        });
        assert!((number(&matched["effective_events"]) - 20_000.0).abs() < 1e-6);
        assert!((number(&matched["sumw"]) / number(&plain["sumw"]) - 1.0).abs() < 1e-12);
        // Only the matched jet can be harder than the boson is heavy.
        let pt = |results: &Value| number(&results["observables"]["boson_pt"]["mean"]);
        assert!(pt(&matched) > 1.03 * pt(&plain));
    }
}

#[test]
fn what_protons_do_not_go_with_is_refused_with_the_reason() {
    let folder = with_tops();
    for (setting, reason) in [
        ("shower.ordering=mass", "follow their densities"),
        ("shower.kind=sector", "initial-state antennae"),
        ("matching.tree=2", "only the first jet"),
        ("matching.loop=true", "leading order"),
        ("process.mass_range=[116,66]", "the lower one first"),
        ("pdf.set=no-such-set", "LHAPDF_DATA_PATH"),
    ] {
        let key = setting.split_once('=').unwrap().0;
        folder.refuses(&format!("run --set process.kind=pp-z --set {setting}"), &[key, reason]);
    }
    folder.refuses(
        &format!("{LHE}=tops.lhe --set shower.ordering=mass"),
        &["mass ordering", "final_state_only"],
    );
    folder
        .refuses(&format!("{LHE}=tops.lhe --set pdf.set=no-such-set"), &["pdf.set", "no-such-set"]);
}

//! Merging, POWHEG's veto, and the card that event files choose.

use serde_json::Value;

use super::{Folder, events, number};

/// A folder with the manual's examples: 60 events each of Z, of Z + 1 parton, and in POWHEG's form.
fn with_examples() -> Folder {
    let folder = Folder::with_faults();
    for name in ["z0.lhe", "z1.lhe", "powheg.lhe"] {
        let path = format!("{}/../../docs/examples/{name}", env!("CARGO_MANIFEST_DIR"));
        folder.write(name, std::fs::read(path).unwrap());
    }
    folder
}

fn cross_section(results: &Value) -> f64 {
    number(&results["cross_section"]["value"])
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-8, "{found} for {expected}");
}

/// The first or the last events of a file.
fn part(text: &str, events: std::ops::Range<usize>) -> String {
    let (head, rest) = text.split_once("<event>").unwrap();
    let all: Vec<&str> =
        rest.trim_end().trim_end_matches("</LesHouchesEvents>").split("<event>").collect();
    format!("{head}<event>{}</LesHouchesEvents>\n", all[events].join("<event>"))
}

#[test]
fn multiplicities_add_however_the_work_is_divided() {
    let folder = with_examples();
    let printed = folder.yagi("run z1.lhe z0.lhe --out whole");
    assert!(printed.contains("CKKW-L merging of 0 to 1 extra partons at 15 GeV"), "{printed}");
    assert!(printed.contains("1 extra parton ") && !printed.contains("warning"), "{printed}");
    let whole = folder.results("whole");
    let shares = ["0", "1"].map(|count| number(&whole["multiplicities"][count]["value"]));
    assert_close(shares[0] + shares[1], cross_section(&whole));

    for shard in 0..3 {
        folder.yagi(&format!("run z0.lhe z1.lhe --shard {shard}/3 --threads 2 --out s{shard}"));
    }
    folder.yagi("merge s0 s1 s2 --out shards");
    assert_close(cross_section(&folder.results("shards")), cross_section(&whole));

    let alone = "--set merging.method=ckkw-l --set merging.partons=1";
    for (place, share) in shares.into_iter().enumerate() {
        let printed = folder.yagi(&format!("run z{place}.lhe {alone} --out n{place}"));
        assert!(printed.contains("only part of a prediction"), "{printed}");
        assert_close(cross_section(&folder.results(&format!("n{place}"))), share);
    }
    assert!(!folder.yagi("merge n1 n0 --out parts").contains("warning"));
    assert_close(cross_section(&folder.results("parts")), cross_section(&whole));
    folder.refuses("merge whole n1 --out twice", &["the same events occur twice"]);
}

#[test]
fn files_of_one_multiplicity_average() {
    let folder = with_examples();
    folder.write("a.lhe", part(&folder.read("z1.lhe"), 0..20));
    folder.write("b.lhe", part(&folder.read("z1.lhe"), 20..60));
    let share = |files: &str| {
        folder.yagi(&format!("run z0.lhe {files}"));
        number(&folder.results("yagi-out")["multiplicities"]["1"]["value"])
    };
    assert_close(share("a.lhe b.lhe"), (share("a.lhe") + 2.0 * share("b.lhe")) / 3.0);
}

#[test]
fn the_events_that_are_written_have_the_cross_section() {
    let folder = with_examples();
    // Unit weights, and another number of events than the other multiplicity has.
    let born = part(&folder.read("z0.lhe"), 0..25);
    folder.write("unit.lhe", born.replace(" -4 1\n", " 3 1\n"));
    for (files, limit) in [("z0.lhe z1.lhe", ""), ("unit.lhe z1.lhe", "--events 50")] {
        folder.yagi(&format!(
            "run {files} {limit} --set variations.up.coupling.factor=1 --write out.lhe"
        ));
        let (results, text) = (folder.results("yagi-out"), folder.read("out.lhe"));
        let field =
            |text: &str, place| text.split_whitespace().nth(place).unwrap().parse::<f64>().unwrap();
        let written = events(&text);
        let mean = |of: &dyn Fn(&str) -> f64| {
            written.iter().map(|it| of(it)).sum::<f64>() / written.len() as f64
        };
        assert!(written.iter().all(|event| field(event, 2) != 0.0));
        assert!((written.len() as f64) < number(&results["events"]));
        assert_close(mean(&|event| field(event, 2)), cross_section(&results));
        let varied = |event: &str| field(event.split_once("<wgt id=\"up\">").unwrap().1, 0);
        assert_close(mean(&varied), cross_section(&results["variations"]["up"]));
        let init = text.split_once("<init>").unwrap().1;
        assert_eq!(field(init, 8), -4.0);
        assert_close(field(init, 10), cross_section(&results));
        assert!(number(&results["multiplicities"]["1"]["events"]) > 20.0);
    }
    assert!(folder.yagi("run out.lhe").contains("no merging"));
}

#[test]
fn what_cannot_be_merged_is_refused() {
    let folder = with_examples();
    let (born, jet, merged) =
        (folder.read("z0.lhe"), folder.read("z1.lhe"), "--set merging.method=ckkw-l");
    folder.write("other-cut.lhe", jet.replace("15 = ktdurham", "10 = ktdurham"));
    folder.write("electrons.lhe", born.replace(" 13 1 ", " 11 1 ").replace(" -13 1 ", " -11 1 "));
    folder.write("fxfx.lhe", jet.replace("15 = ktdurham", "3 = ickkw"));
    folder.write("no-cut.lhe", born.replace("15 = ktdurham", ""));
    folder.write("joined.lhe", born + &jet);
    for (arguments, words) in [
        (format!("z1.lhe {merged}"), "no event has 0 extra partons"),
        ("z0.lhe z1.lhe --set merging.partons=2".into(), "no event has 2 extra partons"),
        ("z0.lhe z1.lhe --set merging.partons=0".into(), "the files have 1 extra partons"),
        ("z0.lhe z1.lhe --set merging.scale=12".into(), "below the files' cut"),
        ("z0.lhe other-cut.lhe".into(), "do not belong together: one has the cut"),
        ("electrons.lhe z1.lhe".into(), "different processes"),
        (format!("z0.lhe fxfx.lhe {merged}"), "made for FxFx"),
        (format!("powheg.lhe {merged}"), "made for POWHEG"),
        (format!("no-cut.lhe {merged}"), "merging.scale: must be set"),
        (format!("joined.lhe {merged}"), "give them one by one"),
        ("z0.lhe z1.lhe --set shower.kind=nll".into(), "cannot be nll"),
        (format!("lep {merged}"), "is for events from files"),
        ("z0.lhe powheg.lhe".into(), "the same POWHEG veto"),
    ] {
        folder.refuses(&format!("run {arguments}"), &[words]);
    }
    for place in 0..2 {
        folder.yagi(&format!("run z{place}.lhe {merged} --set merging.partons=2 --out n{place}"));
    }
    folder.refuses("merge n0 n1 --out both", &["no run has 2 extra partons"]);
}

#[test]
fn the_band_of_a_merging_has_its_scale() {
    let folder = with_examples();
    folder.yagi("run z0.lhe z1.lhe --bands");
    let variations = &folder.results("yagi-out")["card"]["variations"];
    assert_eq!(variations["merging-scale-up"]["merging"]["scale"], 22.5);
    assert_eq!(variations["finite-soft"]["separate"], false);
    assert!(folder.read("yagi-out/report.html").contains("1 extra parton"));
}

#[test]
fn the_printed_card_is_the_one_that_runs() {
    let folder = with_examples();
    for files in ["z0.lhe z1.lhe", "powheg.lhe", "several-files-a.lhe"] {
        folder.write("card.toml", folder.yagi(&format!("card --for {files}")));
        assert!(
            folder.yagi(&format!("run {files} --out direct")).contains("chosen from the files")
        );
        folder.yagi("run card.toml --out printed");
        assert_eq!(folder.read("direct/results.json"), folder.read("printed/results.json"));
    }
    folder.yagi("run powheg.lhe --set cutoff.q=3");
    let (results, tune) = (folder.results("yagi-out"), folder.yagi("card lhc-z"));
    let card = &results["card"];
    assert_eq!([&card["process"]["start"], &card["pdf"]["set"]], ["powheg", "mstw2008lo"]);
    assert!(tune.contains(&format!("alpha_s = {}", card["coupling"]["alpha_s"])));
    assert!(card["cutoff"]["q"] == 3.0 && results["observables"]["boson_pt"].is_object());
}

#[test]
fn a_shipped_card_runs_by_its_name_unless_a_file_has_that() {
    let folder = Folder::new();
    assert!(folder.yagi("run lep --events 100").contains("e⁺e⁻"));
    folder.write("lep", "process.kind = 'h-gg'");
    assert!(folder.yagi("run lep --events 100").contains("H → gg"));
    folder.refuses("run lhc", &["the shipped cards are", "lhc-z"]);
}

#[test]
fn each_decay_is_limited_by_what_powheg_has_radiated_in_it() {
    let folder = Folder::with_faults();
    let text = folder.read("powheg-decays.lhe");
    let (first, end) = (text.find("<event>").unwrap(), text.find("</LesHouchesEvents>").unwrap());
    folder
        .write("tops.lhe", [&text[..first], &text[first..end].repeat(400), &text[end..]].concat());
    // The share of the events in which the partons of the t, and of the t̄, have a mass above 30 GeV.
    let heavy_jets = |settings: &str| {
        let printed = folder.yagi(&format!("run tops.lhe --write out.lhe {settings}"));
        assert_eq!(printed.contains("counted twice"), settings.contains("scalup"));
        let text = folder.read("out.lhe");
        [3.0, 4.0].map(|top| {
            let is_heavy = |event: &&str| {
                let lines = event
                    .lines()
                    .map(|it| it.split_whitespace().flat_map(str::parse).collect::<Vec<f64>>());
                let partons: Vec<_> = lines
                    .filter(|it| {
                        it.len() == 13 && it[1] == 1.0 && it[2] == top && it[4] + it[5] > 0.0
                    })
                    .collect();
                let [x, y, z, e] =
                    [6, 7, 8, 9].map(|part| partons.iter().map(|it| it[part]).sum::<f64>());
                e * e - x * x - y * y - z * z > 900.0
            };
            events(&text).into_iter().filter(is_heavy).count() as f64 / 400.0
        })
    };
    assert!(heavy_jets("").iter().all(|&share| share < 0.01));
    assert!(heavy_jets("--set process.start=scalup").iter().all(|&share| share > 0.03));
    let [free, limited] = heavy_jets("--set process.powheg_decays=none");
    assert!(free > 0.05 && limited < 0.01, "{free}, {limited}");
}

#[test]
fn a_born_file_gets_its_first_jet_and_photons() {
    let folder = with_examples();
    let printed = folder.yagi("run z0.lhe --write out.lhe");
    assert!(
        printed.contains("with photons, first jet matched") && !printed.contains("warning"),
        "{printed}"
    );
    let observables = &folder.results("yagi-out")["observables"];
    let [bare, dressed] =
        ["", "dressed_"].map(|it| number(&observables[format!("{it}lepton_pair_mass")]["mean"]));
    assert!(bare < dressed && folder.read("out.lhe").contains("\n 22 1 3 3 "));

    // Neither is made twice.
    let again = folder.yagi("card --for out.lhe");
    assert!(!again.contains("shower.photons") && !again.contains("matching.tree"), "{again}");
    assert!(!folder.yagi("card --for powheg.lhe").contains("matching.tree"));
    assert!(
        folder.yagi("run z1.lhe --set matching.tree=1").contains("does not apply to 60 events")
    );
    assert!(
        folder.yagi("card --for z0.lhe --set shower.kind=sector").contains("photons = \"leptons\"")
    );
}

#[test]
fn runs_with_and_without_matched_decays_merge_only_if_they_had_none() {
    let folder = with_examples();
    let quarks = folder
        .read("z0.lhe")
        .replace(" 13 1 3 3 0 0 ", " 3 1 3 3 0 0 ")
        .replace(" -13 1 3 3 0 0 ", " -3 1 3 3 0 0 ");
    folder.write("quarks.lhe", quarks);
    for file in ["z0.lhe", "quarks.lhe"] {
        folder.yagi(&format!("run {file} --shard 0/2 --set matching.decays=false --out old"));
        folder.yagi(&format!("run {file} --shard 1/2 --out new"));
        if file == "z0.lhe" {
            folder.yagi("merge new old --out both");
        } else {
            folder.refuses("merge new old --out both", &["matching.decays"]);
        }
    }
}

//! Several files, files that are the same, and events that are skipped.

use std::io::Write;

use serde_json::Value;

use crate::{Folder, LHE, events, number};

const A: &str = "several-files-a.lhe";
const B: &str = "several-files-b.lhe";

fn totals(results: &Value) -> (u64, f64) {
    let rounded = (1e9 * number(&results["cross_section"]["value"])).round() / 1e9;
    (results["events"].as_u64().unwrap(), rounded)
}

fn mean_partons(results: &Value) -> f64 {
    number(&results["observables"]["partons"]["mean"])
}

#[test]
fn files_give_one_answer_in_a_list_joined_merged_or_read_again() {
    // As they are, and with a header that gives the cross section to weights of any size.
    for (weighting, [a, b, last]) in
        [(" -4 1", ["12", "10", "10.0"]), (" 3 1", ["1", "0.001", "1.0"])]
    {
        let folder = Folder::with_faults();
        for (name, old, new) in [(A, "12", a), (B, "10", b)] {
            let text = folder.read(name).replace(" -4 1", weighting);
            folder.write(name, text.replace(&format!(" 4 1 {old} "), &format!(" 4 1 {new} ")));
        }
        folder.write("both.lhe", folder.read(A) + &folder.read(B));
        folder.yagi(&format!("{LHE}=[{A},{B}] --out list --write out.lhe"));
        for (file, out) in [(A, "a"), (B, "b"), ("both.lhe", "joined"), ("out.lhe", "again")] {
            folder.yagi(&format!("{LHE}={file} --out {out}"));
        }
        for shard in 0..3 {
            folder.yagi(&format!("{LHE}=[{A},{B}] --shard {shard}/3 --out {shard}"));
        }
        folder.yagi("merge b a --out merged");
        folder.yagi("merge 0 1 2 --out shards");
        let partons = mean_partons(&folder.results("list"));
        let written = folder.read("out.lhe");
        assert_eq!(events(&written)[7].split(' ').nth(3), Some(last));
        for route in ["list", "joined", "merged", "shards", "again"] {
            let results = folder.results(route);
            assert_eq!(totals(&results), (8, 10.5), "{route}");
            assert!((mean_partons(&results) - partons).abs() < 1e-12, "{route}");
            assert_eq!(results["warnings"], serde_json::json!([]), "{route}");
        }
        folder.refuses("merge list a --out x", &["same events"]);
        folder.refuses("merge 0 1 --out x", &["missing shards: 2/3"]);
    }
}

#[test]
fn a_file_is_known_by_its_content() {
    let folder = Folder::with_faults();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(folder.read(B).replace('\n', "\r\n").as_bytes()).unwrap();
    folder.write("copy.lhe.gz", encoder.finish().unwrap());
    folder.yagi(&format!("{LHE}={B} --shard 0/2 --out 0"));
    folder.yagi(&format!("{LHE}=./{B} --shard 1/2 --out 1"));
    folder.yagi("merge 0 1 --out merged");
    assert_eq!(totals(&folder.results("merged")), (6, 10.0));

    folder.yagi(&format!("{LHE}=copy.lhe.gz --events 2 --seed 2 --out copy"));
    folder.refuses("merge merged copy --out x", &["same events", "copy.lhe.gz"]);
    folder.refuses(&format!("{LHE}=[{B},copy.lhe.gz]"), &["same events"]);
    folder.write("twice.lhe", folder.read(B).repeat(2));
    folder.refuses(&format!("{LHE}=twice.lhe"), &["same events"]);

    // Another file under the same name is another file, and its shards are others too.
    folder.write(B, folder.read(A));
    folder.yagi(&format!("{LHE}={B} --shard 1/2 --out other"));
    folder.refuses("merge 0 other --out x", &["missing shards", "0/2", "1/2"]);
}

#[test]
fn files_shower_independently_under_one_seed() {
    let folder = Folder::with_faults();
    let first_partons = |name: &str| {
        folder.yagi(&format!("{LHE}={name} --write out.lhe"));
        events(&folder.read("out.lhe"))[0].split_once('\n').unwrap().1.to_owned()
    };
    assert_ne!(first_partons(A), first_partons(B));
}

#[test]
fn files_of_different_processes_are_refused() {
    let folder = Folder::with_faults();
    folder.yagi(&format!("{LHE}={A} --out a"));
    for (from, to, words) in [
        (" 45 45 0 0 0 0", " 50 50 0 0 0 0", "beams"),
        (" -4 1", " 3 1", "IDWTUP"),
        ("0.1 1 1", "0.1 1 2", "processes"),
        ("</event>", "<wgt id='up'>1</wgt></event>", "`up`"),
    ] {
        folder.write("other.lhe", folder.read(B).replace(from, to));
        folder.refuses(&format!("{LHE}=[{A},other.lhe] --out x"), &[words]);
        folder.yagi(&format!("{LHE}=other.lhe --out other"));
        folder.refuses("merge a other --out x", &[words]);
    }
    folder.refuses(&format!("{LHE}=[{A},absent.lhe] --out x"), &["absent.lhe"]);
    assert!(!folder.path("x").exists());
}

#[test]
fn weights_are_matched_by_name_across_files() {
    let folder = Folder::with_faults();
    let [up, down] = ["<wgt id='up'>20</wgt>", "<wgt id='down'>5</wgt>"];
    folder.write(A, folder.read(A).replace("</event>", &format!("{up}{down}</event>")));
    folder.write(B, folder.read(B).replace("</event>", &format!("{down}{up}</event>")));
    folder.yagi(&format!("{LHE}=[{A},{B}]"));
    assert_eq!(totals(&folder.results("yagi-out")["variations"]["up"]), (8, 20.0));
}

#[test]
fn our_output_has_the_cross_section_that_we_reported() {
    let folder = Folder::with_faults();
    let text = folder.read(B);
    let sherpa =
        text.replace("-4 1\n 10 0.1", "3 1\n 1 1").replace("<event>", "<event trials='4'>");
    // One event in six is of a process that has three quarters of the cross section, and no radiation.
    let two = text.replace("-4 1\n 10 0.1 1 1", "2 2\n 2 0.1 10 1\n 6 0.1 10 2").replacen(
        " 4 1 10 91.2",
        " 4 2 10 0.1",
        1,
    );
    for (text, expected) in [(sherpa, 2.5), (two, 8.0)] {
        folder.write("in.lhe", text);
        folder.yagi(&format!("{LHE}=in.lhe --write out.lhe --write out.hepmc3 --out first"));
        folder.yagi(&format!("{LHE}=out.lhe --out again"));
        assert_eq!(totals(&folder.results("first")), (6, expected));
        assert_eq!(mean_partons(&folder.results("again")), mean_partons(&folder.results("first")));
        assert_eq!(
            folder.results("again")["cross_section"],
            folder.results("first")["cross_section"]
        );
    }
    assert!(
        folder.read("out.hepmc3").contains("\nW 45.0\n")
            && folder.read("out.lhe").contains(" 2 10.0 ")
    );
    let two_partons = &folder.results("first")["observables"]["partons"]["sumw"];
    let first_bin = two_partons.as_array().unwrap().iter().map(number).find(|&sum| sum > 0.0);
    assert!((first_bin.unwrap() / 6.0 - 6.0).abs() < 1e-12);
}

#[test]
fn a_stated_number_of_unusable_events_is_skipped() {
    let folder = Folder::with_faults();
    let text = folder.read(B);
    let (header, good) =
        (text.split_once("<event>").unwrap().0, format!("<event>\n{}</event>\n", events(&text)[0]));
    let mut all = vec![good.clone(); 600];
    (all[1], all[300], all[599]) = (
        good.replace("91.2", "9x"),
        good.replace("0 45 0 0 45", "0 4 0 0 4"),
        good.replace("</event>", ""),
    );
    folder.write("in.lhe", format!("{header}{}</LesHouchesEvents>", all.concat()));

    let run = format!("{LHE}=in.lhe --write out.lhe --set process.max_bad_events");
    let printed = folder.yagi(&format!("{run}=3"));
    for words in [
        "skipped 3 of 600",
        "cross section is not reduced",
        "event 2: `9x`",
        "event 301: ",
        "event 600: ",
    ] {
        assert!(printed.contains(words), "{printed}");
    }
    let whole = folder.results("yagi-out");
    assert_eq!((totals(&whole), events(&folder.read("out.lhe")).len()), ((597, 10.0), 597));
    assert_eq!(whole["complete"], true);
    folder.refuses(&format!("{run}=1 --out x"), &["event 301", "max_bad_events = 1"]);

    for shard in 0..2 {
        folder.yagi(&format!("{run}=2 --events 600 --shard {shard}/2 --out {shard}"));
    }
    folder.yagi("merge 0 1 --out merged");
    assert!(folder.results("merged")["warnings"] == whole["warnings"]);
    assert!(folder.results("merged")["observables"] == whole["observables"]);
}

#[test]
fn stored_shards_of_both_formats_merge_with_todays() {
    let folder = Folder::with_faults();
    let run = format!("{LHE}=./{B} --set analysis.observables=[quarks]");
    folder.yagi(&format!("{run} --shard 1/2 --out new"));
    folder.yagi(&format!("{run} --out whole"));
    for stored in [
        include_str!("../fixtures/results-1-shard.json"),
        include_str!("../fixtures/results-2-shard.json"),
    ] {
        folder.write("results.json", stored);
        folder.yagi("merge . new --out merged");
        assert_eq!(totals(&folder.results("merged")), (6, 10.0));
        folder.refuses("merge . whole --out x", &["same events"]);
    }
}

#[test]
fn stored_results_whose_tops_were_silent_say_so() {
    let folder = Folder::with_faults();
    let stored = include_str!("../fixtures/results-1-shard.json");
    folder.write("results.json", stored.replace("\"silent_antennae\":0", "\"silent_antennae\":3"));
    let run = format!("{LHE}={B} --set analysis.observables=[quarks] --shard 1/2 --out new");
    folder.yagi(&run);
    folder.refuses("merge . new --out merged", &["shower.coloured_resonances"]);
    folder.yagi(&format!("{run} --set shower.coloured_resonances=none"));
    assert!(folder.yagi("merge . new --out merged").contains("3 antennae did not radiate"));
}

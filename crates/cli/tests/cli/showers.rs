//! A shower for each system, and the finite terms of the systems that only the global one can take.

use crate::{Folder, LHE, events, number};

const LEPTONS: &str = "11 -11 173 173";
const PROTONS: &str = "2212 2212 6500 6500";
/// e⁺e⁻ → tt̄ → bW⁺ b̄W⁻, with the tops at rest.
const TOPS: &str = "11 -1 0 0 0 0 0 0 173 173 0 0 9
-11 -1 0 0 0 0 0 0 -173 173 0 0 9
6 2 1 2 501 0 0 0 0 173 173 0 9
-6 2 1 2 0 501 0 0 0 173 173 0 9
5 1 3 3 501 0 68.0028902 0 0 68.0028902 0 0 9
-5 1 4 4 0 501 0 68.0028902 0 68.0028902 0 0 9
-24 1 4 4 0 0 0 -68.0028902 0 104.9971098 80 0 9
";
const UNDECAYED_W: &str = "24 1 3 3 0 0 -68.0028902 0 0 104.9971098 80 0 9\n";
const HADRONIC_W: &str = "24 2 3 3 0 0 -68.0028902 0 0 104.9971098 80 0 9
2 1 8 8 502 0 -34.0014451 40 0 52.4985549 0 0 9
-1 1 8 8 0 502 -34.0014451 -40 0 52.4985549 0 0 9
";
/// uū → ZH → Z bb̄, with both bosons at rest.
const HIGGS: &str = "2 -1 0 0 501 0 0 0 108 108 0 0 9
-2 -1 0 0 0 501 0 0 -108 108 0 0 9
23 1 1 2 0 0 0 0 0 91 91 0 9
25 2 1 2 0 0 0 0 0 125 125 0 9
5 1 4 4 502 0 62.5 0 0 62.5 0 0 9
-5 1 4 4 0 502 -62.5 0 0 62.5 0 0 9
";

fn file(beams: &str, events: &[(&str, usize)]) -> String {
    let event = |(lines, times): &(&str, usize)| {
        format!("<event>\n{} 1 1 173 -1 -1\n{lines}</event>\n", lines.lines().count())
            .repeat(*times)
    };
    let events: String = events.iter().map(event).collect();
    format!(
        "<LesHouchesEvents version=\"1.0\">\n<init>\n{beams} 0 0 0 0 3 1\n1 1 1 1\n</init>\n{events}</LesHouchesEvents>\n"
    )
}

#[test]
fn the_run_says_which_systems_got_the_global_shower() {
    let (folder, [undecayed, hadronic]) =
        (Folder::new(), [UNDECAYED_W, HADRONIC_W].map(|w| format!("{TOPS}{w}")));
    // Only the last events have anything for the NLL shower, and the first shard has none of them.
    folder.write("tops.lhe", file(LEPTONS, &[(&undecayed, 299), (&hadronic, 1)]));
    let run = format!("{LHE}=tops.lhe --set shower.kind=nll");
    let whole = folder.yagi(&format!("{run} --out whole --write whole.lhe"));
    assert_eq!(events(&folder.read("whole.lhe")).len(), 300);
    (0..2).for_each(|shard| _ = folder.yagi(&format!("{run} --shard {shard}/2 --out {shard}")));
    for said in [whole, folder.yagi("merge 0 1 --out merged")] {
        let said = said.split_whitespace().collect::<Vec<_>>().join(" ");
        for words in [
            "global shower took the hard process (300), where a particle is heavy",
            "global shower took decays of top quarks (600)",
            "took only decays of W bosons (1)",
        ] {
            assert!(said.contains(words), "{said}");
        }
    }

    folder.write("higgs.lhe", file(PROTONS, &[(HIGGS, 50)]));
    for kind in ["nll", "sector"] {
        let said =
            folder.yagi(&format!("{LHE}=higgs.lhe --set shower.kind={kind} --out {kind} --bands"));
        // The NLL shower takes the collision too.
        assert_eq!(said.contains("took only decays of Higgs bosons"), kind == "sector", "{said}");
        assert_eq!(
            folder.results(kind)["card"]["variations"]["finite-hard"]["antenna"]["if"]["c00"],
            8.0
        );
    }
}

#[test]
fn a_run_in_which_the_shower_can_take_nothing_is_refused() {
    let folder = Folder::new();
    folder.write("tops.lhe", file(LEPTONS, &[(&format!("{TOPS}{UNDECAYED_W}"), 20)]));
    folder.refuses(
        &format!("{LHE}=tops.lhe --set shower.kind=nll --write out.lhe"),
        &["shower.kind", "no part", "heavy"],
    );
    folder.refuses(
        &format!("{LHE}=tops.lhe --set variations.other.shower.kind=nll"),
        &["shower.kind", "no part"],
    );
    assert!(!folder.path("out.lhe").exists());

    let mut piped = folder.command(&format!("{LHE}=- --set shower.kind=nll"));
    let piped =
        piped.stdin(std::fs::File::open(folder.path("tops.lhe")).unwrap()).output().unwrap();
    assert!(!piped.status.success() && String::from_utf8_lossy(&piped.stderr).contains("no part"));
}

#[test]
fn the_bands_try_their_weights_on_each_shower_that_a_file_gets() {
    let folder = Folder::new();
    let pair = "1 1 0 0 501 0 45 0 0 45 0 0 9\n-1 1 0 0 0 501 -45 0 0 45 0 0 9\n";
    // With the NLL shower's coupling, the global shower's weights for a lower scale are useless.
    for (event, is_separate) in [(pair.into(), false), (format!("{TOPS}{HADRONIC_W}"), true)] {
        folder.write("in.lhe", file(LEPTONS, &[(&event, 2)]));
        folder.yagi(&format!("{LHE}=in.lhe --set shower.kind=nll --bands --out {is_separate}"));
        let results = folder.results(&is_separate.to_string());
        assert_eq!(results["card"]["variations"]["scale-down"]["separate"], is_separate);
    }
}

#[test]
fn the_band_of_protons_has_finite_terms_as_weights() {
    let folder = Folder::new();
    folder.yagi("run --set process.kind=pp-z --set cutoff.q=20 --set analysis.observables=[boson_pt] --events 4000 --bands --out z");
    let results = folder.results("z");
    let pt =
        |place: &str| number(&results.pointer(place).unwrap()["observables"]["boson_pt"]["mean"]);
    // Hard gluons are rare, so the shifts are nearly in proportion to the terms, −2 and 8.
    let [soft, hard] = ["soft", "hard"].map(|it| pt(&format!("/variations/finite-{it}")) - pt(""));
    assert!(soft < 0.0 && (hard / soft + 4.0).abs() < 0.4, "{soft} and {hard}");
    assert_eq!(results["card"]["variations"]["finite-hard"]["separate"], false);
    folder.refuses(
        "run --set process.kind=pp-z --set antenna.if.c00=-3",
        &["antenna.if", "negative"],
    );
}

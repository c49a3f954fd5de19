use crate::Folder;

#[test]
fn a_bad_key_is_named_before_anything_is_written() {
    let cases: [(&str, &[&str]); 19] = [
        ("shower.recoyl=antenna", &["`shower.recoyl`", "`shower.recoil`"]),
        ("energy=91", &["`process.energy`"]),
        ("variations.v.coupling.alphas=0.1", &["`variations.v.coupling.alpha_s`"]),
        ("shower=3", &["shower: must be a table"]),
        ("shower.recoil=global", &["shower.recoil", "ariadne, longitudinal, antenna"]),
        ("coupling.loops=1.5", &["coupling.loops", "whole number"]),
        ("process.energy=high", &["process.energy", "number"]),
        ("process.energy=nan", &["process.energy"]),
        ("process.energy=-120", &["process.energy"]),
        ("cutoff.q=121", &["cutoff.q", "below process.energy"]),
        ("cutoff.q=1e-5", &["cutoff.q", "limit"]),
        ("antenna.gg.c10=-9", &["antenna.gg", "negative", "y_ar = 1.0000"]),
        ("variations.v.antenna.qq.c00=-3", &["variations.v.antenna.qq", "negative"]),
        ("matching.loop=true", &["matching.loop", "matching.tree"]),
        ("matching.tree=2 --set shower.restart=history", &["shower.restart", "markov"]),
        ("matching.tree=1 --set matching.terms=[real-2]", &["matching.terms"]),
        (
            "process.kind=ee-qq --set process.flavours=[5] --set masses.bottom=50",
            &["process.flavours", "no flavour is open"],
        ),
        ("process.kind=lhe --set matching.tree=2", &["matching.tree", "cannot be matched"]),
        ("process.kind=lhe", &["process.file"]),
    ];
    let folder = Folder::new();
    for (setting, words) in cases {
        folder.refuses(&format!("run --write e.lhe --set {setting}"), words);
        assert_eq!(folder.path("").read_dir().unwrap().count(), 0, "{setting}");
    }
}

#[test]
fn bad_paths_and_options_are_named() {
    let folder = Folder::new();
    folder.write("file", "[process\n");
    folder.refuses("run file", &["file: line 1"]);
    folder.refuses("run absent.toml", &["absent.toml"]);
    folder.refuses("run --events 1e12 --out file/out", &["file/out"]);
    folder.refuses("run --events 1e12 --write file/e.lhe", &["file/e.lhe"]);
    folder.refuses("run --write e.root", &["e.root", ".hepmc3"]);
    folder.refuses("run --shard 4/4", &["K from 0"]);
    folder.refuses("run --threads 0", &["--threads"]);
    folder.refuses("run --events 0", &["--events"]);
    folder.refuses("report file", &["file", "not valid results"]);
}

#[test]
fn an_event_past_the_cap_ends_the_run_and_leaves_no_file() {
    let folder = Folder::new();
    folder.refuses("run --write e.lhe --set process.energy=1e6 --set coupling.loops=0 --set coupling.alpha_s=1", &["10000 partons"]);
    assert!(!folder.path("e.lhe").exists() && !folder.path("yagi-out/results.json").exists());
}

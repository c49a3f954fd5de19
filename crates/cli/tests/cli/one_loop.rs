//! Three jets at next-to-leading order, through the command.

use crate::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("card.toml", folder.yagi("card lep-nlo"));
    folder
}

#[test]
fn what_three_jets_at_one_loop_do_not_go_with_is_refused_with_the_reason() {
    let folder = folder();
    for (key, words) in [
        ("process.kind=h-gg", ["matching.loop_partons", "ee-qq"]),
        ("process.kind=pp-z", ["matching.loop_partons", "ee-qq"]),
        ("process.kind=lhe", ["matching.loop_partons", "ee-qq"]),
        ("merging.method=ckkw-l", ["matching.loop_partons", "tree-level sample"]),
        ("shower.kind=nll", ["shower.kind", "second extra parton"]),
        ("matching.method=additive", ["matching.method", "first branching"]),
        ("matching.tree=1", ["matching.tree", "fourth parton"]),
        ("matching.loop=false", ["matching.loop", "total"]),
        ("shower.ordering=mass", ["shower.ordering", "logarithms"]),
        ("variations.other.shower.ordering=mass", ["variations.other", "logarithms"]),
        ("matching.cut=0.05", ["matching.cut", "rounding"]),
        ("matching.loop_partons=2", ["matching.loop_partons", "1"]),
    ] {
        folder.refuses(&format!("run card.toml --set {key}"), &words);
    }
}

#[test]
fn shards_with_bands_merge_into_the_whole_run_and_need_no_new_table() {
    let (folder, run) = (folder(), "run card.toml --bands --events 600");
    let printed = folder.yagi(&format!("{run} --out whole"));
    assert!(printed.contains("three jets") && !printed.contains("working out"), "{printed}");
    for shard in 0..2 {
        folder.yagi(&format!("{run} --shard {shard}/2 --out part{shard}"));
    }
    folder.yagi("merge part0 part1 --out merged");
    let yoda = folder.read("whole/histograms.yoda");
    assert!(yoda.contains("recoil-antenna") && !yoda.contains("ordering-mass"));
    assert!(yoda == folder.read("merged/histograms.yoda"));

    folder.yagi("run card.toml --events 9 --out with");
    folder.yagi("run card.toml --events 9 --seed 2 --set matching.loop_partons=0 --out without");
    folder.refuses("merge with without --out mixed", &["matching.loop_partons"]);
}

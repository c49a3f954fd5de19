use crate::{Folder, number};

#[test]
fn threads_change_no_byte() {
    let folder = Folder::new();
    for threads in [1, 5] {
        folder.yagi(&format!(
            "run --events 1500 --threads {threads} --out {threads} --write {threads}/e.lhe.gz --write {threads}/e.hepmc3 \
             --set process.kind=ee-qq --set matching.tree=1 --set antenna.qq.c00=5 \
             --set variations.a.coupling.cmw=true --set variations.b.shower.ordering=mass"
        ));
    }
    for name in ["results.json", "histograms.yoda", "report.html", "e.lhe.gz", "e.hepmc3"] {
        let [one, five] =
            [1, 5].map(|threads| std::fs::read(folder.path(&format!("{threads}/{name}"))).unwrap());
        assert!(one == five, "{name}");
    }
}

#[test]
fn the_printed_card_is_the_default_however_it_is_saved() {
    let folder = Folder::new();
    folder.yagi("run --events 50 --out default");
    let card = folder.yagi("card");
    let windows = format!(
        "\u{feff}{}",
        card.replace('\n', "\r\n").replace("120.0", "120").replace("\"ariadne\"", "\"Ariadne\"")
    );
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [card.into_bytes(), windows.into_bytes(), utf16, b"# \xb5 in Latin-1".to_vec()] {
        folder.write("card.toml", content);
        folder.yagi("run card.toml --events 50 --out saved");
        assert!(folder.results("saved") == folder.results("default"));
    }
}

#[test]
fn every_example_card_runs() {
    let folder = Folder::new();
    let cards = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cards"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for card in cards.filter(|path| path.extension().unwrap() == "toml") {
        std::fs::copy(card, folder.path("card.toml")).unwrap();
        folder.yagi("run card.toml --events 300");
        let results = folder.results("yagi-out");
        assert!(
            (number(&results["sumw"]) / 300.0 / number(&results["cross_section"]["value"]) - 1.0)
                .abs()
                < 1e-12
        );
    }
}

#[test]
fn the_standard_bands_are_usable_and_poor_weights_are_flagged() {
    let folder = Folder::new();
    for kind in ["h-gg", "ee-qq"] {
        assert!(
            !folder
                .yagi(&format!("run --bands --events 5000 --set process.kind={kind}"))
                .contains("warning")
        );
        let results = folder.results("yagi-out");
        let variations = results["variations"].as_object().unwrap();
        assert_eq!(variations.len(), 7);
        assert!(
            variations.values().all(|variation| number(&variation["effective_events"]) > 1000.0)
        );
        assert!(variations.values().any(|variation| variation["method"] == "weights"));
    }
    assert!(
        folder
            .yagi("run --events 5000 --set variations.low.coupling.factor=0.15")
            .contains("`separate = true`")
    );
}

#[test]
fn a_separate_variation_is_a_direct_run() {
    let folder = Folder::new();
    folder.yagi("run --events 300 --set variations.v.coupling.factor=1 --set variations.v.separate=true --out varied");
    folder.yagi("run --events 300 --set coupling.factor=1 --out direct");
    assert!(
        folder.results("varied")["variations"]["v"]["observables"]
            == folder.results("direct")["observables"]
    );
}

#[test]
fn names_stay_text() {
    let (folder, name) = (Folder::new(), "<script>a&b\"]]>--></script>");
    folder.write("card.toml", format!("[variations.'{name}']\nantenna.gg.c00 = 3"));
    folder.yagi("run card.toml --events 300 --out <script> --write e.lhe");
    folder.yagi("report <script> <script>");
    for file in ["e.lhe", "report.html", "<script>/report.html"] {
        assert!(
            !folder.read(file).contains("<script")
                && folder.read(file).contains("&lt;script&gt;a&amp;b"),
            "{file}"
        );
    }
    folder.yagi("run --set process.kind=lhe --set process.file=e.lhe --out again");
    assert!(folder.results("again")["variations"][name].is_object());
}

#[test]
fn shipped_cards_need_no_checkout() {
    let folder = Folder::new();
    let list = folder.yagi("card --list");
    assert!(["lep", "lep.cmnd", "pythia.cmnd"].iter().all(|name| list.contains(name)), "{list}");
    folder.write("lep.toml", folder.yagi("card lep"));
    folder.yagi("run lep.toml --events 50");
    assert_eq!(folder.results("yagi-out")["card"]["masses"]["bottom"], 4.8);

    let tuned = folder.yagi("card lep.cmnd");
    for setting in folder.yagi("card pythia.cmnd").lines().filter(|line| !line.starts_with('!')) {
        assert!(tuned.lines().any(|line| line == setting), "lep.cmnd lacks {setting}");
    }
    folder.refuses("card lhc", &["lhc", "lep"]);
}

#[cfg(unix)]
mod unix;

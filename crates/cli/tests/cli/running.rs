use std::time::{Duration, Instant};

use crate::{Folder, events, number};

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

#[cfg(unix)]
#[test]
fn a_stopped_run_keeps_its_events_and_spares_earlier_results() {
    let folder = Folder::new();
    folder.yagi("run --events 10 --out out --write e.lhe");
    let earlier = [folder.read("out/results.json"), folder.read("e.lhe")];

    let mut command = folder.command("run --events 1e9 --threads 1 --out out --write e.lhe");
    let child = command
        .stdout(std::process::Stdio::null())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let is_writing = || {
        folder
            .path("")
            .read_dir()
            .unwrap()
            .flatten()
            .any(|entry| entry.metadata().is_ok_and(|file| file.len() > 1 << 20))
    };
    let started = Instant::now();
    while !is_writing() && started.elapsed() < Duration::from_mins(1) {
        std::thread::sleep(Duration::from_millis(5));
    }
    std::process::Command::new("sh")
        .args(["-c", &format!("kill {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(143));

    assert!([folder.read("out/results.json"), folder.read("e.lhe")] == earlier);
    let (partial, file) = (folder.results("out/incomplete"), folder.read("incomplete.e.lhe"));
    assert_eq!(partial["complete"], false);
    assert_eq!(partial["events"], events(&file).len());
    assert!(file.contains("</LesHouchesEvents>\n<!-- incomplete"));
}

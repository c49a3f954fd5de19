use crate::Folder;

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let places: Vec<_> = parts.iter().map(|part| text.find(part).expect(part)).collect();
    assert!(places.is_sorted(), "{parts:?} are at {places:?}");
}

#[test]
fn the_page_opens_with_the_run_and_its_warnings_and_then_the_plots() {
    let folder = Folder::new();
    let printed = folder.yagi("run --events 1200 --set process.kind=pp-z --set cutoff.q=10");
    let what = "pp → γ*/Z → μ⁺μ⁻ at 13000 GeV, global shower, unmatched";
    assert!(printed.starts_with(what));
    let page = folder.read("yagi-out/report.html");
    let body = page.split_once("<body>").unwrap().1;
    let parts = [what, "1,200 events", " pb", "no fit to data", "<svg", "<table", "Whole card"];
    assert_in_order(body, &parts);
    assert!(body.rfind("<svg") < body.find("<table"));
}

#[test]
fn the_terminal_and_the_page_give_the_same_verdicts() {
    let folder = Folder::new();
    let printed = folder.yagi(
        "run --events 3000 --set variations.weak.coupling.alpha_s=0.1 \
         --set variations.redrawn.separate=true --set variations.same.separate=false",
    );
    let page = folder.read("yagi-out/report.html");
    let table = page.split_once("<table class=\"variations\">").unwrap().1;
    for (name, verdict) in [("weak", "real, "), ("redrawn", "within noise, "), ("same", "none")] {
        let line = printed.lines().find(|line| line.starts_with(name)).unwrap();
        let verdict = &line[line.find(verdict).expect(line)..];
        let row = table.split("<tr>").find(|row| row.contains(name)).unwrap();
        assert!(row.contains(verdict), "{row}");
    }
    let plots = page.split_once("<table").unwrap().0;
    assert!(plots.contains("weak") && !plots.contains("redrawn"));
}

#[test]
fn a_comparison_says_how_its_runs_differ_and_warns_once() {
    let folder = Folder::new();
    let run = "run --events 200 --set matching.terms=[virtual]";
    folder.yagi(&format!("{run} --out a"));
    folder.yagi(&format!("{run} --set coupling.alpha_s=0.1 --out b"));
    folder.yagi("report a b");
    let page = folder.read("report.html");
    assert_in_order(&page, &["only the terms virtual", "coupling.alpha_s = 0.1<", "<svg"]);
    assert_eq!(page.matches("only part of a prediction").count(), 1);
}

#[test]
fn a_run_without_observables_says_why_it_has_no_plots() {
    let folder = Folder::new();
    let printed =
        folder.yagi("run --events 50 --set analysis.observables=[] --set variations.v.cutoff.q=2");
    assert!(printed.contains("not measured"));
    assert!(folder.read("yagi-out/report.html").contains("nothing was measured"));
}

#[test]
fn data_beyond_the_bins_do_not_stretch_the_axis() {
    let folder = Folder::new();
    folder.yagi("run --events 300");
    let pages = ["", "0.1 0.01 0.01 1e-5 1e-6 1e-6\n"].map(|beyond| {
        let points = format!("{beyond}0.89 0.01 0.01 4 1 1");
        let file =
            format!("BEGIN YODA_SCATTER2D_V2 /thrust\n---\n{points}\nEND YODA_SCATTER2D_V2\n");
        folder.write("d.yoda", file);
        folder.yagi("report yagi-out --data d.yoda");
        folder.read("report.html")
    });
    assert!(pages[0] == pages[1] && pages[0].contains("<circle"));
}

//! Layouts that generators write, and what becomes of them in our files.

use formats::lhe::{Reader, Record};

use crate::{Folder, LHE, number};

/// Showers a fixture, and gives all that was printed.
fn shower(folder: &Folder, name: &str) -> String {
    folder.yagi(&format!("{LHE}={name}.lhe --write out.lhe --write out.hepmc3"))
}

fn written(folder: &Folder) -> Vec<Record> {
    let mut reader = Reader::new(std::fs::File::open(folder.path("out.lhe")).unwrap()).unwrap();
    std::iter::from_fn(|| reader.next_event().unwrap()).collect()
}

/// The rest of each line of the HepMC3 file that has these words.
fn hepmc(folder: &Folder, words: &str) -> Vec<String> {
    let rest = |line: &str| Some(line.split_once(words)?.1.trim().to_owned());
    folder.read("out.hepmc3").lines().filter_map(rest).collect()
}

fn numbers(fields: &str) -> Vec<f64> {
    fields.split(' ').map(|field| field.parse().unwrap()).collect()
}

#[test]
fn beams_that_have_radiated_become_the_incoming_particles() {
    let folder = Folder::with_faults();
    shower(&folder, "isr-photons");
    let event = &written(&folder)[0].event;
    let lines: Vec<_> = event
        .particles
        .iter()
        .map(|it| (it.status.les_houches_code(), it.momentum.e, it.mothers))
        .collect();
    let beam = (Some(-1), 100.0, None);
    assert_eq!(lines[..3], [beam, beam, (Some(1), 36.0, Some((0, 1)))]);
    assert!(lines[3..].iter().all(|line| (line.0, line.2) == (Some(1), Some((0, 1)))));
    let total = event.final_state().map(|it| it.momentum).reduce(|a, b| a + b).unwrap();
    assert!((total.e - 200.0).abs() + total.spatial_norm() < 1e-9);
    assert!(folder.read("out.lhe").contains("#beam-line 11 -1 0.0 0.0 64.0 64.0 "));
    assert_eq!(hepmc(&folder, " 11 0.0 0.0 "), ["100.0 100.0 0.0 4", "64.0 64.0 0.0 21"]);

    // Beams that leave no trace go, and an event that balances nothing is still refused.
    let text = folder.read("isr-photons.lhe");
    folder.write(
        "plain.lhe",
        text.replace(" 7 1 1", " 6 1 1").replace(" 22 1 1 0 0 0 0 0 36 36 0 0 9\n", ""),
    );
    shower(&folder, "plain");
    assert_eq!(written(&folder)[0].event.particles[0].momentum.e, 64.0);
    folder.write("wrong.lhe", text.replace("80 0 -18 82", "80 0 -60 100"));
    folder.refuses(&format!("{LHE}=wrong.lhe"), &["balance"]);
}

#[test]
fn the_header_survives_and_declares_our_weights_too() {
    let folder = Folder::with_faults();
    folder.yagi(&format!(
        "{LHE}=header-dropped.lhe --write out.lhe --set variations.up.coupling.factor=2"
    ));
    let (given, out) = (folder.read("header-dropped.lhe"), folder.read("out.lhe"));
    assert!(out.starts_with(given.split_once("</initrwgt>").unwrap().0));
    assert!(out.contains("<weight id=\"up\">up</weight>\n</weightgroup>\n</initrwgt>"));
    assert_eq!(out.matches("<initrwgt>").count(), 1);
}

#[test]
fn scales_start_our_shower_and_no_later_one() {
    let folder = Folder::with_faults();
    let partons = |name: &str| {
        folder.yagi(&format!("{LHE}={name}.lhe --write {name}-out.lhe"));
        number(&folder.results("yagi-out")["observables"]["partons"]["mean"])
    };
    let text = folder.read("several-files-b.lhe");
    folder.write("scalup.lhe", text.replace("91.2", "2"));
    for tag in ["<scales mups='2'/>", "<scales pt_start_3='2' pt_start_4='2'/>"] {
        folder.write("named.lhe", text.replace("</event>", &format!("{tag}\n</event>")));
        assert!(
            partons("named") == partons("scalup") && partons("named") < partons("several-files-b")
        );
        assert_eq!(partons("named-out"), partons("named"));
    }
    // A decay that has not radiated must not get a second chance.
    let decay = folder.read("hepmc-lifetime.lhe").replace(" 6 1 1 100", " 6 1 1 0.5");
    folder.write("done.lhe", decay.replace("</event>", "<scales pt_start_1=\"1e-9\"/></event>"));
    folder.write("fresh.lhe", decay);
    assert!(partons("done") == 2.0 && partons("fresh") > 2.0);
}

#[test]
fn a_group_is_one_event() {
    let folder = Folder::with_faults();
    shower(&folder, "eventgroup");
    let results = folder.results("yagi-out");
    assert_eq!((&results["events"], &results["sumw2"]), (&3.into(), &300.0.into()));
    assert_eq!(results["cross_section"], serde_json::json!({"value": 10.0, "error": 0.0}));
    // The counter-events of this file cancel in every bin.
    for sums in
        [&results["observables"]["one_minus_thrust"]["sumw"], &results["jet_rates"]["2"]["sumw"]]
    {
        assert!(
            sums.as_array()
                .unwrap()
                .iter()
                .all(|sum| [0.0, 10.0, 20.0, 30.0].contains(&number(sum)))
        );
    }
    let squares = results["observables"]["one_minus_thrust"]["sumw2"].as_array().unwrap();
    assert_eq!(squares.iter().map(number).sum::<f64>(), 300.0);
    let rates = &results["jet_rates"]["2"];
    assert_eq!(number(&rates["sumw2"][0]), 10.0 * number(&rates["sumw"][0]));
    let event_numbers: String =
        folder.read("out.hepmc3").split("\nE ").skip(1).map(|it| &it[..1]).collect();
    assert_eq!(event_numbers, "001122");

    folder.yagi(&format!("{LHE}=out.lhe --out again"));
    assert_eq!(folder.results("again")["cross_section"], results["cross_section"]);
    for shard in 0..2 {
        folder.yagi(&format!("{LHE}=eventgroup.lhe --shard {shard}/2 --out {shard}"));
    }
    folder.yagi("merge 0 1 --out merged");
    assert_eq!(folder.results("1")["sumw"], 10.0);
    assert!(folder.results("merged")["observables"] == results["observables"]);
}

#[test]
fn the_central_weight_stands_in_for_a_missing_one() {
    let folder = Folder::with_faults();
    for name in ["weight-missing", "weight-nan"] {
        let printed = shower(&folder, name);
        assert!(printed.contains("central weight stood in") && printed.contains("`up` in 1 "));
        let weights: Vec<f64> =
            written(&folder).iter().map(|it| it.event.named_weights[0]).collect();
        assert_eq!(weights, [1.1, 1.0, 1.1]);
    }
}

#[test]
fn weights_get_names_of_their_own_in_every_file() {
    let folder = Folder::with_faults();
    let more = "<wgt id='a b'>2</wgt><wgt id='a_b'>3</wgt><wgt id='a[b'>4</wgt></rwgt>";
    folder.write("clash.lhe", folder.read("weight-name-clash.lhe").replace("</rwgt>", more));
    shower(&folder, "clash");
    assert_eq!(hepmc(&folder, "W Default"), [r"\|Default_2\|a_b\|a_b_2\|a_b_3"]);
    let histograms = folder.read("yagi-out/histograms.yoda");
    for name in ["Default_2", "a_b", "a_b_2", "a_b_3"] {
        assert_eq!(histograms.matches(&format!("Path: /_XSEC[{name}]\n")).count(), 1);
    }
}

#[test]
fn tags_of_colourless_particles_are_ignored() {
    let folder = Folder::with_faults();
    let text = folder.read("photon-with-colour.lhe");
    folder.write("new.lhe", text.replace(" 22 1 3 3", " 7700001 1 3 3"));
    folder.write(
        "through.lhe",
        text.replace("-2 1 3 3 0 101", "-2 1 3 3 0 102").replace("22 1 3 3 0", "22 1 3 3 102"),
    );
    for name in ["photon-with-colour", "new", "through"] {
        shower(&folder, name);
        let particles = &written(&folder)[0].event.particles;
        assert!(particles.len() > 6 && (particles[3].colour, particles[3].anticolour) == (0, 0));
    }
}

#[test]
fn a_junction_passes_with_its_three_lines() {
    let folder = Folder::with_faults();
    assert!(shower(&folder, "junction").contains("3 antennae did not radiate"));
    let tags: Vec<u32> =
        written(&folder)[0].event.particles[4..].iter().map(|quark| quark.colour).collect();
    assert_eq!(tags, [501, 502, 503]);
}

#[test]
fn a_junction_in_a_production_is_counted_also_if_the_decay_repeats_its_tags() {
    let folder = Folder::with_faults();
    let text = folder.read("junction-jets.lhe");
    folder.write("same.lhe", text.replace("504", "501").replace("505", "502"));
    assert!(shower(&folder, "junction-jets").contains("4 antennae did not radiate"));
    assert!(shower(&folder, "same").contains("2 antennae did not radiate"));
    let starts = [1, 2, 4, 5].map(|line| format!(" pt_start_{line}=\"1000.0\"")).concat();
    assert!(folder.read("out.lhe").contains(&format!("<scales{starts}/>")));
}

#[test]
fn hepmc_has_vertices_spins_and_a_cross_section_for_each_weight() {
    let folder = Folder::with_faults();
    shower(&folder, "hepmc-lifetime");
    let positions = hepmc(&folder, "@");
    assert_eq!(positions.len(), hepmc(&folder, "V -").len() - 1);
    assert!(
        positions.len() > 1 && positions.iter().all(|it| numbers(it) == [0.0, 0.0, 16.0, 34.0])
    );
    assert_eq!(written(&folder)[0].event.particles[2].lifetime, 30.0);

    shower(&folder, "hepmc-spin");
    assert_eq!(hepmc(&folder, " spin"), ["-1", "1"]);

    shower(&folder, "hepmc-variation-xs");
    let cross_sections = hepmc(&folder, "GenCrossSection");
    assert!(cross_sections.len() == 2 && cross_sections.iter().all(|it| numbers(it)[4] == 5.0));
}

#[test]
fn a_report_draws_histograms_beside_broken_objects() {
    let folder = Folder::with_faults();
    folder.yagi("run --events 300");
    // Each point, and its ratio.
    for (name, circles) in [("yoda-histogram", 4), ("yoda-bad-neighbour", 2)] {
        folder.yagi(&format!("report yagi-out --data {name}.yoda --map thrust=d01-x01-y01"));
        assert_eq!(folder.read("report.html").matches("<circle").count(), circles);
    }
    folder.refuses(
        "report yagi-out --data yoda-bad-neighbour.yoda --map thrust=d02-x01-y01",
        &["d02-x01-y01: line 12", "columns"],
    );
    assert!(
        folder.read("yagi-out/histograms.yoda").contains(&format!("ScaledBy: {:e}\n", 1.0 / 300.0))
    );
}

#[test]
fn a_file_that_counts_on_another_shower_gets_a_warning() {
    let folder = Folder::with_faults();
    for (card, scheme) in [
        (" 1 = ickkw ! matching", Some("MLM")),
        (" 3\t= ickkw\n PYTHIA8 = parton_shower", Some("FxFx")),
        (" 0 = ickkw\n PYTHIA8 = parton_shower", Some("MC@NLO")),
        ("<SHRunCard>\n  CKKW: 5.\n</SHRunCard>", Some("CKKW")),
        ("allrad 1 ! keep the hardest emission of each decay", Some("POWHEG")),
        ("nlowhich 0", Some("POWHEG")),
        ("#allrad 1\nnlowhich 1", None),
        (" 0 = ickkw ! 1 = ickkw\n# HERWIG6 = parton_shower\n 9.1 = ktdurham", None),
    ] {
        let text = folder.read("several-files-a.lhe");
        folder.write("in.lhe", text.replace("</header>", &format!("{card}\n</header>")));
        let printed = shower(&folder, "in");
        assert_eq!(printed.contains("counted twice"), scheme.is_some(), "{card}");
        assert!(scheme.is_none_or(|scheme| printed.contains(scheme)), "{card}");
    }
}

#[test]
fn protons_keep_their_hard_scale_and_name_their_densities() {
    let folder = Folder::with_faults();
    let text = folder
        .read("several-files-a.lhe")
        .replace(" 11 -11 45 45 0 0 0 0", " 2212 2212 6500 6500 0 0 247000 247000")
        .replace(" 11 -1 0 0 0 0", " 2 -1 0 0 7 0")
        .replace(" -11 -1 0 0 0 0", " -2 -1 0 0 0 7");
    folder.write("in.lhe", text);
    let printed = shower(&folder, "in");
    assert!(printed.contains("no fit to data") && printed.contains("densities 247000, but"));
    let (event, info) = (&written(&folder)[0].event, numbers(&hepmc(&folder, "GenPdfInfo")[0]));
    assert_eq!((event.scale, event.hard_scale), (0.5, 91.2));
    assert_eq!(info[2..4], [0, 1].map(|side| event.particles[side].momentum.e / 6500.0));

    folder.write("again.lhe", folder.read("out.lhe"));
    shower(&folder, "again");
    assert_eq!(folder.read("out.lhe").matches("#scaleShowers 91.2 91.2\n").count(), 2);

    let stored = folder.read("yagi-out/results.json");
    folder.write("results.json", stored.replace("\"0000000000000000\"", "\"1\""));
    folder.yagi(&format!("{LHE}=in.lhe"));
    folder.refuses("merge . yagi-out --out x", &["pdf.set"]);
}

use formats::lhe::Reader;

use crate::{Folder, events, number};

const RUN: &str = "run --set process.kind=lhe --set process.file=in.lhe --write out.lhe";
const BEAMS: &str = "11 -1 0 0 0 0 0 0 250 250 0 0 9\n-11 -1 0 0 0 0 0 0 -250 250 0 0 9\n";

fn file(weighting: i32, cross_section: &str, events: &[(f64, f64, &str)]) -> String {
    let event = |&(weight, scale, lines): &(f64, f64, &str)| {
        format!(
            "<event trials='2'>\n{} 1 {weight} {scale} -1 -1\n{lines}<rwgt><wgt id='up'>{}</wgt></rwgt></event>\n",
            lines.lines().count(),
            2.0 * weight
        )
    };
    let events: String = events.iter().map(event).collect();
    format!(
        "<LesHouchesEvents>\n<init>\n11 -11 250 250 0 0 0 0 {weighting} 1\n{cross_section} 1 1\n</init>\n{events}</LesHouchesEvents>\n"
    )
}

fn pair(tags: [u32; 2]) -> String {
    format!(
        "{BEAMS}1 1 1 2 {} 0 150.001 0 200 250 0 0 9\n-1 1 1 2 0 {} -150 0 -200 250 0 0 9\n",
        tags[0], tags[1]
    )
}

#[test]
fn weights_and_cross_sections_carry_over() {
    let (folder, pair) = (Folder::new(), pair([0, 0]));
    let weights = [3.0, -1.0, 4.0];
    for (weighting, header, expected) in [
        (-4, "2 0.1", 2.0),
        (-1, "2 0.1", 2.0),
        (-3, "7 0.1", 7.0),
        (-2, "7 0.1", 7.0),
        (3, "1 1", 1.0),
    ] {
        folder.write(
            "in.lhe",
            file(weighting, header, &weights.map(|weight| (weight, 500.0, &*pair))),
        );
        folder.yagi(RUN);
        let results = folder.results("yagi-out");
        assert!(
            (number(&results["cross_section"]["value"]) - expected).abs() < 1e-12,
            "{weighting}"
        );
        assert!((number(&results["sumw"]) - 3.0 * expected).abs() < 1e-12);
        assert!(
            (number(&results["variations"]["up"]["cross_section"]["value"]) - 2.0 * expected).abs()
                < 1e-12
        );

        let mut reader = Reader::new(std::fs::File::open(folder.path("out.lhe")).unwrap()).unwrap();
        assert_eq!(reader.header().weighting, weighting);
        for weight in weights {
            let event = reader.next_event().unwrap().unwrap().event;
            assert_eq!((event.weight, &event.named_weights[..]), (weight, &[2.0 * weight][..]));
        }
    }
}

#[test]
fn resonances_keep_their_momenta_and_start_from_their_phase_space() {
    // W → ud̄ with b beside it, and b̄ with a lepton pair. SCALUP is below the cutoff.
    let tops = format!(
        "{BEAMS}6 2 1 2 501 0 0 0 180 250 173.49 0 9\n-6 2 1 2 0 501 0 0 -180 250 173.49 0 9\n\
         5 1 3 3 501 0 60 0 80 100.115 4.8 0 9\n24 2 3 3 0 0 -60 0 100 149.885 94.157 0 9\n\
         2 1 6 6 0 0 -30 47.078 50 74.942 0 0 9\n-1 1 6 6 0 0 -30 -47.078 50 74.943 0 0 9\n\
         -5 1 4 4 0 501 -60 0 -80 100.115 4.8 0 9\n-24 1 4 4 0 0 60 0 -100 149.885 94.157 0 9\n"
    );
    let folder = Folder::new();
    folder.write("in.lhe", file(4, "1 0", &[(1.0, 0.1, &*tops); 20]));
    assert!(!folder.yagi(RUN).contains("did not radiate"));
    assert!(number(&folder.results("yagi-out")["observables"]["partons"]["mean"]) > 7.0);
    let mut reader = Reader::new(std::fs::File::open(folder.path("out.lhe")).unwrap()).unwrap();
    while let Some(record) = reader.next_event().unwrap() {
        let all = &record.event.particles;
        for index in (0..all.len()).filter(|&index| [6, -6, 24].contains(&all[index].flavour.pdg()))
        {
            let daughters = all.iter().filter(|particle| particle.resonance(all) == Some(index));
            let missing =
                daughters.fold(all[index].momentum, |left, daughter| left - daughter.momentum);
            assert!(missing.spatial_norm() + missing.e.abs() < 1e-9);
        }
    }
    folder.yagi(&format!("{RUN} --set process.start=scalup"));
    assert_eq!(folder.results("yagi-out")["observables"]["partons"]["mean"], 4.0);
}

#[test]
fn what_cannot_be_showered_is_refused_with_its_place() {
    let good = pair([501, 501]);
    let four = format!(
        "{BEAMS}{}",
        "1 1 1 2 0 0 0 0 125 125 0 0 9\n-1 1 1 2 0 0 0 0 -125 125 0 0 9\n".repeat(2)
    );
    let hadronic = good
        .replace("11 -1 0 0 0 0 0 0 250", "2 -1 0 0 7 0 0 0 250")
        .replace("-11 -1 0 0 0 0", "-2 -1 0 0 0 7");
    for (bad, words) in [
        (pair([501, 502]), "junction"),
        (four, "ambiguous"),
        // Found by fuzzing: the new tags overflowed the integers of the file that was written.
        (pair([2_147_483_647; 2]), "colour tag"),
        (good.replace("150.001", "15O"), "`15O`"),
        (good.replace("150.001", "15"), "balance"),
    ] {
        let folder = Folder::new();
        folder.write(
            "in.lhe",
            file(4, "1 0", &[(1.0, 500.0, &good), (1.0, 500.0, &bad), (1.0, 500.0, &good)]),
        );
        folder.refuses(RUN, &["in.lhe: line ", "event 2", words]);
        assert_eq!(folder.results("yagi-out")["complete"], false);
        assert_eq!(events(&folder.read("out.lhe")).len(), 1);
    }
    let folder = Folder::new();
    folder.write("in.lhe", file(4, "1 0", &[(1.0, 500.0, &hadronic)]));
    assert!(
        folder
            .yagi(&format!("{RUN} --set process.final_state_only=true"))
            .contains("no initial-state radiation")
    );
    folder.refuses(&format!("{RUN} --write ./in.lhe"), &["already reads"]);
}

#[test]
fn standard_input_and_shards_give_the_same_results() {
    let folder = Folder::new();
    folder.write("in.lhe", file(3, "5 0.1", &vec![(1.0, 500.0, &*pair([0, 501])); 601]));
    let mut piped = folder.command("run --set process.kind=lhe --set process.file=- --out piped");
    assert!(
        piped
            .stdin(std::fs::File::open(folder.path("in.lhe")).unwrap())
            .output()
            .unwrap()
            .status
            .success()
    );
    for shard in 0..2 {
        folder.yagi(&format!("{RUN} --shard {shard}/2 --out {shard}"));
    }
    folder.yagi("merge 0 1 --out merged");
    assert_eq!(folder.results("merged")["events"], 601);
    assert!(folder.results("merged")["observables"] == folder.results("piped")["observables"]);
}

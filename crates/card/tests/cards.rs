//! Cards from text to values, and back.

use std::collections::BTreeSet;
use std::path::PathBuf;

use card::{Card, CardError, DEFAULT_TEXT, shipped, shipped_names};
use matching::Term;
use shower::{Restart, Settings};

fn card(settings: &str) -> Result<Card, CardError> {
    Card::parse("", &settings.split_whitespace().collect::<Vec<_>>())
}

fn parse(text: &str) -> Card {
    Card::parse(text, &[""; 0]).unwrap()
}

#[test]
fn the_declared_defaults_are_those_of_the_physics_crates() {
    assert_eq!(Card::default().central().settings().unwrap(), Settings::default());
    assert_eq!(parse(DEFAULT_TEXT), Card::default());
}

#[test]
fn the_printed_examples_are_valid() {
    let examples = DEFAULT_TEXT.lines().filter_map(|line| line.strip_prefix("# "));
    for example in examples.filter(|line| line.split(' ').nth(1) == Some("=")) {
        let text = DEFAULT_TEXT
            .replace(&format!("# {example}"), example)
            .replace("# [variations", "[variations");
        let needs =
            if example.starts_with("file") { "process.kind=lhe" } else { "matching.tree=1" };
        Card::parse(&text, &[needs]).expect(example);
    }
}

#[test]
fn a_change_to_the_printed_card_means_what_it_means_in_an_empty_one() {
    let matchings = [
        "matching.tree=0",
        "matching.tree=2",
        "matching.method=unitary",
        "matching.terms=[real-2,virtual]",
        "process.energy=500",
    ];
    for process in ["h-gg", "ee-qq", "pp-z", "pp-h", "lhe"] {
        for shower in ["global", "sector", "nll"] {
            let edited = DEFAULT_TEXT
                .replace("\nkind = \"h-gg\"", &format!("\nkind = \"{process}\""))
                .replace("\nkind = \"global\"", &format!("\nkind = \"{shower}\""));
            for matching in matchings {
                let settings = format!("process.kind={process} shower.kind={shower} {matching}");
                let overrides: Vec<_> = settings.split(' ').collect();
                assert_eq!(Card::parse(DEFAULT_TEXT, &overrides), card(&settings), "{settings}");
                assert_eq!(Card::parse(&edited, &[matching]), card(&settings), "{settings}");
            }
        }
    }
    let protons = Card::parse(DEFAULT_TEXT, &["process.kind=pp-z"]).unwrap();
    assert_eq!(protons.central().process.energy, 13_000.0);
}

#[test]
fn a_stored_card_follows_nothing() {
    let changed = Card::parse(&Card::default().to_string(), &["process.kind=ee-qq"]).unwrap();
    assert_eq!(changed.differences(&Card::default()), ["process.kind = \"ee-qq\""]);
}

#[test]
fn defaults_follow_other_keys_unless_they_are_stated() {
    let followed = card("process.kind=EE-qq matching.terms=[real-2,virtual]").unwrap();
    let (values, matching) = (followed.central(), &followed.central().matching);
    assert_eq!((values.process.energy, matching.cut), (91.1876, 91.1876 / 10.0));
    assert_eq!((values.shower.split_flavours, values.shower.restart), (5, Restart::Markov));
    assert_eq!((matching.tree, matching.r#loop), (2, true));
    assert_eq!(matching.terms, [Term::Virtual, Term::Real(2)]);

    let stated = card("process.energy=120 variations.z.process.kind=ee-qq").unwrap();
    assert_eq!(stated.changes("z"), ["process.kind = \"ee-qq\"", "shower.split_flavours = 5"]);
}

#[test]
fn a_card_is_read_back_from_its_own_text() {
    let settings = [
        "process.kind=lhe process.file=a.lhe process.max_bad_events=1e3",
        "process.kind=lhe process.file=[b.lhe,a.lhe] variations.v.process.start=scalup",
        "matching.tree=3 matching.loop=true analysis.observables=[jet_rates,partons]",
    ];
    for settings in settings {
        let card = card(settings).unwrap().with_bands(false, |_| true).unwrap();
        assert_eq!(parse(&card.to_string()), card);
    }
}

#[test]
fn files_keep_their_order_and_one_needs_no_list() {
    let files = |value: &str| card(&format!("process.kind=lhe process.file={value}"));
    let expected = ["b.lhe", "a.lhe"].map(PathBuf::from);
    assert_eq!(files("[b.lhe,a.lhe]").unwrap().central().process.file, expected);
    assert_eq!(files("[a.lhe]").unwrap().to_string(), files("a.lhe").unwrap().to_string());
    for wrong in ["[]", "''", "[a.lhe,3]", "[['a.lhe']]"] {
        assert!(
            files(wrong).unwrap_err().to_string().starts_with("process.file: must be the name")
        );
    }
}

#[test]
fn messages_follow_from_the_declaration() {
    for (settings, message) in [
        ("matching.loop=2", "matching.loop: must be true or false, not 2"),
        ("matching.tree=-1", "matching.tree: must be a whole number from 0 to 3, not -1"),
        ("coupling.max=11", "coupling.max: must be a number from 1e-12 to 10.0, not 11"),
        ("cutoff.variable=kt", "cutoff.variable: must be one of pt, mass, not \"kt\""),
        ("process.flavours=[1,2,1.0]", "process.flavours: lists 1 twice"),
        ("antenna.gg=1", "antenna.gg: must be a table of keys, not 1"),
        (
            "antenna.qq.c22=1",
            "unknown key `antenna.qq.c22`: the nearest valid key is `antenna.qq.c20`",
        ),
        ("variations.v.process.max_bad_events=1", "variations.v.process.max_bad_events: is shared"),
    ] {
        let error = card(settings).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_card_stored_before_a_key_existed_is_stored_alike_and_merges_with_a_later_one() {
    let mut table = Card::default().to_table();
    table["process"].as_table_mut().unwrap().remove("max_bad_events").unwrap();
    let mut stored = Card::from_stored(table.clone()).unwrap();
    assert_eq!((stored.to_table(), &stored), (table, &Card::default()));

    let later = card("process.max_bad_events=3").unwrap();
    stored.merge(&later).unwrap();
    assert_eq!(stored.to_table(), later.to_table());
}

#[test]
fn merging_takes_a_key_from_the_terms_that_depend_on_it() {
    let (mut born, increment) = (Card::default(), "matching.terms=[real-1] matching.factor=2");
    born.merge(&card(increment).unwrap()).unwrap();
    assert_eq!(born, card("matching.tree=1 matching.factor=2").unwrap());
    let error = born.merge(&card("matching.tree=1").unwrap()).unwrap_err().to_string();
    assert_eq!(error, "the cards differ in matching.factor: it is 2.0 in one and 1.0 in another");
}

#[test]
fn every_file_in_the_folder_is_shipped() {
    let mut unseen: BTreeSet<_> = shipped_names().filter(|&name| name != "default").collect();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cards")).unwrap() {
        let path = entry.unwrap().path();
        let file = path.file_name().unwrap().to_str().unwrap();
        let name = file.trim_end_matches(".toml");
        assert!(unseen.remove(name), "{name}");
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!([shipped(name), shipped(file)], [Ok(&text[..]), Ok(&text[..])]);
    }
    assert!(unseen.is_empty());
    assert_eq!(shipped("ee-four-jets.cmnd").unwrap(), shipped("pythia.cmnd").unwrap());
    assert!(shipped("lhe.cmnd").unwrap_err().to_string().contains("lep, lep.cmnd"));
}

#[test]
fn a_no_break_space_from_a_web_page_is_made_visible() {
    let error = Card::parse("\u{a0}cutoff.q = 2", &[""; 0]).unwrap_err().to_string();
    assert!(error.ends_with("`<no-break space>cutoff.q = 2`"), "{error}");
}

#[test]
fn the_choice_for_coloured_resonances_reaches_the_shower_and_is_no_weight() {
    let card = card("variations.v.shower.coloured_resonances=decays").unwrap();
    let variation = &card.variations()[0];
    let chosen = variation.values.settings().unwrap().coloured_resonances;
    assert_eq!((chosen, variation.separate), (shower::ColouredResonances::Decays, true));
}

//! Cards and runs with the NLL shower.

use std::f64::consts::PI;

use generator::{Card, Control, Method, Options, Prediction, Results, Run};
use observables::Observable;

fn card(keys: &str) -> Result<Card, generator::CardError> {
    Card::parse("shower.kind = 'nll'", &keys.split_whitespace().collect::<Vec<_>>())
}

fn run(card: &Card, events: u64) -> Results {
    let mut options = Options::default();
    options.events = Some(events);
    Run::new(card, &options).unwrap().execute(&Control::default()).unwrap().results
}

#[test]
fn the_defaults_follow_the_shower_and_what_spoils_it_gets_a_warning() {
    let stated = "coupling.loops=2 coupling.cmw=true coupling.factor=0.5 shower.split_flavours=5";
    assert_eq!(card("").unwrap(), card(stated).unwrap());
    let warnings = |keys| run(&card(keys).unwrap(), 10).warnings();
    for keys in
        ["", "coupling.freeze=0.5 coupling.max=1", "shower.split_flavours=4 masses.bottom=5"]
    {
        assert_eq!(warnings(keys), [""; 0]);
    }
    for (keys, named) in [
        ("coupling.loops=1", "coupling.loops"),
        ("coupling.cmw=false", "coupling.cmw"),
        ("coupling.scale=antenna-mass", "coupling.scale"),
        ("coupling.factor=1", "coupling.factor"),
        ("coupling.freeze=3", "coupling.freeze"),
        ("coupling.max=0.2", "coupling.max"),
        ("shower.split_flavours=0", "shower.split_flavours"),
        ("masses.bottom=4.8", "too many"),
    ] {
        assert!(matches!(&warnings(keys)[..], [only] if only.contains(named)), "{keys}");
    }
}

#[test]
fn what_does_not_go_with_it_is_refused_by_its_key() {
    for keys in [
        "shower.ordering=mass",
        "shower.recoil=antenna",
        "shower.restart=markov",
        "shower.method=table",
        "cutoff.variable=mass",
        "antenna.qg.c00=1",
        "variations.hard.antenna.gg.c00=10",
        "matching.tree=2",
        "matching.method=additive matching.tree=1",
    ] {
        let error = card(keys).unwrap_err().to_string();
        let key = keys.trim_start_matches("variations.hard.").split(['=']).next().unwrap();
        assert!(error.contains(key.trim_end_matches(".c00")) && error.contains("NLL"), "{error}");
    }
}

#[test]
fn the_loop_gives_the_next_to_leading_order_total() {
    let total = |keys: &str| run(&card(keys).unwrap(), 100).central().cross_section().value;
    for (process, coefficient) in [("ee-qq", 1.0), ("h-gg", 95.0 / 4.0 - 35.0 / 6.0)] {
        let born = format!("process.kind={process} process.energy=91.188 matching.tree=1");
        let ratio = total(&format!("{born} matching.loop=true")) / total(&born);
        assert!((ratio - 1.0 - coefficient * 0.118 / PI).abs() < 1e-9, "{process}: {ratio}");
    }
}

#[test]
fn the_scale_band_is_of_weights_and_narrower_than_the_global_showers() {
    let width = |keys: &str| {
        let common = "process.kind=ee-qq cutoff.q=4 coupling.loops=2 coupling.cmw=true";
        let card = card(&format!("{common} analysis.observables=[partons] {keys}")).unwrap();
        let results = run(&card.with_bands().unwrap(), 20_000);
        let mean =
            |of: &Prediction| of.histogram(Observable::Partons).unwrap().mean().unwrap().value;
        let [up, down] = ["scale-up", "scale-down"].map(|name| results.variation(name).unwrap());
        (mean(down) - mean(up), [up.method(), down.method()])
    };
    let ((nll, methods), (global, _)) = (width(""), width("shower.kind=global"));
    assert_eq!(methods, [Method::Weights; 2]);
    assert!(nll > 0.0 && nll < 0.5 * global, "{nll} and {global}");
}

#[test]
fn protons_take_it_with_both_scales_as_weights() {
    for process in ["pp-z", "pp-w", "pp-h"] {
        let card =
            card(&format!("process.kind={process} pdf.set=mstw2008lo cutoff.q=6 matching.tree=1"))
                .unwrap();
        let results = run(&card.with_bands().unwrap(), 200);
        assert_eq!(results.warnings(), [""; 0]);
        for name in ["scale-up", "scale-down", "factorisation-up", "factorisation-down"] {
            assert_eq!(
                results.variation(name).unwrap().method(),
                Method::Weights,
                "{process}: {name}"
            );
        }
    }
    for key in ["shower.initial_recoil=local", "antenna.ii.c00=1", "antenna.if.c00=1"] {
        let error = card(&format!("process.kind=pp-z {key}")).unwrap_err().to_string();
        assert!(error.contains(&key[..10]) && error.contains("NLL"), "{error}");
    }
    let fewer = card("process.kind=pp-z shower.initial_flavours=3").unwrap();
    assert!(fewer.central().accuracy_warnings().concat().contains("shower.initial_flavours"));
}

#[test]
fn spin_correlations_are_on_unless_the_card_says_otherwise() {
    let is_on = |keys| card(keys).unwrap().central().settings().unwrap().spin_correlations;
    assert!(is_on("") && !is_on("shower.spin_correlations=false"));

    let mut earlier = card::Card::parse("shower.kind = 'nll'", &[""; 0]).unwrap().to_table();
    earlier["shower"].as_table_mut().unwrap().remove("spin_correlations").unwrap();
    assert!(!card::Card::from_stored(earlier).unwrap().central().shower.spin_correlations);
}

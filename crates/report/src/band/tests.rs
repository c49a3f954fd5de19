//! The errors and verdicts against what many seeds really do.

use generator::{Card, Control, Options, Run};
use observables::Estimate;

use super::*;

const THRUST: Observable = Observable::OneMinusThrust;

/// The central card with events of its own. They are other events, since the weight `w` raises the
/// bound of the central trials.
const REDRAWN: &str = "variations.v.separate=true variations.w.antenna.gg.c00=10";

/// A short shower, with the variation `v`.
fn run(settings: &str, events: u64, seed: u64) -> Results {
    run_shard(settings, events, seed, "0/1")
}

fn run_shard(settings: &str, events: u64, seed: u64, shard: &str) -> Results {
    let settings: Vec<_> = settings.split_whitespace().collect();
    let card = Card::parse("cutoff.q = 8", &settings).unwrap();
    let mut options = Options::default();
    (options.events, options.seed, options.threads) = (Some(events), seed, Some(1));
    options.shard = shard.parse().unwrap();
    Run::new(&card, &options).unwrap().execute(&Control::default()).unwrap().results
}

/// The results as an earlier release would have stored them.
fn without_correlation(results: &Results) -> Results {
    Results::from_json(&results.to_json().replace("\"products\"", "\"unknown\"")).unwrap()
}

fn shifts(results: &Results, quantity: Quantity) -> Vec<Estimate> {
    quantity.shifts(results, &results.variations()[0])
}

#[test]
fn the_same_physics_from_other_events_is_noise() {
    const SEEDS: u64 = 200;
    let (mut alarms, mut pulls) = (0, Vec::new());
    for seed in 1..=SEEDS {
        let results = run(REDRAWN, 1000, seed);
        let band = Band::new(&results, true);
        let moved = shifts(&results, Quantity::Shape(THRUST));
        assert!(moved.iter().filter(|shift| shift.value != 0.0).count() > 5);
        let mut varied = Quantity::all(true).flat_map(|quantity| band.varied(quantity));
        let is_coloured = varied.any(|its| its.variation == 0 && its.is_real);
        assert!(band.verdicts[0].is_real() || !is_coloured);
        alarms += u32::from(band.verdicts[0].is_real());
        for (observable, histogram) in results.central().histograms() {
            let (quantity, variation) = (Quantity::Shape(observable), &results.variations()[0]);
            let varied = variation.histogram(observable).unwrap().bins();
            let entries = histogram.bins().iter().zip(varied).map(|(a, b)| a.sumw() + b.sumw());
            let deviations = Deviations::new(&results, variation, quantity).points;
            let full = entries.zip(deviations).filter(|(entries, _)| *entries > 100.0);
            pulls.extend(full.filter_map(|(_, deviations)| deviations));
        }
    }
    let width = (pulls.iter().map(|pull| pull * pull).sum::<f64>() / pulls.len() as f64).sqrt();
    let beyond = pulls.iter().filter(|&&pull| pull > THRESHOLD).count() as f64 / pulls.len() as f64;
    println!("{alarms} alarms; {} pulls of width {width}, {beyond} beyond 3σ", pulls.len());
    // At 1%, 200 runs have more than 6 alarms once in 200 times.
    assert!(alarms <= 6);
    assert!((width - 1.0).abs() < 0.04);
    assert!((0.001..0.005).contains(&beyond), "a Gaussian has 0.0027");
}

#[test]
fn the_same_events_have_no_shift() {
    for settings in ["variations.v.separate=true", "variations.v.coupling.factor=0.5"] {
        let results = run(settings, 500, 1);
        assert_eq!(Band::new(&results, true).verdicts[0].brief(), "none");
    }
}

#[test]
fn own_events_share_the_hard_collision() {
    let results = run("process.kind=pp-z variations.v.cutoff.q=12", 500, 1);
    let error = |results: &Results| {
        results.mean_shift(&results.variations()[0], Observable::BosonRapidity).unwrap().error
    };
    // Only recoil moves the boson's rapidity.
    assert!(error(&results) < 0.1 * error(&without_correlation(&results)));
}

#[test]
fn a_real_shift_is_coloured_at_its_full_size() {
    for (seed, separate) in (1..=10).zip([true, false].into_iter().cycle()) {
        let varied = format!("variations.v.coupling.alpha_s=0.1 variations.v.separate={separate}");
        let results = run(&varied, 10_000, seed);
        let band = Band::new(&results, true);
        assert!(band.verdicts[0].is_real() && crate::summary(&results).contains(" real, "));
        // A weaker coupling leaves more events in the first bin.
        let curve = distribution("", &results, THRUST).unwrap();
        let varied = Quantity::Shape(THRUST).points(&results.variations()[0]).unwrap();
        assert_eq!(curve.real_band[0], [curve.points[0].value, varied[0].value]);
        assert_eq!(band.dominant(Quantity::Shape(THRUST))[0], (curve.points[0].edges, 0));
    }
}

#[test]
fn weights_resolve_a_shift_far_below_the_error_bars() {
    let results = run("variations.v.coupling.alpha_s=0.1181", 5000, 1);
    assert!(Band::new(&results, true).verdicts[0].is_real());

    let stored = without_correlation(&results);
    assert!(!Band::new(&stored, true).verdicts[0].is_real());
    assert!(crate::summary(&stored).contains("overstated"));
    assert!(!crate::summary(&results).contains("overstated"));
}

#[test]
fn a_few_events_prove_nothing() {
    for (events, seed) in (1..=6).flat_map(|events| (1..=10).map(move |seed| (events, seed))) {
        let results = run(REDRAWN, events, seed);
        assert!(!Band::new(&results, true).verdicts[0].is_real(), "{events} events, seed {seed}");
    }
}

/// The scatter of some shifts from run to run, over the error that they claim.
fn scatter_over_error(runs: &[Results], shifts: impl Fn(&Results) -> Vec<Estimate>) -> f64 {
    let (all, count) = (runs.iter().map(shifts).collect::<Vec<_>>(), runs.len() as f64);
    let (mut scatter, mut claimed) = (0.0, 0.0);
    for bin in 0..all[0].len() {
        let mean = all.iter().map(|run| run[bin].value).sum::<f64>() / count;
        scatter +=
            all.iter().map(|run| (run[bin].value - mean).powi(2)).sum::<f64>() / (count - 1.0);
        claimed += all.iter().map(|run| run[bin].error.powi(2)).sum::<f64>() / count;
    }
    (scatter / claimed).sqrt()
}

#[test]
fn errors_are_the_scatter_between_seeds() {
    for settings in ["variations.v.coupling.factor=1", "variations.v.shower.recoil=antenna"] {
        let settings = format!("{settings} analysis.observables=[one_minus_thrust,jet_rates]");
        let runs: Vec<_> = (1..=100).map(|seed| run(&settings, 300, seed)).collect();
        let of = |quantity| scatter_over_error(&runs, |run| shifts(run, quantity));
        let mean = |run: &Results| Vec::from_iter(run.mean_shift(&run.variations()[0], THRUST));
        let ratios = [
            of(Quantity::Shape(THRUST)),
            of(Quantity::Density(THRUST)),
            of(Quantity::JetRate(3)),
            scatter_over_error(&runs, mean),
        ];
        let uncorrelated: Vec<_> = runs.iter().map(without_correlation).collect();
        let naive = scatter_over_error(&uncorrelated, mean);
        println!("{settings}: {ratios:.2?}, and {naive:.2} without the correlation");
        // 100 runs measure one scatter to 7%.
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.25));
        assert!(naive < 0.75);
    }
}

#[test]
fn stored_and_merged_shards_have_the_errors_of_the_single_run() {
    let settings = "variations.v.shower.recoil=antenna";
    let stored = |shard| Results::from_json(&run_shard(settings, 900, 1, shard).to_json()).unwrap();
    let [first, second] = ["0/2", "1/2"].map(stored);
    let whole = run(settings, 900, 1);
    let merged = Results::merge([first.clone(), second.clone()]).unwrap();
    for quantity in Quantity::all(true) {
        for (a, b) in shifts(&whole, quantity).into_iter().zip(shifts(&merged, quantity)) {
            assert!(a.value == b.value && (a.error - b.error).abs() < 1e-9);
        }
    }
    let mixed = Results::merge([without_correlation(&first), second]).unwrap();
    let knows = |results: &Results| results.knows_correlation(&results.variations()[0]);
    assert!(knows(&merged) && !knows(&mixed));
}

#[test]
fn negative_terms_keep_the_correlation_at_their_own_scale() {
    let part = |terms: &str, events| {
        let card = "antenna.gg.c00=10 matching.tree=1 variations.v.separate=false";
        run(&format!("{card} matching.terms=[{terms}]"), events, 1)
    };
    let sum = Results::merge([part("born", 900), part("real-1", 200)]).unwrap();
    let central = Quantity::Shape(THRUST).points(sum.central()).unwrap();
    // The variation is the central prediction, so the covariance must cancel both variances.
    for (point, shift) in central.iter().zip(shifts(&sum, Quantity::Shape(THRUST))) {
        assert!(shift.error <= 1e-4 * point.errors[0] * (point.edges[1] - point.edges[0]));
    }
}

#[test]
fn damaged_products_are_refused() {
    let text = run("variations.v.separate=true", 10, 1).to_json();
    let damaged = text.replace("\"moments\":[", "\"moments\":[[0,0,0,0],");
    assert!(Results::from_json(&damaged).unwrap_err().to_string().contains("do not fit"));
}

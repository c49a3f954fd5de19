//! The few numbers that describe a run.

use generator::{Method, Prediction, Results};
use observables::{Estimate, Observable};

/// How many variations the text lists. A file can bring hundreds.
const VARIATIONS_SHOWN: usize = 20;

/// A value to two digits of its error, or to seven of its own.
pub(crate) fn with_error(Estimate { value, error }: Estimate) -> String {
    let resolution = if error > 0.0 { error.max(1e-9 * value.abs()) } else { 1e-5 * value.abs() };
    if resolution == 0.0 {
        return "0".into();
    }
    let decimals = (1.0 - resolution.log10().floor()).clamp(0.0, 30.0) as usize;
    if error > 0.0 {
        format!("{value:.decimals$} ± {error:.decimals$}")
    } else {
        format!("{value:.decimals$}")
    }
}

pub(crate) fn method(prediction: &Prediction) -> &'static str {
    match prediction.method() {
        Method::Separate => "own events",
        Method::Input => "from the file",
        _ => "weights",
    }
}

pub(crate) fn effective(prediction: &Prediction) -> String {
    let weights = prediction.weights();
    format!(
        "{:.0} ({:.1}%)",
        weights.effective_entries(),
        100.0 * weights.effective_entries() / weights.entries().max(1) as f64
    )
}

/// What each number is, and its value.
pub(crate) fn facts(results: &Results) -> Vec<(String, String)> {
    let central = results.central();
    let mut facts = vec![
        ("events".into(), central.weights().entries().to_string()),
        (
            "cross section".into(),
            format!("{} {}", with_error(central.cross_section()), results.unit()),
        ),
    ];
    if central.terms().len() > 1 || !crate::curves::has_born(results) {
        let terms = central.terms().iter();
        facts.extend(terms.map(|term| {
            (
                format!("  {}", term.term),
                format!("{} from {} events", with_error(term.integral), term.events),
            )
        }));
    }
    facts.push(("negative weights".into(), format!("{:.2}%", 100.0 * central.negative_fraction())));
    facts.push(("effective sample size".into(), effective(central)));
    for observable in [Observable::Partons, Observable::OneMinusThrust, Observable::BosonPt] {
        let mean = central
            .histogram(observable)
            .and_then(observables::Histogram::mean)
            .filter(|_| crate::curves::has_born(results));
        facts.extend(mean.map(|mean| (format!("mean {}", observable.label()), with_error(mean))));
    }
    facts
}

/// A short text about some results, without their warnings.
pub fn summary(results: &Results) -> String {
    let mut lines: Vec<String> =
        facts(results).iter().map(|(what, value)| format!("{what:<24}{value}")).collect();
    let variations = results.variations();
    if !variations.is_empty() {
        lines.push(format!(
            "\n{:<24}{:<15}{:<26}effective sample size",
            "variation", "from", "cross section"
        ));
    }
    lines.extend(variations.iter().take(VARIATIONS_SHOWN).map(|variation| {
        format!(
            "{:<23} {:<15}{:<25} {}",
            variation.name(),
            method(variation),
            with_error(variation.cross_section()),
            effective(variation)
        )
    }));
    if variations.len() > VARIATIONS_SHOWN {
        lines.push(format!("and {} more", variations.len() - VARIATIONS_SHOWN));
    }
    lines.join("\n")
}

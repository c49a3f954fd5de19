//! The few numbers that describe a run.

use generator::{Method, Prediction, Results};
use observables::{Estimate, Observable};

use crate::band::is_in_band;
use crate::quantity::has_born;
use crate::verdict::{FALSE_ALARMS, Verdict};

/// Of the table of variations: the name, the [numbers](variation_numbers), and the verdict.
pub(crate) const COLUMNS: [&str; 5] =
    ["variation", "from", "cross section", "effective sample size", "shift in the plots"];
/// How many variations the text lists. A file can bring hundreds.
const VARIATIONS_SHOWN: usize = 20;
/// One long name does not widen every line beyond this.
const WIDEST_COLUMN: usize = 32;

/// A value to two digits of its error, or to seven of its own.
fn with_error(Estimate { value, error }: Estimate) -> String {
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

pub(crate) fn cross_section(results: &Results) -> String {
    format!("{} {}", with_error(results.central().cross_section()), results.unit())
}

fn effective(prediction: &Prediction) -> String {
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
        ("cross section".into(), cross_section(results)),
    ];
    if central.terms().len() > 1 || !has_born(results) {
        let terms = central.terms().iter();
        facts.extend(terms.map(|term| {
            (
                format!("  {}", term.term),
                format!("{} from {} events", with_error(term.integral), term.events),
            )
        }));
    }
    facts.extend(central.multiplicities().iter().map(|its| {
        let share = 100.0 * its.cross_section.value / central.cross_section().value;
        let (events, vetoed) = (its.events, its.vetoed);
        (
            format!(
                "  {} extra parton{}",
                its.extra_partons,
                if its.extra_partons == 1 { "" } else { "s" }
            ),
            format!(
                "{} ({share:.1}%) from {events} events, {vetoed} of them vetoed",
                with_error(its.cross_section)
            ),
        )
    }));
    facts.push(("negative weights".into(), format!("{:.2}%", 100.0 * central.negative_fraction())));
    facts.push(("effective sample size".into(), effective(central)));
    for observable in [Observable::Partons, Observable::OneMinusThrust, Observable::BosonPt] {
        let mean = central
            .histogram(observable)
            .and_then(observables::Histogram::mean)
            .filter(|_| has_born(results));
        facts.extend(mean.map(|mean| (format!("mean {}", observable.label()), with_error(mean))));
    }
    facts
}

pub(crate) fn variation_numbers(variation: &Prediction) -> [String; 3] {
    let method = match variation.method() {
        Method::Separate => "own events",
        Method::Input => "from the file",
        _ => "weights",
    };
    [method.into(), with_error(variation.cross_section()), effective(variation)]
}

/// How to read the verdicts.
pub(crate) fn variation_notes(results: &Results) -> Vec<String> {
    let central = results.central();
    if central.histograms().next().is_none() && central.jet_rates().is_none() {
        return Vec::new();
    }
    let mut notes = vec![
        format!(
            "A shift is real if noise gives one as large, in any bin or mean, in under {}% of runs.",
            100.0 * FALSE_ALARMS
        ),
        "One within noise may still show with more events.".into(),
    ];
    if results.variations().iter().any(|variation| !is_in_band(results, variation)) {
        notes.push("The files' own weights stay out of the band, since a merging replaces the scales that they vary.".into());
    }
    if !results.variations().iter().all(|variation| results.knows_correlation(variation)) {
        notes.push(
            "These results lack the correlation with the central events, so the noise is overstated."
                .into(),
        );
    }
    notes
}

/// A short text about some results, without their warnings.
pub fn summary(results: &Results) -> String {
    let mut lines = vec![printable(&results.description())];
    lines.extend(facts(results).iter().map(|(what, value)| format!("{what:<23} {value}")));
    if !results.variations().is_empty() {
        lines.push(String::new());
        lines.extend(variation_lines(results));
    }
    lines.join("\n")
}

fn variation_lines(results: &Results) -> Vec<String> {
    let verdict = |variation| Verdict::new(results, variation, has_born(results));
    let (shown, others) =
        results.variations().split_at(results.variations().len().min(VARIATIONS_SHOWN));
    let mut rows = vec![COLUMNS.map(String::from)];
    rows.extend(shown.iter().map(|variation| {
        let [method, cross_section, effective] = variation_numbers(variation);
        [printable(variation.name()), method, cross_section, effective, verdict(variation).brief()]
    }));
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN)
    };
    let line = |row: &[String; 5]| {
        let padded = |(column, text)| format!("{text:<0$}", width(column));
        row.iter().enumerate().map(padded).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    if !others.is_empty() {
        let real = others.iter().filter(|variation| verdict(variation).is_real()).count();
        lines.push(format!("and {} more, {real} of them with a real shift", others.len()));
    }
    lines.extend(variation_notes(results));
    lines
}

/// A user's text, which cannot break a line or steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

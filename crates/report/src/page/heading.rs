//! The top of the page: a line for each run, and the warnings.

use formats::escape_xml as escape;
use generator::Results;

use super::html::{element, swatch};
use crate::data::Data;
use crate::summary::cross_section;

/// More than these would push the plots off the screen, so they are folded under their number.
const WARNINGS_SHOWN: usize = 3;
/// The most keys that a line names. The tables have them all.
const KEYS_SHOWN: usize = 2;

pub(super) fn heading(runs: &[(&str, &Results)], data: &[Data]) -> String {
    let lines = (0..runs.len()).map(|place| line(runs, place));
    let data = data.iter().map(|data| element("p", &format!("● {}", escape(&data.label))));
    lines.chain(data).chain([warnings(runs)]).collect()
}

fn line(runs: &[(&str, &Results)], place: usize) -> String {
    let ((label, results), first) = (runs[place], runs[0].1);
    let what = if place > 0 && results.description() == first.description() {
        likewise(&results.card().differences(first.card()))
    } else {
        results.description()
    };
    let name = match label {
        "" if runs.len() == 1 => String::new(),
        "" => swatch(place),
        label => format!("{}<b><bdi>{}</bdi>:</b> ", swatch(place), escape(label)),
    };
    let events = results.central().weights().entries();
    let line = format!(
        "{name}<bdi>{}</bdi> · <span>{} event{}</span> · <b class=\"whole\">σ = {}</b>",
        escape(&what),
        grouped(events),
        if events == 1 { "" } else { "s" },
        cross_section(results),
    );
    element(if runs.len() == 1 { "h1" } else { "p" }, &line)
}

/// A run of the first one's process, which differs from it in these keys.
fn likewise(keys: &[String]) -> String {
    match keys.len() {
        0 => "the same settings".into(),
        1..=KEYS_SHOWN => keys.join(", "),
        all => format!("{} and {} more", keys[..KEYS_SHOWN].join(", "), all - KEYS_SHOWN),
    }
}

/// A count with commas between its thousands.
fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// Each warning once, after the colours of the runs that have it.
fn warnings(runs: &[(&str, &Results)]) -> String {
    let mut all: Vec<(String, String)> = Vec::new();
    for (place, (_, results)) in runs.iter().enumerate() {
        let mark = if runs.len() > 1 { swatch(place) } else { String::new() };
        for warning in results.warnings() {
            match all.iter_mut().find(|(its, _)| *its == warning) {
                Some((_, marks)) => *marks += &mark,
                None => all.push((warning, mark.clone())),
            }
        }
    }
    let shown = |(warning, marks): &(String, String)| {
        element("p class=\"warning\"", &format!("{marks}<b>Warning:</b> {}", escape(warning)))
    };
    if all.len() <= WARNINGS_SHOWN {
        return all.iter().map(shown).collect();
    }
    let (open, folded) = all.split_at(WARNINGS_SHOWN - 1);
    let count =
        element("summary class=\"warning\"", &format!("<b>{} more warnings</b>", folded.len()));
    let folded = element("details", &(count + &folded.iter().map(shown).collect::<String>()));
    open.iter().map(shown).chain([folded]).collect()
}

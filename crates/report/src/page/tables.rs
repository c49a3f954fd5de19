//! Under the plots: each run's numbers, its variations and its card.

use formats::escape_xml as escape;
use generator::Card;

use super::html::{element, named};
use crate::band::Band;
use crate::summary::{COLUMNS, facts, variation_notes, variation_numbers};

pub(super) fn tables(runs: &[(&str, Band)]) -> String {
    (0..runs.len()).map(|place| section(runs, place)).collect()
}

fn section(runs: &[(&str, Band)], place: usize) -> String {
    let (label, band) = &runs[place];
    let (results, default) = (band.results, Card::default());
    let (base, what) = match place {
        0 => (&default, "card, unlike the default"),
        _ => (runs[0].1.results.card(), "card, unlike the first"),
    };
    let mut facts = facts(results);
    let mut keys = results.card().differences(base);
    keys.retain(|key| !key.starts_with("analysis."));
    facts.push((what.into(), keys.join("\n")));
    let facts: String = (facts.iter().filter(|(_, value)| !value.is_empty()))
        .map(|(what, value)| {
            element("tr", &(element("th", &escape(what)) + &element("td", &escape(value))))
        })
        .collect();
    let card = [
        element("summary", &format!("Whole card, seed {}", results.seed())),
        element("pre", &escape(&results.card().to_string())),
    ];
    let parts = [
        element("h2", &if label.is_empty() { "The run".into() } else { named(place, label) }),
        element("table", &facts),
        variations(band, runs.len()),
        element("details", &card.concat()),
    ];
    element("section", &parts.concat())
}

/// Their colours follow those of the `runs`.
fn variations(band: &Band, runs: usize) -> String {
    let results = band.results;
    if results.variations().is_empty() {
        return String::new();
    }
    let columns = || COLUMNS.into_iter().chain(["changes"]);
    let mut rows = element("tr", &columns().map(|name| element("th", name)).collect::<String>());
    for (place, (variation, verdict)) in results.variations().iter().zip(&band.verdicts).enumerate()
    {
        let changes = results.card().changes(variation.name()).join(", ");
        let texts = variation_numbers(variation).into_iter().chain([verdict.located(), changes]);
        let cells =
            [named(runs + place, variation.name())].into_iter().chain(texts.map(|it| escape(&it)));
        // On a narrow screen each cell is a line, which starts with its column's name.
        let cell =
            |(column, html): (&str, String)| element(&format!("td title=\"{column}\""), &html);
        rows += &element("tr", &columns().zip(cells).map(cell).collect::<String>());
    }
    element("table class=\"variations\"", &rows)
        + &element("p class=\"note\"", &escape(&variation_notes(results).join(" ")))
}

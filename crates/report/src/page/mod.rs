//! The HTML page: what was run, then the plots, then the tables.

mod figures;
mod heading;
mod html;
mod tables;

use formats::escape_xml as escape;
use generator::Results;

use crate::band::Band;
use crate::data::Data;
use crate::quantity::has_born;
use figures::Figures;

/// One or more runs, and perhaps measured points, on one page.
pub struct Report<'a> {
    runs: Vec<(&'a str, &'a Results)>,
    data: Vec<Data>,
}

impl<'a> Report<'a> {
    /// The report on these labelled runs. Ratios are to the first, and a label may be empty.
    pub fn new(runs: impl IntoIterator<Item = (&'a str, &'a Results)>) -> Self {
        Self { runs: runs.into_iter().collect(), data: Vec::new() }
    }

    /// This report with measured points, which are taken to be normalised to unit area.
    pub fn with_data(mut self, data: Data) -> Self {
        self.data.push(data);
        self
    }

    /// The page.
    pub fn to_html(&self) -> String {
        let is_normalised = self.runs.iter().all(|(_, results)| has_born(results));
        let judged = |&(label, results)| (label, Band::new(results, is_normalised));
        let runs: Vec<_> = self.runs.iter().map(judged).collect();
        let title = self.runs.first().map_or("report".into(), |(_, first)| first.description());
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>Yagi: {}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
             <header>\n{}</header>\n<main>\n{}{}</main>\n</body>\n</html>\n",
            escape(&title),
            include_str!("style.css"),
            heading::heading(&self.runs, &self.data),
            Figures { runs: &runs, data: &self.data, is_normalised }.to_html(),
            tables::tables(&runs),
        )
    }
}

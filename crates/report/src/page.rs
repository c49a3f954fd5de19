//! The HTML page.

use formats::escape_xml as escape;
use generator::Results;
use observables::{JetRates, Observable};

use crate::curves::{self, Source};
use crate::plot::colour;
use crate::summary::{effective, facts, method, with_error};
use crate::{Axis, Curve, Data, Plot, Style};

/// A histogram whose filled bins span more than this is drawn on a logarithmic axis.
const LINEAR_SPAN: f64 = 30.0;

/// One or more runs, and perhaps measured points, on one page.
pub struct Report<'a> {
    runs: Vec<(&'a str, &'a Results)>,
    data: Vec<Data>,
}

impl<'a> Report<'a> {
    /// The report on these labelled runs. Ratios are to the first.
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
        let runs: String = (0..self.runs.len()).map(|place| self.describe(place)).collect();
        let data: String =
            self.data.iter().map(|data| ["<p>● ", &escape(&data.label), "</p>"].concat()).collect();
        let histograms = Observable::every().filter_map(|observable| self.histogram(observable));
        let plots: String = histograms
            .chain(JetRates::JETS.into_iter().filter_map(|jets| self.jet_rate(jets)))
            .collect();
        let has_bands = self.runs.iter().any(|(_, results)| !results.variations().is_empty());
        let bands = if has_bands {
            " Bands are the envelope of the variations, and the strip under a ratio shows which of them moves each bin most."
        } else {
            ""
        };
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>Yagi report</title>\n\
             <style>\n{}</style>\n</head>\n<body>\n<h1>Yagi report</h1>\n<div class=\"runs\">\n{runs}</div>\n{data}\n\
             <p>Error bars are statistical.{bands}</p>\n<div class=\"plots\">\n{plots}</div>\n</body>\n</html>\n",
            include_str!("style.css")
        )
    }

    fn describe(&self, place: usize) -> String {
        let (label, results) = self.runs[place];
        let row = |tag: &str, cells: &[String]| {
            [
                "<tr>",
                &cells
                    .iter()
                    .map(|cell| ["<", tag, ">", cell, "</", tag, ">"].concat())
                    .collect::<String>(),
                "</tr>\n",
            ]
            .concat()
        };
        let mut facts = facts(results);
        let default = generator::Card::default();
        let (base, what) = if place == 0 {
            (&default, "card, unlike the default")
        } else {
            (self.runs[0].1.card(), "card, unlike the first")
        };
        facts.push((what.into(), results.card().differences(base).join("\n")));
        let facts: String = facts
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(what, value)| row("td", &[escape(what), escape(value)]))
            .collect();
        let warnings: String = results
            .warnings()
            .iter()
            .map(|warning| ["<p class=\"warning\">", &escape(warning), "</p>\n"].concat())
            .collect();

        let mut variations = String::new();
        for (place, variation) in results.variations().iter().enumerate() {
            if place == 0 {
                variations = row(
                    "th",
                    &["variation", "from", "cross section", "effective sample size", "changes"]
                        .map(String::from),
                );
            }
            let name = swatch(place) + &escape(variation.name());
            let changes = escape(&results.card().changes(variation.name()).join(", "));
            variations += &row(
                "td",
                &[
                    name,
                    method(variation).into(),
                    with_error(variation.cross_section()),
                    effective(variation),
                    changes,
                ],
            );
        }
        format!(
            "<section>\n<h2>{}{}</h2>\n{warnings}<table>\n{facts}</table>\n<table>\n{variations}</table>\n\
             <details><summary>Whole card, seed {}</summary><pre>{}</pre></details>\n</section>\n",
            swatch(place),
            escape(label),
            results.seed(),
            escape(&results.card().to_string())
        )
    }

    fn histogram(&self, observable: Observable) -> Option<String> {
        let is_normalised = self.runs.iter().all(|(_, results)| curves::has_born(results));
        let source: Source = &|prediction| curves::densities(prediction, observable, is_normalised);
        let mut curves = self.curves(Style::Steps, source)?;
        let edges =
            curves.iter().find(|curve| !curve.points.is_empty()).map(|curve| &curve.points)?;
        let x = Axis::linear(observable.label())
            .between(edges.first()?.edges[0], edges.last()?.edges[1]);
        let measured = self
            .data
            .iter()
            .flat_map(|data| &data.distributions)
            .filter(|(its, _)| *its == observable);
        curves.extend(measured.map(|(_, points)| Curve::new("", Style::Markers, points.clone())));

        let points = curves
            .iter()
            .flat_map(|curve| &curve.points)
            .filter(|point| point.value.abs() > 2.0 * point.errors[0]);
        let (least, most) = points.fold((f64::INFINITY, 0.0), |(least, most), point| {
            (point.value.min(least), point.value.max(most))
        });
        let label = if is_normalised { "1/σ dσ/dx" } else { "dσ/dx" };
        let y = if least > 0.0 && most > LINEAR_SPAN * least {
            Axis::log(label)
        } else {
            Axis::linear(label)
        };
        Some(self.figure(Plot::new(x, y, curves), Some(source)))
    }

    fn jet_rate(&self, jets: usize) -> Option<String> {
        let curves = self.curves(Style::Line, &|prediction| prediction.jet_rate(jets))?;
        let label = format!(
            "{jets}-jet rate{}",
            if JetRates::JETS.last() == Some(&jets) { ", inclusive" } else { "" }
        );
        let have_totals = self.runs.iter().all(|(_, results)| curves::has_born(results));
        have_totals.then(|| {
            self.figure(Plot::new(Axis::log("Durham y_cut"), Axis::linear(label), curves), None)
        })
    }

    /// One curve for each run, empty where it lacks the observable, so that its colour stays.
    fn curves(&self, style: Style, source: Source) -> Option<Vec<Curve>> {
        let curves: Vec<_> = self
            .runs
            .iter()
            .map(|(_, results)| curves::with_envelope("", style, results, source))
            .collect();
        let or_empty =
            |curve: Option<Curve>| curve.unwrap_or_else(|| Curve::new("", style, Vec::new()));
        curves.iter().any(Option::is_some).then(|| curves.into_iter().map(or_empty).collect())
    }

    fn figure(&self, mut plot: Plot, binned: Option<Source>) -> String {
        if plot.curves.len() > 1 || plot.curves.iter().any(|curve| !curve.band.is_empty()) {
            plot.ratio = Some(Axis::linear("ratio"));
        }
        let mut caption = Vec::new();
        if self.runs.len() > 1 {
            caption.push(
                self.runs
                    .iter()
                    .enumerate()
                    .map(|(place, (label, _))| swatch(place) + &escape(label))
                    .collect(),
            );
        }
        let varied = self.runs.iter().find(|(_, results)| !results.variations().is_empty());
        if let Some(((_, results), source)) = varied.zip(binned) {
            let dominant = curves::dominant(results, source);
            let present = results
                .variations()
                .iter()
                .enumerate()
                .filter(|(place, _)| dominant.iter().any(|(_, its)| its == place));
            let names: String = present
                .map(|(place, variation)| swatch(place) + &escape(variation.name()))
                .collect();
            caption.extend((!names.is_empty()).then(|| format!("strip:{names}")));
            plot.strip =
                dominant.into_iter().map(|(edges, place)| (edges, colour(place))).collect();
        }
        // Inside HTML, an SVG element needs no namespace.
        let svg = plot.to_svg().replacen(" xmlns=\"http://www.w3.org/2000/svg\"", "", 1);
        format!("<figure>{svg}<figcaption>{}</figcaption></figure>\n", caption.join("<br>"))
    }
}

fn swatch(place: usize) -> String {
    format!("<span class=\"swatch\" style=\"background:#{:06x}\"></span>", colour(place))
}

//! The plots of the page, and what a reader must know about them.

use formats::escape_xml as escape;
use formats::yoda::Point;
use observables::Observable;

use super::html::{element, named};
use crate::axis::Axis;
use crate::band::{Band, THRESHOLD};
use crate::curve::{Curve, Style};
use crate::data::Data;
use crate::plot::{Plot, colour};
use crate::quantity::Quantity;

/// A histogram whose filled bins span more than this is drawn on a logarithmic axis.
const LINEAR_SPAN: f64 = 30.0;

pub(super) struct Figures<'a> {
    pub(super) runs: &'a [(&'a str, Band<'a>)],
    pub(super) data: &'a [Data],
    pub(super) is_normalised: bool,
}

impl Figures<'_> {
    pub(super) fn to_html(&self) -> String {
        // What was measured comes first, and the counts of partons, which cannot be, come last.
        let mut quantities: Vec<_> = Quantity::all(self.is_normalised).collect();
        quantities.sort_by_key(|&quantity| {
            let is_count =
                matches!(quantity.observable(), Some(Observable::Partons | Observable::Quarks));
            (self.measured(quantity).next().is_none(), is_count)
        });
        let (mut figures, mut empty) = (String::new(), Vec::new());
        for quantity in quantities {
            let curves: Vec<_> =
                self.runs.iter().map(|(_, band)| band.curve("", quantity)).collect();
            if curves.iter().flatten().flat_map(Curve::heights).any(|height| height.abs() > 0.0) {
                figures += &self.figure(quantity, curves);
            } else if curves.iter().any(Option::is_some) || self.measured(quantity).next().is_some()
            {
                empty.push(quantity.label());
            }
        }
        let note = |text: &str| element("p class=\"note\"", text);
        let absent = match (figures.is_empty(), empty.is_empty()) {
            (true, true) => note("There are no plots, since nothing was measured."),
            (false, true) => String::new(),
            (_, false) => note(&format!("No entries to plot: {}.", escape(&empty.join("; ")))),
        };
        let legend = if figures.is_empty() { String::new() } else { note(&self.legend()) };
        legend + &element("div class=\"plots\"", &figures) + &absent
    }

    fn legend(&self) -> String {
        let mut text = match self.data {
            [] => "Error bars are statistical.",
            _ => {
                "Runs are at parton level, with statistical errors. Data have those of their file."
            }
        }
        .to_owned();
        if self.runs.iter().any(|(_, band)| !band.verdicts.is_empty()) {
            text = format!(
                "{text} A band is the envelope of the variations: coloured where their shift is real, \
                 beyond {THRESHOLD}σ, and grey where it is within noise."
            );
        }
        if !self.is_normalised {
            text += " A run lacks the Born term, so nothing is normalised";
            text += if self.data.is_empty() { "." } else { " but the data." };
        }
        text
    }

    fn measured(&self, quantity: Quantity) -> impl Iterator<Item = &Vec<Point>> {
        let all = self.data.iter().flat_map(|data| &data.distributions);
        all.filter(move |(its, _)| Some(*its) == quantity.observable()).map(|(_, points)| points)
    }

    fn figure(&self, quantity: Quantity, curves: Vec<Option<Curve>>) -> String {
        // A run that lacks the quantity has an empty curve, so that the others keep their colours.
        let or_empty = |its: Option<_>| its.unwrap_or_else(|| Curve::new("", Style::Steps, vec![]));
        let mut curves: Vec<_> = curves.into_iter().map(or_empty).collect();
        let edges = curves.iter().flat_map(|curve| &curve.points).map(|point| point.edges);
        let [low, high] = edges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default();
        // Data beyond our bins must not stretch the vertical axis.
        let is_shown = |point: &&Point| point.edges[1] >= low && point.edges[0] <= high;
        let markers = |points: &Vec<Point>| {
            Curve::new("", Style::Markers, points.iter().filter(is_shown).copied().collect())
        };
        curves.extend(self.measured(quantity).map(markers));

        let x = Axis::linear(quantity.label()).between(low, high);
        let (x, y) = match quantity {
            Quantity::Shape(_) => (x, heights("1/σ dσ/dx", &curves)),
            Quantity::Density(_) => (x, heights("dσ/dx", &curves)),
            Quantity::JetRate(_) => (Axis::log("Durham y_cut"), Axis::linear(quantity.label())),
        };
        let mut plot = Plot::new(x, y, curves);
        let first = &plot.curves[0];
        if !first.points.is_empty() && (plot.curves.len() > 1 || !first.band.is_empty()) {
            plot.ratio = Some(Axis::linear("ratio"));
        }

        let mut caption = Vec::new();
        if self.runs.len() > 1 {
            let names = self.runs.iter().enumerate().map(|(place, (label, _))| named(place, label));
            caption.push(names.collect::<Vec<_>>().join(" "));
        }
        caption.extend(quantity.observable().and_then(|_| self.add_strip(&mut plot, quantity)));
        // Inside HTML, an SVG element needs no namespace.
        let named = format!(" role=\"img\" aria-label=\"{}\"", escape(&quantity.label()));
        let svg = plot.to_svg().replacen(" xmlns=\"http://www.w3.org/2000/svg\"", &named, 1);
        element("figure", &(svg + &element("figcaption", &caption.join("<br>"))))
    }

    /// Shows which variation of the first run that has any moves each bin most, and gives their key.
    fn add_strip(&self, plot: &mut Plot, quantity: Quantity) -> Option<String> {
        let (label, band) = self.runs.iter().find(|(_, band)| !band.verdicts.is_empty())?;
        let dominant = band.dominant(quantity);
        let first = self.runs.len();
        plot.strip = dominant.iter().map(|&(edges, its)| (edges, colour(first + its))).collect();
        let names: Vec<_> = (band.results.variations().iter().enumerate())
            .filter(|(place, _)| dominant.iter().any(|(_, its)| its == place))
            .map(|(place, variation)| named(first + place, variation.name()))
            .collect();
        let whose = match self.runs.len() {
            1 => String::new(),
            _ => format!(" in <bdi>{}</bdi>", escape(label)),
        };
        (!names.is_empty()).then(|| format!("Strip, the largest shift{whose}: {}", names.join(" ")))
    }
}

/// The vertical axis of some histograms.
fn heights(label: &str, curves: &[Curve]) -> Axis {
    let points = curves.iter().flat_map(|curve| &curve.points);
    let (least, most) = points
        .filter(|point| point.value.abs() > 2.0 * point.errors[0])
        .fold((f64::INFINITY, 0.0), |(least, most), point| {
            (point.value.min(least), point.value.max(most))
        });
    if least > 0.0 && most > LINEAR_SPAN * least { Axis::log(label) } else { Axis::linear(label) }
}

//! A plot with error bars, bands and a ratio panel, as SVG.

use std::error::Error;

use formats::yoda::Point;
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::axis::{Axis, Scale};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Panel<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Scale, Scale>>;
type Drawn<T = ()> = Result<T, Box<dyn Error>>;

const WIDTH: u32 = 480;
const FONT: (&str, u32) = ("sans-serif", 15);
/// Colours that stay apart for colour-blind readers, after Okabe and Ito, and then some more.
const PALETTE: [u32; 10] = [
    0x00_72b2, 0xd5_5e00, 0x00_9e73, 0xcc_79a7, 0xe6_9f00, 0x56_b4e9, 0x88_2255, 0x99_9933,
    0x33_2288, 0x66_6666,
];

/// The colour of the curve or variation at this place, as 0xRRGGBB.
pub(crate) fn colour(place: usize) -> u32 {
    PALETTE[place % PALETTE.len()]
}

fn rgb(colour: u32) -> RGBColor {
    let [_, red, green, blue] = colour.to_be_bytes();
    RGBColor(red, green, blue)
}

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// As a histogram.
    Steps,
    /// As a line through the centres of its bins.
    Line,
    /// As black measured points.
    Markers,
}

/// Some points, perhaps with a band around them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// The entry in the legend, or empty for none.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// The points.
    pub points: Vec<Point>,
    /// The lower and upper end of the band at each point, or empty for none.
    pub band: Vec<[f64; 2]>,
}

impl Curve {
    /// A curve without a band.
    pub fn new(label: impl Into<String>, style: Style, points: Vec<Point>) -> Self {
        Self { label: label.into(), style, points, band: Vec::new() }
    }

    /// The reference averaged over each of these points, if one of them is wider than its bins: a
    /// measurement says nothing of the shape inside its own.
    fn coarsened(&self, reference: &[Point]) -> Option<Vec<Point>> {
        let width = |point: &Point| point.edges[1] - point.edges[0];
        let finest = reference.iter().map(width).fold(f64::INFINITY, f64::min);
        self.points.iter().any(|point| finest > 0.0 && width(point) > 1.001 * finest).then(|| {
            let is_inside = |point: &&Point| width(point) > 0.0;
            let ones: Vec<Point> = self
                .points
                .iter()
                .filter(is_inside)
                .map(|&point| Point { value: 1.0, ..point })
                .collect();
            Self::new("", Style::Steps, reference.to_vec()).over(&ones).points
        })
    }

    /// This curve over `reference`, averaged over each of its bins that it covers.
    fn over(&self, reference: &[Point]) -> Self {
        let mut ratio = Self::new("", self.style, Vec::new());
        let coarse = if self.style == Style::Markers { self.coarsened(reference) } else { None };
        for bin in coarse.as_deref().unwrap_or(reference).iter().filter(|bin| bin.value != 0.0) {
            let share = |point: &Point| match bin.edges {
                [low, high] if low < high => {
                    (point.edges[1].min(high) - point.edges[0].max(low)).max(0.0) / (high - low)
                }
                edges => f64::from(point.edges == edges),
            };
            if (self.points.iter().map(share).sum::<f64>() - 1.0).abs() > 1e-3 {
                continue;
            }
            let scaled = self.points.iter().map(|point| (point, share(point) / bin.value));
            let value = scaled.clone().map(|(point, part)| part * point.value).sum();
            let errors = [0, 1].map(|side| {
                scaled
                    .clone()
                    .fold(0.0, |sum: f64, (point, part)| sum.hypot(part * point.errors[side]))
            });
            ratio.points.push(Point { edges: bin.edges, value, errors });
            if !self.band.is_empty() {
                ratio.band.push([0, 1].map(|side| {
                    scaled.clone().zip(&self.band).map(|((_, part), band)| part * band[side]).sum()
                }));
            }
        }
        ratio
    }

    fn draw(&self, panel: &Panel, x: Scale, y: Scale, colour: RGBColor) -> Drawn {
        let at = |horizontal: f64, vertical: f64| (x.place(horizontal), y.place(vertical));
        let centre = |point: &Point| 0.5 * (point.edges[0] + point.edges[1]);
        let outline = |point: &Point, value: f64| match self.style {
            Style::Steps => point.edges.map(|edge| at(edge, value)),
            _ => [at(centre(point), value); 2],
        };
        let banded = self.points.iter().zip(&self.band);
        let lower = banded.clone().flat_map(|(point, band)| outline(point, band[0]));
        let upper: Vec<_> = banded.flat_map(|(point, band)| outline(point, band[1])).collect();
        panel.draw(&Polygon::new(
            lower.chain(upper.into_iter().rev()).collect::<Vec<_>>(),
            colour.mix(0.22).filled(),
        ))?;

        let is_joined = |a: &Point, b: &Point| {
            self.style == Style::Line || (a.edges[1] - b.edges[0]).abs() < 1e-9
        };
        for run in self.points.chunk_by(is_joined).filter(|_| self.style != Style::Markers) {
            let path: Vec<_> = run.iter().flat_map(|point| outline(point, point.value)).collect();
            panel.draw(&PathElement::new(path, colour.stroke_width(2)))?;
        }
        for point in
            self.points.iter().filter(|point| x.contains(centre(point)) && y.contains(point.value))
        {
            let bar = [point.value - point.errors[0], point.value + point.errors[1]]
                .map(|end| at(centre(point), end));
            panel.draw(&PathElement::new(bar, colour))?;
            if self.style == Style::Markers {
                panel.draw(&Circle::new(at(centre(point), point.value), 2, colour.filled()))?;
            }
        }
        Ok(())
    }

    fn heights(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point.value).chain(self.band.as_flattened().iter().copied())
    }
}

/// A plot. Start from [`Plot::new`], and assign to the fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// A line above the frame, or empty.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The curves.
    pub curves: Vec<Curve>,
    /// The axis of a panel that divides every curve by the first, if there is one.
    pub ratio: Option<Axis>,
    /// Coloured cells along the foot of the lowest panel: their edges, and 0xRRGGBB.
    pub(crate) strip: Vec<([f64; 2], u32)>,
}

impl Plot {
    /// A plot without a title or a ratio panel.
    pub fn new(x: Axis, y: Axis, curves: Vec<Curve>) -> Self {
        Self { title: String::new(), x, y, curves, ratio: None, strip: Vec::new() }
    }

    /// The plot as an SVG element, which is also a whole file.
    pub fn to_svg(&self) -> String {
        let entries = self.curves.iter().filter(|curve| !curve.label.is_empty()).count() as u32;
        let heading = 22 * u32::from(!self.title.is_empty()) + 18 * entries.div_ceil(3);
        let height = heading + if self.ratio.is_some() { 400 } else { 320 };
        let mut svg = String::new();
        let drawn = self
            .draw(&SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area(), heading);
        drawn.map_or_else(
            |error| format!("<!-- {} -->", formats::escape_xml(&error.to_string())),
            |()| svg,
        )
    }

    fn colours(&self) -> impl Iterator<Item = RGBColor> {
        (0..).zip(&self.curves).scan(0, |skipped, (place, curve)| {
            *skipped += usize::from(curve.style == Style::Markers);
            Some(if curve.style == Style::Markers { BLACK } else { rgb(colour(place - *skipped)) })
        })
    }

    fn draw(&self, page: &Area, heading: u32) -> Drawn {
        page.fill(&WHITE)?;
        let (top, rest) = page.split_vertically(heading);
        self.draw_heading(&top)?;
        let x = self.x.fit(
            self.curves.iter().flat_map(|curve| &curve.points).flat_map(|point| point.edges),
            0.0,
        );
        let y = self.y.fit(self.curves.iter().flat_map(Curve::heights), 0.05);
        let Some((axis, reference)) = self.ratio.as_ref().zip(self.curves.first()) else {
            return self.draw_panel(&rest, &self.curves, x, (&self.y, y), true);
        };

        let (upper, lower) = rest.split_vertically(245);
        let ratios: Vec<Curve> =
            self.curves.iter().map(|curve| curve.over(&reference.points)).collect();
        // Fit the data and the well-measured bins, so that a noisy tail does not flatten the rest.
        let is_precise = |curve: &Curve, point: &Point| {
            curve.style == Style::Markers || point.errors[0] < 0.05 * point.value.max(1.0)
        };
        let precise = ratios.iter().flat_map(|curve| {
            let band = |place: usize| curve.band.get(place).into_iter().flatten().copied();
            curve
                .points
                .iter()
                .enumerate()
                .filter(move |(_, point)| is_precise(curve, point))
                .flat_map(move |(place, point)| band(place).chain([point.value]))
        });
        let scale = axis.fit(precise.map(|ratio| ratio.clamp(0.0, 4.0)).chain([0.9, 1.1]), 0.15);
        self.draw_panel(&upper, &self.curves, x, (&self.y, y), false)?;
        self.draw_panel(&lower, &ratios, x, (axis, scale), true)
    }

    fn draw_heading(&self, area: &Area) -> Drawn {
        let style = TextStyle::from(FONT.into_font());
        area.draw_text(&self.title, &style, (66, 6))?;
        let entries =
            self.curves.iter().zip(self.colours()).filter(|(curve, _)| !curve.label.is_empty());
        for (place, (curve, colour)) in (0..).zip(entries) {
            let (left, top) = (
                66 + 136 * (place % 3),
                6 + 22 * i32::from(!self.title.is_empty()) + 18 * (place / 3),
            );
            area.draw(&Rectangle::new([(left, top + 3), (left + 14, top + 8)], colour.filled()))?;
            area.draw_text(&curve.label, &style, (left + 19, top))?;
        }
        Ok(())
    }

    fn draw_panel(
        &self,
        area: &Area,
        curves: &[Curve],
        x: Scale,
        (axis, y): (&Axis, Scale),
        is_lowest: bool,
    ) -> Drawn {
        let mut chart = ChartBuilder::on(area)
            .margin_top(8)
            .margin_right(16)
            .margin_bottom(4)
            .y_label_area_size(66)
            .x_label_area_size(if is_lowest { 42 } else { 0 })
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(FONT)
            .x_labels(8)
            .y_labels(area.dim_in_pixel().1 as usize / 30)
            .x_desc(if is_lowest { &self.x.label } else { "" })
            .y_desc(&axis.label)
            .draw()?;

        let panel = chart.plotting_area();
        for (curve, colour) in curves.iter().zip(self.colours()) {
            curve.draw(panel, x, y, colour)?;
        }
        for &([left, right], colour) in self.strip.iter().filter(|_| is_lowest) {
            let corners =
                [(x.place(left), y.low), (x.place(right), y.low + 0.08 * (y.high - y.low))];
            panel.draw(&Rectangle::new(corners, rgb(colour).filled()))?;
        }
        Ok(panel.draw(&Rectangle::new([(x.low, y.low), (x.high, y.high)], BLACK))?)
    }
}

//! A plot with error bars, bands and a ratio panel, as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::axis::{Axis, Scale};
use crate::canvas::{BAND, Canvas, Drawn, NOISE};
use crate::curve::{Curve, Style};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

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
        let entries = self.legend().len() as u32;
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

    /// Each entry's text and colour, and half the height of its mark.
    fn legend(&self) -> Vec<(&str, RGBAColor, i32)> {
        let coloured = || self.curves.iter().zip(self.colours());
        let labelled = coloured().filter(|(curve, _)| !curve.label.is_empty());
        let mut entries: Vec<_> =
            labelled.map(|(curve, colour)| (&*curve.label, colour.to_rgba(), 2)).collect();
        if let Some((_, colour)) = coloured().find(|(curve, _)| !curve.real_band.is_empty()) {
            entries.extend([("real shift", colour.mix(BAND), 5), ("within noise", NOISE, 5)]);
        }
        entries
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
        let telling = ratios.iter().flat_map(Curve::telling_ratios);
        let scale = axis.fit(telling.map(|ratio| ratio.clamp(0.0, 4.0)).chain([0.9, 1.1]), 0.15);
        self.draw_panel(&upper, &self.curves, x, (&self.y, y), false)?;
        self.draw_panel(&lower, &ratios, x, (axis, scale), true)
    }

    fn draw_heading(&self, area: &Area) -> Drawn {
        let style = TextStyle::from(FONT.into_font());
        area.draw_text(&self.title, &style, (66, 6))?;
        for (place, (label, colour, half)) in (0..).zip(self.legend()) {
            let (left, top) = (
                66 + 136 * (place % 3),
                6 + 22 * i32::from(!self.title.is_empty()) + 18 * (place / 3),
            );
            let mark = [(left, top + 5 - half), (left + 14, top + 6 + half)];
            area.draw(&Rectangle::new(mark, colour.filled()))?;
            area.draw_text(label, &style, (left + 19, top))?;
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
        let canvas = Canvas { panel, x, y };
        for (curve, colour) in curves.iter().zip(self.colours()) {
            canvas.draw_band(curve, colour)?;
        }
        for (curve, colour) in curves.iter().zip(self.colours()) {
            canvas.draw_points(curve, colour)?;
        }
        for &([left, right], colour) in self.strip.iter().filter(|_| is_lowest) {
            let corners =
                [(x.place(left), y.low), (x.place(right), y.low + 0.08 * (y.high - y.low))];
            panel.draw(&Rectangle::new(corners, rgb(colour).filled()))?;
        }
        Ok(panel.draw(&Rectangle::new([(x.low, y.low), (x.high, y.high)], BLACK))?)
    }
}

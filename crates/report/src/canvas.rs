//! Draws a curve and its band in one panel.

use std::error::Error;
use std::ops::Range;

use formats::yoda::Point;
use plotters::prelude::*;

use crate::axis::Scale;
use crate::curve::{Curve, Style};

pub(crate) type Drawn = Result<(), Box<dyn Error>>;

/// How opaque a band is.
pub(crate) const BAND: f64 = 0.35;
/// The colour of the part of a band that noise can explain.
pub(crate) const NOISE: RGBAColor = RGBAColor(0, 0, 0, 0.13);

pub(crate) struct Canvas<'a, 'b> {
    pub(crate) panel: &'a DrawingArea<SVGBackend<'b>, Cartesian2d<Scale, Scale>>,
    pub(crate) x: Scale,
    pub(crate) y: Scale,
}

impl Canvas<'_, '_> {
    pub(crate) fn draw_band(&self, curve: &Curve, colour: RGBColor) -> Drawn {
        let side = |band: &[[f64; 2]], side: usize| band.iter().map(|ends| ends[side]).collect();
        let real = if curve.real_band.is_empty() { &curve.band } else { &curve.real_band };
        let [low, real_low, real_high, high]: [Vec<f64>; 4] =
            [side(&curve.band, 0), side(real, 0), side(real, 1), side(&curve.band, 1)];
        self.fill(curve, &low, &real_low, NOISE)?;
        self.fill(curve, &real_low, &real_high, colour.mix(BAND))?;
        self.fill(curve, &real_high, &high, NOISE)
    }

    pub(crate) fn draw_points(&self, curve: &Curve, colour: RGBColor) -> Drawn {
        let values: Vec<f64> = curve.points.iter().map(|point| point.value).collect();
        for stretch in stretches(curve).filter(|_| curve.style != Style::Markers) {
            let path = self.outline(curve, &values, stretch);
            self.panel.draw(&PathElement::new(path, colour.stroke_width(2)))?;
        }
        let is_inside =
            |point: &&Point| self.x.contains(centre(point)) && self.y.contains(point.value);
        for point in curve.points.iter().filter(is_inside) {
            let at = |height: f64| self.at(centre(point), height);
            let bar = [point.value - point.errors[0], point.value + point.errors[1]];
            self.panel.draw(&PathElement::new(bar.map(at), colour))?;
            if curve.style == Style::Markers {
                self.panel.draw(&Circle::new(at(point.value), 2, colour.filled()))?;
            }
        }
        Ok(())
    }

    fn fill(&self, curve: &Curve, lower: &[f64], upper: &[f64], colour: RGBAColor) -> Drawn {
        for stretch in stretches(curve).filter(|_| lower != upper) {
            let mut corners = self.outline(curve, lower, stretch.clone());
            corners.extend(self.outline(curve, upper, stretch).into_iter().rev());
            self.panel.draw(&Polygon::new(corners, colour.filled()))?;
        }
        Ok(())
    }

    /// The line over a stretch of the curve's points, at these heights.
    fn outline(&self, curve: &Curve, heights: &[f64], stretch: Range<usize>) -> Vec<(f64, f64)> {
        let corners = |(point, &height): (&Point, &f64)| match curve.style {
            Style::Steps => point.edges.map(|edge| self.at(edge, height)),
            _ => [self.at(centre(point), height); 2],
        };
        let points = curve.points.iter().zip(heights);
        points.take(stretch.end).skip(stretch.start).flat_map(corners).collect()
    }

    fn at(&self, horizontal: f64, vertical: f64) -> (f64, f64) {
        (self.x.place(horizontal), self.y.place(vertical))
    }
}

fn centre(point: &Point) -> f64 {
    0.5 * (point.edges[0] + point.edges[1])
}

/// The places of the points that follow each other without a gap.
fn stretches(curve: &Curve) -> impl Iterator<Item = Range<usize>> {
    let is_joined =
        |a: &Point, b: &Point| curve.style == Style::Line || (a.edges[1] - b.edges[0]).abs() < 1e-9;
    curve.points.chunk_by(is_joined).scan(0, |end, points| {
        *end += points.len();
        Some(*end - points.len()..*end)
    })
}

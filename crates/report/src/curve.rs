//! Points with a band, and their ratios.

use formats::yoda::Point;

/// The relative error up to which a bin is well measured, however good the others are.
const PRECISE: f64 = 0.05;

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
    /// The part of the band that is not noise, or empty if that is not known.
    pub(crate) real_band: Vec<[f64; 2]>,
}

impl Curve {
    /// A curve without a band.
    pub fn new(label: impl Into<String>, style: Style, points: Vec<Point>) -> Self {
        Self { label: label.into(), style, points, band: Vec::new(), real_band: Vec::new() }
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
    pub(crate) fn over(&self, reference: &[Point]) -> Self {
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
            let averaged = |band: &[[f64; 2]]| {
                let end = |side: usize| {
                    scaled.clone().zip(band).map(|((_, part), band)| part * band[side]).sum()
                };
                (!band.is_empty()).then(|| [0, 1].map(end))
            };
            ratio.band.extend(averaged(&self.band));
            ratio.real_band.extend(averaged(&self.real_band));
        }
        ratio
    }

    /// The heights that a ratio panel must show: data, the better measured bins, and real shifts
    /// up to a doubling, so that a noisy tail does not flatten the rest.
    pub(crate) fn telling_ratios(&self) -> impl Iterator<Item = f64> {
        let error = |point: &Point| point.errors[0] / point.value.max(1.0);
        let mut errors: Vec<f64> = self.points.iter().map(error).collect();
        errors.sort_by(f64::total_cmp);
        let limit = errors.get(errors.len() / 2).map_or(0.0, |median| median.max(PRECISE));
        let precise = (self.points.iter().enumerate())
            .filter(move |(_, point)| self.style == Style::Markers || error(point) <= limit)
            .flat_map(|(place, point)| {
                self.band.get(place).into_iter().flatten().copied().chain([point.value])
            });
        let real = self.real_band.iter().filter(|[low, high]| low < high).flatten().copied();
        precise.chain(real.map(|ratio| ratio.min(2.0)))
    }

    pub(crate) fn heights(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|point| point.value).chain(self.band.as_flattened().iter().copied())
    }
}

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// An axis of a plot.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Axis {
    /// What it shows.
    pub label: String,
    /// Whether it is logarithmic.
    pub is_log: bool,
    /// Its ends, or `None` to fit the curves.
    pub range: Option<[f64; 2]>,
}

/// The most decades that a logarithmic axis is fitted to.
const MAX_DECADES: f64 = 6.0;

impl Axis {
    /// A linear axis that fits the curves.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_log: false, range: None }
    }

    /// A logarithmic axis that fits the curves.
    pub fn log(label: impl Into<String>) -> Self {
        Self { is_log: true, ..Self::linear(label) }
    }

    /// This axis with fixed ends.
    pub fn between(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }

    /// The scale that holds these values, with this `margin` as a fraction of its length.
    pub(crate) fn fit(&self, values: impl Iterator<Item = f64>, margin: f64) -> Scale {
        let coordinate = |value: f64| if self.is_log { value.log10() } else { value };
        let is_usable = |coordinate: &f64| coordinate.abs() < 1e100;
        let [low, high] = match self.range.map(|range| range.map(coordinate)) {
            Some([low, high]) if low < high && is_usable(&(high - low)) => [low, high],
            _ => {
                let extremes = values.map(coordinate).filter(is_usable).map(|c| (c, c));
                let (low, high) =
                    extremes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
                let low = if self.is_log { low.max(high - MAX_DECADES) } else { low };
                let pad = if high - low > 1e-9 * high.abs() {
                    margin * (high - low)
                } else {
                    0.5 * high.abs().max(1.0)
                };
                [if low == 0.0 && !self.is_log { 0.0 } else { low - pad }, high + pad]
            }
        };
        Scale { is_log: self.is_log, low, high }
    }
}

/// A fitted axis, in coordinates that are linear on the page.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    is_log: bool,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Scale {
    /// Where a value is drawn: on the frame if it lies outside.
    pub(crate) fn place(self, value: f64) -> f64 {
        self.coordinate(value).max(self.low).min(self.high)
    }

    pub(crate) fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&self.coordinate(value))
    }

    fn coordinate(self, value: f64) -> f64 {
        if self.is_log { value.log10() } else { value }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, coordinate: &f64, (first, last): (i32, i32)) -> i32 {
        first
            + (f64::from(last - first) * (coordinate - self.low) / (self.high - self.low)).round()
                as i32
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }

    /// Round coordinates, which on a logarithmic axis are whole decades.
    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = hint.max_num_points() as f64;
        if most == 0.0 {
            return Vec::new();
        }
        let least = ((self.high - self.low) / most).max(if self.is_log { 1.0 } else { 0.0 });
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|step| step * decade)
            .find(|&step| step >= least)
            .unwrap_or(10.0 * decade);
        let first = (self.low / step - 1e-9).ceil();
        (0..=most as u32)
            .map(|count| (first + f64::from(count)) * step)
            .filter(|&tick| tick <= self.high + 1e-9 * step)
            .collect()
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, &coordinate: &f64) -> String {
        if !self.is_log {
            let rounded: f64 = format!("{coordinate:.6e}").parse().unwrap_or(coordinate);
            return if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
                (rounded + 0.0).to_string()
            } else {
                format!("{rounded:e}")
            };
        }
        let raise = |digit: char| {
            digit
                .to_digit(10)
                .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
                .unwrap_or('⁻')
        };
        match coordinate.round() as i32 {
            0 => "1".into(),
            1 => "10".into(),
            power => format!("10{}", power.to_string().chars().map(raise).collect::<String>()),
        }
    }
}

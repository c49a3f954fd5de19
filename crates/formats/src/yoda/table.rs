//! The lines between an object's `BEGIN` and `END`.

use super::{Distribution, Point};
use crate::text::{excerpt, parse_number};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// x, x−, x+, y, y−, y+.
    Scatter,
    /// A value and pairs of errors.
    Estimate,
    /// Σw and Σw², which in YODA 1 come after the bin's edges.
    Histogram,
}

pub(super) struct Table {
    kind: Kind,
    /// YODA 2 lists the edges first, and then has rows for the underflow, the bins and the overflow.
    edges: Vec<f64>,
    rows: usize,
    points: Vec<Point>,
    area: f64,
    in_rows: bool,
    in_annotation: bool,
}

impl Table {
    /// An empty table, if objects of this kind are one-dimensional distributions.
    pub(super) fn new(kind: &str) -> Option<Self> {
        let kind = match kind.split('_').next()? {
            "SCATTER2D" => Kind::Scatter,
            "ESTIMATE1D" | "BINNEDESTIMATE<D>" => Kind::Estimate,
            "HISTO1D" | "BINNEDHISTO<D>" => Kind::Histogram,
            _ => return None,
        };
        let (edges, points, in_rows, in_annotation) = Default::default();
        Some(Self { kind, edges, rows: 0, points, area: 0.0, in_rows, in_annotation })
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    pub(super) fn add(&mut self, line: &str) -> Result<(), String> {
        // `Key: value` annotations may run over several lines, up to the dashes.
        self.in_rows |= line == "---";
        self.in_annotation = !self.in_rows
            && (self.in_annotation || (line.contains(": ") && !line.contains('=')))
            && !line.starts_with('#');
        if self.in_annotation || line.is_empty() || line == "---" || line.starts_with('#') {
            return Ok(());
        }
        if let Some(list) = line.strip_prefix("Edges(A1):") {
            let edges = list.trim().trim_matches(['[', ']']).split(',');
            self.edges = edges.map(|edge| parse_number(edge.trim())).collect::<Result<_, _>>()?;
            return if self.edges.is_sorted() {
                Ok(())
            } else {
                Err("the edges do not rise".into())
            };
        }
        if line.contains([':', '=']) || line.starts_with("Total") {
            return Ok(());
        }
        let cell = |field: &str| match field.to_ascii_lowercase().trim_start_matches('-') {
            "" | "nan" | "underflow" | "overflow" => Ok(None),
            _ => parse_number(field).map(Some),
        };
        let cells = line.split_whitespace().map(cell).collect::<Result<Vec<_>, _>>()?;
        self.rows += 1;
        self.row(&cells)
            .ok_or_else(|| format!("the row `{}` has missing or spare columns", excerpt(line)))
    }

    fn row(&mut self, cells: &[Option<f64>]) -> Option<()> {
        let listed = self.rows.checked_sub(2).and_then(|bin| self.edges.get(bin..bin + 2));
        let listed = listed.map(|edges| [edges[0], edges[1]]);
        let point = match (self.kind, cells) {
            (Kind::Scatter, &[Some(x), Some(left), Some(right), value, down, up, ..]) => {
                let errors = [down, up].map(|error| error.unwrap_or_default().abs());
                value.map(|value| Point { edges: [x - left.abs(), x + right.abs()], value, errors })
            }
            (Kind::Estimate, [value, sources @ ..]) if sources.len().is_multiple_of(2) => {
                let mut errors = [0.0_f64; 2];
                for source in sources.chunks(2) {
                    let [a, b] = [source[0], source[1]].map(Option::unwrap_or_default);
                    errors =
                        [errors[0].hypot(a.min(b).min(0.0)), errors[1].hypot(a.max(b).max(0.0))];
                }
                listed.zip(*value).map(|(edges, value)| Point { edges, value, errors })
            }
            (Kind::Histogram, &[low, high, sumw, sumw2, _, _, _]) if self.edges.is_empty() => {
                self.bin(low.zip(high).map(Into::into), sumw, sumw2)
            }
            (Kind::Histogram, &[sumw, sumw2, _, _, _]) if !self.edges.is_empty() => {
                self.bin(listed, sumw, sumw2)
            }
            _ => return None,
        };
        self.points.extend(point);
        Some(())
    }

    fn bin(
        &mut self,
        edges: Option<[f64; 2]>,
        sumw: Option<f64>,
        sumw2: Option<f64>,
    ) -> Option<Point> {
        self.area += sumw?;
        let width = edges?[1] - edges?[0];
        let (value, error) = (sumw? / width, sumw2.unwrap_or_default().abs().sqrt() / width);
        (width > 0.0 && value.is_finite()).then_some(Point {
            edges: edges?,
            value,
            errors: [error; 2],
        })
    }

    pub(super) fn finish(self, path: &str) -> Result<Distribution, String> {
        let Self { kind, edges, rows, points, area, .. } = self;
        if (kind == Kind::Estimate || !edges.is_empty()) && rows != edges.len() + 1 {
            return Err(format!("{} edges need {} rows, not {rows}", edges.len(), edges.len() + 1));
        }
        Ok(Distribution {
            path: path.into(),
            points,
            area: (kind == Kind::Histogram).then_some(area),
        })
    }
}

use observables::{Bin, Estimate, Histogram, Weights};

use super::Point;
use crate::text::{Fields, printable};
use crate::weight_name;

/// Formats objects in the version 2 layout, which both YODA 1 and YODA 2 read.
#[derive(Clone, Debug, Default)]
pub struct Writer {
    out: String,
    suffix: String,
    remark: Option<String>,
}

impl Writer {
    /// A writer that puts `remark`, if there is one, on every object.
    pub fn new(remark: Option<&str>) -> Self {
        Self {
            remark: remark.map(|remark| printable(remark).replace('\'', "''")),
            ..Self::default()
        }
    }

    /// Marks the objects from here on as a weight variation, with Rivet's `[name]` after the path.
    /// The name is cleaned by [`weight_name`].
    pub fn start_variation(&mut self, name: &str) {
        self.suffix = format!("[{}]", weight_name(name));
    }

    /// Adds Rivet's `/_EVTCOUNT` and `/_XSEC`.
    pub fn totals(&mut self, weights: &Weights, cross_section: Estimate) {
        self.object("Counter", "/_EVTCOUNT", None, "# sumW sumW2 numEntries", |out| {
            row(out, &[], &[weights.sumw(), weights.sumw2(), weights.entries() as f64]);
        });
        self.object("Scatter1D", "/_XSEC", None, "# xval xerr- xerr+", |out| {
            row(out, &[], &[cross_section.value, cross_section.error, cross_section.error]);
        });
    }

    /// Adds a histogram, with its weights times `factor`. Merging tools undo that by its `ScaledBy`.
    pub fn histogram(&mut self, path: &str, histogram: &Histogram, factor: f64) {
        let moments = |bin: &Bin| {
            let entries = bin.weights().entries() as f64;
            [
                factor * bin.sumw(),
                factor * factor * bin.sumw2(),
                factor * bin.sumwx(),
                factor * bin.sumwx2(),
                entries,
            ]
        };
        self.object(
            "Histo1D",
            path,
            Some(factor),
            "# ID ID sumw sumw2 sumwx sumwx2 numEntries",
            |out| {
                let [underflow, overflow] = histogram.outside();
                for (name, bin) in [
                    ("Total", &histogram.total()),
                    ("Underflow", underflow),
                    ("Overflow", overflow),
                ] {
                    row(out, &[name, name], &moments(bin));
                }
                out.text("# xlow\t xhigh\t sumw\t sumw2\t sumwx\t sumwx2\t numEntries\n");
                for (edges, bin) in histogram.edges().windows(2).zip(histogram.bins()) {
                    row(out, &[], &[edges, &moments(bin)].concat());
                }
            },
        );
    }

    /// Adds a scatter.
    pub fn scatter(&mut self, path: &str, points: &[Point]) {
        self.object("Scatter2D", path, None, "# xval xerr- xerr+ yval yerr- yerr+", |out| {
            for &Point { edges: [low, high], value, errors: [down, up] } in points {
                let half = 0.5 * (high - low);
                row(out, &[], &[low + half, half, half, value, down, up]);
            }
        });
    }

    /// The text of the file.
    pub fn finish(self) -> String {
        self.out
    }

    fn object(
        &mut self,
        kind: &str,
        path: &str,
        scaled_by: Option<f64>,
        columns: &str,
        table: impl FnOnce(&mut String),
    ) {
        let (marker, path) =
            (format!("YODA_{}_V2", kind.to_uppercase()), printable(path) + &self.suffix);
        self.out.text(&format!("BEGIN {marker} {path}\nPath: {path}\n"));
        if let Some(remark) = &self.remark {
            self.out.text(&format!("Remark: '{remark}'\n"));
        }
        if let Some(factor) = scaled_by {
            self.out.text(&format!("ScaledBy: {factor:e}\n"));
        }
        self.out.text(&format!(
            "Title: ~\nType: {kind}\n---\n{}\n",
            columns.replace(' ', "\t ").replacen('\t', "", 1)
        ));
        table(&mut self.out);
        self.out.text(&format!("END {marker}\n\n"));
    }
}

fn row(out: &mut String, labels: &[&str], numbers: &[f64]) {
    let numbers = numbers.iter().map(|number| format!("{number:e}"));
    let cells: Vec<String> = labels.iter().map(|&label| label.to_owned()).chain(numbers).collect();
    out.text(&cells.join("\t")).text("\n");
}

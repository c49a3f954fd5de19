use std::io::Read;

use super::{Distribution, Point};
use crate::ReadError;
use crate::lines::Lines;
use crate::text::{excerpt, parse_number, printable};

/// The most points and objects that a file may hold.
pub const MAX_POINTS: usize = 2_000_000;

enum Layout {
    /// x, x−, x+, y, y−, y+.
    Scatter,
    /// A line of edges, then a value and pairs of errors for each bin, with underflow and overflow.
    Estimate {
        edges: Vec<f64>,
        row: usize,
    },
    Skipped,
}

/// Reads the two-dimensional scatters (YODA 1) and one-dimensional estimates (YODA 2) of a plain or
/// gzip file, and passes over its other objects.
///
/// # Errors
/// If one of those is broken, or the file is truncated or has no YODA object at all.
pub fn read(input: impl Read + Send) -> Result<Vec<Distribution>, ReadError> {
    let mut lines = Lines::new(input)?;
    let (mut distributions, mut size) = (Vec::new(), 0);
    while lines.advance()? {
        let Some(heading) = marker(&lines.text, "BEGIN") else { continue };
        let (kind, path) = heading.split_once(char::is_whitespace).unwrap_or((heading, ""));
        let mut layout = match kind.split('_').next() {
            Some("SCATTER2D") => Layout::Scatter,
            Some("ESTIMATE1D" | "BINNEDESTIMATE<D>") => {
                Layout::Estimate { edges: Vec::new(), row: 0 }
            }
            _ => Layout::Skipped,
        };
        let path = printable(path.trim());
        let points = object(&mut lines, &mut layout, MAX_POINTS.saturating_sub(size))?;
        size += 1 + points.len() + path.len() / 32;
        if !matches!(layout, Layout::Skipped) {
            distributions.push(Distribution { path, points });
        }
    }
    if size == 0 {
        Err(lines.error("this is no YODA file: it has no `BEGIN YODA_` line"))
    } else {
        Ok(distributions)
    }
}

/// What follows `BEGIN YODA_` or `END YODA_`, which the oldest files put after a hash.
fn marker<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.trim_start_matches(['#', ' ', '\t']).strip_prefix(word)?.trim_start().strip_prefix("YODA_")
}

fn object(lines: &mut Lines, layout: &mut Layout, room: usize) -> Result<Vec<Point>, ReadError> {
    let (mut points, mut in_table, mut in_annotation) = (Vec::new(), false, false);
    loop {
        if !lines.advance()? || marker(&lines.text, "BEGIN").is_some() {
            return Err(lines.error("the file is truncated: an object has no END line"));
        }
        if points.len() >= room {
            return Err(
                lines.error(format!("the file has more than the limit of {MAX_POINTS} points"))
            );
        }
        let line = lines.text.trim();
        if marker(line, "END").is_some() {
            return match layout {
                Layout::Estimate { edges, row } if *row != edges.len() + 1 => Err(lines.error(
                    format!("{} edges need {} rows, not {row}", edges.len(), edges.len() + 1),
                )),
                _ => Ok(points),
            };
        }
        // `Key: value` annotations may run over several lines, up to the dashes.
        in_table |= line == "---";
        in_annotation = !in_table
            && (in_annotation || (line.contains(": ") && !line.contains('=')))
            && !line.starts_with('#');
        if !(in_annotation || line.is_empty() || line == "---" || line.starts_with('#')) {
            points.extend(row(layout, line).map_err(|problem| lines.error(problem))?);
        }
    }
}

fn row(layout: &mut Layout, line: &str) -> Result<Option<Point>, String> {
    if let (Layout::Estimate { edges, .. }, Some(list)) =
        (&mut *layout, line.strip_prefix("Edges(A1):"))
    {
        *edges = list
            .trim()
            .trim_matches(['[', ']'])
            .split(',')
            .map(|edge| parse_number(edge.trim()))
            .collect::<Result<_, _>>()?;
        return if edges.is_sorted() { Ok(None) } else { Err("the edges do not rise".into()) };
    }
    if matches!(layout, Layout::Skipped) || line.contains([':', '=']) {
        return Ok(None);
    }
    let cell = |field: &str| match field.to_ascii_lowercase().trim_start_matches('-') {
        "" | "nan" => Ok(None),
        _ => parse_number(field).map(Some),
    };
    let cells = line.split_whitespace().map(cell).collect::<Result<Vec<_>, _>>()?;
    match (layout, &cells[..]) {
        (Layout::Scatter, &[Some(x), Some(left), Some(right), value, down, up, ..]) => {
            let errors = [down, up].map(|error| error.unwrap_or_default().abs());
            Ok(value.map(|value| Point { edges: [x - left.abs(), x + right.abs()], value, errors }))
        }
        (Layout::Estimate { edges, row }, [value, sources @ ..])
            if sources.len().is_multiple_of(2) =>
        {
            *row += 1;
            let bin = row.checked_sub(2).and_then(|bin| edges.get(bin..bin + 2));
            let mut errors = [0.0_f64; 2];
            for source in sources.chunks(2) {
                let [a, b] = [source[0], source[1]].map(Option::unwrap_or_default);
                errors = [errors[0].hypot(a.min(b).min(0.0)), errors[1].hypot(a.max(b).max(0.0))];
            }
            Ok(bin.zip(*value).map(|(bin, value)| Point { edges: [bin[0], bin[1]], value, errors }))
        }
        _ => Err(format!("the row `{}` has missing or spare columns", excerpt(line))),
    }
}

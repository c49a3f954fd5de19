use std::io::Read;

use super::Distribution;
use super::table::Table;
use crate::ReadError;
use crate::lines::Lines;
use crate::text::printable;

/// The most points and objects that a file may hold.
pub const MAX_POINTS: usize = 2_000_000;

/// A one-dimensional object of a file, which may be broken.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// Its path.
    pub path: String,
    /// Its bins, or the first thing that is wrong with it.
    pub content: Result<Distribution, ReadError>,
}

impl From<Distribution> for Object {
    fn from(distribution: Distribution) -> Self {
        Self { path: distribution.path.clone(), content: Ok(distribution) }
    }
}

/// Reads the histograms, two-dimensional scatters (YODA 1) and estimates (YODA 2) of a plain or gzip
/// file, and passes over its other objects.
///
/// # Errors
/// If one of those is broken, or the file is truncated or has no YODA object at all.
pub fn read(input: impl Read + Send) -> Result<Vec<Distribution>, ReadError> {
    let (objects, unfinished) = objects(input)?;
    let distributions = objects.into_iter().map(|object| object.content).collect();
    unfinished.map_or(distributions, Err)
}

/// Like [`read`], but a broken object spoils no other.
///
/// # Errors
/// If the file cannot be read, passes a limit, or has no YODA object at all.
pub fn read_objects(input: impl Read + Send) -> Result<Vec<Object>, ReadError> {
    Ok(objects(input)?.0)
}

/// The objects, and the first of any kind that has no end.
fn objects(input: impl Read + Send) -> Result<(Vec<Object>, Option<ReadError>), ReadError> {
    let mut lines = Lines::new(input)?;
    let (mut objects, mut unfinished, mut size) = (Vec::new(), None, 0);
    let mut has_line = lines.advance()?;
    while has_line {
        let Some(heading) = marker(&lines.text, "BEGIN") else {
            has_line = lines.advance()?;
            continue;
        };
        let (kind, path) = heading.split_once(char::is_whitespace).unwrap_or((heading, ""));
        let (mut table, path, mut problem) = (Table::new(kind), printable(path.trim()), None);
        size += 1 + path.len() / 32;
        loop {
            has_line = lines.advance()?;
            if size + table.as_ref().map_or(0, Table::len) > MAX_POINTS {
                return Err(
                    lines.error(format!("the file has more than the limit of {MAX_POINTS} points"))
                );
            } else if !has_line || marker(&lines.text, "BEGIN").is_some() {
                let error = lines.error("the file is truncated: an object has no END line");
                unfinished.get_or_insert_with(|| error.clone());
                problem.get_or_insert(error);
                break;
            } else if marker(&lines.text, "END").is_some() {
                break;
            } else if let (Some(table), None) = (&mut table, &problem) {
                problem = table.add(lines.text.trim()).err().map(|problem| lines.error(problem));
            }
        }
        if let Some(table) = table {
            size += table.len();
            let content = table.finish(&path).map_err(|problem| lines.error(problem));
            objects.push(Object { path, content: problem.map_or(content, Err) });
        }
    }
    if size == 0 {
        Err(lines.error("this is no YODA file: it has no `BEGIN YODA_` line"))
    } else {
        Ok((objects, unfinished))
    }
}

/// What follows `BEGIN YODA_` or `END YODA_`, which the oldest files put after a hash.
fn marker<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    line.trim_start_matches(['#', ' ', '\t']).strip_prefix(word)?.trim_start().strip_prefix("YODA_")
}

//! The `lhagrid1` text of one member.
//!
//! A header and the blocks each end with `---`. A block has a line of x, one of Q and one of PDG
//! numbers, then a line of values for each knot, with Q changing faster than x.

use std::ops::Range;

use kinematics::Flavour;

use crate::axis::Axis;
use crate::block::{MAX_PDG, Table};
use crate::error::{Fault, excerpt};
use crate::info::Info;

const SEPARATOR: &str = "---";
const MAX_BLOCKS: usize = 100;
const MAX_VALUES: usize = 20_000_000;

/// The blocks in rising Q. The header overrides `info`.
pub(crate) fn parse(text: &str, info: &mut Info) -> Result<Vec<Table>, Fault> {
    let has_content = |(_, text): &(usize, &str)| !text.is_empty() && !text.starts_with('#');
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(has_content).peekable();
    // YAML lets a document start with the separator too.
    if lines.clone().nth(1).is_some_and(|(_, text)| text.contains(':')) {
        lines.next_if(|&(_, text)| text == SEPARATOR);
    }
    info.update(lines.by_ref().take_while(|&(_, text)| text != SEPARATOR))?;

    let mut tables: Vec<Table> = Vec::new();
    let mut room = MAX_VALUES;
    while let Some(&(line, _)) = lines.peek() {
        let mut block = Lines { rest: lines.by_ref().take_while(|line| line.1 != SEPARATOR), line };
        let table = block.table(room)?;
        room -= table.values.len();
        if let Some(&end) = tables.last().and_then(|below| below.qs.last())
            && (table.qs[0] / end - 1.0).abs() > 1e-3
        {
            let reason =
                format!("a block starts at Q = {}, but the last ended at {end}", table.qs[0]);
            return Err(Fault { line, reason });
        }
        tables.extend(without_repeated_knots(&table).take(MAX_BLOCKS + 1));
        if tables.len() > MAX_BLOCKS {
            return Err(Fault { line, reason: format!("there are over {MAX_BLOCKS} blocks") });
        }
    }
    if tables.is_empty() {
        let reason = format!("no block of densities follows a header and a line {SEPARATOR:?}");
        return Err(Fault { line: text.lines().count().max(1), reason });
    }
    Ok(tables)
}

/// The lines of one block, and the number of the one last read.
struct Lines<I> {
    rest: I,
    line: usize,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Lines<I> {
    fn table(&mut self, room: usize) -> Result<Table, Fault> {
        let xs = self.knots("x")?;
        if xs[xs.len() - 1] > 1.0 + 1e-6 {
            return Err(self.fault("the knots in x go beyond 1".into()));
        }
        let qs = self.knots("Q")?;
        let flavours = self.flavours()?;
        let rows = xs.len() * qs.len();
        if rows.saturating_mul(flavours.len()) > room {
            return Err(self.fault(format!("the grid is too large: over {MAX_VALUES} values")));
        }
        let mut values = Vec::new();
        for row in 0..rows {
            let missing = || format!("{} of its {rows} lines of values", rows - row);
            if self.numbers(&mut values, flavours.len(), missing)? != flavours.len() {
                return Err(self.fault(format!("expected {} values on a line", flavours.len())));
            }
        }
        if let Some((line, _)) = self.rest.next() {
            let reason = format!("expected {SEPARATOR:?} after the block's {rows} lines of values");
            return Err(Fault { line, reason });
        }
        Ok(Table { xs, qs, flavours, values })
    }

    fn knots(&mut self, name: &str) -> Result<Vec<f64>, Fault> {
        let mut knots = Vec::new();
        let count = self.numbers(&mut knots, Axis::MAX_KNOTS, || format!("knots in {name}"))?;
        let fault = if count > Axis::MAX_KNOTS {
            format!("are too many: over {}", Axis::MAX_KNOTS)
        } else if !knots.is_sorted() || knots[0] <= 0.0 {
            "must be positive and rise".into()
        } else if knots.windows(2).all(|pair| is_repeat(pair[0], pair[1])) {
            "must be at least two".into()
        } else {
            return Ok(knots);
        };
        Err(self.fault(format!("the knots in {name} {fault}")))
    }

    fn flavours(&mut self) -> Result<Vec<Flavour>, Fault> {
        let mut flavours = Vec::new();
        for word in self.next(|| "PDG numbers".into())?.split_whitespace() {
            let flavour = match word.parse() {
                Ok(0) => Flavour::GLUON,
                Ok(pdg) if (-MAX_PDG..=MAX_PDG).contains(&pdg) => Flavour::from_pdg(pdg),
                _ => return Err(self.fault(format!("{} is no parton's number", excerpt(word)))),
            };
            if flavours.contains(&flavour) {
                return Err(self.fault(format!("flavour {} is listed twice", flavour.pdg())));
            }
            flavours.push(flavour);
        }
        Ok(flavours)
    }

    /// Appends the next line's numbers and counts them, up to one more than `most`.
    fn numbers(
        &mut self,
        numbers: &mut Vec<f64>,
        most: usize,
        missing: impl Fn() -> String,
    ) -> Result<usize, Fault> {
        let before = numbers.len();
        for word in self.next(missing)?.split_ascii_whitespace().take(most + 1) {
            match word.parse::<f64>() {
                Ok(number) if number.is_finite() => numbers.push(number),
                _ if is_two_zeros(word) => numbers.extend([0.0; 2]),
                _ => return Err(self.fault(format!("{} is no finite number", excerpt(word)))),
            }
        }
        Ok(numbers.len() - before)
    }

    fn next(&mut self, missing: impl Fn() -> String) -> Result<&'a str, Fault> {
        let Some((line, text)) = self.rest.next() else {
            return Err(self.fault(format!("the block ends without {}", missing())));
        };
        self.line = line;
        Ok(text)
    }

    fn fault(&self, reason: String) -> Fault {
        Fault { line: self.line, reason }
    }
}

/// Pythia's copy of CT14 lacks a space between two zeros, which C's `strtod` gets over.
fn is_two_zeros(word: &str) -> bool {
    let halves = word.split_at_checked(word.len() / 2);
    halves.is_some_and(|(first, second)| first == second && first.parse() == Ok(0.0))
}

fn is_repeat(knot: f64, next: f64) -> bool {
    next <= knot * (1.0 + 1e-12)
}

/// Cuts a block where it repeats a Q, as LHAPDF does. Of a repeated x the last counts.
fn without_repeated_knots(table: &Table) -> impl Iterator<Item = Table> {
    let Table { xs, qs, flavours, values } = table;
    let is_kept = |&x: &usize| xs.get(x + 1).is_none_or(|&next| !is_repeat(xs[x], next));
    let kept: Vec<usize> = (0..xs.len()).filter(is_kept).collect();
    let runs = qs.chunk_by(|&q, &next| !is_repeat(q, next)).scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    });
    runs.filter(|run| run.len() > 1).map(move |run: Range<usize>| {
        let start = |x: usize, q: usize| (x * qs.len() + q) * flavours.len();
        let rows = kept.iter().flat_map(|&x| &values[start(x, run.start)..start(x, run.end)]);
        Table {
            xs: kept.iter().map(|&x| xs[x]).collect(),
            qs: qs[run.clone()].to_vec(),
            flavours: flavours.clone(),
            values: rows.copied().collect(),
        }
    })
}

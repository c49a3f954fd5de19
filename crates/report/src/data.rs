//! Measured points, and which observable each belongs to.

use std::f64::consts::LN_10;

use formats::ReadError;
use formats::yoda::{Distribution, Object, Point};
use observables::Observable;
use thiserror::Error;

/// How many paths a message lists.
const PATHS_SHOWN: usize = 8;

/// Why measured points could not be matched to the observables.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataError {
    /// An assignment does not start with a known name and `=`.
    #[error("`{0}` is not of the form OBSERVABLE=PATH, with one of: {names}", names = names().join(", "))]
    Assignment(String),
    /// A path fits no distribution of the file, or several.
    #[error("`{wanted}` must be the end of exactly one path in the data, such as {}", examples.join(", "))]
    Path {
        /// The path that was asked for.
        wanted: String,
        /// Those that fit, or else some of the file's.
        examples: Vec<String>,
    },
    /// Nothing says which distribution is which observable.
    #[error(
        "no histogram, scatter or estimate in the data is named after an observable: say which is which, as in \
         --map thrust=d54-x01-y01; the data have {}", if .0.is_empty() { "none".into() } else { .0.join(", ") }
    )]
    Unassigned(Vec<String>),
    /// An object that was asked for is broken.
    #[error("{path}: {problem}")]
    Broken {
        /// Its path.
        path: String,
        /// What is wrong, and where.
        problem: ReadError,
    },
}

/// A variable in which data may come: our observable is `offset` + `slope` times it.
struct Variable {
    name: String,
    observable: Observable,
    offset: f64,
    slope: f64,
}

fn variables() -> Vec<Variable> {
    let variable = |name: &str, observable, offset, slope| Variable {
        name: name.into(),
        observable,
        offset,
        slope,
    };
    let mut all = vec![variable("thrust", Observable::OneMinusThrust, 1.0, -1.0)];
    for observable in Observable::every() {
        all.push(variable(observable.name(), observable, 0.0, 1.0));
        if let Some(distance) = observable.name().strip_prefix("log10_") {
            all.push(variable(&format!("minus_ln_{distance}"), observable, 0.0, -1.0 / LN_10));
        }
    }
    all
}

fn names() -> Vec<String> {
    variables().into_iter().map(|variable| variable.name).collect()
}

/// Measured densities, in our observables.
#[derive(Clone, Debug)]
pub struct Data {
    pub(crate) label: String,
    pub(crate) distributions: Vec<(Observable, Vec<Point>)>,
}

impl Data {
    /// Picks distributions by `assignments` of the form `OBSERVABLE=PATH`, where the end of a path
    /// will do. Besides our observables there are `thrust` and `minus_ln_y23` to `minus_ln_y56`.
    /// Without assignments, it takes the paths that end in such a name. Histograms are normalised
    /// to unit area, with their underflow and overflow.
    ///
    /// # Errors
    /// If an assignment is wrong, or nothing is picked.
    pub fn new(
        label: &str,
        available: &[Distribution],
        assignments: &[impl AsRef<str>],
    ) -> Result<Self, DataError> {
        let objects: Vec<Object> = available.iter().cloned().map(Object::from).collect();
        Self::from_objects(label, &objects, assignments)
    }

    /// Like [`new`](Self::new), among objects of which some may be broken.
    ///
    /// # Errors
    /// Also if a broken one is picked.
    pub fn from_objects(
        label: &str,
        available: &[Object],
        assignments: &[impl AsRef<str>],
    ) -> Result<Self, DataError> {
        let variables = variables();
        let paths = |some: Vec<&Object>| {
            some.iter().take(PATHS_SHOWN).map(|object| object.path.clone()).collect()
        };

        let mut distributions = Vec::new();
        for assignment in assignments.iter().map(AsRef::as_ref) {
            let parsed = assignment.split_once('=').and_then(|(name, path)| {
                Some((variables.iter().find(|variable| variable.name == name.trim())?, path.trim()))
            });
            let (variable, path) =
                parsed.ok_or_else(|| DataError::Assignment(assignment.into()))?;
            let fitting = ending_in(path, available);
            let [object] = fitting[..] else {
                let examples =
                    if fitting.is_empty() { available.iter().collect() } else { fitting };
                return Err(DataError::Path { wanted: path.into(), examples: paths(examples) });
            };
            distributions.push(variable.convert(object)?);
        }
        for variable in variables.iter().filter(|_| assignments.is_empty()) {
            for object in ending_in(&variable.name, available) {
                distributions.push(variable.convert(object)?);
            }
        }
        if distributions.is_empty() {
            return Err(DataError::Unassigned(paths(available.iter().collect())));
        }
        Ok(Self { label: label.into(), distributions })
    }
}

/// The objects whose paths end so. Rivet writes a histogram up to three times: then the whole path
/// comes first, the measurement under `/REF` next, and the sums under `/RAW` last.
fn ending_in<'a>(end: &str, available: &'a [Object]) -> Vec<&'a Object> {
    let rank = |object: &Object| {
        let rest = object.path.strip_suffix(end)?;
        let rank = (!rest.is_empty(), !rest.starts_with("/REF"), rest.starts_with("/RAW"));
        (rest.is_empty() || rest.ends_with('/') || end.starts_with('/')).then_some(rank)
    };
    let best = available.iter().filter_map(rank).min();
    available.iter().filter(|object| best.is_some() && rank(object) == best).collect()
}

impl Variable {
    fn convert(&self, object: &Object) -> Result<(Observable, Vec<Point>), DataError> {
        let distribution = object.content.as_ref().map_err(|problem| DataError::Broken {
            path: object.path.clone(),
            problem: problem.clone(),
        })?;
        let area = distribution.area.filter(|&area| area > 0.0).unwrap_or(1.0);
        let convert = |point: &Point| {
            let [a, b] = point.edges.map(|edge| self.offset + self.slope * edge);
            let density = |value: f64| value / (area * self.slope.abs());
            Point {
                edges: [a.min(b), a.max(b)],
                value: density(point.value),
                errors: point.errors.map(density),
            }
        };
        Ok((self.observable, distribution.points.iter().map(convert).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_of_variable_keeps_the_area() {
        let file =
            "BEGIN YODA_SCATTER2D_V2 /REF/A/d1\n---\n0.9 0.05 0.05 4 1 1\nEND YODA_SCATTER2D_V2";
        let available = formats::yoda::read(file.as_bytes()).unwrap();
        let point = |assignment| {
            Data::new("", &available, &[assignment]).map(|data| data.distributions[0].1[0])
        };
        let (thrust, y23) = (point("thrust=d1").unwrap(), point("minus_ln_y23=A/d1").unwrap());
        assert!((thrust.edges[0] - 0.05).abs() < 1e-15 && thrust.value == 4.0);
        assert!((y23.edges[1] - (-0.85_f64).exp().log10()).abs() < 1e-15);
        assert!((y23.value * (y23.edges[1] - y23.edges[0]) - 0.4).abs() < 1e-14);
        assert!(matches!(point("thrust=1"), Err(DataError::Path { .. })));
        assert!(matches!(point("trust=d1"), Err(DataError::Assignment(_))));
    }

    #[test]
    fn histograms_of_both_layouts_are_normalised_with_their_overflow() {
        let file = "BEGIN YODA_HISTO1D_V2 /A/old\n---\nTotal Total 10 9 0 0 9\n\
            Underflow Underflow 1 1 0 0 1\nOverflow Overflow 3 4 0 0 4\n0 0.5 6 4 0 0 4\n\
            END YODA_HISTO1D_V2\nBEGIN YODA_HISTO1D_V3 /A/new\n---\nEdges(A1): [0, 0.5]\n\
            1 1 0 0 1\n6 4 0 0 4\n3 4 0 0 4\nEND YODA_HISTO1D_V3\n\
            BEGIN YODA_HISTO1D_V2 /RAW/A/old\n---\n0 1 2\n";
        let objects = formats::yoda::read_objects(file.as_bytes()).unwrap();
        let data = |path| Data::from_objects("", &objects, &[format!("one_minus_thrust={path}")]);
        for path in ["old", "/A/old", "new"] {
            let expected = Point { edges: [0.0, 0.5], value: 1.2, errors: [0.4; 2] };
            assert_eq!(data(path).unwrap().distributions[0].1, [expected]);
        }
        assert!(matches!(data("RAW/A/old"), Err(DataError::Broken { .. })));
    }
}

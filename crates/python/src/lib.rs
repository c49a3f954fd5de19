//! The native half of the Python package. Users see only what `python/yagi` builds on it.
#![cfg(feature = "extension")]
#![expect(clippy::needless_pass_by_value, reason = "PyO3 hands arguments over by value")]

mod arrays;
mod events;
mod results;

use std::path::PathBuf;

use generator::{Error, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::create_exception!(yagi._core, CardError, PyValueError, "The card does not suit the run.");

/// The command line's message, as an `OSError` or a `ValueError`.
fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        ref error @ Error::Io { ref cause, .. } => {
            std::io::Error::new(cause.kind(), error.to_string()).into()
        }
        Error::Card(error) => CardError::new_err(error.to_string()),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// Takes the GIL back for long enough to raise a pending `KeyboardInterrupt`.
fn check_signals() -> PyResult<()> {
    #[expect(
        clippy::redundant_closure_for_method_calls,
        reason = "the method is tied to one lifetime"
    )]
    Python::attach(|py| py.check_signals())
}

/// The events, the seed and the shard.
type Selection = (Option<u64>, u64, String);

fn options((events, seed, shard): Selection) -> PyResult<Options> {
    let mut options = Options::default();
    (options.events, options.seed, options.shard) =
        (events, seed, shard.parse::<generator::Shard>().map_err(exception)?);
    Ok(options)
}

#[pyclass(frozen, module = "yagi._core")]
struct Card(generator::Card, Vec<String>);

#[pymethods]
impl Card {
    #[new]
    fn new(
        py: Python,
        paths: Vec<PathBuf>,
        text: &str,
        overrides: Vec<String>,
        bands: bool,
    ) -> PyResult<Self> {
        let read = || -> Result<_, Error> {
            let (card, choices) = if paths.is_empty() {
                (generator::Card::parse(text, &overrides)?, Vec::new())
            } else {
                generator::Card::open(&paths, &overrides)?
            };
            Ok(Self(if bands { card.with_bands()? } else { card }, choices))
        };
        py.detach(read).map_err(exception)
    }

    /// What was chosen from the headers of event files, in sentences.
    fn choices(&self) -> Vec<String> {
        self.1.clone()
    }

    fn is_matched(&self) -> bool {
        self.0.is_matched()
    }

    fn is_final_state_only(&self) -> bool {
        self.0.central().process.final_state_only
    }

    fn has_quark_masses(&self) -> bool {
        let masses = &self.0.central().masses;
        masses.charm > 0.0 && masses.bottom > 0.0
    }

    fn text(&self) -> String {
        self.0.to_string()
    }
}

#[pyfunction]
fn shipped(name: &str) -> PyResult<&'static str> {
    generator::Card::shipped(name).map_err(exception)
}

#[pyfunction]
fn card_for(py: Python, files: Vec<PathBuf>) -> PyResult<String> {
    py.detach(|| generator::Card::text_for(&files, &[""; 0])).map_err(exception)
}

#[pyfunction]
fn shipped_names() -> Vec<&'static str> {
    generator::Card::shipped_names().collect()
}

/// The path of each distribution in a YODA file, with rows of edges, value and errors.
#[pyfunction]
fn read_yoda(path: PathBuf) -> PyResult<Vec<(String, Vec<[f64; 5]>)>> {
    let all = formats::yoda::read(std::fs::File::open(path)?)
        .map_err(|error| PyValueError::new_err(error.to_string()))?;
    let row =
        |p: &formats::yoda::Point| [p.edges[0], p.edges[1], p.value, p.errors[0], p.errors[1]];
    Ok(all
        .iter()
        .map(|distribution| {
            (distribution.path.clone(), distribution.points.iter().map(row).collect())
        })
        .collect())
}

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("CardError", module.py().get_type::<CardError>())?;
    module.add_class::<Card>()?;
    module.add_class::<results::Results>()?;
    module.add_class::<events::Stream>()?;
    module.add_class::<events::Shower>()?;
    module.add_class::<events::Handover>()?;
    module.add_function(wrap_pyfunction!(results::run, module)?)?;
    module.add_function(wrap_pyfunction!(events::measure, module)?)?;
    module.add_function(wrap_pyfunction!(card_for, module)?)?;
    module.add_function(wrap_pyfunction!(shipped, module)?)?;
    module.add_function(wrap_pyfunction!(shipped_names, module)?)?;
    module.add_function(wrap_pyfunction!(read_yoda, module)?)
}

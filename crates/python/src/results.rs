//! Whole runs and their results.

use std::ops::ControlFlow;
use std::path::PathBuf;

use generator::{Finished, OutputFolder, Run};
use pyo3::prelude::*;
use report::Report;

use crate::{Card, Selection, exception};

#[pyclass(frozen, module = "yagi._core")]
pub(crate) struct Results(generator::Results);

#[pymethods]
impl Results {
    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Self> {
        generator::Results::read(&path).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        generator::Results::from_json(text).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn merge(runs: Vec<PyRef<Self>>) -> PyResult<Self> {
        generator::Results::merge(runs.iter().map(|run| run.0.clone())).map(Self).map_err(exception)
    }

    fn json(&self) -> String {
        self.0.to_json()
    }

    fn summary(&self) -> String {
        report::summary(&self.0)
    }

    fn save(&self, folder: PathBuf) -> PyResult<PathBuf> {
        let page = Report::new([("", &self.0)]).to_html();
        OutputFolder::new(&folder).and_then(|folder| folder.save(&self.0, &page)).map_err(exception)
    }
}

/// Runs a card without the GIL. Gives the results, the notes on the event files, and the exception
/// that ended the run early.
#[pyfunction]
pub(crate) fn run(
    py: Python,
    card: &Card,
    selection: Selection,
    threads: Option<usize>,
    write: Vec<PathBuf>,
    out: Option<PathBuf>,
) -> PyResult<(Results, Vec<String>, Option<PyErr>)> {
    let mut options = crate::options(selection)?;
    (options.threads, options.write) = (threads, write);
    let mut interruption = None;
    let finished = py.detach(|| {
        let run = Run::new(&card.0, &options)?;
        out.as_deref().map(OutputFolder::new).transpose()?;
        run.execute_watched(|_| match crate::check_signals() {
            Ok(()) => ControlFlow::Continue(()),
            Err(signal) => {
                interruption = Some(signal);
                ControlFlow::Break(())
            }
        })
    });
    match finished {
        Ok(Finished { results, notes, failure, .. }) => {
            Ok((Results(results), notes, interruption.or(failure.map(exception))))
        }
        Err(error) => Err(interruption.unwrap_or_else(|| exception(error))),
    }
}

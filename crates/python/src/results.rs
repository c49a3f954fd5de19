//! Whole runs and their results.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use generator::{Control, OutputFolder, Run};
use pyo3::prelude::*;
use report::Report;

use crate::{Card, Selection, exception};

const POLL: Duration = Duration::from_millis(50);

#[pyclass(frozen, module = "yagi._core")]
pub(crate) struct Results(generator::Results);

#[pymethods]
impl Results {
    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Self> {
        generator::Results::read(&path).map(Self).map_err(exception)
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
        let page = Report::new([("Results", &self.0)]).to_html();
        OutputFolder::new(&folder).and_then(|folder| folder.save(&self.0, &page)).map_err(exception)
    }
}

/// Runs a card without the GIL. Gives the results, and the exception that ended the run early.
#[pyfunction]
pub(crate) fn run(
    py: Python,
    card: &Card,
    selection: Selection,
    threads: Option<usize>,
    write: Vec<PathBuf>,
    out: Option<PathBuf>,
) -> PyResult<(Results, Option<PyErr>)> {
    let mut options = crate::options(selection)?;
    (options.threads, options.write) = (threads, write);
    let (control, mut interruption) = (&Control::default(), None);
    let (sender, receiver) = mpsc::channel::<()>();
    let execute = move || {
        // Dropping the sender ends the watch.
        let _sender = sender;
        let run = Run::new(&card.0, &options)?;
        out.as_deref().map(OutputFolder::new).transpose()?;
        run.execute(control)
    };
    let watched = &mut interruption;
    let finished = py.detach(move || {
        std::thread::scope(|scope| {
            let worker = scope.spawn(execute);
            // Python handles signals only on its main thread, which is why this one watches.
            while receiver.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                if let Err(signal) = crate::check_signals() {
                    *watched = Some(signal);
                    control.stop();
                }
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    });
    match finished {
        Ok(finished) => {
            Ok((Results(finished.results), interruption.or(finished.failure.map(exception))))
        }
        Err(error) => Err(interruption.unwrap_or_else(|| exception(error))),
    }
}

//! Batches of events: generated, showered or measured.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use formats::hepmc3::CENTRAL_WEIGHT;
use formats::{lhe, weight_names};
use generator::{Error, EventShower, EventStream};
use kinematics::Flavour;
use numpy::IntoPyArray;
use observables::{Analyser, Observable};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::arrays::Columns;
use crate::{Card, Selection, exception};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// Calls `step` with 0, 1, … below `count` until it gives `false`, without the GIL, and answers Ctrl-C.
fn repeat(
    py: Python,
    count: usize,
    mut step: impl FnMut(usize) -> PyResult<bool> + Send,
) -> PyResult<()> {
    py.detach(|| {
        let mut checked = Instant::now();
        for index in 0..count {
            if !step(index)? {
                break;
            }
            if index % 16 == 15 && checked.elapsed() > BETWEEN_SIGNAL_CHECKS {
                crate::check_signals()?;
                checked = Instant::now();
            }
        }
        Ok(())
    })
}

#[pyclass(module = "yagi._core")]
pub(crate) struct Stream {
    /// The lock only makes the reader of a file `Sync`, as Python objects must be.
    events: Mutex<EventStream>,
    /// What ended the last batch early, to be raised once that batch has been handed over.
    failure: Option<PyErr>,
    #[pyo3(get)]
    weight_names: Vec<String>,
    /// The central weight's name and those, as a `HepMC3` file has them.
    #[pyo3(get)]
    written_weight_names: Vec<String>,
    /// The PDG code and the energy of each beam.
    #[pyo3(get)]
    beams: [(i32, f64); 2],
    /// The text in the `<header>` of the file that is read.
    #[pyo3(get)]
    header: String,
    /// Whether records lose their beams of status −9, which Pythia does not take.
    #[pyo3(set)]
    drops_beams: bool,
    /// For each event of the last batch, the flavours that entered its hard process if the shower
    /// has changed them.
    #[pyo3(get)]
    hard_flavours: Vec<Vec<i32>>,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(py: Python, card: &Card, selection: Selection) -> PyResult<Self> {
        let options = crate::options(selection)?;
        let events = py.detach(|| EventStream::new(&card.0, &options)).map_err(exception)?;
        Ok(Self {
            weight_names: events.weight_names().to_vec(),
            written_weight_names: [
                vec![CENTRAL_WEIGHT.into()],
                weight_names(events.weight_names()),
            ]
            .concat(),
            beams: events.header().beams.map(|beam| (beam.flavour.pdg(), beam.energy)),
            header: events.preamble().map(|preamble| preamble.header().into()).unwrap_or_default(),
            events: Mutex::new(events),
            failure: None,
            drops_beams: false,
            hard_flavours: Vec::new(),
        })
    }

    fn warnings(&mut self) -> Vec<String> {
        self.events.get_mut().unwrap_or_else(PoisonError::into_inner).warnings()
    }

    /// The value and the error for the events so far, of the central weight and of each named one.
    fn cross_sections(&mut self) -> Vec<(f64, f64)> {
        let events = self.events.get_mut().unwrap_or_else(PoisonError::into_inner);
        let all = [events.cross_section()].into_iter().chain(events.named_cross_sections());
        all.map(|found| (found.value, found.error)).collect()
    }

    fn next_batch<'py>(
        &mut self,
        py: Python<'py>,
        size: usize,
        record: bool,
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let (events, failure) =
            (self.events.get_mut().unwrap_or_else(PoisonError::into_inner), &mut self.failure);
        let (mut columns, drops_beams) = (Columns::new(), self.drops_beams);
        let (mut groups, mut hard_flavours) = (Vec::new(), Vec::new());
        repeat(py, if failure.is_some() { 0 } else { size }, |_| {
            let event = events
                .next_event()
                .map_err(|error| *failure = Some(exception(error)))
                .ok()
                .flatten();
            let Some(event) = event else { return Ok(false) };
            let rearranged = drops_beams.then(|| lhe::without_beams(&event.particles)).flatten();
            columns.push(event, rearranged.as_ref().unwrap_or(&event.particles), record);
            groups.push(events.index().cast_signed());
            hard_flavours.push(events.changed_flavours().iter().map(|it| it.pdg()).collect());
            Ok(true)
        })?;
        self.hard_flavours = hard_flavours;
        if columns.len() > 0 {
            let columns = columns.into_dict(py)?;
            columns.set_item("group", groups.into_pyarray(py))?;
            Ok(Some(columns))
        } else {
            failure.take().map_or(Ok(None), Err)
        }
    }
}

#[pyclass(module = "yagi._core")]
pub(crate) struct Shower(EventShower);

#[pymethods]
impl Shower {
    #[new]
    fn new(card: &Card, seed: u64) -> PyResult<Self> {
        EventShower::new(&card.0, seed).map(Self).map_err(exception)
    }

    #[getter]
    fn weight_names(&self) -> Vec<String> {
        self.0.weight_names().to_vec()
    }

    #[getter]
    fn position(&self) -> u64 {
        self.0.position()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn load_densities(&mut self) -> PyResult<()> {
        self.0.load_densities().map_err(exception)
    }

    /// The PDG code of the particle whose densities it has loaded.
    #[getter]
    fn hadron(&self) -> Option<u32> {
        Some(self.0.hadron()?.pdg().unsigned_abs())
    }

    fn density(&self, pdg: i32, x: f64, q: f64) -> f64 {
        self.0.density(Flavour::from_pdg(pdg), x, q).unwrap_or_default()
    }

    #[getter]
    fn merges(&self) -> bool {
        self.0.merges()
    }

    /// Takes from a file what a run would, and gives the warnings of that.
    fn expect_file(&mut self, path: PathBuf) -> PyResult<Vec<String>> {
        match self.0.expect_file(&path) {
            // Pythia may read a header that we cannot, and is the one to say if it does not.
            Err(Error::File { .. }) if !self.0.merges() => return Ok(Vec::new()),
            expected => expected.map_err(exception)?,
        }
        let file = std::fs::File::open(&path)?;
        self.0.file_warnings(&path.to_string_lossy(), file).map_err(exception)
    }

    fn seek(&mut self, position: u64) {
        self.0.seek(position);
    }

    /// The showered events, and how many of their antennae could not radiate.
    fn shower<'py>(
        &mut self,
        events: &Bound<'py, PyAny>,
        record: bool,
    ) -> PyResult<(Bound<'py, PyDict>, usize)> {
        let (given, mut showered, mut silent) = (Columns::of(events)?, Columns::new(), 0);
        repeat(events.py(), given.len(), |index| {
            let (event, its_silent) = self.0.shower(&given.event(index)?).map_err(exception)?;
            showered.push(event, &event.particles, record);
            silent += its_silent;
            Ok(true)
        })?;
        Ok((showered.into_dict(events.py())?, silent))
    }
}

#[pyclass(module = "yagi._core")]
pub(crate) struct Handover(generator::Handover);

#[pymethods]
impl Handover {
    #[new]
    fn new(card: &Card) -> Self {
        Self(generator::Handover::new(&card.0))
    }

    /// For each particle of these records, the scale from which the next shower takes it up.
    fn starts(&mut self, events: &Bound<PyAny>) -> PyResult<Vec<f64>> {
        let (given, mut starts) = (Columns::of(events)?, Vec::new());
        for index in 0..given.len() {
            let event = given.event(index)?;
            starts.extend(self.0.starts(&event.particles, event.hard_scale));
        }
        Ok(starts)
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

/// Each observable of a kind of collider for each event, or NaN where it has none.
#[pyfunction]
pub(crate) fn measure<'py>(
    events: &Bound<'py, PyAny>,
    hadron_collider: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let shapes = &Observable::ALL[Observable::OneMinusThrust as usize..];
    let wanted = if hadron_collider { Observable::HADRON_COLLIDER } else { shapes };
    let (given, mut analyser, mut values) =
        (Columns::of(events)?, Analyser::new(wanted), vec![Vec::new(); wanted.len()]);
    repeat(events.py(), given.len(), |index| {
        let event = given.event(index)?;
        let measurement = if hadron_collider {
            analyser.measure(&event)
        } else {
            analyser.measure_momenta(event.final_state().map(|particle| particle.momentum))
        };
        for (column, &observable) in values.iter_mut().zip(wanted) {
            column.push(measurement.value(observable).unwrap_or(f64::NAN));
        }
        Ok(true)
    })?;
    let columns = wanted
        .iter()
        .zip(values)
        .map(|(observable, column)| (observable.name(), column.into_pyarray(events.py())));
    columns.into_py_dict(events.py())
}

//! Events as flat columns, which Python's `Events` names.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};
use numpy::{Element, IntoPyArray, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

const INTEGERS: [&str; 6] = ["pdg", "status", "colour", "anticolour", "mother1", "mother2"];
const NUMBERS: [&str; 7] = ["px", "py", "pz", "e", "m", "lifetime", "spin"];

pub(crate) struct Columns {
    offsets: Vec<i64>,
    integers: [Vec<i64>; 6],
    numbers: [Vec<f64>; 7],
    weights: Vec<f64>,
    scales: Vec<f64>,
    hard_scales: Vec<f64>,
    couplings: Vec<f64>,
    /// A row for each event.
    named_weights: Vec<f64>,
}

impl Columns {
    pub(crate) fn new() -> Self {
        let (integers, numbers, weights, scales, hard_scales, couplings, named_weights) =
            Default::default();
        Self {
            offsets: vec![0],
            integers,
            numbers,
            weights,
            scales,
            hard_scales,
            couplings,
            named_weights,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    /// Appends an event with these particles, or only the final ones, without their mothers.
    pub(crate) fn push(&mut self, event: &Event, particles: &[Particle], is_record: bool) {
        let mut end = self.offsets[self.len()];
        for particle in
            particles.iter().filter(|particle| is_record || particle.status == Status::Final)
        {
            let index = |mother: usize| mother.cast_signed() as i64;
            let (first, last) = particle
                .mothers
                .filter(|_| is_record)
                .map_or((-1, -1), |(a, b)| (index(a), index(b)));
            let (status, p) =
                (particle.status.les_houches_code().unwrap_or_default(), particle.momentum);
            let integers = [
                particle.flavour.pdg().into(),
                status.into(),
                particle.colour.into(),
                particle.anticolour.into(),
                first,
                last,
            ];
            self.integers.iter_mut().zip(integers).for_each(|(column, value)| column.push(value));
            self.numbers
                .iter_mut()
                .zip([p.px, p.py, p.pz, p.e, particle.mass, particle.lifetime, particle.spin])
                .for_each(|(column, value)| column.push(value));
            end += 1;
        }
        self.offsets.push(end);
        self.weights.push(event.weight);
        self.scales.push(event.scale);
        self.hard_scales.push(event.hard_scale);
        self.couplings.push(event.alpha_s);
        self.named_weights.extend(&event.named_weights);
    }

    pub(crate) fn into_dict(self, py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
        let dict = PyDict::new(py);
        for (name, column) in
            INTEGERS.into_iter().zip(self.integers).chain([("offsets", self.offsets)])
        {
            dict.set_item(name, column.into_pyarray(py))?;
        }
        let per_event = [
            ("weight", self.weights),
            ("scale", self.scales),
            ("hard_scale", self.hard_scales),
            ("alpha_s", self.couplings),
            ("named_weights", self.named_weights),
        ];
        for (name, column) in NUMBERS.into_iter().zip(self.numbers).chain(per_event) {
            dict.set_item(name, column.into_pyarray(py))?;
        }
        Ok(dict)
    }

    /// Copies the columns of an `Events`, and checks that they fit together.
    pub(crate) fn of(events: &Bound<PyAny>) -> PyResult<Self> {
        fn column<T: Element + Copy>(
            events: &Bound<PyAny>,
            name: &str,
            length: Option<usize>,
        ) -> PyResult<Vec<T>> {
            // As a slice, since a view would misread strides that are no multiple of an entry.
            let values =
                events.getattr(name)?.extract::<PyReadonlyArray1<T>>()?.as_slice()?.to_vec();
            match length.filter(|&length| length != values.len()) {
                Some(length) => Err(PyValueError::new_err(format!(
                    "{name} has {} entries, but the offsets need {length}",
                    values.len()
                ))),
                None => Ok(values),
            }
        }
        let offsets: Vec<i64> = column(events, "offsets", None)?;
        if offsets.first() != Some(&0) || !offsets.is_sorted() {
            return Err(PyValueError::new_err("offsets must start at 0 and must not fall"));
        }
        let (count, particles) = (Some(offsets.len() - 1), offsets.last().map(|&end| end as usize));
        let mut columns = Self {
            offsets,
            weights: column(events, "weight", count)?,
            scales: column(events, "scale", count)?,
            hard_scales: column(events, "hard_scale", count)?,
            couplings: column(events, "alpha_s", count)?,
            ..Self::new()
        };
        for (name, values) in INTEGERS.into_iter().zip(&mut columns.integers) {
            *values = column(events, name, particles)?;
        }
        for (name, values) in NUMBERS.into_iter().zip(&mut columns.numbers) {
            *values = column(events, name, particles)?;
        }
        Ok(columns)
    }

    /// The event at an index, without its named weights.
    pub(crate) fn event(&self, index: usize) -> PyResult<Event> {
        let particle = |place: usize| {
            let [pdg, status, colour, anticolour, first, last] =
                self.integers.each_ref().map(|column| i32::try_from(column[place]).ok());
            let numbers = self.numbers.each_ref().map(|column| column[place]);
            let [px, py, pz, e, mass, lifetime, spin] = numbers;
            let (momentum, status) =
                (FourMomentum::new(e, px, py, pz), Status::from_les_houches_code(status?)?);
            let mut particle = Particle::new(Flavour::from_pdg(pdg?), status, momentum, mass);
            (particle.colour, particle.anticolour) =
                (colour?.try_into().ok()?, anticolour?.try_into().ok()?);
            particle.mothers =
                usize::try_from(first?).ok().zip(usize::try_from(last?.max(first?)).ok());
            (particle.lifetime, particle.spin) = (lifetime, spin);
            numbers.into_iter().all(f64::is_finite).then_some(particle)
        };
        let places = self.offsets[index] as usize..self.offsets[index + 1] as usize;
        let [_, _, colours, anticolours, ..] = &self.integers;
        if places.clone().any(|place| colours[place].min(anticolours[place]) < 0) {
            return Err(PyValueError::new_err(format!(
                "event {}: a colour tag is negative, as of a sextet, which cannot be showered",
                index + 1
            )));
        }
        let mut event = Event::default();
        (event.weight, event.scale) = (self.weights[index], self.scales[index]);
        (event.hard_scale, event.alpha_s) = (self.hard_scales[index], self.couplings[index]);
        event.particles = places
            .map(particle)
            .collect::<Option<_>>()
            .filter(|_| {
                !(event.scale.is_nan() || event.hard_scale.is_nan() || event.alpha_s.is_nan())
            })
            .ok_or_else(|| {
                PyValueError::new_err(format!(
                    "event {}: a number is not finite, or a status or colour tag is out of range",
                    index + 1
                ))
            })?;
        Ok(event)
    }
}

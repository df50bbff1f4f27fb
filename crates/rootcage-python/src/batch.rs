//! Rows of doubles in, arrays out.

use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rootcage::small::{Batch, Region};
use rootcage::{Complex64, Error, Order, Stopped};

use crate::polynomial::order_named;
use crate::run::{Settings, choice, stop_name};

#[derive(FromPyObject)]
enum Array<'py> {
    Real(PyReadonlyArray1<'py, f64>),
    Complex(PyReadonlyArray1<'py, Complex64>),
}

/// The rows, one after another; the length of a row; and the order.
#[derive(FromPyObject)]
pub struct Rows<'py>(Array<'py>, usize, String);

/// A copy, since other threads may write to the array once the GIL is released.
fn copied<T: Element + Copy>(array: &PyReadonlyArray1<T>) -> PyResult<Vec<T>> {
    const BETWEEN_SIGNALS: usize = 1 << 20;
    let values = array.as_slice()?;
    let mut copy = Vec::with_capacity(values.len());
    for part in values.chunks(BETWEEN_SIGNALS) {
        array.py().check_signals()?;
        copy.extend_from_slice(part);
    }
    Ok(copy)
}

/// Each row without an answer: its index, and its error.
type Failures = Vec<(usize, Error)>;

/// The rows that share a fault: its name, the message of the first, and their indices.
type Fault<'py> = (String, String, Bound<'py, PyArray1<usize>>);

fn faults(py: Python<'_>, failures: Failures) -> Vec<Fault<'_>> {
    let mut groups: Vec<(Error, Vec<usize>)> = Vec::new();
    for (row, error) in failures {
        let is_alike = |group: &&mut (Error, _)| match (&group.0, &error) {
            (Error::NotFinite { .. }, Error::NotFinite { .. }) => true,
            (first, error) => first == error,
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.1.push(row),
            None => groups.push((error, vec![row])),
        }
    }
    let name = |error: &Error| match error {
        Error::Stopped(stop) => stop_name(*stop),
        Error::NotFinite { .. } => "not-finite".into(),
        Error::ZeroPolynomial => "zero".into(),
        _ => "limit".into(),
    };
    let fault =
        |(error, rows): (Error, Vec<_>)| (name(&error), error.to_string(), rows.into_pyarray(py));
    groups.into_iter().map(fault).collect()
}

impl<'py> Rows<'py> {
    /// Asks `question` of the batch, with the number of its rows and of the roots that they may have.
    fn ask<T: Send + 'static>(
        self,
        py: Python<'py>,
        settings: Settings,
        question: impl Fn(Batch, usize, usize) -> Result<(T, Failures), Error> + Send + Sync + 'static,
    ) -> PyResult<(T, Vec<Fault<'py>>)> {
        const SMALL_COLUMNS: usize = rootcage::small::MAX_DEGREE + 1;
        const SMALL_ROWS: usize = 256;
        let Rows(array, columns, order) = self;
        let order: Order = order_named(&order)?;
        let (real, complex) = match &array {
            Array::Real(array) => (copied(array)?, Vec::new()),
            Array::Complex(array) => (Vec::new(), copied(array)?),
        };
        let rows = (real.len() + complex.len()) / columns.max(1);
        let is_small = columns <= SMALL_COLUMNS && rows <= SMALL_ROWS;
        let timed_out = |(_, failures): &(T, Failures)| {
            let is_late = |failure: &(_, Error)| failure.1 == Error::Stopped(Stopped::Timeout);
            failures.iter().any(is_late).then_some(Stopped::Timeout)
        };
        let (answer, failures) = settings.ask(py, is_small, timed_out, move |control| {
            let batch = match complex.is_empty() {
                true => Batch::new(&real, columns, order)?,
                false => Batch::new(&complex, columns, order)?,
            };
            question(batch.control(control), rows, rows * (columns - 1))
        })?;
        Ok((answer, faults(py, failures)))
    }
}

type Arrays<'py> = PyResult<([Bound<'py, PyAny>; 3], Vec<Fault<'py>>)>;

fn array<T: Element>(py: Python<'_>, values: Vec<T>) -> Bound<'_, PyAny> {
    values.into_pyarray(py).into_any()
}

/// The centres, the radii and the counts.
#[pyfunction]
pub fn batch_roots<'py>(py: Python<'py>, rows: Rows<'py>, settings: Settings) -> Arrays<'py> {
    let ((centers, radii, counts), faults) = rows.ask(py, settings, |batch, rows, places| {
        let mut out = (vec![Complex64::ZERO; places], vec![0.0; places], vec![0; rows]);
        let failures = batch.roots_into(&mut out.0, &mut out.1, &mut out.2)?;
        Ok((out, failures))
    })?;
    Ok(([array(py, centers), array(py, radii), array(py, counts)], faults))
}

/// The lower ends, the upper ends and the counts.
#[pyfunction]
pub fn batch_real_roots<'py>(
    py: Python<'py>,
    rows: Rows<'py>,
    interval: [f64; 2],
    settings: Settings,
) -> Arrays<'py> {
    let ((lo, hi, counts), faults) = rows.ask(py, settings, move |batch, rows, places| {
        let (mut lo, mut hi, mut counts) = (vec![0.0; places], vec![0.0; places], vec![0; rows]);
        let interval = interval[0]..=interval[1];
        let failures = batch.real_roots_into(interval, &mut lo, &mut hi, &mut counts)?;
        Ok(((lo, hi, counts), failures))
    })?;
    Ok(([array(py, lo), array(py, hi), array(py, counts)], faults))
}

/// The roots inside the region, on its boundary and outside it.
#[pyfunction]
pub fn batch_count<'py>(
    py: Python<'py>,
    rows: Rows<'py>,
    region: &str,
    settings: Settings,
) -> Arrays<'py> {
    let named = [("unit-disc", Region::UnitDisc), ("left-half-plane", Region::LeftHalfPlane)];
    let region = choice("region", region, &named)?;
    let ((inside, boundary, outside), faults) = rows.ask(py, settings, move |batch, _, _| {
        let mut failures = Vec::new();
        let columns = |(row, count): (usize, Result<rootcage::small::Count, Error>)| {
            let count = count.map_err(|error| failures.push((row, error))).unwrap_or_default();
            (count.inside, count.boundary, count.outside)
        };
        let counts: (Vec<_>, Vec<_>, Vec<_>) =
            batch.count(region)?.into_iter().enumerate().map(columns).collect();
        Ok((counts, failures))
    })?;
    Ok(([inside, boundary, outside].map(|counts| array(py, counts)), faults))
}

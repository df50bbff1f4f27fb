//! Each question as a call of the facade.

use std::time::Instant;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use rootcage::{
    Algorithm, Rational, RealAlgorithm, RealOptions, Region, RootsOptions, RootsReport, Side,
};

use crate::answer::{Answer, Kind};
use crate::numbers::{Plain, plain_list};
use crate::polynomial::Polynomial;
use crate::run::{Settings, choice, refusal};

/// The digits, `eps`, the box, the algorithm and the starting points.
#[derive(FromPyObject)]
pub struct Discs<'py>(u64, Option<Plain>, Option<[Plain; 3]>, String, Option<Bound<'py, PyList>>);

impl Discs<'_> {
    pub fn options(&self) -> PyResult<RootsOptions> {
        let Discs(digits, eps, square, algorithm, start) = self;
        let algorithm = choice("algorithm", algorithm, Algorithm::NAMED)?;
        let mut options = RootsOptions::default().digits(*digits).algorithm(algorithm);
        if let Some(eps) = eps {
            options = options.eps(eps.real("eps")?);
        }
        if let Some(square) = square {
            let [re, im, width] = square.each_ref().map(|number| number.real("the box"));
            options = options.in_box(re?, im?, width?);
        }
        if let Some(start) = start {
            options = options.start_from(&plain_list(start)?);
        }
        Ok(options)
    }
}

fn end(end: &Option<Plain>) -> PyResult<Option<Rational>> {
    end.as_ref().map(|end| end.real("an end of the interval")).transpose()
}

/// The digits, the ends, the algorithm, and whether to take Newton steps.
#[derive(FromPyObject)]
pub struct Intervals(u64, [Option<Plain>; 2], String, bool);

impl Intervals {
    fn options(&self) -> PyResult<RealOptions> {
        let Intervals(digits, [lo, hi], algorithm, newton) = self;
        let algorithm = choice("algorithm", algorithm, RealAlgorithm::NAMED)?;
        let options = RealOptions::default().digits(*digits).algorithm(algorithm).newton(*newton);
        let options = end(lo)?.into_iter().fold(options, RealOptions::at_least);
        Ok(end(hi)?.into_iter().fold(options, RealOptions::at_most))
    }
}

/// The name of a shape or of a side, and its numbers.
#[derive(FromPyObject)]
pub struct Place(String, Vec<Option<Plain>>);

impl Place {
    pub fn region(&self) -> PyResult<Region> {
        let real = |number: &Plain| number.real("a number of the region");
        let region = match (&*self.0, &self.1[..]) {
            ("disc", [Some(a), Some(b), Some(c)]) => Region::disc(real(a)?, real(b)?, real(c)?),
            ("box", [Some(a), Some(b), Some(c)]) => Region::square(real(a)?, real(b)?, real(c)?),
            ("interval", [lo, hi]) => Region::interval(end(lo)?, end(hi)?),
            (side, [Some(at)]) => {
                Ok(Region::half_plane(choice("the side", side, Side::NAMED)?, real(at)?))
            }
            _ => return Err(PyValueError::new_err("the region has too few or too many numbers")),
        };
        region.map_err(refusal)
    }
}

fn are_short(numbers: &[Option<Plain>]) -> bool {
    const WORDS: u64 = 64;
    numbers.iter().flatten().all(|number| number.words() <= WORDS)
}

#[pyfunction]
pub fn roots(py: Python, p: &Polynomial, discs: Discs, settings: Settings) -> PyResult<Answer> {
    let is_small = matches!(discs, Discs(digits, None, None, ..) if p.is_small(digits));
    let (p, options) = (p.0.clone(), discs.options()?);
    Answer::ask(py, &settings, is_small, move |control| {
        p.roots_with(&options.clone().control(control)).map(Kind::Roots)
    })
}

#[pyfunction]
pub fn real(py: Python, p: &Polynomial, line: Intervals, settings: Settings) -> PyResult<Answer> {
    let is_small = p.is_small(line.0) && are_short(&line.1);
    let (p, options) = (p.0.clone(), line.options()?);
    Answer::ask(py, &settings, is_small, move |control| {
        p.real_roots_with(&options.clone().control(control)).map(Kind::Real)
    })
}

#[pyfunction]
pub fn count(py: Python, p: &Polynomial, place: Place, settings: Settings) -> PyResult<Answer> {
    let is_small = p.is_small(0) && are_short(&place.1);
    let (p, region) = (p.0.clone(), place.region()?);
    Answer::ask(py, &settings, is_small, move |control| p.count(&region, &control).map(Kind::Count))
}

#[pyfunction]
pub fn radii(
    py: Python,
    p: &Polynomial,
    center: Plain,
    delta: Option<Plain>,
    settings: Settings,
) -> PyResult<Answer> {
    let (p, (re, im)) = (p.0.clone(), center.complex("center")?);
    let delta = delta.map(|delta| delta.real("delta")).transpose()?;
    Answer::ask(py, &settings, false, move |control| {
        p.radii(re.clone(), im.clone(), delta.clone(), &control).map(Kind::Radii)
    })
}

#[pyfunction]
pub fn tree(py: Python, p: &Polynomial, discs: Discs, settings: Settings) -> PyResult<Answer> {
    let (p, options) = (p.0.clone(), discs.options()?);
    Answer::ask(py, &settings, false, move |control| {
        p.tree(&options.clone().control(control)).map(Kind::Tree)
    })
}

#[pyfunction]
pub fn refine(
    py: Python,
    p: &Polynomial,
    saved: &[u8],
    digits: u64,
    settings: Settings,
) -> PyResult<Answer> {
    let (p, saved) = (p.0.clone(), saved.to_vec());
    Answer::ask(py, &settings, false, move |control| {
        p.refine(&RootsReport::from_json(&saved)?, digits, &control).map(Kind::Roots)
    })
}

#[pyfunction]
pub fn sign(
    py: Python,
    p: &Polynomial,
    of: &Polynomial,
    line: Intervals,
    settings: Settings,
) -> PyResult<Answer> {
    let (p, of, options) = (p.0.clone(), of.0.clone(), line.options()?);
    Answer::ask(py, &settings, false, move |control| {
        let start = Instant::now();
        let found = p.real_roots_with(&options.clone().control(control.clone()))?;
        found.signs(&of, &control.since(start)).map(Kind::Signs)
    })
}

#[pyfunction]
pub fn compare(
    py: Python,
    p: &Polynomial,
    other: &Polynomial,
    line: Intervals,
    settings: Settings,
) -> PyResult<Answer> {
    let (both, options) = ([p.0.clone(), other.0.clone()], line.options()?);
    Answer::ask(py, &settings, false, move |control| {
        let start = Instant::now();
        let timed = || options.clone().control(control.since(start));
        let [first, second] = both.each_ref().map(|p| p.real_roots_with(&timed()));
        first?.merge(&second?, &control.since(start)).map(Kind::Order)
    })
}

#[pyfunction]
pub fn certify(
    p: &Polynomial,
    points: &Bound<PyList>,
    digits: u64,
    settings: Settings,
) -> PyResult<Answer> {
    let (py, p, points) = (points.py(), p.0.clone(), plain_list(points)?);
    Answer::ask(py, &settings, false, move |control| {
        p.certify(&points, digits, &control).map(Kind::Certified)
    })
}

//! Polynomials, from numbers or from text.

use pyo3::prelude::*;
use pyo3::types::PyList;
use rootcage::{Basis, Coefficient, ComplexBall, Error, Order, Rational, Reader, RealBall, Syntax};

use crate::numbers::{Plain, plain_list};
use crate::run::{Settings, choice};

/// Up to this many words of coefficients are converted within a moment.
const SHORT_WORDS: u64 = 4096;

/// A polynomial other than zero.
#[pyclass(frozen, module = "rootcage._native")]
pub struct Polynomial(pub rootcage::Polynomial);

impl Polynomial {
    /// Whether each step towards so many digits of its roots is short.
    pub fn is_small(&self, digits: u64) -> bool {
        const DEGREE: u64 = 200;
        const TOTAL_DIGITS: u64 = 4000;
        const BITS: u64 = 4096;
        let degree = self.0.degree() as u64;
        degree <= DEGREE
            && degree.saturating_mul(digits) <= TOTAL_DIGITS
            && self.0.exact().is_some_and(|exact| exact.bit_size() <= BITS)
    }
}

#[pymethods]
impl Polynomial {
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let polynomial = self.0.clone();
        Settings::default().work(py, self.is_small(0), move || Ok(polynomial.to_string()))
    }
}

/// The order of this name.
pub fn order_named(name: &str) -> PyResult<Order> {
    choice("order", name, Order::NAMED)
}

/// The interval that is mapped to `window`, or to the basis's own interval if that is `None`.
type Domain = Option<([Plain; 2], Option<[Plain; 2]>)>;

/// The interval that is mapped to the basis's own. Only NumPy has windows, and there that is [-1, 1].
fn ends(domain: Domain) -> PyResult<Option<[Rational; 2]>> {
    let Some(([lo, hi], window)) = domain else { return Ok(None) };
    let [lo, hi] = [lo.real("the domain")?, hi.real("the domain")?];
    let Some([start, end]) = window else { return Ok(Some([lo, hi])) };
    let [start, end] = [start.real("the window")?, end.real("the window")?];
    if start == end {
        return Err(pyo3::exceptions::PyValueError::new_err("the ends of the window are equal"));
    }
    let slope = (hi - &lo) / (end - &start);
    Ok(Some([-1, 1].map(|t| &lo + (Rational::from(t) - &start) * &slope)))
}

/// The polynomial that `data` spells, and the warnings about it.
#[pyfunction]
pub fn read(
    py: Python,
    data: &[u8],
    order: Option<&str>,
    syntax: Option<&str>,
    basis: Option<&str>,
    domain: Domain,
    settings: Settings,
) -> PyResult<(Polynomial, Vec<String>)> {
    let syntax = syntax.map(|name| choice("syntax", name, Syntax::NAMED)).transpose()?;
    let basis = basis.map(|name| choice("basis", name, Basis::NAMED)).transpose()?;
    let reader = Reader::default().syntax(syntax).order(order.map(order_named).transpose()?);
    let (reader, data) = (reader.series(basis, ends(domain)?), data.to_vec());
    settings.work(py, false, move || {
        let reading = reader.bytes_as_written(&data)?;
        let warnings = reading.warnings.iter().map(ToString::to_string).collect();
        Ok((Polynomial(reading.try_into()?), warnings))
    })
}

/// The series with these coefficients, lowest first.
#[pyfunction]
pub fn from_series(
    values: &Bound<PyList>,
    order: &str,
    basis: Option<&str>,
    domain: Domain,
    settings: Settings,
) -> PyResult<Polynomial> {
    let basis = basis.map_or(Ok(Basis::Monomial), |name| choice("basis", name, Basis::NAMED))?;
    let (py, order, domain) = (values.py(), order_named(order)?, ends(domain)?);
    let mut values = plain_list(values)?;
    let is_plain = basis == Basis::Monomial && domain.is_none();
    if !is_plain && order == Order::Descending {
        values.reverse();
    }
    let is_short = is_plain && values.iter().map(Plain::words).sum::<u64>() <= SHORT_WORDS;
    let build = move || match order {
        _ if !is_plain => rootcage::Polynomial::from_series(basis, &values, domain.clone()),
        Order::Ascending => rootcage::Polynomial::from_ascending(&values),
        Order::Descending => rootcage::Polynomial::from_descending(&values),
    };
    settings.work(py, is_short, build).map(Polynomial)
}

/// The monic polynomial with these roots.
#[pyfunction]
pub fn from_roots(roots: &Bound<PyList>, settings: Settings) -> PyResult<Polynomial> {
    let values = plain_list(roots)?;
    let build = move || rootcage::Polynomial::from_roots(&values);
    settings.work(roots.py(), false, build).map(Polynomial)
}

/// From values and bounds on their errors, constant first. The errors are real if `is_real` says so.
#[pyfunction]
pub fn from_balls(
    values: &Bound<PyList>,
    errors: &Bound<PyList>,
    is_real: bool,
    settings: Settings,
) -> PyResult<Polynomial> {
    /// Beyond the length of a value, so that only a quotient is rounded, and by little.
    const SPARE_BITS: u64 = 256;
    let pairs: Vec<_> = plain_list(values)?.into_iter().zip(plain_list(errors)?).collect();
    let ball = |(index, (value, error)): (usize, &(Plain, Plain))| {
        let parts = |number: &Plain| number.parts()?.ok_or(Error::NotFinite { index });
        let ((re, im), (error, imaginary_error)) = (parts(value)?, parts(error)?);
        if error < 0u32 || imaginary_error != 0u32 {
            return Err(Error::NegativeError { index });
        }
        let words = re.numerator_ref().limb_count().max(im.numerator_ref().limb_count());
        let ball = ComplexBall::from_rationals(&re, &im, 64 * words + SPARE_BITS);
        Ok(ComplexBall::new(ball.mid, ball.rad + RealBall::from_rational(&error, 64).mag()))
    };
    let build = move || {
        let balls = pairs.iter().enumerate().map(ball).collect::<Result<Vec<_>, Error>>()?;
        match is_real && balls.iter().all(|ball| ball.mid.im.is_zero()) {
            true => {
                rootcage::Polynomial::from_real_balls_ascending(balls.iter().map(ComplexBall::re))
            }
            false => rootcage::Polynomial::from_balls_ascending(balls),
        }
    };
    settings.work(values.py(), false, build).map(Polynomial)
}

//! Exact numbers, from Python and back. Integers cross as bytes.

use malachite::base::num::arithmetic::traits::Pow;
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyComplex, PyFloat, PyInt, PyList, PyString};
use rootcage::limits::Limit;
use rootcage::{Coefficient, Complex64, Error, Integer, Natural, Number, Rational};

use crate::run::refusal;

/// A number as the Python half hands it over. Its value is worked out later, without the GIL.
#[derive(Clone)]
pub enum Plain {
    Double(Complex64),
    Short(i64),
    Text(String),
    /// The numerator and denominator of the real part, then those of the imaginary part.
    Ratios(Box<[Integer; 4]>),
}

impl Plain {
    /// About the length of the number as written, in words of 64 bits.
    pub fn words(&self) -> u64 {
        match self {
            Plain::Double(_) | Plain::Short(_) => 1,
            // A short text may stand for a long number.
            Plain::Text(_) => u32::MAX.into(),
            Plain::Ratios(parts) => parts.iter().map(|n| n.unsigned_abs_ref().limb_count()).sum(),
        }
    }

    /// The real and imaginary part of the argument called `name`.
    pub fn complex(&self, name: &str) -> PyResult<(Rational, Rational)> {
        let parts = self.parts().map_err(|why| PyValueError::new_err(format!("{name}: {why}")))?;
        parts.ok_or_else(|| PyValueError::new_err(format!("{name} must be finite")))
    }

    /// The value of the argument called `name`.
    pub fn real(&self, name: &str) -> PyResult<Rational> {
        let (re, im) = self.complex(name)?;
        (im == 0u32)
            .then_some(re)
            .ok_or_else(|| PyValueError::new_err(format!("{name} must be real")))
    }
}

impl Coefficient for Plain {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        match self {
            Plain::Double(value) if value.im.to_bits() == 0 => value.re.parts(),
            Plain::Double(value) => value.parts(),
            Plain::Short(value) => value.parts(),
            Plain::Text(text) => text.parts(),
            Plain::Ratios(parts) => {
                let [a, b, c, d] = &**parts;
                let ratio = |n, d: &Integer| (*d != 0).then(|| Rational::from_integers_ref(n, d));
                Ok(ratio(a, b).zip(ratio(c, d)))
            }
        }
    }
}

impl<'py> FromPyObject<'_, 'py> for Plain {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Plain> {
        Ok(if let Ok(real) = value.cast::<PyFloat>() {
            Plain::Double(real.value().into())
        } else if value.is_instance_of::<PyInt>() {
            match value.extract() {
                Ok(short) => Plain::Short(short),
                _ => Plain::Ratios(Box::new([integer(&value)?, 1.into(), 0.into(), 1.into()])),
            }
        } else if let Ok(complex) = value.cast::<PyComplex>() {
            Plain::Double(Complex64::new(complex.real(), complex.imag()))
        } else if value.is_instance_of::<PyString>() {
            Plain::Text(value.extract()?)
        } else {
            let [a, b, c, d] = value.extract::<[Bound<PyAny>; 4]>()?.map(|part| integer(&part));
            Plain::Ratios(Box::new([a?, b?, c?, d?]))
        })
    }
}

/// The numbers of a list, which may be long enough for Ctrl-C to come meanwhile.
pub fn plain_list(list: &Bound<PyList>) -> PyResult<Vec<Plain>> {
    list.iter().map(|value| list.py().check_signals().and_then(|()| value.extract())).collect()
}

fn integer(value: &Bound<PyAny>) -> PyResult<Integer> {
    if let Ok(short) = value.extract::<i64>() {
        return Ok(short.into());
    }
    let (py, size) = (value.py(), value.abs()?);
    let bits: usize = size.call_method0(intern!(py, "bit_length"))?.extract()?;
    Limit::CoefficientBits.check(bits as f64).map_err(|limit| refusal(limit.into()))?;
    let bytes = size.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(64) * 8, "little"))?;
    let words = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0;
    let limbs = words.iter().map(|word| u64::from_le_bytes(*word)).collect();
    Ok(Integer::from_sign_and_abs(value.ge(0)?, Natural::from_owned_limbs_asc(limbs)))
}

fn python_integer<'py>(py: Python<'py>, size: &Natural) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(short) = u64::try_from(size) {
        return Ok(short.into_pyobject(py)?.into_any());
    }
    let bytes: Vec<u8> = size.limbs().flat_map(u64::to_le_bytes).collect();
    py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (&bytes[..], "little"))
}

fn python_ratio<'py>(py: Python<'py>, value: &Rational) -> PyResult<[Bound<'py, PyAny>; 2]> {
    let size = python_integer(py, value.numerator_ref())?;
    let numerator = if *value < 0u32 { size.neg()? } else { size };
    Ok([numerator, python_integer(py, value.denominator_ref())?])
}

/// The numerator and denominator of the real part, then those of the imaginary part. They are all 0
/// for NaN or an infinity.
#[pyfunction]
pub fn parts<'py>(py: Python<'py>, number: Plain) -> PyResult<Vec<Bound<'py, PyAny>>> {
    match number.parts().map_err(refusal)? {
        Some((re, im)) => Ok([python_ratio(py, &re)?, python_ratio(py, &im)?].concat()),
        None => Ok(vec![PyInt::new(py, 0).into_any(); 4]),
    }
}

/// The numerator and denominator, in lowest terms, of a number as an answer writes it.
#[pyfunction]
pub fn ratio<'py>(py: Python<'py>, text: &str) -> PyResult<[Bound<'py, PyAny>; 2]> {
    // An answer may have a larger exponent than an input may, so that is applied here.
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let digits = digits.parse::<Number>().map_err(|error| refusal(error.into()))?;
    let scale = Rational::from(10u32).pow(i64::from(exponent.parse::<i32>()?));
    python_ratio(py, &(digits.to_rational() * scale))
}

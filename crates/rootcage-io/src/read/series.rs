//! A series whose coefficients come as numbers, with no text.

use malachite::Rational;

use super::error::Fault;
use super::tree::{Basis, Series};
use super::{ReadError, Reading, expand};
use crate::Number;
use crate::bounded::written_bytes;
use crate::budget::Budget;

impl Reading {
    /// What a list of these coefficients, lowest first, would be read as. The ends must differ.
    #[doc(hidden)]
    pub fn of_series(
        basis: Basis,
        ascending: Vec<(Rational, Rational)>,
        domain: Option<[Rational; 2]>,
    ) -> Result<Reading, ReadError> {
        let budget = &mut Budget::new(written_bytes(&ascending));
        let terms = ascending.into_iter().map(|(re, im)| [re, im].map(Number::from_fraction));
        let place = "";
        let tree = Series { basis, domain, terms: terms.enumerate().collect() }.at(place);
        let coefficients = expand::expand(tree, &mut Vec::new(), budget);
        let coefficients = coefficients.map_err(|fault: Fault| fault.locate(place))?;
        Ok(Reading { coefficients, warnings: Vec::new() })
    }
}

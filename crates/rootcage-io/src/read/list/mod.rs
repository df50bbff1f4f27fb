//! Lists of numbers, and the polynomial that one stands for.

mod header;
mod keys;
mod row;
mod sheet;
mod table;

use malachite::Rational;

pub(super) use header::{check_numbering, is_table};
pub(super) use keys::{Meaning, named, object};
pub(super) use row::Frame;
pub(super) use sheet::{is_decoration, is_sheet, sheet};

use super::dialect::{BASIS_HINTS, ROOT_HINTS, Role};
use super::error::{At, Cause, Fault, Parsed, excerpt};
use super::literal::{self, Complex, ONE, ZERO};
use super::tree::{Basis, Node, Series, Tree};
use super::{Job, Order, expand, scan};
use crate::Number;
use crate::limits::Limit;

/// Numbers in the order of the text.
pub(super) struct List<'a> {
    pub place: &'a str,
    numbers: Vec<Complex>,
    /// The entries with inexact constants, by their index. Their numbers are zero.
    formulas: Vec<(usize, Tree<'a>)>,
    /// The power of each entry, if the text gives them.
    powers: Option<Vec<usize>>,
    /// A factor of every entry.
    scale: Option<Tree<'a>>,
    bits: f64,
}

impl<'a> List<'a> {
    fn new(place: &'a str) -> List<'a> {
        List {
            place,
            numbers: Vec::new(),
            formulas: Vec::new(),
            powers: None,
            scale: None,
            bits: 0.0,
        }
    }

    fn push(&mut self, number: Complex, cell: &'a str) -> Parsed<'a, ()> {
        self.bits += literal::expanded_bits(&number);
        Limit::TotalBits.check(self.bits).at(cell)?;
        Limit::Degree.check(self.numbers.len() as f64).at(cell)?;
        self.numbers.push(number);
        Ok(())
    }

    fn of_cells(
        place: &'a str,
        cells: &[&'a str],
        frame: Frame,
        job: &mut Job<'a, '_>,
    ) -> Parsed<'a, List<'a>> {
        Limit::Degree.check(cells.len() as f64 - 1.0).at(place)?;
        let mut list = List::new(place);
        for &cell in cells {
            let number = match row::value(cell, frame, job)? {
                row::Value::Exact(number) => number,
                row::Value::Inexact(tree) => {
                    list.formulas.push((list.numbers.len(), tree));
                    [ZERO, ZERO]
                }
            };
            list.push(number, cell)?;
        }
        Ok(list)
    }

    /// The list that is written `inner` between brackets.
    pub fn framed(mut inner: &'a str, frame: Frame, job: &mut Job<'a, '_>) -> Parsed<'a, List<'a>> {
        // A matrix of one row.
        inner = scan::trimmed(inner);
        inner = scan::enclosed(inner, '[').unwrap_or(inner);
        let cells = row::cells(inner, frame)?;
        match cells
            .first()
            .and_then(|cell| scan::enclosed(cell, '{'))
            .filter(|record| keys::is_object(record))
        {
            Some(_) => table::records(inner, &cells, job),
            None => List::of_cells(inner, &cells, frame, job),
        }
    }

    /// The list whose real parts are `self` and whose imaginary parts are `im`.
    fn with_imaginary(mut self, im: List<'a>) -> Parsed<'a, List<'a>> {
        if !self.is_real() || !im.is_real() || self.numbers.len() != im.numbers.len() {
            let message = "real and imaginary parts must be exact real numbers, and equally many";
            return Err(Fault::malformed(im.place, message));
        }
        for (number, [part, _]) in self.numbers.iter_mut().zip(im.numbers) {
            number[1] = part;
        }
        Ok(self)
    }

    /// Whether every entry is an exact real number.
    pub fn is_real(&self) -> bool {
        self.formulas.is_empty() && self.numbers.iter().all(|[_, im]| im.sign().is_eq())
    }

    fn is_whole(&self) -> bool {
        self.is_real()
            && self.numbers.iter().all(|[re, _]| re.exponent >= 0 && re.denominator == 1u32)
    }

    /// The entries themselves.
    pub fn points(self, job: &mut Job<'a, '_>) -> Parsed<'a, Vec<(Rational, Rational)>> {
        if let Some((_, tree)) = self.formulas.first() {
            return Err(Fault::malformed(tree.place, "expected an exact number"));
        }
        let scale = self.scale.map(|scale| expand::constant(&scale, job.budget)).transpose()?;
        let scale = scale.flatten().unwrap_or(ONE);
        let all = self.numbers.iter().flat_map(|number| [number, &scale]);
        literal::pay_for_exponents(all, job.budget).at(self.place)?;
        let scale = scale[0].to_rational();
        let point = |[re, im]: &Complex| (re.to_rational() * &scale, im.to_rational() * &scale);
        Ok(self.numbers.iter().map(point).collect())
    }

    /// The monic polynomial whose roots these are.
    pub fn roots(self) -> Parsed<'a, Tree<'a>> {
        if self.numbers.is_empty() || self.powers.is_some() {
            return Err(Fault::malformed(self.place, "expected a list of roots"));
        }
        let negated = |part: Number| Number { numerator: -part.numerator, ..part };
        let factor = |root: Complex| {
            let terms = vec![(0, root.map(negated)), (1, ONE)];
            Series { basis: Basis::Monomial, domain: None, terms }.at(self.place)
        };
        let mut factors: Vec<Tree> = self.numbers.into_iter().map(factor).collect();
        for (index, root) in self.formulas {
            factors[index] = Node::Variable.at(self.place).minus(root, self.place);
        }
        Ok(Node::Product(factors.into()).at(self.place))
    }

    /// The series with these coefficients, by what the text and the reader's settings say of them.
    pub fn series(self, meaning: Meaning<'a>, job: &mut Job<'a, '_>) -> Parsed<'a, Tree<'a>> {
        let (place, length) = (self.place, self.numbers.len());
        if length == 0 {
            return Err(Fault::malformed(place, "the list is empty"));
        }
        let basis = meaning.basis_with(job.settings.basis)?;
        if basis.is_none() {
            job.labels.iter().try_for_each(|label| check_label(label, place))?;
        }
        let basis = basis.unwrap_or_default();
        let domain = meaning.domain_with(basis, job.settings.domain.as_ref())?;
        let powers = match self.powers {
            Some(powers) => powers,
            None => match meaning.order_with(job.settings.reader.order)? {
                Some(Order::Descending) => (0..length).rev().collect(),
                None if length > 1 => return Err(Fault::new(place, Cause::OrderNeeded)),
                _ => (0..length).collect(),
            },
        };
        job.has_series = true;
        let mut terms: Vec<_> = powers.iter().copied().zip(self.numbers).collect();
        terms.sort_by_key(|term| term.0);
        let last = terms[length - 1].0;
        meaning.check_degree(last)?;
        let series = |terms| Series { basis, domain: domain.clone(), terms }.at(place);
        let mut parts = vec![series(terms)];
        for (index, factor) in self.formulas {
            // The last index is kept, since Bernstein's polynomials depend on it.
            let mut unit = vec![(powers[index], ONE)];
            unit.extend(
                (basis == Basis::Bernstein && powers[index] < last).then_some((last, [ZERO, ZERO])),
            );
            parts.push(factor.times(series(unit), place));
        }
        let sum =
            if parts.len() == 1 { parts.remove(0) } else { Node::Sum(parts.into()).at(place) };
        Ok(match self.scale {
            Some(scale) => sum.times(scale, place),
            None => sum,
        })
    }
}

/// Refuses a list that a title, a name or a command calls roots, or a series in another basis.
fn check_label<'a>(label: &str, list: &'a str) -> Parsed<'a, ()> {
    let lower = label.to_lowercase();
    let hinting = |hints: &str| {
        let mut words = lower.split(|c: char| !c.is_alphabetic());
        words.find(|word| hints.split(' ').any(|hint| word.starts_with(hint))).map(excerpt)
    };
    let message = if let Some(word) = hinting(BASIS_HINTS) {
        format!("after `{word}`, this list may be in that basis or in powers; name it with --basis")
    } else if let Some(word) = hinting(ROOT_HINTS).filter(|_| !lower.contains("coef")) {
        format!(
            "after `{word}`, this list may be roots or coefficients; write poly([…]) for roots, or \
             pass --basis monomial for coefficients"
        )
    } else if matches!(header::role(label.trim()), Some(Role::Power | Role::Im))
        && label.trim().len() > 3
    {
        format!(
            "under `{}`, this list may be coefficients or not; add a column `coefficient`",
            excerpt(label)
        )
    } else {
        return Ok(());
    };
    Err(Fault::ambiguous(list, message))
}

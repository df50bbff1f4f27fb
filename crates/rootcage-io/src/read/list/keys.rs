//! What keyword arguments and the keys of a JSON object say about a list.

use malachite::Rational;

use super::table::repeated;
use super::{Frame, List};
use crate::Number;
use crate::read::dialect::{self, Key};
use crate::read::error::{Fault, Parsed, excerpt};
use crate::read::expression::{self, Operand};
use crate::read::tree::{Basis, Interval};
use crate::read::{Job, Order, scan};

/// What the text says of a list of coefficients.
pub(in crate::read) struct Meaning<'a> {
    /// The name or the object that says it.
    by: &'a str,
    pub order: Option<Order>,
    pub basis: Option<Basis>,
    domain: Option<Interval>,
    /// What the domain is mapped to, if not the basis's own interval.
    window: Option<Interval>,
    degree: Option<(&'a str, usize)>,
}

impl<'a> Meaning<'a> {
    /// Nothing is said yet.
    pub fn new(by: &'a str) -> Meaning<'a> {
        Meaning { by, order: None, basis: None, domain: None, window: None, degree: None }
    }

    /// What a class of `numpy.polynomial` says before its keyword arguments.
    pub fn of_class(by: &'a str, basis: Basis, order: Option<Order>) -> Meaning<'a> {
        let window = (basis == Basis::Laguerre).then(|| [0, 1].map(Rational::from));
        Meaning { order, basis: Some(basis), window, ..Meaning::new(by) }
    }

    /// Takes in a key that describes the list, and refuses any other by its name.
    pub fn take(
        &mut self,
        key: &'a str,
        value: &'a str,
        list: Option<&List<'a>>,
        job: &mut Job<'a, '_>,
    ) -> Parsed<'a, ()> {
        let word = scan::unquoted(value).to_lowercase();
        let refused = || {
            Fault::malformed(
                value,
                format!("`{}` is not understood as `{}`", excerpt(value), excerpt(key)),
            )
        };
        match kind(key).ok_or_else(|| unknown(key))? {
            Key::Label => job.labels.push(value),
            Key::Order if self.order.is_none() => {
                self.order = Some(dialect::find(dialect::ORDERS, &word).ok_or_else(refused)?);
            }
            Key::Basis if self.basis.is_none() => {
                let name = word.replace('_', "-").replace("power", "monomial");
                self.basis = Some(dialect::find(Basis::NAMED, &name).ok_or_else(refused)?);
            }
            Key::Domain if is_usual_ring(scan::unquoted(value)) => {}
            Key::Domain if list.is_some() => {
                self.domain = Some(interval(value, job)?.ok_or_else(refused)?)
            }
            Key::Window if list.is_some() => {
                self.window = Some(interval(value, job)?.ok_or_else(refused)?)
            }
            Key::Degree if list.is_some() => {
                self.degree = Some((value, word.parse().map_err(|_| refused())?))
            }
            // A type of integers would cut off a fraction.
            Key::Type if word.contains("int") && list.is_some_and(List::is_whole) => {}
            Key::Type
                if ["float", "complex", "double", "object"]
                    .iter()
                    .any(|name| word.contains(name)) => {}
            _ => return Err(refused()),
        }
        Ok(())
    }

    fn agreed<T: PartialEq>(
        &self,
        own: Option<T>,
        set: Option<T>,
        flag: &str,
        name: impl Fn(&T) -> String,
    ) -> Parsed<'a, Option<T>> {
        match (own, set) {
            (Some(own), Some(set)) if own != set => {
                let (own, set) = (excerpt(&name(&own)), excerpt(&name(&set)));
                let message = format!(
                    "the {flag} here is {own}, but --{flag} says {set}; leave the flag out"
                );
                Err(Fault::ambiguous(self.by, message))
            }
            (own, set) => Ok(own.or(set)),
        }
    }

    pub(super) fn order_with(&self, set: Option<Order>) -> Parsed<'a, Option<Order>> {
        let name = |order: &Order| if *order == Order::Ascending { "asc" } else { "desc" }.into();
        self.agreed(self.order, set, "order", name)
    }

    pub(super) fn basis_with(&self, set: Option<Basis>) -> Parsed<'a, Option<Basis>> {
        self.agreed(self.basis, set, "basis", |basis| basis.name().into())
    }

    /// The interval that is mapped to the basis's own.
    pub(super) fn domain_with(
        &self,
        basis: Basis,
        set: Option<&Interval>,
    ) -> Parsed<'a, Option<Interval>> {
        let usual =
            if basis == Basis::Laguerre { [0, 1].map(Rational::from) } else { basis.interval() };
        let own = match (&self.domain, &self.window) {
            (domain, None) => domain.clone(),
            (None, Some(window)) if *window == usual => None,
            (domain, Some([start, end])) => {
                let [lo, hi] = domain.as_ref().unwrap_or(&usual);
                Some(basis.interval().map(|t| lo + (t - start) * (hi - lo) / (end - start)))
            }
        };
        let name = |[lo, hi]: &Interval| format!("{},{}", Number::from(lo), Number::from(hi));
        match self.agreed(own, set.cloned(), "domain", name)? {
            Some([lo, hi]) if lo == hi => {
                Err(Fault::malformed(self.by, "the ends of the domain are equal"))
            }
            domain => Ok(domain.filter(|domain| *domain != basis.interval())),
        }
    }

    pub(super) fn check_degree(&self, degree: usize) -> Parsed<'a, ()> {
        match self.degree {
            Some((place, said)) if said != degree => Err(Fault::ambiguous(
                place,
                format!("the degree is {said} here, but {degree} by the coefficients"),
            )),
            _ => Ok(()),
        }
    }
}

fn kind(key: &str) -> Option<Key> {
    dialect::find(dialect::KEYS, &key.to_lowercase())
}

pub(super) fn unknown(key: &str) -> Fault<'_> {
    Fault::malformed(
        key,
        format!("the key `{}` is not understood, and could change the polynomial", excerpt(key)),
    )
}

fn is_usual_ring(name: &str) -> bool {
    dialect::among(dialect::RINGS, name.split(['<', '[']).next().unwrap_or(name))
}

/// The ends in `[lo, hi]`, if they are two different exact real numbers.
fn interval<'a>(text: &'a str, job: &mut Job<'a, '_>) -> Parsed<'a, Option<Interval>> {
    let Some((inner, "")) = scan::bracket(text) else { return Ok(None) };
    let points = List::framed(inner, Frame::Brackets, job)?.points(job)?;
    Ok(match &points[..] {
        [(lo, a), (hi, b)] if lo != hi && *a == 0u32 && *b == 0u32 => {
            Some([lo.clone(), hi.clone()])
        }
        _ => None,
    })
}

/// The two sides of `key = value` or `"key": value`.
pub(in crate::read) fn named(entry: &str) -> Option<(&str, &str)> {
    let key = scan::pieces(entry, |byte| byte == b':' || byte == b'=').next()?;
    let rest = entry[crate::read::error::offset(entry, key) + key.len()..].trim_start();
    let value = rest.strip_prefix([':', '=']).filter(|value| !value.starts_with('='))?;
    let name = scan::unquoted(key);
    let is_name = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name || name != key).then(|| (name, value.trim_start_matches('>').trim()))
}

/// Whether `inner`, between braces, is keys with values.
pub(super) fn is_object(inner: &str) -> bool {
    let first = scan::split(inner, b',').next();
    first.is_some_and(|entry| scan::has(entry, b':') && named(entry).is_some())
}

/// What the JSON object or Python dictionary `inner` stands for, if it is one.
pub(in crate::read) fn object<'a>(
    inner: &'a str,
    job: &mut Job<'a, '_>,
) -> Parsed<'a, Option<Operand<'a>>> {
    if !is_object(inner) {
        return Ok(None);
    }
    let entries = super::row::bounded(scan::split(inner, b',').filter(|entry| !entry.is_empty()))?;
    let pair =
        |entry| named(entry).ok_or_else(|| Fault::malformed(entry, "expected a key and its value"));
    let entries: Vec<(&str, &str)> = entries.into_iter().map(pair).collect::<Result<_, _>>()?;
    if let Some(list) = by_power(inner, &entries, job)? {
        return Ok(Some(Operand::List(list)));
    }
    let (mut data, mut im, mut others) = (None, None, Vec::new());
    for &(key, value) in &entries {
        let kind = kind(key).ok_or_else(|| unknown(key))?;
        let is_second = match kind {
            Key::Coefficients | Key::Roots | Key::Re => data.replace((kind, value)).is_some(),
            Key::Im => im.replace(value).is_some(),
            _ => {
                others.push((key, value));
                kind != Key::Label
                    && others.iter().filter(|other| self::kind(other.0) == Some(kind)).count() > 1
            }
        };
        if is_second {
            let message = format!(
                "`{}` and an earlier key say the same thing; either could be meant, so keep one",
                excerpt(key)
            );
            return Err(Fault::ambiguous(key, message));
        }
    }
    let (kind, value) = data.ok_or_else(|| Fault::malformed(inner, "no key is `coefficients`"))?;
    let operand = match (
        expression::operand(value, job)?,
        im.map(|im| expression::operand(im, job)).transpose()?,
    ) {
        (Operand::List(re), Some(Operand::List(im))) => Operand::List(re.with_imaginary(im)?),
        (operand @ Operand::List(_), None) => operand,
        (operand, None)
            if kind == Key::Coefficients
                && others.iter().all(|other| self::kind(other.0) == Some(Key::Label)) =>
        {
            return Ok(Some(operand));
        }
        _ => return Err(Fault::malformed(value, "expected a list")),
    };
    let Operand::List(list) = operand else { return Ok(Some(operand)) };
    let mut meaning = Meaning::new(inner);
    for (key, value) in others {
        let described = Some(&list).filter(|_| kind != Key::Roots);
        meaning.take(key, value, described, job)?;
    }
    Ok(Some(match kind {
        _ if job.wants_points => Operand::List(list),
        Key::Roots => Operand::Made(list.roots()?),
        _ => Operand::Made(list.series(meaning, job)?),
    }))
}

/// The terms of `{2: 1, 0: -2}`, if all the keys are powers.
fn by_power<'a>(
    place: &'a str,
    entries: &[(&'a str, &'a str)],
    job: &mut Job<'a, '_>,
) -> Parsed<'a, Option<List<'a>>> {
    let powers: Option<Vec<usize>> = entries.iter().map(|entry| entry.0.parse().ok()).collect();
    let Some(powers) = powers else { return Ok(None) };
    if let Some(index) = repeated(&powers) {
        return Err(Fault::ambiguous(entries[index].0, "this power comes twice"));
    }
    let cells: Vec<&str> = entries.iter().map(|entry| entry.1).collect();
    let list = List::of_cells(place, &cells, Frame::Brackets, job)?;
    // pandas writes a column so, with the numbers of its rows as keys.
    let counts_rows = powers.iter().enumerate().all(|(row, &power)| row == power);
    if !counts_rows {
        job.note(place, "the keys are read as powers");
    }
    Ok(Some(List { powers: (!counts_rows).then_some(powers), ..list }))
}

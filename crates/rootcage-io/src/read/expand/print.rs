//! Coefficients as an expression in `x` that reads back the same.

use std::fmt;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use rootcage_poly::{ExactPoly, Oracle};

use crate::read::Coefficients;
use crate::{Number, limits};

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Coefficients::Exact(poly) => f.write_str(&exact(poly, 0)),
            // Without brackets, `pi*i + 2` might be a list of two numbers.
            Coefficients::Inexact(formula) if formula.degree() == 0 && !formula.is_real() => {
                write!(f, "({formula})")
            }
            Coefficients::Inexact(formula) => formula.fmt(f),
        }
    }
}

/// `x^shift * poly`, highest power first.
pub(super) fn exact(poly: &ExactPoly, shift: usize) -> String {
    let powers: Vec<usize> = poly.support().collect();
    sum(powers.into_iter().rev().map(|index| {
        let variable = match index + shift {
            0 => String::new(),
            1 => "x".into(),
            power => format!("x^{power}"),
        };
        match poly.coefficient(index) {
            (re, im) if im == 0u32 => multiple(&re, &variable),
            (re, im) if re == 0u32 => multiple(&im, format!("i*{variable}").trim_end_matches('*')),
            (re, im) => {
                let parts = sum([multiple(&re, ""), multiple(&im, "i")].into_iter());
                format!("({parts})*{variable}").trim_end_matches('*').into()
            }
        }
    }))
}

/// Joins terms, each of which may start with its minus sign.
pub(super) fn sum(mut terms: impl Iterator<Item = String>) -> String {
    let first = terms.next().unwrap_or("0".into());
    terms.fold(first, |sum, term| match term.strip_prefix('-') {
        Some(rest) => sum + " - " + rest,
        None => sum + " + " + &term,
    })
}

fn multiple(factor: &Rational, unit: &str) -> String {
    let (sign, size) = (if *factor < 0u32 { "-" } else { "" }, factor.abs());
    if size == 1u32 && !unit.is_empty() {
        return format!("{sign}{unit}");
    }
    let mut digits = Number::from(&size).to_string();
    let exponent = digits.rsplit_once('e').and_then(|parts| parts.1.parse::<i64>().ok());
    if exponent.is_some_and(|exponent| exponent.unsigned_abs() > limits::EXPONENT)
        || *size.denominator_ref() == 1u32 && exponent.is_some() && digits.contains('.')
    {
        digits = size.to_string();
    }
    format!("{sign}{digits}{}{unit}", if unit.is_empty() { "" } else { "*" })
}

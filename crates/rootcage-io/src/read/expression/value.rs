//! Arithmetic on the values of subexpressions, each step checked for size before it is taken.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::CheckedSqrt;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::IsInteger;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use rootcage_ball::{Dyadic, Mag};
use rootcage_poly::ExactPoly;

use super::formula::{Formula, Function};
use crate::Number;
use crate::limits::Limit;
use crate::read::error::Cause;
use crate::read::literal::{self, Complex, ZERO};

/// The bits that the results of one input's operations have taken.
#[derive(Default)]
pub(in crate::read) struct Budget(f64);

/// What a coefficient counts for beyond its digits, so that long runs of zeros are not free.
const SLOT_BITS: f64 = 64.0;

impl Budget {
    fn spend(&mut self, bits: f64) -> Result<(), Limit> {
        self.0 += bits;
        Limit::TotalBits.check(self.0)
    }

    /// Pays for the product of these powers. The sum of the moduli of the numerators is
    /// submultiplicative, so it bounds every coefficient of the product.
    fn spend_product<'a>(
        &mut self,
        powers: impl Iterator<Item = (&'a Shifted, f64)>,
    ) -> Result<(), Limit> {
        let (mut degree, mut span, mut terms, mut bits) = (0.0, 0.0, 1.0, 0.0);
        for (Shifted { shift, poly }, exponent) in powers {
            let size = |c: &Integer| Dyadic::from(c.clone()).mag();
            let norm: Mag = poly.re().iter().chain(poly.im()).map(size).sum();
            let denominator_bits = (poly.denominator().significant_bits() - 1) as f64;
            degree += (shift + poly.degree()) as f64 * exponent;
            span += poly.degree() as f64 * exponent;
            let count = poly.support().count() as f64;
            terms *= if count == 2.0 { exponent + 1.0 } else { count.powf(exponent) };
            bits += (norm.log2().max(0.0) + denominator_bits) * exponent;
        }
        Limit::Degree.check(degree)?;
        // Products are dense, so zeros between long coefficients cost time as well.
        let slots = if terms <= 2.0 { terms } else { span + 1.0 };
        self.spend(slots * bits + span * SLOT_BITS)
    }
}

/// About the bits that `poly` takes.
pub(in crate::read) fn stored_bits(poly: &ExactPoly) -> f64 {
    let digits: u64 =
        poly.re().iter().chain(poly.im()).map(SignificantBits::significant_bits).sum();
    (digits + poly.denominator().significant_bits()) as f64 + poly.re().len() as f64 * SLOT_BITS
}

/// `x^shift * poly`, so that a term of a long sum takes constant space.
#[derive(Clone, Debug)]
pub(super) struct Shifted {
    shift: usize,
    poly: ExactPoly,
}

impl Shifted {
    pub fn expand(self) -> ExactPoly {
        if self.shift == 0 {
            return self.poly;
        }
        let power = (0..=self.shift).map(|k| u32::from(k == self.shift));
        let pad = |part: &[Integer]| [&vec![Integer::ZERO; self.shift], part].concat();
        if *self.poly.denominator() == 1u32 {
            return ExactPoly::from_gaussian_integers(pad(self.poly.re()), pad(self.poly.im()));
        }
        self.poly.mul(&ExactPoly::from_integers(power))
    }

    fn sum(terms: &[Shifted], budget: &mut Budget) -> Result<Shifted, Limit> {
        let mut totals: BTreeMap<usize, [Rational; 2]> = BTreeMap::new();
        for Shifted { shift, poly } in terms {
            for power in poly.support() {
                let (re, im) = poly.coefficient(power);
                let total = totals.entry(shift + power).or_default();
                total[0] += re;
                total[1] += im;
            }
        }
        let shift = totals.keys().next().copied().unwrap_or(0);
        let mut ascending = Vec::new();
        for (power, total) in totals {
            ascending.resize(power - shift, [ZERO; 2]);
            ascending.push(total.each_ref().map(Number::from));
        }
        let poly = literal::polynomial(ascending)?;
        budget.spend(stored_bits(&poly))?;
        Ok(Shifted { shift: if poly.is_zero() { 0 } else { shift }, poly })
    }

    fn product(factors: &[Shifted]) -> Shifted {
        match factors {
            [] => ExactPoly::from_integers([1]).into(),
            [single] => single.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                let (left, right) = (Shifted::product(left), Shifted::product(right));
                Shifted { shift: left.shift + right.shift, poly: left.poly.mul(&right.poly) }
            }
        }
    }
}

impl From<ExactPoly> for Shifted {
    fn from(poly: ExactPoly) -> Shifted {
        Shifted { shift: 0, poly }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Exact(Shifted),
    Inexact(Formula),
}

fn malformed<T>(message: &str) -> Result<T, Cause> {
    Err(Cause::Malformed(message.into()))
}

impl Value {
    pub fn integer(value: i32) -> Value {
        Value::Exact(ExactPoly::from_integers([value]).into())
    }

    pub fn i() -> Value {
        Value::gaussian(Rational::ZERO, 1.into())
    }

    pub fn variable() -> Value {
        Value::Exact(Shifted { shift: 1, poly: ExactPoly::from_integers([1]) })
    }

    fn gaussian(re: Rational, im: Rational) -> Value {
        Value::Exact(ExactPoly::from_rationals(&[re], &[im]).into())
    }

    pub fn number(number: Complex, budget: &mut Budget) -> Result<Value, Limit> {
        // A power of ten takes far longer to compute than to store.
        const EXPANSION_COST: f64 = 16.0;
        let exponent = number.iter().map(|part| part.exponent.unsigned_abs()).sum::<u64>();
        budget.spend(exponent as f64 * EXPANSION_COST)?;
        let [re, im] = number;
        Ok(Value::gaussian(re.to_rational(), im.to_rational()))
    }

    pub fn degree(&self) -> usize {
        match self {
            Value::Exact(exact) => exact.shift + exact.poly.degree(),
            Value::Inexact(formula) => formula.formal_degree(),
        }
    }

    /// The real and imaginary part of an exact constant.
    pub fn constant(&self) -> Option<(Rational, Rational)> {
        match self {
            Value::Exact(exact) if self.degree() == 0 => Some(exact.poly.coefficient(0)),
            _ => None,
        }
    }

    fn into_formula(self) -> Result<Formula, Cause> {
        Limit::InexactDegree.check(self.degree() as f64)?;
        match self {
            Value::Exact(exact) => Formula::exact(exact.expand()),
            Value::Inexact(formula) => Ok(formula),
        }
    }

    pub fn neg(self) -> Value {
        match self {
            Value::Exact(exact) => Value::Exact(Shifted { poly: exact.poly.neg(), ..exact }),
            Value::Inexact(formula) => Value::Inexact(formula.neg()),
        }
    }

    /// Combines the exact operands by `exactly`, and that with the others by `inexactly`.
    fn combine(
        mut operands: Vec<Value>,
        exactly: impl FnOnce(&[Shifted]) -> Result<Shifted, Limit>,
        inexactly: fn(Vec<Formula>) -> Result<Formula, Cause>,
    ) -> Result<Value, Cause> {
        if operands.len() == 1 {
            return Ok(operands.remove(0));
        }
        let (mut exact, mut formulas) = (Vec::new(), Vec::new());
        for operand in operands {
            match operand {
                Value::Exact(shifted) => exact.push(shifted),
                Value::Inexact(formula) => formulas.push(formula),
            }
        }
        let exact = Value::Exact(exactly(&exact)?);
        if formulas.is_empty() {
            return Ok(exact);
        }
        formulas.push(exact.into_formula()?);
        inexactly(formulas).map(Value::Inexact)
    }

    pub fn sum(terms: Vec<Value>, budget: &mut Budget) -> Result<Value, Cause> {
        Value::combine(terms, |exact| Shifted::sum(exact, budget), Formula::sum)
    }

    pub fn product(factors: Vec<Value>, budget: &mut Budget) -> Result<Value, Cause> {
        if factors.iter().any(|f| matches!(f, Value::Exact(exact) if exact.poly.is_zero())) {
            return Ok(Value::integer(0));
        }
        let exactly = |exact: &[Shifted]| {
            budget.spend_product(exact.iter().map(|factor| (factor, 1.0)))?;
            Ok(Shifted::product(exact))
        };
        Value::combine(factors, exactly, Formula::product)
    }

    pub fn reciprocal(self, budget: &mut Budget) -> Result<Value, Cause> {
        if self.degree() > 0 {
            return malformed("division by the variable does not give a polynomial");
        }
        let Some((re, im)) = self.constant() else {
            return self.into_formula()?.reciprocal().map(Value::Inexact);
        };
        budget.spend(2.0 * (re.significant_bits() + im.significant_bits()) as f64)?;
        let norm = &re * &re + &im * &im;
        if norm == 0u32 {
            return malformed("division by zero");
        }
        Ok(Value::gaussian(re / &norm, -im / norm))
    }

    pub fn pow(self, exponent: Value, budget: &mut Budget) -> Result<Value, Cause> {
        if exponent.degree() > 0 {
            return malformed("the variable in an exponent does not give a polynomial");
        }
        let real = exponent.constant().filter(|(_, im)| *im == 0u32).map(|(re, _)| re);
        match real {
            Some(whole) if whole.is_integer() && (whole >= 0u32 || self.degree() == 0) => {
                let base = if whole < 0u32 { self.reciprocal(budget)? } else { self };
                let too_large = if base.degree() > 0 { Limit::Degree } else { Limit::TotalBits };
                let count = u64::try_from(whole.numerator_ref()).map_err(|_| too_large)?;
                base.whole_power(count, budget)
            }
            _ if self.degree() > 0 => {
                malformed("a power of the variable must be a whole number, and not negative")
            }
            Some(half) if half == Rational::from_signeds(1, 2) => self.apply(Function::Sqrt),
            _ => Value::product(vec![self.apply(Function::Ln)?, exponent], budget)?
                .apply(Function::Exp),
        }
    }

    fn whole_power(self, exponent: u64, budget: &mut Budget) -> Result<Value, Cause> {
        match self {
            Value::Exact(base) => {
                budget.spend_product([(&base, exponent as f64)].into_iter())?;
                let shift = base.shift * exponent as usize;
                Ok(Value::Exact(Shifted { shift, poly: base.poly.pow(exponent) }))
            }
            Value::Inexact(base) => base.pow(exponent).map(Value::Inexact),
        }
    }

    pub fn apply(self, function: Function) -> Result<Value, Cause> {
        if self.degree() > 0 {
            return malformed("a function of the variable does not give a polynomial");
        }
        let exact =
            self.constant().filter(|(_, im)| *im == 0u32).and_then(|(re, _)| match function {
                Function::Sqrt if re < 0u32 => {
                    Some(Value::gaussian(Rational::ZERO, (-re).checked_sqrt()?))
                }
                Function::Sqrt => Some(Value::gaussian(re.checked_sqrt()?, Rational::ZERO)),
                Function::Exp => (re == 0u32).then(|| Value::integer(1)),
                Function::Ln => (re == 1u32).then(|| Value::integer(0)),
            });
        match exact {
            Some(value) => Ok(value),
            None => self.into_formula()?.apply(function).map(Value::Inexact),
        }
    }
}

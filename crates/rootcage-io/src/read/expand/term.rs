//! Single terms, which are most of a long expression and need no polynomial arithmetic.

use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::SciMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};
use rootcage_poly::twos;

use crate::Number;
use crate::budget::{BIT_COST, Budget, gcd_cost, odd_bits, product_cost};
use crate::limits::Limit;

/// `(re + i im) x^power`. Zero has the power 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Term {
    pub re: Rational,
    pub im: Rational,
    pub power: usize,
}

impl Term {
    pub const ONE: Term = Term::real(Rational::ONE);
    pub const I: Term = Term::imaginary(Rational::ONE);
    pub const VARIABLE: Term = Term { re: Rational::ONE, im: Rational::ZERO, power: 1 };

    pub const fn real(re: Rational) -> Term {
        Term { re, im: Rational::ZERO, power: 0 }
    }

    pub const fn imaginary(im: Rational) -> Term {
        Term { re: Rational::ZERO, im, power: 0 }
    }

    pub fn is_zero(&self) -> bool {
        self.re == 0u32 && self.im == 0u32
    }

    pub fn is_monic(&self) -> bool {
        self.re == 1u32 && self.im == 0u32
    }

    /// The bits of both numerators and both denominators.
    pub fn bits(&self) -> f64 {
        (self.re.significant_bits() + self.im.significant_bits()) as f64
    }

    pub fn neg(self) -> Term {
        Term { re: -self.re, im: -self.im, power: self.power }
    }

    /// Adds the coefficient of a term of the same power.
    pub fn add(&mut self, other: Term, budget: &mut Budget) -> Result<(), Limit> {
        add(&mut self.re, other.re, budget)?;
        add(&mut self.im, other.im, budget)
    }

    pub fn mul(self, other: Term, budget: &mut Budget) -> Result<Term, Limit> {
        if self.is_zero() || other.is_zero() {
            return Ok(Term::default());
        }
        let power = self.power + other.power;
        Limit::Degree.check(power as f64)?;
        if self.is_monic() {
            return Ok(Term { power, ..other });
        }
        if other.is_monic() {
            return Ok(Term { power, ..self });
        }
        let (mut re, mut im) =
            (mul(&self.re, &other.re, budget)?, mul(&self.re, &other.im, budget)?);
        add(&mut re, -mul(&self.im, &other.im, budget)?, budget)?;
        add(&mut im, mul(&self.im, &other.re, budget)?, budget)?;
        Ok(Term { re, im, power })
    }

    /// The reciprocal of a constant other than zero.
    pub fn reciprocal(self, budget: &mut Budget) -> Result<Term, Limit> {
        if self.im == 0u32 {
            return Ok(Term::real(self.re.reciprocal()));
        }
        let conjugate = Term { im: -&self.im, ..self.clone() };
        let norm = self.mul(conjugate.clone(), budget)?;
        conjugate.mul(norm.reciprocal(budget)?, budget)
    }

    /// A power of a term with a real coefficient.
    pub fn real_power(self, exponent: u64, budget: &mut Budget) -> Result<Term, Limit> {
        Limit::Degree.check(self.power as f64 * exponent as f64)?;
        let power = self.power * exponent as usize;
        if self.is_monic() {
            return Ok(Term { power, ..self });
        }
        let parts = [self.re.numerator_ref(), self.re.denominator_ref()];
        let [above, below] = parts.map(|part| log2(part) * exponent as f64);
        Limit::CoefficientBits.check(above.max(below))?;
        budget.spend((above + below) * BIT_COST)?;
        // The powers of 0 and -1 repeat.
        let short = if above + below == 0.0 { exponent.min(2 - exponent % 2) } else { exponent };
        Ok(Term { power, ..Term::real(self.re.pow(short)) })
    }
}

/// The value of a decimal.
pub(super) fn rational(number: Number, budget: &mut Budget) -> Result<Rational, Limit> {
    if number.exponent == 0 {
        return Ok(number.numerator.into());
    }
    budget.spend(number.expansion_cost())?;
    Ok(number.to_rational())
}

/// The binary logarithm, and 0 for 0.
fn log2(number: &Natural) -> f64 {
    if *number == 0u32 {
        return 0.0;
    }
    let (mantissa, exponent): (f64, u64) = number.sci_mantissa_and_exponent();
    mantissa.log2() + exponent as f64
}

fn bits(value: &Rational) -> [f64; 2] {
    [value.numerator_ref(), value.denominator_ref()].map(|part| part.significant_bits() as f64)
}

fn add(sum: &mut Rational, other: Rational, budget: &mut Budget) -> Result<(), Limit> {
    const LONG_BITS: f64 = 256.0;
    if other == 0u32 {
        return Ok(());
    }
    let ([a, b], [c, d]) = (bits(sum), bits(&other));
    let reduction = gcd_cost(odd_bits(sum.denominator_ref()), odd_bits(other.denominator_ref()));
    budget.spend(reduction + product_cost(a + b, d) + product_cost(c, b))?;
    let below = [sum.denominator_ref(), other.denominator_ref()];
    match below.map(twos::many).into_iter().max() {
        // The gcd of two long denominators would be slow on their twos.
        Some(places @ 1..) if b.min(d) > LONG_BITS => {
            let ([left, right], shift) = (below.map(odd_bits), places as f64);
            budget.spend(product_cost(shift, left) + product_cost(shift, right))?;
            *sum = ((&*sum << places) + (other << places)) >> places;
        }
        _ => *sum += other,
    }
    bits(sum).into_iter().try_for_each(|bits| Limit::CoefficientBits.check(bits))
}

fn mul(left: &Rational, right: &Rational, budget: &mut Budget) -> Result<Rational, Limit> {
    if *left == 0u32 || *right == 0u32 {
        return Ok(Rational::ZERO);
    }
    let ([a, b], [c, d]) = (bits(left), bits(right));
    Limit::CoefficientBits.check((a + c).max(b + d))?;
    let reduction = |above: &Rational, below: &Rational| {
        gcd_cost(odd_bits(above.numerator_ref()), odd_bits(below.denominator_ref()))
    };
    let products = product_cost(a, c) + product_cost(b, d);
    budget.spend(reduction(left, right) + reduction(right, left) + products)?;
    let twos_of = |x: &Rational| {
        twos::many(x.numerator_ref()) as i64 - twos::many(x.denominator_ref()) as i64
    };
    Ok(match [left, right].map(twos_of) {
        [0, 0] => left * right,
        [j, k] => ((left >> j) * (right >> k)) << (j + k),
    })
}

//! Exact polynomials that are built only if they stay within the [limits](crate::limits).

use malachite::base::num::arithmetic::traits::{CheckedLogBase2, DivExact, DivisibleBy};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use rootcage_ball::{Dyadic, Mag};
use rootcage_poly::{ExactPoly, twos};

use crate::budget::{BIT_COST, Budget, SLOT_COST, gcd_cost, odd_bits, product_cost};
use crate::limits::Limit;

/// A numerator and a denominator, not always in lowest terms.
pub(crate) type Fraction = (Integer, Natural);

/// The polynomial with these coefficients, constant first, each a real and an imaginary part.
pub fn from_coefficients(ascending: Vec<(Rational, Rational)>) -> Result<ExactPoly, Limit> {
    if let Some(places) = binary_places(&ascending) {
        return from_dyadic(ascending, places);
    }
    let mut budget = Budget::new(written_bytes(&ascending));
    let terms = ascending.into_iter().map(|(re, im)| [re, im].map(fraction)).enumerate();
    from_terms(terms.collect(), &mut budget)
}

/// The most binary places in any of the numbers, if every denominator is a power of two.
fn binary_places(numbers: &[(Rational, Rational)]) -> Option<u64> {
    let mut parts = numbers.iter().flat_map(|(re, im)| [re, im]);
    parts.try_fold(0, |most, part| Some(most.max(part.denominator_ref().checked_log_base_2()?)))
}

/// Integers and doubles need only shifts.
fn from_dyadic(ascending: Vec<(Rational, Rational)>, places: u64) -> Result<ExactPoly, Limit> {
    Limit::Degree.check(ascending.len() as f64 - 1.0)?;
    let mut total_bits = 0;
    let mut scaled = |part: Rational| {
        if part == 0u32 {
            return Ok(Integer::ZERO);
        }
        let (numerator, denominator) = fraction(part);
        let shift = places + 1 - denominator.significant_bits();
        let bits = numerator.significant_bits() + shift;
        total_bits += bits;
        Limit::CoefficientBits.check(bits.max(places) as f64)?;
        Limit::TotalBits.check(total_bits as f64)?;
        Ok(numerator << shift)
    };
    let (mut re, mut im) =
        (Vec::with_capacity(ascending.len()), Vec::with_capacity(ascending.len()));
    for (real, imaginary) in ascending {
        re.push(scaled(real)?);
        im.push(scaled(imaginary)?);
    }
    Ok(ExactPoly::from_numerators(re, im, Natural::ONE << places))
}

/// The monic polynomial with these roots, each a real and an imaginary part.
pub fn from_roots(roots: &[(Rational, Rational)]) -> Result<ExactPoly, Limit> {
    let mut size = ProductSize::default();
    for root in roots {
        size.include(&ExactPoly::from_roots(std::slice::from_ref(root)), 1.0)?;
    }
    Ok(ExactPoly::from_roots(roots))
}

/// Fails if `poly` is past a limit.
pub fn check(poly: &ExactPoly) -> Result<(), Limit> {
    Limit::Degree.check(poly.degree() as f64)?;
    let longest = poly.bit_size().max(poly.denominator().significant_bits());
    Limit::CoefficientBits.check(longest as f64)?;
    Limit::TotalBits.check(numerator_bits(poly))
}

/// About the length of these numbers in decimal.
pub(crate) fn written_bytes(numbers: &[(Rational, Rational)]) -> usize {
    numbers
        .iter()
        .map(|(re, im)| (re.significant_bits() + im.significant_bits()) as usize / 3)
        .sum()
}

pub(crate) fn numerator_bits(poly: &ExactPoly) -> f64 {
    let bits = poly.terms().map(|(_, [re, im])| re.significant_bits() + im.significant_bits());
    bits.sum::<u64>() as f64
}

pub(crate) fn fraction(value: Rational) -> Fraction {
    let positive = value >= 0u32;
    let (numerator, denominator) = value.into_numerator_and_denominator();
    (Integer::from_sign_and_abs(positive, numerator), denominator)
}

/// The polynomial with these terms, whose powers ascend.
pub(crate) fn from_terms(
    terms: Vec<(usize, [Fraction; 2])>,
    budget: &mut Budget,
) -> Result<ExactPoly, Limit> {
    let length = terms.last().map_or(0, |(power, _)| power + 1);
    Limit::Degree.check(length as f64 - 1.0)?;
    budget.spend(length as f64 * SLOT_COST)?;
    let parts = terms.iter().flat_map(|(_, parts)| parts).filter(|part| part.0 != 0u32);
    let common = common_denominator(parts.clone(), budget)?;
    let common_bits = common.significant_bits() as f64;
    let scaled_bits = parts.map(|(numerator, denominator)| {
        numerator.significant_bits() as f64 + common_bits - denominator.significant_bits() as f64
    });
    scaled_bits.clone().try_for_each(|bits| Limit::CoefficientBits.check(bits))?;
    Limit::TotalBits.check(scaled_bits.clone().sum())?;
    // The reduction to lowest terms starts with the first numerator, and then only gets shorter.
    budget.spend(gcd_cost(odd_bits(&common), scaled_bits.clone().next().unwrap_or(0.0)))?;
    let scaled = |(numerator, denominator): Fraction| {
        if denominator == common || numerator == 0u32 {
            return numerator;
        }
        numerator * Integer::from((&common).div_exact(denominator))
    };
    let terms = terms.into_iter().map(|(power, parts)| (power, parts.map(scaled))).collect();
    Ok(ExactPoly::from_terms(terms, common))
}

fn common_denominator<'a>(
    fractions: impl Iterator<Item = &'a Fraction> + Clone,
    budget: &mut Budget,
) -> Result<Natural, Limit> {
    let count = fractions.clone().count() as f64;
    let own_bits: u64 = fractions.clone().map(|fraction| fraction.1.significant_bits()).sum();
    let mut common = Natural::ONE;
    for (_, denominator) in fractions {
        if (&common).divisible_by(denominator) {
            continue;
        }
        if !denominator.divisible_by(&common) {
            budget.spend(gcd_cost(odd_bits(&common), odd_bits(denominator)))?;
        }
        common = twos::lcm(&common, denominator);
        let bits = common.significant_bits() as f64;
        Limit::CoefficientBits.check(bits)?;
        Limit::TotalBits.check(count * bits - own_bits as f64)?;
    }
    Ok(common)
}

/// Bounds on a product of powers of polynomials, known before it is computed.
#[derive(Default)]
pub(crate) struct ProductSize {
    degree: f64,
    /// The logarithm of the sum of the moduli of the numerators. That sum is submultiplicative, and
    /// bounds each of them.
    norm_bits: f64,
    denominator_bits: f64,
    odd_denominator_bits: f64,
    factors: f64,
    complex: bool,
}

impl ProductSize {
    /// Takes in one more factor, and fails if the product is then past a limit.
    pub fn include(&mut self, base: &ExactPoly, exponent: f64) -> Result<(), Limit> {
        let size = |c: &Integer| Dyadic::from(c.clone()).mag();
        let norm: Mag = base.re().iter().chain(base.im()).filter(|c| **c != 0u32).map(size).sum();
        let denominator = base.denominator();
        self.degree += base.degree() as f64 * exponent;
        self.norm_bits += norm.log2().max(0.0) * exponent;
        self.denominator_bits += size(&denominator.into()).log2() * exponent;
        self.odd_denominator_bits += (odd_bits(denominator) - 1.0) * exponent;
        self.factors += 1.0;
        self.complex |= !base.is_real();
        Limit::Degree.check(self.degree)?;
        // Products are dense, so zeros between long coefficients take room as well.
        Limit::TotalBits.check((self.degree + 1.0) * self.norm_bits)?;
        Limit::CoefficientBits.check(self.norm_bits.max(self.denominator_bits))
    }

    /// The cost of computing the product.
    pub fn cost(&self) -> f64 {
        let products = if self.complex { 4.0 } else { 1.0 };
        let tree = if self.factors > 2.0 { 1.5 } else { 1.0 };
        let slot = products * tree * self.norm_bits * BIT_COST + 4.0 * SLOT_COST;
        (self.degree + 1.0) * slot + self.denominator_cost()
    }

    /// The cost of computing, term by term, a power of a binomial with numbers of this many bits.
    pub fn binomial_cost(&self, bits: f64) -> f64 {
        // A product, a division, and fresh memory.
        let term = 3.0 * product_cost(self.norm_bits, bits) + self.norm_bits / 4.0;
        (self.degree + 1.0) * (term + SLOT_COST)
            + self.norm_bits * BIT_COST
            + self.denominator_cost()
    }

    fn denominator_cost(&self) -> f64 {
        2.0 * gcd_cost(self.norm_bits, self.odd_denominator_bits)
            + product_cost(self.denominator_bits, self.denominator_bits)
    }
}

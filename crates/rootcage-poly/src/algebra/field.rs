//! Polynomials modulo primes below 2^26, whose residues multiply exactly in doubles.

use malachite::base::num::arithmetic::traits::{ModInverse, ModPow};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural};
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::{Monitor, Stop};

use crate::ExactPoly;

/// Adding and subtracting this rounds a double below 2^51 to the nearest integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The integers modulo a prime of the form `4k + 1`. A residue is a double of size at most
/// `prime / 2 + 1`, so a residue plus two products stays below 2^52 and is exact.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u32,
    /// A square root of -1.
    pub i: f64,
    reciprocal: f64,
}

impl Field {
    pub const LARGEST: Field = Field::new(67_108_837, 55_262_216);

    const fn new(prime: u32, i: u32) -> Field {
        let i = if i > prime / 2 { prime - i } else { i };
        Field { prime, i: i as f64, reciprocal: 1.0 / prime as f64 }
    }

    /// The fields by falling size.
    pub fn all() -> impl Iterator<Item = Field> {
        std::iter::successors(Some(Field::LARGEST), |field| {
            let prime = (1..field.prime / 4).rev().map(|k| 4 * k + 1).find(u32::is_prime)?;
            let mut powers = (2..prime).map(|base| base.mod_pow(u64::from(prime / 4), prime));
            Some(Field::new(prime, powers.find(|&power| power != 1 && power != prime - 1)?))
        })
    }

    /// The residue of an integer below 2^52. It is zero for every multiple of the prime.
    #[inline(always)]
    pub fn reduce(self, value: f64) -> f64 {
        value - (value * self.reciprocal + ROUNDER - ROUNDER) * f64::from(self.prime)
    }

    pub fn residue_of_natural(self, value: &Natural) -> f64 {
        let remainder = value % Natural::from(self.prime);
        self.reduce(remainder.as_limbs_asc().first().map_or(0.0, |&limb| limb as f64))
    }

    pub fn residue(self, value: &Integer) -> f64 {
        let size = self.residue_of_natural(value.unsigned_abs_ref());
        if *value < 0u32 { -size } else { size }
    }

    /// The inverse of a residue that is not zero.
    pub fn inverse(self, value: f64) -> f64 {
        let inverse = (value.abs() as u32).mod_inverse(self.prime).unwrap_or(0);
        self.reduce(f64::from(inverse).copysign(value))
    }

    /// The images of the numerator and of its conjugate, without leading zeros.
    pub fn images(self, poly: &ExactPoly) -> [Vec<f64>; 2] {
        let residues = |(re, im)| (self.residue(re), self.residue(im));
        let parts: Vec<(f64, f64)> = poly.re().iter().zip(poly.im()).map(residues).collect();
        [self.i, -self.i]
            .map(|i| trimmed(parts.iter().map(|(re, im)| self.reduce(re + i * im)).collect()))
    }

    pub fn derivative(self, poly: &[f64]) -> Vec<f64> {
        let terms = poly.iter().enumerate().skip(1);
        trimmed(terms.map(|(k, c)| self.reduce(self.reduce(k as f64) * c)).collect())
    }

    pub fn evaluate(self, poly: &[f64], point: f64) -> f64 {
        poly.iter().rev().fold(0.0, |sum, c| self.reduce(sum * point + c))
    }

    /// A greatest common divisor, by Euclid's algorithm.
    pub fn gcd(
        self,
        mut a: Vec<f64>,
        mut b: Vec<f64>,
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Stop> {
        let arch = Arch::new();
        while b.len() > 1 {
            monitor.check()?;
            vectorised(
                arch,
                #[inline(always)]
                || self.divide(&mut a, &b),
            );
            (a, b) = (b, trimmed(a));
        }
        Ok(if b.is_empty() { a } else { b })
    }

    /// Leaves the remainder by a non-constant `b` in `a`, two terms of the quotient at a time.
    #[inline(always)]
    fn divide(self, a: &mut Vec<f64>, b: &[f64]) {
        let degree = b.len() - 1;
        let inverse = self.inverse(b[degree]);
        while a.len() > degree {
            let top = a.len() - 1;
            let high = self.reduce(a[top] * inverse);
            if top == degree {
                a.iter_mut().zip(b).for_each(|(x, y)| *x = self.reduce(*x - high * y));
            } else if high != 0.0 {
                let low = self.reduce(self.reduce(a[top - 1] - high * b[degree - 1]) * inverse);
                let start = top - degree - 1;
                a[start] = self.reduce(a[start] - low * b[0]);
                for ((x, y), z) in a[start + 1..].iter_mut().zip(b).zip(&b[1..]) {
                    *x = self.reduce(*x - high * y - low * z);
                }
            }
            a.pop();
        }
    }
}

fn trimmed(mut poly: Vec<f64>) -> Vec<f64> {
    poly.truncate(poly.iter().rposition(|&c| c != 0.0).map_or(0, |k| k + 1));
    poly
}

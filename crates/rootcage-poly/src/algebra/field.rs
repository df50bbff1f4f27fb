//! Polynomials modulo primes below 2^26, whose residues multiply exactly in doubles.

mod halving;

use malachite::base::num::arithmetic::traits::{ModInverse, ModPow};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural};
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{Lanes, WIDEST};
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};

use crate::ExactPoly;

/// Adding and subtracting this rounds a double below 2^51 to the nearest integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Above this length, halving beats Euclid's algorithm in SIMD.
const HALVING_LENGTH: usize = 50_000;

/// Bits of coefficients that are worth a task of their own.
const BITS_PER_TASK: usize = 1 << 22;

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

    pub const fn new(prime: u32, i: u32) -> Field {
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

    #[inline(always)]
    fn reduce_lanes<S: Simd>(self, value: Lanes<S>) -> Lanes<S> {
        let [reciprocal, rounder, prime] =
            [self.reciprocal, ROUNDER, self.prime.into()].map(|c| Lanes::splat(value.0, c));
        (value.mul_add(reciprocal, rounder) - rounder).mul_sub_from(prime, value)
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
        let task = 1 + BITS_PER_TASK / (poly.bit_size() as usize + 64);
        let parts: Vec<(f64, f64)> = if poly.degree() < 2 * task {
            poly.re().iter().zip(poly.im()).map(residues).collect()
        } else {
            poly.re().par_iter().zip(poly.im()).with_min_len(task).map(residues).collect()
        };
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

    /// The values at a batch of residues.
    pub fn evaluate_batch(self, arch: Arch, poly: &[f64], points: Batch) -> Batch {
        arch.dispatch(Horner { field: self, poly, points })
    }

    /// A greatest common divisor, by Euclid's algorithm.
    pub fn gcd(
        self,
        mut a: Vec<f64>,
        mut b: Vec<f64>,
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Stop> {
        let arch = Arch::new();
        [a, b] = self.shorten([a, b], HALVING_LENGTH, monitor)?;
        while b.len() > 1 {
            monitor.check()?;
            self.divide(arch, &mut a, &b);
            (a, b) = (b, trimmed(a));
        }
        Ok(if b.is_empty() { a } else { b })
    }

    /// Leaves the remainder by a non-constant `b` in `a`, two terms of the quotient at a time.
    pub fn divide(self, arch: Arch, a: &mut Vec<f64>, b: &[f64]) {
        let degree = b.len() - 1;
        let inverse = self.inverse(b[degree]);
        while a.len() > degree {
            let top = a.len() - 1;
            let high = self.reduce(a[top] * inverse);
            if top == degree {
                arch.dispatch(Subtract { field: self, target: a, terms: [(high, b), (0.0, b)] });
            } else if high != 0.0 {
                let low = self.reduce(self.reduce(a[top - 1] - high * b[degree - 1]) * inverse);
                let start = top - degree - 1;
                a[start] = self.reduce(a[start] - low * b[0]);
                let terms = [(high, &b[..degree]), (low, &b[1..])];
                arch.dispatch(Subtract { field: self, target: &mut a[start + 1..top], terms });
            }
            a.pop();
        }
    }
}

/// Enough points to hide the latency of a reduction.
pub(super) type Batch = [f64; 4 * WIDEST];

struct Horner<'a> {
    field: Field,
    poly: &'a [f64],
    points: Batch,
}

impl WithSimd for Horner<'_> {
    type Output = Batch;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Batch {
        let mut sums: Batch = [0.0; _];
        for &c in self.poly.iter().rev() {
            let vectors = S::as_mut_simd_f64s(&mut sums).0;
            for (sum, point) in vectors.iter_mut().zip(Lanes::over(simd, &self.points)) {
                let next = Lanes(simd, *sum).mul_add(point, Lanes::splat(simd, c));
                *sum = self.field.reduce_lanes(next).1;
            }
        }
        sums
    }
}

/// Takes two multiples of lists from a third, all of one length.
struct Subtract<'a> {
    field: Field,
    target: &'a mut [f64],
    terms: [(f64, &'a [f64]); 2],
}

impl WithSimd for Subtract<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Subtract { field, target, terms: [(s, first), (t, second)] } = self;
        let (vectors, tail) = S::as_mut_simd_f64s(target);
        let pairs = Lanes::over(simd, first).zip(Lanes::over(simd, second));
        for (x, (y, z)) in vectors.iter_mut().zip(pairs) {
            let partial = y.mul_sub_from(Lanes::splat(simd, s), Lanes(simd, *x));
            *x = field.reduce_lanes(z.mul_sub_from(Lanes::splat(simd, t), partial)).1;
        }
        for (x, k) in tail.iter_mut().zip(vectors.len() * S::F64_LANES..) {
            *x = field.reduce(*x - s * first[k] - t * second[k]);
        }
    }
}

fn trimmed(mut poly: Vec<f64>) -> Vec<f64> {
    poly.truncate(poly.iter().rposition(|&c| c != 0.0).map_or(0, |k| k + 1));
    poly
}

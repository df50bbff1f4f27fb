//! The series of one square, and the way back from `w` to `z`.

use malachite::Integer;
use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, UNIT_ROUNDOFF, scale_by_power_of_two};

use super::TERMS;
use super::fft::Row;
use super::pair::{INVERSE_FACTORIALS, Pair, ROUNDING};
use super::ring::Ring;

/// A polynomial `f` of [`TERMS`] terms that is near a function `F` on the unit disc. `F` is analytic,
/// and has the roots of `p` at `z = c exp(5w / K)`.
pub struct Model<'a> {
    pub(super) ring: &'a Ring,
    pub(super) square: u32,
    /// The centre of the block's first square with its exponent, and the root of unity that leads here.
    pub(super) centre: ((Pair, i64), Pair),
    /// `l!` times the coefficients.
    pub(super) row: &'a Row,
    pub(super) noise: f64,
    pub(super) tail: f64,
}

/// What two discs about one point of `w` become in `z`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// Near the image of the point.
    pub centre: ComplexDyadic,
    /// The image of the small disc is within this of the centre.
    pub radius: Mag,
    /// The image of the large disc has every point within this of the centre.
    pub clearance: Mag,
}

impl Model<'_> {
    /// The number of the square in its ring.
    pub fn square(&self) -> u32 {
        self.square
    }

    /// The coefficients of `f`, constant first. Each errs by `4u` of itself, or by underflow.
    #[inline]
    pub fn coefficients(&self) -> [Complex64; TERMS] {
        let inverses = &*INVERSE_FACTORIALS;
        std::array::from_fn(|l| {
            let (high, low) = self.row.parts(l);
            (high + low) * inverses[l].high.re
        })
    }

    /// A bound on `|F(w) - f(w)|` for `|w| <= modulus <= 1`. It is above `2^-200`, and may be infinite.
    #[inline]
    pub fn error(&self, modulus: f64) -> f64 {
        // Both bounds have room for this rounding.
        self.noise
            + self.tail * (0..TERMS / 4).fold(1.0, |power, _| power * modulus * modulus).powi(2)
    }

    /// The part of the error that smaller squares would not lessen.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// `f(w)` for `|w| <= 1`, and a bound on its error.
    pub fn value(&self, w: Complex64) -> (Complex64, f64) {
        let inverses = &*INVERSE_FACTORIALS;
        vectorised(
            Arch::new(),
            #[inline(always)]
            || {
                let (mut sum, mut size) = (Pair::ZERO, 0.0);
                for l in (0..TERMS).rev() {
                    let (high, low) = self.row.parts(l);
                    let coefficient = Pair::sum(high, low) * inverses[l];
                    sum = sum * w.into() + coefficient;
                    size += coefficient.high.l1_norm();
                }
                // Term l meets 3l + 2 < 256 roundings, with those of its factorial. The low part of
                // the sum is dropped, and the floor exceeds all that underflows.
                let error = 256.0 * ROUNDING * size + 2.0 * UNIT_ROUNDOFF * sum.high.l1_norm();
                (sum.high, error + f64::MIN_POSITIVE)
            },
        )
    }

    /// The images of the discs of radii `small <= large` about `w + shift`, which lie in the unit disc.
    /// The centre is rounded to about `bits` bits.
    pub fn place(
        &self,
        w: Complex64,
        shift: Complex64,
        small: f64,
        large: f64,
        bits: u64,
    ) -> Place {
        let (((first, exponent), root), unit) = (self.centre, self.ring.unit());
        let z = first * root * (Pair::sum(w, shift) * Complex64::from(unit).into()).exp();
        let bits = bits.min(100) as i64;
        let part = |high: f64, low: f64| -> Dyadic {
            let [high, low] = [high, low].map(|x| scale_by_power_of_two(x, bits) as i128);
            Dyadic::new(Integer::from(high + low), exponent - bits)
        };
        // The three factors err by 2^-95, 2^-90 and 2^-95 of themselves, and |z| < 2.7. Each part is
        // then cut twice.
        let moved = Mag::pow2(-88) + Mag::new(3.0, -bits);
        // For |v| <= t <= 1, |exp(v) - 1| <= t + t^2. And |log(1 + y)| <= t if |y| <= t / (1 + t).
        // The last factors cover the rounding of these bounds, and the error of |z|.
        let (modulus, small, large) = (z.high.norm_sqr().sqrt(), small * unit, large * unit);
        let radius = Mag::from_f64(modulus * (small + small * small) * 1.000_001) + moved;
        let clearance = Mag::new_down(modulus * large / (1.0 + large) * 0.999_999, 0);
        Place {
            centre: ComplexDyadic::new(part(z.high.re, z.low.re), part(z.high.im, z.low.im)),
            radius: radius.mul_pow2(exponent),
            clearance: clearance.sub_down(moved).mul_pow2(exponent),
        }
    }
}

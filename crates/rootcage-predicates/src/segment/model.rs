//! A model, its halves, and Descartes' rule on it.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{Dyadic, Mag, Monitor, Stop, scale_by_power_of_two};
use rootcage_poly::algebra::shift_by_one;

/// A polynomial `q(t)` that stands for `f(t) = p(x) / x^power` on a segment.
///
/// For `e = f - q` and `t` in `[0, 1]`, both `|e|` and `|t (1 - t) e'|` are at most `error`. A bound
/// on the 1-norm of a power series gives both, as `k t^k (1 - t) <= 1`. They hold on any part of the
/// segment too: for `t = a + s w` and `b = 1 - a - w`, `t (1 - t) >= s (1 - s) w (a + b + w)`.
#[derive(Clone, Debug)]
pub struct Model {
    /// In units of `2^unit`, constant first. There is at least one.
    pub(super) coefficients: Vec<Integer>,
    pub(super) unit: i64,
    pub(super) error: Mag,
    pub(super) power: usize,
}

/// How many roots a closed segment holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Census {
    /// It is proved to hold none.
    None,
    /// It is proved to hold one, which is simple and at neither end.
    One,
    /// Nothing is proved. About this many roots are on it or near it.
    Unknown(usize),
}

impl Census {
    fn of(sign_changes: usize, is_proved: bool) -> Census {
        match sign_changes {
            0 if is_proved => Census::None,
            1 if is_proved => Census::One,
            changes => Census::Unknown(changes),
        }
    }
}

/// An upper bound on `C(n, i + 1) / C(n, i)`, for `n + 1` coefficients.
pub(super) fn binomial_step(count: usize, i: usize) -> f64 {
    ((count - 1 - i) as f64 / (i + 1) as f64).next_up()
}

/// An upper bound on `|value| 2^unit`.
pub(super) fn size_of(value: &Integer, unit: i64) -> Mag {
    let (leading, exponent) = leading(value);
    Mag::new(leading * (1.0 + 4.0 * f64::EPSILON), exponent + unit)
}

/// A lower bound on `|value| 2^unit`.
pub(super) fn size_down(value: &Integer, unit: i64) -> Mag {
    let (leading, exponent) = leading(value);
    Mag::new_down(leading * (1.0 - 4.0 * f64::EPSILON), exponent + unit)
}

/// The two leading limbs as a double, off by under 2^-51 of the whole, and their exponent.
fn leading(value: &Integer) -> (f64, i64) {
    const LIMB: f64 = (1u128 << 64) as f64;
    match value.unsigned_abs_ref().as_limbs_asc() {
        [] => (0.0, 0),
        [only] => (*only as f64, 0),
        [rest @ .., low, high] => (*high as f64 * LIMB + *low as f64, 64 * rest.len() as i64),
    }
}

impl Model {
    /// The work of halving it and testing the halves, in steps of about a nanosecond.
    pub fn cost(&self) -> usize {
        let count = self.coefficients.len();
        count * (1000 + count * (count + self.coefficients[0].significant_bits() as usize) / 800)
    }

    /// The smaller of its values at the two ends.
    fn least_end(&self) -> Mag {
        let far: Integer = self.coefficients.iter().sum();
        size_down(&self.coefficients[0], self.unit).min(size_down(&far, self.unit))
    }

    /// Whether the values at both ends are this many bits above what [`Model::census`] can resolve.
    pub fn has_clear_ends(&self, bits: i64) -> bool {
        self.least_end() > self.noise().mul_pow2(bits)
    }

    /// The least Bernstein coefficient that [`Model::census`] trusts.
    fn noise(&self) -> Mag {
        self.error * Mag::from_f64(2.0 * self.coefficients.len() as f64)
    }

    /// Descartes' rule on the Bernstein coefficients `b_i` of `q`, which has degree `n`. All must
    /// exceed `2 (n + 1) error` in size.
    ///
    /// If they have one sign, then so has `f`. If the sign changes once, at `m = i + 1/2`, then `f`
    /// has a root, and only one because `f / (t^m (1 - t)^(n - m))` is monotonic: its slope has the
    /// sign of `t (1 - t) f' - (m - n t) f`. For `q` that is a mean of the `(i - m) b_i`, which have
    /// one sign and exceed `(n + 1) error`; for `e` it is at most that.
    pub fn census(&self, monitor: &Monitor) -> Result<Census, Stop> {
        let sizes = self.coefficients[1..].iter().map(|c| size_of(c, self.unit));
        if size_down(&self.coefficients[0], self.unit) > sizes.sum::<Mag>() + self.error {
            return Ok(Census::None);
        }
        if let Some(census) = self.census_in_doubles() {
            return Ok(census);
        }
        // The reversed polynomial at 1 + t has the coefficients C(n, i) b_i, in reverse.
        let reversed = Vec::from_iter(self.coefficients.iter().rev().cloned().enumerate());
        let sums = shift_by_one(&reversed, reversed.len(), monitor)?;
        let (mut least, mut is_proved) = (self.noise(), true);
        for (i, sum) in sums.iter().enumerate() {
            is_proved &= size_down(sum, self.unit) > least;
            least = least * Mag::from_f64(binomial_step(sums.len(), i));
        }
        Ok(Census::of(
            sums.windows(2).filter(|pair| pair[0].sign() != pair[1].sign()).count(),
            is_proved,
        ))
    }

    /// The coefficients in doubles, constant last, and the exponent of their unit. The largest is
    /// about 1, and each is off by at most 2^-51 of itself or by an underflow.
    pub(super) fn in_doubles(&self) -> (Vec<f64>, i64) {
        let top = self.coefficients.iter().map(SignificantBits::significant_bits).max().unwrap_or(0)
            as i64;
        let double = |c: &Integer| -> f64 {
            let (size, exponent) = leading(c);
            scale_by_power_of_two(size, exponent - top) * f64::from(c.sign() as i8)
        };
        (self.coefficients.iter().rev().map(double).collect(), self.unit + top)
    }

    /// The same test, if doubles decide every sign. Each `C(n, i) b_i` is a sum of at most `C(n, i)`
    /// copies of each coefficient, and each copy goes through at most `n + 1` additions. So rounding
    /// moves `b_i` by under `(n + 6) 2^-52` of the 1-norm, which leaves room for underflow.
    fn census_in_doubles(&self) -> Option<Census> {
        /// No sum of so few terms overflows.
        const MOST_TERMS: usize = 200;
        let count = Some(self.coefficients.len()).filter(|&count| count <= MOST_TERMS)?;
        let (mut sums, unit) = self.in_doubles();
        let rounding =
            sums.iter().map(|c| c.abs()).sum::<f64>() * (count + 5) as f64 * f64::EPSILON;
        let mut least = (self.noise().mul_pow2(-unit) + Mag::from_f64(rounding)).to_f64();
        for start in (0..count - 1).rev() {
            (start..count - 1).for_each(|k| sums[k] += sums[k + 1]);
        }
        for (i, sum) in sums.iter().enumerate() {
            (sum.abs() > least).then_some(())?;
            // The product may have been rounded down.
            least = (least * binomial_step(count, i)).next_up();
        }
        Some(Census::of(
            sums.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count(),
            true,
        ))
    }

    /// The models on the nearer and the farther half, each cut to `margin` bits below its ends.
    pub fn halves(self, margin: u64, monitor: &Monitor) -> Result<[Model; 2], Stop> {
        let Model { coefficients, unit, error, power } = self;
        let degree = coefficients.len() - 1;
        let halved = coefficients.into_iter().enumerate().map(|(k, c)| (k, c << (degree - k)));
        let near: Vec<(usize, Integer)> = halved.collect();
        let far = shift_by_one(&near, degree + 1, monitor)?;
        let unit = unit - degree as i64;
        let near = near.into_iter().map(|(_, coefficient)| coefficient).collect();
        Ok([near, far].map(|coefficients| Model { coefficients, unit, error, power }.cut(margin)))
    }

    /// Without the terms and the bits that are `margin` bits below the ends, or below the error.
    pub(super) fn cut(mut self, margin: u64) -> Model {
        let allowed = self.least_end().mul_pow2(-(margin as i64)).max(self.error.mul_pow2(-3));
        if allowed.is_zero() || !allowed.is_finite() {
            return self;
        }
        let mut tail = Mag::ZERO;
        while let [_, .., last] = &self.coefficients[..]
            && tail + size_of(last, self.unit) <= allowed
        {
            tail += size_of(last, self.unit);
            self.coefficients.pop();
        }
        self.error += tail;
        let count = self.coefficients.len();
        let unit = allowed.exponent() - count.significant_bits() as i64;
        if unit > self.unit {
            self.coefficients.iter_mut().for_each(|c| *c >>= unit - self.unit);
            (self.unit, self.error) = (unit, self.error + Mag::new(count as f64, unit));
        }
        self
    }

    pub(super) fn exact_coefficients(&self) -> impl DoubleEndedIterator<Item = Dyadic> {
        self.coefficients.iter().map(|c| Dyadic::new(c.clone(), self.unit))
    }
}

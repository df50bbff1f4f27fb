//! The terms of a real polynomial, and what their sizes alone prove.

use rootcage_ball::{Dyadic, Mag, RealBall};

/// A coefficient that may not be zero.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub power: usize,
    pub value: RealBall,
    pub size: Mag,
    /// Of the size. It only steers.
    pub log2: f64,
    /// 1 or -1, or 0 if the ball has both signs.
    pub sign: i8,
}

impl Term {
    /// The binary logarithm of its size where that of `|x|` is `log2_x`.
    pub fn log2_at(&self, log2_x: f64) -> f64 {
        self.log2 + self.power as f64 * log2_x
    }

    fn sign_at(&self, x: &Dyadic) -> i8 {
        if self.power % 2 == 1 && x.sign().is_lt() { -self.sign } else { self.sign }
    }
}

/// A real polynomial, as the terms that may not be zero.
#[derive(Clone, Debug)]
pub struct Terms(pub(super) Vec<Term>);

/// A bound on the sum of `size * step^|power - origin|`, over terms that come ever nearer to `origin`.
pub(super) fn majorant<'a>(terms: impl Iterator<Item = &'a Term>, step: Mag, origin: usize) -> Mag {
    let times = |sum: Mag, gap: usize| match gap {
        _ if sum.is_zero() => sum,
        1 => sum * step,
        _ => sum * step.pow(gap as u64),
    };
    let (sum, last) = terms.fold((Mag::ZERO, origin), |(sum, last), term| {
        (times(sum, last.abs_diff(term.power)) + term.size, term.power)
    });
    times(sum, last.abs_diff(origin))
}

impl Terms {
    /// From the coefficients, constant first.
    pub fn new(coefficients: impl IntoIterator<Item = RealBall>) -> Terms {
        Terms::with_powers(coefficients.into_iter().enumerate())
    }

    /// From terms whose powers ascend.
    pub fn with_powers(terms: impl IntoIterator<Item = (usize, RealBall)>) -> Terms {
        let term = |(power, value): (usize, RealBall)| -> Option<Term> {
            let (size, sign) = (value.mag(), value.sign().map_or(0, |sign| sign as i8));
            (!size.is_zero()).then(|| Term { power, value, size, log2: size.log2(), sign })
        };
        Terms(terms.into_iter().filter_map(term).collect())
    }

    /// Whether the sign of the terms changes on the side of 0 that has `x`, or may. If not, that
    /// side has no root.
    pub fn may_change_sign(&self, x: &Dyadic) -> bool {
        let first = self.0.first().map_or(0, |term| term.sign_at(x));
        first == 0 || self.0.iter().any(|term| term.sign_at(x) != first)
    }

    /// Exponents `[a, b]` with `2^a < |x| < 2^b` for every root but 0; `None` unless the first and
    /// last term are proved not to be zero.
    pub fn root_bounds(&self) -> Option<[i64; 2]> {
        // If |a_(d-k) / a_d| < s^k for all k, then for |x| >= 2s the lower terms sum to under
        // |a_d x^d| (Fujiwara). The same holds of the reversed polynomial at 1/x.
        let bound = |end: &Term| -> Option<i64> {
            let least = end.value.mag_down();
            let others = self.0.iter().filter(|term| term.power != end.power);
            let mut ratios = others.map(|term| (term.size / least, term.power.abs_diff(end.power)));
            ratios.try_fold(i64::MIN / 4, |most, (ratio, gap)| {
                ratio.is_finite().then(|| most.max(ratio.exponent().div_euclid(gap as i64) + 2))
            })
        };
        Some([-bound(self.0.first()?)?, bound(self.0.last()?)?])
    }

    /// The binary logarithm of the largest term where that of `|x|` is `log2_x`.
    pub fn largest(&self, log2_x: f64) -> f64 {
        self.0.iter().map(|term| term.log2_at(log2_x)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// An estimate of `log2 |p(x)|` from doubles, unless too much cancels.
    pub fn rough_size(&self, x: &Dyadic) -> Option<f64> {
        const KEPT_BITS: f64 = 30.0;
        const MOST_CANCELLED_BITS: f64 = 16.0;
        let log2_x = x.mag().log2();
        let largest = self.largest(log2_x);
        let share = |term: &Term| -> f64 {
            let log2 = term.log2_at(log2_x) - largest;
            if log2 < -KEPT_BITS { 0.0 } else { f64::from(term.sign_at(x)) * log2.exp2() }
        };
        let cancelled = -self.0.iter().map(share).sum::<f64>().abs().log2();
        // The logarithms lose as many bits as they have before the point.
        let lost = (largest.abs() + self.0.last()?.log2.abs() + self.0[0].log2.abs() + 1.0).log2();
        (cancelled < MOST_CANCELLED_BITS.min(44.0 - lost)).then_some(largest - cancelled)
    }

    /// Whether one term outweighs all those of the other sign from `near` to `far`, which proves
    /// that no root is there. Over that term, their sum is convex in `log |x|`, so the ends decide.
    pub fn exclude(&self, near: &Dyadic, far: &Dyadic) -> bool {
        let [inner, outer] = [near, far].map(|x| x.mag().log2());
        let height = |k: &usize| self.0[*k].log2_at(inner.midpoint(outer));
        let Some(index) = (0..self.0.len()).max_by(|a, b| height(a).total_cmp(&height(b))) else {
            return false;
        };
        let chief = &self.0[index];
        let opposes = |term: &&Term| term.sign_at(near) != chief.sign_at(near);
        [near, far].into_iter().all(|x| {
            let lower = self.0[..index].iter().filter(opposes);
            let higher = self.0[index + 1..].iter().rev().filter(opposes);
            let against = majorant(lower, Mag::ONE / x.mag_down(), chief.power)
                + majorant(higher, x.mag(), chief.power);
            against < chief.value.mag_down()
        })
    }
}

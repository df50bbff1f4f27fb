//! Quadratic refinement of an isolating interval, by secant guesses that signs confirm.

use std::cmp::Ordering;

use malachite::Rational;
use rootcage_ball::{Dyadic, Mag, RealBall, Stop};

use super::line::bits_between;
use super::{Interval, Line, round_down, round_up};

/// The least gain, in bits, that a secant step attempts.
const LEAST_GAIN: i64 = 3;

/// The values at the ends of an interval, which only guide, and the sign between `lo` and the root.
struct Ends {
    at_lo: Dyadic,
    at_hi: Dyadic,
    sign_below: Ordering,
}

impl Ends {
    /// Moves an end to `point`, if the sign there is known.
    fn cut(&mut self, interval: &mut Interval, point: Dyadic, value: &RealBall) {
        match value.sign() {
            None => {}
            Some(Ordering::Equal) => *interval = Interval::point(point),
            Some(sign) if sign == self.sign_below => {
                (interval.lo, self.at_lo) = (point, value.mid.abs())
            }
            Some(_) => (interval.hi, self.at_hi) = (point, value.mid.abs()),
        }
    }
}

impl Line<'_> {
    /// Shrinks an open interval around its one root, which must be simple, until `done` holds or
    /// the root is hit. No step aims far below the width `goal` while the interval is wider.
    ///
    /// The interval holds the root after an error too.
    pub fn narrow(
        &mut self,
        interval: &mut Interval,
        goal: impl Fn(&Interval) -> Mag,
        done: impl Fn(&Interval) -> bool,
    ) -> Result<(), Stop> {
        let finished = |interval: &Interval| interval.lo == interval.hi || done(interval);
        if finished(interval) {
            return Ok(());
        }
        let (at_lo, at_hi) = (self.value(&interval.lo)?, self.value(&interval.hi)?);
        let sign_below = match at_lo.sign() {
            Some(sign) if sign.is_ne() => sign,
            _ => self.sign_beside(&interval.lo, true)?,
        };
        let mut ends = Ends { at_lo: at_lo.mid.abs(), at_hi: at_hi.mid.abs(), sign_below };
        if interval.lo < Dyadic::ZERO && Dyadic::ZERO < interval.hi {
            ends.cut(interval, Dyadic::ZERO, &self.value(&Dyadic::ZERO)?);
        }
        let mut gain = LEAST_GAIN;
        while !finished(interval) {
            let (width, goal) = (interval.width().mag(), goal(interval));
            let needed = bits_between(width, goal) + LEAST_GAIN;
            let last = !goal.is_zero() && goal < width && needed <= gain;
            let (attempt, spare) = if last { (needed, 0) } else { (gain, 2 * gain) };
            if self.secant_step(interval, &mut ends, attempt, spare)? {
                gain = 2 * attempt - 1;
            } else if !finished(interval) {
                gain = (attempt / 2).max(LEAST_GAIN);
                let (point, value) = match geometric_middle(interval) {
                    Some(point) if self.exact().is_some() => {
                        let value = self.value(&point)?;
                        value.sign().ok_or(Stop::PrecisionLimit)?;
                        (point, value)
                    }
                    _ => self.split(interval)?,
                };
                ends.cut(interval, point, &value);
            }
        }
        Ok(())
    }

    /// Tests either side of the secant's root, and tells whether that gained `gain - 1` bits. The
    /// values keep `spare` more bits for the next secant.
    fn secant_step(
        &mut self,
        interval: &mut Interval,
        ends: &mut Ends,
        gain: i64,
        spare: i64,
    ) -> Result<bool, Stop> {
        let (width, rise) = (interval.width(), &ends.at_lo + &ends.at_hi);
        if rise.is_zero() {
            return Ok(false);
        }
        let unit = width.top() - 1 - gain;
        let offset = (&width * &ends.at_lo).div_rounded(&rise, gain as u64 + 8).0;
        let guess = (&interval.lo + &offset).round_to_unit(unit - 1).0;
        let tolerance = rise.mag().mul_pow2(-gain - spare - 12);
        for point in [&guess - &Dyadic::pow2(unit), &guess + &Dyadic::pow2(unit)] {
            if interval.lo < point && point < interval.hi {
                let value = match self.coefficient(0, &point, 2, tolerance.mul_pow2(1), tolerance) {
                    Err(Stop::PrecisionLimit) => return Ok(false),
                    other => other?,
                };
                ends.cut(interval, point, &value);
            }
        }
        Ok(interval.width() <= Dyadic::pow2(unit + 1))
    }

    /// A dyadic interval between two rationals that holds their one root, which must be simple
    /// and at neither of them.
    pub fn enclose(&mut self, lo: &Rational, hi: &Rational) -> Result<Interval, Stop> {
        let inner = |end: &Rational, round: fn(&Dyadic, i64) -> Dyadic, side: i64, bits: u64| {
            let (near, error) = Dyadic::from_rational(end, bits);
            match Dyadic::from_mag(error).filter(|error| !error.is_zero()) {
                Some(error) => round(&(&near + &(&error * &side.into())), error.top()),
                None => near,
            }
        };
        let length = |end: &Rational| 64 * end.numerator_ref().as_limbs_asc().len() as u64;
        self.monitor().climb(64 + length(lo).max(length(hi)), |bits| {
            let interval =
                Interval { lo: inner(lo, round_up, 1, bits), hi: inner(hi, round_down, -1, bits) };
            let holds = (interval.lo.to_rational() == *lo && interval.hi.to_rational() == *hi)
                || (interval.lo < interval.hi
                    && self.sign(&interval.lo)? as i8 * self.sign(&interval.hi)? as i8 == -1);
            Ok(holds.then_some(interval))
        })
    }
}

/// A power of two halfway in exponent, where the ends have one sign and very different sizes.
fn geometric_middle(Interval { lo, hi }: &Interval) -> Option<Dyadic> {
    let size = Dyadic::pow2((lo.top() + hi.top()).div_euclid(2));
    (lo.sign() == hi.sign() && lo.top().abs_diff(hi.top()) > 4)
        .then(|| if lo.sign().is_lt() { -size } else { size })
}

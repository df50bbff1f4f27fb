//! Answers to a number of decimal places, as `{:.10}` asks.
//!
//! A bound still covers its roots. It may now reach other roots too, so these are only for showing.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor, Nearest};
use rootcage_ball::RealBall;

use super::round::short_bound;
use super::{Disc, Interval};
use crate::Number;
use crate::number::power_of_ten;

impl Number {
    pub(crate) fn to_places(&self, places: usize, mode: RoundingMode) -> Number {
        let scaled = self.to_rational() * Rational::from(power_of_ten(places as u64));
        Number::decimal(RoundingFrom::rounding_from(scaled, mode).0, -(places as i64))
    }
}

impl Disc {
    /// The centre moves by at most the sum of what its parts do, and the radius grows by that.
    pub(super) fn to_places(&self, places: usize) -> Disc {
        let [re, im] = [&self.re, &self.im].map(|part| part.to_places(places, Nearest));
        let moved = |to: &Number, from: &Number| (to.to_rational() - from.to_rational()).abs();
        let radius = self.radius.to_rational() + moved(&re, &self.re) + moved(&im, &self.im);
        Disc { re, im, radius: short_bound(RealBall::from_rational(&radius, 30).mag()), ..*self }
    }
}

impl Interval {
    pub(super) fn to_places(&self, places: usize) -> Interval {
        let (lo, hi) = (self.lo.to_places(places, Floor), self.hi.to_places(places, Ceiling));
        Interval { lo, hi, ..*self }
    }
}

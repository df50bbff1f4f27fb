//! Closed rectangles with dyadic corners.

use malachite::Rational;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, RealBall};
use rootcage_predicates::Square;

#[derive(Clone, Debug)]
pub(super) struct Rect {
    pub(super) low: ComplexDyadic,
    pub(super) high: ComplexDyadic,
    /// The corners in doubles. Rounding keeps their order, so a strict order here is a true one.
    rough: [f64; 4],
}

impl Rect {
    pub(super) fn new(low: ComplexDyadic, high: ComplexDyadic) -> Rect {
        Rect { rough: [&low.re, &low.im, &high.re, &high.im].map(Dyadic::to_f64), low, high }
    }

    pub(super) fn around(centre: &ComplexDyadic, half_width: &Dyadic) -> Rect {
        let corner = ComplexDyadic::new(half_width.clone(), half_width.clone());
        Rect::new(centre - &corner, centre + &corner)
    }

    pub(super) fn around_origin(exponent: i64) -> Rect {
        Rect::around(&ComplexDyadic::ZERO, &Dyadic::pow2(exponent))
    }

    /// For an infinite radius, a square that merely holds the centre.
    pub(super) fn around_disc(centre: &ComplexDyadic, radius: Mag) -> Rect {
        Rect::around(centre, &Dyadic::from_mag(radius).unwrap_or_default())
    }

    /// A square with short corners that holds `square` and is at most a tenth wider.
    pub(super) fn around_square(square: &Square) -> Rect {
        let unit = RealBall::from_rational(&square.width, 20).mag_down().exponent() - 6;
        let floor = |value: &Rational| -> Dyadic {
            let scaled = malachite::base::num::arithmetic::traits::Floor::floor(value >> unit);
            Dyadic::new(scaled, unit)
        };
        // Each floor loses under one unit, which is at most 1/64 of the width.
        let half_width = &floor(&(&square.width >> 1u32)) + &Dyadic::pow2(unit + 1);
        Rect::around(&ComplexDyadic::new(floor(&square.re), floor(&square.im)), &half_width)
    }

    pub(super) fn centre(&self) -> ComplexDyadic {
        (&self.low + &self.high).mul_pow2(-1)
    }

    /// The mirror image in the real axis.
    pub(super) fn conj(&self) -> Rect {
        let corner = |re: &Dyadic, im: &Dyadic| ComplexDyadic::new(re.clone(), -im);
        Rect::new(corner(&self.low.re, &self.high.im), corner(&self.high.re, &self.low.im))
    }

    /// The least rectangle around both.
    pub(super) fn joined(&self, other: &Rect) -> Rect {
        let corner = |pick: fn(Dyadic, Dyadic) -> Dyadic, a: &ComplexDyadic, b: &ComplexDyadic| {
            ComplexDyadic::new(pick(a.re.clone(), b.re.clone()), pick(a.im.clone(), b.im.clone()))
        };
        Rect::new(
            corner(Ord::min, &self.low, &other.low),
            corner(Ord::max, &self.high, &other.high),
        )
    }

    /// The longer side.
    pub(super) fn width(&self) -> Dyadic {
        (&self.high.re - &self.low.re).max(&self.high.im - &self.low.im)
    }

    /// The square of 5/4 the width.
    pub(super) fn widened(&self) -> Rect {
        Rect::around(&self.centre(), &(&self.width() * &Dyadic::from(5)).mul_pow2(-3))
    }

    pub(super) fn to_square(&self) -> Square {
        let centre = self.centre();
        Square {
            re: centre.re.to_rational(),
            im: centre.im.to_rational(),
            width: self.width().to_rational(),
        }
    }

    #[inline]
    pub(super) fn meets(&self, other: &Rect) -> bool {
        let ([a, b, c, d], [e, f, g, h]) = (self.rough, other.rough);
        a <= g
            && b <= h
            && e <= c
            && f <= d
            && self.low.re <= other.high.re
            && self.low.im <= other.high.im
            && other.low.re <= self.high.re
            && other.low.im <= self.high.im
    }

    pub(super) fn contains(&self, other: &Rect) -> bool {
        self.low.re <= other.low.re
            && self.low.im <= other.low.im
            && other.high.re <= self.high.re
            && other.high.im <= self.high.im
    }
}

//! Intervals of doubles. Each operation moves its rounded ends outward by one double.

use rootcage_ball::Dyadic;

#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub(super) lo: f64,
    pub(super) hi: f64,
}

impl Range {
    pub(super) const ONE: Range = Range { lo: 1.0, hi: 1.0 };

    fn outward(lo: f64, hi: f64) -> Range {
        Range { lo: lo.next_down(), hi: hi.next_up() }
    }

    pub(super) fn between(lo: &Dyadic, hi: &Dyadic) -> Range {
        Range::outward(lo.to_f64(), hi.to_f64())
    }

    pub(super) fn neg(self) -> Range {
        Range { lo: -self.hi, hi: -self.lo }
    }

    pub(super) fn add(self, other: Range) -> Range {
        Range::outward(self.lo + other.lo, self.hi + other.hi)
    }

    pub(super) fn sub(self, other: Range) -> Range {
        self.add(other.neg())
    }

    /// The product with a positive number.
    pub(super) fn scale(self, factor: f64) -> Range {
        Range::outward(self.lo * factor, self.hi * factor)
    }

    pub(super) fn square(self) -> Range {
        let (least, most) = (self.lo.max(-self.hi).max(0.0), self.hi.max(-self.lo));
        Range::outward(least * least, most * most)
    }

    /// The square roots of the part that is not negative, if there is one.
    pub(super) fn sqrt(self) -> Option<Range> {
        (self.hi >= 0.0).then(|| Range::outward(self.lo.max(0.0).sqrt(), self.hi.sqrt()))
    }

    pub(super) fn meet(self, other: Range) -> Option<Range> {
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        (lo <= hi).then_some(Range { lo, hi })
    }
}

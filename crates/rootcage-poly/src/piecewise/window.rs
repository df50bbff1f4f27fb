//! The terms that matter on a ring, and bounds on all that its series leave out.
//!
//! The weight of term `j` is `|a_j c^j| / 2^scale` on the ring's circle. On the unit disc of `w` the
//! term is at most its weight times `exp |x_j|`.

use std::f64::consts::LOG2_E;

use rootcage_ball::scale_by_power_of_two;

use super::TERMS;
use super::pair::INVERSE_FACTORIALS;
use super::ring::Ring;
use super::terms::{Term, Terms, between};

/// Terms whose `|x_j|` agree to one part in this many of a unit are bounded together.
const BINS_PER_UNIT: f64 = 16.0;
/// Up to this `|x_j|`, no power overflows, and what underflows is far below `Window::neglected`.
const MOST_X: f64 = 256.0;

/// A bound on `2^x`, at most 7% above it, even if `x` was rounded by `2^-10`. The chord lies above the
/// curve, and the factor also covers the rounding of sums of `2^24` such bounds and of their powers.
#[inline]
pub(super) fn exp2_up(x: f64) -> f64 {
    // Its product with a term's radius must not underflow to zero.
    let x = x.max(-900.0);
    let whole = (x + 1024.0) as i64 - 1024;
    scale_by_power_of_two(1.001 * (1.0 + (x - whole as f64)), whole)
}

/// How many of the first `count` numbers pass a test that holds up to some point and then fails.
fn passing(count: usize, test: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if test(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

impl Terms {
    fn scale(&self, ring: &Ring) -> i64 {
        self.bound(self.peak(ring.log2_radius).power, ring.log2_radius).ceil() as i64
    }

    /// Terms that are this many bits below `2^scale` are left out.
    fn cut(&self, ring: &Ring) -> f64 {
        ring.bits + f64::from(self.degree().ilog2()) + 4.0
    }

    /// The first and last power that matter. Any other term is under `2^(1 - cut)` on the unit disc,
    /// where the 1 covers the rounding of the hull's bound.
    ///
    /// On either side of `j0`, the bound on a term there is the hull's bound at the radius moved by
    /// `5 / K`, less a constant. It is concave, so it only falls beyond its peak.
    pub(super) fn span(&self, ring: &Ring) -> (usize, usize) {
        let floor = self.scale(ring) as f64 - self.cut(ring);
        let matters = |power: usize, shift: f64| -> bool {
            self.bound(power, ring.log2_radius + shift) - shift * ring.middle as f64 > floor
        };
        let shift = LOG2_E * ring.unit();
        let left = self.peak(ring.log2_radius - shift).power.min(ring.middle);
        let right = self.peak(ring.log2_radius + shift).power.max(ring.middle);
        (
            left - passing(left - self.zeros(), |k| matters(left - 1 - k, -shift)),
            right + passing(self.degree() - right, |k| matters(right + 1 + k, shift)),
        )
    }
}

/// The terms that matter on a ring.
pub(super) struct Window<'a> {
    pub(super) ring: &'a Ring,
    pub(super) terms: &'a [Term],
    pub(super) scale: i64,
    /// The power of the highest corner.
    peak: usize,
    /// A bound on the sum of all other terms, on the unit disc.
    neglected: f64,
}

/// What bounds the errors of a ring's series.
pub(super) struct Sums {
    /// The sums of the weights times `|x_j|^l`.
    pub(super) moments: [f64; TERMS],
    /// The series' terms from `TERMS` on sum to at most this times `|w|^TERMS`.
    pub(super) tail: f64,
    /// What the neglected terms and the coefficients' radii add on the unit disc.
    pub(super) unknown: f64,
}

impl<'a> Window<'a> {
    pub(super) fn new(all: &'a Terms, ring: &'a Ring) -> Window<'a> {
        let (first, last) = all.span(ring);
        Window {
            ring,
            terms: between(&all.terms, first, last + 1),
            scale: all.scale(ring),
            peak: all.peak(ring.log2_radius).power,
            neglected: all.degree() as f64 * exp2_up(1.0 - all.cut(ring)),
        }
    }

    /// `x_j`, exactly.
    #[inline(always)]
    pub(super) fn x(&self, term: &Term) -> f64 {
        (term.power as i64 - self.ring.middle as i64) as f64 * self.ring.unit()
    }

    /// The binary logarithm of a term's weight over its `size`.
    fn level(&self, term: &Term) -> f64 {
        (term.height - self.scale) as f64 + self.ring.log2_radius * term.power as i64 as f64
    }

    /// Whether one term outweighs all others on every square, so that the ring has no root.
    ///
    /// Divide `p` by that term's power of `z / c`. On a square, each other term then grows by at most
    /// `reach` bits for each power between them. The neglected ones are bounded about `j0`, so they grow
    /// as that power does. The factor 0.9 turns [`exp2_up`] into a lower bound.
    pub(super) fn is_root_free(&self) -> bool {
        let [peak] = between(self.terms, self.peak, self.peak + 1) else { return false };
        let growth =
            |power: usize| -> f64 { power.abs_diff(peak.power) as f64 * self.ring.reach() };
        let mut margin = (peak.size - 2.0 * peak.radius) * exp2_up(self.level(peak)) * 0.9
            - self.neglected * exp2_up(growth(self.ring.middle));
        let mut others = self.terms.iter().filter(|term| term.power != peak.power);
        margin > 0.0
            && others.all(|term| {
                margin -= term.size * exp2_up(self.level(term) + growth(term.power));
                margin > 0.0
            })
    }

    pub(super) fn sums(&self) -> Sums {
        let mut sums = Sums { moments: [0.0; TERMS], tail: 0.0, unknown: self.neglected };
        let bin = |term: &Term| -> i64 { (self.x(term).abs() * BINS_PER_UNIT) as i64 };
        for run in self.terms.chunk_by(|a, b| bin(a) == bin(b)) {
            let (mut weight, mut radius): (f64, f64) = (0.0, 0.0);
            for term in run {
                let factor = exp2_up(self.level(term));
                (weight, radius) = (weight + factor * term.size, radius + factor * term.radius);
            }
            let x = (bin(&run[0]) + 1) as f64 / BINS_PER_UNIT;
            let growth = if x <= MOST_X { exp2_up(x * LOG2_E) } else { f64::INFINITY };
            sums.unknown += radius * growth;
            let mut power = weight;
            for moment in &mut sums.moments {
                *moment += power;
                power *= x;
            }
            // The tail of exp(x) falls by x / (TERMS + 1) a term at least, and is less than the whole.
            let ratio = x / (TERMS + 1) as f64;
            let first = power * INVERSE_FACTORIALS[TERMS].high.re;
            sums.tail += if ratio < 0.99 { first / (1.0 - ratio) } else { weight * growth };
        }
        sums
    }
}

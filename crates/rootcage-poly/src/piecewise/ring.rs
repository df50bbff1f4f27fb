//! The rings that cover all roots, and the squares of a ring.

use std::f64::consts::{LN_2, LOG2_E, PI};

use rootcage_ball::{Mag, WideComplex};

use super::pair::{INVERSE_FACTORIALS, Pair};
use super::terms::Terms;
use super::{HALF_SIDE, TERMS};

/// With at least this many squares, `|5w / K| < 1` on the unit disc.
const LEAST_SQUARES: u32 = 8;
/// With at most this many, [`HALF_SIDE`] covers the rounding of the radii.
const MOST_SQUARES: u32 = 1 << 26;
/// The rounding of the FFT hides any accuracy beyond this.
const MOST_BITS: f64 = 90.0;
/// This many bits from the radius of each edge, a corner outweighs all other terms: they sum to under
/// `2/7` of `2^height`, and it is at least `1/2 - 2/16` of that.
const ROOT_FREE_BITS: f64 = 3.0;
/// The points of the Newton polygon that the choice of a ring looks at.
const SAMPLES: usize = 24;

/// How a disc lies to a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// They are proved to have no point in common.
    Outside,
    /// The disc seems to be within the region.
    Inside,
    /// Anything else.
    Partly,
}

/// The points whose `log |z|` is within `π / K` of that of a circle.
///
/// A square is named by a number `n` below `2K`: its centre is on the circle, at the angle `πn / K`.
/// The odd numbers tile the ring. Squares `0` and `K` cover its part of the real line.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    pub(super) log2_radius: f64,
    /// `K`, a power of two.
    pub(super) squares: u32,
    /// `j0`.
    pub(super) middle: usize,
    /// The accuracy aimed at, below the largest term.
    pub(super) bits: f64,
}

/// Half the width of a ring of this many squares, in `log2 |z|`.
fn half_width(squares: u32) -> f64 {
    PI * LOG2_E / f64::from(squares)
}

impl Terms {
    /// Rings that hold all roots but 0, from the inside out. Their series aim to be `bits` more accurate
    /// than the largest term, or as near to that as two doubles allow.
    pub fn rings(&self, bits: u64) -> Vec<Ring> {
        let bits = (bits as f64).min(MOST_BITS);
        let mut rings: Vec<Ring> = Vec::new();
        let mut covered = f64::NEG_INFINITY;
        for until in self.corners.iter().map(|corner| corner.until).filter(|s| s.is_finite()) {
            covered = covered.max(until - ROOT_FREE_BITS);
            while covered < until + ROOT_FREE_BITS {
                let mut squares =
                    rings.last().map_or(0, |last| last.squares / 4).max(LEAST_SQUARES);
                let ring = loop {
                    let log2_radius = covered + half_width(squares);
                    let middle = self.peak(log2_radius).power;
                    let ring = Ring { log2_radius, squares, middle, bits };
                    match self.best_middle(&ring) {
                        Some(middle) => break Ring { middle, ..ring },
                        None if squares == MOST_SQUARES => break ring,
                        None => squares *= 2,
                    }
                };
                covered = ring.log2_radius + half_width(squares);
                rings.push(ring);
            }
        }
        rings
    }

    /// No root but 0 is this near to 0.
    pub fn clearance_of_zero(&self) -> Mag {
        Mag::pow2((self.corners[0].until - ROOT_FREE_BITS).floor() as i64)
    }

    /// Of the `j0` that seem to make the series' tails small enough, the nearest to the centre of the
    /// terms' weight. That keeps the series' own terms small. It proves nothing.
    fn best_middle(&self, ring: &Ring) -> Option<usize> {
        let (first, last) = self.span(ring);
        let top = self.bound(ring.middle, ring.log2_radius);
        let log2_factorial = -INVERSE_FACTORIALS[TERMS].high.re.log2();
        let (mut least, mut most, mut moment, mut mass) = (first as f64, last as f64, 0.0, 0.0);
        let samples = (0..=SAMPLES).map(|k| first + (last - first) * k / SAMPLES);
        for power in samples.chain([ring.middle]) {
            // The tail of a term is about its weight times |x_j|^TERMS / TERMS!.
            let depth = top - self.bound(power, ring.log2_radius);
            let most_x = ((log2_factorial + depth - ring.bits) / TERMS as f64).exp2();
            // The cap keeps the samples near enough for those between them not to matter.
            let reach = most_x.min(TERMS as f64) / ring.unit();
            (least, most) = (least.max(power as f64 - reach), most.min(power as f64 + reach));
            let weight = (-2.0 * LN_2 * depth).exp();
            (moment, mass) = (moment + weight * power as f64, mass + weight);
        }
        let (least, most) = (least.ceil(), most.floor());
        (least <= most).then(|| (moment / mass).round().clamp(least, most) as usize)
    }
}

impl Ring {
    /// `K`, the number of squares that tile the ring.
    pub fn squares(&self) -> u32 {
        self.squares
    }

    /// An estimate of how many roots are nearer to 0.
    pub fn roots_within(&self) -> usize {
        self.middle
    }

    /// `5 / K`, exactly.
    pub(super) fn unit(&self) -> f64 {
        5.0 / f64::from(self.squares)
    }

    /// How far the squares reach from the circle, in `log2 |z|`.
    pub(super) fn reach(&self) -> f64 {
        HALF_SIDE * LOG2_E * self.unit()
    }

    /// A lower and an upper bound on the moduli of its points. The slack in [`HALF_SIDE`] covers their
    /// rounding.
    pub fn radii(&self) -> [Mag; 2] {
        [-self.reach(), self.reach()].map(|shift| {
            let (radius, exponent) = Pair::polar(self.log2_radius + shift, 0, 1, 1);
            Mag::new(radius.high.re, exponent)
        })
    }

    /// The inner and the outer half, in squares of half the side, whose series are far more accurate.
    /// Square `n` is covered by the squares `2n ± 1` of both. `None` if squares can get no smaller.
    pub fn halves(&self) -> Option<[Ring; 2]> {
        let (squares, bits) = (2 * self.squares, (self.bits + TERMS as f64).min(MOST_BITS));
        (squares <= MOST_SQUARES).then(|| {
            [-1.0, 1.0].map(|side| {
                let log2_radius = self.log2_radius + side * half_width(squares);
                Ring { log2_radius, squares, bits, ..*self }
            })
        })
    }

    /// The centre and radius of a disc around square `n`.
    pub fn disc_around(&self, n: u32) -> (WideComplex, Mag) {
        self.disc_around_arc(n, 1)
    }

    /// The same for `count` squares in a row, whose middle is at `n`.
    fn disc_around_arc(&self, n: u32, count: u32) -> (WideComplex, Mag) {
        let (centre, exponent) =
            Pair::polar(self.log2_radius, n.into(), 2 * u64::from(self.squares), 1);
        let centre = WideComplex::new(centre.high, exponent);
        // The points are c exp(v) with |v| <= t, and |exp(v) - 1| <= t + t^2 for t <= 1. Beyond, it is
        // under 1.5t, since Re v < 0.4. The slack in HALF_SIDE covers the rounding of t and of the centre.
        let t = HALF_SIDE * self.unit() * (1.0 + f64::from(count).powi(2)).sqrt();
        (centre, centre.mag() * Mag::from_f64(t + t * t))
    }

    /// The odd squares that may meet a region, ascending. `overlap` compares it with a disc.
    pub fn squares_in(&self, overlap: &dyn Fn(WideComplex, Mag) -> Overlap) -> Vec<u32> {
        let (mut found, mut arcs): (Vec<u32>, _) = (Vec::new(), vec![(0, self.squares)]);
        while let Some((start, end)) = arcs.pop() {
            let (centre, radius) = self.disc_around_arc(start + end, end - start);
            match overlap(centre, radius) {
                Overlap::Outside => {}
                Overlap::Partly if end - start > 1 => {
                    arcs.extend([(start.midpoint(end), end), (start, start.midpoint(end))]);
                }
                _ => found.extend((start..end).map(|k| 2 * k + 1)),
            }
        }
        found
    }
}

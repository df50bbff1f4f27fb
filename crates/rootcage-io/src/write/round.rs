//! From dyadic certificates to short decimals that keep their guarantees.

use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::base::num::arithmetic::traits::{Abs, DivRound, ShlRound, ShrRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor, Nearest};
use malachite::{Integer, Natural, Rational};
use rootcage_ball::parallel::*;
use rootcage_ball::{Dyadic, Mag, signed_numerator};
use rootcage_poly::radii::Annulus;
use rootcage_predicates::{Cluster, RealRoot};

use super::{Disc, Interval, JudgedPoint, Ring, Verdict};
use crate::Number;
use crate::number::{power_of_five, power_of_ten};

/// The multiples of `10^exponent`.
struct Grid {
    exponent: i64,
    fives: Integer,
}

impl Grid {
    fn new(exponent: i64) -> Grid {
        let count = exponent.unsigned_abs();
        let short = u32::try_from(count).ok().and_then(|count| 5u64.checked_pow(count));
        Grid { exponent, fives: short.map_or_else(|| power_of_five(count).into(), Integer::from) }
    }

    /// A grid whose step is at most `2^log2`, and more than a tenth of that, or nearly.
    fn below(log2: f64) -> Grid {
        // The margin is far above the rounding error for any exponent whose power fits in memory.
        Grid::new((log2 * LOG10_2 - 1e-3).floor() as i64)
    }

    /// `numerator * 2^shift / denominator` in steps.
    fn steps(
        &self,
        numerator: &Integer,
        shift: i64,
        denominator: &Natural,
        mode: RoundingMode,
    ) -> Integer {
        // Most denominators are powers of two, which need no division.
        let twos = denominator.trailing_zeros().unwrap_or(0);
        if denominator.significant_bits() == twos + 1
            && let Some(steps) = self.steps_in_words(numerator, shift - twos as i64, mode)
        {
            return steps;
        }
        let (mut above, mut below) = (numerator.clone(), Integer::from(denominator >> twos));
        *(if self.exponent < 0 { &mut above } else { &mut below }) *= &self.fives;
        let shift = shift - self.exponent - twos as i64;
        if below == 1u32 {
            return above.shl_round(shift, mode).0;
        }
        *(if shift > 0 { &mut above } else { &mut below }) <<= shift.unsigned_abs();
        above.div_round(below, mode).0
    }

    /// `numerator * 2^shift` in steps, if two words hold the work, as they do for the usual digits.
    fn steps_in_words(
        &self,
        numerator: &Integer,
        shift: i64,
        mode: RoundingMode,
    ) -> Option<Integer> {
        let size =
            u64::try_from(numerator.unsigned_abs_ref()).ok().filter(|_| self.exponent <= 0)?;
        let product = u128::from(size) * u128::from(u64::try_from(&self.fives).ok()?);
        let dropped = u64::try_from(self.exponent - shift).ok()?;
        let is_positive = *numerator >= 0u32;
        let size = product.shr_round(dropped, if is_positive { mode } else { -mode }).0;
        Some(Integer::from_sign_and_abs(is_positive, size.into()))
    }

    fn dyadic(&self, value: &Dyadic, mode: RoundingMode) -> Number {
        let steps = self.steps(value.mantissa(), value.exponent(), &Natural::ONE, mode);
        Number::decimal(steps, self.exponent)
    }

    fn rational(&self, value: &Rational, mode: RoundingMode) -> Number {
        let numerator = signed_numerator(value);
        Number::decimal(self.steps(&numerator, 0, value.denominator_ref(), mode), self.exponent)
    }
}

fn exact(value: &Dyadic) -> Number {
    Grid::new(value.exponent().min(0)).dyadic(value, Nearest)
}

impl From<&Cluster> for Disc {
    /// The radius grows by at most a sixteenth.
    ///
    /// # Panics
    /// If the radius is infinite.
    fn from(cluster: &Cluster) -> Disc {
        let &Cluster { ref centre, radius, clearance, multiplicity, real } = cluster;
        if radius.is_zero() {
            let radius = Number::decimal(Integer::ZERO, 0);
            return Disc {
                re: exact(&centre.re),
                im: exact(&centre.im),
                radius,
                multiplicity,
                real,
            };
        }
        // On a grid of step u the centre moves by less than u, and r' = ceil(r) + u is in
        // [r + u, r + 2u]. So the new disc holds the old one, lies within r + 3u of the old centre,
        // and its threefold within 3r + 7u. With u <= r/32 that is below 3.25r, the least clearance.
        // Two clusters with r >= s are more than 3.25r - s apart, which is more than
        // (r + s)(1 + 3/32), so the new discs are disjoint.
        debug_assert!(clearance >= radius.mul_down(Mag::from_f64(Cluster::CLEARANCE_RATIO)));
        let grid = Grid::below(radius.log2() - 5.0);
        let mut radius = grid.dyadic(&Dyadic::from_mag(radius).expect("a finite radius"), Ceiling);
        radius.numerator += Integer::ONE;
        // Ties go to even, so conjugates stay mirror images.
        let (re, im) = (grid.dyadic(&centre.re, Nearest), grid.dyadic(&centre.im, Nearest));
        Disc { re, im, radius, multiplicity, real }
    }
}

impl Disc {
    /// The discs of these clusters, by the real and then the imaginary part of the centre.
    pub fn round_all(clusters: &[Cluster]) -> Vec<Disc> {
        const PARALLEL_DISCS: usize = 100;
        let mut discs: Vec<Disc> = match clusters.len() {
            ..PARALLEL_DISCS => clusters.iter().map(Disc::from).collect(),
            _ => clusters.par_iter().map(Disc::from).collect(),
        };
        // Clusters that come in order stay nearly so, which this sort finds in linear time.
        discs.sort_by(|a, b| (&a.re, &a.im).cmp(&(&b.re, &b.im)));
        discs
    }
}

/// A finite bound, rounded up to two or three digits.
pub(super) fn short_bound(bound: Mag) -> Number {
    let grid = if bound.is_zero() { Grid::new(0) } else { Grid::below(bound.log2() - 4.0) };
    grid.dyadic(&Dyadic::from_mag(bound).expect("a finite bound"), Ceiling)
}

impl JudgedPoint {
    #[doc(hidden)]
    pub fn proved(re: &Rational, im: &Rational, error: Mag) -> JudgedPoint {
        let error = Some(short_bound(error));
        JudgedPoint { error, ..JudgedPoint::unproved(re, im, Verdict::Proved) }
    }

    #[doc(hidden)]
    pub fn unproved(re: &Rational, im: &Rational, verdict: Verdict) -> JudgedPoint {
        JudgedPoint { re: re.into(), im: im.into(), verdict, error: None }
    }
}

/// The binary logarithms, rounded down, of the lengths about an interval that are positive.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Sizes {
    width: Option<i64>,
    /// Twice the larger end, less `10^digits` widths.
    spare: Option<i64>,
    /// The distance to the next interval.
    gap: Option<i64>,
}

impl Sizes {
    fn of(roots: &[RealRoot], digits: u64) -> Vec<Sizes> {
        let scale = Rational::from(power_of_ten(digits));
        let log2 = |value: &Rational| (*value > 0u32).then(|| value.floor_log_base_2_abs());
        let sizes = |(k, root): (usize, &RealRoot)| {
            let width = &root.hi - &root.lo;
            let spare = ((&root.lo).abs().max((&root.hi).abs()) << 1u32) - &width * &scale;
            let gap = roots.get(k + 1).and_then(|next| log2(&(&next.lo - &root.hi)));
            Sizes { width: log2(&width), spare: log2(&spare), gap }
        };
        roots.iter().enumerate().map(sizes).collect()
    }

    /// The same, if every end is a short binary fraction.
    fn in_words(roots: &[RealRoot], digits: u64) -> Option<Vec<Sizes>> {
        const PLACES: u64 = 84;
        let scale = 10i128.checked_pow(digits.try_into().ok()?)?;
        let fixed = |end: &Rational| -> Option<i128> {
            let twos = end.denominator_ref().trailing_zeros()?;
            let shift = PLACES
                .checked_sub(twos)
                .filter(|_| end.denominator_ref().significant_bits() == twos + 1)?;
            let size = u64::try_from(end.numerator_ref()).ok()?;
            let size =
                (size.significant_bits() + shift < 126).then(|| i128::from(size) << shift)?;
            Some(if *end < 0u32 { -size } else { size })
        };
        let log2 = |value: i128| value.checked_ilog2().map(|bits| i64::from(bits) - PLACES as i64);
        let sizes = |(k, root): (usize, &RealRoot)| {
            let (lo, hi) = (fixed(&root.lo)?, fixed(&root.hi)?);
            let spare =
                2 * lo.abs().max(hi.abs()) - (hi - lo).checked_mul(scale).filter(|_| lo <= hi)?;
            let next = roots.get(k + 1).map_or(Some(hi), |next| fixed(&next.lo))?;
            Some(Sizes { width: log2(hi - lo), spare: log2(spare), gap: log2(next - hi) })
        };
        roots.iter().enumerate().map(sizes).collect()
    }
}

impl Interval {
    /// Rounds outward the ends of `roots`, the ascending list of all real roots from `lo` to `hi`.
    /// The intervals stay apart and within those bounds. Any that is at most `2 * 10^-digits` of its
    /// larger end wide stays so.
    pub fn round_all(
        roots: &[RealRoot],
        lo: Option<&Rational>,
        hi: Option<&Rational>,
        digits: u64,
    ) -> Vec<Interval> {
        let sizes = Sizes::in_words(roots, digits).unwrap_or_else(|| Sizes::of(roots, digits));
        let round = |(k, root): (usize, &RealRoot)| {
            let Sizes { width: Some(width), spare, gap } = sizes[k] else {
                return Interval::from(root);
            };
            if digits > 0 && spare.is_none() {
                return Interval::from(root);
            }
            // Each end moves by less than a step: a quarter of the width, a quarter of the gap to
            // either neighbour, and half of the width that `digits` leaves to spare.
            let near = gap.into_iter().chain(k.checked_sub(1).and_then(|k| sizes[k].gap));
            let mut step = near.fold(width, i64::min) as f64 - 2.0;
            if let Some(spare) = spare.filter(|_| digits > 0) {
                step = step.min(spare as f64 - digits as f64 * LOG2_10 - 1.0);
            }
            let grid = Grid::below(step);
            let (below, above) = (grid.rational(&root.lo, Floor), grid.rational(&root.hi, Ceiling));
            Interval {
                lo: lo.map(Number::from).filter(|lo| *lo > below).unwrap_or(below),
                hi: hi.map(Number::from).filter(|hi| *hi < above).unwrap_or(above),
                multiplicity: root.multiplicity,
            }
        };
        roots.iter().enumerate().map(round).collect()
    }
}

impl From<&RealRoot> for Interval {
    /// The same ends, exactly.
    fn from(root: &RealRoot) -> Interval {
        Interval { lo: (&root.lo).into(), hi: (&root.hi).into(), multiplicity: root.multiplicity }
    }
}

impl Ring {
    /// Rounds outward the radii of disjoint ascending annuli that hold all roots. They stay
    /// disjoint, and each grows by at most a 128th of its width.
    pub fn round_all(annuli: &[Annulus]) -> Vec<Ring> {
        let gap = |pair: &[Annulus]| (&pair[1].inner - &pair[0].outer).mag_down().log2();
        let gaps: Vec<f64> = annuli.windows(2).map(gap).collect();
        let round = |(k, Annulus { inner, outer, count }): (usize, &Annulus)| {
            if inner == outer {
                return Ring { inner: exact(inner), outer: exact(outer), count: *count };
            }
            let near = gaps[k.saturating_sub(1)..gaps.len().min(k + 1)].iter().copied();
            let width = (outer - inner).mag_down().log2();
            let grid = Grid::below(near.fold(width - 6.0, f64::min) - 2.0);
            Ring {
                inner: grid.dyadic(inner, Floor),
                outer: grid.dyadic(outer, Ceiling),
                count: *count,
            }
        };
        annuli.iter().enumerate().map(round).collect()
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::conversion::traits::RoundingFrom;
    use quickcheck::{Gen, QuickCheck};

    use super::*;

    #[test]
    fn words_give_what_long_numbers_do() {
        fn property(ends: [i64; 4], cut: u8, places: u8, shift: u8) {
            let mut ends = ends.map(|end| end >> (cut % 64));
            let (grid, shift) = (Grid::new(-i64::from(places % 30)), i64::from(shift % 100));
            for mode in [Floor, Ceiling, Nearest] {
                let exact = (Rational::from(ends[0]) >> shift)
                    * Rational::from(power_of_ten((places % 30).into()));
                let steps = grid.steps(&ends[0].into(), -shift, &Natural::ONE, mode);
                assert_eq!(steps, Integer::rounding_from(exact, mode).0);
            }
            ends.sort_unstable();
            let [a, b, c, d] = ends.map(|end| Rational::from(end) >> shift);
            let roots = [(a, b), (c, d)].map(|(lo, hi)| RealRoot { lo, hi, multiplicity: 1 });
            let digits = u64::from(places % 3);
            let short = Sizes::in_words(&roots, digits);
            assert!(
                short
                    .map_or(!(40..80).contains(&shift), |short| short == Sizes::of(&roots, digits))
            );
        }
        let property: fn([i64; 4], u8, u8, u8) = property;
        QuickCheck::new().rng(Gen::from_size_and_seed(9, 17)).tests(5000).quickcheck(property);
    }

    #[test]
    fn short_fractions_and_bounds_are_rounded_outward() {
        for denominator in 1..99 {
            let value = Rational::from_signeds(7, denominator);
            let [lo, hi] = [Floor, Ceiling].map(|mode| Grid::new(-3).rational(&value, mode));
            assert!(lo.to_rational() <= value && value <= hi.to_rational());
            let bound = 7.0 / f64::from(denominator);
            assert!(short_bound(Mag::from_f64(bound)).to_rational() >= bound);
        }
    }

    #[test]
    fn an_interval_with_no_width_to_spare_keeps_its_ends() {
        let [lo, hi] = [4, 5].map(|numerator| Rational::from_signeds(numerator, 21));
        let roots = [RealRoot { lo, hi, multiplicity: 1 }];
        assert_eq!(Interval::round_all(&roots, None, None, 1), [Interval::from(&roots[0])]);
    }

    #[test]
    fn a_grid_just_below_a_power_of_ten_takes_the_next_lower() {
        for exponent in 1..400 {
            let log2 = (exponent as f64 * LOG2_10).next_down();
            assert_eq!(Grid::below(log2).exponent, exponent - 1);
        }
    }
}

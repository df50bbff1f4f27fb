//! From dyadic certificates to short decimals that keep their guarantees.

use std::f64::consts::{LOG2_10, LOG10_2};

use malachite::base::num::arithmetic::traits::{Abs, DivRound, ShlRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor, Nearest};
use malachite::{Integer, Natural, Rational};
use rootcage_ball::parallel::*;
use rootcage_ball::{Dyadic, Mag};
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
        Grid { exponent, fives: power_of_five(exponent.unsigned_abs()).into() }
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
        let (mut above, mut below) = (numerator.clone(), Integer::from(denominator >> twos));
        *(if self.exponent < 0 { &mut above } else { &mut below }) *= &self.fives;
        let shift = shift - self.exponent - twos as i64;
        if below == 1u32 {
            return above.shl_round(shift, mode).0;
        }
        *(if shift > 0 { &mut above } else { &mut below }) <<= shift.unsigned_abs();
        above.div_round(below, mode).0
    }

    fn dyadic(&self, value: &Dyadic, mode: RoundingMode) -> Number {
        let steps = self.steps(value.mantissa(), value.exponent(), &Natural::ONE, mode);
        Number::decimal(steps, self.exponent)
    }

    fn rational(&self, value: &Rational, mode: RoundingMode) -> Number {
        let numerator = Integer::from_sign_and_abs(*value >= 0u32, value.to_numerator());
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

/// A lower bound on the binary logarithm of a positive rational.
fn log2_down(value: &Rational) -> f64 {
    value.floor_log_base_2_abs() as f64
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
        let scale = Rational::from(power_of_ten(digits));
        let gaps: Vec<f64> = roots
            .windows(2)
            .map(|pair| &pair[1].lo - &pair[0].hi)
            .map(|gap| log2_down(&gap))
            .collect();
        let round = |(k, root): (usize, &RealRoot)| {
            let width = &root.hi - &root.lo;
            let spare = ((&root.lo).abs().max((&root.hi).abs()) << 1u32) - &width * &scale;
            if width == 0u32 || digits > 0 && spare <= 0u32 {
                return Interval::from(root);
            }
            // Each end moves by less than a step: a quarter of the width, a quarter of the gap to
            // either neighbour, and half of the width that `digits` leaves to spare.
            let near = gaps[k.saturating_sub(1)..gaps.len().min(k + 1)].iter().copied();
            let mut step = near.fold(log2_down(&width), f64::min) - 2.0;
            if digits > 0 {
                step = step.min(log2_down(&spare) - digits as f64 * LOG2_10 - 1.0);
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
    use super::*;

    #[test]
    fn a_grid_just_below_a_power_of_ten_takes_the_next_lower() {
        for exponent in 1..400 {
            let log2 = (exponent as f64 * LOG2_10).next_down();
            assert_eq!(Grid::below(log2).exponent, exponent - 1);
        }
    }
}

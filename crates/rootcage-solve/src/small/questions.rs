//! The questions that rows of doubles are asked, and their answers in doubles.

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor, Nearest};
use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Dyadic, Monitor, UNIT_ROUNDOFF};
use rootcage_poly::ExactPoly;
use rootcage_predicates::Cluster;
use rootcage_predicates::small::is_exact_root;

use super::complex::{self, Disc};
use super::real::{self, Found};
use super::rows::{Answers, Members, RowError};
use crate::Accuracy;

/// An eighth of `u`, so that rounding to doubles costs more than the proof does.
const ACCURACY: f64 = UNIT_ROUNDOFF / 8.0;
/// The same, for the general solver.
const DIGITS: u64 = 17;

/// What can be asked of [`Rows`](super::Rows).
pub trait Question: Sync {
    /// The answer to a row is a list of these.
    type Item: Send;

    /// Answers the rows that the kernels prove.
    #[doc(hidden)]
    fn in_lanes(&self, members: Members, answers: &mut Answers<Self::Item>);

    /// Answers any polynomial but zero.
    #[doc(hidden)]
    fn in_general(&self, poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<Self::Item>, RowError>;
}

/// A distinct root, and a closed disc that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Root {
    /// The centre, which is finite.
    pub center: Complex64,
    /// At most `1e-15` of the centre's modulus, if the root is in the normal range of doubles. It is
    /// infinite for a root far above that range.
    pub radius: f64,
    /// The multiplicity of the root.
    pub multiplicity: u32,
    /// Whether the root is real, where that is proved. For real coefficients it always is.
    pub real: Option<bool>,
}

/// Every root, by the real and then the imaginary part of the centre.
#[derive(Clone, Copy, Debug)]
pub struct AllRoots;

impl Root {
    #[inline]
    fn of_disc(disc: &Disc, real_coefficients: bool) -> Root {
        // A part that may be 0 becomes 0, which moves it by at most two radii. The last factor covers
        // the rounding of the sum.
        let tidy = |part: f64| -> f64 { if disc.is_clear(part) { part } else { 0.0 } };
        Root {
            center: Complex64::new(tidy(disc.high.re), tidy(disc.high.im)),
            radius: (disc.low.l1_norm() + 5.0 * disc.radius) * (1.0 + 8.0 * UNIT_ROUNDOFF),
            multiplicity: 1,
            real: disc.is_real(real_coefficients),
        }
    }

    fn of_cluster(cluster: &Cluster) -> Root {
        let nearest = |part: &Dyadic| -> f64 {
            f64::rounding_from(part.to_rational(), Nearest).0.clamp(f64::MIN, f64::MAX)
        };
        let center = Complex64::new(nearest(&cluster.centre.re), nearest(&cluster.centre.im));
        let moved = &cluster.centre - &ComplexDyadic::from_complex64(center).expect("it is finite");
        let radius = (moved.mag() + cluster.radius).to_f64();
        Root { center, radius, multiplicity: cluster.multiplicity as u32, real: cluster.real }
    }

    #[inline]
    fn is_before(&self, other: &Root) -> bool {
        let (a, b) = (self.center, other.center);
        (a.re < b.re) | ((a.re == b.re) & (a.im < b.im))
    }
}

/// Sorts by counting, as a few unforeseeable branches cost more than all the comparisons. The
/// centres are distinct.
#[inline]
fn sort_into(roots: &[Root], sorted: &mut [Root]) {
    for root in roots {
        sorted[roots.iter().map(|other| usize::from(other.is_before(root))).sum::<usize>()] = *root;
    }
}

impl Question for AllRoots {
    type Item = Root;

    fn in_lanes(&self, Members { group, rows, zeros }: Members, answers: &mut Answers<Root>) {
        let multiplicity = zeros as u32;
        let origin = Root { center: Complex64::ZERO, radius: 0.0, multiplicity, real: Some(true) };
        let length = group.degree + usize::from(zeros > 0);
        answers.items.reserve(rows.len() * length);
        let mut roots = [origin; super::MAX_DEGREE + 3];
        complex::solve(group, ACCURACY, &mut |member, discs| {
            let is_real = group.table.is_real(group.starts[member], group.degree);
            let mut count = usize::from(zeros > 0);
            for disc in discs {
                let root = Root::of_disc(disc, is_real);
                roots[count] = root;
                // The mirror image of a disc above the axis stands for the one below it.
                roots[count + 1] = Root { center: root.center.conj(), ..root };
                let (is_above, is_below) = (root.center.im > 0.0, root.center.im < 0.0);
                count += 1 + usize::from(is_real & is_above) - usize::from(is_real & is_below);
            }
            let start = answers.items.len();
            answers.items.extend_from_slice(&roots[..length]);
            sort_into(&roots[..length], &mut answers.items[start..]);
            answers.close(rows[member], start);
        });
    }

    fn in_general(&self, poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<Root>, RowError> {
        let request = crate::complex::Request::new(Accuracy::Digits(DIGITS));
        let outcome = crate::complex::solve(poly, &request, monitor);
        outcome.stop.map_or(Ok(()), Err)?;
        let mut roots: Vec<Root> = outcome.found.iter().map(Root::of_cluster).collect();
        // Rounding may make real parts equal.
        roots.sort_by(|a, b| b.is_before(a).cmp(&a.is_before(b)));
        Ok(roots)
    }
}

/// A distinct real root, and a closed interval that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RealRoot {
    /// The lower end.
    pub lo: f64,
    /// The upper end, at most two doubles above `lo`. An end is infinite only for a root at or
    /// beyond the end of the range of doubles.
    pub hi: f64,
    /// The multiplicity of the root.
    pub multiplicity: u32,
}

/// The real roots in a closed interval, ascending.
#[derive(Clone, Copy, Debug)]
pub struct RealRootsIn([f64; 2]);

impl RealRootsIn {
    /// The interval from `lo` to `hi`, if it holds a real number.
    pub fn new(lo: f64, hi: f64) -> Option<RealRootsIn> {
        (lo <= hi && lo <= f64::MAX && hi >= f64::MIN).then_some(RealRootsIn([lo, hi]))
    }
}

impl Question for RealRootsIn {
    type Item = RealRoot;

    fn in_lanes(&self, Members { group, rows, zeros }: Members, answers: &mut Answers<RealRoot>) {
        let ([least, most], table) = (self.0, group.table);
        let mut found = Found::default();
        real::solve(group, self.0, ACCURACY, &mut found);
        if zeros > 0 && least <= 0.0 && 0.0 <= most {
            found.add_origins();
        }
        let (spans, items) = answers.spans_and_items();
        items.reserve(found.roots.len());
        rows.iter().for_each(|&row| spans[row] = [0, 0]);
        for root in &found.roots {
            let coefficient = |k: usize| table.values[table.place(group.starts[root.member], k)];
            let is_origin = root.high == 0.0;
            let is_exact = root.may_be_exact()
                && (is_origin
                    || is_exact_root((0..=group.degree).rev().map(coefficient), root.high));
            let [lo, hi] = if is_exact { [root.high; 2] } else { root.ends() };
            if least <= lo && hi <= most {
                let (span, end) = (&mut spans[rows[root.member]], items.len() as u32);
                *span = [end - (span[1] - span[0]), end + 1];
                items.push(RealRoot {
                    lo,
                    hi,
                    multiplicity: if is_origin { zeros as u32 } else { 1 },
                });
            } else if least < hi && lo < most {
                found.failed[root.member] = true;
            }
        }
        for (&row, _) in rows.iter().zip(&found.failed).filter(|(_, failed)| **failed) {
            answers.reopen(row);
        }
    }

    fn in_general(&self, poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<RealRoot>, RowError> {
        let [lo, hi] = self.0.map(|end| Rational::try_from(end).ok());
        let request = crate::real::Request { lo, hi, ..crate::real::Request::new(DIGITS) };
        let outcome = crate::real::solve(poly, &request, monitor);
        outcome.stop.map_or(Ok(()), Err)?;
        let outward = |root: &rootcage_predicates::RealRoot| RealRoot {
            lo: f64::rounding_from(&root.lo, Floor).0.max(self.0[0]),
            hi: f64::rounding_from(&root.hi, Ceiling).0.min(self.0[1]),
            multiplicity: root.multiplicity as u32,
        };
        Ok(outcome.found.iter().map(outward).collect())
    }
}

/// Where the poles of a stable system are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// Moduli below 1, for discrete time.
    UnitDisc,
    /// Negative real parts, for continuous time.
    LeftHalfPlane,
}

/// Where the roots are, with multiplicity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// Roots strictly inside the region.
    pub inside: usize,
    /// Roots exactly on its boundary.
    pub boundary: usize,
    /// Roots strictly outside it.
    pub outside: usize,
}

impl Region {
    /// Whether the disc is shown to be inside, and whether outside.
    fn place(self, disc: &Disc) -> (bool, bool) {
        match self {
            Region::UnitDisc => {
                // The root's modulus is within 1.2u of that of `high`, whose square is off by 2u.
                let (square, margin) = (disc.high.norm_sqr(), 8.0 * UNIT_ROUNDOFF);
                (square < 1.0 - margin, square > 1.0 + margin)
            }
            Region::LeftHalfPlane => {
                let is_clear = disc.is_clear(disc.high.re);
                (is_clear & (disc.high.re < 0.0), is_clear & (disc.high.re > 0.0))
            }
        }
    }
}

impl Question for Region {
    type Item = Count;

    fn in_lanes(&self, Members { group, rows, zeros }: Members, answers: &mut Answers<Count>) {
        answers.items.reserve(rows.len());
        complex::solve(group, ACCURACY, &mut |member, discs| {
            let mut count = match self {
                Region::UnitDisc => Count { inside: zeros, ..Count::default() },
                Region::LeftHalfPlane => Count { boundary: zeros, ..Count::default() },
            };
            for (inside, outside) in discs.iter().map(|disc| self.place(disc)) {
                count.inside += usize::from(inside);
                count.outside += usize::from(outside);
            }
            if count.inside + count.boundary + count.outside == zeros + discs.len() {
                answers.items.push(count);
                answers.close(rows[member], answers.items.len() - 1);
            }
        });
    }

    fn in_general(&self, poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<Count>, RowError> {
        let zero = || Rational::from(0);
        let region = match self {
            Region::UnitDisc => {
                crate::count::Region::Disc { re: zero(), im: zero(), radius: 1.into() }
            }
            Region::LeftHalfPlane => {
                crate::count::Region::Rectangle { re: [None, Some(zero())], im: [None, None] }
            }
        };
        let tally = crate::count::count(poly, &region, crate::complex::solve, monitor)?;
        tally.stop.map_or(Ok(()), Err)?;
        Ok(vec![Count { inside: tally.inside, boundary: tally.boundary, outside: tally.outside }])
    }
}

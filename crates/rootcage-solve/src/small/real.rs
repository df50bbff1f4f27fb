//! The real roots of a group: Descartes' rule isolates, Halley's iteration proposes, and a
//! compensated Newton step proves.
//!
//! A lane holds one interval of one polynomial, so a polynomial with no root costs one test and
//! leaves no lane idle. Negative roots are sought as the positive roots of `p(-x)`.

use pulp::Simd;
use rootcage_approx::small::{Search, split_point};
use rootcage_ball::UNIT_ROUNDOFF;
use rootcage_ball::lanes::{Lanes, Mask, WIDEST};
use rootcage_predicates::small::{MAX_DEGREE, descartes, simple_root};
use smallvec::{SmallVec, smallvec};

use super::complex;
use super::table::{Group, Kernel, Table, in_lane};

/// Enough to part 32 roots. A multiple root would take every split, and goes to the next method.
const MOST_SPLITS: u8 = 62;
/// One polynomial never has more intervals than this, and so allocates nothing.
const MOST_INTERVALS: usize = 2 * MOST_SPLITS as usize + 4;
/// An ill-conditioned root needs further Newton steps on compensated values.
const MOST_ROUNDS: usize = 4;
/// So many vectors take their Halley steps in turn, which hides the latency of each.
const INTERLEAVED: usize = 4;
/// The search reaches this factor beyond the ends asked for, which are often roots themselves.
const MARGIN: f64 = 1.000_123_456_789;

/// A simple real root is nearer than `radius` to `high + low`, even if `low ± radius` is rounded.
/// No other is within `4u |high|` of that interval.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Enclosure {
    /// The index of the polynomial in its group.
    pub(super) member: usize,
    pub(super) high: f64,
    pub(super) low: f64,
    pub(super) radius: f64,
}

impl Enclosure {
    /// The nearest doubles on either side of the interval, which has the root strictly inside.
    pub(super) fn ends(&self) -> [f64; 2] {
        let [below, above] = [self.low - self.radius, self.low + self.radius];
        let (lo, hi) = (self.high + below, self.high + above);
        // Both differences are exact, and show which way each sum was rounded. An end that went
        // inward takes the next double, whose bits are one more if it is farther from 0.
        let up: i64 = if self.high > 0.0 { 1 } else { -1 };
        let moved = |end: f64, steps: i64| f64::from_bits(end.to_bits().wrapping_add_signed(steps));
        [
            moved(lo, -up * i64::from(lo - self.high > below)),
            moved(hi, up * i64::from(hi - self.high < above)),
        ]
    }

    /// Whether the root may be `high` itself.
    pub(super) fn may_be_exact(&self) -> bool {
        self.low.abs() <= self.radius
    }
}

/// What the search proved.
#[derive(Default)]
pub(super) struct Found {
    /// Sorted by polynomial and then by place. For each that did not fail, they are all its roots
    /// in the range, and perhaps some outside it. One that failed has none.
    pub(super) roots: SmallVec<[Enclosure; MAX_DEGREE]>,
    /// Whether each polynomial is left for another method.
    pub(super) failed: SmallVec<[bool; 8]>,
}

impl Found {
    /// Gives each polynomial the root 0 as well.
    pub(super) fn add_origins(&mut self) {
        let origin = |member: usize| Enclosure { member, ..Enclosure::default() };
        self.roots.extend((0..self.failed.len()).map(origin));
        self.roots.sort_unstable_by(|a, b| a.member.cmp(&b.member).then(a.high.total_cmp(&b.high)));
    }
}

/// The real roots from `lo` to `hi`, with radii below `accuracy` times their size. A polynomial that
/// is complex, or that the signs in doubles do not settle, has them picked from all its roots.
pub(super) fn solve(group: Group, range: [f64; 2], accuracy: f64, found: &mut Found) {
    found.roots.clear();
    // A range of 0 alone would get no test, and so let a NaN pass.
    let has_signs = group.table.imaginary.is_none() && group.degree > 0 && range != [0.0; 2];
    found.failed = smallvec![!has_signs; group.starts.len()];
    if has_signs {
        on_the_line(group, range, accuracy, found);
    }
    if found.failed.contains(&true) {
        among_all(group, accuracy, found);
    }
}

fn among_all(group: Group, accuracy: f64, Found { roots, failed }: &mut Found) {
    let members: SmallVec<[usize; 8]> = (0..failed.len()).filter(|&k| failed[k]).collect();
    let starts: SmallVec<[usize; 8]> = members.iter().map(|&k| group.starts[k]).collect();
    roots.retain(|root| !failed[root.member]);
    complex::solve(Group { starts: &starts, ..group }, accuracy, &mut |k, discs| {
        let (member, is_real) = (members[k], group.table.is_real(starts[k], group.degree));
        if discs.iter().all(|disc| disc.is_real(is_real).is_some()) {
            failed[member] = false;
            for disc in discs.iter().filter(|disc| disc.is_real(is_real) == Some(true)) {
                // The radius has a margin of several u times the correction, which is at least `low`.
                let (high, low, radius) = (disc.high.re, disc.low.re, disc.radius);
                let place = roots.partition_point(|root| (root.member, root.high) < (member, high));
                roots.insert(place, Enclosure { member, high, low, radius });
            }
        }
    });
}

pub(super) fn on_the_line(group: Group, [lo, hi]: [f64; 2], accuracy: f64, found: &mut Found) {
    // `with_capacity` would copy the whole inline array.
    let mut intervals = Intervals::new();
    intervals.reserve(4 * group.starts.len());
    for (side, lo, hi) in [(-1, -hi, -lo), (1, lo, hi)] {
        let (lo, hi) = (if lo > 0.0 { lo / MARGIN } else { 0.0 }, hi * MARGIN);
        if hi > 0.0 {
            // The margin vanishes among the subnormal numbers, and the interval must not.
            let hi = hi.max(f64::MIN_POSITIVE);
            let whole = |member| Interval { member, side, sign: 0, lo, hi };
            intervals.extend((0..group.starts.len() as u32).map(whole));
        }
    }
    group.run(RealRoots { group, accuracy, intervals: &mut intervals, found });
}

/// The points `side * x` for `x` from `lo` to `hi`.
#[derive(Clone, Copy, Default)]
struct Interval {
    member: u32,
    side: i8,
    /// The sign of the polynomial at `lo`, once it is known.
    sign: i8,
    lo: f64,
    hi: f64,
}

type Isolated = SmallVec<[Interval; MAX_DEGREE]>;
type Intervals = SmallVec<[Interval; MOST_INTERVALS]>;

struct RealRoots<'a> {
    group: Group<'a>,
    accuracy: f64,
    intervals: &'a mut Intervals,
    found: &'a mut Found,
}

/// An interval in each lane.
#[derive(Clone, Copy)]
struct Vector<S: Simd> {
    starts: [usize; WIDEST],
    side: Lanes<S>,
    lo: Lanes<S>,
    hi: Lanes<S>,
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    fn new(simd: S, group: &Group, intervals: &[Interval]) -> Self {
        let mut starts = [0; WIDEST];
        for (lane, start) in starts[..S::F64_LANES].iter_mut().enumerate() {
            *start = group.starts[in_lane(intervals, lane).member as usize];
        }
        Vector {
            starts,
            side: Lanes::from_fn(simd, |lane| in_lane(intervals, lane).side.into()),
            lo: Lanes::from_fn(simd, |lane| in_lane(intervals, lane).lo),
            hi: Lanes::from_fn(simd, |lane| in_lane(intervals, lane).hi),
        }
    }

    /// One part of the coefficients of `p(side * x)`.
    #[inline(always)]
    fn gather(&self, table: &Table, part: Option<usize>, coefficients: &mut [Lanes<S>]) {
        let mut sign = self.side.constant(1.0);
        for (power, coefficient) in coefficients.iter_mut().enumerate() {
            *coefficient = table.gather(sign.0, &self.starts, power, part) * sign;
            sign = sign * self.side;
        }
    }
}

impl Kernel for RealRoots<'_> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(mut self, simd: S, degree: usize) {
        let mut isolated = Isolated::new();
        isolated.reserve(self.intervals.len());
        self.isolate::<S, N>(simd, degree, &mut isolated);
        self.sort(&isolated);
        self.narrow::<S, N>(simd, degree);
    }
}

impl RealRoots<'_> {
    /// Splits the intervals until each holds one root or none. Whether a polynomial runs out of
    /// splits does not depend on their order.
    #[inline(always)]
    fn isolate<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        degree: usize,
        isolated: &mut Isolated,
    ) {
        let mut splits: SmallVec<[u8; 8]> = smallvec![0; self.group.starts.len()];
        let mut high = [Lanes::splat(simd, 0.0); N];
        let mut next: usize = 0;
        while next < self.intervals.len() {
            let count = S::F64_LANES.min(self.intervals.len() - next);
            let vector = Vector::new(simd, &self.group, &self.intervals[next..next + count]);
            vector.gather(&self.group.table, Some(0), &mut high[..=degree]);
            let signs = descartes::<S, N>(&high[..=degree], vector.lo, vector.hi);
            let middle = split_point(vector.lo, vector.hi);
            let can_split = signs.clear_ends & vector.lo.below(middle) & middle.below(vector.hi);
            let sign = signs.starts_negative.select(middle.constant(-1.0), middle.constant(1.0));
            for lane in lanes(signs.one_root, count) {
                isolated
                    .push(Interval { sign: sign.lane(lane) as i8, ..self.intervals[next + lane] });
            }
            for lane in lanes(!(signs.one_root | signs.no_root), count) {
                let (whole, middle) = (self.intervals[next + lane], middle.lane(lane));
                let member = whole.member as usize;
                if can_split.bits() >> lane & 1 == 1 && splits[member] < MOST_SPLITS {
                    splits[member] += 1;
                    self.intervals.push(Interval { hi: middle, ..whole });
                    self.intervals.push(Interval { lo: middle, ..whole });
                } else {
                    self.found.failed[member] = true;
                }
            }
            next += count;
        }
    }

    /// Replaces the intervals by the isolated ones, in the order of polynomial and then of place.
    fn sort(&mut self, isolated: &[Interval]) {
        let mut ends: SmallVec<[u32; 8]> = smallvec![0; self.group.starts.len()];
        let ends: &mut [u32] = &mut ends;
        isolated.iter().for_each(|interval| ends[interval.member as usize] += 1);
        let mut total: u32 = 0;
        for end in ends.iter_mut() {
            total += std::mem::replace(end, total);
        }
        self.intervals.truncate(isolated.len());
        let sorted: &mut [Interval] = self.intervals;
        for interval in isolated {
            let end = &mut ends[interval.member as usize];
            sorted[*end as usize] = *interval;
            *end += 1;
        }
        let place = |interval: &Interval| -> f64 { f64::from(interval.side) * interval.hi };
        for last in 1..sorted.len() {
            let mut k = last;
            while k > 0
                && (sorted[k - 1].member == sorted[k].member)
                    & (place(&sorted[k - 1]) > place(&sorted[k]))
            {
                sorted.swap(k - 1, k);
                k -= 1;
            }
        }
    }

    /// Encloses the root of each interval.
    #[inline(always)]
    fn narrow<S: Simd, const N: usize>(&mut self, simd: S, degree: usize) {
        let (table, zero) = (self.group.table, Lanes::splat(simd, 0.0));
        let (mut highs, mut low) = ([[zero; N]; INTERLEAVED], [zero; N]);
        let mut searches = [Search::new(zero, zero, zero, zero); INTERLEAVED];
        let mut vectors =
            [Vector { starts: [0; WIDEST], side: zero, lo: zero, hi: zero }; INTERLEAVED];
        let blank = |interval: &Interval| Enclosure {
            member: interval.member as usize,
            ..Enclosure::default()
        };
        self.found.roots.extend(self.intervals.iter().map(blank));
        let length = INTERLEAVED * S::F64_LANES;
        for (block, roots) in self.intervals.chunks(length).zip(self.found.roots.chunks_mut(length))
        {
            let searches = &mut searches[..block.len().div_ceil(S::F64_LANES)];
            for (k, intervals) in block.chunks(S::F64_LANES).enumerate() {
                vectors[k] = Vector::new(simd, &self.group, intervals);
                vectors[k].gather(&table, Some(0), &mut highs[k][..=degree]);
                let sign = Lanes::from_fn(simd, |lane| in_lane(intervals, lane).sign.into());
                searches[k] = Search::new(vectors[k].lo, vectors[k].hi, sign, highs[k][0]);
            }
            for _ in 0..Search::<S>::MOST_STEPS {
                let mut moving = Mask::splat(simd, false);
                for (search, high) in searches.iter_mut().zip(&highs) {
                    moving = moving | search.step(&high[..=degree]);
                }
                if !moving.any() {
                    break;
                }
            }
            for (k, roots) in roots.chunks_mut(S::F64_LANES).enumerate() {
                let vector = &vectors[k];
                if table.low.is_some() {
                    vector.gather(&table, table.low, &mut low[..=degree]);
                }
                let (mut point, mut open) = (searches[k].point, Mask::splat(simd, true));
                for _ in 0..MOST_ROUNDS {
                    let root = simple_root(&highs[k][..=degree], &low[..=degree], point);
                    // The step proves some root. It is the interval's own only if it is inside, and
                    // the margin then keeps all others away. Of that, `low` and the rounding of the
                    // sums take at most 3u.
                    let reach = root.high.mul_add(zero.constant(8.0 * UNIT_ROUNDOFF), root.radius);
                    let proved = root.proved
                        & root.radius.below(root.high * zero.constant(self.accuracy))
                        & vector.lo.below(root.high - reach)
                        & (root.high + reach).below(vector.hi);
                    let (high, low) = (root.high * vector.side, root.low * vector.side);
                    for lane in lanes(proved & open, roots.len()) {
                        let found = &mut roots[lane];
                        (found.high, found.low) = (high.lane(lane), low.lane(lane));
                        found.radius = root.radius.lane(lane);
                    }
                    (point, open) = (root.high, open & !proved);
                    if !open.any() {
                        break;
                    }
                }
                for lane in lanes(open, roots.len()) {
                    self.found.failed[roots[lane].member] = true;
                }
            }
        }
    }
}

/// The lanes below `count` in which `mask` is set.
#[inline(always)]
fn lanes<S: Simd>(mask: Mask<S>, count: usize) -> impl Iterator<Item = usize> {
    let mut bits: u32 = mask.bits() & ((1 << count) - 1);
    std::iter::from_fn(move || {
        let lane = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

//! The far part of the potential `Σ q_j log(z - z_j)`, as a power series on each cell.
//!
//! Let a cell of centre `a` and radius `r` be far from one of centre `b` and radius `s`. Write
//! `z = a + r v`, `z_j = b + s t_j`, `D = a - b`, `α = r / D` and `β = s / D`. Then
//! `z - z_j = D (1 + w)` with `w = α v - β t_j`, and `|w| <= |α| + |β| <= 1/2`. The binomial theorem
//! turns `log(1 + w) = -Σ (-w)^m / m` into
//!
//! `Σ_j q_j log(1 + w) = -Σ_{k + l > 0} C(k + l, k) / (k + l) · β^k M_k · (-α v)^l`,
//!
//! with the moments `M_k = Σ_j q_j t_j^k`. The constants `log D` are left out. No series is ever
//! moved between cells: moments come straight from the points, and a point sums the series of all
//! cells above it. That costs a factor of the depth, and keeps the bound on the error short.

use std::sync::LazyLock;

use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use rootcage_ball::lanes::{ComplexLanes, Lanes, WIDEST};
use rootcage_ball::parallel::*;
use rootcage_ball::{Stop, UNIT_ROUNDOFF};

use super::cloud::Cloud;
use super::lists::{Leaf, Link, Lists};
use super::pack::{Gaps, Packs};
use super::tree::Cell;

/// The most terms of a series. Binomial coefficients are exact in doubles up to here.
const TERMS: usize = 54;
/// Moments are summed in blocks of this many points, which stay in the cache and round less.
const BLOCK: usize = 256;

/// `-C(k + l, k) / (k + l)` at `[l][k]`, rounded once, and 0 at `[0][0]`.
static FACTORS: LazyLock<[[f64; TERMS]; TERMS]> = LazyLock::new(|| {
    let mut table = [[1.0; TERMS]; TERMS];
    for (l, k) in (1..TERMS).flat_map(|l| (1..TERMS - l).map(move |k| (l, k))) {
        table[l][k] = table[l - 1][k] + table[l][k - 1];
    }
    let factor = |l: usize, k: usize| if k + l == 0 { 0.0 } else { -table[l][k] / (k + l) as f64 };
    std::array::from_fn(|l| std::array::from_fn(|k| factor(l, k)))
});

/// The charges `q_j` of a potential.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Charges {
    /// 1 at each place.
    Ones,
    /// Those of the cloud.
    Own,
    /// 1 at each place, and -1 at its offset.
    Moves,
}

/// The terms `m < terms` that leave `ratio^(terms - 2) <= 2^-bits`, so that a second derivative is
/// still about that accurate. The ratio is at most 1/2.
fn terms_for(ratio: f64, bits: usize) -> usize {
    let (mut power, mut terms) = (ratio, 3);
    while power > 1.0 / (1u64 << bits) as f64 {
        (power, terms) = (power * ratio, terms + 1);
    }
    terms
}

/// For each cell, the coefficients of a series in `v`.
pub struct Series(Vec<Vec<Complex64>>);

impl Series {
    /// The potential of the far cells, cut off `bits` below each charge. At most 52 are possible.
    pub(super) fn new(lists: &Lists, charges: Charges, bits: usize) -> Result<Series, Stop> {
        let (cells, sorted) = (&lists.tree.cells, &lists.tree.sorted);
        let mut ratios = vec![0.0; cells.len()];
        for link in lists.far.iter().flatten() {
            ratios[link.source] = link.ratio.max(ratios[link.source]);
        }
        let moments = for_cells(lists, |index| {
            let (cell, terms) = (&cells[index], terms_for(ratios[index], bits));
            let kernel = Moments { cell, sorted, charges, terms };
            if ratios[index] > 0.0 { lists.arch.dispatch(kernel) } else { Vec::new() }
        })?;
        let series = for_cells(lists, |index| {
            let (radius, links) = (cells[index].radius, &lists.far[index][..]);
            lists.arch.dispatch(Transfer { radius, links, cells, moments: &moments, bits })
        })?;
        Ok(Series(series))
    }

    /// A bound on the error of [`Series::at`], for each far point of [`Charges::Ones`].
    ///
    /// With `u = 2^-53`:
    /// - The computed `t` errs by under `10u`, `v` by under `20u`, and `α` and `β` by `16u` of
    ///   themselves. So they give a `w` within `20u` of the true one, and the slack in the radii and
    ///   the ratio keeps `|t|, |v| <= 1` and `|α| + |β| <= 1/2`. There `log(1 + w)` moves by `40u`.
    /// - The terms from `m` on sum to at most `2 |w|^m / m`, which is below `2^-bits`.
    /// - The moduli of all monomials sum to at most `log 2 < 0.7`. Each is rounded, by `3u` in a
    ///   complex product and by `u` otherwise, in the powers of `t` and `β` (`6k`), of `α` and `v`
    ///   (`7l`), the sum over `k` (`TERMS`), the sums within and over blocks, over links and over
    ///   the cells above, and by under `40u` in single steps and sums over lanes. If that is `N u`
    ///   in all, they err by at most `0.7 ((1 + u)^N - 1) < N u`. Underflow adds under 2^-900.
    pub fn error(lists: &Lists, bits: usize) -> f64 {
        // Each link adds a term, and a cell above adds one only if it has a link.
        let links = lists.fold(0, |count, _, _| count + 2).into_iter().max().unwrap_or(0);
        let roundings = 8 * TERMS + BLOCK + lists.tree.order.len() / BLOCK + links + 40;
        (roundings + 41) as f64 * UNIT_ROUNDOFF + 1.0 / (1u64 << bits) as f64
    }

    /// The derivative by `z`.
    pub fn derivative(&self, lists: &Lists) -> Series {
        let of_cell = |(series, cell): (&Vec<Complex64>, &Cell)| -> Vec<Complex64> {
            series.iter().enumerate().skip(1).map(|(l, c)| c * (l as f64 / cell.radius)).collect()
        };
        Series(self.0.iter().zip(&lists.tree.cells).map(of_cell).collect())
    }

    /// The values at the wanted points of a leaf.
    pub fn at(&self, leaf: &Leaf) -> Vec<Complex64> {
        leaf.lists.arch.dispatch(Values { series: self, leaf })
    }
}

fn for_cells(
    lists: &Lists,
    work: impl Fn(usize) -> Vec<Complex64> + Sync,
) -> Result<Vec<Vec<Complex64>>, Stop> {
    let checked = |index: usize| lists.monitor.check().map(|()| work(index));
    (0..lists.far.len()).into_par_iter().map(checked).collect()
}

/// The first moments of a cell.
struct Moments<'a> {
    cell: &'a Cell,
    sorted: &'a Cloud,
    charges: Charges,
    terms: usize,
}

impl WithSimd for Moments<'_> {
    type Output = Vec<Complex64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Complex64> {
        let Moments { cell, sorted, charges, terms } = self;
        let (shift, one) =
            (ComplexLanes::splat(simd, cell.shift), ComplexLanes::splat(simd, Complex64::ONE));
        let (outward, zero) = (Lanes::splat(simd, -1.0 / cell.radius), ComplexLanes::zero(simd));
        let mut moments = vec![Complex64::ZERO; terms];
        // Each `t`, and its charge times the present power of it.
        let mut block: Vec<[ComplexLanes<S>; 2]> = Vec::with_capacity(BLOCK / S::F64_LANES);
        for start in cell.slots().step_by(BLOCK) {
            let count = BLOCK.min(cell.slots().end - start);
            let vectors = count.div_ceil(S::F64_LANES);
            let gaps = Gaps::new(simd, cell.anchor, sorted, start, vectors);
            block.clear();
            for k in 0..vectors {
                let (inward, left) = (gaps.get(k) + shift, count - k * S::F64_LANES);
                let charge = match charges {
                    Charges::Own => Packs::new(simd, &sorted.charges, start, vectors).get(k),
                    Charges::Ones | Charges::Moves => one,
                };
                block.push([inward.scale(outward).first(left), charge.first(left)]);
                if charges == Charges::Moves {
                    let moved = inward - Packs::new(simd, &sorted.offsets, start, vectors).get(k);
                    block.push([moved.scale(outward).first(left), zero - one.first(left)]);
                }
            }
            for moment in &mut moments {
                let mut sum = zero;
                for [t, term] in &mut block {
                    (sum, *term) = (sum + *term, *term * *t);
                }
                *moment += sum.sum();
            }
        }
        moments
    }
}

/// The series on one cell from the moments of its far cells, one of them in each lane.
struct Transfer<'a> {
    radius: f64,
    links: &'a [Link],
    cells: &'a [Cell],
    moments: &'a [Vec<Complex64>],
    bits: usize,
}

impl WithSimd for Transfer<'_> {
    type Output = Vec<Complex64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Complex64> {
        let Some(closest) = self.links.first() else { return Vec::new() };
        let (zero, one) = (ComplexLanes::zero(simd), ComplexLanes::splat(simd, Complex64::ONE));
        let (factors, mut scaled) = (&*FACTORS, [zero; TERMS]);
        let mut series = vec![Complex64::ZERO; terms_for(closest.ratio, self.bits)];
        for links in self.links.chunks(S::F64_LANES) {
            let terms = terms_for(links[0].ratio, self.bits);
            // `-α`, `β` and the moments. A source has at least those that its own link needs.
            let mut rows = [[[0.0; WIDEST]; 2]; TERMS + 2];
            for (lane, link) in links.iter().enumerate() {
                let inverse = link.gap.inv();
                let ratios = [inverse * -self.radius, inverse * self.cells[link.source].radius];
                let values = ratios.iter().chain(&self.moments[link.source]);
                for ([re, im], value) in rows.iter_mut().zip(values) {
                    (re[lane], im[lane]) = (value.re, value.im);
                }
            }
            let minus_alpha = ComplexLanes::load(simd, &rows[0][0], &rows[0][1]);
            let (beta, mut power) = (ComplexLanes::load(simd, &rows[1][0], &rows[1][1]), one);
            for (slot, [re, im]) in scaled[..terms].iter_mut().zip(&rows[2..]) {
                (*slot, power) = (ComplexLanes::load(simd, re, im) * power, power * beta);
            }
            power = one;
            for (l, coefficient) in series[..terms].iter_mut().enumerate() {
                let mut sum = zero;
                for (moment, &factor) in scaled[..terms - l].iter().zip(&factors[l]) {
                    sum = moment.scale_add(Lanes::splat(simd, factor), sum);
                }
                *coefficient += (sum * power).sum();
                power = power * minus_alpha;
            }
        }
        series
    }
}

/// Horner's rule on the series of a leaf and of each cell above it.
struct Values<'a> {
    series: &'a Series,
    leaf: &'a Leaf<'a>,
}

impl WithSimd for Values<'_> {
    type Output = Vec<Complex64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Complex64> {
        let Values { series, leaf } = self;
        let (tree, zero) = (leaf.lists.tree, ComplexLanes::zero(simd));
        let (anchor, vectors) = (tree.cells[leaf.cell].anchor, leaf.count.div_ceil(S::F64_LANES));
        let places = Packs::new(simd, &leaf.places, 0, vectors);
        // Each `v`, the partial sum of the present series there, and the total.
        let mut block: Vec<[ComplexLanes<S>; 3]> = vec![[zero; 3]; vectors];
        for index in tree.lineage(leaf.cell) {
            let Some((&last, rest)) = series.0[index].split_last() else { continue };
            let cell = &tree.cells[index];
            let shift = ComplexLanes::splat(simd, cell.to(anchor));
            let inverse = Lanes::splat(simd, 1.0 / cell.radius);
            for (k, [v, sum, _]) in block.iter_mut().enumerate() {
                (*v, *sum) =
                    ((places.get(k) + shift).scale(inverse), ComplexLanes::splat(simd, last));
            }
            for &coefficient in rest.iter().rev() {
                let coefficient = ComplexLanes::splat(simd, coefficient);
                for [v, sum, _] in &mut block {
                    *sum = *sum * *v + coefficient;
                }
            }
            for [_, sum, total] in &mut block {
                *total = *total + *sum;
            }
        }
        (0..leaf.count).map(|k| block[k / S::F64_LANES][2].lane(k % S::F64_LANES)).collect()
    }
}

//! The products of the differences of nodes, with a proved error.

use num_complex::Complex64;
use pulp::{Arch, Simd};
use rootcage_ball::lanes::{ComplexLanes, Lanes};
use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, Stop, UNIT_ROUNDOFF, WideComplex};

use super::pack::Gaps;
use super::series::{Charges, Series};
use super::tree::SLACK;
use super::{Cloud, Leaf, Lists, Nodes, Point, Sum};

/// The series are cut off about where the bound on their rounding is.
const BITS: usize = 44;
/// Pairs with an outlier that are worth a task of their own.
const OUTLIER_PAIRS_PER_TASK: usize = 1000;

/// The differences from each node to all the others.
pub struct Differences {
    /// For each node, their product and a lower bound on their moduli.
    pub rows: Vec<(WideComplex, Mag)>,
    /// Each product is the true one times factors `1 + e` or `exp(e)`, whose `|e|` sum to at most this.
    pub error: Mag,
}

/// The differences of these nodes, in time near-linear in their number, times that of the outliers.
pub fn differences(arch: Arch, nodes: &Nodes, monitor: &Monitor) -> Result<Differences, Stop> {
    let (cloud, outliers, count) = (nodes.cloud(), nodes.outliers(), nodes.points().len());
    let held: Vec<usize> = (0..count).filter(|&i| cloud.holds(i)).collect();
    let (mut rows, mut far_error) = (vec![(WideComplex::ONE, Mag::INFINITY); count], 0.0);
    for (&i, row) in held.iter().zip(cloud.rows::<Product>(arch, &held, monitor)?) {
        let exponent = row.value.exponent() + nodes.scale() * (held.len() as i64 - 1);
        let nearest = Mag::new(row.nearest, nodes.scale());
        rows[i] = (WideComplex::new(row.value.mantissa(), exponent), nearest);
        far_error = row.far_error.max(far_error);
    }
    let finish = |(i, row): (usize, &mut (WideComplex, Mag))| -> Result<(), Stop> {
        let mut extend = |j: usize| {
            let difference = nodes.difference(i, j);
            *row = (row.0 * difference, row.1.min(difference.mag_down()));
        };
        if cloud.holds(i) {
            outliers.iter().copied().for_each(extend);
        } else {
            (0..count).filter(|&j| j != i).for_each(&mut extend);
        }
        // A distance errs by at most 2^-48.
        row.1 = row.1.mul_down(Mag::from_f64(1.0 - 1e-14));
        if outliers.is_empty() { Ok(()) } else { monitor.check() }
    };
    if count * outliers.len() < 2 * OUTLIER_PAIRS_PER_TASK {
        rows.iter_mut().enumerate().try_for_each(finish)?;
    } else {
        rows.par_iter_mut().enumerate().try_for_each(finish)?;
    }
    // Each factor errs by under 2^-48 and each multiplication by 2^-50, of which there are under two
    // for a factor and 8 for the lanes.
    Ok(Differences { rows, error: Mag::new(count as f64 + 2.0, -47) + Mag::from_f64(far_error) })
}

/// `∏(z - z_j)` in a cloud whose differences have moduli in `[2^-110, 2^112]`.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub value: WideComplex,
    /// At most the least distance, but for five roundings, and at least a third of it.
    pub nearest: f64,
    /// What the series add to the relative error.
    pub far_error: f64,
}

pub(super) struct Far {
    logarithm: Series,
    /// For each cell, the product of `D` over the far points, and a bound on their distance.
    constants: Vec<(WideComplex, f64)>,
    error: f64,
}

impl Sum for Product {
    const TREE_WORK: [usize; 2] = [500, 700];
    type Far = Far;

    #[inline(always)]
    fn near<S: Simd>(simd: S, cloud: &Cloud, at: Point) -> Product {
        let vectors = cloud.len().div_ceil(S::F64_LANES);
        let gaps = Gaps::new(simd, at, cloud, 0, vectors);
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let (hole, endless) = (Lanes::splat(simd, 1e100), Lanes::splat(simd, f64::INFINITY));
        let large = Lanes::splat(simd, Mag::pow2(450).to_f64());
        let small = Lanes::splat(simd, Mag::pow2(-450).to_f64());
        let unit = ComplexLanes::splat(simd, Complex64::ONE);
        let (mut product, mut least, mut rescales) = (unit, endless, zero);
        // Four differences move a product by under 2^450, and one rescaling keeps its 1-norm in
        // [2^-450, 2^450]: nothing overflows, and underflow is negligible.
        for start in (0..vectors).step_by(4) {
            let mut block = unit;
            for k in start..vectors.min(start + 4) {
                let gap = gaps.get(k);
                let square = gap.norm_sqr();
                // Neither this point nor a hole counts.
                let counts = zero.below(square.min(hole - square));
                least = least.min(counts.select(square, endless));
                let re = counts.select(gap.re, one);
                block = block * ComplexLanes { re, im: counts.select(gap.im, zero) };
            }
            product = product * block;
            let size = product.l1_norm();
            let (is_large, is_enough) = (large.below(size), small.below(size));
            product = product.scale(is_large.select(small, is_enough.select(one, large)));
            rescales = rescales + is_large.select(one, is_enough.select(zero, -one));
        }
        let mut value = WideComplex::new(Complex64::ONE, 450 * rescales.sum() as i64);
        let mut square = f64::INFINITY;
        for lane in 0..S::F64_LANES {
            (value, square) = (value * product.lane(lane).into(), square.min(least.lane(lane)));
        }
        Product { value, nearest: square.sqrt(), far_error: 0.0 }
    }

    /// A far factor is `D exp(log(1 + w))`. The `D` errs by `8u`, as little as a near factor may,
    /// and its powers take no more multiplications than a plain product would. The sum `L` of the
    /// logarithms has a 1-norm below the number `n` of points, so [`exp`] adds under `72 n u`, and
    /// the two last multiplications `16u`.
    fn expand(lists: &Lists) -> Result<Far, Stop> {
        let constants = lists.fold((WideComplex::ONE, f64::INFINITY), |so_far, cell, link| {
            let source = &lists.tree.cells[link.source];
            // The distance between the two discs, less the rounding of that of their centres.
            let apart = link.gap.norm_sqr().sqrt() * (1.0 - SLACK) - cell.radius - source.radius;
            (so_far.0 * power(link.gap.into(), source.slots().len()), so_far.1.min(apart))
        });
        let for_point = Series::error(lists, BITS) + 100.0 * UNIT_ROUNDOFF;
        let error = for_point * lists.tree.order.len() as f64;
        Ok(Far { logarithm: Series::new(lists, Charges::Ones, BITS)?, constants, error })
    }

    fn add_far(far: &Far, leaf: &Leaf, products: &mut [Product]) {
        let (constant, apart) = far.constants[leaf.cell];
        for (product, logarithm) in products.iter_mut().zip(far.logarithm.at(leaf)) {
            let value = product.value * constant * exp(logarithm);
            *product = Product { value, nearest: product.nearest.min(apart), far_error: far.error };
        }
    }
}

/// For a positive exponent. Its roundings count `exponent - 1` times in all.
fn power(base: WideComplex, exponent: usize) -> WideComplex {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        if exponent >> bit & 1 == 1 { power * power * base } else { power * power }
    })
}

/// The exponential, with relative errors that sum to under `18u max(1, 4 |x|_1)`.
///
/// `x` is halved `s` times, to a 1-norm of at most 1/2. There term `k` of the Taylor series is
/// rounded by `(5k + 1) u`: under `5.8u` in all, or with the tail `10u` of the sum. The squarings
/// each err by `8u`, and double what went before: `18u 2^s`.
fn exp(x: Complex64) -> WideComplex {
    let halvings = ((2.0 * x.l1_norm()).ceil() as u64).next_power_of_two();
    let small = x / halvings as f64;
    let sum = (1..=16).rev().fold(Complex64::ONE, |sum, k| sum * (small / f64::from(k)) + 1.0);
    power(sum.into(), halvings as usize)
}

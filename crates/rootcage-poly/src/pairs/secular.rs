//! The sums of a secular equation `Σ q_j / (x - z_j)`.

use num_complex::Complex64;
use pulp::{Arch, Simd};
use rootcage_ball::lanes::{ComplexLanes, Lanes};
use rootcage_ball::{Monitor, Stop};

use super::pack::{Gaps, Packs};
use super::series::{Charges, Series};
use super::{Cloud, Leaf, Lists, Point, Sum};

/// Values are as accurate as doubles allow.
const VALUE_BITS: usize = 48;
/// The repulsion only keeps points apart.
const REPULSION_BITS: usize = 12;
/// A series rounds about this many times worse than a plain sum.
const SERIES_NOISE: f64 = 4.0;

/// Sums over the other points of a cloud with charges `q_j` and offsets `δ_j`, at `x = z_i + δ_i`.
#[derive(Clone, Copy)]
pub struct SecularSums {
    /// `Σ q_j / (x - z_j)`.
    pub value: Complex64,
    /// `Σ q_j / (x - z_j)^2`.
    pub slope: Complex64,
    /// `Σ 1 / (x - z_j) - 1 / (x - z_j - δ_j)`.
    pub repulsion: Complex64,
    /// The size of the terms of `value`, whose error is about 2^-52 of this.
    pub size: f64,
}

/// The far part of each sum.
pub struct Far {
    value: Series,
    derivative: Series,
    repulsion: Option<Series>,
    sizes: Vec<f64>,
}

impl Sum for SecularSums {
    const TREE_WORK: [usize; 2] = [250, 750];
    type Far = Far;

    #[inline(always)]
    fn near<S: Simd>(simd: S, cloud: &Cloud, at: Point) -> SecularSums {
        let vectors = cloud.len().div_ceil(S::F64_LANES);
        let gaps = Gaps::new(simd, at, cloud, 0, vectors);
        let charges = Packs::new(simd, &cloud.charges, 0, vectors);
        let offsets = Packs::new(simd, &cloud.offsets, 0, vectors);
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let (offset, mut size) = (ComplexLanes::splat(simd, at.offset), zero);
        let [mut value, mut slope, mut push] = [ComplexLanes::zero(simd); 3];
        for k in 0..vectors {
            let gap = gaps.get(k);
            let from_node = gap + offset;
            let from_point = from_node - offsets.get(k);
            let (to_node, to_point) = (from_node.norm_sqr(), from_point.norm_sqr());
            // One division serves both inverses. The point's own slot has no gap, and is left out.
            let shared = zero.below(gap.l1_norm()).select(one / (to_node * to_point), zero);
            // The conjugate of `1 / (x - z_j)`.
            let inverse = from_node.scale(shared * to_point);
            let term = charges.get(k).mul_conj(inverse);
            (value, slope) = (value + term, slope + term.mul_conj(inverse));
            push = from_point.scale_add(shared * to_node, push - inverse);
            size = size + term.l1_norm();
        }
        let repulsion = -push.sum().conj();
        SecularSums { value: value.sum(), slope: slope.sum(), repulsion, size: size.sum() }
    }

    fn expand(lists: &Lists) -> Result<Far, Stop> {
        let sorted = &lists.tree.sorted;
        let value = Series::new(lists, Charges::Own, VALUE_BITS)?.derivative(lists);
        let has_moved = (0..sorted.len()).any(|slot| sorted.offsets.get(slot) != Complex64::ZERO);
        let moves = has_moved.then(|| Series::new(lists, Charges::Moves, REPULSION_BITS));
        let charges = lists.tree.totals(|slot| sorted.charges.get(slot).l1_norm(), |a, b| a + b);
        Ok(Far {
            derivative: value.derivative(lists),
            value,
            repulsion: moves.transpose()?.map(|potential| potential.derivative(lists)),
            sizes: lists
                .fold(0.0, |size, _, link| size + charges[link.source] / link.gap.l1_norm()),
        })
    }

    fn add_far(far: &Far, leaf: &Leaf, sums: &mut [SecularSums]) {
        let values = far.value.at(leaf).into_iter().zip(far.derivative.at(leaf));
        for (sum, (value, derivative)) in sums.iter_mut().zip(values) {
            sum.value += value;
            sum.slope -= derivative;
            sum.size += SERIES_NOISE * far.sizes[leaf.cell];
        }
        if let Some(repulsion) = &far.repulsion {
            sums.iter_mut().zip(repulsion.at(leaf)).for_each(|(sum, push)| sum.repulsion += push);
        }
    }
}

/// `Σ a_j / (x - b_j)` and `Σ a_j / (x - b_j)^2` at each point `x`, for poles `b_j` with weights
/// `a_j`, in near-linear time and without a proof. A pole that is out of [`Cloud::REACH`], or at
/// the point itself, is left out; a point out of reach gets NaN.
pub fn cauchy_sums(
    poles: &[Complex64],
    weights: &[Complex64],
    points: &[Complex64],
    monitor: &Monitor,
) -> Result<Vec<SecularSums>, Stop> {
    // The points join the poles, without a charge.
    let charge = |j: usize| if j < poles.len() { weights[j] } else { Complex64::ZERO };
    let cloud = Cloud::new([poles, points].concat().into_iter()).charged(charge, true);
    let wanted: Vec<usize> = (poles.len()..cloud.len()).filter(|&i| cloud.holds(i)).collect();
    let nan = Complex64::from(f64::NAN);
    let mut sums =
        vec![SecularSums { value: nan, slope: nan, repulsion: nan, size: f64::NAN }; points.len()];
    for (&i, sum) in wanted.iter().zip(cloud.rows(Arch::new(), &wanted, monitor)?) {
        sums[i - poles.len()] = sum;
    }
    Ok(sums)
}

//! The sum in Aberth's iteration.

use num_complex::Complex64;
use pulp::Simd;
use rootcage_ball::Stop;
use rootcage_ball::lanes::{ComplexLanes, Lanes};

use super::pack::Packs;
use super::series::{Charges, Series};
use super::{Cloud, Leaf, Lists, Point, Sum};

/// The sum only keeps points apart: its error does not move the roots that they converge to.
const BITS: usize = 8;

/// `Σ q_j / (z - z_j)` to a few digits, for places in plain doubles. `q_j` is the real part of the
/// charge, or 1 in a cloud without charges.
#[derive(Clone, Copy)]
pub struct Repulsion(pub Complex64);

impl Sum for Repulsion {
    const TREE_WORK: [usize; 2] = [500, 800];
    type Far = Series;

    #[inline(always)]
    fn near<S: Simd>(simd: S, cloud: &Cloud, at: Point) -> Repulsion {
        Repulsion(if cloud.charges.is_used() {
            sum::<S, true>(simd, cloud, at)
        } else {
            sum::<S, false>(simd, cloud, at)
        })
    }

    fn expand(lists: &Lists) -> Result<Series, Stop> {
        let is_charged = lists.tree.sorted.charges.is_used();
        let charges = if is_charged { Charges::Own } else { Charges::Ones };
        Ok(Series::new(lists, charges, BITS)?.derivative(lists))
    }

    fn add_far(far: &Series, leaf: &Leaf, sums: &mut [Repulsion]) {
        sums.iter_mut().zip(far.at(leaf)).for_each(|(sum, value)| sum.0 += value);
    }
}

#[inline(always)]
fn sum<S: Simd, const CHARGED: bool>(simd: S, cloud: &Cloud, at: Point) -> Complex64 {
    let vectors = cloud.len().div_ceil(2 * S::F64_LANES);
    let half = vectors * S::F64_LANES;
    let charges = if CHARGED { &cloud.charges } else { &cloud.high };
    let places =
        [Packs::new(simd, &cloud.high, 0, vectors), Packs::new(simd, &cloud.high, half, vectors)];
    let charges = [Packs::new(simd, charges, 0, vectors), Packs::new(simd, charges, half, vectors)];
    let (one, tiny) = (Lanes::splat(simd, 1.0), Lanes::splat(simd, 1e-140));
    let (z, mut sum) = (ComplexLanes::splat(simd, at.high), ComplexLanes::zero(simd));
    for k in 0..vectors {
        let (d, e) = (z - places[0].get(k), z - places[1].get(k));
        // `tiny` turns the point's own term into zero, and one division serves two terms.
        let mut first = d.re.mul_add(d.re, d.im.mul_add(d.im, tiny));
        let mut second = e.re.mul_add(e.re, e.im.mul_add(e.im, tiny));
        let inverse = one / (first * second);
        if CHARGED {
            (first, second) = (first * charges[1].get(k).re, second * charges[0].get(k).re);
        }
        sum = d.scale_add(second, e.scale(first)).scale_add(inverse, sum);
    }
    sum.sum().conj()
}

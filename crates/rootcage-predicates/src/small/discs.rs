//! A disc for every complex root, from the Weierstrass corrections at one node for each.
//!
//! With `W_i = p(z_i) / (lc ∏(z_i - z_j))`, `p(x) = lc ∏(x - z_j) (1 + Σ W_j / (x - z_j))`. Let `δ_i` be
//! at most the distance from `z_i` to any other node, and `P = Σ |W_j| / δ_j <= 1/16`. Within `δ_i / 2` of
//! `z_i`, every other `|x - z_j| >= δ_j / 2`. On that circle the sum is at most `2P`, so by Rouché it holds
//! one root. There `(x - z_i)(1 + S) = -W_i` with `|S| <= 2P`, which puts the root within
//! `|W_i| 2P / (1 - 2P) < 2.3 P |W_i|` of `z_i - W_i`. Every other root is `7δ_i / 16` or more from that point.

use pulp::Simd;
use rootcage_ball::lanes::{ComplexLanes, Lanes, Mask};

use super::{FLOOR, U, compensated_error};

/// 2^600. Squared moduli between its inverse and 2^1000 are far from underflow and overflow.
const WIDE: f64 = f64::from_bits((1023 + 600) << 52);
const LARGEST: f64 = f64::from_bits((1023 + 1000) << 52);

/// A disc about `high + low`.
#[derive(Clone, Copy)]
pub struct Disc<S: Simd> {
    /// The centre, rounded to nearest.
    pub high: ComplexLanes<S>,
    /// The rest of the centre.
    pub low: ComplexLanes<S>,
    /// One root is at most this far from the centre.
    pub radius: Lanes<S>,
    /// Every other root is farther than this.
    pub clearance: Lanes<S>,
}

/// A polynomial of degree below `N`, as `q(y) = c p(s y)` for powers of two `c` and `s`.
pub struct Discs<S: Simd, const N: usize> {
    high: [ComplexLanes<S>; N],
    low: [ComplexLanes<S>; N],
    moduli: [Lanes<S>; N],
    scale: Lanes<S>,
    discs: [Disc<S>; N],
}

impl<S: Simd, const N: usize> Discs<S, N> {
    /// Room for a polynomial and its discs.
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = ComplexLanes::zero(simd);
        let disc = Disc { high: zero, low: zero, radius: zero.re, clearance: zero.re };
        Discs {
            high: [zero; N],
            low: [zero; N],
            moduli: [zero.re; N],
            scale: zero.re,
            discs: [disc; N],
        }
    }

    /// Takes a polynomial, and returns the high coefficients of `q`, whose constant term is near 1
    /// and whose `s` is near `scale`.
    #[inline(always)]
    pub fn load(
        &mut self,
        high: &[ComplexLanes<S>],
        low: &[ComplexLanes<S>],
        scale: Lanes<S>,
    ) -> &[ComplexLanes<S>] {
        // A factor is an exact power of two, unless it is 0, infinite or NaN. Then so is the last
        // one, and the leading coefficient fails the proof. A product errs only by underflow. That
        // needs no floor: in a proof the constant is at least 1 and the leading coefficient 2^-300.
        self.scale = scale.power_of_two();
        let mut factor = scale.constant(1.0) / high[0].l1_norm().power_of_two();
        for k in 0..high.len() {
            (self.high[k], self.low[k]) = (high[k].scale(factor), low[k].scale(factor));
            self.moduli[k] = self.high[k].l1_norm();
            factor = factor * self.scale;
        }
        &self.high[..high.len()]
    }

    /// The discs of `p` from the last [`Discs::prove`], valid in the lanes that it named.
    #[inline(always)]
    pub fn discs(&self) -> &[Disc<S>; N] {
        &self.discs
    }

    /// The lanes in which `nodes`, approximate roots of `q`, prove discs with radii below `accuracy`
    /// times their centres. Each clearance is then above 64 times the radius, even with the centre
    /// rounded to `high`. The nodes move to the centres, which are better ones.
    #[inline(always)]
    pub fn prove(&mut self, nodes: &mut [ComplexLanes<S>], accuracy: f64) -> Mask<S> {
        let (degree, scale) = (nodes.len(), self.scale);
        let (one, floor) = (scale.constant(1.0), scale.constant(FLOOR));
        let mut proved = Mask::splat(scale.0, true);
        let mut pull = scale.constant(0.0);
        for i in 0..degree {
            let (mut divisor, mut nearest) = (self.high[degree], scale.constant(WIDE));
            // No partial product has a squared modulus below this, so none has underflowed.
            let mut least = divisor.norm_sqr().min(one);
            for j in 0..degree - 1 {
                let difference = nodes[i] - nodes[j + usize::from(j >= i)];
                let square = difference.norm_sqr();
                divisor = divisor * difference;
                (nearest, least) = (nearest.min(square), least * square.min(one));
            }
            proved = proved
                & scale.constant(1.0 / WIDE).below(least)
                & divisor.norm_sqr().below(scale.constant(LARGEST));
            // Relative errors: 2.1u from the leading coefficient, 4u for each difference and its
            // product, 4u for the inverse, u for the value, and 3u for the last product. The
            // first term of the error is above 2^-600, so it covers their underflow.
            let (value, value_error) = self.value(degree, nodes[i]);
            let inverse = divisor.recip();
            let correction = value * inverse;
            let rounding = correction.l1_norm() * scale.constant((4 * degree + 12) as f64 * U);
            let error = value_error.mul_add(inverse.l1_norm(), rounding);
            let nearest = nearest.sqrt();
            // The theorem is about the true corrections, which may be larger by their errors.
            pull = pull + (correction.l1_norm() + error) / nearest;
            let disc = &mut self.discs[i];
            (disc.low, disc.radius, disc.clearance) = (correction, error, nearest);
        }
        // Rouché's theorem needs P <= 1/16. The constants below leave several percent for the
        // rounding of the bounds.
        proved = proved & pull.below(scale.constant(1.0 / 17.0));
        let spread = pull * scale.constant(2.5);
        for (node, disc) in nodes.iter_mut().zip(&mut self.discs) {
            let radius = spread.mul_add(disc.low.l1_norm() + disc.radius, disc.radius);
            (node.re, disc.low.re) = node.re.two_sum(-disc.low.re);
            (node.im, disc.low.im) = node.im.two_sum(-disc.low.im);
            // Scaling back errs only by underflow, which the floor covers.
            (disc.high, disc.low) = (node.scale(scale), disc.low.scale(scale));
            disc.radius = radius.mul_add(scale, floor);
            disc.clearance =
                (disc.clearance * scale.constant(0.4) * scale).min(one.constant(LARGEST));
            let size = disc.high.re.abs().max(disc.high.im.abs());
            // Leaving out `low` moves the centre by under 2u of its larger part.
            let rounded = size.mul_add(scale.constant(2.0 * U), disc.radius);
            proved = proved
                & disc.radius.below(size * scale.constant(accuracy))
                & (rounded * scale.constant(65.0)).below(disc.clearance);
        }
        proved
    }

    /// `q(z)` by compensated Horner, and a bound on its error but for the last rounding.
    #[inline(always)]
    fn value(&self, degree: usize, z: ComplexLanes<S>) -> (ComplexLanes<S>, Lanes<S>) {
        // The floor keeps this an upper bound where the square underflows.
        let modulus = (z.norm_sqr() + z.re.constant(FLOOR)).sqrt();
        let (mut sum, mut lost, mut total) =
            (self.high[degree], self.low[degree], self.moduli[degree]);
        for k in (0..degree).rev() {
            let (high, low) = (self.high[k], self.low[k]);
            let (re, re_lost) = dot_and_add([sum.re, sum.im], [z.re, -z.im], high.re, low.re);
            let (im, im_lost) = dot_and_add([sum.re, sum.im], [z.im, z.re], high.im, low.im);
            sum = ComplexLanes { re, im };
            lost = lost.mul_add(z, ComplexLanes { re: re_lost, im: im_lost });
            total = total.mul_add(modulus, self.moduli[k]);
        }
        (sum + lost, total * total.constant(compensated_error(degree)))
    }
}

/// `a · b + high`, rounded, and `low` plus all that the rounding lost.
#[inline(always)]
fn dot_and_add<S: Simd>(
    a: [Lanes<S>; 2],
    b: [Lanes<S>; 2],
    high: Lanes<S>,
    low: Lanes<S>,
) -> (Lanes<S>, Lanes<S>) {
    let (first, first_lost) = a[0].two_product(b[0]);
    let (second, second_lost) = a[1].two_product(b[1]);
    let (dot, dot_lost) = first.two_sum(second);
    let (sum, sum_lost) = dot.two_sum(high);
    (sum, (first_lost + second_lost + low) + (dot_lost + sum_lost))
}

//! Aberth's iteration for all complex roots.

use num_complex::Complex64;
use pulp::Simd;
use rootcage_ball::lanes::{ComplexLanes, Lanes, Mask};

/// A lane stops once every step is below 2^-13 of its node. Convergence is cubic and the proof
/// squares the error again, which leaves some 70 bits.
const LAST_STEP_SQUARED: f64 = 1.0 / (1u64 << 26) as f64;

/// Nodes close in on a distant cluster by about `2 / degree` of the way in each sweep.
const fn most_sweeps(degree: usize) -> usize {
    24 + 2 * degree
}

/// About the geometric mean of the moduli of the roots.
#[inline(always)]
pub fn mean_modulus<S: Simd>(coefficients: &[ComplexLanes<S>]) -> Lanes<S> {
    let degree = coefficients.len() - 1;
    let span = coefficients[0].l1_norm().rough_log2() - coefficients[degree].l1_norm().rough_log2();
    span.mul_add(span.constant(1.0 / degree as f64), span.constant(0.5)).rough_exp2()
}

/// Fills `nodes`, one for each root, with approximations. `N` is above the degree.
#[inline(always)]
pub fn aberth<S: Simd, const N: usize>(
    coefficients: &[ComplexLanes<S>],
    nodes: &mut [ComplexLanes<S>],
) {
    let (simd, degree) = (coefficients[0].re.0, nodes.len());
    let (coefficients, zero) = (&coefficients[..=degree], ComplexLanes::zero(simd));
    start::<S, N>(coefficients, nodes);
    let mut moving = Mask::splat(simd, true);
    let mut repulsions = [zero; N];
    let repulsions = &mut repulsions[..degree];
    for _ in 0..most_sweeps(degree) {
        for i in 0..degree {
            let mut sum = zero;
            for j in 0..i {
                let term = (nodes[i] - nodes[j]).recip();
                sum = sum + term;
                repulsions[j] = repulsions[j] - term;
            }
            repulsions[i] = sum;
        }
        let mut far = Mask::splat(simd, false);
        for (node, &repulsion) in nodes.iter_mut().zip(&*repulsions) {
            let mut slope = coefficients[degree];
            let mut value = slope.mul_add(*node, coefficients[degree - 1]);
            for &coefficient in coefficients[..degree - 1].iter().rev() {
                slope = slope.mul_add(*node, value);
                value = value.mul_add(*node, coefficient);
            }
            let step = value * (slope - value * repulsion).recip();
            let limit = node.norm_sqr() * node.re.constant(LAST_STEP_SQUARED);
            far = far | limit.below(step.norm_sqr());
            node.re = moving.select(node.re - step.re, node.re);
            node.im = moving.select(node.im - step.im, node.im);
        }
        moving = moving & far;
        if !moving.any() {
            break;
        }
    }
}

/// Puts the nodes on the circles of the Newton polygon.
#[inline(always)]
fn start<S: Simd, const N: usize>(coefficients: &[ComplexLanes<S>], nodes: &mut [ComplexLanes<S>]) {
    // Any run of turns by the golden angle is spread evenly, and has no axis of symmetry.
    const GOLDEN_TURN: Complex64 = Complex64::new(-0.737_368_878_078_32, 0.675_490_294_261_524);
    const FIRST_DIRECTION: Complex64 = Complex64::new(0.8, 0.6);
    let (simd, degree) = (coefficients[0].re.0, nodes.len());
    let mut heights = [Lanes::splat(simd, 0.0); N];
    for (height, coefficient) in heights.iter_mut().zip(coefficients) {
        *height = coefficient.l1_norm().rough_log2();
    }
    // The slope of the upper hull from k to k + 1 is the least over i <= k of the steepest chord
    // from i to some j > k. That takes no branch.
    let mut slopes = [Lanes::splat(simd, f64::MAX); N];
    let mut direction = FIRST_DIRECTION;
    for i in 0..degree {
        let mut steepest = Lanes::splat(simd, f64::MIN);
        for k in (i..degree).rev() {
            let run = Lanes::splat(simd, 1.0 / (k + 1 - i) as f64);
            steepest = steepest.max((heights[k + 1] - heights[i]) * run);
            slopes[k] = slopes[k].min(steepest);
        }
        let radius = (-slopes[i]).rough_exp2();
        nodes[i].re = radius * radius.constant(direction.re);
        nodes[i].im = radius * radius.constant(direction.im);
        direction *= GOLDEN_TURN;
    }
}

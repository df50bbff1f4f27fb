//! Aberth's iteration on the secular equation `1 + Σ W_j / (x - z_j) = 0`.
//!
//! The unknowns are the offsets `δ_i = x_i - z_i`, so doubles resolve roots however close their
//! nodes are. With `g` the equation's left side without term `i`, the polynomial is a multiple of
//! `(δ g + W_i) ∏(x - z_j)` over `j ≠ i`, which has no pole at `z_i`.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::Lanes;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop, WideComplex};
use rootcage_predicates::gershgorin::{Corrections, Nodes, Products};

use crate::aberth::FAR;
use crate::start::short_unit;
use crate::sweep::{PARALLEL_POINTS, sweep};

const MAX_SWEEPS: usize = 40;
/// A node keeps this many bits below the distance to its neighbour, and at least a short point's.
const SEPARATION_BITS: i64 = 32;

/// The nodes moved to the roots of the secular equation, as far as doubles resolve them. A node that
/// is already there is returned unchanged, so its value can be reused.
pub fn secular_round(
    nodes: &Nodes,
    products: &Products,
    corrections: &Corrections,
    monitor: &Monitor,
) -> Result<Vec<ComplexDyadic>, Stop> {
    secular_round_on(Arch::new(), nodes, products, corrections.values(), monitor)
}

pub(crate) fn secular_round_on(
    arch: Arch,
    nodes: &Nodes,
    products: &Products,
    weights: &[WideComplex],
    monitor: &Monitor,
) -> Result<Vec<ComplexDyadic>, Stop> {
    let count = weights.len();
    let unit = |i: usize, point: WideComplex| -> i64 {
        let apart = products.nearest(i).exponent() - SEPARATION_BITS;
        if point.is_zero() { apart.min(0) } else { short_unit(point).min(apart) }
    };
    let grids: Vec<Mag> = (0..count).map(|i| Mag::pow2(unit(i, nodes.wide(i)))).collect();
    let mut equation = Equation::new(nodes, weights);
    let mut open: Vec<usize> = (0..count).collect();
    for _ in 0..MAX_SWEEPS {
        sweep(
            &mut equation,
            count,
            &mut open,
            monitor,
            |equation, i| equation.step(arch, i),
            |equation, i, step| {
                let Some(step) = step else { return false };
                equation.set_offset(i, equation.offsets[i] - step);
                step.mag() > grids[i].mul_pow2(16).max(equation.offsets[i].mag().mul_pow2(-36))
            },
        )?;
        if open.is_empty() {
            break;
        }
    }
    let moved = |(i, node): (usize, &ComplexDyadic)| -> ComplexDyadic {
        match equation.offsets[i].to_dyadic() {
            Some(offset) if equation.offsets[i].mag() > grids[i].mul_pow2(2) => {
                let point = node + &offset;
                let unit = unit(i, WideComplex::from_dyadic(&point));
                point.round_to_unit(unit).0
            }
            _ => node.clone(),
        }
    };
    Ok(if count < PARALLEL_POINTS {
        nodes.points().iter().enumerate().map(moved).collect()
    } else {
        nodes.points().par_iter().enumerate().map(moved).collect()
    })
}

/// Sums over the nodes `j ≠ i`, at `x = z_i + δ_i`.
#[derive(Clone, Copy)]
struct Sums {
    /// `Σ W_j / (x - z_j)`.
    value: WideComplex,
    /// `Σ W_j / (x - z_j)^2`.
    slope: WideComplex,
    /// `Σ 1 / (x - z_j) - 1 / (x - x_j)`.
    repulsion: WideComplex,
    /// The size of the terms of `value`.
    size: Mag,
}

struct Equation<'a> {
    nodes: &'a Nodes,
    weights: &'a [WideComplex],
    offsets: Vec<WideComplex>,
    /// The same numbers for SIMD, in the unit of the nodes' arrays: real parts, then imaginary.
    node_arrays: [Vec<f64>; 2],
    weight_arrays: [Vec<f64>; 2],
    offset_arrays: [Vec<f64>; 2],
}

/// Cuts a number to a size whose squares and products stay finite.
fn clamped(value: WideComplex, scale: i64, max_exponent: i64) -> Complex64 {
    value.to_complex64_scaled((-scale).min(max_exponent - value.exponent()))
}

impl<'a> Equation<'a> {
    fn new(nodes: &'a Nodes, weights: &'a [WideComplex]) -> Equation<'a> {
        let (re, im, scale) = nodes.arrays();
        let node_arrays =
            [re, im].map(|part| part.iter().map(|&x| if x.is_nan() { FAR } else { x }).collect());
        let zeros = || [vec![0.0; re.len()], vec![0.0; re.len()]];
        let mut weight_arrays = zeros();
        for (j, &weight) in weights.iter().enumerate().filter(|(j, _)| !re[*j].is_nan()) {
            let weight = clamped(weight, scale, 600);
            (weight_arrays[0][j], weight_arrays[1][j]) = (weight.re, weight.im);
        }
        let offsets = vec![WideComplex::ZERO; weights.len()];
        Equation { nodes, weights, offsets, node_arrays, weight_arrays, offset_arrays: zeros() }
    }

    fn in_arrays(&self, i: usize) -> bool {
        !self.nodes.arrays().0[i].is_nan()
    }

    fn set_offset(&mut self, i: usize, offset: WideComplex) {
        self.offsets[i] = offset;
        if self.in_arrays(i) {
            let offset = clamped(offset, self.nodes.arrays().2, 200);
            (self.offset_arrays[0][i], self.offset_arrays[1][i]) = (offset.re, offset.im);
        }
    }

    fn add_term(&self, sums: Sums, i: usize, j: usize) -> Sums {
        let from_node = self.nodes.difference(i, j) + self.offsets[i];
        let inverse = WideComplex::ONE / from_node;
        let term = self.weights[j] * inverse;
        Sums {
            value: sums.value + term,
            slope: sums.slope + term * inverse,
            repulsion: sums.repulsion - self.offsets[j] * inverse / (from_node - self.offsets[j]),
            size: sums.size + Mag::pow2(term.exponent() + 1),
        }
    }

    /// Aberth's step for point `i`; `None` once the equation's value is lost in rounding.
    fn step(&self, arch: Arch, i: usize) -> Option<WideComplex> {
        let add = |sums: Sums, j: usize| -> Sums { self.add_term(sums, i, j) };
        let sums = if self.in_arrays(i) {
            self.nodes
                .outliers()
                .iter()
                .copied()
                .fold(arch.dispatch(Row { equation: self, i }), add)
        } else {
            let zero = WideComplex::ZERO;
            let nothing = Sums { value: zero, slope: zero, repulsion: zero, size: Mag::ZERO };
            (0..self.weights.len()).filter(|&j| j != i).fold(nothing, add)
        };
        let (offset, rest) = (self.offsets[i], WideComplex::ONE + sums.value);
        let value = offset * rest + self.weights[i];
        let noise = (offset.mag() * (Mag::ONE + sums.size) + self.weights[i].mag()).mul_pow2(-50);
        let step = value / (rest - offset * sums.slope + value * sums.repulsion);
        (value.mag() > noise && value.is_finite() && step.is_finite()).then_some(step)
    }
}

/// The sums over the nodes in the arrays.
struct Row<'a> {
    equation: &'a Equation<'a>,
    i: usize,
}

impl WithSimd for Row<'_> {
    type Output = Sums;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Sums {
        let Equation { node_arrays, weight_arrays, offset_arrays, nodes, .. } = self.equation;
        let own = |arrays: &[Vec<f64>; 2]| {
            (Lanes::splat(simd, arrays[0][self.i]), Lanes::splat(simd, arrays[1][self.i]))
        };
        let ((x, y), (offset_x, offset_y)) = (own(node_arrays), own(offset_arrays));
        let (zero, one) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0));
        let [
            mut value_re,
            mut value_im,
            mut slope_re,
            mut slope_im,
            mut push_re,
            mut push_im,
            mut size,
        ] = [zero; 7];
        let [nodes_re, nodes_im, weights_re, weights_im, offsets_re, offsets_im] = [
            &node_arrays[0],
            &node_arrays[1],
            &weight_arrays[0],
            &weight_arrays[1],
            &offset_arrays[0],
            &offset_arrays[1],
        ]
        .map(|array| Lanes::over(simd, array));
        for (((u, v), (a, b)), (s, t)) in
            nodes_re.zip(nodes_im).zip(weights_re.zip(weights_im)).zip(offsets_re.zip(offsets_im))
        {
            let (gap_x, gap_y) = (x - u, y - v);
            let (dx, dy) = (gap_x + offset_x, gap_y + offset_y);
            let (ex, ey) = (dx - s, dy - t);
            let (to_node, to_point) = (dx.mul_add(dx, dy * dy), ex.mul_add(ex, ey * ey));
            // One division serves both inverses. The node's own slot has no gap, and is left out.
            let shared =
                (gap_x.abs() + gap_y.abs()).if_above(zero, one / (to_node * to_point), zero);
            let (over_node, over_point) = (shared * to_point, shared * to_node);
            let (p, q) = (dx * over_node, dy * over_node);
            let (term_re, term_im) = (a.mul_add(p, b * q), a.mul_sub_from(q, b * p));
            (value_re, value_im) = (value_re + term_re, value_im + term_im);
            slope_re = slope_re + term_re.mul_add(p, term_im * q);
            slope_im = slope_im + term_re.mul_sub_from(q, term_im * p);
            (push_re, push_im) = (
                push_re + ex.mul_sub_from(over_point, p),
                push_im - ey.mul_sub_from(over_point, q),
            );
            size = size + (term_re.abs() + term_im.abs());
        }
        let scale = nodes.arrays().2;
        Sums {
            value: Complex64::new(value_re.sum(), value_im.sum()).into(),
            slope: WideComplex::new(Complex64::new(slope_re.sum(), slope_im.sum()), -scale),
            repulsion: WideComplex::new(Complex64::new(push_re.sum(), push_im.sum()), -scale),
            size: Mag::from_f64(size.sum()),
        }
    }
}

//! Aberth's iteration on the secular equation `1 + Σ W_j / (x - z_j) = 0`.
//!
//! The unknowns are the offsets `δ_i = x_i - z_i`, so doubles resolve roots however close their
//! nodes are. With `g` the equation's left side without term `i`, the polynomial is a multiple of
//! `(δ g + W_i) ∏(x - z_j)` over `j ≠ i`, which has no pole at `z_i`.

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop, WideComplex, scale_by_power_of_two};
use rootcage_poly::pairs::{Cloud, SecularSums};
use rootcage_predicates::gershgorin::{Corrections, Nodes, Products};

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
    // A node whose correction is about its own rounding would stay where it is.
    let mut open: Vec<usize> =
        (0..count).filter(|&i| weights[i].mag() > grids[i].mul_pow2(1)).collect();
    for _ in 0..MAX_SWEEPS {
        sweep(arch, &mut equation, &mut open, monitor, Equation::step, |equation, i, step| {
            let Some(step) = step else { return false };
            equation.set_offset(i, equation.offsets[i] - step);
            step.mag() > grids[i].mul_pow2(16).max(equation.offsets[i].mag().mul_pow2(-36))
        })?;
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

/// A running sum with a wide exponent. Unlike a `WideComplex`, it is not normalised at each term.
#[derive(Clone, Copy)]
struct Total(Complex64, i64);

impl Total {
    fn new(value: WideComplex) -> Total {
        Total(value.mantissa(), value.exponent())
    }

    /// Adds `term * 2^exponent`, for a term of moderate size.
    fn add(&mut self, term: Complex64, exponent: i64) {
        let factor =
            |shift: i64| if shift < -200 { 0.0 } else { scale_by_power_of_two(1.0, shift) };
        let top = self.1.max(exponent);
        *self = Total(self.0 * factor(self.1 - top) + term * factor(exponent - top), top);
    }

    fn value(self) -> WideComplex {
        WideComplex::new(self.0, self.1)
    }
}

/// Sums over the nodes `j ≠ i`, at `x = z_i + δ_i`.
struct Sums {
    /// `Σ W_j / (x - z_j)`.
    value: Total,
    /// `Σ W_j / (x - z_j)^2`.
    slope: Total,
    /// `Σ 1 / (x - z_j) - 1 / (x - x_j)`.
    repulsion: Total,
    /// The size of the terms of `value`.
    size: Total,
}

struct Equation<'a> {
    nodes: &'a Nodes,
    weights: &'a [WideComplex],
    offsets: Vec<WideComplex>,
    /// The same numbers for SIMD, in the unit of the nodes' cloud.
    cloud: Cloud,
}

impl AsRef<Cloud> for Equation<'_> {
    fn as_ref(&self) -> &Cloud {
        &self.cloud
    }
}

/// Cuts a number to a size whose squares and products stay finite.
fn clamped(value: WideComplex, scale: i64, max_exponent: i64) -> Complex64 {
    value.to_complex64_scaled((-scale).min(max_exponent - value.exponent()))
}

impl<'a> Equation<'a> {
    fn new(nodes: &'a Nodes, weights: &'a [WideComplex]) -> Equation<'a> {
        let cloud =
            nodes.cloud().clone().charged(|j| clamped(weights[j], nodes.scale(), 600), true);
        Equation { nodes, weights, offsets: vec![WideComplex::ZERO; weights.len()], cloud }
    }

    fn set_offset(&mut self, i: usize, offset: WideComplex) {
        self.offsets[i] = offset;
        if self.cloud.holds(i) {
            self.cloud.set_offset(i, clamped(offset, self.nodes.scale(), 200));
        }
    }

    fn add_term(&self, sums: &mut Sums, i: usize, j: usize) {
        let from_node = self.nodes.difference(i, j) + self.offsets[i];
        let (inverse, places) = (from_node.mantissa().inv(), from_node.exponent());
        let (weight, offset) = (self.weights[j], self.offsets[j]);
        let (term, exponent) = (weight.mantissa() * inverse, weight.exponent() - places);
        sums.value.add(term, exponent);
        sums.slope.add(term * inverse, exponent - places);
        sums.size.add(term.l1_norm().into(), exponent);
        if !offset.is_zero() {
            // With `t = δ_j / (x - z_j)`, the term is `t / (t - 1) / (x - z_j)`.
            let shift = (offset.exponent() - places).clamp(-200, 200);
            let t = offset.mantissa() * inverse;
            let push = t * (t * scale_by_power_of_two(1.0, shift) - 1.0).inv() * inverse;
            sums.repulsion.add(push, (offset.exponent() - places).min(200) - places);
        }
    }

    /// Aberth's step for point `i`, from its sums over the cloud if it is in that; `None` once the
    /// equation's value is lost in rounding.
    fn step(&self, i: usize, row: Option<SecularSums>) -> Option<WideComplex> {
        let (scale, zero) = (self.nodes.scale(), Complex64::ZERO);
        let held =
            row.unwrap_or(SecularSums { value: zero, slope: zero, repulsion: zero, size: 0.0 });
        let mut sums = Sums {
            value: Total::new(held.value.into()),
            slope: Total::new(WideComplex::new(held.slope, -scale)),
            repulsion: Total::new(WideComplex::new(held.repulsion, -scale)),
            size: Total::new(held.size.into()),
        };
        let add = |j: usize| self.add_term(&mut sums, i, j);
        if row.is_some() {
            self.nodes.outliers().iter().copied().for_each(add);
        } else {
            (0..self.weights.len()).filter(|&j| j != i).for_each(add);
        }
        let (offset, rest) = (self.offsets[i], WideComplex::ONE + sums.value.value());
        let value = offset * rest + self.weights[i];
        let size = Mag::ONE + sums.size.value().mag();
        let noise = (offset.mag() * size + self.weights[i].mag()).mul_pow2(-50);
        let step = value / (rest - offset * sums.slope.value() + value * sums.repulsion.value());
        (value.mag() > noise && value.is_finite() && step.is_finite()).then_some(step)
    }
}

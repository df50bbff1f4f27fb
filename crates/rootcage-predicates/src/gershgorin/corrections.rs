//! The products of node differences, and the Weierstrass corrections.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::Lanes;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, Mag, Monitor, Stop, WideComplex};

use super::{Nodes, PARALLEL_NODES};

/// For each node, `∏(z_i - z_j)` over the other nodes and the distance to the nearest.
pub struct Products {
    rows: Vec<(WideComplex, Mag)>,
}

impl Products {
    /// Computes them in quadratic time.
    pub fn new(nodes: &Nodes, monitor: &Monitor) -> Result<Products, Stop> {
        Products::on(Arch::new(), nodes, monitor)
    }

    pub(super) fn on(arch: Arch, nodes: &Nodes, monitor: &Monitor) -> Result<Products, Stop> {
        let count = nodes.points().len();
        let row = |i: usize| -> Result<(WideComplex, Mag), Stop> {
            monitor.check()?;
            let extend = |(product, nearest): (WideComplex, Mag), j: usize| -> (WideComplex, Mag) {
                let difference = nodes.difference(i, j);
                (product * difference, nearest.min(difference.mag_down()))
            };
            let (product, nearest) = if nodes.arrays().0[i].is_nan() {
                (0..count).filter(|&j| j != i).fold((WideComplex::ONE, Mag::INFINITY), extend)
            } else {
                nodes.outliers().iter().copied().fold(arch.dispatch(Row { nodes, i }), extend)
            };
            Ok((product, nearest.mul_down(Mag::from_f64(1.0 - 1e-14))))
        };
        let rows: Result<Vec<(WideComplex, Mag)>, Stop> = if count < PARALLEL_NODES {
            (0..count).map(row).collect()
        } else {
            (0..count).into_par_iter().map(row).collect()
        };
        Ok(Products { rows: rows? })
    }

    /// The product for node `i`. Each factor and each multiplication errs by under 2^-48 and 2^-50.
    pub fn product(&self, i: usize) -> WideComplex {
        self.rows[i].0
    }

    /// A lower bound on the distance from node `i` to every other.
    pub fn nearest(&self, i: usize) -> Mag {
        self.rows[i].1
    }
}

/// The product and least distance over the nodes in the arrays.
struct Row<'a> {
    nodes: &'a Nodes,
    i: usize,
}

impl WithSimd for Row<'_> {
    type Output = (WideComplex, Mag);

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> (WideComplex, Mag) {
        let (all_re, all_im, scale) = self.nodes.arrays();
        let (x, y) = (Lanes::splat(simd, all_re[self.i]), Lanes::splat(simd, all_im[self.i]));
        let (zero, one, far) =
            (Lanes::splat(simd, 0.0), Lanes::splat(simd, 1.0), Lanes::splat(simd, f64::INFINITY));
        let (large, small) = (
            Lanes::splat(simd, Mag::pow2(450).to_f64()),
            Lanes::splat(simd, Mag::pow2(-450).to_f64()),
        );
        let (mut re, mut im, mut least, mut rescales) = (one, zero, far, zero);
        // A difference has modulus in [2^-110, 2^112]. So four move a product by under 2^450, and one
        // rescaling keeps its 1-norm in [2^-450, 2^450]: nothing overflows, and underflow is negligible.
        for (block_re, block_im) in
            all_re.chunks(4 * S::F64_LANES).zip(all_im.chunks(4 * S::F64_LANES))
        {
            let (mut a, mut b) = (one, zero);
            for (u, v) in Lanes::over(simd, block_re).zip(Lanes::over(simd, block_im)) {
                let (dx, dy) = (x - u, y - v);
                // Positive for every node but this one, and NaN for the gaps.
                let square = dx.mul_add(dx, dy * dy);
                least = least.min(square.if_above(zero, square, far));
                let (dx, dy) = (square.if_above(zero, dx, one), square.if_above(zero, dy, zero));
                (a, b) = (b.mul_sub_from(dy, a * dx), a.mul_add(dy, b * dx));
            }
            (re, im) = (im.mul_sub_from(b, re * a), re.mul_add(b, im * a));
            let size = re.abs() + im.abs();
            let factor = size.if_above(large, small, size.if_above(small, one, large));
            rescales = rescales + size.if_above(large, one, size.if_above(small, zero, -one));
            (re, im) = (re * factor, im * factor);
        }
        let factors = (self.nodes.points().len() - self.nodes.outliers().len() - 1) as i64;
        let mut product =
            WideComplex::new(Complex64::ONE, scale * factors + 450 * rescales.sum() as i64);
        let mut square = f64::INFINITY;
        for lane in 0..S::F64_LANES {
            product = product * Complex64::new(re.lane(lane), im.lane(lane)).into();
            square = square.min(least.lane(lane));
        }
        (product, Mag::new(square.sqrt(), scale))
    }
}

/// The Weierstrass corrections, each with a bound on its error.
pub struct Corrections {
    values: Vec<WideComplex>,
    errors: Vec<Mag>,
    mags: Vec<Mag>,
}

impl Corrections {
    /// From the leading coefficient and the value at each node, of a polynomial whose degree is the
    /// number of nodes.
    pub fn new(leading: &ComplexBall, values: &[ComplexBall], products: &Products) -> Corrections {
        // The divisor is a product of under d + 1 terms, each within 2^-48 of the truth, in under
        // 2d + 8 multiplications. With the conversions and the division, t = (d + 8) 2^-47 bounds the
        // sum of the relative errors, and 2t their joint effect either way, as t is far below 1/2.
        let rounding = Mag::new(values.len() as f64 + 8.0, -46);
        // Dividing by lc + e rather than lc changes a quotient by at most |e| / |lc + e| of itself.
        let drift = leading.rad / leading.mag_down();
        let relative = rounding + drift + rounding * drift;
        let leading = WideComplex::from_dyadic(&leading.mid);
        let correction = |(i, value): (usize, &ComplexBall)| -> (WideComplex, Mag) {
            let divisor = leading * products.product(i);
            let quotient = WideComplex::from_dyadic(&value.mid) / divisor;
            let error =
                quotient.mag() * relative + value.rad / divisor.mag_down() * (Mag::ONE + relative);
            if quotient.is_finite() {
                (quotient, error)
            } else {
                (WideComplex::ZERO, Mag::INFINITY)
            }
        };
        let (values, errors): (Vec<WideComplex>, Vec<Mag>) =
            values.iter().enumerate().map(correction).unzip();
        let mags = values.iter().zip(&errors).map(|(value, &error)| value.mag() + error).collect();
        Corrections { values, errors, mags }
    }

    /// The corrections to double precision.
    pub fn values(&self) -> &[WideComplex] {
        &self.values
    }

    /// A bound on the error of correction `i`.
    pub fn error(&self, i: usize) -> Mag {
        self.errors[i]
    }

    /// An upper bound on the modulus of correction `i`.
    pub fn mag(&self, i: usize) -> Mag {
        self.mags[i]
    }
}

//! The products of node differences, and the Weierstrass corrections.

use pulp::Arch;
use rootcage_ball::{ComplexBall, Mag, Monitor, Stop, WideComplex};
use rootcage_poly::pairs::{Differences, differences};

use super::Nodes;

/// For each node, `∏(z_i - z_j)` over the other nodes and the distance to the nearest.
pub struct Products(Differences);

impl Products {
    /// Computes them, for many nodes in near-linear time.
    pub fn new(nodes: &Nodes, monitor: &Monitor) -> Result<Products, Stop> {
        Products::on(Arch::new(), nodes, monitor)
    }

    pub(super) fn on(arch: Arch, nodes: &Nodes, monitor: &Monitor) -> Result<Products, Stop> {
        differences(arch, nodes, monitor).map(Products)
    }

    /// The product for node `i`. Its relative error is about 2^-47 for each node, or up to 2^-40
    /// among very many; [`Corrections`] allow for it.
    pub fn product(&self, i: usize) -> WideComplex {
        self.0.rows[i].0
    }

    /// A lower bound on the distance from node `i` to every other.
    pub fn nearest(&self, i: usize) -> Mag {
        self.0.rows[i].1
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
        // Two conversions, a multiplication and the division add under 2^-47 to the product's errors.
        // If t bounds the sum of them all, 2t bounds their joint effect either way while t <= 1/4.
        let sum = products.0.error + Mag::pow2(-47);
        let rounding = if sum <= Mag::pow2(-2) { sum.mul_pow2(1) } else { Mag::INFINITY };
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

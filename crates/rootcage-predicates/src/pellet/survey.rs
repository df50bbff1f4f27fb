//! The size of the polynomial on a circle, from a few values. It proves no answer: it tells what
//! precision a test needs, and spares tests that are bound to fail.

use std::f64::consts::{LN_2, PI};

use num_complex::Complex64;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Stop};

/// The points on the rim of a wide disc.
pub(super) const FULL: usize = 16;
/// The bits to which the points lie on the rim.
const PLACES: i64 = 22;
/// The bits to which a value must be known.
const VALUE_BITS: i64 = 6;

/// Binary logarithms of moduli.
pub(super) struct Survey {
    /// At evenly spaced points.
    rim: Vec<f64>,
    /// An upper bound at the centre.
    centre: f64,
}

pub(super) fn is_resolved(value: &ComplexBall) -> bool {
    value.rad.mul_pow2(VALUE_BITS) < value.mid.mag_down()
}

impl Survey {
    /// Takes `points` values, a power of two, or half of them if they are `mirrored` in the real axis.
    /// `value` is told whether it should try to resolve a point. `None` if one on the rim is not.
    pub(super) fn take(
        centre: &ComplexDyadic,
        radius: &Dyadic,
        (points, mirrored): (usize, bool),
        mut value: impl FnMut(&ComplexDyadic, bool) -> Result<ComplexBall, Stop>,
    ) -> Result<Option<Survey>, Stop> {
        let mut rim: Vec<f64> = Vec::with_capacity(points);
        for k in 0..points {
            if mirrored && 2 * k >= points {
                rim.push(rim[points - 1 - k]);
                continue;
            }
            // Half a step keeps the points off the real axis, where exact roots are common.
            let turn = Complex64::from_polar(1.0, PI * (2 * k + 1) as f64 / points as f64);
            let turn = ComplexDyadic::from_complex64(turn).unwrap_or_default();
            let found = value(&(centre + &turn.round_to_unit(-PLACES).0.scale(radius)), true)?;
            if !is_resolved(&found) {
                return Ok(None);
            }
            rim.push(found.mid.mag().log2());
        }
        let centre =
            if points == FULL { value(centre, false)?.mag().log2() } else { f64::INFINITY };
        Ok(Some(Survey { rim, centre }))
    }

    /// Whether a root is within 4/3 radii. The mean of `log |p|` over `N` points exceeds its value at
    /// the centre by the sum of `log |1 + w^-N| / N` over the roots `w`, in radii. If none is that
    /// near, the sum is below `degree (3/4)^N / N`. The tenth allows for the errors of the values.
    pub(super) fn shows_root(&self, degree: usize) -> bool {
        let points = self.rim.len() as f64;
        let most = degree as f64 * (0.75f64.powf(points) / points + 1e-6) / LN_2;
        self.rim.iter().sum::<f64>() / points - self.centre > most + 0.1
    }

    pub(super) fn highest(&self) -> f64 {
        highest(&self.rim)
    }

    /// The logarithm of the error below which Pellet's test is likely to decide. A Graeffe step
    /// multiplies the values at opposite points, and loses the bits by which the largest product
    /// falls short of the largest square.
    pub(super) fn resolution(&self) -> f64 {
        let (mut values, mut lost) = (self.rim.clone(), 0.0);
        while values.len() > 1 {
            let (first, second) = values.split_at(values.len() / 2);
            let products: Vec<f64> = first.iter().zip(second).map(|(a, b)| a + b).collect();
            lost += 2.0 * highest(&values) - highest(&products);
            values = products;
        }
        self.highest() - lost
    }

    /// The logarithm of the least value on the rim.
    pub(super) fn lowest(&self) -> f64 {
        self.rim.iter().copied().fold(f64::INFINITY, f64::min)
    }
}

fn highest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

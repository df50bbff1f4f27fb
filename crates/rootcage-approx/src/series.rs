//! A root of a short series, in or near the unit disc.

use std::array::from_fn;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;

/// Newton's iteration runs from this many points at once, which costs little more than from one.
const STARTS: usize = 8;
/// Enough for a root of multiplicity four or so, which is approached slowly.
const STEPS: usize = 64;
/// A point beyond this modulus starts again.
const REACH: f64 = 1.5;
/// A value this far below the sum of the coefficients is lost in rounding.
const RESIDUAL: f64 = 4e-15;

/// A point of modulus at most 1.5 where the polynomial with these coefficients, constant first, is
/// zero as far as doubles tell.
pub fn root_near_unit_disc(coefficients: &[Complex64]) -> Option<Complex64> {
    let small = RESIDUAL * coefficients.iter().map(|c| c.l1_norm()).sum::<f64>();
    // A turn by the golden angle spreads the starts evenly, and off any axis of symmetry.
    let mut start = Complex64::new(0.75, 0.0);
    let mut fresh = move || -> Complex64 {
        start *= Complex64::new(-0.737_368_878, 0.675_490_294);
        start
    };
    let starts: [Complex64; STARTS] = from_fn(|_| fresh());
    let (mut x, mut y) = (starts.map(|w| w.re), starts.map(|w| w.im));
    vectorised(
        Arch::new(),
        #[inline(always)]
        || {
            for _ in 0..STEPS {
                let [mut re, mut im, mut slope_re, mut slope_im] = [[0.0; STARTS]; 4];
                for c in coefficients.iter().rev() {
                    for k in 0..STARTS {
                        (slope_re[k], slope_im[k]) = (
                            slope_re[k] * x[k] + (re[k] - slope_im[k] * y[k]),
                            slope_re[k] * y[k] + (im[k] + slope_im[k] * x[k]),
                        );
                        (re[k], im[k]) = (
                            re[k] * x[k] + (c.re - im[k] * y[k]),
                            re[k] * y[k] + (c.im + im[k] * x[k]),
                        );
                    }
                }
                for k in 0..STARTS {
                    let (point, value) = (Complex64::new(x[k], y[k]), Complex64::new(re[k], im[k]));
                    let step = value / Complex64::new(slope_re[k], slope_im[k]);
                    if value.l1_norm() <= small {
                        return Some(point);
                    } else if step.l1_norm() < 1e-9 {
                        return Some(point - step);
                    }
                    let next = point - step;
                    let next = if next.norm_sqr() <= REACH * REACH { next } else { fresh() };
                    (x[k], y[k]) = (next.re, next.im);
                }
            }
            None
        },
    )
}

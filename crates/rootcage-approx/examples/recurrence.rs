//! The roots of `p[0] = 1, p[k] = x p[k-1]^2 + 1` from the recurrence alone, with no proof.
//!
//! The argument is the number of steps `n`, and the degree is `2^n - 1`.

use std::time::Instant;

use num_complex::Complex64;
use rootcage_approx::{aberth_on_ratios, spread_on_ratios};
use rootcage_ball::{ComplexDyadic, Monitor, Stop, WideComplex};
use rootcage_predicates::gershgorin::{Nodes, Products};

/// `p'/p`. Once `p` is huge the 1 no longer counts, and the ratio has a recurrence of its own.
fn ratio(x: Complex64, steps: i32) -> Complex64 {
    let (mut value, mut slope) = (Complex64::ONE, Complex64::ZERO);
    for done in 0..steps {
        if value.l1_norm() > 1e20 {
            return (slope / value + x.inv()) * 2f64.powi(steps - done) - x.inv();
        }
        (value, slope) = (x * value * value + 1.0, value * (value + 2.0 * x * slope));
    }
    slope / value
}

fn main() -> Result<(), Stop> {
    let steps: i32 = std::env::args().nth(1).and_then(|text| text.parse().ok()).unwrap_or(12);
    let (degree, monitor, start) = ((1 << steps) - 1, Monitor::default(), Instant::now());
    let mut points: Vec<Complex64> =
        (0..degree).map(|k| Complex64::from_polar(2.5, f64::from(k))).collect();
    let mut ratios = |batch: &[Complex64]| Ok(batch.iter().map(|&x| ratio(x, steps)).collect());
    spread_on_ratios(&mut points, &mut ratios, &monitor)?;
    println!("spread after {:.3?}", start.elapsed());
    aberth_on_ratios(&mut points, &mut ratios, &monitor)?;
    println!("converged after {:.3?}", start.elapsed());
    // The tiny imaginary part of a real root would make its node long, and so slow.
    let short = |&z: &Complex64| -> Option<ComplexDyadic> {
        Some(
            ComplexDyadic::from_complex64(z)?.round_to_unit(WideComplex::from(z).exponent() - 46).0,
        )
    };
    let nodes = Nodes::new(points.iter().filter_map(short).collect());
    let products = Products::new(&nodes, &monitor)?;
    println!("products after {:.3?}", start.elapsed());
    let is_root = |&(i, &x): &(usize, &Complex64)| -> bool {
        let step = ratio(x, steps).inv().norm();
        step.is_nan() || step < 1e-3 * products.nearest(i).to_f64()
    };
    println!("{} distinct roots of {degree}", points.iter().enumerate().filter(is_root).count());
    Ok(())
}

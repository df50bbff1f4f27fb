//! The nodes and weights of Gauss-Legendre quadrature, from an evaluator of one's own.

use rootcage::{ComplexBall, Error, Polynomial};

const POINTS: i64 = 15;

/// `P_n` and its slope, by `k P_k = (2k - 1) z P_(k-1) - (k - 1) P_(k-2)` and `P'_k = k P_(k-1) + z P'_(k-1)`.
fn legendre(z: &ComplexBall, bits: u64) -> (ComplexBall, ComplexBall) {
    let (mut before, mut value, mut slope) =
        (ComplexBall::ZERO, ComplexBall::ONE, ComplexBall::ZERO);
    for k in 1..=POINTS {
        slope = value.mul(&k.into(), bits).add(&z.mul(&slope, bits), bits);
        let first = z.mul(&value, bits).mul(&(2 * k - 1).into(), bits);
        let next = first.sub(&before.mul(&(k - 1).into(), bits), bits).div(&k.into(), bits);
        before = std::mem::replace(&mut value, next);
    }
    (value, slope)
}

fn main() -> Result<(), Error> {
    let nodes = Polynomial::from_evaluator(POINTS as usize, true, legendre)?.roots()?;
    for node in nodes.balls() {
        let x = node.centre.re.to_f64();
        let slope = legendre(&node.centre.clone().into(), 128).1.mid.re.to_f64();
        println!("{x:19.16}  {:.16}", 2.0 / ((1.0 - x * x) * slope * slope));
    }
    Ok(())
}

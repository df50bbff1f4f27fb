//! A ball shows when cancellation has eaten the digits, and more precision brings them back.

use rootcage_ball::RealBall;

fn main() {
    let large = RealBall::from(1).mul_pow2(80);
    for precision in [53, 106, 212] {
        let third = RealBall::from(1).div(&RealBall::from(3), precision);
        let again = large.add(&third, precision).sub(&large, precision);
        println!("{precision} bits: {} ± {:.1e}", again.mid.to_f64(), again.rad.to_f64());
    }
}

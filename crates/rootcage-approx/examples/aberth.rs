//! Fast approximations of the roots of x^5 - x - 1, with no proof.

use rootcage_approx::aberth;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::ExactPoly;

fn main() -> Result<(), Stop> {
    let poly = ExactPoly::from_integers([-1, -1, 0, 0, 0, 1]);
    for root in aberth(&poly.to_balls(53), &Monitor::default())? {
        println!("{:.12}", root.to_complex64_scaled(0));
    }
    Ok(())
}

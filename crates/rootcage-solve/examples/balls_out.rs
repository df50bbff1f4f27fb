//! All roots of an exact polynomial as balls, and the methods that found them.

use rootcage_ball::Monitor;
use rootcage_poly::ExactPoly;
use rootcage_solve::Accuracy;
use rootcage_solve::complex::{Request, solve};

fn main() {
    let (poly, monitor) = (ExactPoly::from_integers([-1, -1, 0, 0, 0, 1]), Monitor::default());
    for root in solve(&poly, &Request::new(Accuracy::Digits(50)), &monitor).found {
        println!("{:.6} ± 2^{:.0}", root.centre.to_complex64_scaled(0), root.radius.log2());
    }
    println!("by {}", monitor.methods().join(", "));
}

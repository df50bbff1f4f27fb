//! The multiplicities of a polynomial's roots and a bound on their size, without finding any.

use rootcage_ball::{Monitor, Stop};
use rootcage_poly::algebra::square_free;
use rootcage_poly::{ExactPoly, root_bound};

fn main() -> Result<(), Stop> {
    let monitor = Monitor::default();
    let poly = ExactPoly::from_integers([-2, 0, 1]).pow(3).mul(&ExactPoly::from_integers([-7, 1]));
    for (factor, multiplicity) in square_free(&poly, &monitor)? {
        println!("multiplicity {multiplicity}: the roots of {:?}, constant first", factor.re());
    }
    println!("every root is below 2^{} in modulus", root_bound(&poly, &monitor)?);
    Ok(())
}

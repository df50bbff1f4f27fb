//! The yield of a ten-year bond with a coupon of 5, bought at 92.50, and a proof that it is unique.

use rootcage::{Error, Polynomial, RealOptions, ToDouble};

fn main() -> Result<(), Error> {
    // The cash flows are worth nothing in total at the growth factor 1 + yield.
    let mut flows = vec!["-92.50"];
    flows.extend(["5"; 9]);
    flows.push("105");
    let factors = Polynomial::from_descending(&flows)?
        .real_roots_with(&RealOptions::default().at_least(0))?;
    println!("{factors}");
    for factor in &factors.roots {
        println!("yield: {:.10}%", 100.0 * (factor.to_double().0 - 1.0));
    }
    Ok(())
}

//! The few roots near a point, without solving for the other hundreds.

use rootcage::{Control, Error, Polynomial, Rational, RootsOptions};

fn main() -> Result<(), Error> {
    let polynomial: Polynomial = "x^300 - x - 1".parse()?;
    let near_i = RootsOptions::default().digits(5).in_box(0, 1, Rational::from_signeds(1, 20));
    let roots = polynomial.roots_with(&near_i)?;
    println!("{roots}");
    println!("{}", roots.refine(40, &Control::default())?);
    Ok(())
}

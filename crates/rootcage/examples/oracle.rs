//! Coefficients that are known to any precision, but never exactly.

use rootcage::{ComplexBall, Error, FnOracle, Polynomial};

fn main() -> Result<(), Error> {
    // An expression with constants is an oracle.
    println!("{}", "(x - sqrt 2)^3 (x - pi)".parse::<Polynomial>()?.roots()?);

    // So is a closure. This one gives the Taylor polynomial of exp.
    let degree = 6;
    let taylor = FnOracle::new(degree, move |precision| {
        let mut terms = vec![ComplexBall::ONE];
        for k in 1..=degree {
            terms.push(terms[k - 1].div(&ComplexBall::from(k as i64), precision));
        }
        terms
    });
    println!("{}", Polynomial::from_oracle(taylor.real())?.roots()?);
    Ok(())
}

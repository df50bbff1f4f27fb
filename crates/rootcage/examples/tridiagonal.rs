//! The eigenvalues of a tridiagonal matrix, from the recurrence of its leading minors.

use rootcage::{Error, Polynomial};

fn main() -> Result<(), Error> {
    // Wilkinson's matrix of order 101, whose largest eigenvalues come in very close pairs.
    let diagonal = (-50i64..=50).map(i64::abs);
    let (above, below): (i64, i64) = (1, 1);
    let steps: Vec<[i64; 3]> = diagonal.map(|entry| [1, -entry, -above * below]).collect();
    let eigenvalues = Polynomial::from_recurrence(&steps)?.real_roots()?;
    println!("{} real eigenvalues. The largest two:", eigenvalues.len());
    eigenvalues.iter().rev().take(2).for_each(|eigenvalue| println!("{eigenvalue}"));
    Ok(())
}

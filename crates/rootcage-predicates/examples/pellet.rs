//! Counts the roots in discs about 0 by Pellet's test.

use rootcage_ball::{ComplexDyadic, Dyadic, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_predicates::pellet::{Near, Pellet};

fn main() -> Result<(), Stop> {
    // The roots are 1, 10 and 100.
    let (poly, monitor) = (ExactPoly::from_integers([-1000, 1110, -111, 1]), Monitor::default());
    let pellet = Pellet::new(&poly, &monitor);
    for radius in [1, 4, 32, 256] {
        match pellet.count(&mut Near::default(), &ComplexDyadic::ZERO, &Dyadic::from(radius))? {
            Some(count) => println!("radius {radius}: exactly {count}"),
            None => println!("radius {radius}: a root is too near the rim to tell"),
        }
    }
    Ok(())
}

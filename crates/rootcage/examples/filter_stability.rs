//! Is a digital filter stable? Its poles must all lie strictly inside the unit circle.

use rootcage::{Control, Error, Polynomial, Region};

fn main() -> Result<(), Error> {
    // A low-pass filter's denominator, then the same with coefficients cut to two decimals.
    for denominator in [
        ["1", "-3.671729", "5.067998", "-3.115967", "0.719910"],
        ["1", "-3.67", "5.06", "-3.11", "0.72"],
    ] {
        let poles = Polynomial::from_descending(&denominator)?
            .count(&Region::unit_disc(), &Control::default())?;
        let verdict = if poles.inside == poles.status.degree { "stable" } else { "not stable" };
        println!(
            "{verdict}: {} poles inside, {} on the circle, {} outside",
            poles.inside, poles.boundary, poles.outside
        );
    }
    Ok(())
}

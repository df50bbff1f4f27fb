//! Powers of two with a binary fraction as exponent, which undo root squaring.

use malachite::base::num::arithmetic::traits::{FloorSqrt, PowerOf2};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::SaturatingFrom;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use malachite::{Integer, Natural};
use rootcage_ball::{Dyadic, Monitor, Stop};

/// For each `[m, n]`, a number at most `2^(m / 2^steps)` and a number above `2^(n / 2^steps)`.
/// Neither is off by more than a factor of `2^(1 / 2^steps)`.
///
/// Both are lower bounds, the second for `n + 1`, and are products of the `2^(2^-k)`. Each factor
/// loses under 3 units of `2^-working` in relative terms, so all lose under `3/16 * 2^-steps`. The
/// last cut loses under `1/4 * 2^-steps`, and `1 - 2^-x >= x/2`.
pub(super) fn fractional_powers(
    ranges: impl Iterator<Item = [Integer; 2]>,
    steps: u64,
    monitor: &Monitor,
) -> Result<Vec<[Dyadic; 2]>, Stop> {
    let working = steps + steps.significant_bits() + 4;
    let start = |numerator: Integer| (numerator, Natural::power_of_2(working));
    let mut products: Vec<_> = ranges.map(|[m, n]| [m, n + Integer::ONE].map(start)).collect();
    let mut root = Natural::power_of_2(working + 1);
    for bit in (0..steps).rev() {
        monitor.check()?;
        // Above 1 a square root at least halves the error, and the floor adds under a unit, so this
        // stays too small by under two.
        root = (root << working).floor_sqrt();
        for (_, power) in products.iter_mut().flatten().filter(|(n, _)| n.get_bit(bit)) {
            *power = (&*power * &root) >> working;
        }
    }
    let finish = |(numerator, power): (Integer, Natural)| {
        let whole = i64::saturating_from(&(numerator >> steps));
        Dyadic::new((power >> (working - steps - 2)).into(), whole - steps as i64 - 2)
    };
    Ok(products.into_iter().map(|pair| pair.map(finish)).collect())
}

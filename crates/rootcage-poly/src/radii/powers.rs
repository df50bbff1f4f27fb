//! Powers of two with a binary fraction as exponent, which undo root squaring.

use malachite::base::num::arithmetic::traits::{FloorSqrt, ModPowerOf2, PowerOf2};
use malachite::base::num::conversion::traits::SaturatingFrom;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use malachite::{Integer, Natural};
use rootcage_ball::{Dyadic, Monitor, Stop};

/// Bounds on `2^(n / 2^steps)`.
pub(super) struct FractionalPowers {
    /// Bits after the point in `roots`.
    working: u64,
    /// `2^(2^-k)` for `k` from 1 to `steps`, too small by less than two units.
    roots: Vec<Natural>,
}

impl FractionalPowers {
    pub(super) fn new(steps: u64, monitor: &Monitor) -> Result<FractionalPowers, Stop> {
        let working = steps + steps.significant_bits() + 4;
        let mut root = Natural::power_of_2(working + 1);
        let mut roots = Vec::new();
        for _ in 0..steps {
            monitor.check()?;
            // Above 1 a square root at least halves the error, and the floor adds under a unit.
            root = (root << working).floor_sqrt();
            roots.push(root.clone());
        }
        Ok(FractionalPowers { working, roots })
    }

    /// A number above `2^((numerator - 1) / 2^steps)` and at most `2^(numerator / 2^steps)`.
    ///
    /// Each factor loses under 3 units of `2^-working` in relative terms, so all lose under
    /// `3/16 * 2^-steps`. The last cut loses under `1/4 * 2^-steps`, and `1 - 2^-x >= x/2`.
    pub(super) fn below(&self, numerator: Integer) -> Dyadic {
        let steps = self.roots.len() as u64;
        let fraction = (&numerator).mod_power_of_2(steps);
        let mut power = Natural::power_of_2(self.working);
        for (root, bit) in self.roots.iter().zip((0..steps).rev()) {
            if fraction.get_bit(bit) {
                power = (power * root) >> self.working;
            }
        }
        let whole = i64::saturating_from(&(numerator >> steps));
        Dyadic::new((power >> (self.working - steps - 2)).into(), whole - steps as i64 - 2)
    }

    /// A number above `2^(numerator / 2^steps)` and at most `2^((numerator + 1) / 2^steps)`.
    pub(super) fn above(&self, numerator: Integer) -> Dyadic {
        self.below(numerator + Integer::from(1))
    }
}

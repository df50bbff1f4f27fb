//! The work that one input may cause, in steps of about a nanosecond.
//!
//! The costs are fitted to timings of malachite. They depend on sizes alone, so an input is accepted
//! or refused alike on every machine.

use malachite::Natural;
use malachite::base::num::logic::traits::SignificantBits;

use crate::limits::{Limit, WORK_PER_BYTE};

/// The cost of each coefficient of a dense polynomial, zeros too.
pub(crate) const SLOT_COST: f64 = 150.0;
/// The cost of each bit of a long product.
pub(crate) const BIT_COST: f64 = 3.5;
/// An operation this short is paid for by the bytes that spell it.
const FREE_STEPS: f64 = 16_384.0;

pub(crate) struct Budget {
    steps: f64,
    inexact_operations: f64,
    atoms: u32,
}

impl Budget {
    /// The budget of an input of this length.
    pub fn new(bytes: usize) -> Budget {
        Budget { steps: -(bytes as f64 * WORK_PER_BYTE as f64), inexact_operations: 0.0, atoms: 0 }
    }

    /// Pays for an operation before it is done.
    pub fn spend(&mut self, steps: f64) -> Result<(), Limit> {
        self.steps += (steps - FREE_STEPS).max(0.0);
        Limit::Work.check(self.steps)
    }

    /// Counts a number or a name of an expression, whose tree is in memory all at once.
    pub fn count_atom(&mut self) -> Result<(), Limit> {
        const MOST_ATOMS: u32 = 1 << 24;
        self.atoms += 1;
        if self.atoms > MOST_ATOMS { Err(Limit::Work) } else { Ok(()) }
    }

    pub fn count_inexact_operation(&mut self) -> Result<(), Limit> {
        self.inexact_operations += 1.0;
        Limit::InexactOperations.check(self.inexact_operations)
    }
}

/// The cost of a product of numbers of these many bits.
pub(crate) fn product_cost(a: f64, b: f64) -> f64 {
    (a + b) * ((a.min(b) + 64.0) / 1500.0).min(BIT_COST)
}

/// The cost of a gcd of numbers of these many bits: a division, and then the shorter one's share.
pub(crate) fn gcd_cost(a: f64, b: f64) -> f64 {
    let shorter = a.min(b);
    3.0 * product_cost(a, b) + if shorter > 64.0 { shorter.powf(1.35) } else { 0.0 }
}

/// The bits that a gcd has to work on, once [`rootcage_poly::twos`] has taken out the rest.
pub(crate) fn odd_bits(number: &Natural) -> f64 {
    (number.significant_bits() - number.trailing_zeros().unwrap_or(0)) as f64
}

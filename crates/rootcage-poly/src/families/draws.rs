//! Seeded random numbers.

use malachite::Integer;
use malachite::base::num::basic::traits::One;

/// The SplitMix64 generator, whose output depends on nothing but the seed.
#[derive(Clone, Debug)]
pub struct Draws(u64);

impl Draws {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Draws {
        Draws(seed)
    }

    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    /// A uniform integer from `-2^exponent` to `2^exponent`.
    pub fn integer(&mut self, exponent: u64) -> Integer {
        let bound = Integer::ONE << exponent;
        loop {
            let words: Vec<u64> = (0..(exponent + 2).div_ceil(64)).map(|_| self.word()).collect();
            let value = Integer::from_twos_complement_limbs_asc(&words)
                >> (64 * words.len() as u64 - exponent - 2);
            if value.unsigned_abs_ref() <= bound.unsigned_abs_ref() {
                return value;
            }
        }
    }
}

//! Runs of decimal digits.

use std::sync::OnceLock;

use malachite::Natural;

use crate::number::power_of_five;

const WORD_DIGITS: usize = 19;
/// Up to this length, the quadratic loop beats splitting and a fast product.
const BLOCK_DIGITS: usize = 32 * WORD_DIGITS;

/// The run of digits that starts `text`, and the rest.
pub(super) fn split_digits(text: &str) -> (&str, &str) {
    let bytes = text.as_bytes();
    // Whole blocks are tested without branches, which vectorises.
    let all_digits = |block: &&[u8; 32]| block.iter().fold(true, |all, b| all & b.is_ascii_digit());
    let start = 32 * bytes.as_chunks().0.iter().take_while(all_digits).count();
    text.split_at(start + bytes[start..].iter().take_while(|b| b.is_ascii_digit()).count())
}

/// The value of ASCII digits.
pub(super) fn natural(digits: &[u8]) -> Natural {
    /// `5^(BLOCK_DIGITS * 2^level)`, which the many long numbers of one file all need.
    static FIVES: [OnceLock<Natural>; usize::BITS as usize] = [const { OnceLock::new() }; _];
    if digits.len() <= WORD_DIGITS {
        return word(digits).into();
    }
    if digits.len() <= 2 * BLOCK_DIGITS {
        return block(digits);
    }
    // The low part takes from a third to two thirds of the digits.
    let level = (2 * digits.len() / (3 * BLOCK_DIGITS)).ilog2() as usize;
    let places = BLOCK_DIGITS << level;
    let (high, low) = digits.split_at(digits.len() - places);
    let fives = FIVES[level].get_or_init(|| power_of_five(places as u64));
    ((natural(high) * fives) << places) + natural(low)
}

fn block(digits: &[u8]) -> Natural {
    const WORD_BASE: u128 = 10u128.pow(WORD_DIGITS as u32);
    let (head, chunks) = digits.as_rchunks::<WORD_DIGITS>();
    let mut limbs = Vec::with_capacity(chunks.len() + 1);
    limbs.push(word(head));
    for chunk in chunks {
        let mut carry = word(chunk);
        for limb in &mut limbs {
            let product = u128::from(*limb) * WORD_BASE + u128::from(carry);
            (*limb, carry) = (product as u64, (product >> 64) as u64);
        }
        limbs.push(carry);
    }
    Natural::from_owned_limbs_asc(limbs)
}

/// The value of at most [`WORD_DIGITS`] digits.
#[inline]
fn word(digits: &[u8]) -> u64 {
    let (head, eights) = digits.as_rchunks::<8>();
    let head = head.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'));
    eights.iter().fold(head, |sum, &eight| 100_000_000 * sum + eight_digits(eight))
}

/// Neighbouring lanes merge: digits to pairs, pairs to fours, fours to the eight.
#[inline]
pub(super) fn eight_digits(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) & 0x0f0f_0f0f_0f0f_0f0f;
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff) * 10_000 + (fours >> 32)
}

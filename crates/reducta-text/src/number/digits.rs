//! From digits to a natural number, by divide and conquer over powers that all entries share.
//!
//! Cost: O(M(n) log n) for n digits, where M(n) is the cost of one product.

use std::borrow::Cow;
use std::sync::OnceLock;

use malachite::base::num::arithmetic::traits::{Pow, Square};
use malachite::base::num::conversion::traits::PowerOf2Digits;
use reducta_arith::Natural;

/// The decimal digits that always fit a `u64`.
pub(super) const WORD_DIGITS: usize = 19;
/// Up to this many digits, the quadratic method wins.
pub(super) const LEAF_DIGITS: usize = 32 * WORD_DIGITS;
/// From this many digits on, the two halves of one number go to different threads.
const PARALLEL_DIGITS: usize = 200_000;

/// The length of the run of decimal digits at the start.
#[inline]
pub(super) fn count_digits(bytes: &[u8]) -> usize {
    let mut count = 0;
    for chunk in bytes.as_chunks().0 {
        // Digits become 0 to 9. A carry out of a byte can only disturb those after a non-digit.
        let values = u64::from_le_bytes(*chunk) ^ 0x3030_3030_3030_3030;
        let others = (values.wrapping_add(0x7676_7676_7676_7676) | values) & 0x8080_8080_8080_8080;
        if others != 0 {
            return count + others.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count + bytes[count..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The value of at most [`WORD_DIGITS`] digits.
#[inline]
pub(super) fn word(digits: &[u8]) -> u64 {
    let (chunks, rest) = digits.as_chunks();
    let head = chunks.iter().fold(0, |value, chunk| {
        let ones = u64::from_le_bytes(*chunk) & 0x0F0F_0F0F_0F0F_0F0F;
        let twos = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
        value * 100_000_000 + (fours & 0xFFFF) * 10_000 + (fours >> 32)
    });
    rest.iter().fold(head, |value, digit| value * 10 + u64::from(digit - b'0'))
}

/// The value of at most twice [`WORD_DIGITS`] digits.
#[inline]
pub(super) fn double_word(digits: &[u8]) -> u128 {
    let (high, low) = digits.split_at(digits.len().saturating_sub(WORD_DIGITS));
    u128::from(word(high)) * 10u128.pow(WORD_DIGITS as u32) + u128::from(word(low))
}

/// The value of the hexadecimal digits in `text`.
pub(super) fn hexadecimal(text: &[u8]) -> Natural {
    let nibbles = text.iter().rev().filter_map(|&byte| char::from(byte).to_digit(16));
    Natural::from_power_of_2_digits_asc(4, nibbles).expect("a hexadecimal digit has four bits")
}

/// Converts decimal digits, keeping the powers 5^(`LEAF_DIGITS`·2^k) from one number to the next.
#[derive(Default)]
pub(super) struct DecimalConverter {
    powers_of_five: [OnceLock<Natural>; 32],
}

impl DecimalConverter {
    /// The value of the decimal digits in `text`. Other bytes are passed over.
    pub fn convert(&self, text: &[u8]) -> Natural {
        let digits: Cow<[u8]> = if count_digits(text) == text.len() {
            text.into()
        } else {
            text.iter().copied().filter(u8::is_ascii_digit).collect()
        };
        self.split(&digits)
    }

    fn split(&self, digits: &[u8]) -> Natural {
        if digits.len() <= LEAF_DIGITS {
            return leaf(digits);
        }
        let level = ((digits.len() - 1) / LEAF_DIGITS).ilog2() as usize;
        let low_length = LEAF_DIGITS << level;
        let (high, low) = digits.split_at(digits.len() - low_length);
        // 10^k = 5^k·2^k, and the shift is nearly free.
        let high = || (self.split(high) * self.power_of_five(level)) << low_length;
        let low = || self.split(low);
        let (high, low) =
            if digits.len() < PARALLEL_DIGITS { (high(), low()) } else { rayon::join(high, low) };
        high + low
    }

    fn power_of_five(&self, level: usize) -> &Natural {
        self.powers_of_five[level].get_or_init(|| match level {
            0 => Natural::from(5u8).pow(LEAF_DIGITS as u64),
            _ => self.power_of_five(level - 1).square(),
        })
    }
}

/// The value of at most [`LEAF_DIGITS`] digits.
pub(super) fn leaf(digits: &[u8]) -> Natural {
    if digits.len() <= 2 * WORD_DIGITS {
        return double_word(digits).into();
    }
    let mut limbs: Vec<u64> = Vec::with_capacity(digits.len().div_ceil(WORD_DIGITS));
    for chunk in digits.rchunks(WORD_DIGITS).rev() {
        let mut carry = word(chunk);
        for limb in &mut limbs {
            let wide = u128::from(*limb) * 10u128.pow(WORD_DIGITS as u32) + u128::from(carry);
            (*limb, carry) = (wide as u64, (wide >> 64) as u64);
        }
        limbs.extend(Some(carry).filter(|&carry| carry != 0));
    }
    Natural::from_owned_limbs_asc(limbs)
}

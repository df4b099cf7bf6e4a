//! Arithmetic on lists of words, lowest first, that allocates nothing.

use crate::Natural;

/// The `width` ≤ 63 bits from bit `start` on.
#[inline(always)]
pub fn bit_field(words: &[u64], start: usize, width: usize) -> u64 {
    let word = |at: usize| words.get(at).copied().unwrap_or(0);
    ((word(start / 64) >> (start % 64)) | (word(start / 64 + 1) << 1 << (63 - start % 64)))
        & ((1 << width) - 1)
}

/// sum += factor·words, where the sum has room.
#[inline(always)]
pub fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry = 0;
    for (target, &word) in low.iter_mut().zip(words) {
        let wide = u128::from(word) * u128::from(factor) + u128::from(*target) + u128::from(carry);
        (*target, carry) = (wide as u64, (wide >> 64) as u64);
    }
    for target in high {
        let overflowed;
        (*target, overflowed) = target.overflowing_add(carry);
        if !overflowed {
            break;
        }
        carry = 1;
    }
}

/// An odd modulus p, for reductions from the low end (Montgomery 1985).
#[derive(Clone, Debug)]
pub struct Montgomery {
    words: Vec<u64>,
    /// −1/p modulo 2^64.
    inverse: u64,
}

impl Montgomery {
    pub fn new(p: &Natural) -> Self {
        let words = p.to_limbs_asc();
        let inverse = (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(words[0]))));
        Self { words, inverse: inverse.wrapping_neg() }
    }

    /// The words of p.
    pub fn width(&self) -> usize {
        self.words.len()
    }

    /// Adds the multiple of p that makes the lowest word zero.
    #[inline(always)]
    pub fn clear_word(&self, sum: &mut [u64]) {
        add_multiple(sum, &self.words, sum[0].wrapping_mul(self.inverse));
    }

    /// Subtracts p from a number of one word more, unless it is below p.
    #[inline(always)]
    pub fn correct(&self, x: &mut [u64]) {
        let (low, top) = x.split_at_mut(self.width());
        if top[0] != 0 || low.iter().rev().ge(self.words.iter().rev()) {
            let mut borrow = 0;
            for (target, &word) in low.iter_mut().zip(&self.words) {
                let wide = i128::from(*target) - i128::from(word) + borrow;
                (*target, borrow) = (wide as u64, wide >> 64);
            }
            top[0] = top[0].wrapping_add(borrow as u64);
        }
    }

    /// target += a·b/2^(64·width) modulo p, for residues, with a scratch of 2·width + 1 words.
    pub fn add_product(&self, target: &mut Natural, a: &Natural, b: &Natural, scratch: &mut [u64]) {
        let (width, mut words) = (self.width(), std::mem::take(target).into_limbs_asc());
        scratch.fill(0);
        scratch[width..][..words.len()].copy_from_slice(&words);
        for (i, &word) in a.as_limbs_asc().iter().enumerate() {
            add_multiple(&mut scratch[i..], b.as_limbs_asc(), word);
        }
        (0..width).for_each(|i| self.clear_word(&mut scratch[i..]));
        self.correct(&mut scratch[width..]);
        self.correct(&mut scratch[width..]);
        words.clear();
        words.extend_from_slice(&scratch[width..2 * width]);
        *target = Natural::from_owned_limbs_asc(words);
    }
}

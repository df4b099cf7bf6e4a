//! Arithmetic on lists of words, lowest first, that allocates nothing.

use crate::Natural;

/// The 64 bits from bit `start` on. Bits outside `words`, on either side, are zero.
#[inline(always)]
pub fn word_at(words: &[u64], start: i64) -> u64 {
    let word = |at: i64| words.get(at as usize).copied().unwrap_or(0);
    (word(start >> 6) >> (start & 63)) | (word((start >> 6) + 1) << 1 << (63 - (start & 63)))
}

/// The `width` ≤ 63 bits from bit `start` on.
#[inline(always)]
pub fn bit_field(words: &[u64], start: usize, width: usize) -> u64 {
    word_at(words, start as i64) & ((1 << width) - 1)
}

/// target += factor·source, over the length of `source`. Returns the carry.
#[inline(always)]
pub fn add_multiple(target: &mut [u64], source: &[u64], factor: u64) -> u64 {
    debug_assert!(source.len() <= target.len());
    target.iter_mut().zip(source).fold(0, |carry, (t, &s)| {
        let wide =
            (u128::from(s) * u128::from(factor)).wrapping_add(u128::from(*t)).wrapping_add(carry.into());
        *t = wide as u64;
        (wide >> 64) as u64
    })
}

/// target −= factor·source, over the length of `source`. Returns the borrow.
#[inline(always)]
pub fn sub_multiple(target: &mut [u64], source: &[u64], factor: u64) -> u64 {
    debug_assert!(source.len() <= target.len());
    target.iter_mut().zip(source).fold(0, |borrow, (t, &s)| {
        let wide = (u128::from(s) * u128::from(factor)).wrapping_add(borrow.into());
        let wrapped;
        (*t, wrapped) = t.overflowing_sub(wide as u64);
        ((wide >> 64) as u64).wrapping_add(wrapped.into())
    })
}

/// sum += factor·words, with the carry, for which the sum has room.
#[inline(always)]
pub fn accumulate(sum: &mut [u64], words: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry = add_multiple(low, words, factor);
    for target in high {
        let overflowed;
        (*target, overflowed) = target.overflowing_add(carry);
        if !overflowed {
            return;
        }
        carry = 1;
    }
    debug_assert_eq!(carry, 0, "the sum has room");
}

/// An odd modulus p, for reductions from the low end (Montgomery 1985).
#[derive(Clone, Debug)]
pub struct Montgomery {
    words: Vec<u64>,
    /// −1/p modulo 2^64.
    inverse: u64,
}

impl Montgomery {
    /// Prepares p.
    pub fn new(p: &Natural) -> Self {
        let words = p.to_limbs_asc();
        debug_assert!(words[0] % 2 == 1, "the modulus is odd");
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
        accumulate(sum, &self.words, sum[0].wrapping_mul(self.inverse));
    }

    /// Subtracts p from a number of one word more, unless it is below p.
    #[inline(always)]
    pub fn correct(&self, x: &mut [u64]) {
        let (low, top) = x.split_at_mut(self.width());
        if top[0] != 0 || low.iter().rev().ge(self.words.iter().rev()) {
            top[0] = top[0].wrapping_sub(sub_multiple(low, &self.words, 1));
        }
    }

    /// target += a·b/2^(64·width) modulo p, for residues, with a scratch of 2·width + 1 words.
    pub fn add_product(&self, target: &mut Natural, a: &Natural, b: &Natural, scratch: &mut [u64]) {
        let (width, mut words) = (self.width(), std::mem::take(target).into_limbs_asc());
        scratch.fill(0);
        scratch[width..][..words.len()].copy_from_slice(&words);
        for (i, &word) in a.as_limbs_asc().iter().enumerate() {
            accumulate(&mut scratch[i..], b.as_limbs_asc(), word);
        }
        (0..width).for_each(|i| self.clear_word(&mut scratch[i..]));
        self.correct(&mut scratch[width..]);
        self.correct(&mut scratch[width..]);
        words.clear();
        words.extend_from_slice(&scratch[width..2 * width]);
        *target = Natural::from_owned_limbs_asc(words);
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::ModPowerOf2;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn the_kernels_agree_with_naturals() {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut word = || [0, 1, u64::MAX, rng.random()][rng.random_range(0..4)];
        let value = Natural::from_limbs_asc;
        for len in (0..6).cycle().take(600) {
            let [a, b] = [(); 2].map(|()| (0..len).map(|_| word()).collect::<Vec<u64>>());
            let (factor, top) = (word(), |word: u64| Natural::from(word) << (64 * len));
            let multiple = value(&b) * Natural::from(factor);

            let (mut sum, mut difference, mut long) =
                (a.clone(), a.clone(), [&a[..], &[u64::MAX, 0]].concat());
            let carry = add_multiple(&mut sum, &b, factor);
            assert_eq!(value(&sum) + top(carry), value(&a) + &multiple);
            let borrow = sub_multiple(&mut difference, &b, factor);
            assert_eq!(value(&difference) + &multiple, value(&a) + top(borrow));
            accumulate(&mut long, &b, factor);
            assert_eq!(value(&long), value(&a) + top(u64::MAX) + multiple);
            for start in [-130, -64, -5, 0, 1, 63, 64, 200, 400] {
                assert_eq!(word_at(&a, start), (value(&a) >> start).mod_power_of_2(64));
            }
        }
    }
}

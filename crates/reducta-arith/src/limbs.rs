//! Arithmetic on lists of words, lowest first, that allocates nothing.

use malachite::base::num::arithmetic::traits::Sign;

use crate::{Integer, Natural};

/// The bits of |x|. It and the next four are malachite's own, in a form that other crates can inline.
#[inline(always)]
pub fn bits(x: &Integer) -> u64 {
    let limbs = x.unsigned_abs_ref().as_limbs_asc();
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// x, if its size is below 2^63.
#[inline(always)]
pub fn to_word(x: &Integer) -> Option<i64> {
    match *x.unsigned_abs_ref().as_limbs_asc() {
        [] => Some(0),
        [limb] => i64::try_from(limb).ok().map(|size| if x.sign().is_lt() { -size } else { size }),
        _ => None,
    }
}

/// x, if its size is below 2^127.
#[inline(always)]
pub fn to_double_word(x: &Integer) -> Option<i128> {
    let limbs = Some(x.unsigned_abs_ref().as_limbs_asc()).filter(|limbs| limbs.len() <= 2)?;
    let [low, high] = two_words(limbs).map(u128::from);
    i128::try_from(high << 64 | low).ok().map(|size| if x.sign().is_lt() { -size } else { size })
}

/// The integer x.
#[inline(always)]
pub fn from_double_word(x: i128) -> Integer {
    i64::try_from(x).map_or_else(|_| Integer::from(x), from_word)
}

/// The integer x.
#[inline(always)]
pub fn from_word(x: i64) -> Integer {
    Integer::const_from_signed(x)
}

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
pub struct Montgomery<Words = Vec<u64>> {
    words: Words,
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

    /// A modulus of two words as an array, with which the loops unroll and the sums stay in registers.
    #[inline(always)]
    pub fn as_pair(&self) -> Option<Montgomery<[u64; 2]>> {
        Some(Montgomery { words: self.words[..].try_into().ok()?, inverse: self.inverse })
    }

    /// target += a·b/2^(64·width) modulo p, for residues, with a scratch of 2·width + 1 words.
    pub fn add_product(&self, target: &mut Natural, a: &Natural, b: &Natural, scratch: &mut [u64]) {
        let (width, mut words) = (self.width(), std::mem::take(target).into_limbs_asc());
        if let Some(pair) = self.as_pair() {
            let [old, a, b] = [&words[..], a.as_limbs_asc(), b.as_limbs_asc()].map(two_words);
            let mut sum = [0, 0, old[0], old[1], 0];
            pair.add_and_reduce(&mut sum, &a, &b);
            words.clear();
            words.extend_from_slice(&sum[2..4]);
        } else {
            scratch.fill(0);
            scratch[width..][..words.len()].copy_from_slice(&words);
            self.add_and_reduce(scratch, a.as_limbs_asc(), b.as_limbs_asc());
            words.clear();
            words.extend_from_slice(&scratch[width..2 * width]);
        }
        *target = Natural::from_owned_limbs_asc(words);
    }
}

/// The lowest two words.
#[inline(always)]
pub fn two_words(words: &[u64]) -> [u64; 2] {
    [words.first().copied().unwrap_or(0), words.get(1).copied().unwrap_or(0)]
}

impl<Words: AsRef<[u64]>> Montgomery<Words> {
    /// The words of p.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.words.as_ref().len()
    }

    /// Adds the multiple of p that makes the lowest word zero.
    #[inline(always)]
    pub fn clear_word(&self, sum: &mut [u64]) {
        accumulate(sum, self.words.as_ref(), sum[0].wrapping_mul(self.inverse));
    }

    /// Subtracts p from a number of one word more, unless it is below p.
    #[inline(always)]
    pub fn correct(&self, x: &mut [u64]) {
        let (words, (low, top)) = (self.words.as_ref(), x.split_at_mut(self.width()));
        if top[0] != 0 || low.iter().rev().ge(words.iter().rev()) {
            top[0] = top[0].wrapping_sub(sub_multiple(low, words, 1));
        }
    }

    /// Adds a·b to a sum of 2·width + 1 words, and leaves sum/2^(64·width) modulo p in its upper half.
    #[inline(always)]
    fn add_and_reduce(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        for (i, &word) in a.iter().enumerate() {
            accumulate(&mut sum[i..], b, word);
        }
        for i in 0..self.width() {
            self.clear_word(&mut sum[i..]);
        }
        self.correct(&mut sum[self.width()..]);
        self.correct(&mut sum[self.width()..]);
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

    #[test]
    fn a_product_is_added_at_every_width() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut number = |len: usize| {
            let word = |_| [0, 1, u64::MAX, rng.random()][rng.random_range(0..4)];
            Natural::from_owned_limbs_asc((0..len).map(word).collect())
        };
        for len in (1..5).cycle().take(2000) {
            let p = number(len) | Natural::from(3u8);
            let (montgomery, [old, a, b]) = (Montgomery::new(&p), [(); 3].map(|()| number(len) % &p));
            let (mut sum, width) = (old.clone(), montgomery.width());
            montgomery.add_product(&mut sum, &a, &b, &mut vec![0; 2 * width + 1]);
            assert!(sum < p);
            assert_eq!((sum << (64 * width)) % &p, ((old << (64 * width)) + a * b) % &p);
        }
    }
}

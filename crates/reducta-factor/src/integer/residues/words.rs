//! Products of polynomials whose coefficients are runs of `width` words, modulo a number of that width.
//!
//! A Hensel lift is mostly short products of short numbers, where allocating each coefficient would
//! cost more than the arithmetic. Short products are summed in place, and long ones are packed into
//! integers (Kronecker). Either way each coefficient is reduced once, by long division.

use std::ops::Range;

use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::Natural;
use reducta_arith::limbs::{add_multiple, sub_multiple, word_at};

/// The greatest width for which schoolbook arithmetic on words is the fastest. An untuned estimate, which
/// affects the lifts in `bench/factor.py`.
const NARROW: usize = 32;
/// The words of the shorter factor up to which a product is summed term by term. An untuned estimate, which
/// affects the lifts in `bench/factor.py`.
const SHORT_WORDS: usize = 160;

pub(super) struct Modulus {
    value: Natural,
    /// The words of the value, shifted so that the top bit is set.
    normal: Vec<u64>,
    shift: u32,
}

/// Calls `$job` with `$width` as a constant if it is small, which unrolls its loops.
macro_rules! unrolled {
    ($value:expr, |$width:ident| $job:expr) => {
        unrolled!($value, $width, $job, 1 2 3 4 5 6)
    };
    ($value:expr, $width:ident, $job:expr, $($small:literal)*) => {
        match $value {
            $($small => {
                let $width = $small;
                $job
            })*
            $width => $job,
        }
    };
}

impl Modulus {
    pub fn new(value: &Natural) -> Self {
        let shift = value.significant_bits().wrapping_neg() % 64;
        Self { value: value.clone(), normal: (value << shift).into_limbs_asc(), shift: shift as u32 }
    }

    pub fn width(&self) -> usize {
        self.normal.len()
    }

    /// a ← a − b for each coefficient of b.
    pub fn sub(&self, a: &mut [u64], b: &[u64]) {
        unrolled!(self.width(), |width| {
            let modulus = &self.value.as_limbs_asc()[..width];
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
                let borrow = sub_multiple(a, b, 1);
                add_multiple(a, modulus, borrow);
            }
        });
    }

    /// Appends the residue of `number` to `out`. `scratch` is any vector.
    pub fn reduce(&self, number: &[u64], scratch: &mut Vec<u64>, out: &mut Vec<u64>) {
        scratch.clear();
        scratch.extend_from_slice(number);
        scratch.resize(number.len().max(self.width()) + 1, 0);
        unrolled!(self.width(), |width| self.divide(width, scratch, out));
    }

    /// Knuth's algorithm D, on more than `width` words of which the last is zero.
    #[inline(always)]
    fn divide(&self, width: usize, x: &mut [u64], out: &mut Vec<u64>) {
        if width > NARROW {
            let end = out.len() + width;
            out.extend_from_slice((Natural::from_limbs_asc(x) % &self.value).as_limbs_asc());
            return out.resize(end, 0);
        }
        let (d, shift) = (&self.normal[..width], self.shift & 63);
        let pair = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
        x.iter_mut()
            .fold(0, |below, word| std::mem::replace(word, (pair(*word, below) << shift >> 64) as u64));
        for at in (0..x.len() - width).rev() {
            let (low, [top]) = x[at..=at + width].split_at_mut(width) else {
                unreachable!("one word is left")
            };
            let (leading, head) = (d[width - 1], pair(*top, low[width - 1]));
            if head < u128::from(leading) {
                continue;
            }
            // The digit is at most 2 too large, and after the test on the next word it is rarely so at all.
            let mut digit = if *top < leading { (head / u128::from(leading)) as u64 } else { u64::MAX };
            if width > 1
                && let Ok(rest) = u64::try_from(head - u128::from(digit) * u128::from(leading))
            {
                digit -= u64::from(u128::from(digit) * u128::from(d[width - 2]) > pair(rest, low[width - 2]));
            }
            *top = top.wrapping_sub(sub_multiple(low, d, digit));
            while *top != 0 {
                *top = top.wrapping_add(add_multiple(low, d, 1));
            }
        }
        out.extend(x[..=width].windows(2).map(|two| (pair(two[1], two[0]) >> shift) as u64));
    }

    /// The coefficients of a·b in `range`, which ends within the product.
    pub fn mul(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        let (short, mut out) = (a.len().min(b.len()), Vec::with_capacity(range.len() * self.width()));
        if short <= SHORT_WORDS && self.width() <= NARROW {
            unrolled!(self.width(), |width| self.sum_terms(width, a, b, range, &mut out));
        } else {
            self.kronecker(a, b, range, &mut out);
        }
        out
    }

    #[inline(always)]
    fn sum_terms(&self, width: usize, a: &[u64], b: &[u64], range: Range<usize>, out: &mut Vec<u64>) {
        let (mut sum, mut carries) = ([0; 2 * NARROW + 2], [0u128; NARROW]);
        let (sum, carries) = (&mut sum[..2 * width + 2], &mut carries[..width]);
        let counts = [a.len() / width, b.len() / width];
        for k in range {
            let (first, last) = (k.saturating_sub(counts[1] - 1), k.min(counts[0] - 1));
            let left = a[first * width..(last + 1) * width].chunks_exact(width);
            let right = b[(k - last) * width..(k - first + 1) * width].rchunks_exact(width);
            sum.fill(0);
            carries.fill(0);
            for (x, y) in left.zip(right) {
                for (i, (&word, carry)) in x.iter().zip(&mut *carries).enumerate() {
                    *carry = carry.wrapping_add(add_multiple(&mut sum[i..i + width], y, word).into());
                }
            }
            sum[2 * width] = sum[width..].iter_mut().zip(&*carries).fold(0, |below, (word, carry)| {
                let total = u128::from(*word) + carry + u128::from(below);
                *word = total as u64;
                (total >> 64) as u64
            });
            self.divide(width, sum, out);
        }
    }

    fn kronecker(&self, a: &[u64], b: &[u64], range: Range<usize>, out: &mut Vec<u64>) {
        let width = self.width();
        let slot =
            (2 * self.value.significant_bits() + (a.len().min(b.len()) / width).significant_bits()) as usize;
        let pack = |poly: &[u64]| {
            let mut packed = vec![0u64; poly.len() / width * slot / 64 + width + 2];
            for (i, coefficient) in poly.chunks_exact(width).enumerate() {
                for (at, &word) in (i * slot / 64..).zip(coefficient) {
                    let wide = u128::from(word) << (i * slot % 64);
                    packed[at] |= wide as u64;
                    packed[at + 1] |= (wide >> 64) as u64;
                }
            }
            Natural::from_owned_limbs_asc(packed)
        };
        let product = pack(a) * pack(b);
        let (mut number, mut scratch) = (vec![0; slot.div_ceil(64)], Vec::new());
        for k in range {
            for (j, word) in number.iter_mut().enumerate() {
                *word = word_at(product.as_limbs_asc(), (k * slot + 64 * j) as i64)
                    & u64::MAX >> (64 * j + 64).saturating_sub(slot);
            }
            self.reduce(&number, &mut scratch, out);
        }
    }
}

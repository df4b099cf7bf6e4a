//! Polynomials over F_2, packed 64 coefficients to a word.
//!
//! At high degrees, their modular products were measured to be nearly twice as fast as those of a generic
//! polynomial, which takes a word for each coefficient.

mod carryless;

use rand::RngCore;
use reducta_arith::{Control, Simd, Stop, vectorize};

use crate::poly::Field;

/// A polynomial over F_2, lowest word first, with no zero word at the end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BinaryPoly(Vec<u64>);

#[allow(clippy::len_without_is_empty, reason = "the empty polynomial is zero")]
impl BinaryPoly {
    /// The polynomial with these words, lowest first.
    pub fn new(words: Vec<u64>) -> Self {
        let mut poly = Self(words);
        poly.trim();
        poly
    }

    /// Packs coefficients from a field of two elements.
    pub fn pack<F: Field>(coefficients: &[F::Element], field: &F) -> Self {
        let word =
            |bits: &[F::Element]| bits.iter().rfold(0, |word, c| word << 1 | u64::from(!field.is_zero(c)));
        Self::new(coefficients.chunks(64).map(word).collect())
    }

    /// The first `len` coefficients, in a field of two elements.
    pub fn unpack<F: Field>(&self, len: usize, field: &F) -> Vec<F::Element> {
        let (mut coefficients, digits) = (vec![field.zero(); len], [field.zero(), field.one()]);
        for (bits, word) in coefficients.chunks_mut(64).zip(&self.0) {
            bits.iter_mut().enumerate().for_each(|(i, c)| c.clone_from(&digits[(word >> i) as usize % 2]));
        }
        coefficients
    }

    /// As [`pack`](Self::pack), in vectors, for words that are 0 or 1.
    pub(crate) fn from_bits(bits: &[u64], simd: Simd) -> Self {
        let mut words = vec![0; bits.len().div_ceil(64)];
        vectorize!(simd, |_| for (word, bits) in words.iter_mut().zip(bits.chunks(64)) {
            for (i, bit) in bits.iter().enumerate() {
                *word |= bit << i;
            }
        });
        Self::new(words)
    }

    /// As [`unpack`](Self::unpack), in vectors.
    pub(crate) fn to_bits(&self, len: usize, simd: Simd) -> Vec<u64> {
        let mut bits = vec![0; len.next_multiple_of(64)];
        vectorize!(simd, |_| for (bits, word) in bits.as_chunks_mut::<64>().0.iter_mut().zip(&self.0) {
            for (i, bit) in bits.iter_mut().enumerate() {
                *bit = word >> i & 1;
            }
        });
        bits.truncate(len);
        bits
    }

    /// The words, lowest first.
    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }

    /// A random polynomial of degree below `len`.
    pub fn random(len: usize, rng: &mut dyn RngCore) -> Self {
        Self::new((0..len.div_ceil(64)).map(|_| rng.next_u64()).collect()).truncate(len)
    }

    /// The degree plus 1, and 0 for zero.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    #[inline(always)]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    fn truncate(mut self, len: usize) -> Self {
        self.0.truncate(len / 64 + 1);
        if let Some(top) = self.0.get_mut(len / 64) {
            *top &= (1 << (len % 64)) - 1;
        }
        Self::new(self.0)
    }

    fn shift_down(&self, count: usize) -> Self {
        let (words, bits) = (self.0.get(count / 64..).unwrap_or_default(), count % 64);
        let joined = words.windows(2).map(|pair| (pair[0] >> bits) | (pair[1] << 1 << (63 - bits)));
        Self::new(joined.chain(words.last().map(|top| top >> bits)).collect())
    }

    /// self + other.
    #[must_use]
    pub fn plus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        carryless::add(&mut self.0, &other.0);
        Self::new(self.0)
    }

    /// self·other.
    #[must_use]
    pub fn mul(&self, other: &Self, simd: Simd) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        carryless::add_product(simd, &mut product, &self.0, &other.0);
        Self::new(product)
    }

    /// self², which only spreads the bits.
    #[must_use]
    pub fn square(&self, simd: Simd) -> Self {
        let mut square = vec![[0; 2]; self.0.len()];
        vectorize!(simd, |_| for (pair, &word) in square.iter_mut().zip(&self.0) {
            *pair = [spread(word & 0xFFFF_FFFF), spread(word >> 32)];
        });
        Self::new(square.into_flattened())
    }

    /// Leaves the remainder, and tells `term` each exponent of the quotient. The divisor is not zero.
    #[inline(always)]
    fn reduce(&mut self, divisor: &Self, mut term: impl FnMut(usize)) {
        let (len, words) = (divisor.len(), &divisor.0[..]);
        while let Some(shift) = self.len().checked_sub(len) {
            term(shift);
            let (target, bits) = (&mut self.0[shift / 64..], shift % 64);
            target[0] ^= words[0] << bits;
            for ((t, low), high) in target[1..].iter_mut().zip(words).zip(&words[1..]) {
                *t ^= (high << bits) | (low >> 1 >> (63 - bits));
            }
            if let Some(top) = target.get_mut(words.len()) {
                *top ^= words[words.len() - 1] >> 1 >> (63 - bits);
            }
            self.trim();
        }
    }

    /// The quotient by a polynomial that is not zero.
    #[must_use]
    pub fn div(&self, divisor: &Self, simd: Simd) -> Self {
        let (mut rest, mut quotient) = (self.clone(), vec![0; self.0.len()]);
        vectorize!(simd, |_| rest.reduce(divisor, |shift| quotient[shift / 64] |= 1 << (shift % 64)));
        Self::new(quotient)
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self, simd: Simd, control: &Control) -> Result<Self, Stop> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.len() > 0 {
            control.check()?;
            vectorize!(simd, |_| for _ in 0..256 {
                if b.len() > 0 {
                    a.reduce(&b, |_| ());
                    std::mem::swap(&mut a, &mut b);
                }
            });
        }
        Ok(a)
    }
}

/// Moves bit i < 32 to place 2i.
#[inline(always)]
fn spread(mut x: u64) -> u64 {
    x = (x | x << 16) & 0x0000_FFFF_0000_FFFF;
    x = (x | x << 8) & 0x00FF_00FF_00FF_00FF;
    x = (x | x << 4) & 0x0F0F_0F0F_0F0F_0F0F;
    x = (x | x << 2) & 0x3333_3333_3333_3333;
    (x | x << 1) & 0x5555_5555_5555_5555
}

/// A polynomial f of degree n ≥ 1, prepared for Barrett's reduction by two products.
#[derive(Clone, Debug)]
pub struct BinaryModulus {
    poly: BinaryPoly,
    /// ⌊x^(2n)/f⌋.
    reciprocal: BinaryPoly,
    simd: Simd,
}

impl BinaryModulus {
    /// Prepares f.
    pub fn new(poly: &BinaryPoly, simd: Simd) -> Self {
        Self { poly: poly.clone(), reciprocal: reciprocal(poly, simd), simd }
    }

    /// The degree of f.
    pub fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    /// a mod f, for any a.
    pub fn reduce(&self, mut a: BinaryPoly) -> BinaryPoly {
        let n = self.degree();
        if a.len() > 2 * n + 1 {
            vectorize!(self.simd, |_| a.reduce(&self.poly, |_| ()));
            return a;
        }
        let quotient = a.shift_down(n).mul(&self.reciprocal, self.simd).shift_down(n);
        a.plus(&quotient.mul(&self.poly, self.simd))
    }

    /// a·b mod f.
    pub fn mul(&self, a: &BinaryPoly, b: &BinaryPoly) -> BinaryPoly {
        self.reduce(a.mul(b, self.simd))
    }

    /// a² mod f.
    pub fn square(&self, a: &BinaryPoly) -> BinaryPoly {
        self.reduce(a.square(self.simd))
    }
}

/// ⌊x^(2n)/f⌋ for f of degree n, by Newton's iteration, which over F_2 takes g to f·g².
fn reciprocal(f: &BinaryPoly, simd: Simd) -> BinaryPoly {
    let n = f.len() - 1;
    if n == 0 {
        return f.clone();
    }
    let half = n / 2;
    reciprocal(&f.shift_down(n - half), simd).square(simd).mul(f, simd).shift_down(2 * half)
}

//! Polynomials modulo any integer m > 1, with coefficients in 0..m. Divisors are monic.
//!
//! Polynomials over `BigField` could serve for an odd m, but they allocate each coefficient. Flat words were
//! measured to be faster at the low degrees and short moduli that fill a Hensel lift, and m may be even.

#[cfg(test)]
mod tests;
mod words;

use std::ops::Range;

use malachite::base::num::arithmetic::traits::{BalancedMod, ModNeg};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::{Field, WordField};
use reducta_arith::{Control, Integer, Natural, Stop};

/// The length of the shorter factor from which the vector kernels for one word pay. An untuned estimate,
/// which affects the lifts in `bench/factor.py`.
const VECTOR_LEN: usize = 24;
/// The fewest coefficients of a long quotient that are found at a time. An untuned estimate, which affects
/// the lifts in `bench/factor.py`.
const LEAST_BLOCK: usize = 16;

/// A polynomial in a [`Ring`], lowest coefficient first, with no zero at the end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Residue {
    words: Vec<u64>,
    /// The words of each coefficient, and of the modulus.
    width: usize,
}

impl Residue {
    fn new(mut words: Vec<u64>, width: usize) -> Self {
        words.truncate(
            words.iter().rposition(|word| *word != 0).map_or(0, |last| (last + 1).next_multiple_of(width)),
        );
        Self { words, width }
    }

    /// The polynomial with these coefficients, which are below `modulus`.
    pub fn from_naturals(coefficients: impl IntoIterator<Item = Natural>, modulus: &Natural) -> Self {
        let (coefficients, width) = (coefficients.into_iter(), modulus.as_limbs_asc().len());
        let mut words = Vec::with_capacity(coefficients.size_hint().0 * width);
        for (c, count) in coefficients.zip(1..) {
            words.extend_from_slice(c.as_limbs_asc());
            words.resize(count * width, 0);
        }
        Self::new(words, width)
    }

    /// The degree plus 1, and 0 for zero.
    pub fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// The degree of a polynomial that is not zero.
    pub fn degree(&self) -> usize {
        self.len() - 1
    }

    /// The coefficient of x^i, for any i.
    pub fn coefficient(&self, i: usize) -> Natural {
        Natural::from_limbs_asc(self.part(i..i + 1))
    }

    pub fn coefficients(&self) -> impl Iterator<Item = Natural> {
        self.words.chunks_exact(self.width).map(Natural::from_limbs_asc)
    }

    /// The words of the coefficients in `range`, as far as there are any.
    fn part(&self, range: Range<usize>) -> &[u64] {
        let [start, end] = [range.start, range.end].map(|i| (i * self.width).min(self.words.len()));
        &self.words[start..end]
    }

    /// The first `len` coefficients in the opposite order.
    pub fn reverse(&self, len: usize) -> Self {
        reversed(self.part(0..len), len, self.width)
    }
}

fn reversed(words: &[u64], len: usize, width: usize) -> Residue {
    let mut result = Vec::with_capacity(len * width);
    result.resize(len * width - words.len(), 0);
    result.extend(words.iter().rev());
    if width > 1 {
        result.chunks_exact_mut(width).for_each(<[u64]>::reverse);
    }
    Residue::new(result, width)
}

/// The ring (Z/m)[x]. Operands must be its own: [`reduce`](Self::reduce) takes them from another.
pub(super) struct Ring<'a> {
    pub modulus: Natural,
    pub control: &'a Control,
    words: words::Modulus,
    /// For a modulus of one word. Its products take no inverse, so they need no prime.
    vectors: Option<WordField>,
}

impl<'a> Ring<'a> {
    pub fn new(modulus: Natural, control: &'a Control) -> Self {
        let vectors = u64::try_from(&modulus).ok().map(|m| WordField::new(m).with_simd(control.simd()));
        Self { words: words::Modulus::new(&modulus), modulus, control, vectors }
    }

    /// The rough nanoseconds of a product with so many coefficients.
    pub fn cost(&self, len: usize) -> usize {
        len * self.modulus.significant_bits().max(10) as usize
    }

    pub fn residue(&self, c: &Integer) -> Natural {
        let rest = c.unsigned_abs_ref() % &self.modulus;
        if *c < 0 { rest.mod_neg(&self.modulus) } else { rest }
    }

    /// The integer of least size that is congruent to `c`.
    pub fn centred(&self, c: Natural) -> Integer {
        c.balanced_mod(&self.modulus)
    }

    /// scale·a, in integers of the least size.
    pub fn centred_multiple(&self, a: &Residue, scale: &Integer) -> Vec<Integer> {
        let scale = self.residue(scale);
        a.coefficients().map(|c| self.centred(c * &scale)).collect()
    }

    /// The image of the polynomial with these coefficients.
    pub fn collect(&self, coefficients: impl IntoIterator<Item = Natural>) -> Residue {
        Residue::from_naturals(coefficients.into_iter().map(|c| c % &self.modulus), &self.modulus)
    }

    pub fn image<'f>(&self, f: impl IntoIterator<Item = &'f Integer>) -> Residue {
        Residue::from_naturals(f.into_iter().map(|c| self.residue(c)), &self.modulus)
    }

    pub fn one(&self) -> Residue {
        self.collect([Natural::from(1u8)])
    }

    /// The image of a polynomial of another ring, taken as one over Z.
    pub fn reduce(&self, a: &Residue) -> Residue {
        let width = self.words.width();
        let (mut words, mut scratch) = (Vec::with_capacity(a.len() * width), Vec::new());
        match &self.vectors {
            Some(field) => words.extend(a.words.chunks_exact(a.width).map(|c| field.reduce_words(c))),
            None => {
                a.words.chunks_exact(a.width).for_each(|c| self.words.reduce(c, &mut scratch, &mut words))
            }
        }
        Residue::new(words, width)
    }

    pub fn neg(&self, a: &Residue) -> Residue {
        self.sub(Residue::new(Vec::new(), a.width), a)
    }

    pub fn add(&self, a: Residue, b: &Residue) -> Residue {
        self.sub(a, &self.neg(b))
    }

    pub fn sub(&self, Residue { mut words, width }: Residue, b: &Residue) -> Residue {
        assert!(width == self.words.width() && width == b.width, "the operands are of this ring");
        words.resize(words.len().max(b.words.len()), 0);
        self.words.sub(&mut words, &b.words);
        Residue::new(words, width)
    }

    pub fn mul(&self, a: &Residue, b: &Residue) -> Result<Residue, Stop> {
        self.mul_part(a, b, 0..a.len() + b.len())
    }

    /// The coefficients of a·b in `range`.
    pub fn mul_part(&self, a: &Residue, b: &Residue, range: Range<usize>) -> Result<Residue, Stop> {
        let width = self.words.width();
        assert!(width == a.width && width == b.width, "the operands are of this ring");
        let range = range.start..range.end.min((a.len() + b.len()).saturating_sub(1));
        let (a, b) = (a.part(0..range.end), b.part(0..range.end));
        let short = a.len().min(b.len());
        if range.is_empty() || short == 0 {
            return Ok(Residue::new(Vec::new(), width));
        }
        self.control.check()?;
        let words = match &self.vectors {
            Some(field) if short >= VECTOR_LEN => field.mul_poly(a, b)[range].to_vec(),
            _ => self.words.mul(a, b, range),
        };
        Ok(Residue::new(words, width))
    }

    /// The product, along a balanced tree.
    pub fn product(&self, factors: &[&Residue]) -> Result<Residue, Stop> {
        match factors {
            [] => Ok(self.one()),
            [only] => Ok((*only).clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left)?, &self.product(right)?)
            }
        }
    }

    /// 1/a modulo x^len, for a(0) = 1.
    pub fn inverse_series(&self, a: &Residue, len: usize) -> Result<Residue, Stop> {
        if len <= 1 {
            return Ok(self.one());
        }
        let half = len.div_ceil(2);
        let inverse = self.inverse_series(a, half)?;
        let error = self.mul_part(a, &inverse, half..len)?;
        let correction = self.mul_part(&error, &inverse, 0..len - half)?;
        let Residue { mut words, width } = inverse;
        words.resize(len * width, 0);
        self.words.sub(&mut words[half * width..], &correction.words);
        Ok(Residue::new(words, width))
    }
}

/// A monic polynomial, prepared for division.
pub(super) struct Divisor<'a> {
    ring: &'a Ring<'a>,
    poly: &'a Residue,
    /// The inverse of the reversed polynomial, to `block` terms.
    inverse: Residue,
    block: usize,
}

impl<'a> Divisor<'a> {
    /// Suits quotients of about `quotient_len` coefficients.
    pub fn new(ring: &'a Ring<'a>, poly: &'a Residue, quotient_len: usize) -> Result<Self, Stop> {
        debug_assert!(poly.coefficient(poly.degree()) == 1u32, "the divisor is monic");
        let block = quotient_len.clamp(1, poly.degree().max(LEAST_BLOCK));
        Ok(Self { ring, poly, inverse: ring.inverse_series(&poly.reverse(poly.len()), block)?, block })
    }

    /// The quotient and the remainder.
    pub fn div_rem(&self, a: Residue) -> Result<(Residue, Residue), Stop> {
        let (ring, degree, mut end) = (self.ring, self.poly.degree(), a.len());
        // The quotient takes the place of the leading coefficients.
        let Residue { mut words, width } = a;
        while end > degree {
            let count = self.block.min(end - degree);
            let (rest, top) = words[..end * width].split_at_mut((end - count) * width);
            let quotient =
                ring.mul_part(&reversed(top, count, width), &self.inverse, 0..count)?.reverse(count);
            top.fill(0);
            top[..quotient.words.len()].copy_from_slice(&quotient.words);
            end -= count;
            ring.words.sub(
                &mut rest[(end - degree) * width..],
                &ring.mul_part(&quotient, self.poly, 0..degree)?.words,
            );
        }
        Ok((Residue::new(words.split_off(end * width), width), Residue::new(words, width)))
    }

    /// a·b modulo the polynomial.
    pub fn mul(&self, a: &Residue, b: &Residue) -> Result<Residue, Stop> {
        Ok(self.div_rem(self.ring.mul(a, b)?)?.1)
    }
}

//! Prime fields whose elements fit a word.

use std::ops::Range;
use std::sync::Arc;

use reducta_arith::float::Mat;
use reducta_arith::residues::{NARROW, Residues, to_word};
use reducta_arith::simd::{LINE, add, padded};
use reducta_arith::{Control, Integer, Natural, Rational, Simd, Stop, vectorize};

use super::split::{self, Split};
use super::{Field, FiniteField, RngCore};
use crate::binary::BinaryPoly;
use crate::ntt::{Transform, WordTransform};
use crate::poly::{Poly, plain, transformed};
use crate::word::{WordRing, euclid, slices};

/// The length of the shorter factor from which a transform pays, for each of its primes. An untuned
/// estimate, which affects `bench/finite_fields.py` and `bench/polylattice.py`.
const TRANSFORM: usize = 12;
/// The length of the shorter factor above which a transform beats Karatsuba's method over F_2. An untuned
/// estimate, which no benchmark reaches.
const PACKED: usize = 1 << 22;

/// F_p for a prime p < 2^64. An element is its residue in 0..p.
#[derive(Clone, Copy, Debug)]
pub struct WordField(WordRing);

impl PartialEq for WordField {
    fn eq(&self, other: &Self) -> bool {
        self.0.p == other.0.p
    }
}

impl Eq for WordField {}

impl WordField {
    /// F_p. The caller has tested that `p` is prime.
    pub fn new(p: u64) -> Self {
        Self(WordRing::new(p, Simd::default()))
    }

    /// p.
    #[inline(always)]
    pub fn prime(&self) -> u64 {
        self.0.p
    }

    /// The instruction set of the slice kernels.
    pub fn simd(&self) -> Simd {
        self.0.simd
    }

    /// The residue of a number given by its words, lowest first.
    pub fn reduce_words(&self, words: &[u64]) -> u64 {
        self.0.reduce_words(words)
    }
}

impl Field for WordField {
    type Element = u64;

    fn characteristic(&self) -> Natural {
        self.0.p.into()
    }

    fn with_simd(&self, simd: Simd) -> Self {
        Self(self.0.with_simd(simd))
    }

    fn cost(&self) -> usize {
        1
    }

    #[inline(always)]
    fn one(&self) -> u64 {
        1
    }

    fn from_integer(&self, n: &Integer) -> u64 {
        let rest = self.reduce_words(n.unsigned_abs_ref().as_limbs_asc());
        if *n < 0 { self.neg(&rest) } else { rest }
    }

    #[inline]
    fn from_i64(&self, n: i64) -> u64 {
        let rest = self.0.reduce_short(n.unsigned_abs().into());
        if n < 0 { self.neg(&rest) } else { rest }
    }

    fn coordinates(&self, a: &u64) -> Vec<Rational> {
        vec![Rational::from(*a)]
    }

    fn random(&self, rng: &mut dyn RngCore) -> u64 {
        self.0.reduce(u128::from(rng.next_u64()) << 64 | u128::from(rng.next_u64()))
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.0.add(*a, *b)
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.0.sub(*a, *b)
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.mul(*a, *b)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        self.0.inv(*a)
    }

    fn add_slice(&self, target: &mut [u64], source: &[u64]) {
        slices::add(&self.0, target, source);
    }

    fn sub_slice(&self, target: &mut [u64], source: &[u64]) {
        slices::sub(&self.0, target, source);
    }

    fn scale_slice(&self, target: &mut [u64], factor: &u64) {
        slices::scale(&self.0, target, *factor);
    }

    fn add_multiple(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        slices::add_multiple(&self.0, target, source, *factor);
    }

    fn mul_poly(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
        let primes = (2 * self.layout().0 + 8).div_ceil(49);
        if short == 0 {
            Vec::new()
        } else if self.0.p == 2 && (6..PACKED).contains(&short) {
            let [a, b] = [a, b].map(|x| BinaryPoly::from_bits(x, self.0.simd));
            a.mul(&b, self.0.simd).to_bits(short + long - 1, self.0.simd)
        } else if short > 1 && long < 16 + 8 * primes {
            slices::convolve(&self.0, a, b)
        } else if short < TRANSFORM * primes {
            plain::schoolbook(self, a, b)
        } else {
            transformed::mul(self, &WordTransform::new(self.0, short), a, b)
        }
    }

    fn mul_matrix(&self, a: &[u64], b: &[u64], shape: [usize; 3]) -> Vec<u64> {
        let [m, k, n] = shape;
        if k < 3 || m * k * n < 512 {
            plain::mul_matrix(self, a, b, shape)
        } else {
            split::mul_matrix(self, a, b, shape)
        }
    }

    fn transform(&self, terms: usize) -> Option<Arc<dyn Transform<u64>>> {
        Some(Arc::new(WordTransform::new(self.0, terms)))
    }

    fn own_gcd(&self, a: &Poly<Self>, b: &Poly<Self>, control: &Control) -> Result<Option<Poly<Self>>, Stop> {
        if self.0.p == 2 {
            let [a, b] = [a, b].map(|x| BinaryPoly::from_bits(x.coefficients(), self.0.simd));
            let gcd = a.gcd(&b, self.0.simd, control)?;
            return Ok(Some(Poly::new(gcd.to_bits(gcd.len(), self.0.simd))));
        }
        Ok(euclid::gcd(&self.0, a.coefficients(), b.coefficients()).map(Poly::new))
    }
}

impl Split for WordField {
    fn layout(&self) -> (usize, Simd) {
        ((self.0.p - 1).ilog2() as usize + 1, self.0.simd)
    }

    #[inline(always)]
    fn bit_field(element: &u64, start: usize, width: usize) -> u64 {
        element.unbounded_shr(start as u32) & ((1 << width) - 1)
    }

    fn join_limbs(&self, sums: &Mat, limbs: Range<usize>, width: usize, out: &mut Vec<u64>) {
        if self.0.p >= NARROW {
            // Each limb starts below bit 64 and has 52 bits, so the sum fits.
            let limbs: Vec<_> = limbs.rev().map(|limb| sums.row(limb)).collect();
            let join = |j: usize| {
                limbs.iter().fold(0, |sum, row| (sum << (width % 64)) + u128::from(to_word(row[j])))
            };
            return out.extend((0..sums.ncols()).map(|j| self.0.reduce_short(join(j))));
        }
        let (residues, start) = (Residues::new(self.0.p), out.len());
        let radix = [residues.centre(self.0.reduce_short(1 << width)); LINE];
        out.resize(start + padded(sums.ncols()), 0);
        vectorize!(
            self.0.simd,
            |s| for (j, words) in out[start..].as_chunks_mut().0.iter_mut().enumerate() {
                let mut sum = residues.reduce(s, sums.lines(limbs.end - 1)[j]);
                for limb in (limbs.start..limbs.end - 1).rev() {
                    sum = add(s, residues.mul(s, sum, radix), residues.reduce(s, sums.lines(limb)[j]));
                }
                *words = residues.least(s, sum);
            }
        );
        out.truncate(start + sums.ncols());
    }
}

impl FiniteField for WordField {
    fn order(&self) -> Natural {
        self.0.p.into()
    }

    fn element(&self, index: &Natural) -> u64 {
        self.reduce_words(index.as_limbs_asc())
    }

    fn index(&self, a: &u64) -> Natural {
        Natural::from(*a)
    }
}

//! Prime fields of any size.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use malachite::base::num::arithmetic::traits::{Mod, ModInverse, ModPow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::float::Mat;
use reducta_arith::limbs::{self, Montgomery};
use reducta_arith::parallel::map_indices;
use reducta_arith::residues::to_word;
use reducta_arith::{Integer, Natural, Rational, Simd};

use super::split::{self, Split};
use super::{Field, FiniteField, RngCore};
use crate::ntt::{BigTransform, Transform};
use crate::poly::{integer, plain, transformed};

/// The words of p up to which products by rows beat those of the library. An untuned estimate, which
/// affects the large primes in `bench/finite_fields.py`.
const SHORT_WORDS: usize = 32;
/// The length of the shorter factor from which a transform pays. An untuned estimate, which affects the
/// large primes in `bench/finite_fields.py`.
const TRANSFORM: usize = 16;

/// F_p for any odd prime. An element is its residue in 0..p.
#[derive(Clone, Debug)]
pub struct BigField {
    shared: Arc<Shared>,
    simd: Simd,
}

#[derive(Debug)]
struct Shared {
    p: Natural,
    montgomery: Montgomery,
    /// By their number of primes.
    transforms: Mutex<BTreeMap<usize, Arc<BigTransform>>>,
}

impl PartialEq for BigField {
    fn eq(&self, other: &Self) -> bool {
        self.prime() == other.prime()
    }
}

impl Eq for BigField {}

impl BigField {
    /// F_p. The caller has tested that `p` is prime.
    pub fn new(p: Natural) -> Self {
        assert!(p > 2u32, "the characteristic is odd");
        let shared = Shared { montgomery: Montgomery::new(&p), p, transforms: Mutex::default() };
        Self { shared: Arc::new(shared), simd: Simd::default() }
    }

    /// p.
    pub fn prime(&self) -> &Natural {
        &self.shared.p
    }

    fn bits(&self) -> usize {
        self.prime().significant_bits() as usize
    }

    /// As [`Field::add_multiple`], for operands that are not slices.
    pub(super) fn add_multiple_of<'a>(
        &self,
        target: impl Iterator<Item = &'a mut Natural>,
        source: impl ExactSizeIterator<Item = &'a Natural>,
        factor: &Natural,
    ) {
        let is_short = source.len() < 3;
        let terms = target.zip(source).filter(|(_, s)| **s != 0u32);
        if self.width() > SHORT_WORDS || is_short {
            return terms.for_each(|(t, s)| *t = (s * factor + &*t) % self.prime());
        }
        let (factor, mut scratch) =
            ((factor << (64 * self.width())) % self.prime(), [0; 2 * SHORT_WORDS + 1]);
        let scratch = &mut scratch[..=2 * self.width()];
        terms.for_each(|(t, s)| self.shared.montgomery.add_product(t, s, &factor, scratch));
    }

    fn width(&self) -> usize {
        self.shared.montgomery.width()
    }
}

impl Field for BigField {
    type Element = Natural;

    fn characteristic(&self) -> Natural {
        self.prime().clone()
    }

    fn with_simd(&self, simd: Simd) -> Self {
        Self { simd, ..Self::new(self.prime().clone()) }
    }

    fn cost(&self) -> usize {
        30 + self.width() * self.width().min(64)
    }

    fn one(&self) -> Natural {
        Natural::ONE
    }

    fn from_integer(&self, n: &Integer) -> Natural {
        let rest = n.unsigned_abs_ref().mod_op(self.prime());
        if *n < 0 { self.neg(&rest) } else { rest }
    }

    fn coordinates(&self, a: &Natural) -> Vec<Rational> {
        vec![Rational::from(a)]
    }

    fn random(&self, rng: &mut dyn RngCore) -> Natural {
        let words = (0..=self.width()).map(|_| rng.next_u64()).collect();
        Natural::from_owned_limbs_asc(words) % self.prime()
    }

    fn add(&self, a: &Natural, b: &Natural) -> Natural {
        debug_assert!(a < self.prime() && b < self.prime());
        let sum = a + b;
        if sum >= *self.prime() { sum - self.prime() } else { sum }
    }

    fn sub(&self, a: &Natural, b: &Natural) -> Natural {
        if a >= b { a - b } else { a + self.prime() - b }
    }

    fn mul(&self, a: &Natural, b: &Natural) -> Natural {
        a * b % self.prime()
    }

    fn inv(&self, a: &Natural) -> Option<Natural> {
        if *a == 0u32 { None } else { a.mod_inverse(self.prime()) }
    }

    fn pow(&self, a: &Natural, exponent: &Natural) -> Natural {
        a.mod_pow(exponent, self.prime())
    }

    fn add_slice(&self, target: &mut [Natural], source: &[Natural]) {
        for (t, s) in target.iter_mut().zip(source) {
            *t += s;
            if *t >= *self.prime() {
                *t -= self.prime();
            }
        }
    }

    fn sub_slice(&self, target: &mut [Natural], source: &[Natural]) {
        for (t, s) in target.iter_mut().zip(source) {
            if *t < *s {
                *t += self.prime();
            }
            *t -= s;
        }
    }

    fn add_multiple(&self, target: &mut [Natural], source: &[Natural], factor: &Natural) {
        self.add_multiple_of(target.iter_mut(), source.iter(), factor);
    }

    fn mul_poly(&self, a: &[Natural], b: &[Natural]) -> Vec<Natural> {
        let short = a.len().min(b.len());
        if short < 3 {
            return plain::schoolbook(self, a, b);
        }
        match (short >= TRANSFORM).then(|| self.transform(short)).flatten() {
            Some(transform) => transformed::mul(self, &*transform, a, b),
            None => integer::mul_naturals(a, b).into_iter().map(|c| c % self.prime()).collect(),
        }
    }

    fn mul_matrix(&self, a: &[Natural], b: &[Natural], shape @ [m, k, n]: [usize; 3]) -> Vec<Natural> {
        if m > 0 && k >= 4 && n >= 8 && self.width() <= SHORT_WORDS {
            return split::mul_matrix(self, a, b, shape);
        }
        map_indices(m * n, m * k * n * self.cost(), |at| {
            (0..k).map(|j| &a[at / n * k + j] * &b[j * n + at % n]).sum::<Natural>() % self.prime()
        })
    }

    fn transform(&self, terms: usize) -> Option<Arc<dyn Transform<Natural>>> {
        let count = BigTransform::primes(self.bits(), terms)?;
        let mut known = self.shared.transforms.lock().unwrap_or_else(PoisonError::into_inner);
        Some(
            known
                .entry(count)
                .or_insert_with(|| Arc::new(BigTransform::new(self.prime(), count, self.simd)))
                .clone(),
        )
    }
}

impl Split for BigField {
    fn layout(&self) -> (usize, Simd) {
        (self.bits(), self.simd)
    }

    #[inline(always)]
    fn bit_field(element: &Natural, start: usize, width: usize) -> u64 {
        limbs::bit_field(element.as_limbs_asc(), start, width)
    }

    fn join_limbs(&self, sums: &Mat, limbs: Range<usize>, width: usize, out: &mut Vec<Natural>) {
        out.extend((0..sums.ncols()).map(|j| {
            let mut sum = vec![0; self.width() + 2];
            for (i, limb) in limbs.clone().map(|limb| to_word(sums.row(limb)[j])).enumerate() {
                limbs::accumulate(&mut sum[i * width / 64..], &[limb], 1 << (i * width % 64));
            }
            Natural::from_owned_limbs_asc(sum) % self.prime()
        }));
    }
}

impl FiniteField for BigField {
    fn order(&self) -> Natural {
        self.prime().clone()
    }

    fn element(&self, index: &Natural) -> Natural {
        index % self.prime()
    }

    fn index(&self, a: &Natural) -> Natural {
        a.clone()
    }
}

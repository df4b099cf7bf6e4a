//! Both decompositions over F_2, on packed polynomials.
//!
//! A squaring is so cheap here that each x^(2^d) is found from the last, with no giant steps.

use std::ops::Range;

use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::binary::{BinaryModulus, BinaryPoly};
use reducta_algebra::field::Field;
use reducta_algebra::poly::Poly;
use reducta_arith::parallel::{PARALLEL_NANOS, join};
use reducta_arith::{Control, Simd, Stop};

use super::sieve::{Goal, Ring, Sieve, early_round};
use reducta_arith::parallel::in_pool;

/// The most degrees for one gcd.
const ROUND: usize = 192;

struct Packed(Simd);

impl Ring for Packed {
    type Poly = BinaryPoly;

    fn degree(&self, a: &BinaryPoly) -> usize {
        a.len().saturating_sub(1)
    }

    fn gcd(&self, a: &BinaryPoly, b: &BinaryPoly, control: &Control) -> Result<BinaryPoly, Stop> {
        a.gcd(b, self.0, control)
    }

    fn div(&self, a: &BinaryPoly, b: &BinaryPoly) -> BinaryPoly {
        a.div(b, self.0)
    }
}

pub(super) fn unpack<F: Field>(a: &BinaryPoly, field: &F) -> Poly<F> {
    Poly::new(a.unpack(a.len(), field))
}

/// The rough nanoseconds of a product modulo a polynomial of this degree.
fn cost(degree: usize) -> usize {
    200 + degree * degree.isqrt() / 150
}

pub(super) fn sift(f: BinaryPoly, goal: Goal, control: &Control) -> Result<Vec<(BinaryPoly, usize)>, Stop> {
    in_pool(f.len() * cost(f.len()) / 2, || {
        let mut sieve = Sieve::new(Packed(control.simd()), f, goal, control);
        let (x, mut ahead) = (BinaryPoly::new(vec![2]), Vec::new());
        let mut last = x.clone();
        while sieve.remaining() > 0 {
            let modulus = BinaryModulus::new(&sieve.rest, control.simd());
            let squares = |from: &BinaryPoly, done: usize, remaining: usize| {
                let mut powers: Vec<BinaryPoly> = Vec::new();
                for _ in 0..early_round(done).min(ROUND).min(remaining) {
                    control.check()?;
                    powers.push(modulus.square(powers.last().unwrap_or(from)));
                }
                Ok(powers)
            };
            let powers: Vec<_> = if ahead.is_empty() {
                squares(&modulus.reduce(last), sieve.done, sieve.remaining())?
            } else {
                ahead.into_iter().map(|power| modulus.reduce(power)).collect()
            };
            last = powers[powers.len() - 1].clone();
            let (done, round, work) = (sieve.done, powers.len(), powers.len() * cost(modulus.degree()));
            let looks_ahead = work >= PARALLEL_NANOS && rayon::current_num_threads() > 1;
            let later = if looks_ahead { sieve.remaining().saturating_sub(round) } else { 0 };
            let witness = |degrees: Range<usize>| {
                product(&modulus, &powers[degrees.start - done - 1..][..degrees.len()], &x, control)
            };
            let (sifted, next) =
                join(work, || sieve.advance(round, &witness), || squares(&last, done + round, later));
            ahead = sifted.and(next)?;
        }
        Ok(sieve.finish())
    })
}

/// The product of the power + x.
fn product(
    modulus: &BinaryModulus,
    powers: &[BinaryPoly],
    x: &BinaryPoly,
    control: &Control,
) -> Result<BinaryPoly, Stop> {
    if let [power] = powers {
        return Ok(power.clone().plus(x));
    }
    let ((low, high), work) = (powers.split_at(powers.len() / 2), powers.len() * cost(modulus.degree()));
    let (low, high) = join(work, || product(modulus, low, x, control), || product(modulus, high, x, control));
    control.check()?;
    Ok(modulus.mul(&low?, &high?))
}

/// The trace of a random residue is 0 modulo about half of the factors, and 1 modulo the others.
pub(super) fn split(
    f: BinaryPoly,
    degree: usize,
    seed: u64,
    control: &Control,
) -> Result<Vec<BinaryPoly>, Stop> {
    if f.len() <= degree + 1 {
        return Ok(vec![f]);
    }
    let (simd, mut rng) = (control.simd(), ChaCha8Rng::seed_from_u64(seed));
    let modulus = BinaryModulus::new(&f, simd);
    let part = loop {
        let random = BinaryPoly::random(modulus.degree(), &mut rng);
        let trace = (1..degree).try_fold(random.clone(), |sum, _| {
            control.check().map(|()| modulus.square(&sum).plus(&random))
        })?;
        if trace.len() > 1 {
            break f.gcd(&trace, simd, control)?;
        }
        control.check()?;
    };
    let (other, seeds) = (f.div(&part, simd), [rng.next_u64(), rng.next_u64()]);
    let work = degree * cost(part.len().min(other.len()));
    let (low, high) =
        join(work, || split(part, degree, seeds[0], control), || split(other, degree, seeds[1], control));
    Ok([low?, high?].concat())
}

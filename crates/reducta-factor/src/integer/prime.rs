//! A prime of any size, and the few things that are done modulo it.

use malachite::base::num::arithmetic::traits::{DivisibleBy, FloorLogBase, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_algebra::field::{BigField, Field, FiniteField, WordField};
use reducta_algebra::poly::Poly;
use reducta_algebra::poly::integer::{image, leading};
use reducta_arith::prime::{self, is_prime, is_prime_within};
use reducta_arith::{Control, Integer, Natural, Stop};

use super::FactorError;
use super::residues::{Residue, Ring};
use crate::finite;

/// The most bits of a prime that the caller names.
const MAX_PRIME_BITS: u64 = 8192;

#[derive(Clone, Debug)]
pub(super) enum Prime {
    Word(WordField),
    Big(BigField),
}

macro_rules! in_field {
    ($prime:expr, |$field:ident| $job:expr) => {
        match $prime {
            Prime::Word($field) => $job,
            Prime::Big($field) => $job,
        }
    };
}

fn to_field<F: FiniteField>(a: &Residue, field: &F) -> Poly<F> {
    let p = field.order();
    a.coefficients().map(|c| field.element(&(c % &p))).collect()
}

fn from_field<F: FiniteField>(a: &Poly<F>, field: &F) -> Residue {
    Residue::from_naturals(a.coefficients().iter().map(|c| field.index(c)), &field.order())
}

impl Prime {
    pub fn tested(p: &Natural, control: &Control) -> Result<Self, FactorError> {
        if p.significant_bits() > MAX_PRIME_BITS {
            let what = "the number of bits of the prime";
            return Err(FactorError::OutOfRange { what, least: 2, most: MAX_PRIME_BITS });
        }
        if !is_prime_within(p, control)? {
            return Err(FactorError::NotPrime(p.clone()));
        }
        Ok(u64::try_from(p).map_or_else(|_| Self::Big(BigField::new(p.clone())), |p| Self::word(p, control)))
    }

    pub fn word(p: u64, control: &Control) -> Self {
        Self::Word(WordField::new(p).with_simd(control.simd()))
    }

    pub fn value(&self) -> Natural {
        in_field!(self, |field| field.order())
    }

    /// The residues modulo p^exponent.
    pub fn ring<'a>(&self, exponent: u64, control: &'a Control) -> Ring<'a> {
        Ring::new(self.value().pow(exponent), control)
    }

    /// The least k ≥ 1 with p^k > bound.
    pub fn exponent_above(&self, bound: &Natural) -> u64 {
        if *bound == 0u32 { 1 } else { bound.floor_log_base(&self.value()) + 1 }
    }

    pub fn keeps_degree(&self, f: &[Integer]) -> bool {
        !leading(f).unsigned_abs_ref().divisible_by(self.value())
    }

    pub fn keeps_square_free(&self, f: &[Integer], control: &Control) -> Result<bool, Stop> {
        in_field!(self, |field| {
            let f = image(f, field);
            Ok(f.gcd_within(&f.derivative(field), field, control)?.len() == 1)
        })
    }

    /// The image of f, made monic.
    pub fn monic(&self, f: &[Integer]) -> Residue {
        in_field!(self, |field| from_field(&image(f, field).monic(field), field))
    }

    /// For each degree, the product of the factors of f that have it. f stays square-free.
    pub fn distinct_degree(&self, f: &[Integer], control: &Control) -> Result<Vec<(Residue, usize)>, Stop> {
        in_field!(self, |field| {
            let parts = finite::distinct_degree(&image(f, field).monic(field), field, control)?;
            Ok(parts.iter().map(|(part, degree)| (from_field(part, field), *degree)).collect())
        })
    }

    /// The factors of one of those products.
    pub fn equal_degree(&self, f: &Residue, degree: usize, control: &Control) -> Result<Vec<Residue>, Stop> {
        in_field!(self, |field| {
            let factors = finite::equal_degree(&to_field(f, field), degree, field, control)?;
            Ok(factors.iter().map(|factor| from_field(factor, field)).collect())
        })
    }

    /// 1/a modulo p and `modulus`, if there is one.
    pub fn inverse(&self, a: &Residue, modulus: &Residue) -> Option<Residue> {
        in_field!(self, |field| {
            let inverse = to_field(a, field).inverse_mod(&to_field(modulus, field), field)?;
            Some(from_field(&inverse, field))
        })
    }
}

/// The least prime that is at least `start` and is 1 modulo `step`.
pub(super) fn next_prime(start: u64, step: u64) -> u64 {
    let first = (start.max(2) - 1).next_multiple_of(step) + 1;
    (first..).step_by(step as usize).find(|&p| is_prime(&p.into())).expect("Dirichlet's theorem")
}

/// The distinct primes that divide n.
pub(super) fn prime_divisors(n: usize) -> Vec<usize> {
    prime::prime_divisors(n as u64).into_iter().map(|p| p as usize).collect()
}

/// The primes that are 1 modulo `step` and keep a square-free polynomial so, and of full degree.
pub(super) struct GoodPrimes<'a> {
    f: &'a [Integer],
    step: u64,
    next: u64,
    failures: u64,
}

impl<'a> GoodPrimes<'a> {
    pub fn new(f: &'a [Integer], step: u64) -> Self {
        Self { f, step, next: 2, failures: 0 }
    }

    pub fn next(&mut self, control: &Control) -> Result<Prime, Stop> {
        loop {
            control.check()?;
            let p = next_prime(self.next, self.step);
            let prime = Prime::word(p, control);
            self.next = p + 1;
            if prime.keeps_degree(self.f) && prime.keeps_square_free(self.f, control)? {
                self.failures = 0;
                return Ok(prime);
            }
            // Many factors of low degree need a large field to stay apart, so the search speeds up.
            self.failures += 1;
            self.next += (p * (self.failures / 4).min(8) / 16).min(1 << 32);
        }
    }
}

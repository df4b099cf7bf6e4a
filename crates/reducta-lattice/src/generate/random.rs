//! Random numbers and primes that depend on nothing but the seed.

use malachite::base::num::arithmetic::traits::{CoprimeWith, ModMul, ModPow, ModPowerOf2, Primorial};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::{Control, Natural, Stop};

/// The bases of the Miller–Rabin test. They decide every number below 3·10²³.
const WITNESSES: [u8; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
/// One gcd rules out the candidates with a prime factor up to this.
const SIEVE_BOUND: u64 = 10_000;

/// Draws only whole words from ChaCha, whose stream is fixed; `rand`'s distributions may change.
pub(super) struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A uniform number below 2^`bits`.
    pub fn bits(&mut self, bits: u64) -> Natural {
        let words = (0..bits.div_ceil(64)).map(|_| self.0.next_u64());
        Natural::from_owned_limbs_asc(words.collect()).mod_power_of_2(bits)
    }

    /// A uniform number below `bound`, which is positive.
    pub fn below(&mut self, bound: &Natural) -> Natural {
        loop {
            let candidate = self.bits(bound.significant_bits());
            if candidate < *bound {
                return candidate;
            }
        }
    }

    /// An odd probable prime of exactly `bits` bits, which is at least 2.
    pub fn prime(&mut self, bits: u64, control: &Control) -> Result<Natural, Stop> {
        let small_primes = Natural::primorial(SIEVE_BOUND);
        loop {
            control.check()?;
            let mut candidate = self.bits(bits);
            candidate.set_bit(bits - 1);
            candidate.set_bit(0);
            let is_sieved = candidate > SIEVE_BOUND && !(&candidate).coprime_with(&small_primes);
            if !is_sieved && is_probable_prime(&candidate) {
                return Ok(candidate);
            }
        }
    }
}

/// The Miller–Rabin test, for n ≥ 2.
pub(super) fn is_probable_prime(n: &Natural) -> bool {
    if *n <= WITNESSES[WITNESSES.len() - 1] {
        return WITNESSES.iter().any(|prime| n == prime);
    }
    let minus_one = n - Natural::ONE;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let odd_part = &minus_one >> twos;
    twos > 0
        && WITNESSES.iter().all(|&witness| {
            let first = Natural::from(witness).mod_pow(&odd_part, n);
            first == 1u8
                || std::iter::successors(Some(first), |x| Some(x.mod_mul(x, n)))
                    .take(twos as usize)
                    .any(|x| x == minus_one)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prime_test_agrees_with_trial_division() {
        for n in 2..3000u32 {
            assert_eq!(is_probable_prime(&n.into()), (2..n).all(|d| n % d != 0), "{n}");
        }
        // A strong pseudoprime to every prime base up to 23.
        assert!(!is_probable_prime(&3_825_123_056_546_413_051u64.into()));
        assert!(is_probable_prime(&(u128::MAX >> 1).into()));
    }
}

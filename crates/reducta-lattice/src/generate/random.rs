//! Random numbers and primes that depend on nothing but the seed.

use malachite::base::num::arithmetic::traits::{CoprimeWith, ModPowerOf2, Primorial};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_arith::prime::is_prime_within;
use reducta_arith::{Control, Natural, Stop};

/// One gcd rules out the candidates with a prime factor up to this.
/// An untuned estimate. It changes the time to find a prime, and never the prime.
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
            if !is_sieved && is_prime_within(&candidate, control)? {
                return Ok(candidate);
            }
        }
    }
}

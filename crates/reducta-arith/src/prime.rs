//! Primes and prime powers.
//!
//! Below 2^64 the test is a proof. Above, it is that of Baillie, Pomerance, Selfridge and Wagstaff
//! (1980): a strong test to base 2 and a strong Lucas test, which no known composite passes.

use malachite::base::num::arithmetic::traits::{JacobiSymbol, Mod, Square};
use malachite::base::num::basic::traits::{One, Two};
use malachite::base::num::factorization::traits::{ExpressAsPower, IsPrime, IsSquare};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};

use crate::{Control, Integer, Natural, Stop};

/// Whether n is prime, or above 2^64 a probable prime.
pub fn is_prime(n: &Natural) -> bool {
    is_prime_within(n, &Control::new()) == Ok(true)
}

/// As [`is_prime`], for sizes at which it may have to stop.
pub fn is_prime_within(n: &Natural, control: &Control) -> Result<bool, Stop> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(word.is_prime());
    }
    let has_small_factor = (2..200u32).any(|d| n % Natural::from(d) == 0u32);
    Ok(!has_small_factor && passes_base_two(n, control)? && passes_lucas(n, control)?)
}

/// (p, k) with n = p^k and p prime, if there are such.
pub fn prime_power(n: &Natural, control: &Control) -> Result<Option<(Natural, u64)>, Stop> {
    let (mut base, mut exponent) = (n.clone(), 1);
    while let Some((root, power)) = base.express_as_power().filter(|(root, _)| *root < base) {
        (base, exponent) = (root, exponent * power);
    }
    Ok(is_prime_within(&base, control)?.then_some((base, exponent)))
}

/// The distinct primes that divide a small n, by trial division.
pub fn prime_divisors(mut n: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    while n > 1 {
        let mut candidates = primes.last().map_or(2, |last| last + 1)..=n.isqrt();
        let prime = candidates.find(|&d| n.is_multiple_of(d)).unwrap_or(n);
        while n.is_multiple_of(prime) {
            n /= prime;
        }
        primes.push(prime);
    }
    primes
}

fn passes_base_two(n: &Natural, control: &Control) -> Result<bool, Stop> {
    let below = n - Natural::ONE;
    let twos = below.trailing_zeros().unwrap_or(0);
    let mut power = Natural::ONE;
    for bit in (1..below.significant_bits()).rev() {
        control.check()?;
        power = (power.square() << u64::from(below.get_bit(bit))) % n;
        if bit == twos && power == 1u32 || bit <= twos && power == below {
            return Ok(true);
        }
    }
    Ok(false)
}

/// With Selfridge's parameters: P = 1, and the first D = 1 − 4Q of 5, −7, 9, … that is no square modulo n.
fn passes_lucas(n: &Natural, control: &Control) -> Result<bool, Stop> {
    if n.is_square() {
        return Ok(false);
    }
    let modulus = Integer::from(n);
    let mut discriminant = 5i64;
    while Integer::from(discriminant).jacobi_symbol(&modulus) != -1 {
        discriminant = -discriminant - 2 * discriminant.signum();
    }
    let q = Integer::from((1 - discriminant) / 4);
    let above = n + Natural::ONE;
    let twos = above.trailing_zeros().unwrap_or(0);
    // V_k, V_(k+1) and Q^k, for k made of the leading bits of n + 1.
    let (mut v, mut next, mut power) = (Integer::TWO, Integer::ONE, Integer::ONE);
    for bit in (1..above.significant_bits()).rev() {
        control.check()?;
        let middle = (&v * &next - &power).mod_op(&modulus);
        if above.get_bit(bit) {
            let higher = &power * &q;
            (v, next) = (middle, (next.square() - (&higher << 1u32)).mod_op(&modulus));
            power *= higher;
        } else {
            (v, next) = ((v.square() - (&power << 1u32)).mod_op(&modulus), middle);
            power = power.square();
        }
        power %= &modulus;
        // D·U_k = 2·V_(k+1) − V_k.
        if bit == twos && ((&next << 1u32) - &v) % &modulus == 0 || bit <= twos && v == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::{Pow, PowerOf2};

    use super::*;

    #[test]
    fn each_half_is_fooled_by_just_its_known_pseudoprimes() {
        let fools = |test: fn(&Natural, &Control) -> Result<bool, Stop>| -> Vec<u64> {
            let errs = |n: &u64| test(&Natural::from(*n), &Control::new()) != Ok(n.is_prime());
            (101..17_000).step_by(2).filter(errs).collect()
        };
        assert_eq!(fools(passes_base_two), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(fools(passes_lucas), [5459, 5777, 10877, 16109]);
    }

    #[test]
    fn finds_the_mersenne_primes() {
        let is_mersenne = |k: &u64| is_prime(&(Natural::power_of_2(*k) - Natural::ONE));
        assert_eq!((60..620).filter(is_mersenne).collect::<Vec<_>>(), [61, 89, 107, 127, 521, 607]);
    }

    #[test]
    fn recognises_prime_powers() {
        let power = |n: Natural| prime_power(&n, &Control::new()).unwrap();
        for n in 0..3000u64 {
            let expected = match prime_divisors(n)[..] {
                [p] => Some((Natural::from(p), u64::from(n.ilog(p)))),
                _ => None,
            };
            assert_eq!(power(n.into()), expected, "{n}");
        }
        let p = Natural::power_of_2(89) - Natural::ONE;
        assert_eq!(power((&p).pow(12)), Some((p.clone(), 12)));
        assert_eq!(power((p * Natural::from(3u32)).pow(2)), None);
    }
}

//! NTRU keys in `(Z/q)[x]/(xⁿ − 1)`. A polynomial is its n coefficients, from the constant up.

use malachite::base::num::arithmetic::traits::{IsPowerOf2, ModInverse, ModMul, ModSub};
use malachite::base::num::basic::traits::{One, Two, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use reducta_arith::prime::is_prime_within;
use reducta_arith::{Control, Natural, Stop};

use super::random::Random;
use super::{GenerateError, require_prime_size};

/// The public key g/f, for random f and g with coefficients −1, 0 and 1.
pub(super) fn public_key(
    degree: usize,
    q: &Natural,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<Natural>, GenerateError> {
    require_prime_size(q.significant_bits())?;
    let prime = if q.is_power_of_2() { Natural::TWO } else { q.clone() };
    if !is_prime_within(&prime, control)? {
        return Err(GenerateError::NtruModulus);
    }
    let three = Natural::from(3u8);
    let mut ternary =
        || (0..degree).map(|_| (random.below(&three) + q - Natural::ONE) % q).collect::<Vec<_>>();
    let (f, mut inverse) = loop {
        let f = ternary();
        if let Some(inverse) = invert(&f, &prime, control)? {
            break (f, inverse);
        }
    };
    // Each step of Newton's iteration squares the modulus to which the inverse is right.
    let mut reached = prime;
    while reached < *q {
        let mut correction = multiply(&f, &inverse, q, control)?;
        for (i, coefficient) in correction.iter_mut().enumerate() {
            *coefficient = Natural::from(if i == 0 { 2u8 } else { 0 }).mod_sub(&*coefficient, q);
        }
        inverse = multiply(&inverse, &correction, q, control)?;
        reached = &reached * &reached;
    }
    Ok(multiply(&ternary(), &inverse, q, control)?)
}

fn multiply(
    left: &[Natural],
    right: &[Natural],
    q: &Natural,
    control: &Control,
) -> Result<Vec<Natural>, Stop> {
    let n = left.len();
    let coefficient = |k: usize| (0..n).map(|i| &left[i] * &right[(n + k - i) % n]).sum::<Natural>() % q;
    (0..n).map(|k| control.check().map(|()| coefficient(k))).collect()
}

/// The inverse of `f` modulo a prime, if it has one, by Euclid's algorithm.
fn invert(f: &[Natural], prime: &Natural, control: &Control) -> Result<Option<Vec<Natural>>, Stop> {
    let n = f.len();
    // Each pair (r, s) has r ≡ s·f modulo xⁿ − 1.
    let mut high = (vec![Natural::ZERO; n + 1], vec![Natural::ZERO; n]);
    (high.0[0], high.0[n]) = (prime - Natural::ONE, Natural::ONE);
    let mut low = (f.iter().map(|x| x % prime).collect::<Vec<_>>(), vec![Natural::ZERO; n]);
    low.1[0] = Natural::ONE;
    let degree_of = |r: &[Natural]| r.iter().rposition(|x| *x != 0u8);
    loop {
        control.check()?;
        let Some(degree) = degree_of(&low.0) else { return Ok(None) };
        let Some(unit) = (&low.0[degree]).mod_inverse(prime) else { return Ok(None) };
        if degree == 0 {
            return Ok(Some(low.1.iter().map(|x| x.mod_mul(&unit, prime)).collect()));
        }
        while let Some(shift) = degree_of(&high.0).and_then(|top| top.checked_sub(degree)) {
            let factor = (&high.0[degree + shift]).mod_mul(&unit, prime);
            for (target, source) in [(&mut high.0, &low.0[..=degree]), (&mut high.1, &low.1[..])] {
                for (i, x) in source.iter().enumerate() {
                    let place = (i + shift) % target.len();
                    target[place] = (&target[place]).mod_sub(x.mod_mul(&factor, prime), prime);
                }
            }
        }
        std::mem::swap(&mut high, &mut low);
    }
}

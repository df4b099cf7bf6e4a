//! The default modulus of each finite field.
//!
//! Small fields get their Conway polynomial, as in other systems, computed from its definition.
//! Larger ones get the first irreducible polynomial with small coefficients.

use reducta_algebra::field::{BigField, Field, FiniteField, WordField};
use reducta_algebra::poly::{Modulus, Poly};
use reducta_arith::prime::prime_divisors;
use reducta_arith::{Control, Natural, Stop};

use super::is_irreducible;

/// The most elements of a field whose default modulus is its Conway polynomial.
pub const MAX_CONWAY_ORDER: u64 = 1 << 20;

/// A monic irreducible polynomial of this degree, which is at least 2, over F_p, lowest coefficient first.
pub fn default_modulus(p: &Natural, degree: usize, control: &Control) -> Result<Vec<Natural>, Stop> {
    let Ok(word) = u64::try_from(p) else {
        return Ok(first_irreducible(&BigField::new(p.clone()), degree, control)?.into_coefficients());
    };
    let field = WordField::new(word);
    let is_small = word.checked_pow(degree as u32).is_some_and(|order| order <= MAX_CONWAY_ORDER);
    let modulus =
        if is_small { conway(&field, degree, control)? } else { first_irreducible(&field, degree, control)? };
    Ok(modulus.coefficients().iter().map(|&c| c.into()).collect())
}

/// The first `count` digits of n, lowest first.
fn digits(n: u64, base: u64, count: usize) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(n), move |n| Some(n / base)).map(move |n| n % base).take(count)
}

/// The least one with coefficients below 2, or else below 4, 8, …, compared from the highest down.
fn first_irreducible<F: FiniteField>(field: &F, degree: usize, control: &Control) -> Result<Poly<F>, Stop> {
    let (p, mut bound) = (u64::try_from(&field.order()).unwrap_or(u64::MAX), 1u64);
    loop {
        bound = (2 * bound).min(p);
        for index in (0..bound.saturating_pow(degree as u32)).filter(|index| index % bound != 0) {
            control.check()?;
            let candidate =
                digits(index, bound, degree).chain([1]).map(|c| field.from_i64(c as i64)).collect();
            if is_irreducible(&candidate, field, control)? {
                return Ok(candidate);
            }
        }
    }
}

/// The least x^n − c_1·x^(n−1) + c_2·x^(n−2) − …, by (c_1, c_2, …), whose root generates the units and
/// has as its norm to each subfield a root of that field's Conway polynomial.
fn conway(field: &WordField, degree: usize, control: &Control) -> Result<Poly<WordField>, Stop> {
    let (p, x) = (field.prime(), Poly::x(field));
    let units = |degree: usize| p.pow(degree as u32) - 1;
    let mut subfields = Vec::new();
    for below in prime_divisors(degree as u64).into_iter().map(|r| degree / r as usize) {
        subfields.push((conway(field, below, control)?, units(degree) / units(below)));
    }
    let primes = prime_divisors(units(degree));
    'candidates: for index in (0..=units(degree)).filter(|index| index % p != 0) {
        let signed = |(i, c): (usize, u64)| if (degree - i) % 2 == 1 { field.neg(&c) } else { c };
        let candidate = digits(index, p, degree).enumerate().map(signed).chain([1]).collect();
        let modulus = Modulus::new(&candidate, field);
        let power = |exponent: u64| modulus.pow(&x, &exponent.into(), control);
        for (conway, norm) in &subfields {
            if !modulus.compose(conway, &power(*norm)?, control)?.is_zero() {
                continue 'candidates;
            }
        }
        for &r in [1].iter().chain(&primes) {
            if power(units(degree) / r)?.is_one(field) != (r == 1) {
                continue 'candidates;
            }
        }
        return Ok(candidate);
    }
    unreachable!("every finite field has a Conway polynomial")
}

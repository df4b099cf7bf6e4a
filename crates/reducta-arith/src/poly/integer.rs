//! Polynomials over Z, as slices of coefficients, lowest first.
//!
//! The gcd is Brown's (1971): images modulo word primes are combined until they stop changing, and
//! the result is proved by dividing both operands.

use malachite::base::num::arithmetic::traits::{DivExact, DivMod, DivisibleBy, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{BitPack, BitUnpack, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::natural_polynomial::NaturalPolynomial;

use super::Poly;
use crate::field::{Field, WordField};
use crate::{Control, Integer, Natural, Rational, Stop};

/// The integers d·x and the least positive d that makes them so.
pub fn clear_denominators(values: &[Rational]) -> (Vec<Integer>, Natural) {
    let mut common = Natural::ONE;
    for denominator in values.iter().map(Rational::denominator_ref) {
        if !(&common).divisible_by(denominator) {
            common = common.lcm(denominator);
        }
    }
    let scale = |x: &Rational| {
        Integer::from_sign_and_abs(*x >= 0u32, (&common).div_exact(x.denominator_ref()) * x.numerator_ref())
    };
    (values.iter().map(scale).collect(), common)
}

fn owned(a: &[Integer]) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(a.to_vec())
}

fn product_len<T>(a: &[T], b: &[T]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

/// The a.len() + b.len() − 1 coefficients of a product, or none if one factor is empty.
pub fn mul(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = (owned(a) * owned(b)).into_coefficients_asc();
    product.resize(product_len(a, b), Integer::ZERO);
    product
}

/// As [`mul`], without signs.
pub fn mul_naturals(a: &[Natural], b: &[Natural]) -> Vec<Natural> {
    let [left, right] = [a, b].map(|x| NaturalPolynomial::from_coefficients_asc(x.to_vec()));
    let mut product = (left * right).into_coefficients_asc();
    product.resize(product_len(a, b), Natural::ZERO);
    product
}

/// The greatest common divisor of the coefficients.
pub fn content(a: &[Integer]) -> Natural {
    let mut common = a.last().map_or(Natural::ZERO, |c| c.unsigned_abs_ref().clone());
    for c in a {
        if common == 1u32 {
            break;
        }
        common = common.gcd(c.unsigned_abs_ref());
    }
    common
}

/// The polynomial over its content, with a positive leading coefficient and no zero at the end.
pub fn primitive_part(a: &[Integer]) -> Vec<Integer> {
    let Some(top) = a.iter().rposition(|c| *c != 0) else { return Vec::new() };
    let divisor = Integer::from_sign_and_abs(a[top] > 0, content(&a[..=top]));
    a[..=top].iter().map(|c| c.div_exact(&divisor)).collect()
}

/// The image over a field.
pub fn image<F: Field>(a: &[Integer], field: &F) -> Poly<F> {
    a.iter().map(|c| field.from_integer(c)).collect()
}

/// a/b, if b is not zero and divides a over Z. It is read off one quotient of values at a power of 2.
pub fn div_exact(a: &[Integer], b: &[Integer]) -> Option<Vec<Integer>> {
    let (a, b) = (owned(a), owned(b));
    let (above, below) = (a.coefficients_asc(), b.coefficients_asc());
    let leading = below.last()?;
    let Some(top) = above.last() else { return Some(Vec::new()) };
    if above.len() < below.len() || !top.divisible_by(leading) || !(&above[0]).divisible_by(&below[0]) {
        return None;
    }
    let bits = |x: &[Integer]| x.iter().map(|c| c.significant_bits()).max().unwrap_or(0);
    let slack = above.len().significant_bits() + 2;
    let mignotte = bits(above) + (above.len() - below.len()) as u64 + slack;
    let mut width = bits(above).max(bits(below)) + 2 * slack;
    loop {
        let (packed, rest) = (&a).bit_pack(width).div_mod((&b).bit_pack(width));
        if rest != 0 {
            return None;
        }
        let quotient = IntegerPolynomial::bit_unpack(packed, width);
        // If the product's coefficients fit their places, equal values mean equal polynomials.
        if bits(quotient.coefficients_asc()) + bits(below) + slack <= width || &quotient * &b == a {
            return Some(quotient.into_coefficients_asc());
        } else if width > mignotte {
            return None;
        }
        width *= 2;
    }
}

/// The primitive greatest common divisor, with a positive leading coefficient.
pub fn gcd(a: &[Integer], b: &[Integer], control: &Control) -> Result<Vec<Integer>, Stop> {
    let (a, b) = (primitive_part(a), primitive_part(b));
    let (Some(left), Some(right)) = (a.last(), b.last()) else { return Ok([a, b].concat()) };
    let leading = Integer::from(left.unsigned_abs_ref().gcd(right.unsigned_abs_ref()));
    // The first prime is one for the fastest Euclid, since most pairs turn out coprime.
    let mut primes = [(1 << 26) - 5].into_iter().chain((1..1u64 << 62).rev().filter(IsPrime::is_prime));
    let (mut lifted, mut modulus) = (Vec::<Integer>::new(), Integer::ONE);
    loop {
        control.check()?;
        let field =
            WordField::new(primes.next().expect("no gcd needs every prime")).with_simd(control.simd());
        let scale = field.from_integer(&leading);
        if scale == 0 {
            continue;
        }
        let residues =
            image(&a, &field).gcd_within(&image(&b, &field), &field, control)?.scale(&scale, &field);
        if residues.len() == 1 {
            return Ok(vec![Integer::ONE]);
        } else if lifted.is_empty() || residues.len() < lifted.len() {
            for (part, whole) in [(&a, &b), (&b, &a)] {
                if part.len() == residues.len() && div_exact(whole, part).is_some() {
                    return Ok(part.clone());
                }
            }
            (lifted, modulus) = (vec![Integer::ZERO; residues.len()], Integer::ONE);
        } else if residues.len() > lifted.len() {
            continue;
        }
        if !lift(&mut lifted, &mut modulus, residues.coefficients(), &field) {
            let candidate = primitive_part(&lifted);
            if div_exact(&a, &candidate).is_some() && div_exact(&b, &candidate).is_some() {
                return Ok(candidate);
            }
        }
    }
}

/// Extends centred residues by those modulo one more prime, and says whether any changed.
fn lift(lifted: &mut [Integer], modulus: &mut Integer, residues: &[u64], field: &WordField) -> bool {
    let (p, mut changed) = (field.prime(), false);
    let inverse = field.inv(&field.from_integer(modulus)).expect("the primes differ");
    for (c, residue) in lifted.iter_mut().zip(residues) {
        let digit = field.mul(&field.sub(residue, &field.from_integer(c)), &inverse);
        if digit != 0 {
            *c += &*modulus * Integer::from(digit as i64 - if digit > p / 2 { p as i64 } else { 0 });
            changed = true;
        }
    }
    *modulus *= Integer::from(p);
    changed
}

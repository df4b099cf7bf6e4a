//! Polynomials over Z, as slices of coefficients, lowest first.
//!
//! The gcd is Brown's (1971): images modulo word primes are combined until they stop growing, and
//! the result is proved by dividing both operands. The primes come in growing batches, each worked
//! along a tree, so the time is nearly linear in the length of the coefficients.

use malachite::base::num::arithmetic::traits::{DivExact, DivMod, DivisibleBy, Gcd, Mod, ModInverse};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{BitPack, BitUnpack, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::natural_polynomial::NaturalPolynomial;
use reducta_arith::{Control, Integer, Natural, Stop};

use super::Poly;
use crate::field::{Field, WordField};

/// The bits by which the image of a gcd must fall short of its modulus to be tried.
const SLACK_BITS: u64 = 10;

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
    let (mut known, mut used) = (None::<GcdImage>, 0);
    loop {
        let batch = primes.by_ref().take(1 + used / 4).map(|p| control.check().map(|()| p));
        let batch = batch.collect::<Result<Vec<_>, _>>()?;
        used += batch.len();
        let Some(new) = GcdImage::new([&a, &b], &leading, &batch, control)? else { continue };
        let len = new.residues.len();
        if len == 1 {
            return Ok(vec![Integer::ONE]);
        } else if known.as_ref().is_none_or(|known| len < known.residues.len()) {
            for (part, whole) in [(&a, &b), (&b, &a)] {
                if part.len() == len && div_exact(whole, part).is_some() {
                    return Ok(part.clone());
                }
            }
        }
        known = GcdImage::join(known, Some(new), control)?;
        if let Some(GcdImage { residues, modulus }) = &known
            && residues.iter().all(|c| c.significant_bits() + SLACK_BITS < modulus.significant_bits())
        {
            let candidate = primitive_part(residues);
            if div_exact(&a, &candidate).is_some() && div_exact(&b, &candidate).is_some() {
                return Ok(candidate);
            }
        }
    }
}

/// A gcd modulo a product of primes, in residues of the least size. No common divisor over Z is longer.
struct GcdImage {
    residues: Vec<Integer>,
    modulus: Natural,
}

impl GcdImage {
    /// The gcd with this `leading` coefficient, modulo those of the `primes` that make it shortest.
    /// Primes that divide `leading` are passed over.
    fn new(
        pair: [&[Integer]; 2],
        leading: &Integer,
        primes: &[u64],
        control: &Control,
    ) -> Result<Option<Self>, Stop> {
        if let [p] = *primes {
            let field = WordField::new(p).with_simd(control.simd());
            let (scale, modulus) = (field.from_integer(leading), Natural::from(p));
            if scale == 0 {
                return Ok(None);
            }
            let gcd = image(pair[0], &field).gcd_within(&image(pair[1], &field), &field, control)?;
            let residue = |c: &u64| centred(field.mul(c, &scale).into(), &modulus);
            return Ok(Some(Self { residues: gcd.coefficients().iter().map(residue).collect(), modulus }));
        }
        let modulus = Integer::from(product(primes));
        let reduce = |a: &[Integer]| -> Result<Vec<Integer>, Stop> {
            a.iter().map(|c| control.check().map(|()| c % &modulus)).collect()
        };
        let (a, b, leading) = (reduce(pair[0])?, reduce(pair[1])?, leading % &modulus);
        let (low, high) = primes.split_at(primes.len() / 2);
        let half = |primes| Self::new([&a, &b], &leading, primes, control);
        Self::join(half(low)?, half(high)?, control)
    }

    /// Both images by the Chinese remainder theorem, or the shorter if they differ in degree.
    fn join(first: Option<Self>, second: Option<Self>, control: &Control) -> Result<Option<Self>, Stop> {
        let (mut first, second) = match (first, second) {
            (Some(first), Some(second)) if first.residues.len() == second.residues.len() => (first, second),
            (first, second) => return Ok(first.into_iter().chain(second).min_by_key(|x| x.residues.len())),
        };
        let inverse = (&first.modulus % &second.modulus).mod_inverse(&second.modulus);
        let inverse = inverse.expect("the primes differ");
        let [old, new] = [&first.modulus, &second.modulus].map(Integer::from);
        for (c, residue) in first.residues.iter_mut().zip(second.residues) {
            control.check()?;
            let digit = (residue - &*c).mod_op(&new).unsigned_abs_ref() * &inverse % &second.modulus;
            *c += &old * centred(digit, &second.modulus);
        }
        first.modulus *= second.modulus;
        Ok(Some(first))
    }
}

/// The integer of least size that is congruent to a residue.
fn centred(residue: Natural, modulus: &Natural) -> Integer {
    let below = modulus - &residue;
    if below < residue { -Integer::from(below) } else { residue.into() }
}

/// The product of one word or more, along a balanced tree.
fn product(words: &[u64]) -> Natural {
    let (low, high) = words.split_at(words.len() / 2);
    if low.is_empty() { high[0].into() } else { product(low) * product(high) }
}
